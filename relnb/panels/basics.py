"""The panels of lesson 1."""

from relnb.core.checks import Range
from relnb.methods.rates import ageing, basics
from relnb.panels.common_fields import DUTY, SHAPE, YEARS, like
from relnb.widgets.fields import Choice, Number, Percent, Seed, decades, steps
from relnb.widgets.panel import Panel

_FIT = Number(
    "fit", "Failure rate", 50, "This is the rate of one part while it is powered.", unit="FIT", slider=decades(1, 5000)
)
_AGE = Number("years", "Age", 5, "The plot marks this age with a dot.", unit="years", slider=steps(0.25, 25, 0.25))
_SHIPPED = Number(
    "units",
    "Parts in the field",
    100_000,
    "If each product has five of these parts, count five.",
    slider=decades(100, 1e7),
)
_WEAR_SHAPE = like(SHAPE, name="wear_shape", label="Wear-out shape", value=5)


def survival() -> Panel:
    mtbf = Number(
        "mtbf_years", "MTBF", 10, "This is one divided by the failure rate.", unit="years", slider=steps(1, 60, 1)
    )
    presets = {"Half an MTBF": {}, "One MTBF": {"years": 10}}
    return Panel("Survival at a constant rate", basics.survival, [_AGE, mtbf], presets=presets)


def units() -> Panel:
    options = {key: label for key, (label, _) in basics.RATE_UNITS.items()}
    fields = [
        Number("value", "Value", 400, "Type any number, such as 1e-3.", slider=decades(0.01, 1e6)),
        Choice("unit", "Its unit", "fit", "Choose the unit in which you were given it.", options=options),
    ]
    presets = {
        "Intersil's 400 FIT": {},
        "A data sheet's 0.002 % per 1,000 h": {"value": 0.002, "unit": "percent_per_1000_hours"},
        "A buyer's 50 ppm a year": {"value": 50, "unit": "ppm_per_year"},
    }
    return Panel("One rate in every unit", basics.convert_rate, fields, presets=presets)


def bathtub() -> Panel:
    fields = [
        like(_AGE, help="The plot marks this age."),
        Number(
            "early_ppm",
            "Early failures",
            500,
            "These weak parts fail in the first year.",
            unit="ppm",
            slider=decades(10, 5000),
        ),
        Number(
            "early_shape",
            "Early shape",
            0.3,
            "Below 1 the hazard falls with age.",
            slider=steps(0.05, 1, 0.05),
            more=True,
        ),
        like(_FIT, name="random_fit", label="Random failures", value=20, help="This rate is the same at every age."),
        Number(
            "wear_years", "Wear-out life", 18, "By this age, 0.1 % have worn out.", unit="years", slider=steps(3, 40, 1)
        ),
        like(_WEAR_SHAPE, value=8, more=True),
    ]
    return Panel("Build a bathtub", ageing.bathtub, fields)


def two_failures() -> Panel:
    fields = [
        Percent("limit", "Failure limit", 0.1, "A unit fails when it loses this much gain.", slider=steps(2, 25, 1)),
        Percent(
            "drift", "Typical drift", 0.08, "Half of the units lose more than this in 1,000 h.", slider=steps(2, 20, 1)
        ),
        Percent(
            "sudden",
            "Sudden deaths",
            0.15,
            "This is the chance that a unit stops completely.",
            rule=Range("from 0 to 1", 0, 1),
            slider=steps(0, 50, 5),
        ),
        Seed(value=3),
    ]
    return Panel("Two ways to fail (simulated)", ageing.two_failures, fields)


def shipment() -> Panel:
    fields = [
        like(_SHIPPED, label="Parts shipped", value=1_000_000),
        Number(
            "aoq_ppm",
            "Outgoing quality, AOQ",
            5,
            "These parts are bad when they arrive.",
            unit="ppm",
            slider=decades(0.1, 1000),
        ),
        Number(
            "early_ppm",
            "Early failure rate, EFR",
            50,
            "These parts fail in the first 1,000 h.",
            unit="ppm",
            slider=decades(1, 5000),
        ),
        like(_FIT, label="Long-term rate, LFR", value=5, help="This rate applies after the first 1,000 h."),
        like(YEARS, help="The parts are taken to be always powered."),
    ]
    return Panel("Three measures of one shipment", basics.shipment, fields)


def lifetime() -> Panel:
    fields = [
        Number(
            "mttf_years",
            "Data-sheet MTTF",
            2000,
            "It describes only the floor of the bathtub.",
            unit="years",
            slider=decades(10, 100_000),
        ),
        Number(
            "wear_years",
            "Median wear-out life",
            30,
            "Half have worn out by this age.",
            unit="years",
            slider=steps(5, 70, 1),
        ),
        like(_WEAR_SHAPE, more=True),
    ]
    return Panel("An MTTF is not a lifetime", ageing.lifetime, fields)


def fleet() -> Panel:
    fields = [_SHIPPED, like(_FIT, value=57), like(YEARS, label="Period", value=1, slider=steps(1, 20, 1)), DUTY]
    presets = {"Base stations, always on": {}, "Cars, 500 h a year": {"duty": 0.057}}
    return Panel("Failures to expect in a fleet", basics.fleet, fields, presets=presets)
