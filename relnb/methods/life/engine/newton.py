"""Newton's method, which finds both a maximum and a likelihood-ratio limit.

A limit is the largest value of a goal among all θ whose log-likelihood reaches a floor. Each
step solves that problem for the local quadratic. With no goal it is a plain Newton step.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from relnb.core.checks import Array
from relnb.methods.life.engine.likelihood import Joint, Likelihood

MOST_STEPS, PATIENCE, SMALL = 400, 12, 1e-5
# Only a goal with no bound can drag τ or v this far through the barrier.
EDGE = 1e-14

# Rows of θ -> for each, the value of its own goal, and that goal's gradient.
Goal = Callable[[Array], tuple[Array, Array]]


class Point(NamedTuple):
    """One row for each search."""

    theta: Array
    loglik: Array
    gradient: Array
    hessian: Array


def summit(likelihood: Likelihood, starts: Array, tolerance: float = 1e-14) -> tuple[Point, Array, NDArray[np.bool_]]:
    """The maximum above each start, the covariance there, and whether the search reached it."""
    if len(starts) == 1 and not likelihood.weak:
        return _lone_summit(likelihood, starts, tolerance)
    here = Point(starts.copy(), *likelihood(starts))
    length: Array | float = 1.0
    for _ in range(MOST_STEPS):
        inverse = covariance(likelihood, here.hessian)
        step = np.vecdot(inverse, here.gradient[:, None])
        gain = np.vecdot(step, here.gradient)
        # Newton's error squares at each step, so after one this small the next is noise.
        if np.count_nonzero(small := gain < 1e-8):
            small &= (np.abs(step) <= SMALL * np.abs(here.theta)).all(axis=1)
        if all((done := small | (gain < tolerance)).tolist()):
            break
        share = length * _reach(likelihood, here.theta, step)
        trial = here.theta + share[:, None] * step
        there = Point(trial, *likelihood(trial))
        good = _enough(there.loglik - here.loglik, share * gain, here.loglik)
        if all(good.tolist()):
            here, length = there, 1.0
        else:
            here, length = _advance(here, there, good), np.where(good, 1, length / 2)
    # The last step is too small to be worth checking, so take the quadratic at its word.
    theta = np.where(small[:, None], here.theta + step, here.theta)
    return Point(theta, here.loglik + done * gain / 2, *here[2:]), inverse, done


def _lone_summit(likelihood: Likelihood, theta: Array, tolerance: float) -> tuple[Point, Array, NDArray[np.bool_]]:
    """The same steps from one start. That is the usual case, in which Python's floats beat NumPy's overhead."""
    (loglik, gradient, hessian), length = likelihood(theta), 1.0
    for _ in range(MOST_STEPS):
        inverse = covariance(likelihood, hessian)
        step = inverse[0].dot(gradient[0])
        at, move, gain, top = theta[0].tolist(), step.tolist(), float(step.dot(gradient[0])), loglik.item()
        is_near = max(map(abs, move)) <= 4 + 4 * max(map(abs, at)) and move[0] > -0.9 * at[0]
        reach = 1.0 if is_near else _reach(likelihood, theta, step[None]).item()
        is_small = gain < 1e-8 and all(abs(m) <= SMALL * abs(a) for m, a in zip(move, at, strict=True))
        if done := is_small or gain < tolerance:
            break
        share = length * reach
        trial = theta + (step if share == 1 else share * step)
        there = likelihood(trial)
        if _enough(there[0].item() - top, share * gain, top):
            theta, (loglik, gradient, hessian), length = trial, there, 1.0
        else:
            length /= 2
    theta = theta + step if done and reach == 1 else theta
    return Point(theta, loglik + done * gain / 2, gradient, hessian), inverse, np.array([done])


def furthest(likelihood: Likelihood, starts: Array, goal: Goal, floor: float) -> tuple[Array, Array]:
    """Each goal's limit, and the θ there. It is inf if there is none, and NaN if not found."""
    here = Point(starts.copy(), *likelihood(starts))
    value, slope = goal(starts)
    length, done, noise = np.ones(len(starts)), np.zeros(len(starts), bool), 1e-13 * abs(floor)
    bend = np.zeros_like(here.hessian)
    for turn in range(MOST_STEPS):
        inside = here.loglik >= floor - 1e-6 - noise
        edge = (here.theta[:, likelihood.positive].min(axis=1) < EDGE) | (value == np.inf)
        inverse = covariance(likelihood, here.hessian - bend)
        step, pull = _toward(inverse, here, slope, floor, edge)
        gain = np.vecdot(step, here.gradient + pull[:, None] * slope)
        settled = (gain < 1e-9 + noise) & (pull > 0) | ~slope.any(axis=1) | (value == -np.inf)
        if (done := done | np.where(edge, inside, settled)).all():
            break
        share = length * _reach(likelihood, here.theta, step)
        trial = here.theta + share[:, None] * step
        there, (next_value, next_slope) = _tried(likelihood, here, trial, ~done), goal(trial)
        rise = there.loglik - here.loglik + pull * (next_value - value)
        good = _enough(rise, share * gain, here.loglik) & ~done
        # Far below the floor the quadratic is no guide, so stay near it.
        good &= there.loglik >= np.minimum(here.loglik, floor - 0.5)
        good &= np.where(next_value == np.inf, there.loglik >= floor, np.isfinite(next_slope).all(1))
        if turn >= PATIENCE or isinstance(likelihood, Joint):  # Several mechanisms bend every goal sharply.
            bend = _bend(bend, trial - here.theta, pull[:, None] * (slope - next_slope))
        value[good], slope[good] = next_value[good], next_slope[good]
        here, length = _advance(here, there, good), np.where(good, 1, length / 2)
    limit = np.where(edge, np.inf, value + np.nan_to_num(np.vecdot(slope, step)))
    return np.where(done, limit, np.nan), here.theta


def _tried(likelihood: Likelihood, here: Point, trial: Array, going: NDArray[np.bool_]) -> Point:
    """Most searches end well before the slowest, and their likelihood is not needed again."""
    if going.all():
        return Point(trial, *likelihood(trial))
    there = Point(trial, *(part.copy() for part in here[1:]))
    for whole, part in zip(there[1:], likelihood(trial[going]), strict=True):
        whole[going] = part
    return there


def covariance(likelihood: Likelihood, hessian: Array) -> Array:
    """The inverse of −Hessian, made positive so that every step leads uphill."""
    if not (likelihood.weak or likelihood.held):
        # This likelihood is concave, so the plain inverse serves unless it is nearly singular.
        with suppress(np.linalg.LinAlgError):
            inverse = np.linalg.inv(hessian)
            inflation = (inverse * hessian).diagonal(0, 1, 2).ravel().tolist()
            if all(0.999 < each < 1e6 for each in inflation):
                return -inverse
    scale = 1 / np.sqrt(np.abs(hessian.diagonal(0, 1, 2)) + 1e-100)
    if likelihood.held:
        scale[:, likelihood.fixed] = 0
    scale = scale[:, :, None] * scale[:, None]
    unit = hessian * scale
    unit[~np.isfinite(unit)] = 0
    sizes, axes = np.linalg.eigh(unit)
    return np.asarray((axes / (np.abs(sizes) + 1e-15)[:, None]) @ axes.mT * scale)


def _toward(inverse: Array, here: Point, slope: Array, floor: float, rest: NDArray[np.bool_]) -> tuple[Array, Array]:
    """The step to where the quadratic meets the floor, and the goal's Lagrange multiplier."""
    uphill, along = np.einsum("bij,kbj->kbi", inverse, np.array([here.gradient, slope]))
    room = np.maximum(2 * (here.loglik - floor) + np.vecdot(uphill, here.gradient), 0)
    pull = np.where(rest, 0, np.sqrt(room / np.vecdot(along, slope)))
    return uphill + pull[:, None] * along, pull


def _bend(bend: Array, move: Array, turn: Array) -> Array:
    """Learn how the goal curves against a search that is slow, by the BFGS secant rule."""
    for vector, sign in ((np.vecdot(bend, move[:, None]), -1), (turn, 1)):
        size = np.vecdot(vector, move)
        usable = size > 1e-6 * np.linalg.norm(vector, axis=1) * np.linalg.norm(move, axis=1)
        outer = vector[:, :, None] * vector[:, None] / size[:, None, None]
        bend = bend + sign * np.where(usable[:, None, None], outer, 0)
    return bend


def _reach(likelihood: Likelihood, theta: Array, step: Array) -> Array:
    """The share of a step that keeps τ and v positive and does not leap out of sight."""
    excess = np.abs(step).max(axis=1) / (4 + 4 * np.abs(theta).max(axis=1))
    for i in likelihood.positive:
        excess = np.fmax(excess, step[:, i] / (-0.9 * theta[:, i]))
    return np.asarray(1 / np.maximum(excess, 1))


def _enough(rise: Any, promised: Any, loglik: Any) -> Any:
    """Armijo's rule, less what rounding can hide."""
    return rise >= 0.2 * promised - 1e-10 - 1e-14 * abs(loglik)


def _advance(here: Point, there: Point, good: NDArray[np.bool_]) -> Point:
    if good.all():
        return there
    for old, new in zip(here, there, strict=True):
        old[good] = new[good]
    return here
