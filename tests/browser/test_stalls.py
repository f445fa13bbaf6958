"""A browser that stalls while a widget's script loads still gets the whole page, and a live one."""

import time

import pytest
from playwright.sync_api import expect

from tests.browser.grids import paste
from tests.browser.test_jupyterlab import run_all
from tests.browser.test_kept_work import OWN, answer, first, use_at
from tests.own_pages import write_page
from tests.serving import build_every_panel, serve

# anywidget gives a script 2 s. Here each of our three stalls the browser for 3 s, and then loads only after a turn.
STALL = """{
  window.stalled = [];
  const [Real, makeAddress] = [Blob, URL.createObjectURL];
  const kinds = [["grid", "renderGrid"], ["html", "renderHtml"], ["keeper", "relnbKept"]];
  window.Blob = class extends Real {
    constructor(parts, options) {
      const isScript = options?.type === "text/javascript";
      const [kind] = (isScript && kinds.find(([, word]) => parts[0].includes(word))) || [];
      const stalls = kind && !stalled.includes(kind) && stalled.push(kind);
      super(stalls ? ["await new Promise((done) => setTimeout(done, 100));", ...parts] : parts, options);
      this.stalls = stalls;
    }
  };
  URL.createObjectURL = (blob) => {
    if (blob.stalls) {
      const request = new XMLHttpRequest();
      request.open("GET", `${location.origin}/stall`, false); // It blocks the page, as a busy loop would.
      request.send();
    }
    return makeAddress(blob);
  };
}"""


@pytest.fixture
def tab(browser):
    """anywidget's own complaint, which only the console shows, is the one error that is allowed."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        context.set_default_timeout(60_000)
        context.add_init_script(STALL)
        context.route("**/stall", lambda route: (time.sleep(3), route.fulfill()))
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(str(error)))
        yield page
        assert faults, "The stall was too short for anywidget to give up."
        assert [fault for fault in faults if "Failed to initialize model" not in fault] == []
        page.goto("about:blank")


def is_live(page):
    """The answer follows an input and the grid, and the keeper hears of both."""
    use_at(page, 61)
    paste(first(page), OWN)
    expect(first(page).locator(".rn-grid")).to_contain_text("A7")
    use_at(page, 55)
    expect(answer(page)).to_contain_text("51.1 FIT")
    page.wait_for_function("JSON.stringify(localStorage).includes('table tests')")
    return sorted(page.evaluate("stalled")) == ["grid", "html", "keeper"]


def test_a_served_page_is_whole_and_its_work_comes_back(visit):
    page = visit()
    assert is_live(page)
    page.reload()
    build_every_panel(page)
    expect(answer(page)).to_contain_text("51.1 FIT")
    expect(page.locator("#rn-kept")).to_contain_text("was restored")
    expect(page.locator(".rn-panel:not(:has(.rn-answer))")).to_have_count(0)


def test_in_jupyterlab_what_a_cell_sets_during_the_stall_is_shown(tab, tmp_path):
    with serve("lab", tmp_path) as lab:
        code = "from relnb.panels import rates\npanel = rates.failure_rate()\npanel", "_ = panel.set(use_c=85)"
        write_page(tmp_path / "stall.ipynb", *code)
        tab.goto(f"{lab.url}/lab/tree/stall.ipynb?token={lab.token}")
        run_all(tab)
        expect(answer(tab)).to_contain_text("85 °C")
        assert is_live(tab)
