"""Charts of acceleration, screening and test plans."""

import numpy as np

from relnb.methods.digits import count, percent, round_up, show
from relnb.methods.iec.acceleration import Acceleration
from relnb.methods.iec.burn import BurnIn
from relnb.methods.iec.early import EarlyFailure, Ratio, TwoRates
from relnb.methods.iec.mission import Mission
from relnb.methods.iec.plans import Plan
from relnb.methods.iec.qualification import Qualification
from relnb.methods.iec.risks import EarlyWear, Misjudged, PassChance
from relnb.methods.iec.sampling import Sampling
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
    Points,
    Rule,
    charts,
    here,
    lines,
    names,
)

_SHIPPED, _PASSES = (Axis("Operating hours since shipment", "log"), Axis("Chance to pass (%)", low=0, high=100))


_STRESSES = {
    "temp_c": "Test temperature (°C)",
    "voltage": "Test voltage (V)",
    "field": "Test field (MV/cm)",
    "current": "Test current",
    "humidity_pct": "Test humidity (% RH)",
    "swing_c": "Test swing (°C)",
}


@charts.register
def _acceleration(r: Acceleration) -> list[Chart]:
    marks = [
        Band(r.levels, r.curves[2], "Published range", base=r.curves[1]),
        Line(r.levels, r.curves[0], "Your coefficients"),
        *here(r.level, r.factor, f"× {show(r.factor)}"),
    ]
    about = "The factor against the test's stress, in the band that the published ranges allow."
    return [Chart(about, Axis(_STRESSES[r.stress]), Axis("Acceleration factor", "log"), marks)]


@charts.register
def _mission(r: Mission) -> list[Chart]:
    rows = np.arange(len(r.labels))
    marks = [
        Bars(100 * r.time_shares, rows - 0.19, "Share of the life", GREY, sideways=True, width=0.36),
        Bars(100 * r.damage_shares, rows + 0.19, "Share of the ageing", sideways=True, width=0.36),
    ]
    about = "Each row's share of the life beside its share of the ageing."
    return [Chart(about, Axis("Share (%)", low=0, high=100), names(r.labels), marks)]


@charts.register
def _early(r: EarlyFailure) -> list[Chart]:
    marks = [
        Line(r.hours, r.failed[0], "Without screening", ORANGE, style="--"),
        Line(r.hours, r.failed[1], "After screening"),
        *here(r.year_hours, r.first_year_ppm / 1e6, f"Year one: {show(r.first_year_ppm)} ppm"),
    ]
    about = "Weibull paper: the fraction failed since shipment, with and without screening."
    return [Chart(about, _SHIPPED, Axis("Failed (%)", "weibull", low=min(1e-6, r.first_year_ppm / 1e7)), marks)]


def early_hazard(r: EarlyFailure) -> list[Chart]:
    marks = [
        Line(r.hours, r.hazards[0], "Origin at production", ORANGE, style="--"),
        Line(r.hours, r.hazards[1], "Origin after screening"),
        Rule(x=r.year_hours, label="End of year one"),
    ]
    about = "The hazard against time. Screening cuts off the steep front of the bathtub."
    return [Chart(about, _SHIPPED, Axis("Hazard (FIT)", "log"), marks)]


def early_shapes(r: EarlyFailure) -> list[Chart]:
    marks = [Line(r.shapes, r.shape_ppms), *here(r.shape, r.first_year_ppm, f"{show(r.first_year_ppm)} ppm")]
    about = "First-year failures against the assumed shape, for the same screening result."
    return [Chart(about, Axis("Weibull shape m", "log"), Axis("First year (ppm)", "log"), marks)]


@charts.register
def _ratio(r: Ratio) -> list[Chart]:
    marks = [Line(r.counts, 100 * r.ratios), Rule(y=100), *here(r.failures, 100 * r.ratio, percent(r.ratio))]
    about = "The bound over the point estimate falls toward 100 % as failures add up."
    return [Chart(about, Axis("Failures seen", "log"), Axis("Bound ÷ point estimate (%)"), marks)]


@charts.register
def _two_rates(r: TwoRates) -> list[Chart]:
    ends = r.years[[0, -1]]
    marks = [
        Line(r.years, r.hazards, "Weibull hazard"),
        Line(ends, [r.weibull_fit] * 2, "Its mean", GREEN, style=":"),
        Line(ends, [r.exponential_fit] * 2, "Exponential", ORANGE, style="--"),
    ]
    about = "The falling Weibull hazard and its mean, beside the flat exponential rate."
    return [Chart(about, Axis("Years in use", low=0), Axis("Failure rate (FIT)", low=0), marks)]


@charts.register
def _burn_in(r: BurnIn) -> list[Chart]:
    marks: list[Mark] = [
        Line(r.oven_hours, r.ppms, "First year (ppm)"),
        Line(r.oven_hours, r.fits, "Mean rate (FIT)", ORANGE, style="-."),
    ]
    for target, unit, colour in ((r.target_ppm, "ppm", BLUE), (r.target_fit, "FIT", ORANGE)):
        if target is not None:
            marks.append(Rule(y=target, label=f"{unit} target", colour=colour))
    if r.judged_hours:
        marks += here(r.judged_hours, r.first_year_ppm, f"{show(r.judged_hours)} h")
        marks.append(Points(r.judged_hours, r.operating_fit, colour=INK, size=10))
    about = "First-year ppm and mean FIT against burn-in time, with their targets."
    return [Chart(about, Axis("Burn-in (oven hours)", "log"), Axis("ppm, or FIT", "log"), marks)]


@charts.register
def _plan(r: Plan) -> list[Chart]:
    marks = [
        Line(r.line[0], r.line[1], "A part that just meets the target"),
        Points(r.life_on_test, r.fraction, "The target", RED, marker="s", size=10),
        *here(r.aged_hours, r.test_fraction, f"{count(r.units, 'unit')}, {show(round_up(r.hours))} h"),
    ]
    paper = Axis("Failed (%)", "weibull", min(r.fraction, r.test_fraction) / 10, max(0.9, r.test_fraction))
    about = "Weibull paper: the line through the target, and the point on it that the test checks."
    return [Chart(about, Axis("Hours at the test's stress", "log"), paper, marks)]


def plan_trade(r: Plan) -> list[Chart]:
    marks = [
        Line(r.trade[0], r.trade[1]),
        *here(r.units, r.hours, f"{count(r.units, 'unit')}, {show(round_up(r.hours))} h"),
    ]
    about = "Every plan on this curve shows the same target: more units need fewer hours."
    return [Chart(about, Axis("Units on test", "log"), Axis("Test time (h)", low=0), marks)]


@charts.register
def _early_wear(r: EarlyWear) -> list[Chart]:
    about = "Three paths to the same target. A steeper shape keeps failures to the last years."
    return [Chart(about, Axis("Years in use"), Axis("Failed (ppm)"), lines(r.ages, r.curves))]


@charts.register
def _pass_chance(r: PassChance) -> list[Chart]:
    marks = [
        Line(r.margins, 100 * r.chances, "This plan", width=3),
        Line(r.margins, 100 * r.strict_chances, "The zero-failure plan", ORANGE, style="--"),
        Rule(x=1, label="On target"),
        *here(r.margin, 100 * r.chance, percent(r.chance, 3)),
    ]
    life = Axis(
        "True life ÷ target life",
        "log",
        r.margins[0],
        r.margins[-1],
        {m: f"{m:g}" for m in (0.5, 0.7, 1, 1.5, 2, 3, 5)} if r.margins[-1] / r.margins[0] < 20 else None,
    )
    return [Chart("The chance to pass rises with the part's true life.", life, _PASSES, marks)]


@charts.register
def _misjudged(r: Misjudged) -> list[Chart]:
    marks = [
        Line(r.shapes, 100 * r.curves[1], "At the true Ea", width=3),
        Line(r.shapes, 100 * r.curves[0], "At the assumed Ea", ORANGE, style="--"),
        Rule(y=100 * r.fraction, label="Target", colour=RED),
        *here(r.true_shape, 100 * r.shown, percent(r.shown, 3)),
    ]
    about = "The fraction that a passed test really shows, against the true shape."
    return [Chart(about, Axis("True Weibull shape"), Axis("Shown for the life (%)", "log"), marks)]


@charts.register
def _sampling(r: Sampling) -> list[Chart]:
    marks = [
        Line(100 * r.fractions, 100 * r.chances),
        *here(100 * r.ltpd, 100 * r.risk, f"LTPD: {percent(r.risk, 3)} pass"),
    ]
    about = "The operating curve: the chance that a lot passes, against its share of defectives."
    return [Chart(about, Axis("Defective in the lot (%)"), _PASSES, marks)]


@charts.register
def _qualification(r: Qualification) -> list[Chart]:
    rows = np.arange(len(r.tests))
    marks = [
        Bars([t.needed for t in r.tests], rows - 0.19, "Needed", sideways=True, width=0.36),
        Bars([t.planned for t in r.tests], rows + 0.19, "Planned", ORANGE, sideways=True, width=0.36),
    ]
    about = "For each life test, the time that the target needs beside the time that is planned."
    labels = names([t.name for t in r.tests])
    return [Chart(about, Axis("Hours on test (cycles, for cycling)", low=0), labels, marks)]
