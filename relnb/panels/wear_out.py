"""The panels on wear-out plans, in lesson 7."""

from relnb.methods.iec import area_scaling, sample_luck, wear_out, wear_out_risks
from relnb.panels.acceleration import IEC
from relnb.panels.carried import ACCELERATION_FROM, FITTED
from relnb.panels.common_fields import (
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
    folded,
    hours,
    like,
)
from relnb.plots.wear_out import plan_trade
from relnb.widgets.fields import Number, Percent, Seed, decades, steps
from relnb.widgets.panel import Panel

_FACTOR = Number(
    "acceleration", "Acceleration", 966, "One hour on test equals this many hours in use.", slider=decades(10, 20_000)
)
_LIFE = hours("life_hours", "Life wanted", 87_600, "Count the powered hours. Ten years is 87,600 h.", 1000, 300_000)
_SCREENED = Number(
    "screened_hours",
    "Screening credit",
    0,
    "This is the burn-in that the parts have had, converted to hours in use.",
    unit="h",
    slider=(0, *decades(1000, 200_000)),
)
_CARRIED = *FITTED, ACCELERATION_FROM


def samples(failures: int = 0) -> Panel:
    drawn = (1, 2, 3, *steps(5, sample_luck.MOST_SAMPLES, 5))
    bad = "This share of all parts would fail the test."
    fields = [
        Number("samples", "Samples drawn", 100, "Each sample is one whole test.", slider=drawn, plays=True),
        like(
            UNITS, label="Units in a sample", value=10, help="Each test takes this many parts.", slider=decades(2, 250)
        ),
        Percent("fraction", "Bad parts", 0.1, bad, slider=decades(0.1, 50)),
        *([like(ALLOWED, value=failures)] if failures else []),
        Seed(),
    ]
    title = "Samples that may have a failure" if failures else "Watch samples pass and fail"
    return Panel(f"{title} (simulated)", sample_luck.draw_samples, fields)


def pass_shows() -> Panel:
    return Panel("What a passed test shows", sample_luck.pass_shows, [UNITS, CONFIDENCE])


def plan_hours() -> Panel:
    fields = [UNITS, SHAPE, _FACTOR, FRACTION, IEC, *folded(_LIFE, CONFIDENCE, ALLOWED, _SCREENED), *_CARRIED]
    presets = {"77 units": {"units": 77}, "22 units": {"units": 22}}
    return Panel("Hours from units", wear_out.plan_hours, fields, presets=presets)


def plan_units() -> Panel:
    time = hours("hours", "Test time", 500, "The units can stay in the oven for this long.", 50, 1000)
    fields = [time, SHAPE, _FACTOR, IEC, *folded(_LIFE, FRACTION, CONFIDENCE, ALLOWED, _SCREENED), *_CARRIED]
    presets = {"500 hours": {"hours": 500}, "100 hours": {"hours": 100}}
    return Panel("Units from hours", wear_out.plan_units, fields, presets=presets)


def trade_off() -> Panel:
    fields = [UNITS, SHAPE, _FACTOR, _SCREENED, ALLOWED, *folded(_LIFE, FRACTION, CONFIDENCE), *_CARRIED]
    return Panel("Trade units for hours", wear_out.plan_hours, fields, draw=plan_trade)


def early_wear() -> Panel:
    return Panel("The years before the target", wear_out_risks.early_wear, [SHAPE, FRACTION, YEARS])


def chance_to_pass() -> Panel:
    margin = Number(
        "margin",
        "True life ÷ target",
        1,
        "At 1, the product only just meets the target. At 2, it lives twice as long.",
        slider=steps(0.5, 5, 0.05),
    )
    fields = [margin, ALLOWED, UNITS, SHAPE, CONFIDENCE, bare(_FACTOR), *folded(_LIFE, FRACTION)]
    return Panel("Will a good product pass?", wear_out_risks.chance_to_pass, fields)


def misjudged() -> Panel:
    other = like(_FACTOR, name="other_acceleration", label="Voltage acceleration", value=36.6)
    fields = [
        like(
            SHAPE, name="true_shape", label="True shape", value=2, help="This is the shape that the oxide really has."
        ),
        like(EA, name="true_ea", label="True energy", help="This is its real activation energy."),
        like(SHAPE, label="Assumed shape", help="The test was planned with this shape."),
        like(EA, label="Assumed energy", help="The test was planned with this energy."),
        UNITS,
        *map(bare, (like(USE, value=70), STRESS, other)),
        *folded(_LIFE, FRACTION, CONFIDENCE),
    ]
    return Panel("If the assumptions are wrong", wear_out_risks.misjudged_plan, fields)


def area() -> Panel:
    ratios = (*(m * 10**n for n in range(6) for m in (1, 2, 5)), 10**6)
    ratio = "Divide the product's area by the test structure's."
    life = "Give its life at the conditions of use."
    fields = [
        Number("area_ratio", "Area ratio", 10_000, ratio, slider=ratios, plays=True),
        like(SHAPE, value=1.5),
        Number("structure_years", "Structure's life", 10_000, life, unit="years", slider=decades(10, 100_000)),
        like(FRACTION, label="Share failed", help="Both lives are the time until this share has failed."),
    ]
    return Panel("From a test structure to the product", area_scaling.area_scaling, fields)
