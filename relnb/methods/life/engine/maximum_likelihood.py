"""The maximum of the likelihood, or the refusal that says why there is none."""

import math
from typing import NamedTuple

import numpy as np

from relnb.core.checks import Array, InputError
from relnb.core.digits import count, percent, show
from relnb.methods.life.engine.fit_inputs import FitInputs
from relnb.methods.life.engine.likelihood import Likelihood, Lives
from relnb.methods.life.engine.maximum_exists import obstacle
from relnb.methods.life.engine.newton import furthest, summit

NOT_FOUND = (
    "The data is so nearly degenerate that the fit cannot be found to full precision. Check "
    "for a mistyped time or count, and that any value held fixed suits the data."
)


class Estimate(NamedTuple):
    """θ at the maximum, with the engine's log-likelihood `top` and the covariance of θ.

    With no failures θ is a bound instead. `rivals` are a weak fit's other peaks.
    """

    problem: FitInputs
    likelihood: Likelihood
    theta: Array
    top: float
    covariance: Array
    rivals: Array = np.empty((0, 0))
    plain_top: float = -math.inf

    @property
    def is_bound(self) -> bool:
        return not self.problem.failures

    @property
    def loglik(self) -> float:
        """That of the times themselves, which compares between fits."""
        return self.top + self.problem.jacobian()

    @property
    def sigma(self) -> float:
        return self.problem.spread / float(self.theta[0])

    @property
    def weak_fraction(self) -> float:
        return math.exp(-self.theta[-1]) if self.likelihood.weak else 1.0

    def location(self, levels: Array | None = None) -> Array:
        """μ for each row of stresses, or else for each leg."""
        x, origin = (self.problem.x, self.problem.origins) if levels is None else self.problem.place(levels)
        return np.asarray(origin + self.sigma * (x @ self.theta[1 : 1 + x.shape[1]]))

    @np.errstate(over="ignore")
    def eta(self, levels: Array) -> float | None:
        """η = exp(μ), the age by which 63 % fail at these stresses. Only a Weibull has one."""
        return float(np.exp(self.location(levels[None])[0])) if self.problem.family.spread == "shape" else None


def estimate(problem: FitInputs, confidence: float, *, weak: bool = False) -> Estimate:
    if not problem.failures:
        if problem.sigma is None or problem.free or weak:
            raise _no_failures(problem, confidence, weak)
        return bound(problem, confidence)
    if refusal := obstacle(problem, problem.rows):
        raise refusal
    fit = _peak(problem, problem.likelihood(), problem.rows)
    # On a ridge this flat, rounding decides where the climb stops.
    if fit.covariance.diagonal().max() > (1e4 * (1 + np.abs(fit.theta).max())) ** 2:
        raise InputError(
            "Very different fits suit the data equally well, to the last digit, so none can be "
            "called the best. Add failures in another leg, or hold the shape (or sigma) fixed."
        )
    return _weak_peak(fit) if weak else fit


def bound(problem: FitInputs, confidence: float) -> Estimate:
    """The shortest life at which no failure still has a chance of 1 − confidence. It is exact."""
    likelihood, floor = problem.likelihood(), math.log1p(-confidence)
    each = -math.expm1(floor / problem.units)
    start = np.array([[1, problem.rows.low.max() - problem.family.standard.quantile(each)]])
    limit, _ = furthest(likelihood, start, lambda t: (-t[:, 1], np.array([[0, -1.0]])), floor)
    if not np.isfinite(limit[0]):
        raise InputError(NOT_FOUND)
    return Estimate(problem, likelihood, np.array([1, -limit[0]]), floor, np.zeros((2, 2)))


def _peak(problem: FitInputs, likelihood: Likelihood, rows: Lives) -> Estimate:
    last = np.where(np.isinf(rows.high), rows.low, rows.high)
    latest = last.max()
    start = np.zeros((1, 1 + problem.x.shape[1]))
    # The best Weibull intercept for τ = 1, at which no term can overflow.
    start[0, :2] = 1, latest + np.log(rows.weight @ np.exp(last - latest) / problem.failures)
    top, inverse, done = summit(likelihood, start)
    if not done[0] or not math.isfinite(top.loglik[0]):
        raise InputError(NOT_FOUND)
    return Estimate(problem, likelihood, top.theta[0], float(top.loglik[0]), inverse[0])


def _weak_peak(plain: Estimate) -> Estimate:
    """The best of many climbs, or `plain` if the best has every unit able to fail.

    Survivors only lower the likelihood, so if the failures alone have a maximum then so has
    the whole. The starts span the two extremes: every weak unit has failed, and all are weak.
    """
    problem = plain.problem
    rows = problem.rows.where(np.isfinite(problem.rows.high))
    if obstacle(problem, rows):
        raise InputError(
            "needs failures that show by themselves how the weak units' lives are spread: at "
            "two exact times or three readouts, and at two levels of each stress. Add readouts, "
            "hold the shape (or sigma) or Ea fixed, or fit one population.",
            "weak",
        )
    alone = Likelihood(problem.family.standard, rows, problem.x, held=plain.likelihood.held)
    early, most = _peak(problem, alone, rows).theta, math.log(problem.units / problem.failures)
    starts = [
        [*(early + mix * (plain.theta - early)), 0.01 + share * most]
        for mix in (0, 0.25, 0.6, 1)
        for share in (0.05, 0.5, 1)
    ]
    likelihood = problem.likelihood(weak=True)
    tops, inverse, done = summit(likelihood, np.array(starts))
    top = float(tops.loglik[np.nan_to_num(tops.loglik, nan=-np.inf).argmax()])
    if top < plain.top + 1e-7 + 1e-13 * abs(top):
        return plain
    if not (near := done & (tops.loglik > top - 1e-8 - 1e-13 * abs(top))).any():
        raise InputError(NOT_FOUND)
    best = int(near.argmax())
    others = tops.theta[done & (tops.loglik < top - 1e-5)]
    rivals = others[np.unique(others[:, -1].round(3), return_index=True)[1]]
    return Estimate(problem, likelihood, tops.theta[best], top, inverse[best], rivals, plain.top)


def where(problem: FitInputs, levels: Array) -> str:
    return problem.describe(levels) or "the conditions of the test"


def _no_failures(problem: FitInputs, confidence: float, weak: bool) -> InputError:
    """A refusal that still gives a bound: for the harshest leg, with a constant failure rate."""
    leg = len(problem.levels) - 1
    rows = problem.times.where(problem.times.leg == leg)
    hours = float(rows.weight @ rows.low)
    life = hours * math.log1p(-0.01) / math.log1p(-confidence)
    needs = [f"the {problem.family.spread}"] if problem.sigma is None else []
    needs += ["the activation energy (Ea)"] if problem.thermal in problem.free else []
    steps = [f"hold {' and '.join(needs)} fixed"] if needs else []
    steps += [f"keep to one level of {n}" for n in problem.free if n != problem.thermal]
    steps += ["choose a population in which every unit can fail"] if weak else []
    return InputError(
        f"There are no failures among the {count(problem.units, 'unit')}, so nothing can be "
        f"fitted. Test for longer or harder, or get a bound instead: {', and '.join(steps)}. "
        f"With an assumed Weibull shape of 1, it takes at least {show(life)} {problem.unit} for 1 % to fail "
        f"at {where(problem, problem.levels[leg])} ({percent(confidence)} confidence, one-sided)."
    )
