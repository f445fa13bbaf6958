"""The GaAs chapter's formulas for one lognormal sample, and for its channel temperature."""

import math
from typing import Annotated, TypeAlias

import numpy as np
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from relnb.core.checks import CELSIUS, NOT_NEGATIVE, POSITIVE, Array, InputError, Range
from relnb.core.declarations import Arg, Like, assumed
from relnb.core.digits import count, percent, precise, show, three_digits
from relnb.core.result import Figure, Ground, Headline, Result, Step, Table, Words, method
from relnb.methods.conventions import GAAS
from relnb.methods.life.arguments import Confidence
from relnb.methods.life.simulated_data import GAAS_EA, GAAS_SIGMA, LEG_UNITS, gaas_log_median, per_kt

_STEP = Range("a step from 1 to 100 °C", 1, 100)
_ERROR = Range("an error from -50 to 50 °C", -50, 50)
_WARM = Range("a temperature from -55 to 400 °C", -55, 400)
TRUE_MEDIAN = Ground("True median at a channel temperature of 250 °C", 1000, "h")
_LOGNORMAL = Ground("Distribution", "Lognormal")

TrueEnergy: TypeAlias = Annotated[
    float, assumed(GAAS_EA, "True energy", "eV", "The simulation uses this activation energy.")
]
Sigma: TypeAlias = Annotated[float, Arg(GAAS_SIGMA, "Sigma", help="A larger sigma spreads the lives more widely.")]
ChannelC: TypeAlias = Annotated[
    float, Arg(CELSIUS, "Channel in use", "°C", "The life is predicted for this temperature.")
]


def arrhenius_line(temps_c: Array, logs: Array) -> tuple[Array, Array]:
    """The least-squares slope and intercept of ln(median), on its last axis, against 1/kT."""
    x = per_kt(temps_c)
    slope = logs @ (x - x.mean()) / np.sum((x - x.mean()) ** 2)
    return slope, logs.mean(axis=-1) - slope * x.mean()


def line_medians(temps_c: Array, logs: Array, at_c: Array) -> tuple[float, Array]:
    """That line's slope, Ea, and its medians exp(intercept + Ea / kT) at `at_c`."""
    slope, intercept = arrhenius_line(temps_c, logs)
    return float(slope), np.exp(intercept + slope * per_kt(at_c))


def slope_step(temps_c: Array, logs: Array, slope: float) -> Step:
    points = ", ".join(f"({precise(x)}, {precise(y)})" for x, y in zip(per_kt(temps_c), logs, strict=True))
    return Step("The closest straight line of ln(median) against 1/(kT)", f"slope through {points}", slope, "eV")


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
    base_c: Annotated[
        float, Arg(_WARM, "Coolest base plate", "°C", "The other two legs are hotter than this one.")
    ] = 175,
    step_c: Annotated[
        float, Arg(_STEP, "Step between plates", "°C", "Each leg is this much hotter than the last.")
    ] = 25,
    power_w: Annotated[float, Arg(NOT_NEGATIVE, "Power", "W", "This is the power that turns into heat.")] = 1,
    theta_c_per_w: Annotated[
        float, Arg(NOT_NEGATIVE, "Thermal resistance", "°C/W", "It lies between the channel and the base plate.")
    ] = 50,
    error_c: Annotated[
        float, Arg(_ERROR, "Error in the channel", "°C", "You believe it is this much hotter than it is.")
    ] = 10,
    ea: TrueEnergy = 1.6,
    use_c: Annotated[ChannelC, Like(rule=_WARM)] = 150,
) -> Channel:
    """Three base plates from `base_c` up, whose channels are believed `error_c` too hot.

    >>> channel_temperature(base_c=175, power_w=2, theta_c_per_w=30).channel_c
    array([235., 260., 285.])
    """
    bases, rise = base_c + step_c * np.arange(3), power_w * theta_c_per_w
    if bases[-1] + rise > CELSIUS.high:
        raise InputError(
            "multiplied by the thermal resistance takes the channel above 1000 °C. Lower one of them.", "power_w"
        )
    true = bases + rise
    believed, logs = true + error_c, gaas_log_median(ea, true)
    line_c = np.array([use_c, min(use_c, true[0], believed[0]), max(use_c, true[2], believed[2])])
    slope, fitted = line_medians(believed, logs, line_c)
    lines = np.array([np.exp(gaas_log_median(ea, line_c)), fitted])
    ratio = lines[1, 0] / lines[0, 0]

    def words(result: Channel) -> Words:
        columns = "Base plate (°C)", "Channel (°C)", "Believed (°C)", "Median (h)"
        heating = f"T = {precise(base_c)} + {precise(power_w)} × {precise(theta_c_per_w)}"
        return Words(
            answer=f"If you believe that the channels are {show(abs(error_c))} °C "
            f"{'cooler' if error_c < 0 else 'hotter'} than they are, a true {show(ea)} eV appears as "
            f"{show(slope, 3)} eV. You then predict {three_digits(ratio)} times the true life at {show(use_c)} °C.",
            figures=[
                Figure("Coolest channel", true[0], "°C"),
                Figure("Apparent Ea", slope, "eV"),
                Figure("Predicted ÷ true life", ratio),
            ],
            grounds=[TRUE_MEDIAN, Ground("Scatter of the simulated lives", "none")],
            tables=[Table("The three legs", columns, np.c_[bases, true, believed, result.medians].tolist(), True)],
            working=[
                Step("Coolest channel", heating, true[0], "°C"),
                slope_step(believed, logs, slope),
                Step("Life in use", f"{precise(lines[1, 0])} / {precise(lines[0, 0])}", ratio),
            ],
            assumptions=[
                "The error is the same in each leg, and the channel temperature in use is right.",
                "The thermal resistance is taken as constant, although in real GaAs it rises with temperature.",
            ],
        )

    return Channel(
        headline=Headline("Predicted ÷ true life", ratio),
        words=words,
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
    *,
    median_hours: Annotated[
        float, Arg(POSITIVE, "Median life", "h", "This is the median that the sample gave.")
    ] = 1000,
    sigma: Sigma = 0.5,
    units: Annotated[int, Arg(LEG_UNITS, "Units, all failed", help="Every unit ran until it failed.")] = 20,
    confidence: Confidence = 0.9,
) -> MedianLimits:
    """Student's t limits for a sample in which every unit failed. A folded table has the printed form.

    With t = 1.729 from a table, 1000 × exp(1.729 × 0.5 / √20) is 1,213:

    >>> round(median_limits().high_hours)
    1213
    """
    tail = (1 - confidence) / 2
    sizes = np.r_[units, np.unique(np.geomspace(min(units, 3), 100 if units <= 100 else 1000, 50).round())]
    ts = -stdtrit(sizes - 1, tail)
    right, printed = (student_limits(median_hours, sigma, ts, divisor) for divisor in (sizes**0.5, sizes))
    (low, high), t = right[:, 0], ts[0]

    def words(_: MedianLimits) -> Words:
        start = f"{precise(median_hours)} × exp({{}}{precise(t)} × {precise(sigma)} / √{units})"
        columns = "Form", "Lower (h)", "Upper (h)", "Tests in which the limits hold (%)"
        rows = [
            ("Right: σ / √N", low, high, 100 * confidence),
            ("Printed: σ / N", *printed[:, 0], 100 * printed_coverage(t, units)),
        ]
        student = f"t({units - 1} degrees of freedom, {precise(tail)} on each side)"
        return Words(
            answer=f"From {count(units, 'failure')}, the median life lies between {three_digits(low)} and "
            f"{three_digits(high)} h ({percent(confidence)} confidence, two-sided).",
            figures=[Figure("Lower limit", low, "h"), Figure("Upper limit", high, "h"), Figure("Student's t", t)],
            grounds=[_LOGNORMAL],
            tables=[Table("Limits with and without the square root", columns, rows, folded=True)],
            working=[
                Step("Chance of a miss on each side", f"(1 − {precise(confidence)}) / 2", tail),
                Step(f"Student's t for {units} units, which books list under {units} − 1", student, t),
                Step("Lower limit", start.format("−"), low, "h"),
                Step("Upper limit", start.format(""), high, "h"),
            ],
            assumptions=["Every unit failed. Sigma is estimated from the same sample, dividing by N − 1."],
        )

    return MedianLimits(
        headline=Headline("Lower limit on the median life", low, "h"),
        words=words,
        units=units,
        low_hours=low,
        high_hours=high,
        sizes=sizes[1:],
        right=right[:, 1:],
        printed=printed[:, 1:],
    )


class MedianMean(Result):
    median_hours: float
    mean_hours: float
    early_hours: float
    failed_by_mean: float
    hours: Array
    failed: Array


@method("Median and mean life", GAAS)
def median_and_mean(
    *,
    median_hours: Annotated[
        float, Arg(POSITIVE, "Median life", "h", "Half of the units have failed by this age.")
    ] = 1e6,
    sigma: Sigma = 1,
) -> MedianMean:
    """A lognormal's mean life, and how many units have failed before it.

    >>> round(median_and_mean(median_hours=1000, sigma=1).mean_hours)
    1649
    """
    mean, failed = lognormal_mean(median_hours, sigma), float(ndtr(sigma / 2))
    early = lognormal_life(median_hours, sigma, 0.01)
    logs = np.unique(np.r_[np.clip(sigma * np.linspace(-4, 4, 81), -5, 5), math.log(0.01), math.log(100)])

    def words(_: MedianMean) -> Words:
        m, s = precise(median_hours), precise(sigma)
        return Words(
            answer=f"A median of {show(median_hours)} h with sigma {show(sigma)} gives a mean life of "
            f"{three_digits(mean)} h. By that age, {percent(failed, 3)} of the units have failed.",
            figures=[
                Figure("Median life", median_hours, "h"),
                Figure("Mean life", mean, "h"),
                Figure("Life to 1 % failed", early, "h"),
            ],
            grounds=[_LOGNORMAL],
            working=[
                Step("Mean life", f"{m} × exp({s}² / 2)", mean, "h"),
                Step("Failed by then: the mean has z = σ / 2", f"Φ({s} / 2)", failed),
                Step("Life to 1 % failed, where z is −2.32635", f"{m} × exp({s} × −2.32635)", early, "h"),
            ],
            assumptions=[
                "The median and sigma are known exactly.",
                "The mean life is not one divided by the failure rate, because that rate changes with age.",
            ],
        )

    return MedianMean(
        headline=Headline("Mean life", mean, "h"),
        words=words,
        median_hours=median_hours,
        mean_hours=mean,
        early_hours=early,
        failed_by_mean=failed,
        hours=median_hours * np.exp(logs),
        failed=ndtr(logs / sigma),
    )
