"""The numbers that a lesson quotes, and the answers to its predictions, against what its panels find."""

from collections import Counter

import nbformat
import pytest

from relnb.course.exercises.marking import EXERCISE
from relnb.widgets import Dashboard
from tests.course.lessons.checks import LESSON_PAGES, of_lesson
from tests.every_panel import PAGES, questions, shown_by_cell

pytestmark = pytest.mark.parametrize("page", LESSON_PAGES)


def mover(page):
    things = shown_by_cell(page)

    def moved(cell, preset="", **inputs):
        cell, _, place = cell.partition(" ")
        panel = things[cell].every_panel[int(place)] if isinstance(things[cell], Dashboard) else things[cell]
        return (panel.load(preset) if preset else panel.reset()).set(**inputs)

    return moved


def test_the_prose_quotes_what_the_panel_shows(page):
    prose = [cell.source for cell in nbformat.read(PAGES[page], as_version=4).cells if cell.cell_type == "markdown"]
    for problem in (question.problem("a") for question in questions(page) if question.kind != EXERCISE):
        prose += [problem.text, problem.why, *problem.options, *problem.options.values()]
    moved = mover(page)
    for cell, preset, inputs, words in of_lesson(page).CLAIMS:
        panel = moved(cell, preset, **inputs)
        shown = repr(panel.result).partition("\nWorking")[0]
        if panel.teaching and (told := panel.teaching.told(panel.result)).headline:
            shown += f" {told.headline.text} {told.answer}"
        for word in words.split("|"):
            assert word in shown, (cell, inputs)
            assert word in " ".join(prose).replace("\xa0", " ")


def test_each_prediction_s_answer_is_the_method_s(page):
    moved, answers = mover(page), of_lesson(page).ANSWERS
    asked = {question.title: question.problem("a") for question in questions(page) if question.kind != EXERCISE}
    assert answers.keys() == asked.keys()
    for title, problem in asked.items():
        assert answers[title](lambda *move, **inputs: moved(*move, **inputs).result) == problem.answer, title
        assert problem.why
    places = Counter([*problem.options].index(problem.answer) for problem in asked.values())
    assert max(places.values()) <= 0.55 * len(asked), "The place of the right answer gives it away."
