"""Charts of a qualification plan and its sampling."""

from dataclasses import replace

import numpy as np

from relnb.core.digits import percent, round_up, show
from relnb.core.result import Result
from relnb.methods.laws.hazards import fraction_failed
from relnb.methods.qualification.plan import Qualification
from relnb.methods.wear_out.fixed_life_test import FixedTest
from relnb.methods.wear_out.sampling import Sampling
from relnb.plots.chart import (
    COLOURS,
    GREEN,
    ORANGE,
    RED,
    Axis,
    Bars,
    Chart,
    Line,
    Note,
    Points,
    Rule,
    charts,
    here,
    names,
)

_PASSES = Axis("Chance to pass (%)", low=0, high=100)


@charts.register
def _sampling(r: Sampling) -> list[Chart]:
    marks = [
        Line(100 * r.fractions, 100 * r.chances),
        *here(100 * r.ltpd, 100 * r.risk, f"LTPD: {percent(r.risk, 3)} pass"),
    ]
    about = "The chance that a lot passes falls as its share of defective parts rises."
    return [Chart(about, Axis("Defective parts in the lot (%)"), _PASSES, marks)]


@charts.register
def _fixed_test(r: FixedTest) -> list[Chart]:
    marks = [
        Line(r.temps_c, r.curves[0], "Equals one life", GREEN, style="-."),
        Line(r.temps_c, r.curves[1], "Shows the target", width=3),
        Rule(y=r.hours, label="Planned", colour=ORANGE),
        *here(r.use_c, r.needed, f"{show(round_up(r.needed))} h"),
    ]
    hours = Axis("Hours on test", "log", min(10, r.one_life, r.hours), max(1e5, r.needed, r.hours))
    about = "A hotter mission needs a longer test. The planned test is enough only where it lies above both curves."
    return [Chart(about, Axis("Junction temperature in use (°C)"), hours, marks)]


@charts.register
def _qualification(r: Qualification) -> list[Chart]:
    rows = np.arange(len(r.tests))
    marks = [
        Bars([t.one_life for t in r.tests], rows - 0.27, "Equals one life", GREEN, sideways=True, width=0.25),
        Bars([t.enough for t in r.tests], rows, "Shows the target", sideways=True, width=0.25),
        Bars([t.planned for t in r.tests], rows + 0.27, "Planned", ORANGE, sideways=True, width=0.25),
    ]
    about = "For each test: the time that equals one life, the time that shows the target, and the planned time."
    labels = names([t.name for t in r.tests])
    return [Chart(about, Axis("Hours on test (cycles, for cycling)", low=0), labels, marks)]


def times_on_test(r: Qualification, longest: float) -> Chart:
    """On an axis that stands still, unless a test needs more."""
    most = max(longest, *(1.05 * max(t.enough, t.planned) for t in r.tests))
    return replace(chart := charts(r)[0], x=replace(chart.x, high=most))


def budget_used(r: Qualification) -> Chart:
    tests = [t for t in r.tests if t.counts]
    each, whole, at = [100 * fraction_failed(t.hazard_shown) for t in tests], 100 * r.shown, len(tests)
    marks = [
        Bars(each, range(at), sideways=True, width=0.6),
        Bars([whole], [at], colour=ORANGE, sideways=True, width=0.6),
        Rule(x=100 * r.verdict.fraction, label="Failure budget", colour=RED),
        *(Note(share, row, f"{show(share, 3)} %", level=True) for row, share in enumerate([*each, whole])),
    ]
    about = "The share of parts that each test still allows to fail in life, and that of the whole plan."
    across = Axis("May still fail in life (%)", low=0, high=max(0.45, 1.2 * whole))
    return Chart(about, across, names([*(t.name for t in tests), "Whole plan"]), marks)


def kinds_of_test(checklist: Result) -> Chart:
    rows = [(kind, str(row[1])) for kind, table in enumerate(checklist.tables) for row in table.rows]
    marks = [Points(kind, at, colour=COLOURS[kind]) for at, (kind, _) in enumerate(rows)]
    across = Axis("", low=-0.5, high=2.6, ticks={0: "Life", 1: "Strength", 2: "Supplementary"})
    return Chart("Each test of the checklist, with its kind.", across, names([name for _, name in rows]), marks)
