"""What lesson 6 says, against the methods. test_prose.py and test_exercises.py read these."""

import math

from scipy import stats

from relnb import plan_hours
from tests.course.lessons.checks import nearest, way

CLAIMS = [
    ("watch-panel", "", {}, "94|358"),
    ("watch-panel", "", {"screened_hours": 1000}, "192"),
    ("shape-panel", "", {"shape": 0.6}, "50.6"),
    ("shape-panel", "", {"shape": 0.03}, "187|1.07"),
    ("hazard-panel", "", {}, "0.04031|395"),
    ("hazard-panel", "", {"shape": 1}, "0.202|1,830"),
    ("first-year-panel", "", {}, "0.04868|8,340 ppm"),
    ("first-year-panel", "", {"screened_hours": 0}, "38,000 ppm"),
    ("first-year-panel", "", {"screened_hours": 20000}, "5,700 ppm"),
    ("first-year-panel", "", {"screened_hours": 25000}, "4,990 ppm"),
    ("confidence-panel", "", {}, "52.49"),
    ("confidence-panel", "", {"failures": 2}, "3.105"),
    ("confidence-panel", "", {"failures": 10}, "11.52"),
    ("confidence-panel", "", {"failures": 69}, "71.8"),
    ("real-trial-panel", "", {}, "129 ppm|0.036561|0.03669"),
    ("real-trial-panel", "", {"screened_hours": 35149}, "240 ppm"),
    ("real-trial-panel", "", {"shape": 0.3}, "1,310 ppm"),
    ("measured-panel", "", {}, "44.3|0.2"),
    ("measured-panel", "", {"weak": True}, "0.7 %"),
    ("elfr-panel", "", {}, "585 ppm|77.6"),
    ("elfr-panel", "", {"shape": 1}, "897 ppm"),
    ("later-years-panel", "", {}, "898 ppm|9.75 FIT"),
    ("later-years-panel", "", {"screened_hours": 0}, "30.1 FIT|33,764 ppm"),
    ("one-digit-panel", "m = 0.3, as printed", {}, "1,310 ppm|110.2 FIT"),
    ("burn-in-panel", "", {}, "15 h|963"),
    ("burn-in-panel", "", {"target_ppm": 50}, "202 h"),
    ("burn-in-panel", "", {"target_ppm": 1}, "out of reach|wear the parts out"),
    ("duty-panel", "A car, 500 h a year", {}, "0.858 FIT|15.04 FIT"),
    ("two-rates-panel", "", {"conventions": "iec"}, "1.36 FIT"),
]


def _customer_s(lot):
    return ((lot.ages > lot.screened_hours) & (lot.ages <= lot.year_ends)).sum()


def _times(cell, name, options, **move):
    """The option that says what a move multiplies a result by."""
    return lambda at: nearest(getattr(at(cell, **move), name) / getattr(at(cell), name), options)


ANSWERS = {
    "Recall: a day in the oven": lambda _: nearest(
        plan_hours(units=77, shape=3, acceleration=500, life_hours=10_000).life_on_test,
        {"20 h": 20, "9,500 h": 9500, "5,000,000 h": 5e6},
    ),
    "A tenth of the burn-in": lambda at: nearest(
        _customer_s(at("watch-panel", screened_hours=1000)) / _customer_s(at("watch-panel")),
        {"About as many": 1, "About twice as many": 2, "About ten times as many": 10},
    ),
    "A larger early shape": lambda at: nearest(
        at("shape-panel", shape=0.6), {"About 50": 50, "About 100": 100, "About 150": 150}
    ),
    "The same trial, a steady rate": lambda at: nearest(
        at("hazard-panel", shape=1).failed, {"About 1,300": 1300, "About 1,800": 1800, "About 2,000": 2000}
    ),
    "Twice the screening": _times(
        "first-year-panel",
        "first_year_ppm",
        {"It falls to a quarter": 1 / 4, "It falls to a half": 1 / 2, "It falls to two thirds": 2 / 3},
        screened_hours=20_000,
    ),
    "One digit in the shape": _times(
        "real-trial-panel",
        "first_year_ppm",
        {"It falls to a tenth": 0.1, "It hardly moves": 1, "It is ten times as large": 10},
        shape=0.3,
    ),
    "The later years with no screening": _times(
        "later-years-panel",
        "mean_fit",
        {"It does not change": 1, "It is 3 times as high": 3, "It is 260 times as high": 260},
        screened_hours=0,
    ),
    "Beyond the end of a real test": lambda at: way(
        at("measured-panel", weak=True).failed,
        at("measured-panel").failed,
        ("It is too high", "It is about right", "It is too low"),
    ),
    "A target ten times as strict": lambda at: nearest(
        at("burn-in-panel", target_ppm=50).hours, {"About 30 h": 30, "About 200 h": 200, "More than 1,000 h": 1000}
    ),
}


def _promise(trial, oven, failures, units, shape, use, ea, percent, today, _, target):
    factor = math.exp(ea / 8.617333262e-5 * (1 / (use + 273.15) - 1 / (oven + 273.15)))
    bound = stats.chi2.ppf(percent / 100, 2 * failures + 2) / 2

    def ppm(hours, count=bound):
        return 1e6 * (1 - (1 - count / units) ** (((hours + 8760 / factor) ** shape - hours**shape) / trial**shape))

    choices = "Accept: 24 h will do", "Accept, but with a longer burn-in", "Decline: 1,000 h would not do"
    choice = choices[sum(ppm(hours) > target for hours in (today, 1000))]
    return {"answer": ppm(today), "point": ppm(today, failures), "choice": choice}


SOLVERS = {"A promise from sales": _promise}
