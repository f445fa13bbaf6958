"""The product in use: its mechanisms' hazards add, and each grows with the area (the weakest link).

    1 − F(t) = exp[−Σ Aᵢ Hᵢ(t)],   where Hᵢ = −ln(1 − Fᵢ) is mechanism i's hazard on the test structure.

Each mechanism has parameters of its own, so the log-likelihoods add, and θ is theirs laid end to end.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from relnb.core.checks import Array
from relnb.methods.life.engine import confidence_limits
from relnb.methods.life.engine.confidence_limits import Quantity
from relnb.methods.life.engine.likelihood import Joint
from relnb.methods.life.engine.maximum_likelihood import Estimate
from relnb.methods.life.families import Standard

_MOST_STEPS = 80


def scaled_fraction(fraction: ArrayLike, area: float) -> Array:
    """1 − (1 − F)^A: the fraction failed at A times the area.

    >>> round(float(scaled_fraction(0.1, 2)), 6)
    0.19
    """
    return np.asarray(fraction if area == 1 else -np.expm1(area * np.log1p(-np.asarray(fraction))))


def crossing(standard: Standard, slopes: Array, offsets: Array, areas: Array, hazard: Array) -> Array:
    """The y at which Σ A H(slope × y − offset) reaches `hazard`. Mechanisms lie along the first axis."""

    def first_to(level: Array) -> Array:
        return np.asarray(((standard.at_hazard(level / areas) + offsets) / slopes).min(axis=0))

    y = high = first_to(hazard)
    if len(areas) == 1:
        return y
    low = first_to(hazard / len(areas))
    # Newton's method inside a bracket. SciPy's array solvers cost several times more, and the limits call this often.
    for _ in range(_MOST_STEPS):
        logs, rises = standard.log_hazard(slopes * y - offsets)
        shares = np.exp(logs + np.log(areas / hazard))
        miss = np.log(total := shares.sum(axis=0))
        low, high = np.where(miss < 0, y, low), np.where(miss > 0, y, high)
        trial = y - miss * total / (shares * rises * slopes).sum(axis=0)
        y, before = np.where((low <= trial) & (trial <= high), trial, (low + high) / 2), y
        if not ((np.abs(miss) > 1e-7) & (y != before)).any():
            break
    return y


class Product:
    """`fits` has one fit for each mechanism, and `areas` its area ratio. Only a lone fit can be weak, or a bound."""

    def __init__(self, fits: Sequence[Estimate], use: Array, areas: Sequence[float] = (1,)) -> None:
        self.fits, self.use, self.areas = tuple(fits), use, tuple(areas)
        self.fit = fits[0] if len(fits) == 1 else _joined(fits)
        self.family, self.is_weak = self.fit.problem.family, self.fit.likelihood.weak
        self.unit = self.fit.problem.unit
        self.is_scaled = any(area != 1 for area in areas)
        self._is_direct = self.is_weak or (len(fits) == 1 and not self.is_scaled)

    @property
    def most(self) -> float:
        """The fraction that can ever fail."""
        return float(scaled_fraction(self.fit.weak_fraction, self.areas[0])) if self.is_weak else 1.0

    @property
    def loglik(self) -> float:
        return sum(fit.loglik for fit in self.fits)

    def parts(self) -> list["Product"]:
        """The product as it would be with each mechanism alone."""
        return [Product([fit], self.use, [area]) for fit, area in zip(self.fits, self.areas, strict=True)]

    def life(self, fractions: ArrayLike) -> Quantity:
        if self._is_direct:
            return confidence_limits.life(self.fit, self.use, scaled_fraction(fractions, 1 / self.areas[0]))
        hazard, areas = -np.log1p(-np.atleast_1d(fractions)), np.reshape(self.areas, (-1, 1, 1))
        lines = self._lines()

        def measure(theta: Array, columns: Array | slice = slice(None)) -> Array:
            return crossing(self.family.standard, *lines(theta), areas, hazard[columns])

        return Quantity(measure, self.family.unstretch, measure if len(self.fits) > 1 else None)

    def fraction_failed(self, hours: ArrayLike) -> Quantity:
        if self._is_direct:
            own = confidence_limits.fraction_failed(self.fit, self.use, hours)
            return Quantity(own.measure, lambda g: scaled_fraction(own.restore(g), self.areas[0]))
        logs = self.log_hazards(hours)
        return Quantity(lambda t: np.logaddexp.reduce(logs.measure(t)), lambda g: -np.expm1(-np.exp(g)))

    def log_hazards(self, hours: ArrayLike) -> Quantity:
        """Aᵢ Hᵢ(t), measured by its logarithm, with the mechanisms along a first axis."""
        y, lines = self.family.stretch(np.atleast_1d(hours)), self._lines()

        def measure(theta: Array) -> Array:
            slopes, offsets = lines(theta)
            logs = self.family.standard.log_hazard(slopes * y - offsets)[0]
            return np.asarray(logs + np.log(self.areas)[:, None, None])

        return Quantity(measure, np.exp)

    def hazard_fit(self, hours: float) -> Quantity:
        rates = [confidence_limits.hazard_fit(fit, self.use, hours) for fit in self.fits]
        if len(rates) == 1:
            return Quantity(rates[0].measure, lambda g: self.areas[0] * rates[0].restore(g))
        units = [math.log(area * rate.restore(np.zeros(1))[0]) for area, rate in zip(self.areas, rates, strict=True)]
        terms = list(zip(rates, self._slices(), units, strict=True))
        return Quantity(lambda t: np.logaddexp.reduce([r.measure(t[:, at]) + unit for r, at, unit in terms]), np.exp)

    def shares(self, hours: float) -> Array:
        """Each mechanism's part of the hazard that has built up by that age."""
        logs = self.log_hazards(hours).measure(self.fit.theta[None]).ravel()
        return np.asarray(np.exp(logs - np.logaddexp.reduce(logs)))

    def z_at(self, fraction: float) -> Array:
        """Where a lone mechanism's standard form stands when this fraction of the product has failed."""
        if self.is_weak:
            return self.family.standard.quantile(scaled_fraction(fraction, 1 / self.areas[0]) / self.fit.weak_fraction)
        return self.family.standard.at_hazard(-np.log1p(-fraction) / self.areas[0])

    def lives_at(self, levels: Array, fraction: float) -> Array:
        """The life at each row of stresses, in place of those in use."""
        if len(self.fits) == 1:
            return self.family.unstretch(self.fit.location(levels) + self.fit.sigma * self.z_at(fraction))
        slopes, areas = np.array([[1 / fit.sigma] for fit in self.fits]), np.array(self.areas)[:, None]
        offsets = slopes * [fit.location(levels) for fit in self.fits]
        return self.family.unstretch(crossing(self.family.standard, slopes, offsets, areas, -np.log1p(-fraction)))

    def limits(self, wanted: Sequence[Quantity], fraction: float, confidence: float, limits: str) -> list[Array]:
        """The shortest life may come from any one mechanism, so a search also starts from each one's worst case."""
        seeds = None
        if len(self.fits) > 1 and limits == "likelihood":
            seeds = [self.fit.theta]
            for part, at in zip(self.parts(), self._slices(), strict=True):
                for worst in confidence_limits.shortest(part.fit, part.life([fraction, 0.9]), confidence):
                    seeds.append(self.fit.theta.copy())
                    seeds[-1][at] = worst
        return confidence_limits.limits_of(self.fit, wanted, confidence, limits, seeds)

    def _slices(self) -> list[slice]:
        ends = np.cumsum([len(fit.theta) for fit in self.fits])
        return [slice(end - len(fit.theta), end) for fit, end in zip(self.fits, ends, strict=True)]

    def _lines(self) -> Callable[[Array], tuple[Array, Array]]:
        """From rows of θ, each mechanism's slope and offset in z = slope × ln t − offset."""
        design, spreads = np.zeros((len(self.fits), len(self.fit.theta))), [[fit.problem.spread] for fit in self.fits]
        for i, (fit, at) in enumerate(zip(self.fits, self._slices(), strict=True)):
            (x,), (origin,) = fit.problem.place(self.use[None])
            design[i, at] = [origin / fit.problem.spread, *x]
        taus = [at.start for at in self._slices()]
        return lambda theta: ((theta.T[taus] / spreads)[..., None], (design @ theta.T)[..., None])


def _joined(fits: Sequence[Estimate]) -> Estimate:
    likelihood = Joint([fit.likelihood for fit in fits], [len(fit.theta) for fit in fits])
    theta = np.concatenate([fit.theta for fit in fits])
    covariance, start = np.zeros((len(theta), len(theta))), 0
    for fit in fits:  # SciPy's block_diag would load scipy.linalg into the kernel.
        own = slice(start, start := start + len(fit.theta))
        covariance[own, own] = fit.covariance
    return Estimate(fits[0].problem, likelihood, theta, sum(fit.top for fit in fits), covariance)
