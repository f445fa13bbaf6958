"""The steps of lesson 5."""

from dataclasses import replace

import numpy as np

from relnb.core.digits import show, three_digits
from relnb.methods.life.gaas_experiment import MedianLine, ThreeLegs, lognormal_leg
from relnb.methods.life.gaas_formulas import MedianLimits, MedianMean
from relnb.methods.life.in_use.life_in_use import LifeAtUse
from relnb.methods.life.small_likelihood import COUNTS, READOUTS, SmallLikelihood, bell, chances
from relnb.methods.life.watched_test import MEDIAN_HOURS, PAPER, WatchedTest
from relnb.methods.teaching.bell import BellShare, Medians
from relnb.plots.chart import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    Axis,
    Band,
    Bars,
    Chart,
    Line,
    Mark,
    Note,
    Points,
    Rule,
    charts,
)
from relnb.plots.life import across_celsius, against_stress


def _hours(label: str, *ticks: float) -> Axis:
    return Axis(label, "log", ticks[0], ticks[-1], {tick: show(tick) for tick in ticks})


@charts.register
def _bell(r: BellShare) -> list[Chart]:
    below = r.millivolts <= r.limit_mv
    marks = [
        Bars(r.millivolts[below][1:] - 0.5, r.heights[below][1:], "Parts below the limit", RED, width=1.1),
        Line(r.millivolts, r.heights),
        Rule(x=r.limit_mv, label="Limit", colour=RED),
    ]
    about = "A bell curve of threshold voltages. The shaded area is the share of the parts below the limit."
    x, y = Axis("Threshold voltage (mV)", low=600, high=800), Axis("Parts in each mV (%)", low=0, high=4.2)
    return [Chart(about, x, y, marks)]


@charts.register
def _medians(r: Medians) -> list[Chart]:
    top = max(55, r.places.max() + 1)
    marks = [
        Band(r.within, [top, top], "One standard error"),
        Rule(x=MEDIAN_HOURS, label="Truth", colour=INK),
        Points(r.bin_hours[:-1], r.places[:-1], "One test", GREY, size=4),
        Points(r.bin_hours[-1], r.places[-1], "The latest", RED, marker="D"),
    ]
    about = "Each simulated test is a dot, piled above the median that it gave. The piles form a bell."
    x = _hours("Median that the test gave (h)", 250, 500, 1000, 2000, 4000)
    return [Chart(about, x, Axis("Number of tests", low=0, high=top), marks)]


def first_failures(r: MedianMean) -> Chart:
    chart = charts(r)[0]
    return replace(chart, marks=[*chart.marks, Points(r.early_hours, 1, "1 % failed", RED, marker="D", size=10)])


def beside_lives(r: WatchedTest, hours: list[float]) -> Chart:
    """Once the film reaches the paper, it also has the line of these other lives."""
    chart, other = charts(r)[0], lognormal_leg("", np.log(hours))
    line = Line(other.line_hours, other.line_fractions, "The five units in the picture", GREY, width=1)
    return replace(chart, marks=[line, *chart.marks]) if r.frame >= PAPER else chart


def steady_limits(r: MedianLimits) -> Chart:
    return replace(charts(r)[0], y=Axis("Median life (h)", low=0, high=max(2500, 1.1 * r.high_hours)))


def steady_legs(r: ThreeLegs) -> Chart:
    return replace(charts(r)[0], x=_hours("Time (h)", 30, 100, 300, 1000, 3000, 10_000, 30_000))


def piled_lines(r: MedianLine) -> Chart:
    chart, runs = charts(r)[0], len(r.earlier)
    # NaN lifts the pen, so that one mark draws every line.
    x, y = np.tile([*across_celsius(r.line_c), np.nan], runs), np.c_[r.earlier[:, 1:], np.full(runs, np.nan)]
    earlier = [
        Line(x, y, "Earlier tests", GREY, width=0.5),
        Points(np.full(runs, across_celsius(r.use_c)), r.earlier[:, 0], colour=GREY, size=4),
    ]
    latest = [mark for mark in chart.marks if mark.label != "Truth"]
    lives = [*r.earlier[:, 0], r.use_hours]
    # To the left of the fan, one below it and one above.
    heights = {min(lives): min(lives) / 3, max(lives): max(lives)} if runs else {}
    ends = [Note(chart.x.low or 0, height, f"{three_digits(life)} h") for life, height in heights.items()]
    about = "The line of each simulated test. The lines agree in the ovens, and fan out toward the temperature of use."
    return Chart(about, chart.x, replace(chart.y, low=100, high=3e7), [*earlier, *latest, *ends])


def against_target(r: MedianLine, target_hours: float) -> Chart:
    chart, use = charts(r)[0], across_celsius(r.use_c)
    marks = [
        Rule(y=target_hours, label="Target", colour=INK),
        Line([use, use], r.use_limits or [], "Limits", GREEN, width=6),
        *(mark for mark in chart.marks if mark.label != "Truth"),
    ]
    names = {"Median": "Finished leg", "In use": ""}
    marks = [replace(mark, label=names.get(mark.label, mark.label)) for mark in marks]
    if short := r.hours_without_survivors:
        marks.append(Points(use, short, colour=ORANGE, size=10, hollow=True))
    about = "The fit and its limits in use, against the target. The line that leaves the survivors out is too flat."
    return Chart(about, chart.x, replace(chart.y, low=100, high=1e8), marks)


def guess_over_record(r: SmallLikelihood) -> Chart:
    """Each unit stands in the stretch of time where its life is known to lie."""
    each, edges = chances(np.array(r.median_hours)), np.array([*READOUTS, 16_000])
    marks: list[Mark] = [Line(hours := np.geomspace(125, edges[-1], 141), bell(hours, r.median_hours), colour=INK)]
    looks = ("A failed", "B and C failed", "D and E survived"), (RED, ORANGE, BLUE), "XX>"
    for at, (label, colour, marker) in enumerate(zip(*looks, strict=True)):
        hours, units = np.geomspace(edges[at], edges[at + 1], 40), int(COUNTS[at])
        marks += [
            Band(hours, bell(hours, r.median_hours), colour=colour),
            Points(
                np.full(units, 1.4 * edges[at]), 0.06 + 0.08 * np.arange(units), label, colour, marker=marker, size=12
            ),
            Note(1.15 * edges[at], 1.04, show(each[at], 2)),
        ]
    about = "The bell of your guess over the five units. The area of each shaded part is the chance of a unit in it."
    x = _hours("Time (h). Dashed lines mark the readouts", 125, 250, *READOUTS, 4000, 8000, edges[-1])
    return Chart(about, x, Axis("The bell of your guess", low=0, high=1.2, ticks={0: ""}), [*marks, Rule(x=READOUTS)])


def slope_alone(r: LifeAtUse) -> Chart:
    """Where the shape is what is asked for, no time is marked as the answer."""
    chart = charts(r)[0]
    return replace(chart, marks=[mark for mark in chart.marks if mark.label != "The answer"])


def legs_and_line(r: LifeAtUse, all_legs: LifeAtUse | None) -> Chart:
    """With the legs that had no failure and, for comparison, the fit of `all_legs`."""
    chart, own = against_stress(r, "temp_c"), r.model.estimate.problem
    idle = np.flatnonzero(own.leg_failures == 0)
    stopped = [own.times.low[own.times.leg == leg].max() for leg in idle]
    marks: list[Mark] = [
        Points(across_celsius(own.levels[idle, 0]), stopped, "Stopped, no failure", ORANGE, marker="^")
    ]
    if r.arrhenius and "life" in r.intervals:
        marks.append(Line(across_celsius([r.arrhenius.use_c] * 2), r.intervals["life"], "Limits", GREEN, width=6))
    if not all_legs or not (whole := all_legs.arrhenius):
        return replace(chart, marks=[*marks, *chart.marks])
    marks += [
        Line(across_celsius(whole.line_c), whole.line_hours, "Fit to all five legs", GREY, style="--"),
        *(mark for mark in chart.marks if mark.label != "Each leg by itself"),
        Points(across_celsius(whole.temps_c), whole.hours, "Leg with failures"),
    ]
    steady = against_stress(all_legs, "temp_c").x if r.arrhenius and r.arrhenius.use_c == whole.use_c else chart.x
    marks = [replace(mark, label="") if mark.label == "In use" else mark for mark in marks]
    return replace(chart, x=steady, y=replace(chart.y, low=10, high=1e7), marks=marks)
