"""Three trainees answer, and the instructor sees the room."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.app.reporting import HEAT, OPTIONS, SLIP, instructors_link, write_course
from tests.serving import free_port, serve


@pytest.fixture
def start(tmp_path):
    """Each start is at the same address, with the same token."""
    flags = "--class-size", 5, "--preheat", 0, "--token", "the-class-token", "--port", free_port()
    return lambda: serve("--course", write_course(tmp_path), *flags)


@pytest.fixture
def three(browser):
    contexts = [browser.new_context(viewport={"width": 1366, "height": 1200}) for _ in range(3)]
    for context in contexts:
        context.set_default_timeout(60_000)
    yield [context.new_page() for context in contexts]
    for context in contexts:
        context.close()


def press(page, label):
    page.get_by_role("button", name=label).click()


def join(page, server):
    page.goto(f"{server.url}/voila/render/one.ipynb?token={server.token}")


def choose(page, option):
    press(page, option)
    expect(page.locator(".rn-predict").first).to_contain_text("Hours count more.")


def enter(box, text):
    box.fill(text)
    box.press("Enter")


def answer(page, number, said):
    card = page.locator(".rn-exercise").first
    enter(card.get_by_label("Your answer"), number)
    expect(card).to_contain_text(said)


def test_three_trainees_answer_and_the_instructor_sees_the_split(start, three, tab):
    (ann, bob, eve), sent = three, []
    bars, numbers = tab.locator("#options li"), tab.locator("#lessons tr").first.locator("td:nth-child(n + 3)")
    with start() as server:
        for page, option in zip(three, ["It rises", "It falls", "It rises"], strict=True):
            page.on("request", lambda request: request.url.endswith("/room-report") and sent.append(request.post_data))
            join(page, server)
            choose(page, option)
        expect(ann.locator("#rn-kept")).to_contain_text("The instructor sees")
        expect(ann.locator("#rn-kept")).not_to_contain_text("nowhere else")
        assert eve.request.get(f"{server.url}/room/counts").status == 403

        tab.goto(instructors_link(server))
        assert tab.url == f"{server.url}/room/"
        expect(tab.locator("#answered")).to_have_text("3 of 3 have answered")
        expect(tab.locator("#title")).to_have_text(f"Lesson 1: {HEAT}")
        expect(bars).to_have_text(OPTIONS)
        tab.get_by_role("button", name="Show the split").dblclick()
        expect(bars).to_have_text(["It rises2", "It <i>stays</i>0", "It falls1"])
        expect(tab.locator("#why")).to_be_empty()

        # A reload, a name, a second tab and a fresh start: each goes on to a step that the room must show.
        ann.reload()
        expect(ann.locator("#rn-kept")).to_contain_text("was restored. The instructor sees")
        enter(ann.get_by_label("Your name or code"), "Ann Example")
        ann.wait_for_function("relnbKept.course.read().name === 'Ann Example'")
        answer(ann, "1000", SLIP)
        join(other := bob.context.new_page(), server)
        enter(other.locator(".rn-predict").get_by_label("Your answer"), "4321")
        expect(other.locator(".rn-predict").last).to_contain_text("The answer is")
        answer(other, "1000", SLIP)
        with eve.expect_navigation():
            press(eve, "Start afresh")
        choose(eve, "It falls")
        answer(eve, "77000", "Right")
        expect(numbers).to_have_text(["3", "1"])
        expect(tab.locator("#slips li")).to_have_text([f"2{SLIP}Device-hours"])
        press(tab, "2. A page to test")
        expect(tab.locator("#slips")).to_contain_text("Nobody")
        press(tab, "Show the answer")
        expect(bars).to_have_text(["It rises2", "It <i>stays</i>0", "It falls ✓1"])
        expect(tab.locator("#why")).to_have_text("Hours count more.")
        assert not Axe().run(tab).response["violations"]
        press(tab, "A year: 1 answered")
        press(tab, "Show the split")
        expect(bars).to_have_text(["Right0", "Not right1"])
        assert SLIP in str(sent)
        assert [word for word in ("Ann", "guest", "4321", "1000", "77000") if word in str(sent)] == []

        with eve.expect_navigation():
            press(eve, "Clear everything")
            press(eve, "Yes, clear everything")
        expect(numbers).to_have_text(["3", "0"])
    expect(tab.locator("#notice")).to_contain_text("out of date")

    with start() as server:
        expect(tab.locator("#notice")).to_contain_text("Open the new link")
        for page in ann, bob:
            page.reload()
        tab.goto(instructors_link(server))
        press(tab, f"{HEAT}: 2 answered")
        press(tab, "Show the split")
        expect(bars).to_have_text(["It rises1", "It <i>stays</i>0", "It falls1"])


def test_a_lesson_works_while_its_reports_hang_or_fail_and_they_are_sent_later(start, three, tab):
    ann, held = three[0], []
    with start() as server:
        ann.route("**/room-report", lambda route: held.append(route))
        join(ann, server)
        choose(ann, "It falls")
        held[0].abort()
        answer(ann, "77000", "Right")
        ann.unroute("**/room-report")
        tab.goto(instructors_link(server))
        expect(tab.locator("#answered")).to_have_text("1 of 1 has answered")
