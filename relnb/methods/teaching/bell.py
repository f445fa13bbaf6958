"""The bell curve, and how the estimates from repeated samples pile up into one."""

import math
from typing import Annotated

import numpy as np
from scipy.special import ndtr

from relnb.core.checks import Array, Range
from relnb.core.declarations import Arg
from relnb.core.digits import count, percent, precise, show, three_digits
from relnb.core.result import Figure, Ground, Headline, Result, Step, Words, method
from relnb.methods.conventions import GAAS
from relnb.methods.life.gaas_experiment import Runs
from relnb.methods.life.watched_test import MEDIAN_HOURS, Units, piles
from relnb.methods.quantities import RunNumber

MIDDLE_MV, MILLIVOLTS = 700, Range("a voltage from 600 to 800 mV", 600, 800)
_SIGMA, _BIN = 0.69, 0.05  # of ln(life)
_WIDTH = Range("a width from 10 to 40 mV", 10, 40)


class BellShare(Result):
    """`heights` is the bell at each of `millivolts`, in percent of the parts for each millivolt."""

    limit_mv: float
    share: float
    millivolts: Array
    heights: Array


@method("The share below a limit", "The normal distribution")
def bell_share(
    *,
    limit_mv: Annotated[float, Arg(MILLIVOLTS, "Limit", "mV", "We count the parts below it.")] = 660,
    sigma_mv: Annotated[float, Arg(_WIDTH, "Sigma", "mV", "This is the width of the bell.")] = 20,
) -> BellShare:
    """Φ(z), for threshold voltages around 700 mV.

    >>> round(bell_share(limit_mv=720).share, 3)
    0.841
    """
    z, grid = (limit_mv - MIDDLE_MV) / sigma_mv, np.union1d(np.linspace(600, 800, 201), [limit_mv])
    share = float(ndtr(z))

    def words(_: BellShare) -> Words:
        return Words(
            answer=f"{show(limit_mv)} mV lies at z = {show(z, 3).replace('-', '−')}, "
            f"so {percent(share, 3)} of the parts are below it.",
            grounds=[Ground("Middle of the made-up bell", MIDDLE_MV, "mV")],
            working=[
                Step("Distance in sigmas, z", f"({precise(limit_mv)} − {MIDDLE_MV}) / {precise(sigma_mv)}", z),
                Step("Share below", f"Φ({precise(z)})", share),
            ],
        )

    return BellShare(
        headline=Headline("Below the limit", 100 * share, "%", target=100),
        words=words,
        limit_mv=limit_mv,
        share=share,
        millivolts=grid,
        heights=100 * np.exp(-(((grid - MIDDLE_MV) / sigma_mv) ** 2) / 2) / (sigma_mv * math.sqrt(2 * math.pi)),
    )


class Medians(Result):
    """Each array has an entry for each test, but `within`: the hours one standard error below and above the truth."""

    standard_error: float
    medians: Array
    bin_hours: Array
    places: Array
    within: Array


@method("The median in repeated tests (simulated)", GAAS)
def repeat_medians(*, units: Units = 5, runs: Runs = 200, seed: RunNumber = 1) -> Medians:
    """Lognormal lives with a median of 1,000 h and a sigma of 0.69. A larger `runs` adds to the tests of a smaller."""
    logs = np.random.default_rng(seed).normal(0, _SIGMA, (runs, units)).mean(axis=1)
    medians, error = MEDIAN_HOURS * np.exp(logs), _SIGMA / math.sqrt(units)
    within, near = MEDIAN_HOURS * np.exp([-error, error]), int((abs(logs) <= error).sum())

    def words(_: Medians) -> Words:
        return Words(
            answer=f"The standard error is {three_digits(error)}. {near} of {count(runs, 'simulated test')} came that "
            f"close to the truth: from {three_digits(within[0])} to {three_digits(within[1])} h.",
            figures=[Figure("Median of the latest test", medians[-1], "h")],
            grounds=[Ground("True median", MEDIAN_HOURS, "h"), Ground("True lognormal sigma", _SIGMA)],
            working=[Step("Standard error", f"{_SIGMA} / √{units}", error)],
        )

    bin_hours, places = piles(medians, _BIN, in_turn=True)
    return Medians(
        headline=Headline("Standard error of ln(median)", error),
        words=words,
        standard_error=error,
        medians=medians,
        bin_hours=bin_hours,
        places=places,
        within=within,
    )
