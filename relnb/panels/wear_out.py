"""The panels on wear-out plans, in lesson 7."""

from relnb.core.digits import show
from relnb.core.result import Figure
from relnb.methods.teaching import sample_luck
from relnb.methods.wear_out import area_scaling
from relnb.methods.wear_out import plans as wear_out
from relnb.methods.wear_out import risks as wear_out_risks
from relnb.panels.acceleration import IEC, factor
from relnb.panels.shared.common_fields import (
    ALLOWED,
    CONFIDENCE,
    EA,
    FRACTION,
    SHAPE,
    STRESS,
    UNITS,
    USE,
    YEARS,
    bare,
    duration,
    folded,
    like,
)
from relnb.panels.shared.handed_on import ACCELERATION_FROM, FITTED
from relnb.plots.wear_out import TEN_YEARS, life_on_test, plan_trade
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import Seed, decades, steps
from relnb.widgets.panel import Panel

_FACTOR = Argument("acceleration", value=966, slider=decades(10, 20_000))
_LIFE = duration("life_hours", 87_600, 1000, 300_000)
_SCREENED = Argument("screened_hours", slider=(0, *decades(1000, 200_000)))
_CARRIED = *FITTED, ACCELERATION_FROM


def samples(failures: int = 0) -> Panel:
    drawn = (1, 2, 3, *steps(5, sample_luck.MOST_SAMPLES, 5))
    fields = [
        Argument("samples", value=100, slider=drawn, plays=True),
        Argument("units", value=10, slider=decades(2, 250)),
        Argument("fraction", value=0.1, slider=decades(0.1, 50)),
        *([like(ALLOWED, value=failures)] if failures else []),
        Seed(),
    ]
    title = "Samples that may have a failure" if failures else "Watch samples pass and fail"
    return Panel(f"{title} (simulated)", sample_luck.draw_samples, fields)


def pass_shows() -> Panel:
    return Panel("What a passed test shows", sample_luck.pass_shows, [UNITS, CONFIDENCE])


def one_life() -> Panel:
    return (
        factor("tddb")
        .start(conventions="iec")
        .teach(
            "stress_voltage",
            figure=lambda r: Figure("One life on test", TEN_YEARS / (r.heat_alone or r.factor), "h"),
            say=lambda r: f"With an AF of {show(r.heat_alone or r.factor, 3)}, this time is worth ten years in use.",
            plot=life_on_test,
        )
    )


def plan_hours() -> Panel:
    fields = [UNITS, SHAPE, _FACTOR, FRACTION, IEC, *folded(_LIFE, CONFIDENCE, ALLOWED, _SCREENED), *_CARRIED]
    presets = {"77 units": {"units": 77}, "22 units": {"units": 22}}
    return Panel("Hours from units", wear_out.plan_hours, fields, presets=presets)


def plan_units() -> Panel:
    time = duration("hours", 500, 50, 1000)
    fields = [time, SHAPE, _FACTOR, IEC, *folded(_LIFE, FRACTION, CONFIDENCE, ALLOWED, _SCREENED), *_CARRIED]
    presets = {"500 hours": {"hours": 500}, "100 hours": {"hours": 100}}
    return Panel("Units from hours", wear_out.plan_units, fields, presets=presets)


def trade_off() -> Panel:
    fields = [UNITS, SHAPE, _FACTOR, _SCREENED, ALLOWED, *folded(_LIFE, FRACTION, CONFIDENCE), *_CARRIED]
    return Panel("Trade units for hours", wear_out.plan_hours, fields, draw=plan_trade)


def early_wear() -> Panel:
    return Panel("The years before the target", wear_out_risks.early_wear, [SHAPE, FRACTION, YEARS]).teach(
        "shape", figure=lambda r: Figure(f"Failed by year {show(0.3 * r.ages[-1])}", r.ppm[0], "ppm")
    )


def chance_to_pass() -> Panel:
    margin = Argument("margin", value=1, slider=steps(0.5, 5, 0.05))
    fields = [margin, ALLOWED, UNITS, SHAPE, CONFIDENCE, bare(_FACTOR), *folded(_LIFE, FRACTION)]
    return Panel("Will a good product pass?", wear_out_risks.chance_to_pass, fields)


def misjudged() -> Panel:
    fields = [
        Argument("true_shape", value=2, slider=SHAPE.slider),
        Argument("true_ea", value=0.7, slider=EA.slider),
        Argument("shape", value=3, slider=SHAPE.slider),
        Argument("ea", value=0.7, slider=EA.slider),
        UNITS,
        *map(bare, (like(USE, value=70), STRESS, Argument("other_acceleration", value=36.6))),
        *folded(_LIFE, FRACTION, CONFIDENCE),
    ]
    return Panel("If the assumptions are wrong", wear_out_risks.misjudged_plan, fields)


def area() -> Panel:
    ratios = (*(m * 10**n for n in range(6) for m in (1, 2, 5)), 10**6)
    fields = [
        Argument("area_ratio", value=10_000, slider=ratios, plays=True),
        like(SHAPE, value=1.5),
        Argument("structure_years", value=10_000, slider=decades(10, 100_000)),
        Argument("fraction", slider=FRACTION.slider),
    ]
    return Panel("From a test structure to the product", area_scaling.area_scaling, fields)
