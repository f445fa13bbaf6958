"""Each lesson's file beside this one has three tables.

CLAIMS: (a panel's cell, its preset, its inputs, words found both in the lesson and in that result).
ANSWERS: for each prediction's title, a function that finds the right option by the methods. It is given `at`:
    at(cell, preset="", **inputs) is the result of that panel after that move.
SOLVERS: for an exercise's title, a function that solves it from the numbers in its text, and from its `table` or
    `chart` if it has one. It returns the number, or a dict of "answer", a judgement's "choice", and slips.
"""

import math
from importlib import import_module

from scipy import stats

from tests.every_panel import PAGES

LESSON_PAGES = [page for page in PAGES if page[0] == "0"]


def of_lesson(page):
    return import_module(f"tests.course.lessons.lesson_{page[:2]}")


def rate(units, hours, test_c, failures, use_c=55, ea=0.7):
    """In FIT, at 60 % confidence."""
    factor = math.exp(ea / 8.617333262e-5 * (1 / (use_c + 273.15) - 1 / (test_c + 273.15)))
    return 1e9 * stats.chi2.ppf(0.6, 2 * failures + 2) / 2 / (units * hours * factor)


def _number(found):
    return found if isinstance(found, int | float) else found.headline.value


def way(before, after, options=("It rises", "It hardly moves", "It falls")):
    """Which way a number, or a result's headline, moves. From 5 to 15 % no option would be fair."""
    change = _number(after) / _number(before) - 1
    assert not 0.05 < abs(change) < 0.15
    return options[0 if change > 0.05 else 2 if change < -0.05 else 1]


def nearest(found, options):
    """`options` maps each to its number. The nearest by ratio must be within a fifth."""
    option = min(options, key=lambda option: abs(math.log(options[option] / _number(found))))
    assert math.isclose(options[option], _number(found), rel_tol=0.2)
    return option
