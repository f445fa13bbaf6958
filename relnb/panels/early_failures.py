"""The panels on early failures, in lesson 6."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from relnb.methods.iec import early_failures
from relnb.panels.acceleration import IEC
from relnb.panels.carried import FITTED
from relnb.panels.common_fields import CONFIDENCE, DUTY, FAILURES, UNITS, YEARS, folded, hours, like
from relnb.plots import charts
from relnb.plots.chart import Chart
from relnb.plots.early_failures import early_hazard, early_shapes
from relnb.widgets.fields import Field, Number, decades
from relnb.widgets.panel import Panel

EARLY_SHAPE = Number(
    "shape",
    "Weibull shape m",
    0.03,
    "The smaller it is, the earlier the failures come. It is below 1 for early failures.",
    slider=decades(0.01, 1),
)
TRIAL_UNITS = like(
    UNITS,
    label="Units in the trial",
    value=2000,
    help="They must have had no screening before the trial.",
    slider=decades(100, 100_000),
)
TRIAL_FAILURES = like(
    FAILURES,
    label="Failures in the trial",
    value=69,
    help="Include those of the first electrical test.",
    slider=decades(1, 500),
)
TESTED = hours(
    "tested_hours",
    "Trial, in field hours",
    70_298,
    "Multiply the trial's oven hours by the acceleration factor.",
    1000,
    1_000_000,
)
SCREENED = like(
    TESTED,
    name="screened_hours",
    label="Screening, in field hours",
    help="Every part gets this much ageing before it is shipped.",
    slider=(0, *decades(100, 1e6)),
)
OPTIONAL_CONFIDENCE = like(
    CONFIDENCE, optional=True, help="Leave it blank to use the failures as counted, with no upper bound."
)
_PRINTED: dict[str, Mapping[str, Any]] = {
    "The standard's example, 60 %": {},
    "The same, point estimate": {"confidence": None},
}
CAR_DUTY = round(500 / 8760, 6)


def _early(
    title: str,
    first: Sequence[Field],
    draw: Callable[[Any], Sequence[Chart]] = charts,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
) -> Panel:
    """The same method serves several steps; each shows the inputs that its step is about."""
    every = EARLY_SHAPE, TRIAL_UNITS, TRIAL_FAILURES, TESTED, SCREENED, OPTIONAL_CONFIDENCE, DUTY, YEARS
    fields = [*first, *(like(field, more=True) for field in every if field not in first), *FITTED]
    return Panel(title, early_failures.early_failure, fields, draw=draw, presets=presets)


def early_failure() -> Panel:
    first = EARLY_SHAPE, TRIAL_UNITS, TRIAL_FAILURES, TESTED, SCREENED, OPTIONAL_CONFIDENCE
    return _early("From a trial to the field", first, presets=_PRINTED)


def later_years() -> Panel:
    return _early("The years after the first", (SCREENED, YEARS), early_hazard)


def moved_origin() -> Panel:
    presets: dict[str, Mapping[str, Any]] = {"Always on": {}, "A car, 500 h a year": {"duty": CAR_DUTY}}
    return _early("A part that is not always on", (SCREENED, DUTY, YEARS), early_hazard, presets)


def shape_story() -> Panel:
    presets = {"m = 0.03, as computed": {"shape": 0.03}, "m = 0.3, as printed": {"shape": 0.3}}
    return _early("One digit in the shape", (EARLY_SHAPE, SCREENED), early_shapes, presets)


def confidence_ratio() -> Panel:
    return Panel(
        "The price of confidence", early_failures.confidence_ratio, [like(TRIAL_FAILURES, value=50), CONFIDENCE]
    )


def two_rates() -> Panel:
    fields = [
        like(UNITS, name="life_units", label="Units in the life test"),
        hours("life_hours", "Length of the life test", 1000, "Each unit runs for this long."),
        like(FAILURES, name="life_failures", label="Failures in the life test"),
        Number(
            "acceleration",
            "Acceleration of the life test",
            8787,
            "One hour on test is worth this many field hours.",
            slider=decades(10, 20_000),
        ),
        EARLY_SHAPE,
        IEC,
        *folded(TRIAL_UNITS, TRIAL_FAILURES, TESTED, SCREENED, CONFIDENCE, YEARS),
    ]
    return Panel("Two ways to a mean failure rate", early_failures.two_rates, fields)
