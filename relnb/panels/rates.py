"""The panels of lessons 2 and 3, and the failure-rate dashboard."""

from collections.abc import Mapping
from typing import Any

from relnb.course import examples
from relnb.methods.rates import demonstration, fit_tables, junction_temperature, poisson, rate_in_use
from relnb.methods.rates.activation_energies import energy_list
from relnb.methods.rates.rate_on_test import observed_rate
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
from relnb.tables import LIFE_TESTS, PROFILE
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Choice, Field, Number, Numbers, Seed, Switch, decades, steps
from relnb.widgets.panel import Panel
from relnb.widgets.table_field import Rows

_TESTS = Rows("tests", "Life tests", examples.ELANTEC, "Each row is one lot.", kind=LIFE_TESTS)
_ELANTEC, _INTERSIL = conventions("elantec", "Elantec"), conventions("intersil", "Intersil")
_MEAN = Number("mean", "True mean count", 2, "The average over very many such tests.", slider=steps(0.1, 8, 0.02))
_MTBF = hours("mtbf_hours", "MTBF on test", 433_759, "At the test temperature.", 10_000, 10_000_000)
_DEFAULT_EA = like(EA, label="Default energy", help="For no failures, or failures with no Ea of their own.")
_LOWEST_EA = Number(
    "lowest_ea", "Lowest energy", None, "Of any mechanism, seen or not. May be blank.", unit="eV", optional=True
)
_HEATING = [
    Number("use_rise_c", "Self-heating in use", 0, "Added to the use temperature.", unit="°C"),
    Number("test_rise_c", "Self-heating on test", 0, "Added to rows that give none of their own.", unit="°C"),
]
_AIR = like(USE, help="The junction's, or the air's with self-heating below.")
_OVER = Switch(
    "over_profile",
    "The part is used",
    False,
    options={False: "At one temperature", True: "Over a mission profile"},
    on="profile",
    off="use_c",
)
_PROFILE = Rows(
    "profile",
    "Mission profile",
    examples.TEMPERATURE_PROFILE,
    "Each row is one junction temperature, with its hours over the whole life or its share of the time.",
    kind=PROFILE,
    when=lambda typed: typed["over_profile"],
)
_PLACE: list[Field] = [_OVER, _PROFILE, like(_AIR, when=lambda typed: not typed["over_profile"])]
_VOLTAGE = [
    Number("use_voltage", "Use voltage", None, "For credit from each lot's voltage.", unit="V", optional=True),
    Number(
        "beta",
        "Voltage coefficient β",
        None,
        "Measured on your process. Blank for heat alone.",
        unit="1/V",
        optional=True,
    ),
]
_PERIOD = Number("period_hours", "Period for ppm", None, "In powered hours. May be blank.", unit="h", optional=True)


def point_estimate() -> Panel:
    return Panel("Failures over device-hours", observed_rate, [_TESTS])


def arrhenius() -> Panel:
    fields = [like(EA, value=1), like(USE, value=25), STRESS, _MTBF, _ELANTEC]
    return Panel("From the oven to the field", junction_temperature.thermal_factor, fields)


def poisson_table() -> Panel:
    fields = [_MEAN, like(FAILURES, value=2, help="The count in our one test.")]
    presets = {"The point estimate, 2": {}, "Elantec's 3.12": {"mean": 3.12}}
    return Panel("Which mean could have given our count?", poisson.poisson_table, fields, presets=presets)


def factor_table(document: str = "elantec") -> Panel:
    levels = [0.5, 0.6, 0.7, 0.8, 0.9, 0.95] if document == "elantec" else [0.5, 0.6, 0.9, 0.95]
    fields = [
        Numbers(
            "confidences",
            "Confidence levels",
            levels,
            "Up to eight, with commas between.",
            each=like(CONFIDENCE, name="confidences"),
        ),
        Number("first", "First count", 0, "The table's top row."),
        Number("last", "Last count", 10, "Its bottom row.", slider=steps(1, 30, 1)),
        _ELANTEC if document == "elantec" else _INTERSIL,
    ]
    return Panel("The confidence factor M", poisson.factor_table, fields)


def repeat_test() -> Panel:
    runs = Number("runs", "Tests to run", 1000, "Each gives a count and a bound.", slider=decades(10, 100_000))
    fields = [like(_MEAN, value=3.12), CONFIDENCE, runs, Seed()]
    return Panel("Run this test 1,000 times (simulated)", poisson.repeat_test, fields)


def amplifier() -> Panel:
    fields = [
        celsius("ambient_c", "Air in use", 70, "Around the package.", high=125),
        Number("rail_volts", "Supply rails, ±", 15, "Each rail.", unit="V", slider=steps(3, 18, 0.5)),
        Number("output_volts", "Output", 2, "Held steady.", unit="V", slider=steps(0, 12, 0.5)),
        Number("load_ohms", "Load", 150, "From the output to ground.", unit="Ω", slider=decades(30, 5000)),
        Number(
            "theta_c_per_w",
            "Thermal resistance",
            95,
            "Junction to air; 95 for the plastic DIP.",
            unit="°C/W",
            slider=steps(20, 200, 5),
        ),
        celsius("oven_c", "Oven", 125, "The air on life test."),
        Number("supply_ma", "Supply current", 7.6, "With no load.", unit="mA", more=True),
        Number("feedback_ohms", "Feedback resistor", 300, "It loads the output too.", unit="Ω", more=True),
        Number("limit_c", "Junction limit", 150, "From the data sheet.", unit="°C", more=True),
    ]
    return Panel("How hot is the EL2044?", junction_temperature.amplifier, fields)


def system() -> Panel:
    fields = [
        like(USE, value=116.36),
        like(STRESS, value=146.66),
        Number("parts", "Amplifiers", 100, "Any one failing stops the system.", slider=decades(1, 1000)),
        like(EA, value=1),
        like(_MTBF, value=279_360, help="The 60 % bound from the life tests."),
        _ELANTEC,
    ]
    printed = {"use_c": 116, "stress_c": 147, "mtbf_hours": 278_051, "conventions": "elantec"}
    presets: dict[str, Mapping[str, Any]] = {"Exact": {}, "As Elantec rounds it": printed}
    return Panel("One hundred amplifiers", junction_temperature.system_mtbf, fields, presets=presets)


def energies(document: str = "elantec") -> Panel:
    options = {"elantec": "Elantec, by mechanism", "intersil": "Intersil, by device group"}
    fields = [Choice("document", "List", document, "Whose energies to show.", options=options), USE, STRESS]
    return Panel("Published activation energies", energy_list, fields)


def elantec_bound() -> Panel:
    return Panel("The eight lots, with confidence", observed_rate, [_TESTS, CONFIDENCE, _ELANTEC])


def observed_bound() -> Panel:
    fields = [like(_TESTS, value=examples.INTERSIL_500), CONFIDENCE, _INTERSIL]
    return Panel("500 devices for 10,000 hours", observed_rate, fields)


def demonstrate() -> Panel:
    fields = [
        like(UNITS, value=50, slider=decades(10, 20_000)),
        hours("hours", "Test time", 2000, "For each unit.", 100, 500_000),
        like(STRESS, value=55),
        Number("target_fit", "Target", 50, "The rate to show.", unit="FIT", slider=decades(1, 1000)),
        USE,
        EA,
        _INTERSIL,
        *folded(CONFIDENCE, FAILURES),
    ]
    return Panel("What does it take to show 50 FIT?", demonstration.demonstrate, fields)


def failure_rate(presets: Mapping[str, Mapping[str, Any]] | None = None, *, in_service: bool = False) -> Panel:
    """With `in_service`, as on the dashboard, it also takes a mission profile, a voltage and a period."""
    target = Number("target_fit", "Target", None, "Blank for no verdict.", unit="FIT", optional=True)
    use = [*_PLACE, *_VOLTAGE, _PERIOD] if in_service else [_AIR]
    fields: list[Field] = [_TESTS, *use, CONFIDENCE, _DEFAULT_EA, _LOWEST_EA, *_HEATING, target]
    presets = presets or {
        "Two mechanisms (made up)": {"tests": examples.TWO_MECHANISMS},
        "231 units, no failure": {"tests": examples.CLEAN},
        "231 units, one failure at 1 eV": {"tests": examples.ONE_FAILURE},
        "A new process and an old (made up)": {"tests": examples.NEW_AND_OLD, "target_fit": 10},
    }
    return Panel("Failure rate in use", rate_in_use.failure_rate, fields, presets=presets)


def fit_table(*, in_service: bool = False) -> Panel:
    temps = [25, 40, 55, 70, 85, 105]
    fields = [
        like(_TESTS, value=examples.PROCESSES),
        Numbers(
            "temps_c",
            "Use temperatures",
            temps,
            "The table's columns, with commas between.",
            each=like(USE, name="temps_c"),
        ),
        CONFIDENCE,
        like(
            CONFIDENCE,
            name="other_confidence",
            label="Second confidence",
            value=0.9,
            help="Blank for none.",
            optional=True,
        ),
        _DEFAULT_EA,
        _LOWEST_EA,
        *_HEATING,
        *([_OVER, _PROFILE, *_VOLTAGE, _PERIOD] if in_service else []),
    ]
    return Panel("FIT by process and temperature", fit_tables.fit_table, fields)


def energy_sweep(*, in_service: bool = False) -> Panel:
    use = [*_PLACE, *_VOLTAGE] if in_service else [USE]
    fields = [like(_TESTS, value=examples.CLEAN), _DEFAULT_EA, _LOWEST_EA, *use, CONFIDENCE, *_HEATING]
    return Panel("How far the answer moves with Ea", fit_tables.energy_sweep, fields)


def vendor_figure() -> Panel:
    wanted = "Blank keeps the vendor's. A change depends on the number of failures."
    fields: list[Field] = [
        Number("quoted_fit", "Vendor's figure", 16.7, "This panel does not use the life tests above.", unit="FIT"),
        Number("quoted_c", "Vendor's temperature", 55, "The junction's, at which it is quoted.", unit="°C"),
        bare(EA, label="Vendor's energy"),
        bare(CONFIDENCE, label="Vendor's confidence"),
        _OVER,
        _PROFILE,
        like(_PLACE[-1], label="Your temperature", value=75),
        like(_HEATING[0], label="Your self-heating", help="Added to each of your temperatures."),
        like(_PERIOD, label="Your period, for ppm"),
        bare(CONFIDENCE, name="other_confidence", label="Confidence wanted", value=None, help=wanted, optional=True),
        Number(
            "failures",
            "Vendor's number of failures",
            None,
            "If blank, the confidence can only be raised, by the worst case.",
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
    return Dashboard("Failure rate", [*panels, vendor_figure()])
