"""The law of early failures, one piece at a time: a simulated lot, the hazard by an age, and the first year."""

import math
from typing import Annotated

import numpy as np

from relnb.core.checks import POSITIVE, UNITS, Array, Range
from relnb.core.declarations import Arg
from relnb.core.digits import count, percent, precise, show
from relnb.core.phrases import capital
from relnb.core.result import Figure, Ground, Headline, Result, Step, Words, method
from relnb.methods.acceleration import grounds
from relnb.methods.acceleration.quantities import EarlyShape, ScreenedHours, TestedHours, TrialFailures, TrialUnits
from relnb.methods.burn_in.early_failure_law import Screening
from relnb.methods.burn_in.law_wording import ONE_LAW, at_most, basis, law_findings, trial_steps
from relnb.methods.conventions import IEC, YEAR
from relnb.methods.laws.hazards import fraction_failed
from relnb.methods.quantities import Confidence, RunNumber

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
def simulated_lot(
    *,
    hours: Annotated[float, Arg(_AGE, "Age of the parts", "h", "Press Play to watch them age.")],
    screened_hours: Annotated[
        float, Arg(_AGE, "Burn-in", "h", "The parts that still work are shipped at this age.")
    ] = 0,
    seed: RunNumber = 1,
) -> SimulatedLot:
    """10,000 parts with a shape of 0.3, of which 200 are expected to fail in 1,000 h."""
    law = _always_on(0.3, 10_000, 200, 1000, None)
    lives = simulated_lives(law, seed)
    parts = np.flatnonzero(lives <= hours)
    return SimulatedLot(
        headline=Headline("Failed so far", len(parts), f"of {len(lives):,} parts"),
        words=lambda result: _lot_words(result, law),
        units=len(lives),
        hours=hours,
        screened_hours=float(screened_hours),
        year_ends=screened_hours + YEAR,
        parts=parts + 1,
        ages=lives[parts],
    )


def _lot_words(lot: SimulatedLot, law: Screening) -> Words:
    failed, stage = len(lot.ages), "in burn-in" if lot.hours < lot.screened_hours else "with the customer"
    shipment, year_end, one_year = (int((lot.ages <= age).sum()) for age in (lot.screened_hours, lot.year_ends, YEAR))
    return Words(
        answer=f"By an age of {show(lot.hours)} h, {grounds.headline(lot).number} of the {lot.units:,} simulated parts "
        f"have failed. The others still work, and they are {stage}.",
        figures=[
            Figure("Failed in burn-in", shipment, "parts"),
            Figure("Failed in the customer's first year", year_end - shipment, "parts"),
            Figure("First year, if there were no burn-in", one_year, "parts"),
        ],
        working=[Step("Parts that still work", f"{lot.units:,} − {failed:,}", lot.units - failed)],
        assumptions=[
            f"Each life is drawn at random from a Weibull law of shape {show(law.shape)}, which gives on average "
            f"{law.trial.failures} failures among {lot.units:,} units in {show(law.tested_hours)} h."
        ],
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
def failed_by_age(
    *,
    shape: EarlyShape,
    units: TrialUnits,
    failures: TrialFailures,
    tested_hours: TestedHours,
    hours: Annotated[float, Arg(POSITIVE, "Age", "h", "The failures are counted up to this age, in field hours.")],
) -> FailedByAge:
    """The Weibull law through one trial's result, read at another age.

    >>> round(failed_by_age(shape=0.3, units=10_000, failures=200, tested_hours=1000, hours=10_000).failed)
    395
    """
    law = _always_on(shape, units, failures, tested_hours, None)
    hazard = float(hazard_by(law, hours))
    ages = np.geomspace(min(hours, law.tested_hours / 1000), max(hours, 100 * law.tested_hours), 151)
    hazards, failed = hazard_by(law, ages), units * fraction_failed(hazard)
    return FailedByAge(
        headline=Headline(f"Failed by {show(hours)} h", failed, f"of {count(units, 'part')}"),
        words=lambda result: _age_words(result, law),
        hours=hours,
        hazard=hazard,
        failed=failed,
        tested_hours=law.tested_hours,
        trial_hazard=law.hazard,
        trial_failures=failures,
        ages=ages,
        hazards=hazards,
        counts=-units * np.expm1(-hazards),
    )


def _hazard_step(label: str, law: Screening, age: float, hazard: float) -> Step:
    growth = f"({precise(age)} / {precise(law.tested_hours)})^{precise(law.shape)}"
    return Step(label, f"H = {precise(law.hazard)} × {growth}", hazard)


def _age_words(result: FailedByAge, law: Screening) -> Words:
    fraction = fraction_failed(result.hazard)
    return Words(
        answer=f"By an age of {show(result.hours)} h, we expect {grounds.headline(result).number} of the "
        f"{count(law.trial.units, 'part')} to have failed, which is {percent(fraction)}.",
        figures=[
            Figure("Growth for ten times the age", 10**law.shape, "times"),
            Figure("Accumulated hazard H", result.hazard),
        ],
        grounds=ONE_LAW,
        working=[
            *trial_steps(law),
            _hazard_step("Accumulated hazard at this age", law, result.hours, result.hazard),
            Step("Share failed by this age", f"F = 1 − exp(−{precise(result.hazard)})", fraction),
        ],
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
    shape: EarlyShape,
    units: TrialUnits,
    failures: TrialFailures,
    tested_hours: TestedHours,
    screened_hours: ScreenedHours,
    confidence: Confidence | None = None,
) -> FirstYear:
    """The first-year ppm of `early_failure` for a part that is always on, worked as a difference of two hazards."""
    law = _always_on(shape, units, failures, tested_hours, confidence)
    age, ppm = screened_hours, 1e6 * float(law.first_year(screened_hours))
    end = 50_000 * math.ceil((max(age, law.tested_hours) + YEAR) / 50_000)
    closer_at_first = np.linspace(0, 1, 80) ** 4
    ages, year = end * closer_at_first, age + YEAR * closer_at_first
    return FirstYear(
        headline=Headline("Failed in the first year", ppm, "ppm"),
        findings=list(law_findings(law)),
        words=lambda result: _year_words(result, law, age),
        first_year_ppm=ppm,
        ages=ages,
        hazards=hazard_by(law, ages),
        year_ages=year,
        year_hazards=hazard_by(law, year),
    )


def _year_words(result: FirstYear, law: Screening, age: float) -> Words:
    ppm, (start, end) = result.first_year_ppm, result.year_hazards[[0, -1]].tolist()
    confidence = "" if law.trial.confidence is None else f", {basis(law)}"
    return Words(
        answer=f"{capital(at_most(law))}{grounds.headline(result).text} of the shipped parts fail in the customer's "
        f"first year{confidence}. They were screened for {show(age)} field hours.",
        figures=[
            Figure("H at shipment", precise(start, 5)),
            Figure("H one year later", precise(end, 5)),
            Figure("First year with no screening", 1e6 * float(law.first_year(0)), "ppm"),
        ],
        grounds=[*ONE_LAW, Ground("Duty", 100, "%")],
        working=[
            *trial_steps(law),
            _hazard_step("Accumulated hazard at shipment", law, age, start),
            _hazard_step("Accumulated hazard one year later", law, age + YEAR, end),
            Step("Failed in the first year", f"10⁶ × (1 − exp[−({precise(end)} − {precise(start)})])", ppm, "ppm"),
        ],
    )
