"""The GaAs chapter's formulas for one lognormal sample, and for its channel temperature."""

import math

import numpy as np
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from relnb.core.checks import CELSIUS, NOT_NEGATIVE, POSITIVE, Array, InputError, Range
from relnb.core.result import Result, method
from relnb.methods.conventions import GAAS
from relnb.methods.life.confidence_limits import CONFIDENCE
from relnb.methods.life.simulated_data import GAAS_EA, GAAS_SIGMA, LEG_UNITS, gaas_log_median, per_kt
from relnb.methods.life.wording import gaas_formulas as wording

_STEP = Range("a step from 1 to 100 °C", 1, 100)
_ERROR = Range("an error from -50 to 50 °C", -50, 50)
_WARM = Range("a temperature from -55 to 400 °C", -55, 400)


def arrhenius_line(temps_c: Array, logs: Array) -> tuple[Array, Array]:
    """The least-squares slope and intercept of ln(median), on its last axis, against 1/kT."""
    x = per_kt(temps_c)
    slope = logs @ (x - x.mean()) / np.sum((x - x.mean()) ** 2)
    return slope, logs.mean(axis=-1) - slope * x.mean()


def line_medians(temps_c: Array, logs: Array, at_c: Array) -> tuple[float, Array]:
    """That line's slope, Ea, and its medians exp(intercept + Ea / kT) at `at_c`."""
    slope, intercept = arrhenius_line(temps_c, logs)
    return float(slope), np.exp(intercept + slope * per_kt(at_c))


def student_limits(median: float, sigma: float, t: Array, divisor: Array) -> Array:
    """median × exp(∓t × σ / divisor), as a lower row and an upper. The right divisor is √N."""
    return np.asarray(median * np.exp(np.outer([-1, 1], t * sigma / divisor)))


def printed_coverage(t: float, units: int) -> float:
    """2 × P(T ≤ t / √N) − 1: how often the limits hold with the printed divisor, N."""
    return float(2 * stdtr(units - 1, t / math.sqrt(units)) - 1)


def lognormal_mean(median: float, sigma: float) -> float:
    """median × exp(σ² / 2)."""
    return median * math.exp(sigma**2 / 2)


def lognormal_life(median: float, sigma: float, fraction: float) -> float:
    """median × exp(σ × Φ⁻¹(F)). One sigma above the median, Φ(1) = 0.8413, it is e times as long:

    >>> round(lognormal_life(1000, sigma=1, fraction=0.841345))
    2718
    """
    return median * math.exp(sigma * ndtri(fraction))


class Channel(Result):
    """`lines` holds the true and the fitted medians at `line_c`."""

    channel_c: Array
    believed_c: Array
    medians: Array
    apparent_ea: float
    life_ratio: float
    use_c: float
    line_c: Array
    lines: Array


@method("Channel temperature, and an error in it", GAAS)
def channel_temperature(
    *,
    base_c: float = 175,
    step_c: float = 25,
    power_w: float = 1,
    theta_c_per_w: float = 50,
    error_c: float = 10,
    ea: float = 1.6,
    use_c: float = 150,
) -> Channel:
    """Three base plates from `base_c` up, whose channels are believed `error_c` too hot.

    >>> channel_temperature(base_c=175, power_w=2, theta_c_per_w=30).channel_c
    array([235., 260., 285.])
    """
    bases = _WARM("base_c", base_c) + _STEP("step_c", step_c) * np.arange(3)
    rise = NOT_NEGATIVE("power_w", power_w) * NOT_NEGATIVE("theta_c_per_w", theta_c_per_w)
    if bases[-1] + rise > CELSIUS.high:
        raise InputError(
            "multiplied by the thermal resistance takes the channel above 1000 °C. Lower one of them.", "power_w"
        )
    true = bases + rise
    believed, use_c = true + _ERROR("error_c", error_c), _WARM("use_c", use_c)
    logs = gaas_log_median(GAAS_EA("ea", ea), true)
    line_c = np.array([use_c, min(use_c, true[0], believed[0]), max(use_c, true[2], believed[2])])
    slope, fitted = line_medians(believed, logs, line_c)
    lines = np.array([np.exp(gaas_log_median(ea, line_c)), fitted])
    ratio = lines[1, 0] / lines[0, 0]
    legs = wording.Legs(bases, true, believed, logs, power_w=power_w, theta=theta_c_per_w, error_c=error_c)
    return Channel(
        **wording.channel(legs, ea=ea, slope=slope, use_c=use_c, lives=lines[:, 0], ratio=ratio),
        channel_c=true,
        believed_c=believed,
        medians=np.exp(logs),
        apparent_ea=slope,
        life_ratio=ratio,
        use_c=use_c,
        line_c=line_c[1:],
        lines=lines[:, 1:],
    )


class MedianLimits(Result):
    """`right` and `printed` each hold a row of lower limits and a row of upper, at `sizes`."""

    units: int
    low_hours: float
    high_hours: float
    sizes: Array
    right: Array
    printed: Array


@method("Limits on a median life", GAAS)
def median_limits(
    *, median_hours: float = 1000, sigma: float = 0.5, units: int = 20, confidence: float = 0.9
) -> MedianLimits:
    """Student's t limits for a sample in which every unit failed. A folded table has the printed form.

    With t = 1.729 from a table, 1000 × exp(1.729 × 0.5 / √20) is 1,213:

    >>> round(median_limits().high_hours)
    1213
    """
    median, sigma = POSITIVE("median_hours", median_hours), GAAS_SIGMA("sigma", sigma)
    n, tail = int(LEG_UNITS("units", units)), (1 - CONFIDENCE("confidence", confidence)) / 2
    sizes = np.r_[n, np.unique(np.geomspace(min(n, 3), 100 if n <= 100 else 1000, 50).round())]
    t = -stdtrit(sizes - 1, tail)
    right, printed = student_limits(median, sigma, t, sizes**0.5), student_limits(median, sigma, t, sizes)
    low, high = right[:, 0]
    student = wording.Student(n, confidence, tail=tail, t=t[0], held=printed_coverage(t[0], n))
    return MedianLimits(
        **wording.median_limits(median, sigma, student, right=right[:, 0], printed=printed[:, 0]),
        units=n,
        low_hours=low,
        high_hours=high,
        sizes=sizes[1:],
        right=right[:, 1:],
        printed=printed[:, 1:],
    )


class MedianMean(Result):
    median_hours: float
    mean_hours: float
    failed_by_mean: float
    hours: Array
    failed: Array


@method("Median and mean life", GAAS)
def median_and_mean(*, median_hours: float = 1e6, sigma: float = 1) -> MedianMean:
    """A lognormal's mean life, and how many units have failed before it.

    >>> round(median_and_mean(median_hours=1000, sigma=1).mean_hours)
    1649
    """
    median, sigma = POSITIVE("median_hours", median_hours), GAAS_SIGMA("sigma", sigma)
    mean, failed = lognormal_mean(median, sigma), float(ndtr(sigma / 2))
    logs = np.unique(np.r_[np.clip(sigma * np.linspace(-4, 4, 81), -5, 5), math.log(0.01), math.log(100)])
    return MedianMean(
        **wording.median_and_mean(median, sigma, mean=mean, failed=failed, early=lognormal_life(median, sigma, 0.01)),
        median_hours=median,
        mean_hours=mean,
        failed_by_mean=failed,
        hours=median * np.exp(logs),
        failed=ndtr(logs / sigma),
    )
