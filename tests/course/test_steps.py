"""Each lesson asks before it shows, shows one idea to a step, and takes the time that it says."""

import re
import tomllib
from pathlib import Path

import pytest

from relnb.course.exercises.marking import PREDICTION, RECALL
from relnb.course.notebook_paths import NOTEBOOKS
from relnb.widgets import Panel
from relnb.widgets.fields import Number, plain
from tests.course.lessons.checks import LESSON_PAGES
from tests.every_panel import questions, shown_by_cell
from tests.lesson_length import core, length, steps

each_lesson = pytest.mark.parametrize("page", LESSON_PAGES)
LISTED = tomllib.loads((NOTEBOOKS / "course.toml").read_text(encoding="utf-8"))["lessons"]
GUIDE = Path(__file__).parents[2] / "docs/teaching.md"


def kinds(thing):
    return [question.kind for question in getattr(thing, "exercises", ())]


def test_no_two_questions_of_the_course_have_one_title():
    titles = [question.title for page in LESSON_PAGES for question in questions(page)]
    assert len(set(titles)) == len(titles)


@each_lesson
def test_it_opens_with_a_recall_and_each_core_step_predicts_just_above_its_panel(page):
    things = shown_by_cell(page)
    assert 1 <= [kind for cell in steps(page)[""] for kind in kinds(things.get(cell.id))].count(RECALL) <= 2
    for heading, cells in core(page).items():
        if heading[:1].isdigit():
            shown = [things.get(cell.id) for cell in cells]
            first = next((at for at, thing in enumerate(shown) if isinstance(thing, Panel)), None)
            asking = shown if first is None else [shown[first - 1]]
            assert [PREDICTION] in map(kinds, asking), heading


@each_lesson
def test_each_panel_has_a_teaching_view_that_holds_from_end_to_end_of_its_sliders(page):
    for cell, panel in shown_by_cell(page).items():
        if not isinstance(panel, Panel):
            continue
        assert panel.teaching, cell
        sliders = (panel.fields.get(name) for name in panel.teaching.controls)
        moves = [
            {f.name: plain(f.slider[end])} for f in sliders if isinstance(f, Number) and f.slider for end in (0, -1)
        ]
        examples = panel.presets if "example" in panel.teaching.controls else ()
        for preset, move in [("", {}), *(("", move) for move in moves), *((name, {}) for name in examples)]:
            (panel.load(preset) if preset else panel.reset()).enter(**move)
            if move and panel.problem:
                continue
            told = panel.teaching.told(panel.result)
            assert told.headline, cell
            assert len(told.answer.split()) <= 45, cell
            assert len(panel.plots(panel.result)) == 1


@each_lesson
def test_it_takes_the_time_that_it_says_and_fits_the_timetable(page):
    (said,) = re.findall(r"about (\d+) minutes", " ".join(cell.source for cell in steps(page)[""]))
    number, guide = int(page[:2]), GUIDE.read_text(encoding="utf-8")
    ((start, end),) = re.findall(rf"\| (\d\d:\d\d) to (\d\d:\d\d) \| {number}\. ", guide)
    slot = sum(
        weight * (int(b) - int(a)) for weight, a, b in zip((60, 1), start.split(":"), end.split(":"), strict=True)
    )
    assert int(said) - 10 < length(page).minutes <= int(said) == LISTED[number - 1]["minutes"] <= slot
