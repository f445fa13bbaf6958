"""A plan that falls short shows nothing, however near it comes."""

import math
import re

import pytest

from relnb.course.exercises import LESSONS

EXERCISES = {exercise.title: exercise for exercise in (*LESSONS[6], *LESSONS[7])}


@pytest.mark.parametrize("title", ["Set the burn-in", "Hours for the oven", "A plan with room for bad luck"])
def test_one_hour_or_one_unit_too_few_is_refused(title):
    for name in "abcdefgh":
        problem = EXERCISES[title].problem(name)
        needed = math.ceil(problem.answer)
        assert [problem.mark(str(needed + more)).right for more in (-1, 0)] == [False, True]


def test_the_hint_s_quick_way_to_the_units_is_accepted():
    for name in map(str, range(40)):
        problem = EXERCISES["A plan with room for bad luck"].problem(name)
        _, years, _, shape, factor, hours = map(float, re.findall(r"\d+(?:\.\d+)?", problem.text))
        lives = hours * factor / (8760 * years)
        assert problem.mark(str(math.ceil(2.023 / (1 - 0.999 ** (lives**shape))))).right
