"""Every page in Chromium, under the real server."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from relnb.course.exercises import LESSONS
from relnb.course.notebook_paths import NOTEBOOKS
from relnb.widgets import Dashboard, Panel, Shelf
from tests.browser.grids import PANEL, cell
from tests.every_panel import PAGES, shown
from tests.serving import build_cell

UNLABELLED = """() => [...document.querySelectorAll(
    ".relnb :is(input, select, textarea, button, [role=slider], img)")]
  .filter((c) => !(c.labels?.[0]?.textContent || c.ariaLabel || c.alt
    || (c.tagName === "BUTTON" && c.textContent)))
  .map((c) => c.outerHTML)"""
TOO_WIDE = """() => [...document.querySelectorAll(
    ".rn-panel, .rn-panel > *, .rn-screen > *, .rn-exercise, img:not([src$='.svg'], [data-picture]), p:has(> img)")]
  .filter((box) => box.getBoundingClientRect().right > innerWidth + 1).length"""
PROSE = """() => {
  const page = document.body.cloneNode(true);
  const code = "script, style, code:not(.rn-working code), .rn-python, mjx-container, textarea";
  page.querySelectorAll(code).forEach((part) => part.remove());
  return page.textContent;
}"""

# Contrast takes axe far longer than all its other rules, and depends only on how a text looks and what is behind it.
# So it is measured on the first, the middle and the last text of each look.
MARK_EACH_LOOK = r"""() => {
  const looks = new Map(), behind = new Map([[null, ""]]);
  function backdrop(box) {
    if (!behind.has(box)) {
      const { backgroundColor, backgroundImage, opacity } = getComputedStyle(box);
      const own = [backgroundColor, backgroundImage, opacity].join();
      behind.set(box, backdrop(box.parentElement) + (own === "rgba(0, 0, 0, 0),none,1" ? "" : own));
    }
    return behind.get(box);
  }
  for (const box of document.body.querySelectorAll("*")) {
    const words = [...box.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE).map((node) => node.data);
    const text = box.matches("input, select, textarea") ? box.value : words.join("").trim();
    if (!text || !box.checkVisibility({ visibilityProperty: true })) continue;
    const { color, fontSize, fontWeight } = getComputedStyle(box);
    const isJudged = [/\w.*\w/s.test(text), box.matches(":disabled")];
    const look = [box.tagName, box.classList, color, fontSize, fontWeight, backdrop(box), isJudged].join();
    (looks.get(look) ?? looks.set(look, []).get(look)).push(box);
  }
  for (const same of looks.values())
    for (const at of [0, same.length >> 1, -1]) same.at(at).dataset.look = "";
}"""
MILD_RULES = "axe._audit.rules.filter((rule) => ['minor', 'moderate'].includes(rule.impact)).map((rule) => rule.id)"


def serious_faults(page, within=None):
    def faults(where, **options):
        run = "async ([where, options]) => (await axe.run(where ?? document, options)).violations"
        return page.evaluate(run, [where, {"resultTypes": ["violations"]} | options])

    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    page.evaluate(MARK_EACH_LOOK)
    found = faults(within, rules={rule: {"enabled": False} for rule in ["color-contrast", *page.evaluate(MILD_RULES)]})
    found += faults(f"{within or ''} [data-look]", runOnly=["color-contrast"])
    serious = (fault for fault in found if fault["impact"] in ("serious", "critical"))
    return {fault["id"]: [node["html"][:160] for node in fault["nodes"][:3]] for fault in serious}


def test_one_faint_text_among_many_is_found(visit):
    page = visit()
    for style in "color: #bbb", "background: #444", "opacity: 0.2":
        cell(page, 3, 3).evaluate("(cell, style) => (cell.style = style)", style)
        assert list(serious_faults(page)) == ["color-contrast"]


@pytest.mark.parametrize("name", PAGES)
def test_a_page_loads_whole_labelled_and_within_the_screen(visit, name):
    page = visit(PAGES[name].relative_to(NOTEBOOKS).with_suffix("").as_posix())
    things = [p for t in shown(name) for p in (t.unfolded if isinstance(t, Dashboard) else [t])]
    things = [thing.dashboard.panels[0] if isinstance(thing, Shelf) else thing for thing in things]
    panels = [thing for thing in things if isinstance(thing, Panel)]
    answers = [(p.teaching.told(p.shown) if p.teaching else p.result).answer for p in panels]
    expect(page.locator(PANEL).locator(".rn-answer")).to_have_text(answers)
    expect(page.locator(".rn-error:visible, .jp-RenderedText:visible, mjx-merror")).to_have_count(0)
    expect(page.locator("#rn-page")).not_to_contain_text("$$")
    page.wait_for_function("[...document.images].every((image) => image.naturalWidth > 0)")
    page.wait_for_function(f"({UNLABELLED})().length === 0")
    assert page.evaluate(TOO_WIDE) == 0
    assert page.locator(".rn-teaching").evaluate_all("panels => panels.filter((p) => p.offsetHeight > 600).length") == 0
    page.locator(".rn-panel").evaluate_all("panels => panels.forEach((panel) => panel.classList.add('rn-touched'))")
    expect(page.get_by_role("link", name="relnb").first).to_be_visible()
    page.evaluate("document.querySelectorAll('details:not(.rn-menu)').forEach((fold) => (fold.open = true))")
    assert serious_faults(page) == {}
    assert re.findall(r"\b[a-z]{2,}_[a-z_]+\b", page.evaluate(PROSE)) == [], "A name from the code is on the page."
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function(f"({TOO_WIDE})() === 0")


def test_typing_sliding_and_bad_input(visit):
    panel = build_cell(visit("lessons/01-basics", whole=False), "survival-panel")
    answer, age, plot = (panel.locator(".rn-answer"), panel.get_by_role("textbox", name="Age"), panel.locator("img"))
    first = plot.get_attribute("src")
    panel.get_by_role("button", name="Working").click()
    age.fill("10")
    expect(answer).to_contain_text("36.8 %")
    expect(plot).not_to_have_attribute("src", first)
    expect(panel.locator(".rn-working")).to_be_visible()
    age.fill("soon")
    expect(panel.get_by_role("alert")).to_contain_text("Age must be a number")
    expect(panel.locator(".rn-answer, img")).to_have_count(0)
    expect(age).to_have_value("soon")
    age.fill("1,5")
    expect(answer).to_contain_text("86.1 %")
    panel.get_by_role("button", name="Reset").click()
    expect(answer).to_contain_text("60.7 %")


def test_the_keyboard_alone_works_a_panel(visit):
    page = visit("lessons/07-wear-out-plans", whole=False)
    panel = build_cell(page, "hours-panel")
    panel.get_by_role("textbox", name="Units on test").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect(panel.locator(".rn-answer")).to_contain_text("Test 80 units")
    expect(panel.get_by_role("slider", name="Units on test")).to_have_attribute("aria-valuetext", "80")
    panel.get_by_role("button", name="More inputs").focus()
    page.keyboard.press("Enter")
    expect(panel.get_by_role("textbox", name="Life wanted")).to_be_visible()


def test_a_narrow_screen_gets_a_plot_drawn_for_it(visit, tab):
    tab.set_viewport_size({"width": 390, "height": 800})
    plot = visit("dashboards/burn-in").locator(".rn-body img").first
    plot.scroll_into_view_if_needed()
    expect(plot).to_have_js_property("naturalWidth", 360)


def test_the_answer_stays_in_view_at_the_foot_of_a_long_column_of_inputs(visit, tab):
    tab.set_viewport_size({"width": 1366, "height": 768})
    review = build_cell(visit("lessons/08-qualification-plan", whole=False), "case-panels")
    panel = review.locator(".rn-panel", has_text="Burn-in to reach a target").first
    panel.get_by_role("slider").last.evaluate("slider => slider.scrollIntoView(false)")
    expect(panel.locator(".rn-answer")).to_be_in_viewport(ratio=1)


def test_a_panel_keeps_its_answer_back_until_the_reader_has_predicted_skipped_or_touched_it(visit):
    page = visit("lessons/03-fit-tables", whole=False)

    def step(name):
        question = build_cell(page, f"{name}-predict")
        return question, page.locator(f"[data-cell={name}-panel]").locator(".rn-headline")

    question, figure = step("one-test")
    expect(figure).to_have_css("opacity", "0")
    moral = page.locator("[data-cell=one-test-try] .jp-RenderedMarkdown")
    expect(moral).to_have_css("opacity", "0")
    question.get_by_role("button", name="It rises by about a third").click()
    expect(question.get_by_role("status")).to_contain_text("Not quite. The answer is “It changes by less than 1 %”.")
    expect(figure).to_have_css("opacity", "1")
    expect(moral).to_have_css("opacity", "1")
    question, figure = step("size")
    question.get_by_role("button", name="Skip").click()
    expect(figure).to_have_css("opacity", "1")
    question, figure = step("rows")
    expect(figure).to_have_css("opacity", "0")
    page.locator("[data-cell=rows-panel] .rn-pictures").click()
    expect(figure).to_have_css("opacity", "1")
    page.reload()
    question, figure = step("one-test")
    expect(question.get_by_role("button", name="It rises by about a third ✗")).to_be_visible()
    expect(figure).to_have_css("opacity", "1")
    optional = page.locator("[data-cell=sweep-panel]")
    expect(optional).to_be_hidden()
    page.get_by_role("link", name="9. The energy").click()
    expect(optional.locator(".rn-answer")).to_contain_text("51.1 FIT")


def practise(page):
    """A known slip, then the right answer, for the set that a name gives."""
    problem = LESSONS[2][0].problem("trainee07")
    name, card = page.get_by_label("Your name or code"), page.locator(".rn-exercise").first
    name.fill("trainee07")
    name.press("Enter")
    expect(card).to_contain_text(problem.text)
    card.get_by_role("textbox").fill(f"{problem.slips['2r']:.3g}")
    card.get_by_role("button", name="Check").click()
    expect(card).to_contain_text("You used 2r degrees of freedom")
    expect(card).to_contain_text(problem.hint)
    card.get_by_role("textbox").fill(f"{problem.answer:.3g}")
    card.get_by_role("textbox").press("Enter")
    expect(card.locator(".rn-pass")).to_contain_text("Right")
    return card, problem


def test_exercises_are_checked_on_the_page(exercises):
    page = exercises("lessons/02-poisson-confidence")
    card, problem = practise(page)
    card.get_by_role("button", name="Worked solution").click()
    expect(card).to_contain_text("Failure rate")
    card.get_by_role("button", name="Another like this").click()
    expect(card).to_contain_text(LESSONS[2][0].problem("trainee07", 2).text)
    expect(card.get_by_role("textbox")).to_have_value("")
    judgement = page.locator(".rn-exercise").last
    asked = LESSONS[2][2].problem("trainee07")
    judgement.get_by_label(asked.answer).check()
    judgement.get_by_role("textbox").fill(f"{asked.evidence.value:.3g}")
    judgement.get_by_role("button", name="Check").click()
    expect(judgement.locator(".rn-pass")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my record").click()
    record = download.value.path().read_text(encoding="utf-8-sig")
    assert "trainee07,2,Quote a FIT figure,1,2,solved" in record
    assert problem.stated not in record
