"""The same fit with one held value set free, to test that value by the likelihood ratio."""

from contextlib import suppress

import numpy as np

from relnb.core.checks import InputError
from relnb.methods.life.engine.leg_agreement import rise_chance, spread_scale
from relnb.methods.life.engine.likelihood import Likelihood
from relnb.methods.life.engine.maximum_likelihood import Estimate, estimate
from relnb.methods.life.engine.newton import summit


def held_spread_test(fit: Estimate) -> tuple[float, float]:
    """The likelihood-ratio p-value of the held σ, and the σ that the data gives. The first is 1 if it gives none."""
    problem = fit.problem
    spare = problem.failures - len(fit.theta) + 1  # the failures that are left to show a spread
    if not fit.likelihood.held or spare < 1:
        return 1, fit.sigma
    free = Likelihood(problem.family.standard, problem.rows, problem.x, held=False, weak=fit.likelihood.weak)
    top, _, done = summit(free, fit.theta[None])
    if not done[0]:
        return 1, fit.sigma
    rise = spread_scale(np.array([spare])) * (float(top.loglik[0]) - fit.top)
    return rise_chance(rise, 1), problem.spread / float(top.theta[0, 0])


def held_effect_test(fit: Estimate, stress: str) -> float:
    """The p-value of a stress's held Ea, n, β or G. It is 1 if the data cannot give another."""
    with suppress(InputError):
        free = estimate(fit.problem.freeing(stress), 0.5, weak=fit.likelihood.weak)
        return rise_chance(spread_scale(np.array([fit.problem.failures])) * (free.loglik - fit.loglik), 1)
    return 1
