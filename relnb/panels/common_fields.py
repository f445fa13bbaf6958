"""Fields that several panels have. `like` makes a variant of one."""

from dataclasses import replace
from typing import Any, TypeVar

from relnb.core.checks import SHARE
from relnb.widgets.fields import Choice, Field, Number, Percent, decades, steps

F = TypeVar("F", bound=Field)


def like(field: F, **changes: Any) -> F:
    return replace(field, **changes)


def folded(*fields: Field) -> list[Field]:
    """The same fields, under *More inputs*."""
    return [like(field, more=True) for field in fields]


def bare(field: Number, **changes: Any) -> Number:
    """The same field on one line, with no slider or help."""
    return like(field, **{"slider": (), "help": ""} | changes)


def celsius(name: str, label: str, value: float, help: str, low: int = 25, high: int = 175) -> Number:
    return Number(name, label, value, help, unit="°C", slider=steps(low, high, 1))


def hours(name: str, label: str, value: float | None, help: str, low: int = 10, high: int = 10_000) -> Number:
    return Number(name, label, value, help, unit="h", slider=decades(low, high))


def conventions(document: str, label: str) -> Choice:
    options = {"exact": "Exact", document: f"As {label} rounds them"}
    help = "Choose the document's rounding to get the numbers that it prints."
    return Choice("conventions", "Constants", "exact", help, options=options)


USE = celsius("use_c", "Use temperature", 55, "This is the temperature of the chip itself, in use.", high=150)
STRESS = celsius("stress_c", "Test temperature", 125, "This is the temperature of the chip itself, on test.", high=200)
EA = Number(
    "ea",
    "Activation energy",
    0.7,
    "With a higher energy, heat speeds up the failures more.",
    unit="eV",
    slider=steps(0.3, 1.4, 0.05),
)
CONFIDENCE = Percent(
    "confidence", "Confidence", 0.6, "Vendors quote 60 %. Cautious buyers ask for 90 %.", slider=steps(50, 99, 1)
)
UNITS = Number("units", "Units on test", 77, "This is the number of parts in the sample.", slider=decades(5, 5000))
FAILURES = Number("failures", "Failures", 0, "This many units failed during the test.", slider=steps(0, 10, 1))
ALLOWED = like(FAILURES, label="Failures allowed", help="Choose this before the test starts.")
YEARS = Number(
    "years", "Useful life", 10, "Count all the years in use, powered or not.", unit="years", slider=steps(2, 30, 1)
)
DUTY = Percent(
    "duty", "Duty", 1, "The part is powered for this share of the time.", rule=SHARE, slider=steps(1, 100, 1)
)
SHAPE = Number(
    "shape",
    "Weibull shape m",
    3,
    "Above 1, parts wear out. A higher shape means that they fail closer together.",
    slider=steps(1, 8, 0.1),
)
FRACTION = Percent(
    "fraction",
    "Failed at end of life",
    0.001,
    "At most this share of the parts may have worn out.",
    slider=decades(0.001, 10),
)
