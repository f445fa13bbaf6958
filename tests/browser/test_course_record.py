"""Several trainees in one browser: each sees and downloads their own results, and nobody else's."""

import csv
import io
import re

from playwright.sync_api import expect

from relnb.course.exercises import LESSONS
from tests.browser.test_kept_work import RESTORED, press, second_tab, solve
from tests.serving import build_exercises

LESSON = "lessons/01-basics"
TITLE = LESSONS[1][0].title


def name_box(page):
    return page.get_by_label("Your name or code")


def call(page, name):
    name_box(page).fill(name)
    name_box(page).press("Enter")
    if name:
        expect(page.locator(".rn-exercise").first).to_contain_text(LESSONS[1][0].problem(name).text)
        page.wait_for_function("name => relnbKept.course.read().name === name", arg=name)


def guest(page):
    page.wait_for_function(r"/^guest \d{4}$/.test(relnbKept.course.read().name)")
    expect(name_box(page)).to_have_attribute("placeholder", code := page.evaluate("relnbKept.course.read().name"))
    return code


def record(page):
    """The name on each solved row of the downloaded record."""
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my record").click()
    rows = csv.reader(io.StringIO(download.value.path().read_text(encoding="utf-8-sig")))
    return [row[0] for row in rows if TITLE in row and "solved" in row]


def has_solved(page, count):
    expect(page.locator("#rn-contents .rn-progress")).to_have_text(f"{count} of 3 solved")
    expect(page.locator(".rn-solved")).to_have_count(count)


def test_a_second_trainee_neither_gets_nor_clears_the_first_one_s_results(exercises):
    page = exercises(LESSON)
    call(page, "Ann")
    solve(page, 1, "Ann")
    call(page, "Bob")
    has_solved(page, 0)
    assert record(page) == []
    page.reload()
    build_exercises(page)
    expect(name_box(page)).to_have_value("Bob")
    expect(page.locator("#rn-kept")).not_to_contain_text(RESTORED)
    solve(page, 1, "Bob")
    assert record(page) == ["Bob"]
    seen = page.locator(".rn-exercise").nth(1)
    seen.get_by_role("button", name="Worked solution").click()
    page.wait_for_function("relnbKept.course.own().some(([, attempt]) => attempt.shown)")
    with page.expect_navigation():
        press(page, "Start afresh")
    build_exercises(page)
    expect(seen).to_contain_text("solve another like it")
    has_solved(page, 0)
    call(page, "Ann")
    has_solved(page, 1)
    assert record(page) == ["Ann"]


def test_a_guest_s_results_go_to_the_first_name_and_no_further(exercises):
    page = exercises(LESSON)
    solve(page, 1, code := guest(page))
    other = second_tab(page)
    build_exercises(other)
    call(page, "Ann")
    for tab in page, other:
        has_solved(tab, 1)
        assert record(tab) == [f"Ann (as {code})"]
    other.close()
    for between in "", code.upper():
        name_box(page).fill(between)
        name_box(page).press("Enter")
        assert guest(page) != code
        has_solved(page, 0)
        call(page, "Bob")
        assert record(page) == []
    call(page, "ann")
    page.reload()
    build_exercises(page)
    has_solved(page, 1)
    solve(page, 1, "ann")
    expect(page.locator(".rn-exercise").first).to_contain_text("Right")
    assert record(page) == [f"ann (as {code})", "ann"]


def test_the_page_and_the_record_agree_on_which_names_are_the_same(visit, exercises):
    page = exercises(LESSON)
    call(page, "Jörg Weiß")
    solve(page, 1, "Jörg Weiß")
    call(page, "Jorg Weiss")
    has_solved(page, 0)
    call(page, "JÖRG  WEISS")
    has_solved(page, 1)
    assert record(page) == ["JÖRG  WEISS"]
    expect(visit("index").get_by_role("row", name=re.compile("^1"))).to_contain_text("1 of 3")


def test_an_older_record_of_several_people_comes_back_to_each_of_them(visit, exercises):
    """As release b3297b8 kept it. It did not note who a guest turned out to be."""
    solved = {"typed": "1", "tries": 1, "checked": "1", "hinted": False, "shown": False, "outcome": "solved"}
    place = {"lesson": 1, "exercise": TITLE, "set": 1}
    items = {f"1/{TITLE}/1/{name.lower()}": {"name": name} | place | solved for name in ("guest 1234", "Ann", "Bob")}
    kept = {"version": 1, "items": items | {"name": "BOB"}}
    visit("index").evaluate("kept => localStorage['relnb / course'] = JSON.stringify(kept)", kept)
    page = exercises(LESSON)
    has_solved(page, 1)
    assert record(page) == ["BOB"]
    call(page, "")
    assert guest(page) == "guest 1234"
    call(page, "Ann")
    assert record(page) == ["Ann (as guest 1234)", "Ann"]
    expect(page.locator("#rn-kept")).not_to_contain_text("could not be restored")
