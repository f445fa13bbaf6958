"""The panels on early failures, in lesson 6."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from relnb.core.digits import show, ten_to_the
from relnb.core.result import Figure
from relnb.methods.burn_in import early_failures
from relnb.methods.burn_in.early_life_rate import early_life_rate
from relnb.panels.acceleration import IEC
from relnb.panels.shared.common_fields import CONFIDENCE, DUTY, EA, FAILURES, UNITS, USE, YEARS, duration, folded, like
from relnb.panels.shared.handed_on import FITTED
from relnb.panels.shared.rate_fields import TESTS
from relnb.plots import charts
from relnb.plots.chart import Chart
from relnb.plots.early_failures import early_hazard, early_shapes
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import Field, decades, steps
from relnb.widgets.panel import Panel

EARLY_SHAPE = Argument("shape", value=0.03, slider=decades(0.01, 1))
TRIAL_UNITS = Argument("units", value=2000, slider=decades(100, 100_000))
TRIAL_FAILURES = Argument("failures", value=69, slider=decades(1, 500))
TESTED = duration("tested_hours", 70_298, 1000, 1_000_000)
SCREENED = Argument("screened_hours", value=70_298, slider=(0, *decades(100, 1e6)))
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
    return _early("From a trial to the field", first, presets=_PRINTED).teach(
        "shape", figure=lambda r: Figure("Weibull scale", ten_to_the(r.log10_scale), "h")
    )


def later_years() -> Panel:
    return _early("The years after the first", (SCREENED, YEARS), early_hazard).teach(
        "screened_hours",
        figure=lambda r: Figure("Mean rate of the later years", r.mean_fit, "FIT"),
        say=lambda r: f"The first year has {show(r.first_year_ppm)} ppm.",
    )


def moved_origin() -> Panel:
    presets: dict[str, Mapping[str, Any]] = {"Always on": {}, "A car, 500 h a year": {"duty": CAR_DUTY}}
    return _early("A part that is not always on", (SCREENED, DUTY, YEARS), early_hazard, presets).teach(
        "example",
        "duty",
        figure=lambda r: Figure("Mean rate per calendar hour", r.mean_fit, "FIT"),
        say=lambda r: f"Per operating hour, the rate is {show(r.operating_fit)} FIT.",
    )


def shape_story() -> Panel:
    presets = {"m = 0.03, as computed": {"shape": 0.03}, "m = 0.3, as printed": {"shape": 0.3}}
    return _early("One digit in the shape", (EARLY_SHAPE, SCREENED), early_shapes, presets)


def confidence_ratio() -> Panel:
    return Panel(
        "The price of confidence", early_failures.confidence_ratio, [like(TRIAL_FAILURES, value=50), CONFIDENCE]
    )


def two_rates() -> Panel:
    fields = [
        Argument("life_units", value=77, slider=UNITS.slider),
        duration("life_hours", 1000),
        Argument("life_failures", value=0, slider=FAILURES.slider),
        Argument("acceleration", value=8787, slider=decades(10, 20_000)),
        EARLY_SHAPE,
        IEC,
        *folded(TRIAL_UNITS, TRIAL_FAILURES, TESTED, SCREENED, CONFIDENCE, YEARS),
    ]
    return Panel("Two ways to a mean failure rate", early_failures.two_rates, fields)


def oven_test() -> Panel:
    report = "Made-up data\nTest, Units, Hours, Junction temperature (°C), Failures\nELFR, 2400, 48, 125, 0\n"
    fields = [like(TESTS, value=report), Argument("shape", slider=steps(0.1, 1, 0.05)), USE, EA, CONFIDENCE]
    return Panel("The first year, from a short oven test (made up)", early_life_rate, fields).teach("shape")
