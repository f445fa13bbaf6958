"""How a lesson arrives: the prose first, and each panel when it is near."""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.every_panel import PAGES

SHIFTS = """window.shifted = 0;
new PerformanceObserver((list) => list.getEntries().forEach((shift) => (shifted += shift.value)))
  .observe({type: "layout-shift", buffered: true})"""


def test_the_prose_and_its_formulas_can_be_read_before_any_panel_starts(tab, visit):
    tab.route_web_socket("**/voila/execution/*", lambda _: None)
    page = visit("lessons/02-poisson-confidence", whole=False)
    expect(page.locator("h2").last).to_be_visible()
    expect(page.locator("mjx-container").first).to_be_visible()
    expect(page.locator(".rn-panel")).to_have_count(0)


def test_a_panel_is_built_when_it_comes_near_and_the_page_keeps_still(tab, visit):
    tab.add_init_script(SHIFTS)
    page = visit("lessons/02-poisson-confidence", whole=False)
    expect(page.locator(".rn-pane").first).to_be_visible()
    last = page.locator("[data-cell=system-panel]")
    expect(last.locator(".rn-keeper")).to_be_attached()
    expect(last.locator(".rn-pane")).to_have_count(0)
    page.evaluate("shifted = 0")  # Formulas have been set by now.
    last.evaluate("cell => scrollTo(0, scrollY + cell.getBoundingClientRect().bottom - 300)")
    expect(last.locator(".rn-answer")).to_be_visible()
    assert page.evaluate("shifted") < 0.05


@pytest.mark.parametrize("name", PAGES)
def test_every_panel_has_its_place_held(name):
    cells = nbformat.read(PAGES[name], as_version=4).cells
    showing = [cell for cell in cells if any(o.output_type == "display_data" for o in cell.get("outputs", ()))]
    assert [cell.id for cell in showing if not {"relnb", "alt"} & set(cell.metadata)] == [], (
        "Run python -m tests.hold_places"
    )
