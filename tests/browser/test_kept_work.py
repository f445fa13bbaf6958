"""The user's work comes back, in Chromium. tests/app/test_pages.py kills the kernel and the server."""

import json
import random
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from relnb.course.exercises import LESSONS
from tests.browser.grids import PANEL, open_menu, paste, type_in, upload
from tests.serving import build_exercises, new_tab, until

OWN = "Lot\tTj\tHours\tQty\tFails\nA7\t125\t1000\t231\t0"
RESTORED = "Your earlier work on this page was restored"
KEPT = Path(__file__).parent / "kept"


def first(page):
    return page.locator(PANEL).first


def answer(page):
    return first(page).locator(".rn-answer")


def use_at(page, degrees):
    first(page).get_by_role("textbox", name="Use temperature").fill(str(degrees))
    expect(answer(page)).to_contain_text(f"{degrees} °C")


def press(page, label):
    page.locator("#rn-kept").get_by_role("button", name=label).click()


def stored(page):
    page.evaluate("relnbStores.forEach((store) => store.flush())")
    return page.evaluate("({...localStorage})")


def second_tab(page):
    other = new_tab(page.context)
    other.goto(page.url)
    return other


def solve(page, lesson, name):
    problem, card = LESSONS[lesson][0].problem(name), page.locator(".rn-exercise").first
    expect(card).to_contain_text(problem.text)
    card.get_by_role("textbox").fill(f"{problem.answer:.4g}")
    card.get_by_role("textbox").press("Enter")
    expect(card.locator(".rn-solved")).to_be_visible()


@pytest.fixture
def page(visit):
    page = visit()
    paste(first(page), OWN)
    expect(answer(page)).to_contain_text("51.1 FIT")
    return page


def test_a_reload_and_back_restore_the_table_the_inputs_and_the_report_s_details(page):
    type_in(first(page), 2, 4, 462)
    expect(answer(page)).to_contain_text("25.5 FIT")
    open_menu(page, "Export").get_by_label("Customer", exact=True).fill("A & B")
    use_at(page, 61)
    before = answer(page).inner_text()
    page.reload()
    expect(answer(page)).to_have_text(before, use_inner_text=True)
    page.locator("a[href*='02-poisson']").first.click()
    expect(page.locator("h1")).to_contain_text("two failures")
    page.go_back()
    expect(answer(page)).to_have_text(before, use_inner_text=True)
    expect(page.locator("#rn-kept")).to_contain_text(RESTORED)
    expect(page.get_by_label("Customer", exact=True)).to_have_value("A & B")


def test_another_visitor_sees_the_example(page, browser):
    with browser.new_context() as stranger:
        other = stranger.new_page()
        other.goto(page.url)
        expect(answer(other)).to_contain_text("46.1 FIT")
        expect(other.locator("#rn-kept")).not_to_contain_text(RESTORED)


def test_two_tabs_keep_their_own_work_even_after_both_are_closed(page):
    use_at(page, 61)
    stored(page)
    other = page.context.new_page()  # In a process of its own, which hears of the store's changes later.
    other.goto(page.url)
    expect(answer(other)).to_contain_text("61 °C")
    use_at(other, 72)
    for tab, degrees in (page, 61), (other, 72):
        expect(tab.get_by_role("button", name="Show the other copy")).to_be_visible()
        tab.reload()
        expect(answer(tab)).to_contain_text(f"{degrees} °C")
    other.close()
    url = page.url
    page.goto("about:blank")
    third = new_tab(page.context)
    third.goto(url)
    expect(answer(third)).to_contain_text("72 °C")
    press(third, "Show the other copy")
    expect(answer(third)).to_contain_text("61 °C")


def copies(page):
    """The use temperature in each copy that outlives the tabs, the latest first."""
    records = [json.loads(text) for key, text in stored(page).items() if " page " in key]
    texts = (json.dumps(record["items"]) for record in sorted(records, key=lambda record: -record["time"]))
    return [found[1] if (found := re.search(r'"use_c": "(\d+)"', text)) else "" for text in texts]


def test_a_tab_that_only_shows_its_work_loses_nothing_to_another(page):
    use_at(page, 61)
    page.reload()
    expect(answer(page)).to_contain_text("61 °C")
    with page.expect_popup() as duplicate:
        page.evaluate("open(location.href)")
    other = duplicate.value
    expect(answer(other)).to_contain_text("61 °C")
    use_at(other, 72)
    assert until(lambda: copies(other) == ["72", "61"])
    page.goto("about:blank")
    for _ in range(2):  # The second press must not take away the way back.
        with other.expect_navigation():
            press(other, "Start afresh")
    assert copies(other) == ["", "61"]
    third = second_tab(other)
    expect(answer(third)).to_contain_text("46.1 FIT")
    third.close()
    press(other, "Show the other copy")
    expect(answer(other)).to_contain_text("61 °C")
    press(other, "Undo the fresh start")
    expect(answer(other)).to_contain_text("72 °C")
    assert copies(other) == ["72", "61"]


def test_a_cell_that_is_being_typed_goes_with_its_own_copy_on_a_slow_server(page):
    use_at(page, 61)
    stored(page)
    other = second_tab(page)
    use_at(other, 55)
    assert until(lambda: copies(other) == ["55", "61"])
    other.close()
    page.route(page.url, lambda route: (page.wait_for_timeout(600), route.continue_()))
    first(page).locator(".rn-grid tbody td[id]:not(.rn-tick)").nth(8).click()
    page.keyboard.type("462")
    press(page, "Show the other copy")
    expect(answer(page)).to_contain_text("At 55 °C the failure rate is at most 51.1 FIT")
    press(page, "Show the other copy")
    expect(answer(page)).to_contain_text("61 °C")
    expect(first(page).locator(".rn-grid")).to_contain_text("462")


def test_text_is_kept_as_it_is_typed_or_else_the_page_asks(page):
    open_menu(page, "Export").get_by_label("Notes", exact=True).press_sequentially("Lot A7")
    assert until(lambda: "Lot A7" in str(stored(page)))
    page.wait_for_function("!relnbTyping.isTyping()")
    first(page).locator(".rn-grid tbody td[id]:not(.rn-tick)").nth(7).click()
    page.keyboard.type("150")
    page.wait_for_timeout(400)
    assert leave(page) == ["beforeunload"]


def test_a_fresh_start_a_clearing_an_example_and_an_upload_can_be_undone(page):
    use_at(page, 61)
    mine = answer(page).inner_text()
    file = {"name": "b.csv", "mimeType": "text/csv", "buffer": b"Tj,Hours,Qty,Fails\n150,1000,77,3"}
    for do, undo in [
        (lambda: open_menu(page, "More").get_by_role("button", name="Clear").click(), "Undo"),
        (lambda: open_menu(page, "More").get_by_role("button", name="One lot").click(), "Undo"),
        (lambda: upload(first(page), file), "Undo"),
        (lambda: press(page, "Start afresh"), "Undo the fresh start"),
    ]:
        do()
        expect(first(page).locator(".rn-top")).not_to_contain_text(mine)
        page.get_by_role("button", name=undo, exact=True).first.click()
        expect(answer(page)).to_have_text(mine, use_inner_text=True)


def test_one_control_clears_every_page_and_every_tab(page):
    stored(page)
    other, away = second_tab(page), second_tab(page)
    use_at(other, 72)
    use_at(away, 83)
    away.goto("about:blank")
    press(page, "Clear everything")
    press(page, "Yes, clear everything")
    away.go_back()
    for tab in page, other, away:
        expect(answer(tab)).to_contain_text("46.1 FIT")
        assert "failure_rate" not in tab.evaluate("JSON.stringify([localStorage, sessionStorage])")


def test_the_page_works_and_says_so_when_what_was_kept_is_unreadable(page):
    whole = stored(page)
    for old, new, said in [
        ('"items":', '"items"', "was damaged"),
        ('"entered":', '"other":', "could not be restored"),
        ('/table tests":"', '/table tests":"AAAA', "“Life tests” could not be restored"),
        ('"version":2', '"version":3', "from a newer relnb"),
    ]:
        stored(page)  # Or the page would write over the damage as it goes.
        damaged = {key: text.replace(old, new) for key, text in whole.items()}
        page.evaluate(
            "kept => (sessionStorage.clear(), localStorage.clear(), Object.assign(localStorage, kept))", damaged
        )
        page.reload()
        expect(page.locator("#rn-kept")).to_contain_text(said)
        expect(first(page).locator(".rn-top")).to_contain_text("Still needed" if "Life tests" in said else "46.1 FIT")
        paste(first(page), OWN)
        use_at(page, 61)


def leave(page):
    """The kinds of dialog that the browser shows on a reload."""
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    return asked


def test_a_table_too_large_to_keep_is_warned_of_and_no_older_one_comes_back(page):
    dice = random.Random(1)
    rows = "".join(f"{dice.randbytes(40).hex()},125,1000,77,0\n" for _ in range(45_000))
    upload(first(page), {"name": "a.csv", "mimeType": "text/csv", "buffer": f"Lot,Tj,Hours,Qty,Fails\n{rows}".encode()})
    expect(page.locator("#rn-kept")).to_contain_text("too large to keep")
    press(page, "Start afresh")
    expect(page.locator("#rn-kept")).to_contain_text("cannot be undone")
    press(page, "No, keep my work")
    assert leave(page) == ["beforeunload"]
    expect(first(page).locator(".rn-needed")).to_contain_text("Life tests")
    expect(page.locator("#rn-kept")).to_contain_text("“Life tests” was too large to keep")
    paste(first(page), OWN)
    assert until(lambda: "too large" not in str(stored(page)))


def test_a_full_store_is_warned_of_after_a_reload_too(page):
    page.evaluate("""() => {
      relnbKept.flush();
      localStorage.clear();
      for (let size = 1 << 22, n = 0; size; n++) try { localStorage[n] = "x".repeat(size) } catch { size >>= 1 }
    }""")
    use_at(page, 61)
    expect(page.locator("#rn-kept")).to_contain_text("no room for one more copy")
    assert leave(page) == ["beforeunload"]
    expect(answer(page)).to_contain_text("61 °C")
    expect(page.locator("#rn-kept")).to_contain_text("no room for one more copy")


def test_a_browser_that_forbids_storage_still_works_and_warns(tab, visit):
    tab.add_init_script("""for (const name of ["localStorage", "sessionStorage"])
      Object.defineProperty(window, name, {get() { throw new DOMException("No", "SecurityError") }})""")
    page = visit()
    expect(page.locator("#rn-kept")).to_contain_text("does not allow relnb to keep your work")
    first(page).get_by_role("textbox", name="Use temperature").click()
    use_at(page, 61)
    page.wait_for_function("relnbKept.page(location.pathname).unsaved")
    assert leave(page) == ["beforeunload"]


def test_the_name_and_the_record_cover_the_whole_course(exercises):
    page = exercises("lessons/01-basics")
    page.get_by_label("Your name or code").fill("trainee07")
    page.get_by_label("Your name or code").press("Enter")
    solve(page, 1, "trainee07")
    exercises("lessons/02-poisson-confidence")
    expect(page.get_by_label("Your name or code")).to_have_value("trainee07")
    expect(page.locator("#rn-kept")).not_to_contain_text(RESTORED)
    solve(page, 2, "trainee07")
    page.reload()
    build_exercises(page)
    expect(page.locator(".rn-solved")).to_have_count(1)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my record").click()
    record = download.value.path().read_text(encoding="utf-8-sig")
    assert re.findall(r"trainee07,(\d),.*,1,1,solved", record) == ["1", "2"]
    with page.expect_navigation():
        press(page, "Start afresh")
    assert {attempt["lesson"] for _, attempt in page.evaluate("relnbKept.course.own()")} == {1}


def test_tabs_share_the_name_and_new_work_ends_the_offer_to_undo(exercises):
    page = exercises("lessons/01-basics")
    other = second_tab(page)
    build_exercises(other)
    page.get_by_label("Your name or code").fill("Ann")
    page.get_by_label("Your name or code").press("Enter")
    solve(page, 1, "Ann")
    expect(other.get_by_label("Your name or code")).to_have_value("Ann")
    expect(other.locator(".rn-solved")).to_have_count(1)
    with page.expect_navigation():
        press(page, "Start afresh")
    expect(other.locator(".rn-solved")).to_have_count(0)
    expect(page.get_by_role("button", name="Undo the fresh start")).to_be_visible()
    build_exercises(page)
    solve(page, 1, "Ann")
    expect(page.get_by_role("button", name="Undo the fresh start")).to_have_count(0)


def test_work_that_was_kept_in_version_1_comes_back(tab, visit):
    kept = json.loads((KEPT / "version-1.json").read_text(encoding="utf-8"))
    visit("index").evaluate("kept => Object.assign(localStorage, kept)", kept)
    press(visit("dashboards/failure-rate"), "Import")
    expect(answer(tab)).to_contain_text("25.5 FIT")
    expect(answer(visit("lessons/01-basics"))).to_contain_text("36.8 %")
    expect(tab.get_by_label("Your name or code")).to_have_value("trainee07")
    expect(tab.locator(".rn-solved")).to_have_count(1)
    expect(tab.locator("#rn-kept.rn-restored")).to_be_visible()
