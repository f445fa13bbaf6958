"""What lesson 8 says, against the methods. test_prose.py and test_exercises.py read these."""

import math

from relnb import arrhenius, plan_hours
from relnb.course.examples import AUTOMOTIVE_A, CASE_PROFILE
from tests.course.lessons.checks import nearest

HOT = "With the junction at 85 °C"
SCREENED = CASE_PROFILE + "Burn-in, 16, 0, 125, 125, 0, 3.4, , yes"
CLAIMS = [
    ("four-tests-panel", "", {}, "2,842|30.8|71 h"),
    ("four-tests-panel", "", {}, "58 h"),
    ("four-tests-panel", HOT, {}, "560 h|1,122 h"),
    ("budget-panel", "No raised voltage", {}, "2.75 %|4,804 h"),
    ("budget-panel", "Each test cut to show 0.1 %", {}, "0.396 %"),
    ("budget-panel", "", {"operating_voltage": None}, "2.75 %|4,804 h"),
    ("budget-panel", "", {"operating_voltage": 2.5}, "2.75 %|4,804 h"),
    ("ltpd-panel", "", {"accept": 1}, "38|0.94"),
    ("grade-panel", "", {}, "911|1,443 h"),
    ("grade-panel", "", {"use_c": 85}, "580 h"),
    ("grade-panel", "", {"use_c": 70, "life_hours": 87600}, "1,587 h|2,513 h"),
    ("whole-grade-panel", "", {}, "911.4 h|2,290 h"),
    ("whole-grade-panel", "", {"standard_tests": "AEC-Q100 grade 0 (typical)"}, "746 h"),
    ("case-panels 0", "", {}, "0.127 %|1,706 h"),
    ("case-panels 1", "", {}, "37.29 FIT|2.2"),
    ("case-panels 0", "", {"profile": SCREENED}, "2,692 h"),
    ("case-panels 0", "", {"profile": SCREENED, "operating_c": 150}, "807 h"),
    ("case-panels 2", "", {}, "0.0989"),
    ("case-panels 3", "", {"shape": 0.0989}, "9 h"),
    ("case-panels 3", "", {"shape": 0.0989, "confidence": 0.9}, "15 h"),
]


def grows_most(before, after):
    return max(zip(before.tests, after.tests, strict=True), key=lambda pair: pair[1].needed / pair[0].needed)[0].name


def hot_hours(_):
    factor = arrhenius(ea=0.7, use_c=65, stress_c=125)
    assert round(factor) == 37
    return nearest(750 * factor / 6750, {"The hot hours": 4, "Both about the same": 1, "The mild hours": 0.25})


def more_trips(at):
    before, after = at("budget-panel"), at("budget-panel", profile=AUTOMOTIVE_A.replace("10950", "21900"))
    (grown,) = (a.name for a, b in zip(before.tests, after.tests, strict=True) if b.needed > 1.01 * a.needed)
    return {"Operating life": "Oxide breakdown", "Humidity": "Corrosion", "Cycling": "Wire fracture"}[grown]


def one_lot(_):
    hours = plan_hours(units=77, shape=3, acceleration=20, life_hours=10_000).hours
    return nearest(hours, {"790 h, as before": 790, "About 1,140 h": 1140, "About 2,370 h": 2370})


def no_voltage(at):
    assert at("budget-panel").shown < 0.001 / 5
    assert at("budget-panel", "Each test cut to show 0.025 %").passed
    over = at("budget-panel", "No raised voltage").shown / 0.001
    return (
        "No, it misses by far" if over > 10 else "No, it just misses" if over > 1 else "Yes, the spare budget covers it"
    )


def life_test(at):
    (name,) = {row[1] for row in at("checklist-panel").tables[0].rows} & {
        "Latch-up",
        "Solderability",
        "Temperature cycling",
    }
    return name


def standard_test(life, lots, each, hours, factor, shape, percent, confidence):
    lives = (math.log(1 - confidence / 100) / (lots * each * math.log(1 - percent / 100))) ** (1 / shape)
    choice = "Yes, it is enough" if lives * life / factor <= hours else "No, the test must be longer"
    return {"answer": lives * life / factor, "one life": life / factor, "choice": choice}


ANSWERS = {
    "What 231 survivors show": lambda at: nearest(
        at("grade-panel", hours=at("grade-panel").one_life).shown, {"0.04 %": 0.0004, "0.4 %": 0.004}
    ),
    "A few hot hours": hot_hours,
    "More trips, the same hours": more_trips,
    "One lot in place of three": one_lot,
    "A hotter junction, four tests": lambda at: grows_most(at("four-tests-panel"), at("four-tests-panel", HOT)),
    "No raised voltage on test": no_voltage,
    "The price of one failure allowed": lambda at: str(at("ltpd-panel", accept=1).units),
    "Life test or strength test?": life_test,
}
SOLVERS = {"Is the standard qualification enough?": standard_test}
