"""Predictions and exercises, pressed as a trainee would press them."""

import html
import re

import pytest

from relnb import InputError
from relnb.panels import Exercise, Exercises, Predict, Problem, Recall
from relnb.widgets.questions import cards


@pytest.fixture(autouse=True)
def new_page():
    cards._page_s_record.cache_clear()


class Card:
    def __init__(self, question):
        self.question = question
        assert question.widget

    @property
    def markup(self):
        return self.question._pane.content["above"]

    @property
    def text(self):
        return html.unescape(re.sub(r"<[^>]*>", "", self.markup))

    @property
    def rows(self):
        """Set, tries and outcome."""
        return [tuple(row[3:6]) for row in self.question.record().tables[0].rows]

    def press(self, key):
        self.question._press(key)
        return self.text

    def check(self, answer, figure=None):
        self.question._choose("answer:0", str(answer))
        if figure is not None:
            self.question._choose("figure:0", str(figure))
        return self.press("check:0")


def heat(kind=Predict):
    options = {"It rises": "Heat adds hours.", "It falls": ""}
    return Card(kind("Heat", "What happens to <b>it</b>?", options, answer="It falls", why="The test is worth more."))


def calculation(**more):
    return Card(Exercise("Sum", lambda _: Problem(text="How many?", answer=206.4, unit="h", **more)))


def judgement(**more):
    def make(dice):
        life = dice.randrange(100, 10_000)
        return Problem(text=f"It lasts {life} h.", options=["Yes", "No"], answer="Yes" if life % 2 else "No", **more)

    return Card(Exercise("Enough?", make))


def test_a_prediction_is_taken_once_and_then_explained():
    card = heat()
    assert "rn-open" in card.markup
    assert "<b>it</b>" in card.text
    assert "worth more" not in card.text
    said = card.press("pick:0:0")
    assert "Not quite. The answer is “It falls”. The test is worth more. You said “It rises”. Heat adds hours." in said
    card.press("pick:0:1")
    assert card.rows == [(1, 1, "wrong")]
    assert "rn-open" not in card.markup


def test_a_skipped_prediction_lifts_the_veil_tells_nothing_and_can_still_be_answered():
    card = heat()
    assert "worth more" not in card.press("skip:0")
    assert "rn-open" not in card.markup
    assert card.rows == []
    assert "Right. The test is worth more." in card.press("pick:0:1")
    assert "rn-open" not in heat(Recall).markup


def test_a_guest_who_gives_a_name_is_not_asked_again_but_the_next_trainee_is():
    card, exercise = heat(), calculation()
    card.press("pick:0:1")
    exercise.question._box.value = "Ann"
    assert "Right." in card.text
    exercise.question._box.value = "Bob"
    assert "rn-open" in card.markup


def test_a_prediction_may_ask_for_a_number_that_the_name_draws():
    def make(dice):
        parts = dice.randrange(10, 1000)
        return Problem(text=f"Twice {parts}?", answer=2 * parts, slips={"You halved it.": parts / 2}, why="It doubles.")

    card = Card(Predict("Twice", make))
    parts = int(re.search(r"Twice (\d+)", card.text)[1])
    assert "Type a number" in card.check("soon")
    assert f"is {2 * parts:,}. It doubles. You said “{parts / 2}”. You halved it." in card.check(parts / 2)


def test_a_double_click_is_one_try_and_an_unknown_slip_is_told_its_side():
    card = calculation(slips={"You forgot <the oven>.": 50})
    assert "too high" in card.check(900)
    card.press("check:0")
    assert "too low" in card.check(100)
    assert "Not yet. You forgot <the oven>." in card.check(50)
    assert "Right" in card.check(206)
    assert card.rows == [(1, 4, "solved")]


def test_a_comma_cannot_hide_a_slip_of_a_thousand_times():
    card = calculation()
    assert "Write 206400 or 206.4." in card.check("206,400")
    assert card.rows == []
    assert "Right" in card.check("206,4")


def test_a_prediction_that_the_name_draws_is_asked_again_under_that_name():
    card = Card(Predict("Drawn", lambda dice: Problem(text=f"Is it {dice.random()}?", options=["Yes"], answer="Yes")))
    card.press("pick:0:0")
    card.question._box.value = "Ann O’Neil"
    assert card.question.exercises[0].problem("ann o'neil").text in card.text
    assert "rn-open" in card.markup


def test_a_plan_may_not_fall_short():
    card = calculation(is_plan=True)
    assert "less than is needed" in card.check(206)
    assert "Right" in card.check(207)


def test_a_later_set_says_which_set_was_solved():
    card = calculation()
    card.check(206.4)
    assert "set 2 ✓ solved in set 1" in card.press("another:0")


def test_clicking_through_the_choices_solves_nothing():
    card = judgement(evidence=("Life", 123, "h"))
    for _ in range(12):
        for option in "Yes", "No":
            card.check(option)
        card.press("another:0")
    assert "✓ solved" not in card.text


@pytest.mark.parametrize("first", ["Yes", "No"])
def test_a_wrong_choice_closes_the_set_even_with_the_right_figure(first):
    card = judgement(evidence=("Life", 123, "h"))
    is_right = (int(re.search(r"lasts (\d+)", card.text)[1]) % 2 == 1) == (first == "Yes")
    assert "too high" in card.check(first, 999)
    card.check(first, 123)
    card.check("No" if first == "Yes" else "Yes", 123)
    assert card.rows == [(1, 2, "solved" if is_right else "wrong")]


def test_a_fixed_choice_that_was_missed_or_a_solution_that_was_seen_does_not_count():
    card = Card(Exercise("Fixed", lambda _: Problem(text="Well?", options=["Yes", "No"], answer="Yes")))
    card.check("No")
    card.press("another:0")
    card.check("Yes")
    seen = calculation()
    seen.press("solution:0")
    seen.check(206.4)
    assert "✓ solved" not in card.text + seen.text
    assert [row[2] for row in card.rows] == ["wrong", *["solved after seeing the solution"] * 2]


def test_one_broken_exercise_leaves_the_others_standing():
    card = Card(Exercises(1, Exercise("Ours", lambda dice: 1 / 0)))
    assert "“Ours” could not be set" in card.text
    assert "1.1 A contract in ppm" in card.text


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Predict("T", "Well?", ["Yes", "No"], answer="Maybe"), "not one of the options"),
        (lambda: Predict("T", "Well?"), "must be a number"),
        (lambda: Exercise(lambda dice: None, "T"), "title first"),
        (lambda: Problem(text="", answer=1, slips={1.5: "Too much."}), "must be a number"),
        (lambda: Exercise("T", lambda _: 5).exercises[0].problem("a"), "must return a Problem"),
    ],
)
def test_a_question_that_is_written_wrongly_says_how(ask, words):
    with pytest.raises(InputError, match=words):
        ask()
