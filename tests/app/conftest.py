import pytest

from tests.serving import chromium


@pytest.fixture(scope="module")
def browser(need):
    with chromium(need) as browser:
        yield browser


@pytest.fixture
def page(browser):
    """A page that fails its test by asking for anything off this computer."""
    context, asked = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(60_000)
    context.on("request", lambda request: asked.append(request.url))
    yield context.new_page()
    context.close()
    local = "http://127.0.0.1:", "blob:", "data:"
    assert [url for url in asked if not url.startswith(local)] == []
