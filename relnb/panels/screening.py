"""The panels of lesson 6, and the burn-in dashboard."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from relnb.methods.iec import burn, early
from relnb.panels.acceleration import IEC
from relnb.panels.common import CONFIDENCE, DUTY, EA, FAILURES, STRESS, UNITS, USE, YEARS, hours, like
from relnb.panels.dashboard import Dashboard
from relnb.panels.fields import Field, Loader, Number, decades
from relnb.panels.life import from_data
from relnb.panels.panel import Panel
from relnb.plots.chart import Chart
from relnb.plots.every import charts
from relnb.plots.iec import early_hazard, early_shapes

_SHAPE = Number("shape", "Weibull shape m", 0.03, "Below 1: the hazard falls with age.", slider=decades(0.01, 1))
_UNITS = like(
    UNITS, label="Units in the trial", value=2000, help="Unscreened at its start.", slider=decades(100, 100_000)
)
_FAILURES = like(
    FAILURES,
    label="Failures in the trial",
    value=69,
    help="All of them, from the first test on.",
    slider=decades(1, 500),
)
_TESTED = hours("tested_hours", "Trial, in field hours", 70_298, "Oven hours × acceleration.", 1000, 1_000_000)
_SCREENED = like(
    _TESTED,
    name="screened_hours",
    label="Screening, in field hours",
    help="Given to every part before it ships.",
    slider=(0, *decades(100, 1e6)),
)
_LEVEL = like(CONFIDENCE, optional=True, help="Blank gives the point estimate.")
_PRINTED: dict[str, Mapping[str, Any]] = {
    "The standard's example, 60 %": {},
    "The same, point estimate": {"confidence": None},
}
_DRIVEN = round(500 / 8760, 6)
CATEGORIES: dict[str, Mapping[str, Any]] = {
    "Automotive A": {"target_ppm": 1, "target_fit": 10, "duty": _DRIVEN, "years": 15, "use_c": 100},
    "Automotive B": {"target_ppm": 50, "target_fit": 50, "duty": _DRIVEN, "years": 15, "use_c": 85},
    "Consumer": {"target_ppm": 500, "target_fit": None, "duty": 1, "years": 10, "use_c": 70},
}


def _early(
    title: str,
    first: Sequence[Field],
    draw: Callable[[Any], Sequence[Chart]] = charts,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
) -> Panel:
    """The same method serves several steps; each shows the inputs that its step is about."""
    every = _SHAPE, _UNITS, _FAILURES, _TESTED, _SCREENED, _LEVEL, DUTY, YEARS
    fields = [*first, *(like(field, more=True) for field in every if field not in first)]
    return Panel(title, early.early_failure, fields, draw=draw, presets=presets)


def early_failure() -> Panel:
    first = _SHAPE, _UNITS, _FAILURES, _TESTED, _SCREENED, _LEVEL
    return _early("From a screening result to the field", first, presets=_PRINTED)


def moved_origin() -> Panel:
    presets: dict[str, Mapping[str, Any]] = {"Always on": {}, "A car, 500 h a year": {"duty": _DRIVEN}}
    return _early("The bathtub, with its origin moved", (_SCREENED, DUTY, YEARS), early_hazard, presets)


def shape_story() -> Panel:
    presets = {"m = 0.03, as computed": {"shape": 0.03}, "m = 0.3, as printed": {"shape": 0.3}}
    return _early("One digit in the shape", (_SHAPE, _SCREENED), early_shapes, presets)


def confidence_ratio() -> Panel:
    return Panel("The price of confidence", early.confidence_ratio, [like(_FAILURES, value=50), CONFIDENCE])


def two_rates() -> Panel:
    fields = [
        like(UNITS, name="life_units", label="Life test: units"),
        hours("life_hours", "Life test: time", 1000, "For each unit."),
        like(FAILURES, name="life_failures", label="Life test: failures"),
        Number(
            "acceleration",
            "Life test: acceleration",
            8787,
            "Field hours for each test hour.",
            slider=decades(10, 20_000),
        ),
        _SHAPE,
        IEC,
        *(like(f, more=True) for f in (_UNITS, _FAILURES, _TESTED, _SCREENED, CONFIDENCE, YEARS)),
    ]
    return Panel("Two ways to a mean failure rate", early.two_rates, fields)


def burn_in(planned_hours: float | None = None) -> Panel:
    volts = Number(
        "use_voltage", "Use voltage", 2.5, "Leave all voltages blank for heat alone.", unit="V", optional=True
    )
    later = [
        like(USE, value=70),
        volts,
        Number("trial_c", "Trial temperature", 125, "Of the junction.", unit="°C"),
        like(volts, name="trial_voltage", label="Trial voltage", value=3.4, help=""),
        EA,
        Number("beta", "Voltage coefficient β", 4, "The standard gives 3 to 8.", unit="1/V"),
        _LEVEL,
        DUTY,
        YEARS,
        Number("wear_years", "Wear-out life", 100, "Powered time in use until 0.1 % wear out.", unit="years"),
        Number("most_hours", "Longest sensible burn-in", 1000, "Past this, a target is out of reach.", unit="h"),
    ]
    fields = [
        Loader(
            "category",
            "Product category",
            "Consumer",
            "Table 1's targets, duty, life and use junction.",
            loads=CATEGORIES,
        ),
        Number("target_ppm", "First-year target", 500, unit="ppm", slider=decades(1, 1000), optional=True),
        Number(
            "target_fit",
            "Mean-rate target",
            None,
            "Per operating hour. Either may be blank.",
            unit="FIT",
            optional=True,
        ),
        like(
            hours(
                "planned_hours", "Planned burn-in", planned_hours, "Blank judges the shortest that will do.", 1, 1000
            ),
            optional=True,
        ),
        like(STRESS, label="Burn-in junction", help=""),
        like(volts, name="stress_voltage", label="Burn-in voltage", value=3.4, help=""),
        _SHAPE,
        like(_UNITS, slider=(), help=""),
        like(_FAILURES, slider=(), help=""),
        Number("trial_hours", "Trial, in oven hours", 73, "Its conditions are under More inputs.", unit="h"),
        *(like(field, more=True) for field in later),
    ]
    heat_alone = dict.fromkeys(("use_voltage", "stress_voltage", "trial_voltage")) | {
        "use_c": 55, "stress_c": 140, "trial_c": 140, "trial_hours": 168,
        "shape": 0.1, "units": 5000, "failures": 8, "target_ppm": 100,
    }  # fmt: skip
    presets = {"The standard's trial": {}, "Heat alone (made up)": heat_alone}
    return Panel("Burn-in to reach a target", burn.burn_in, fields, presets=presets)


def dashboard() -> Dashboard:
    plan = burn_in(24)
    return Dashboard("Burn-in plan", [plan], [from_data("burn-in").feeds(plan)])
