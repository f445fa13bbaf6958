"""The distributions. Each is ln t (or t) = μ + σz, where z has one of two standard forms."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri, ndtri_exp

from relnb.core.checks import Array

# A logarithm, with its first and second derivatives in z.
Terms = tuple[Array, Array, Array]


class Standard(NamedTuple):
    """A standard form. Its density is log-concave, on which the whole engine rests.

    With the cumulative hazard H = −ln(1 − F), `log_hazard` gives ln H and its slope, and `at_hazard` z from H.
    """

    density: Callable[[Array], Terms]
    survival: Callable[[Array], Terms]
    log_cdf: Callable[[Array], Array]
    quantile: Callable[[ArrayLike], Array]
    cdf_text: str
    quantile_text: str
    log_hazard: Callable[[Array], tuple[Array, Array]]
    at_hazard: Callable[[Array], Array]

    def __reduce__(self) -> str:
        return "EXTREME" if self is EXTREME else "NORMAL"

    def failure(self, z: Array) -> Terms:
        log_f, score, _ = self.density(z)
        value = self.log_cdf(z)
        slope = np.exp(log_f - value)
        return value, slope, slope * (score - slope)

    def log_between(self, z: Array) -> Array:
        """ln[F(z[1]) − F(z[0])], from whichever tail keeps its digits."""
        near, far = np.where(z[0] > 0, self.survival(z)[0], self.log_cdf(z)[::-1])
        return np.asarray(near + np.log(-np.expm1(far - near)))


def _exp(z: Array) -> Array:
    # Capped so that its square is still a number.
    return np.exp(np.minimum(z, 300))


def _extreme_density(z: Array) -> Terms:
    minus = -_exp(z)
    return z + minus, 1 + minus, minus


def _extreme_survival(z: Array) -> Terms:
    minus = -_exp(z)
    return minus, minus, minus


def _extreme_log_cdf(z: Array) -> Array:
    return np.where(z < -36, z, np.log(-np.expm1(-_exp(np.maximum(z, -36)))))


_LOG_ROOT = 0.5 * math.log(2 * math.pi)


def _normal_density(z: Array) -> Terms:
    return 0.5 * z * (minus := -z) - _LOG_ROOT, minus, np.full(z.shape, -1.0)


def _normal_survival(z: Array) -> Terms:
    value = log_ndtr(-z)
    hazard = np.exp(-0.5 * z * z - _LOG_ROOT - value)
    return value, -hazard, hazard * (z - hazard)


def _normal_log_hazard(z: Array) -> tuple[Array, Array]:
    log_s = log_ndtr(-z)
    value = np.where(z < -8, log_ndtr(z), np.log(-log_s))
    return value, np.exp(-0.5 * z * z - _LOG_ROOT - log_s - value)


EXTREME = Standard(
    _extreme_density,
    _extreme_survival,
    _extreme_log_cdf,
    lambda q: np.log(-np.log1p(-np.asarray(q))),
    "[1 − exp(−exp({}))]",
    "ln[−ln(1 − {})]",
    lambda z: (z, np.ones(z.shape)),
    np.log,
)
NORMAL = Standard(
    _normal_density,
    _normal_survival,
    log_ndtr,
    lambda q: ndtri(np.asarray(q)),
    "Φ({})",
    "Φ⁻¹({})",
    _normal_log_hazard,
    lambda h: -ndtri_exp(-h),
)


class Family(NamedTuple):
    """`spread` names the argument that holds the spread fixed; the exponential has none."""

    name: str
    standard: Standard
    spread: str | None
    logged: bool = True

    def stretch(self, time: Array) -> Array:
        return np.log(time) if self.logged else time

    def unstretch(self, y: Array) -> Array:
        return np.exp(y) if self.logged else np.maximum(y, 0)


FAMILIES = {
    "weibull": Family("Weibull", EXTREME, "shape"),
    "lognormal": Family("lognormal", NORMAL, "sigma"),
    "exponential": Family("exponential", EXTREME, None),
    "normal": Family("normal", NORMAL, "sigma", logged=False),
}
