"""Whether the first failures came sooner than a fit allows. A life to a small share failed rests on them."""

from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from relnb.methods.life.engine.maximum_likelihood import Estimate

_MOST_ROWS = 20


class Excess(NamedTuple):
    """`seen` units had failed by an age at which the fit `expected` so many, with this `chance`."""

    seen: float
    expected: float
    chance: float


def early_excess(fit: Estimate) -> Excess:
    """The least likely of the first counts, each binomial in all the units, with Bonferroni's factor.

    Units that left the test sooner only raise the expected count, so it errs toward silence.
    """
    problem = fit.problem
    rows = problem.rows.where(np.isfinite(problem.rows.high))
    z = fit.theta[0] * rows.high - (problem.x @ fit.theta[1 : 1 + problem.x.shape[1]])[rows.leg]
    first = np.argsort(z)[:_MOST_ROWS]
    seen, share = rows.weight[first].cumsum(), fit.weak_fraction * np.exp(problem.family.standard.log_cdf(z[first]))
    chances = betainc(seen, problem.units - seen + 1, share)
    at = int(chances.argmin())
    return Excess(float(seen[at]), float(problem.units * share[at]), min(float(chances[at]) * len(first), 1))
