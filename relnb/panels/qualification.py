"""The panels of lesson 8, and the qualification-plan dashboard."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from relnb.core.content import Table
from relnb.core.digits import round_up, show
from relnb.core.result import Headline
from relnb.course import examples
from relnb.course.standard_tests import GRADES, TABLE_4_TESTS, aec_q100_text
from relnb.methods.qualification import checklist
from relnb.methods.qualification import plan as qualification
from relnb.methods.qualification.flat_arguments import FLAT, flat_values, with_flat
from relnb.methods.qualification.planned_tests import NAMES
from relnb.methods.wear_out import fixed_life_test, sampling
from relnb.panels.acceleration import IEC, PROFILE_ROWS
from relnb.panels.life import from_data
from relnb.panels.shared.common_fields import (
    ALLOWED,
    CONFIDENCE,
    EA,
    FRACTION,
    SHAPE,
    UNITS,
    bare,
    degrees,
    duration,
    folded,
    like,
)
from relnb.panels.shared.handed_on import FITTED
from relnb.plots import charts
from relnb.plots.qualification import budget_used, kinds_of_test, times_on_test
from relnb.tables import PLANNED_TESTS
from relnb.widgets.argument_fields import Argument
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Loader, decades, steps
from relnb.widgets.panel import Panel
from relnb.widgets.tables.cell_names import CellName, Cells
from relnb.widgets.tables.table_field import Rows


def ltpd() -> Panel:
    fields = [
        Argument("ltpd", value=0.1, slider=decades(1, 50)),
        Argument("accept", slider=ALLOWED.slider),
        Argument("confidence", slider=CONFIDENCE.slider),
    ]
    return Panel("LTPD sampling", sampling.ltpd_plan, fields, complete=True)


def test_checklist() -> Panel:
    return Panel("Checklist of tests", checklist.checklist, [Argument("include", value="all")], complete=True)


_PROFILES = {
    "Automotive A: engine bay": examples.AUTOMOTIVE_A,
    "Automotive B: cabin": examples.AUTOMOTIVE_B,
    "Consumer: always on": examples.CONSUMER,
    "The standard's Table 4": examples.TABLE_4,
}
_TESTS = {"The four tests of IEC 60749-43": TABLE_4_TESTS} | {
    f"AEC-Q100 grade {grade}{', with HAST' if hast else ''} (typical)": aec_q100_text(grade, hast=hast)
    for hast in (False, True)
    for grade in GRADES
}
_PRESETS: dict[str, Mapping[str, Any]] = {name: {"profile": text} for name, text in _PROFILES.items()}
_PRESETS["The standard's Table 4"] = {
    "profile": examples.TABLE_4,
    "budget": "each",
    "tests": TABLE_4_TESTS.replace("3 x 77", "77"),
}
_TEST_ROWS = Rows(
    "tests",
    "Planned tests",
    TABLE_4_TESTS,
    "Give one row for each test. The temperature of a powered test is the junction's, unless its heading says air. "
    "If a voltage or a current is blank, the test runs at the level of use. "
    f"The mechanisms are: {'; '.join(NAMES.values())}.",
    kind=PLANNED_TESTS,
)
_CELLS = Cells("tests", flat_values, with_flat)


def _picker(name: str, label: str, rows: Rows, tables: Mapping[str, str]) -> Loader:
    """Each table is written once, so that it is also read only once."""
    return Loader(name, label, "", loads={title: {rows.name: rows.write(text)} for title, text in tables.items()})


def _in_air(typed: Mapping[str, Any]) -> bool:
    return "ambient_c" in getattr(typed["tests"].outcome, "columns", ())


def qualification_plan(start: str = "Automotive A") -> Panel:
    fields = [
        _picker("example_profile", "Example profile", PROFILE_ROWS, _PROFILES),
        PROFILE_ROWS,
        _picker("standard_tests", "Standard tests", _TEST_ROWS, _TESTS),
        _TEST_ROWS,
        Argument("test_rise_c", when=_in_air),
        FRACTION,
        CONFIDENCE,
        Argument("budget"),
        *folded(IEC),
        *FITTED,
        *(CellName(name, name, cells=_CELLS) for name in FLAT),
    ]
    draw = (lambda _: ()) if start == "Table 4" else charts  # There the tables are the point.
    presets = dict(sorted(_PRESETS.items(), key=lambda preset: start not in preset[0]))
    plan = qualification.qualification_plan
    return Panel("Qualification plan", plan, fields, presets=presets, draw=draw, complete=True)


def grade_against_mission() -> Panel:
    grades = {f"Grade {grade} (typical)": {"air_c": tests[0]} for grade, tests in GRADES.items()}
    typical = "The grades follow revision J at second hand. Check your own copy."
    fields = [
        degrees("use_c", 100, 25, 150),
        duration("life_hours", 7500, 1000, 150_000),
        Loader("grade", "AEC-Q100 grade", "Grade 1 (typical)", typical, loads=grades),
        Argument("air_c", value=GRADES[1][0]),
        Argument("test_rise_c", value=15, slider=steps(0, 40, 1)),
        *map(bare, (EA, SHAPE)),
        *folded(duration("hours", 1000), like(UNITS, value=231), FRACTION, CONFIDENCE),
    ]
    return Panel("An AEC-Q100 life test against a mission", fixed_life_test.fixed_life_test, fields)


def _first_need(plan: qualification.Qualification) -> Headline:
    test = plan.tests[0]
    return Headline(f"{test.name} needs", round_up(test.enough), test.unit, needed=True)


def _other_needs(plan: qualification.Qualification) -> str:
    each = (f"{test.name} needs {show(round_up(test.enough))} {test.unit}." for test in plan.tests[1:4])
    return " ".join(each)


def _varied(start: str, table: str, others: Mapping[str, str]) -> Panel:
    """Its examples are the one that it opens on, and the same with each of the `others` as one of its tables."""
    plan = qualification_plan(start)
    name, first = next(iter(plan.presets.items()))
    plan.presets = {name: first} | {other: {**first, table: text} for other, text in others.items()}
    return plan.reset()


def four_tests() -> Panel:
    hotter = {f"With the junction at {c} °C": examples.TABLE_4.replace(", 55,", f", {c},") for c in (70, 85)}
    plot = partial(times_on_test, longest=2000)
    return _varied("Table 4", "profile", hotter).teach("example", figure=_first_need, say=_other_needs, plot=plot)


def shared_budget() -> Panel:
    def lasting(*times: int) -> str:
        lengths = iter(times)
        return re.sub(r"\d+(?= h,| cycles,)", lambda _: str(next(lengths)), TABLE_4_TESTS)

    tests = {
        "No raised voltage": TABLE_4_TESTS.replace("3.4", "2.5"),
        "Each test cut to show 0.1 %": lasting(83, 255, 353, 270),
        "Each test cut to show 0.025 %": lasting(132, 360, 465, 382),
    }
    return _varied("Automotive A", "tests", tests).teach("example", plot=budget_used)


def one_grade() -> Panel:
    def said(test: fixed_life_test.FixedTest) -> str:
        return f"{show(test.one_life)} h equals one life, and {show(round_up(test.needed))} h shows the target."

    return grade_against_mission().teach("use_c", "life_hours", "grade", say=said)


def whole_grade() -> Panel:
    plan = qualification_plan().start(
        example_profile="Automotive A: engine bay", standard_tests="AEC-Q100 grade 1 (typical)", test_rise_c=15
    )
    plot = partial(times_on_test, longest=2500)
    return plan.teach("standard_tests", "example_profile", figure=_first_need, plot=plot)


def checklist_by_kind() -> Panel:
    return test_checklist().teach("include", plot=kinds_of_test)


_WHAT_TO_WRITE = [
    ("HTOL", "Heat alone", "Junction temperature, or air temperature and self-heating", "Ea"),
    (
        "HTOL, raised voltage",
        "Oxide breakdown, Thin-oxide breakdown, Oxide breakdown by field",
        "Voltage or field, here and in the profile",
        "Ea, and your own β or power",
    ),
    (
        "HTOL, raised current",
        "Aluminium electromigration, Copper electromigration, Hot carriers",
        "Current, here and in the profile",
        "Ea and the power",
    ),
    (
        "THB or HAST",
        "Aluminium corrosion, Moisture damage, Corrosion",
        "Humidity",
        "Peck's power and Ea. Corrosion with no Ea follows the vapour pressure",
    ),
    (
        "TC",
        "Wire fracture, Package cracks, Film cracks, Aluminium slide",
        "Both temperatures, as in -55 to 150",
        "The power",
    ),
    ("TC on a board", "Solder fatigue", "Both temperatures, and the cycles a day", "The power and Ea"),
    ("HTSL", "Data loss, Bond alloy growth, Heat in storage", "", "Ea"),
]
_HELP: list[str | Table] = [
    "Paste your mission profile. Then pick an AEC-Q100 grade, or enter your own tests, one in each row. Each row needs "
    "a duration, a sample size and a temperature. A blank Ea, power or shape takes a typical value. To allow failures, "
    "add a column headed “Failures allowed”. The method is in lessons 7 and 8.",
    Table("What to write in the table of tests", ("Test", "Mechanism", "Also give", "Coefficients"), _WHAT_TO_WRITE),
    "Humidity tests use the profile's air temperature, and the others its junction temperature.",
    "The AEC-Q100 conditions follow revision J at second hand, so check your own copy. In each example profile, the "
    "hours and the powered junction come from Table 1 of IEC 60749-43, and the rest is made up.",
]
_TABS = {
    "Tests": ("The time that each test needs", "What each test rests on"),
    "Sample sizes": ("Time needed",),
    "If the coefficients differ": ("The plan at the ends",),
}


def dashboard() -> Dashboard:
    plan, fit = qualification_plan().on_screen("Plan", {"More inputs": ["budget"]}, _TABS), from_data("wear-out")
    fit.on_screen("Fit a shape", fit.folds).feeds(plan, shape="operating_shape", ea="operating_ea")
    others = ltpd().on_screen("LTPD sampling"), test_checklist().on_screen("Checklist")
    return Dashboard("Qualification plan", [plan, *others], [fit], help=_HELP)
