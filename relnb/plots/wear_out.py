"""Charts of wear-out plans and their risks."""

import numpy as np

from relnb.core.digits import count, percent, round_up, show
from relnb.methods.acceleration.factor import Acceleration
from relnb.methods.teaching.sample_luck import MOST_SAMPLES, PassShows, Samples
from relnb.methods.wear_out.area_scaling import AreaScaling
from relnb.methods.wear_out.plans import Plan
from relnb.methods.wear_out.risks import EarlyWear, Misjudged, PassChance
from relnb.plots.chart import (
    GREEN,
    GREY,
    ORANGE,
    RED,
    Axis,
    Chart,
    Line,
    Points,
    Rule,
    charts,
    further_charts,
    here,
    lines,
)

TEN_YEARS = 87_600
_PASSES = Axis("Chance to pass (%)", low=0, high=100)


@charts.register
def _samples(r: Samples) -> list[Chart]:
    """Each sample is a mark, stacked on the earlier ones that had as many failures."""
    height = np.tril(r.seen[:, None] == r.seen).sum(axis=1)
    passed, most = r.seen <= r.allowed, max(r.most_seen, r.allowed + 1, 4)
    expected = len(r.seen) * r.chances[: most + 1]
    marks = [
        Points(r.seen[passed], height[passed], "A sample that passed", GREEN, size=5),
        Points(r.seen[~passed], height[~passed], "A sample that failed", RED, marker="X", size=6),
        Points(np.arange(len(expected)) + 0.18, expected, "Expected height", GREY, marker="<", size=9),
        Rule(x=r.allowed + 0.5),
    ]
    top = 1.1 * max(r.tallest, MOST_SAMPLES * float(r.chances.max()))
    about = "Each simulated sample is stacked above its number of failures. Those left of the dashed line passed."
    return [
        Chart(about, Axis("Failures in the sample", "count", -0.5, most + 0.5), Axis("Samples", "count", 0, top), marks)
    ]


@charts.register
def _pass_shows(r: PassShows) -> list[Chart]:
    marks = [
        Line(100 * r.fractions, 100 * r.chances, width=3),
        Rule(y=100 * (1 - r.confidence)),
        *here(100 * r.fraction, 100 * (1 - r.confidence), percent(r.fraction, 3)),
    ]
    share = Axis("Share of all parts that would fail (%)", "log", 100 * r.fractions[0], 100)
    return [Chart("The worse the parts are, the less often a sample of them passes.", share, _PASSES, marks)]


def life_on_test(r: Acceleration) -> Chart:
    hours = TEN_YEARS / (r.heat_alone or r.factor)
    marks = [Line(r.levels, TEN_YEARS / r.curves[0], width=3), *here(r.level, hours, f"{show(hours, 3)} h")]
    about = "The time on test that is worth ten years in use. It falls steeply as the test voltage rises."
    return Chart(about, Axis("Test voltage (V)"), Axis("One life on test (h)", "log"), marks)


@charts.register
def _area(r: AreaScaling) -> list[Chart]:
    marks = [
        Line(r.structure[0], r.structure[1], "The test structure", ORANGE, style="--"),
        Line(r.product[0], r.product[1], "The product", width=3),
        Rule(y=r.fraction),
        *here(r.years, r.fraction, f"{show(r.years)} years"),
    ]
    ends = min(r.structure_years / 1e5, r.years / 2), max(100 * r.structure_years, 2 * r.years)
    paper = Axis("Failed (%)", "weibull", r.fraction / 10, max(0.5, r.fraction))
    about = "Weibull paper: a larger area moves the line toward shorter lives, and keeps its slope."
    return [Chart(about, Axis("Years in use", "log", *ends), paper, marks)]


@charts.register
def _plan(r: Plan) -> list[Chart]:
    marks = [
        Line(r.line[0], r.line[1], "A product that just meets the target"),
        Points(r.life_on_test, r.fraction, "The target", RED, marker="s", size=10),
        *here(r.aged_hours, r.test_fraction, f"{count(r.units, 'unit')}, {show(round_up(r.hours))} h"),
    ]
    paper = Axis("Failed (%)", "weibull", min(r.fraction, r.test_fraction) / 10, max(0.9, r.test_fraction))
    about = "Weibull paper: the line through the target, and the point on it that the test checks."
    return [Chart(about, Axis("Hours at the test's stress", "log"), paper, marks, "probability")]


@further_charts.register
def plan_trade(r: Plan) -> list[Chart]:
    marks = [
        Line(r.trade[0], r.trade[1]),
        *here(r.units, r.hours, f"{count(r.units, 'unit')}, {show(round_up(r.hours))} h"),
    ]
    about = "Every plan on this curve shows the same target: more units need fewer hours."
    return [Chart(about, Axis("Units on test", "log"), Axis("Test time (h)", low=0), marks, "trade")]


def units_for_hours(r: Plan) -> Chart:
    units, hours = r.trade
    marks = [Line(hours, units), *here(r.hours, r.units, f"{count(r.units, 'unit')}, {show(r.hours)} h")]
    about = "The units that a plan needs fall steeply as its test time grows."
    return Chart(
        about,
        Axis("Test time (h)", low=0, high=1.1 * max(*hours, r.hours)),
        Axis("Units on test", "log", units[0] / 1.5, units[-1] * 1.5),
        marks,
    )


@charts.register
def _early_wear(r: EarlyWear) -> list[Chart]:
    about = "Three paths to the same target. A steeper shape keeps failures to the last years."
    return [Chart(about, Axis("Years in use"), Axis("Failed (ppm)"), lines(r.ages, r.curves))]


@charts.register
def _pass_chance(r: PassChance) -> list[Chart]:
    marks = [
        Line(r.margins, 100 * r.chances, "This plan", width=3),
        Line(r.margins, 100 * r.strict_chances, "The plan that allows no failure", ORANGE, style="--"),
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
    return [Chart("The chance to pass rises with the product's true life.", life, _PASSES, marks)]


@charts.register
def _misjudged(r: Misjudged) -> list[Chart]:
    marks = [
        Line(r.shapes, 100 * r.curves[1], "At the true Ea", width=3),
        Line(r.shapes, 100 * r.curves[0], "At the assumed Ea", ORANGE, style="--"),
        Rule(y=100 * r.fraction, label="Target", colour=RED),
        *here(r.true_shape, 100 * r.shown, percent(r.shown, 3)),
    ]
    about = "The fraction that a passed test really shows, against the true shape."
    return [Chart(about, Axis("True Weibull shape"), Axis("Failed by the end of life, at most (%)", "log"), marks)]
