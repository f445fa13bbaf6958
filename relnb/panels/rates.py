"""The panels of lessons 2 and 3, and the failure-rate dashboard."""

from collections.abc import Mapping
from typing import Any

from relnb.course import examples
from relnb.methods.rates import demonstration, fit_tables, junction_temperature, poisson, rate_in_use
from relnb.methods.rates.activation_energies import energy_list
from relnb.methods.rates.rate_on_test import observed_rate
from relnb.methods.rates.repeated_tests import repeat_counts
from relnb.methods.rates.vendor_rate import vendor_rate
from relnb.panels.common_fields import (
    CONFIDENCE,
    EA,
    FAILURES,
    STRESS,
    UNITS,
    USE,
    bare,
    celsius,
    conventions,
    folded,
    hours,
    like,
)
from relnb.panels.rate_fields import (
    AIR,
    DEFAULT_EA,
    HEATING,
    LOWEST_EA,
    OVER,
    PERIOD,
    PLACE,
    PROFILE_ROWS,
    TARGET,
    TESTS,
    VOLTAGE,
)
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Choice, Field, Number, Numbers, Seed, decades, steps
from relnb.widgets.panel import Panel

_ELANTEC, _INTERSIL = folded(conventions("elantec", "Elantec"), conventions("intersil", "Intersil"))
_MEAN = Number(
    "mean", "True mean count", 2, "This is the average count of very many tests.", slider=steps(0.1, 8, 0.02)
)
_MTBF = hours("mtbf_hours", "MTBF on test", 433_759, "This is the MTBF at the test temperature.", 10_000, 10_000_000)
_PACKAGE = [
    celsius("ambient_c", "Air in use", 70, "This is the air around the package.", high=125),
    Number(
        "theta_c_per_w",
        "Thermal resistance",
        95,
        "It is measured from the junction to the air.",
        unit="°C/W",
        slider=steps(20, 200, 5),
    ),
    celsius("oven_c", "Oven", 125, "This is the air during the life test."),
]


def point_estimate() -> Panel:
    return Panel("Failures over device-hours", observed_rate, [TESTS])


def arrhenius() -> Panel:
    fields = [like(EA, value=1), like(USE, value=25), STRESS, *folded(_MTBF), _ELANTEC]
    return Panel("From the oven to use", junction_temperature.thermal_factor, fields)


def watch_counts() -> Panel:
    stops = (*steps(1, 10, 1), *steps(12, 20, 2), *steps(25, 60, 5))
    runs = Number("runs", "Tests so far", 10, "Press Play to watch the tests come in.", slider=stops, plays=True)
    fields = [runs, like(_MEAN, slider=steps(0.5, 6, 0.5)), Seed()]
    return Panel("The same test, again and again (simulated)", repeat_counts, fields)


def poisson_table() -> Panel:
    fields = [_MEAN, like(FAILURES, value=2, help="This is the count that our one test showed.")]
    presets = {"The point estimate, 2": {}, "Elantec's 3.12": {"mean": 3.12}}
    return Panel("Which mean could have given our count?", poisson.poisson_table, fields, presets=presets)


def factor_table(document: str = "elantec") -> Panel:
    levels = [0.5, 0.6, 0.7, 0.8, 0.9, 0.95] if document == "elantec" else [0.5, 0.6, 0.9, 0.95]
    fields = [
        Numbers(
            "confidences",
            "Confidence levels",
            levels,
            "Give up to eight, with commas between them.",
            each=like(CONFIDENCE, name="confidences"),
        ),
        Number("first", "First count", 0, "The table starts at this number of failures.", more=True),
        Number("last", "Last count", 10, "The table ends at this number of failures.", slider=steps(1, 30, 1)),
        _ELANTEC if document == "elantec" else _INTERSIL,
    ]
    return Panel("The upper bound M", poisson.factor_table, fields)


def repeat_test() -> Panel:
    runs = Number("runs", "Tests to run", 1000, "Each test gives a count and a bound.", slider=decades(10, 100_000))
    fields = [like(_MEAN, value=3.12), CONFIDENCE, runs, Seed()]
    return Panel("Run this test 1,000 times (simulated)", poisson.repeat_test, fields)


def junction() -> Panel:
    return Panel("From the air to the junction", junction_temperature.amplifier, _PACKAGE)


def amplifier() -> Panel:
    fields = [
        Number(
            "rail_volts",
            "Supply rails, ±",
            15,
            "One rail is this far above ground, and one below.",
            unit="V",
            slider=steps(3, 18, 0.5),
        ),
        Number("output_volts", "Output", 2, "The output stays at this voltage.", unit="V", slider=steps(0, 12, 0.5)),
        Number(
            "load_ohms", "Load", 150, "It is connected from the output to ground.", unit="Ω", slider=decades(30, 5000)
        ),
        *folded(*_PACKAGE),
        Number("supply_ma", "Supply current", 7.6, "The amplifier draws this with no load.", unit="mA", more=True),
        Number("feedback_ohms", "Feedback resistor", 300, "It loads the output too.", unit="Ω", more=True),
        Number("limit_c", "Junction limit", 150, "The data sheet allows no more than this.", unit="°C", more=True),
    ]
    return Panel("How hot is the EL2044?", junction_temperature.amplifier, fields)


def system() -> Panel:
    fields = [
        like(USE, value=116.36),
        like(STRESS, value=146.66),
        Number("parts", "Amplifiers", 100, "The system stops if any one of them fails.", slider=decades(1, 1000)),
        like(EA, value=1, more=True),
        like(_MTBF, value=279_360, help="This is the 60 % bound from the life tests.", more=True),
        _ELANTEC,
    ]
    printed = {"use_c": 116, "stress_c": 147, "mtbf_hours": 278_051, "conventions": "elantec"}
    presets: dict[str, Mapping[str, Any]] = {"Exact": {}, "As Elantec rounds it": printed}
    return Panel("One hundred amplifiers", junction_temperature.system_mtbf, fields, presets=presets)


def energies(document: str = "elantec") -> Panel:
    options = {"elantec": "Elantec, by mechanism", "intersil": "Intersil, by device group"}
    fields = [Choice("document", "List", document, "Choose whose energies to show.", options=options), USE, STRESS]
    return Panel("Published activation energies", energy_list, fields)


def elantec_bound() -> Panel:
    return Panel("The eight lots, with confidence", observed_rate, [TESTS, CONFIDENCE, _ELANTEC])


def observed_bound() -> Panel:
    fields = [like(TESTS, value=examples.INTERSIL_500), CONFIDENCE, _INTERSIL]
    return Panel("500 devices for 10,000 hours", observed_rate, fields)


def demonstrate() -> Panel:
    fields = [
        like(UNITS, value=50, slider=decades(10, 20_000)),
        hours("hours", "Test time", 2000, "Each unit runs for this long.", 100, 500_000),
        like(STRESS, value=55),
        Number(
            "target_fit", "Target", 50, "The test must show this rate or less.", unit="FIT", slider=decades(1, 1000)
        ),
        *folded(USE, EA, CONFIDENCE, FAILURES),
        _INTERSIL,
    ]
    return Panel("What does it take to show 50 FIT?", demonstration.demonstrate, fields)


def failure_rate(presets: Mapping[str, Mapping[str, Any]] | None = None, *, in_service: bool = False) -> Panel:
    """With `in_service`, as on the dashboard, it also takes a mission profile, a voltage and a period."""
    use = [*PLACE, *VOLTAGE, PERIOD] if in_service else [AIR]
    fields: list[Field] = [TESTS, *use, CONFIDENCE, DEFAULT_EA, LOWEST_EA, *HEATING, TARGET]
    presets = presets or {
        "Two mechanisms (made up)": {"tests": examples.TWO_MECHANISMS},
        "231 units, no failure": {"tests": examples.CLEAN},
        "231 units, one failure at 1 eV": {"tests": examples.ONE_FAILURE},
        "A new process and an old (made up)": {"tests": examples.NEW_AND_OLD, "target_fit": 10},
    }
    return Panel("Failure rate in use", rate_in_use.failure_rate, fields, presets=presets)


def fit_table(*, in_service: bool = False) -> Panel:
    temps, model = [25, 40, 55, 70, 85, 105], [DEFAULT_EA, LOWEST_EA, *HEATING]
    fields = [
        like(TESTS, value=examples.PROCESSES),
        Numbers(
            "temps_c",
            "Use temperatures",
            temps,
            "Each gives a column. Put commas between them.",
            each=like(USE, name="temps_c"),
        ),
        CONFIDENCE,
        like(
            CONFIDENCE,
            name="other_confidence",
            label="Second confidence",
            value=0.9,
            help="Leave it blank if one level is enough.",
            optional=True,
        ),
        *([*model, OVER, PROFILE_ROWS, *VOLTAGE, PERIOD] if in_service else folded(*model)),
    ]
    return Panel("FIT by process and temperature", fit_tables.fit_table, fields)


def energy_sweep(*, in_service: bool = False) -> Panel:
    use = [*PLACE, *VOLTAGE] if in_service else [USE]
    others: list[Field] = [LOWEST_EA, *use, CONFIDENCE, *HEATING]
    fields = [like(TESTS, value=examples.CLEAN), DEFAULT_EA, *(others if in_service else folded(*others))]
    return Panel("How far the answer moves with Ea", fit_tables.energy_sweep, fields)


def vendor_figure() -> Panel:
    wanted = "Leave it blank to keep the vendor's confidence. To change it, give the vendor's failures too."
    fields: list[Field] = [
        Number("quoted_fit", "Vendor's figure", 16.7, "This panel does not use the life tests above.", unit="FIT"),
        Number("quoted_c", "Vendor's temperature", 55, "The figure is quoted at this junction temperature.", unit="°C"),
        like(bare(EA), label="Vendor's energy", help="Enter the energy that the vendor used, and not your own."),
        bare(CONFIDENCE, label="Vendor's confidence"),
        OVER,
        PROFILE_ROWS,
        like(PLACE[-1], label="Your temperature", value=75),
        like(HEATING[0], label="Your self-heating", help="This is added to each of your temperatures."),
        like(PERIOD, label="Your period, for ppm"),
        bare(CONFIDENCE, name="other_confidence", label="Confidence wanted", value=None, help=wanted, optional=True),
        Number(
            "failures",
            "Vendor's number of failures",
            None,
            "If this is blank, relnb takes 0, which is the worst case. The confidence can then only be raised.",
            optional=True,
            when=lambda typed: bool(typed["other_confidence"].strip()),
        ),
    ]
    return Panel("A vendor's figure in your use", vendor_rate, fields)


def dashboard() -> Dashboard:
    presets: dict[str, Mapping[str, Any]] = {
        "Elantec's eight lots": {},
        "Intersil's 500 devices": {"tests": examples.INTERSIL_500},
        "Intersil's 50-device qualification": {"tests": examples.INTERSIL_50},
        "Two mechanisms (made up)": {"tests": examples.TWO_MECHANISMS},
        "Three processes (made up)": {"tests": examples.PROCESSES},
        "Early life at a raised voltage (made up)": {
            "tests": examples.EARLY_LIFE,
            "use_c": 70,
            "ea": 0.65,
            "use_voltage": 1.2,
            "beta": 5.5,
            "period_hours": 5840,
        },
        "Over a mission profile (made up)": {"tests": examples.CLEAN, "profile": examples.TEMPERATURE_PROFILE},
    }
    panels = [failure_rate(presets, in_service=True), fit_table(in_service=True), energy_sweep(in_service=True)]
    return Dashboard("Failure rate", panels, further=[vendor_figure()])
