"""Each leg fitted by itself, to test what the model assumes about all of them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc

from relnb.core.checks import Array
from relnb.methods.life.engine.likelihood import Likelihood
from relnb.methods.life.engine.maximum_likelihood import Estimate
from relnb.methods.life.engine.newton import summit

MOST_LEGS = 12
# A test statistic needs a decimal or two, not fourteen.
ROUGH = 0.2


def law_scale(failures: float, legs: int, freedom: int) -> float:
    """(r − legs + freedom / 2 − 1) / r: Bartlett's factor, without which few failures raise false alarms."""
    return max(failures - legs + freedom / 2 - 1, 0.5) / failures


def spread_scale(failures: Array) -> float:
    """The same for the test of one σ, from each leg's failures: 1 / (1 + 2 × mean(1 / r))."""
    return 1 / (1 + 2 * sum(1 / r for r in failures.tolist()) / len(failures))


class Apart(NamedTuple):
    """A fit with one σ, but a location for each of `legs`."""

    legs: NDArray[np.intp]
    theta: Array
    top: float


def apart(fit: Estimate, chosen: NDArray[np.bool_] | None = None) -> Apart | None:
    """By default, of every leg that has a best location: one with failures and survival."""
    problem, size = fit.problem, len(fit.problem.x)
    if chosen is None:
        chosen = _located(*problem.leg_ends)
    if fit.likelihood.weak or not 1 < size <= MOST_LEGS or not np.count_nonzero(chosen):
        return None
    rows, x = problem.rows.where(chosen[problem.rows.leg]), np.eye(size)[:, chosen]
    likelihood = Likelihood(problem.family.standard, rows, x, held=fit.likelihood.held)
    start = np.concatenate([fit.theta[:1], problem.x[chosen] @ fit.theta[1:]])
    top = summit(likelihood, start[None], ROUGH)[0]
    return Apart(chosen.nonzero()[0], top.theta[0], float(top.loglik[0]))


def leg_tests(fit: Estimate) -> tuple[float, float]:
    """Likelihood-ratio p-values: that the legs follow the stress law, and that they share σ."""
    problem = fit.problem
    alive, dead = problem.leg_ends
    common = apart(fit, _located(alive, dead))
    if common is None:
        return 1, 1
    # A leg with no best location fits perfectly by itself, and so adds 0 to `common.top`.
    freedom = len(problem.x) - problem.x.shape[1]
    scale = 1 if fit.likelihood.held else law_scale(problem.failures, len(common.legs), freedom)
    follows = rise_chance(scale * (common.top - fit.top), freedom)
    chosen = alive > dead
    if fit.likelihood.held or (spread := np.count_nonzero(chosen)) < 2:
        return follows, 1
    if spread < len(common.legs):
        common = apart(fit, chosen) or common
    # One search for each leg, in which the other legs' rows weigh nothing.
    rows = problem.rows.where(chosen[problem.rows.leg])
    rows = rows._replace(weight=rows.weight * (rows.leg == common.legs[:, None]))
    alone = Likelihood(problem.family.standard, rows, problem.x[:, :1], held=False)
    starts = np.array([(common.theta[0], own) for own in common.theta[1:]])
    rise = summit(alone, starts, ROUGH)[0].loglik.sum() - common.top
    return follows, rise_chance(spread_scale(problem.leg_failures[common.legs]) * rise, len(common.legs) - 1)


def _located(alive: Array, dead: Array) -> NDArray[np.bool_]:
    return np.isfinite(alive) & np.isfinite(dead)


def rise_chance(rise: float, freedom: int) -> float:
    """P(χ² > 2 × rise): the p-value of a rise in the log-likelihood."""
    return float(chdtrc(freedom, 2 * rise)) if freedom and rise > 0 else 1.0
