"""The GaAs chapter's formulas in words."""

from typing import NamedTuple

import numpy as np

from relnb.core.checks import Array
from relnb.core.digits import count, percent, precise, show
from relnb.core.result import Figure, Step, Table
from relnb.methods.life.simulated_data import per_kt
from relnb.methods.words import Words


def slope_step(temps_c: Array, logs: Array, slope: float) -> Step:
    points = ", ".join(f"({precise(x)}, {precise(y)})" for x, y in zip(per_kt(temps_c), logs, strict=True))
    return Step("The closest straight line of ln(median) against 1/(kT)", f"slope through {points}", slope, "eV")


class Legs(NamedTuple):
    """Each leg's temperatures and ln(median), and what makes the temperatures differ."""

    base_c: Array
    true_c: Array
    believed_c: Array
    logs: Array
    power_w: float
    theta: float
    error_c: float


def channel(legs: Legs, *, ea: float, slope: float, use_c: float, lives: Array, ratio: float) -> Words:
    """`lives` is the true median in use, then the predicted one."""
    columns = "Base plate (°C)", "Channel (°C)", "Believed (°C)", "Median (h)"
    rows = np.c_[legs.base_c, legs.true_c, legs.believed_c, np.exp(legs.logs)].tolist()
    heating = f"T = {precise(legs.base_c[0])} + {precise(legs.power_w)} × {precise(legs.theta)}"
    return Words(
        answer=f"If you believe that the channels are {show(abs(legs.error_c))} °C "
        f"{'cooler' if legs.error_c < 0 else 'hotter'} than they are, a true {show(ea)} eV "
        f"appears as {show(slope)} eV, and you predict {show(ratio)} times the true "
        f"life at {show(use_c)} °C (simulated, with no scatter).",
        figures=[
            Figure("Coolest channel", legs.true_c[0], "°C"),
            Figure("Apparent Ea", slope, "eV"),
            Figure("Predicted ÷ true life", ratio),
        ],
        tables=[Table("The three legs", columns, rows, folded=True)],
        working=[
            Step("Coolest channel", heating, legs.true_c[0], "°C"),
            slope_step(legs.believed_c, legs.logs, slope),
            Step("Life in use", f"{precise(lives[1])} / {precise(lives[0])}", ratio),
        ],
        assumptions=[
            f"Simulated from a truth of {show(ea)} eV and a median of 1,000 h at 250 °C.",
            "The error is the same in each leg, and the channel temperature in use is right.",
            "The thermal resistance is taken as constant, although in real GaAs it rises with temperature.",
        ],
    )


class Student(NamedTuple):
    """Student's `t` for a sample, and how often the printed limits hold with it."""

    units: int
    confidence: float
    tail: float
    t: float
    held: float


def median_limits(median: float, sigma: float, student: Student, *, right: Array, printed: Array) -> Words:
    (n, confidence, tail, t, held), (low, high) = student, right
    start = f"{precise(median)} × exp({{}}{precise(t)} × {precise(sigma)} / {{}}{n})"
    columns = "Form", "Lower (h)", "Upper (h)", "Tests in which the limits hold (%)"
    rows = [("Right: σ / √N", low, high, 100 * confidence), ("Printed: σ / N", *printed, 100 * held)]
    return Words(
        answer=f"From {count(n, 'failure')}, the median life lies between {show(low)} and "
        f"{show(high)} h ({percent(confidence)} confidence, two-sided). "
        f"This rests on lognormal lives with a sigma of {show(sigma)}, and on every unit having failed.",
        figures=[Figure("Lower limit", low, "h"), Figure("Upper limit", high, "h"), Figure("Student's t", t)],
        tables=[Table("Limits with and without the square root", columns, rows, folded=True)],
        working=[
            Step("Chance of a miss on each side", f"(1 − {precise(confidence)}) / 2", tail),
            Step(
                f"Student's t for {n} units, which books list under {n} − 1",
                f"t({n - 1} degrees of freedom, {precise(tail)} on each side)",
                t,
            ),
            Step("Lower limit", start.format("−", "√"), low, "h"),
            Step("Upper limit", start.format("", "√"), high, "h"),
        ],
        assumptions=[
            "Lives are lognormal, and every unit failed. Sigma is estimated from the same sample, dividing by N − 1."
        ],
    )


def median_and_mean(median: float, sigma: float, *, mean: float, failed: float, early: float) -> Words:
    m, s = precise(median), precise(sigma)
    return Words(
        answer=f"A median of {show(median)} h with sigma {show(sigma)} gives a mean life of "
        f"{show(mean)} h. By that age, {percent(failed, 3)} of the units have failed.",
        figures=[
            Figure("Median life", median, "h"),
            Figure("Mean life", mean, "h"),
            Figure("Life to 1 % failed", early, "h"),
        ],
        working=[
            Step("Mean life", f"{m} × exp({s}² / 2)", mean, "h"),
            Step("Failed by then: the mean has z = σ / 2", f"Φ({s} / 2)", failed),
            Step("Life to 1 % failed, where z is −2.32635", f"{m} × exp({s} × −2.32635)", early, "h"),
        ],
        assumptions=[
            "Lives are lognormal, and the median and sigma are known exactly.",
            "The mean life is not one divided by the failure rate, because that rate changes with age.",
        ],
    )
