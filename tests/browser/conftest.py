import pytest
from playwright.sync_api import expect

from tests.serving import build_every_panel, chromium, serve

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser(need):
    with chromium(need) as running:
        yield running


@pytest.fixture(scope="module")
def server(browser):
    with serve() as running:
        yield running


@pytest.fixture
def tab(browser):
    """A page on which any script error or outside request fails the test."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    page, faults = context.new_page(), []
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: faults.append(str(error)))
    local = "http://127.0.0.1:", "http://localhost:", "data:", "blob:"
    page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    yield page
    seen = list(faults)
    page.goto("about:blank")  # This ends the page's kernel, as closing a tab does.
    context.close()
    assert not seen


@pytest.fixture
def visit(server, tab):
    def go(notebook, whole=True):
        tab.goto(f"{server.url}/voila/render/{notebook}.ipynb")
        expect(tab.locator("h1")).to_be_visible()
        if whole:
            build_every_panel(tab)
        return tab

    return go
