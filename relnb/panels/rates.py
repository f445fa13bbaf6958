"""The panels of lessons 2 and 3, and the failure-rate dashboard."""

from collections.abc import Mapping
from typing import Any

from relnb.course import examples
from relnb.methods.rates import demonstration, fit_tables, poisson, rate_in_use
from relnb.methods.rates.rate_on_test import observed_rate
from relnb.methods.rates.vendor_rate import vendor_rate
from relnb.methods.teaching import junction_temperature
from relnb.methods.teaching.activation_energies import energy_list
from relnb.methods.teaching.repeated_tests import repeat_counts
from relnb.panels.further import rates as further_rates
from relnb.panels.shared.common_fields import (
    CONFIDENCE,
    EA,
    FAILURES,
    STRESS,
    UNITS,
    USE,
    degrees,
    duration,
    folded,
    like,
)
from relnb.panels.shared.rate_fields import (
    AIR,
    DEFAULT_EA,
    GROUPS,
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
from relnb.widgets.argument_fields import Argument
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Field, Seed, decades, steps
from relnb.widgets.panel import Panel

_ELANTEC, _INTERSIL = (Argument("conventions", options=("exact", name), more=True) for name in ("elantec", "intersil"))
_MEAN = Argument("mean", value=2, slider=steps(0.1, 8, 0.02))
_MTBF = duration("mtbf_hours", 433_759, 10_000, 10_000_000)
_PACKAGE = [
    degrees("ambient_c", 70, high=125),
    Argument("theta_c_per_w", slider=steps(20, 200, 5)),
    degrees("oven_c", 125),
]


def point_estimate() -> Panel:
    presets: dict[str, Mapping[str, Any]] = {
        "Elantec's eight lots": {},
        "If no unit had failed (made up)": {"tests": examples.ELANTEC.replace("125, 1", "125, 0")},
    }
    return Panel("Failures over device-hours", observed_rate, [TESTS], presets=presets)


def arrhenius() -> Panel:
    fields = [like(EA, value=1), like(USE, value=25), STRESS, *folded(_MTBF), _ELANTEC]
    return Panel("From the oven to use", junction_temperature.thermal_factor, fields)


def watch_counts() -> Panel:
    stops = (*steps(1, 10, 1), *steps(12, 20, 2), *steps(25, 60, 5))
    fields = [Argument("runs", value=10, slider=stops, plays=True), like(_MEAN, slider=steps(0.5, 6, 0.5)), Seed()]
    return Panel("The same test, again and again (simulated)", repeat_counts, fields)


def poisson_table() -> Panel:
    fields = [_MEAN, Argument("failures", value=2, slider=FAILURES.slider)]
    presets = {"The point estimate, 2": {}, "Elantec's 3.12": {"mean": 3.12}}
    return Panel("Which mean could have given our count?", poisson.poisson_table, fields, presets=presets)


def factor_table(document: str = "elantec") -> Panel:
    levels = [0.5, 0.6, 0.7, 0.8, 0.9, 0.95] if document == "elantec" else [0.5, 0.6, 0.9, 0.95]
    fields = [
        Argument("confidences", value=levels),
        Argument("first", more=True),
        Argument("last", "Failures, up to", slider=steps(0, 20, 1)),
        _ELANTEC if document == "elantec" else _INTERSIL,
    ]
    return Panel("The upper bound M", poisson.factor_table, fields)


def repeat_test() -> Panel:
    runs = Argument("runs", "Vendors so far", slider=decades(10, 1000), plays=True)
    fields = [like(_MEAN, value=3.12), CONFIDENCE, runs, Seed()]
    return Panel("Many vendors run the same test (simulated)", poisson.repeat_test, fields)


def junction() -> Panel:
    return Panel("From the air to the junction", junction_temperature.amplifier, _PACKAGE)


def amplifier() -> Panel:
    fields = [
        Argument("rail_volts", slider=steps(3, 18, 0.5)),
        Argument("output_volts", slider=steps(0, 12, 0.5)),
        Argument("load_ohms", slider=decades(30, 5000)),
        *folded(*_PACKAGE),
    ]
    return Panel("How hot is the EL2044?", junction_temperature.amplifier, fields, complete=True)


def system() -> Panel:
    fields = [
        like(USE, value=116.36, label="Junction in use"),
        like(STRESS, value=146.66, label="Junction on test"),
        Argument("parts", value=100, slider=decades(1, 1000)),
        like(EA, value=1, more=True),
        like(_MTBF, value=279_360, help="This is the 60 % bound from the life tests.", more=True),
        _ELANTEC,
    ]
    printed = {"use_c": 116, "stress_c": 147, "mtbf_hours": 278_051, "conventions": "elantec"}
    presets: dict[str, Mapping[str, Any]] = {"Exact": {}, "As Elantec rounds it": printed}
    return Panel("One hundred amplifiers", junction_temperature.system_mtbf, fields, presets=presets)


def energies(document: str = "elantec") -> Panel:
    return Panel("Published activation energies", energy_list, [Argument("document", value=document), USE, STRESS])


def elantec_bound() -> Panel:
    return Panel("The eight lots, with confidence", observed_rate, [TESTS, CONFIDENCE, _ELANTEC])


def observed_bound() -> Panel:
    fields = [like(TESTS, value=examples.INTERSIL_500), CONFIDENCE, _INTERSIL]
    full_time = examples.INTERSIL_500.replace(" 1000,", " 10000,").replace(" 2000,", " 10000,")
    presets: dict[str, Mapping[str, Any]] = {
        "Each unit until it fails": {},
        "Each unit for 10,000 h": {"tests": full_time},
    }
    return Panel("500 devices for 10,000 hours", observed_rate, fields, presets=presets)


def demonstrate() -> Panel:
    fields = [
        like(UNITS, value=50, slider=decades(10, 20_000)),
        duration("hours", 2000, 100, 500_000),
        like(STRESS, value=55),
        Argument("target_fit", slider=decades(1, 1000)),
        *folded(USE, EA, CONFIDENCE, FAILURES),
        _INTERSIL,
    ]
    return Panel("What does it take to show 50 FIT?", demonstration.demonstrate, fields)


def _mode(in_service: bool) -> dict[str, Any]:
    """A dashboard has a field for every argument, but for a document's rounding."""
    return {"complete": True, "fixed": {"conventions": "exact"}} if in_service else {}


def failure_rate(presets: Mapping[str, Mapping[str, Any]] | None = None, *, in_service: bool = False) -> Panel:
    """With `in_service`, as on the dashboard, it also takes a mission profile, a voltage and a period."""
    *place, heat = PLACE if in_service else [AIR]
    heat = like(heat, needed_with="target_fit", **({"label": "Use temperature, Tj"} if in_service else {}))
    energy = like(DEFAULT_EA, label="Default energy, Ea") if in_service else DEFAULT_EA
    use = [*place, heat, *([*VOLTAGE, PERIOD] if in_service else [])]
    fields: list[Field] = [TESTS, *use, CONFIDENCE, energy, LOWEST_EA, *HEATING, TARGET]
    presets = presets or {
        "Two mechanisms (made up)": {"tests": examples.TWO_MECHANISMS},
        "231 units, no failure": {"tests": examples.CLEAN},
        "231 units, one failure at 1 eV": {"tests": examples.ONE_FAILURE},
        "A new process and an old (made up)": {"tests": examples.NEW_AND_OLD, "target_fit": 10},
    }
    return Panel("Failure rate in use", rate_in_use.failure_rate, fields, presets=presets, **_mode(in_service))


def fit_table(*, in_service: bool = False) -> Panel:
    model = [DEFAULT_EA, LOWEST_EA, *HEATING]
    fields = [
        like(TESTS, value=examples.PROCESSES),
        *([GROUPS] if in_service else []),
        Argument("temps_c"),
        CONFIDENCE,
        Argument("other_confidence", slider=CONFIDENCE.slider, optional=True),
        *([*model, OVER, PROFILE_ROWS, *VOLTAGE, PERIOD] if in_service else folded(*model)),
    ]
    title = "FIT by process and temperature" + ("" if in_service else " (made up)")
    return Panel(title, fit_tables.fit_table, fields, **_mode(in_service))


def energy_sweep(*, in_service: bool = False) -> Panel:
    use = [*PLACE, *VOLTAGE] if in_service else [USE]
    others: list[Field] = [LOWEST_EA, *use, CONFIDENCE, *HEATING]
    fields = [like(TESTS, value=examples.CLEAN), DEFAULT_EA, *(others if in_service else folded(*others))]
    return Panel("How far the answer moves with Ea", fit_tables.energy_sweep, fields, **_mode(in_service))


def vendor_figure() -> Panel:
    fields: list[Field] = [
        Argument("quoted_fit", value=16.7, help="This does not use your life tests."),
        Argument("quoted_c", value=55),
        Argument("ea", value=0.7),
        Argument("confidence", value=0.6),
        OVER,
        PROFILE_ROWS,
        like(PLACE[-1], value=75, usual=None),
        Argument("use_rise_c"),
        PERIOD,
        Argument("other_confidence"),
        Argument("failures", when=lambda typed: bool(typed["other_confidence"].strip())),
    ]
    return Panel("A vendor's figure in your use", vendor_rate, fields, complete=True)


_FOLDS = {
    "Take credit for voltage": ["use_voltage", "beta"],
    "Add self-heating": ["use_rise_c", "test_rise_c"],
    "More inputs": ["period_hours", "lowest_ea"],
}
_HELP = [
    "Paste your life tests anywhere on the page, or upload a file. Each lot needs its units, hours, temperature and "
    "failures. You can paste a whole qualification report: the grid shows which rows count, and why the others do not.",
    "To take credit for voltage, give the lots a voltage column, and enter β. Without it, only heat accelerates.",
    "relnb tests whether your lots agree before it pools them, and judges a target on the gamma bound. The method is "
    "in lessons 2 and 3.",
    "The rate is taken to be constant. If your failures bunch at the start or the end of a test, treat them as "
    "life data.",
]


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
    panels = [
        failure_rate(presets, in_service=True).on_screen("Life tests", _FOLDS),
        fit_table(in_service=True).on_screen("FIT table"),
        energy_sweep(in_service=True).on_screen("Sensitivity"),
    ]
    vendor, more = vendor_figure().on_screen("A vendor's figure"), further_rates.beside(panels[0], _FOLDS)
    return Dashboard("Failure rate", panels, further=[vendor], other_jobs=more, help=[*_HELP, *further_rates.HELP])
