"""Charts of comparisons, monitors, early life, boards, stress limits and test plans."""

from dataclasses import replace

import numpy as np

from relnb.core.phrases import capital
from relnb.methods.burn_in.early_life_rate import EarlyLife
from relnb.methods.groups.lives import LivesCompared
from relnb.methods.groups.rates import RatesCompared
from relnb.methods.groups.trend import RateTrend
from relnb.methods.life.in_use.stress_limit import StressLimit
from relnb.methods.life.life_test_plan import LifeTestPlan
from relnb.methods.rates.board import Board
from relnb.plots import life
from relnb.plots.chart import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    RED,
    SKY,
    Axis,
    Bars,
    Chart,
    Line,
    Mark,
    Note,
    Points,
    Rule,
    charts,
    here,
    names,
    paired_bars,
)

_MOST_BARS, _MOST_TICKS = 10, 6


def _target(level: float | None) -> list[Mark]:
    return [] if level is None else [Rule(y=level, label="Target", colour=RED)]


@charts.register
def _lives(r: LivesCompared) -> list[Chart]:
    x = life.time_axis([part for group in r.series for part in (group.hours, group.line_hours)], unit=r.unit)
    x = replace(x, label=f"{x.label}, moved to {r.where}") if r.where else x
    lines = "a line of its own" if r.shapes_differ else "a line of the common slope"
    about = f"The fraction failed against time: each group's failures, with {lines}."
    return [Chart(about, x, life.paper_axis(r.distribution, r.span), life.leg_marks(r.series), "probability")]


@charts.register
def _rates(r: RatesCompared) -> list[Chart]:
    (estimate, low, high), rows = r.fits.T, np.arange(len(r.fits))
    left = 10 ** np.floor(np.log10(min(low[low > 0].min(), high.min() / 10)))
    # NaN lifts the pen between the groups.
    ends = np.column_stack([low.clip(left), high, np.full(len(rows), np.nan)])
    marks = [
        Line(ends, rows.repeat(3), "Limits", SKY, width=4),
        Points(estimate[estimate > 0], rows[estimate > 0], "Estimate", INK),
        Points(
            high[estimate == 0],
            rows[estimate == 0],
            "" if estimate.all() else "No failure: upper limit",
            INK,
            marker="<",
            hollow=True,
        ),
    ]
    about = "Each group's failure rate in use, with its two-sided limits. The reference is at the top."
    return [Chart(about, Axis("Failure rate in use (FIT)", "log", left), names([r.reference, *r.ratios]), marks)]


@charts.register
def _trend(r: RateTrend) -> list[Chart]:
    labels = dict(zip(r.numbers.tolist(), r.labels, strict=True))
    stride, last = int(r.numbers[-1]) // _MOST_TICKS + 1, int(r.numbers[-1])
    ticks = {at: text for at, text in labels.items() if (last - at) % stride == 0}
    marks = [
        Bars(r.numbers, r.point_fits, "Each period's estimate", SKY, width=0.6),
        Points(r.numbers, r.fits, "Its upper bound", GREY, size=6, hollow=True),
        Line(r.numbers, r.rolling_fits, "Rolling upper bound", BLUE, width=3),
        *_target(r.target_fit),
        Points(last, r.fit, colour=INK, size=10),
    ]
    about = "Each period's failure rate with its upper bound, and the rolling bound against the target."
    return [
        Chart(
            about,
            Axis(capital(r.period), low=-0.6, high=last + 0.6, ticks=ticks),
            Axis("Failure rate (FIT)", low=0),
            marks,
        )
    ]


@charts.register
def _early_life(r: EarlyLife) -> list[Chart]:
    marks = [
        Line(r.shapes, r.ppms, width=3),
        *_target(r.target_ppm),
        *here(r.shape, r.ppm, r.headline.text if r.headline else ""),
    ]
    about = "The bound on the early failures against the Weibull shape that is assumed."
    return [
        Chart(
            about, Axis("Weibull shape (1 is a constant rate)", low=0, high=1), Axis("Upper bound (ppm)", low=0), marks
        )
    ]


@charts.register
def _board(r: Board) -> list[Chart]:
    drawn, rest = list(r.shares[:_MOST_BARS]), r.shares[_MOST_BARS:]
    drawn += [(f"The other {len(rest):,} rows", sum(share for _, share in rest))] if rest else []
    labels, shares = [name for name, _ in drawn], [100 * share for _, share in drawn]
    marks: list[Mark] = [Bars(shares, np.arange(len(drawn)), sideways=True)]
    if r.missing:
        labels.append(r.missing[0] if len(r.missing) == 1 else f"{len(r.missing):,} parts")
        marks.append(Note(0, len(drawn), "No figure is given", RED, level=True))
    about = "Each part's share of the board's failure rate, the largest first."
    return [Chart(about, Axis("Share of the board's rate (%)", low=0), names(labels), marks)]


@charts.register
def _limit(r: StressLimit) -> list[Chart]:
    is_heat = r.stress == "temp_c"
    chart = life.against_stress(r.at_safe_level, r.stress)
    best, safe = life.across_celsius([r.level, r.safe_level]) if is_heat else (r.level, r.safe_level)
    marks = [mark for mark in chart.marks if mark.label != "In use" and np.size(mark.x)]
    margin = 0.03 * abs((chart.x.high or 0) - (chart.x.low or 0))
    if not (chart.x.low or 0) + margin < best < (chart.x.high or 0) - margin:  # The level lies beyond the test's.
        marks.append(Line([safe, best], [r.at_safe_level.hours or r.life, r.life], colour=INK))
    marks += [Rule(y=r.life, label="Life wanted", colour=RED), Points(best, r.life, "Best estimate", INK, hollow=True)]
    marks += [
        Points(safe, r.life, "Safe level", ORANGE, marker="D"),
        Note(safe, r.life, r.headline.text if r.headline else ""),
    ]
    x = replace(chart.x, low=min(chart.x.low or 0, best - margin), high=max(chart.x.high or 0, best + margin))
    return [
        Chart("Life against the stress, and the levels at which it meets the life that is wanted.", x, chart.y, marks)
    ]


@charts.register
def _plan(r: LifeTestPlan) -> list[Chart]:
    rows = np.arange(len(r.legs))
    marks = [
        *paired_bars(("Your units", r.units), ("The best split", r.best_units)),
        Points([*r.failures, *r.best_failures], [*(rows - 0.2), *(rows + 0.2)], "Failures to expect", INK),
    ]
    about = "The units in each leg, as planned and in the best split, with the failures to expect."
    return [Chart(about, Axis("Units", low=0), names(r.legs), marks)]
