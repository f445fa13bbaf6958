import shutil

import pytest
from playwright.sync_api import expect

from relnb.course.notebook_paths import NOTEBOOKS
from tests.own_pages import ONE_PANEL, ONE_PANEL_CODE, write_page
from tests.serving import build_every_panel, build_exercises, chromium, new_tab, serve

expect.set_options(timeout=60_000)


@pytest.fixture(scope="package")
def browser(need):
    """Not for the whole session, since Playwright holds the thread's event loop while it runs."""
    with chromium(need) as running:
        yield running


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The suite's pages, and one of the tests' own."""
    folder = shutil.copytree(NOTEBOOKS, tmp_path_factory.mktemp("served") / "notebooks")
    write_page(folder / f"{ONE_PANEL}.ipynb", ONE_PANEL_CODE)
    # A tab that a test closes itself may keep its kernel for the time of grace.
    room = "--preheat", 0, "--grace", 60, "--max-kernels", 100
    with serve("--course", folder, *room) as running:
        yield running


@pytest.fixture(scope="package")
def opener(browser, server):
    """A page that stays, to open the tabs. The tests in tests/app, and those of stalls, come with an empty cache."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    context.set_default_timeout(60_000)
    page = context.new_page()
    page.goto(f"{server.url}/no-such-page")
    return page


@pytest.fixture
def tab(opener):
    """A new tab with nothing kept, on which any script error or outside request fails the test."""
    opener.context.clear_cookies()
    opener.evaluate("localStorage.clear()")
    page, faults = new_tab(opener.context), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    local = "http://127.0.0.1:", "http://localhost:", "data:", "blob:"
    page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    yield page
    seen = list(faults)
    for left in set(opener.context.pages) - {opener}:
        left.goto("about:blank")  # This ends the page's kernel, and its last write to the store.
        left.close()
    assert not seen


@pytest.fixture
def visit(server, tab):
    def go(notebook=ONE_PANEL, whole=True):
        tab.goto(f"{server.url}/voila/render/{notebook}.ipynb")
        expect(tab.locator("h1")).to_be_visible()
        if whole:
            build_every_panel(tab)
        return tab

    return go


@pytest.fixture
def exercises(visit):
    return lambda lesson: build_exercises(visit(lesson, whole=False))
