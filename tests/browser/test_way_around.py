"""Finding one's way, reading a plot, and watching one."""

import math
import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_kept_work import solve
from tests.serving import build_cell


def test_the_contents_stay_in_view_and_mark_what_is_solved(visit):
    page = visit("lessons/02-poisson-confidence", whole=False)
    contents = page.get_by_role("navigation", name="This lesson")
    contents.get_by_role("link", name="Exercises").click()
    expect(contents.locator("[aria-current]")).to_contain_text(re.compile(r"Exercises0 of \d solved"))
    expect(contents).to_be_in_viewport()
    name = page.get_by_label("Your name or code")
    expect(name).to_have_attribute("placeholder", re.compile(r"guest \d{4}"))
    expect(name).to_have_value("")
    solve(page, 2, name.get_attribute("placeholder"))
    expect(contents).to_contain_text("1 of")
    contents.get_by_role("link", name="Next").click()
    expect(contents).to_contain_text("Lesson 3 of 8")
    contents.get_by_role("link", name="Previous").click()
    page.locator("#rn-page a[href$='#Device-hours']").click()
    expect(page.get_by_role("heading", name="Device-hours")).to_be_in_viewport()
    page.get_by_role("link", name="Lessons", exact=True).click()
    expect(page.get_by_role("row", name="2. Poisson confidence")).to_contain_text("1 of")


def test_plain_python_is_shown_folded_and_is_not_run(tab, visit):
    ran = []
    tab.on("websocket", lambda socket: socket.on("framereceived", lambda frame: ran.append(str(frame))))
    fold = visit("lessons/02-poisson-confidence", whole=False).locator(".rn-python").first
    build_cell(tab, "exercises-panel")  # Every cell above it has run by now.
    expect(fold.get_by_text("It prints")).to_be_hidden()
    fold.get_by_text("In Python").click()
    expect(fold).to_contain_text("print(")
    expect(fold.locator("pre").last).to_contain_text(re.compile(r"\d"))
    assert [frame for frame in ran if "stdout" in frame] == []


def test_pointing_at_a_plot_reads_it_off_with_no_call_to_the_kernel(tab, visit):
    sent = []
    tab.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    panel = build_cell(visit("lessons/01-basics", whole=False), "survival-panel")
    panel.locator(".rn-pictures").click()
    plot = panel.locator("img").first
    plot.scroll_into_view_if_needed()
    tab.wait_for_timeout(1000)
    before, on_the_curve = len(sent), 0
    for down in range(40, 260, 20):
        plot.hover(position={"x": 300, "y": down})
        if "At the pointer" not in (said := panel.locator(".rn-tip").inner_text()):
            years, percent = map(float, re.findall(r": ([\d.]+)", said))
            assert percent == pytest.approx(100 * math.exp(-years / 10), rel=0.012)
            on_the_curve += 1
    assert on_the_curve
    assert len(sent) == before


def test_play_steps_a_slider_to_its_end(visit):
    page = visit("lessons/02-poisson-confidence", whole=False)
    play = build_cell(page, "chance-panel").locator(".rn-play")
    handle = play.locator("xpath=preceding-sibling::*[1]").locator(".noUi-handle")
    handle.evaluate("""handle => {
      window.stops = new Set();
      new MutationObserver(() => stops.add(Number(handle.ariaValueNow))).observe(handle, {attributes: true});
    }""")
    play.click()
    expect(handle).to_have_attribute("aria-valuenow", last := handle.get_attribute("aria-valuemax"))
    assert sorted(page.evaluate("[...stops]")) == list(range(int(float(last)) + 1))


def test_find_reaches_every_published_value_without_scrolling(visit, tab):
    tab.set_viewport_size({"width": 1366, "height": 300})
    page = visit("published-values", whole=False)
    expect(page.locator(".rn-panel tbody tr")).to_have_count(50 + 118 + 3 + 69)
    assert page.evaluate("scrollY") == 0
    # Find opens a fold by itself, so it reaches all that only a fold hides.
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    assert page.evaluate("[find('867,520'), find('2,816.7')]") == [True, True]
    anchors = ["The-Intersil-paper", "The-Elantec-note", "The-GaAs-chapter", "IEC-60749-43"]
    assert page.locator("#rn-page h2").evaluate_all("headings => headings.map((heading) => heading.id)") == anchors
