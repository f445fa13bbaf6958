"""The law of early failures, one piece at a time: a simulated lot, the hazard by an age, and the first year."""

import math

import numpy as np

from relnb.core.checks import NOT_NEGATIVE, POSITIVE, SEED, UNITS, Array, Range
from relnb.core.result import Result, method
from relnb.methods.conventions import IEC, YEAR
from relnb.methods.hazards import fraction_failed
from relnb.methods.iec.early_failure_law import Screening
from relnb.methods.iec.wording import weak_parts as wording

_AGE = Range("an age from 0 to 100,000 h", 0, 100_000)


def hazard_by(law: Screening, age: float | Array) -> Array:
    """H(t) = H at the end of the trial × (t / the trial's length)^m."""
    return np.asarray(law.hazard * np.divide(age, law.tested_hours) ** law.shape)


def simulated_lives(law: Screening, seed: int) -> Array:
    """A unit fails when H reaches its own exponential draw, so t = the trial's length × (draw / its H)^(1/m)."""
    draws = np.random.default_rng(seed).exponential(size=int(law.trial.units))
    return np.asarray(law.tested_hours * (draws / law.hazard) ** (1 / law.shape))


def _always_on(shape: float, units: int, failures: int, tested_hours: float, confidence: float | None) -> Screening:
    if confidence is None:
        UNITS("failures", failures)
    return Screening.of(shape, units, failures, tested_hours, confidence, duty=1, years=10)


class SimulatedLot(Result):
    """The parts that have failed by `hours` have the numbers `parts`, and failed at `ages`."""

    units: int
    hours: float
    screened_hours: float
    year_ends: float
    parts: Array
    ages: Array


@method("Weak parts fail early (simulated)", IEC)
def simulated_lot(*, hours: float, screened_hours: float = 0, seed: int = 1) -> SimulatedLot:
    """10,000 parts with a shape of 0.3, of which 200 are expected to fail in 1,000 h."""
    law = _always_on(0.3, 10_000, 200, 1000, None)
    now, shipped = _AGE("hours", hours), _AGE("screened_hours", screened_hours)
    lives = simulated_lives(law, int(SEED("seed", seed)))
    parts = np.flatnonzero(lives <= now)
    ages = lives[parts]
    by_shipment, by_year_end, by_one_year = (int((ages <= age).sum()) for age in (shipped, shipped + YEAR, YEAR))
    return SimulatedLot(
        **wording.simulated_lot(law, now, shipped, len(ages), (by_shipment, by_year_end - by_shipment, by_one_year)),
        units=len(lives),
        hours=now,
        screened_hours=shipped,
        year_ends=shipped + YEAR,
        parts=parts + 1,
        ages=ages,
    )


class FailedByAge(Result):
    """`hazard` and `failed`, a number of units, are at `hours`. `hazards` and `counts` are the same over `ages`."""

    hours: float
    hazard: float
    failed: float
    tested_hours: float
    trial_hazard: float
    trial_failures: int
    ages: Array
    hazards: Array
    counts: Array


@method("Failures by a given age", IEC)
def failed_by_age(*, shape: float, units: int, failures: int, tested_hours: float, hours: float) -> FailedByAge:
    """The Weibull law through one trial's result, read at another age.

    >>> round(failed_by_age(shape=0.3, units=10_000, failures=200, tested_hours=1000, hours=10_000).failed)
    395
    """
    law, age = _always_on(shape, units, failures, tested_hours, None), POSITIVE("hours", hours)
    hazard = float(hazard_by(law, age))
    ages = np.geomspace(min(age, law.tested_hours / 1000), max(age, 100 * law.tested_hours), 151)
    hazards = hazard_by(law, ages)
    return FailedByAge(
        **wording.failed_by_age(law, age, hazard, fraction_failed(hazard)),
        hours=age,
        hazard=hazard,
        failed=units * fraction_failed(hazard),
        tested_hours=law.tested_hours,
        trial_hazard=law.hazard,
        trial_failures=failures,
        ages=ages,
        hazards=hazards,
        counts=-units * np.expm1(-hazards),
    )


class FirstYear(Result):
    """`year_ages` and `year_hazards` are the piece of the curve that the customer sees in the first year."""

    first_year_ppm: float
    ages: Array
    hazards: Array
    year_ages: Array
    year_hazards: Array


@method("The customer's first year", IEC)
def first_year(
    *,
    shape: float,
    units: int,
    failures: int,
    tested_hours: float,
    screened_hours: float,
    confidence: float | None = None,
) -> FirstYear:
    """The first-year ppm of `early_failure` for a part that is always on, worked as a difference of two hazards."""
    law = _always_on(shape, units, failures, tested_hours, confidence)
    age = NOT_NEGATIVE("screened_hours", screened_hours)
    ppm, unscreened = (1e6 * float(law.first_year(start)) for start in (age, 0))
    end = 50_000 * math.ceil((max(age, law.tested_hours) + YEAR) / 50_000)
    closer_at_first = np.linspace(0, 1, 80) ** 4
    ages, year = end * closer_at_first, age + YEAR * closer_at_first
    seen = hazard_by(law, year)
    return FirstYear(
        **wording.first_year(law, age, (float(seen[0]), float(seen[-1])), ppm, unscreened),
        first_year_ppm=ppm,
        ages=ages,
        hazards=hazard_by(law, ages),
        year_ages=year,
        year_hazards=seen,
    )
