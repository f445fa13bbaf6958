"""The instructor's view of the room: who may see it, and what a trainee's reports can and cannot do to it."""

import json

import pytest

from relnb.app import command
from relnb.app import server as serving
from relnb.app.room import tally
from relnb.app.room.questions import Reader
from relnb.course.folder import read_course
from tests.app.reporting import FIRST, HEAT, OPTIONS, SLIP, Instructor, Trainee, instructors_link, write_course
from tests.own_pages import write_page
from tests.serving import serve, until

PRIVATE = "/room/", "/room/counts", "/room/page.js"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_course(tmp_path_factory.mktemp("course"))


@pytest.fixture(scope="module")
def server(folder):
    with serve("--course", folder, "--token", "--class-size", 3, "--preheat", 0) as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture
def trainees(server):
    three = [Trainee(server) for _ in range(3)]
    yield three
    for trainee in three:
        trainee.send(None, "DELETE")


def question(counts, title):
    return next(each for lesson in counts["lessons"] for each in lesson["questions"] if each["title"] == title)


def split(counts, title=HEAT):
    return [(option["said"], option["count"], option["right"]) for option in question(counts, title)["options"]]


@pytest.mark.parametrize(
    ("flags", "has_view"), [("", False), ("--token", False), ("--class-size 2", True), ("--host 192.0.2.7", True)]
)
def test_only_a_class_server_has_the_view(flags, has_view, monkeypatch):
    monkeypatch.setattr(serving, "serve", (rooms := []).append)  # So nothing listens.
    command.main(flags.split())
    assert bool(rooms[0].view) == has_view


def test_a_trainee_s_link_and_cookie_open_neither_the_page_nor_its_counts(server, trainees):
    ann, key = trainees[0], instructors_link(server).partition("key=")[2]
    status, landing = ann.get("/voila/render/index.ipynb")
    assert (status, key in landing, "/room-report" in landing) == (200, False, True)
    for path in PRIVATE:
        for query in "", f"?token={server.token}", f"?key={server.token}", f"?key={key[:-1]}", "?key=%C3%A9":
            status, text = ann.get(path + query, Authorization=f"token {server.token}")
            assert (status, "instructor's own link" in text) == (403, True)
    assert ann.get("/room-report")[0] == 405
    instructor = Instructor(server)
    assert [instructor.get(path)[0] for path in PRIVATE] == [200, 200, 200]
    assert server.kernels() == 0


def test_a_report_needs_the_class_s_token_and_a_code(server, trainees):
    assert Trainee(server, follow_link=False).report(["chose", HEAT, "It rises"]) == 403
    trainees[0].code = "Ann"
    assert trainees[0].report(["chose", HEAT, "It rises"]) == 400
    assert question(Instructor(server).counts(), HEAT)["done"] == 0


def test_a_browser_counts_once_and_its_first_choice_stands(server, trainees):
    ann, bob, eve = trainees
    for _ in range(2):
        ann.report(["chose", HEAT, "It rises"], ["slip", "Device-hours", SLIP], ["solved", "Device-hours", ""])
        bob.report(["chose", HEAT, "It falls"], ["slip", "Device-hours", SLIP], ["solved", "Optional: Again", ""])
    ann.report(["chose", HEAT, "It falls"])
    eve.report(["opened", "one.ipynb", ""], ["slip", "Optional: Again", SLIP])
    counts = Instructor(server).counts()
    assert split(counts) == [(OPTIONS[0], 1, False), (OPTIONS[1], 0, False), (OPTIONS[2], 1, True)]
    assert [(lesson["began"], lesson["finished"]) for lesson in counts["lessons"]] == [(3, 1), (0, 0)]
    slips = [(slip["exercise"], slip["said"], slip["count"]) for slip in counts["lessons"][0]["slips"]]
    assert slips == [("Device-hours", SLIP, 2), ("Optional: Again", SLIP, 1)]
    assert counts["slipping"] == 1
    assert not any(trainee.code in json.dumps(counts) for trainee in trainees)


def test_one_quick_trainee_does_not_take_the_screen(server, trainees):
    instructor = Instructor(server)
    assert instructor.counts()["latest"] is None
    for trainee in trainees[:2]:
        trainee.report(["chose", HEAT, "It rises"])
    trainees[0].report(["judged", "A year", "wrong"])
    assert instructor.counts()["latest"] == HEAT
    trainees[1].report(["judged", "A year", "solved"])
    assert instructor.counts()["latest"] == "A year"


def test_where_the_right_option_differs_by_name_the_split_is_right_and_not_right(server, trainees):
    for trainee, outcome in zip(trainees, ["solved", "wrong", "solved"], strict=True):
        trainee.report(["chose", "Larger", "Yes"], ["judged", "Larger", outcome])
    assert split(Instructor(server).counts(), "Larger") == [("Right", 2, True), ("Not right", 1, False)]


def test_a_trainee_s_own_words_never_reach_the_page(server, trainees):
    kinds, own = ("opened", "chose", "judged", "solved", "slip"), "Words of my own"
    facts = [[kind, subject, own] for kind in kinds for subject in (own, HEAT, "Device-hours")]
    assert trainees[0].report(*facts, ["judged", HEAT, "solved"]) == 204
    counts = Instructor(server).counts()
    assert own not in json.dumps(counts)
    assert split(counts) == [(option, 0, option == "It falls") for option in OPTIONS]
    assert [slip["exercise"] for slip in counts["lessons"][0]["slips"]] == ["Device-hours"]


def test_a_report_that_is_malformed_or_too_large_changes_nothing(server, trainees):
    ann, sound = trainees[0], ["chose", HEAT, "It rises"]
    for body in b"", b"\xff", b"{}", b'"abc"', b"[" * 30_000:
        assert ann.send(body) == 400
    for fact in ["chose", HEAT], ["chose", HEAT, 1], ["name", "Ann", ""], [[], "", ""], None:
        assert ann.report(sound, fact) == 400
    assert ann.report(sound, ["slip", HEAT, "x" * 40_000]) == 413
    assert question(Instructor(server).counts(), HEAT)["done"] == 0


def test_a_browser_that_reports_too_often_is_refused_and_no_other_is(trainees):
    assert 429 in (trainees[0].report() for _ in range(200))
    assert trainees[1].report() == 204


def test_the_rate_and_the_memory_are_bounded(monkeypatch):
    monkeypatch.setattr(tally.time, "monotonic", lambda: now)
    room, now = tally.Tally(), 1000.0
    browser = room.browser("first")
    assert sum(browser.may_report() for _ in range(100)) == 20
    now += 3
    assert sum(browser.may_report() for _ in range(100)) == 3
    browser.add(tally.read_report([["solved", str(number), ""] for number in range(600)]))
    assert len(browser.facts) == 500
    assert sum(room.browser(str(number)) is not None for number in range(500)) == 399
    assert room.browser("first") is browser


def test_a_lesson_that_is_saved_is_read_again_and_its_fault_is_told(server, folder):
    instructor, before = Instructor(server), (folder / "two.ipynb").read_bytes()
    instructor.counts()
    write_page(folder / "two.ipynb", "1 / 0", FIRST.replace(HEAT, "New"))
    first, second = instructor.counts()["lessons"]
    (folder / "two.ipynb").write_bytes(before)
    assert (first["hasFault"], second["hasFault"]) == (False, True)
    assert [each["title"] for each in second["questions"]] == ["New"]


def test_an_answer_that_comes_from_a_table_follows_that_table(tmp_path):
    folder = write_course(tmp_path)
    write_page(folder / "one.ipynb", FIRST.replace('answer="It falls"', 'answer=open("right.csv").read()'))
    (folder / "right.csv").write_text("It falls")
    reader = Reader(read_course(folder))

    def answers():
        return [question.answer for question in reader.lessons(lambda page: page == "one.ipynb")[0].questions]

    assert until(answers) == ["It falls"]
    (folder / "right.csv").write_text("It rises")
    assert until(lambda: answers() == ["It rises"])
