"""The panels of lesson 1."""

from relnb.core.digits import show
from relnb.methods.teaching import ageing, basics
from relnb.panels.shared.common_fields import DUTY, SHAPE, YEARS, like
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import Seed, decades, steps
from relnb.widgets.panel import Panel

_FIT = Argument("fit", slider=decades(1, 5000))
_AGE = Argument("years", value=5, slider=steps(0.25, 25, 0.25))
_SHIPPED = Argument("units", value=100_000, slider=decades(100, 1e7))
_WEAR_SHAPE = Argument("wear_shape", value=5, slider=SHAPE.slider, more=True)


def survival() -> Panel:
    fields = [_AGE, Argument("mtbf_years", value=10, slider=steps(1, 60, 1))]
    presets = {"Half an MTBF": {}, "One MTBF": {"years": 10}}
    return Panel("Survival at a constant rate", basics.survival, fields, presets=presets)


def units() -> Panel:
    fields = [Argument("value", value=400, slider=decades(0.01, 1e6)), Argument("unit")]
    presets = {
        "Intersil's 400 FIT": {},
        "A data sheet's 0.002 % per 1,000 h": {"value": 0.002, "unit": "percent_per_1000_hours"},
        "A buyer's 50 ppm a year": {"value": 50, "unit": "ppm_per_year"},
    }
    return Panel("One rate in every unit", basics.convert_rate, fields, presets=presets)


def bathtub() -> Panel:
    fields = [
        _AGE,
        Argument("early_ppm", value=500, slider=decades(10, 5000)),
        Argument("early_shape", value=0.3, slider=steps(0.05, 1, 0.05), more=True),
        like(_FIT, name="random_fit", value=20),
        Argument("wear_years", value=18, slider=steps(3, 40, 1)),
        like(_WEAR_SHAPE, value=8),
    ]
    return Panel("Build a bathtub", ageing.bathtub, fields)


def two_failures() -> Panel:
    fields = [
        Argument("limit", value=0.1, slider=steps(2, 25, 1)),
        Argument("drift", value=0.08, slider=steps(2, 20, 1)),
        Argument("sudden", value=0.15, slider=steps(0, 50, 5)),
        Seed(value=3),
    ]
    return Panel("Two ways to fail (simulated)", ageing.two_failures, fields)


def shipment() -> Panel:
    fields = [
        like(_SHIPPED, value=1_000_000),
        Argument("aoq_ppm", value=5, slider=decades(0.1, 1000)),
        Argument("early_ppm", value=50, slider=decades(1, 5000)),
        like(_FIT, value=5),
        Argument("years", value=10, slider=YEARS.slider),
    ]
    return Panel("Three measures of one shipment", basics.shipment, fields)


def lifetime() -> Panel:
    fields = [
        Argument("mttf_years", value=2000, slider=decades(10, 100_000)),
        Argument("wear_years", value=30, slider=steps(5, 70, 1)),
        _WEAR_SHAPE,
    ]
    return Panel("An MTTF is not a lifetime", ageing.lifetime, fields)


def range_of_fleets(r: basics.Fleet) -> str:
    latest = f"The latest simulated fleet had {show(r.seen[-1])}. "
    return f"{latest}In the long run, at least nine fleets in ten have from {r.low:,} to {r.high:,}."


def fleet() -> Panel:
    fields = [_SHIPPED, like(_FIT, value=57), Argument("years", value=1, slider=steps(1, 20, 1)), DUTY]
    fields.append(Argument("runs", value=200, slider=(1, 2, 3, 4, *steps(5, 200, 5)), plays=True))
    presets = {"Base stations, always on": {}, "Cars, 500 h a year": {"duty": 0.057}}
    return Panel("Failures to expect in a fleet", basics.fleet, fields, presets=presets)
