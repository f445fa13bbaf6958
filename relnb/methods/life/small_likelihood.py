"""The likelihood of a record that is small enough to work by hand."""

import functools
import math
from typing import Annotated, TypeAlias

import numpy as np
from scipy.special import ndtr

from relnb.core.checks import Array, Range
from relnb.core.declarations import Arg
from relnb.core.digits import precise, show, three_digits
from relnb.core.result import Figure, Ground, Headline, Result, Step, Table, Words, method

SIGMA = math.log(2)  # One sigma doubles the life, so the readouts lie whole sigmas apart.
READOUTS = np.array([500.0, 1000, 2000])
COUNTS = np.array([1, 2, 2])
SEEN = "Failed between 500 and 1,000 h", "Failed between 1,000 and 2,000 h", "Still working at 2,000 h"
_GUESS = Range("a time from 250 to 8,000 h", 250, 8000)
Guess: TypeAlias = Annotated[
    float, Arg(_GUESS, "Guess at the median", "h", "Look for the guess with the highest likelihood.")
]


def chances(medians: Array) -> Array:
    """For each median: F(end) − F(start) between each two readouts, and then 1 − F(end) for a survivor."""
    return np.asarray(np.diff(ndtr(np.log(READOUTS / medians[..., None]) / SIGMA), append=1))


def bell(hours: Array, median_hours: float) -> Array:
    """exp(−z²/2): the height of a guess's bell, as a share of its peak."""
    return np.asarray(np.exp(-((np.log(hours / median_hours) / SIGMA) ** 2) / 2))


def likelihood(medians: Array) -> Array:
    """The product of every unit's chance."""
    return np.asarray((chances(medians) ** COUNTS).prod(axis=-1))


@functools.cache
def _peak() -> float:
    """The best median, to a tenth of an hour. An optimiser would cost each kernel 12 MB."""
    medians = np.arange(10_000, 40_000) / 10
    return float(medians[likelihood(medians).argmax()])


class SmallLikelihood(Result):
    """`curve` holds the likelihood at each of `medians`."""

    median_hours: float
    likelihood: float
    best_hours: float
    medians: Array
    curve: Array


@method("The likelihood of five units", "Maximum likelihood for censored data")
def small_likelihood(*, median_hours: Guess = 1000) -> SmallLikelihood:
    """How well a guess at the median explains three failures at readouts and two survivors.

    >>> round(small_likelihood(median_hours=2000).likelihood, 4)
    0.004
    """
    medians, own = np.geomspace(_GUESS.low, _GUESS.high, 121), float(likelihood(np.array(median_hours)))
    return SmallLikelihood(
        headline=Headline("Likelihood of your guess", own),
        words=_words,
        median_hours=median_hours,
        likelihood=own,
        best_hours=_peak(),
        medians=medians,
        curve=likelihood(medians),
    )


def _words(result: SmallLikelihood) -> Words:
    each, own = chances(np.array(result.median_hours)), result.likelihood
    rows = list(zip(SEEN, COUNTS.tolist(), each.tolist(), strict=True))
    return Words(
        answer=f"If the median life is {show(result.median_hours)} h, the likelihood of this record is "
        f"{' × '.join(show(chance, 2) for chance in each.repeat(COUNTS))} = {three_digits(own)}.",
        figures=[
            Figure("Likelihood of your guess", own),
            Figure("Median with the highest likelihood", result.best_hours, "h"),
        ],
        grounds=[Ground("The record", "made up"), Ground("Lognormal sigma, which is ln 2", SIGMA)],
        tables=[Table("The chances under your guess", ("What was seen", "Units", "Chance for one unit"), rows)],
        working=[Step("Likelihood", " × ".join(map(precise, each.repeat(COUNTS))), own)],
    )
