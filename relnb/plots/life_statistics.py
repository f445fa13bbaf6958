"""Charts that teach the statistics of life data: a test as a film, a likelihood, and two mechanisms."""

import numpy as np
from scipy.special import ndtri

from relnb.core.checks import Array
from relnb.methods.life.small_likelihood import SmallLikelihood
from relnb.methods.life.two_mechanisms import LINE_C, TwoMechanisms
from relnb.methods.life.watched_test import (
    BARS,
    BELL,
    BIN,
    FITTED,
    MEDIAN_HOURS,
    PAPER,
    PILES,
    RUN,
    SIGMA,
    TRUTH,
    WatchedTest,
    expected_pile,
)
from relnb.plots.chart import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    STYLES,
    Axis,
    Band,
    Chart,
    Line,
    Mark,
    Points,
    Rule,
    charts,
    here,
)
from relnb.plots.life import across_celsius, celsius_axis

_TIME = Axis("Time (h), on a logarithmic axis", "log", 100, 10_000)
_LOWEST = 0.003  # The paper holds the first of 100 failures.
_EDGE = -float(ndtri(_LOWEST))


@charts.register
def _watched(r: WatchedTest) -> list[Chart]:
    rows, tallest = np.arange(1.0, len(r.lives) + 1), max(r.places.max() + 1, 0.4 * len(r.lives))
    # Where each failure stands in each scene: its hours, and its height as a share of the plot's.
    on_lines, in_piles = (r.lives, rows / (len(rows) + 1)), (r.bin_hours, (r.places - 0.5) / tallest)
    if r.frame <= RUN:
        return [_time_lines(r, rows)]
    if r.frame < PILES:
        return [_moving(on_lines, in_piles, (r.frame - RUN) / (PILES - RUN))]
    if r.frame <= BELL:
        return [_histogram(r, tallest)]
    if r.frame < PAPER:
        return [_moving(in_piles, (r.lives, (1 + ndtri(r.positions) / _EDGE) / 2), (r.frame - BELL) / (PAPER - BELL))]
    return [_on_paper(r)]


def _time_lines(r: WatchedTest, rows: Array) -> Chart:
    ends, gap, failed = np.minimum(r.lives, r.clock_hours), np.full(len(rows), np.nan), r.lives <= r.clock_hours
    marks = [
        Line(np.c_[np.full(len(rows), 100), ends, gap], np.c_[rows, rows, gap], colour=SKY, width=1),
        Rule(x=r.clock_hours),
        Points(r.lives[failed], rows[failed], colour=RED, size=6),
    ]
    about = "Each simulated unit is a line that grows with time, and ends in a dot when the unit fails."
    return Chart(about, _TIME, Axis("Unit number", low=0, high=len(rows) + 1), marks)


def _moving(start: tuple[Array, Array], end: tuple[Array, Array], part: float) -> Chart:
    hours, height = start[0] * (end[0] / start[0]) ** part, start[1] + (end[1] - start[1]) * part
    y = Axis("The failures are moving", low=0, high=1, ticks={0: ""})
    return Chart("The same failures move to their next places.", _TIME, y, [Points(hours, height, colour=RED, size=6)])


def _histogram(r: WatchedTest, tallest: float) -> Chart:
    marks: list[Mark] = []
    if r.frame >= BARS:
        middles, sizes = np.unique(r.bin_hours, return_counts=True)
        sides = np.exp(0.48 * BIN * np.array([-1, 1]))
        marks += [Band(middle * sides, [size, size]) for middle, size in zip(middles, sizes, strict=True)]
    if r.frame > BARS:
        hours = np.geomspace(100, 100 * 100 ** ((r.frame - BARS) / (BELL - BARS)), 101)
        marks.append(Line(hours, expected_pile(hours, len(r.lives)), colour=INK, style="--"))
    marks.append(Points(r.bin_hours, r.places - 0.5, colour=RED, size=6))
    about = "The same failures, piled up by their lives, form a histogram with roughly the shape of a bell."
    return Chart(about, _TIME, Axis("Failures in each pile", low=0, high=tallest), marks)


def _on_paper(r: WatchedTest) -> Chart:
    ends, z = [_LOWEST, 1 - _LOWEST], np.array([-_EDGE, _EDGE])
    marks: list[Mark] = [Points(r.lives, r.positions, colour=RED, size=6)]
    if r.frame >= FITTED:
        marks.append(Line(r.median_hours * np.exp(r.sigma * z), ends))
    if r.frame >= TRUTH:
        marks.append(Line(MEDIAN_HOURS * np.exp(SIGMA * z), ends, colour=INK, style="--"))
    about = "The same failures on lognormal probability paper lie near a straight line."
    return Chart(about, _TIME, Axis("Failed (%), lognormal paper", "normal", ends[0], ends[1]), marks)


@charts.register
def _likelihood(r: SmallLikelihood) -> list[Chart]:
    marks = [Line(r.medians, r.curve), *here(r.median_hours, r.likelihood, "Your guess")]
    x = Axis("Guess at the median life (h)", "log", r.medians[0], r.medians[-1])
    about = "The likelihood of the record for each guess at the median life. It has one peak."
    return [Chart(about, x, Axis("Likelihood", low=0, high=0.005), marks)]


@charts.register
def _two_mechanisms(r: TwoMechanisms) -> list[Chart]:
    x, use = across_celsius(LINE_C), across_celsius(r.use_c)
    looks = zip(r.lines.items(), (BLUE, PURPLE, ORANGE), STYLES, strict=False)
    marks = [
        Band(across_celsius([125, 175]), [1e7, 1e7], "Tested", GREY, base=1),
        *(Line(x, hours, name, colour, style=style) for (name, hours), colour, style in looks),
        Rule(x=use),
        Points(use, r.true_hours, "Truth in use", INK, marker="D"),
    ]
    about = "Life against temperature. The metal fails first in the hot legs, and the oxide fails first in use."
    return [Chart(about, celsius_axis(LINE_C), Axis("Life to 0.1 % failed (h)", "log", 1, 1e7), marks)]
