"""Charts of life data: probability paper, Arrhenius plots and drift."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np
from numpy.typing import ArrayLike

from relnb.core.checks import Array
from relnb.core.digits import three_digits
from relnb.core.phrases import capital, with_unit
from relnb.methods.conventions import ZERO_C
from relnb.methods.life.drift.times_to_failure import Drift
from relnb.methods.life.families import EXTREME, FAMILIES
from relnb.methods.life.fit import LifeModel
from relnb.methods.life.fit_grounds import stress_name, stress_unit
from relnb.methods.life.gaas_experiment import MedianLine, Scatter, ThreeLegs
from relnb.methods.life.gaas_formulas import Channel, MedianLimits, MedianMean
from relnb.methods.life.in_use.comparison import Comparison
from relnb.methods.life.in_use.life_in_use import LifeAtUse
from relnb.methods.life.in_use.probability_plot import Series, as_tested
from relnb.methods.life.in_use.rival_laws import TITLES
from relnb.methods.life.in_use.stress_plot import Slope, StressCurve
from relnb.plots.chart import (
    BLUE,
    COLOURS,
    GREY,
    INK,
    MARKERS,
    ORANGE,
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
)

_MEDIAN = Axis("Median life (h)", "log")


def paper_axis(distribution: str, fractions: ArrayLike) -> Axis:
    weibull = FAMILIES[distribution].standard is EXTREME
    low, high = (float(f"{end:.3g}") for end in np.take(fractions, [0, -1]))
    label = f"Failed (%), {'Weibull' if weibull else distribution} paper"
    return Axis(label, "weibull" if weibull else "normal", low, high)


def _time(unit: str) -> str:
    return "Time (h)" if unit == "h" else "Cycles"


def time_axis(parts: Sequence[ArrayLike], logged: bool = True, unit: str = "h") -> Axis:
    """A time axis that holds these times. Other marks may run off it."""
    hours = np.concatenate([np.ravel(part) for part in parts])
    hours = hours[(hours > 0) & np.isfinite(hours)]
    if not logged or not len(hours):
        return Axis(_time(unit), "log" if logged else "linear")
    low, high = np.log10([hours.min(), hours.max()]).clip(-299, 299)
    return Axis(_time(unit), "log", 10.0 ** math.floor(low - 0.01), 10.0 ** math.ceil(high + 0.01))


def _parameters(model: LifeModel, eta: float | None) -> str:
    if model.shape is None or eta is None or not math.isfinite(eta):
        return ""
    unit = model.estimate.problem.unit
    return f"η {'≥' if model.is_bound else '='} {three_digits(eta)} {unit}, shape {three_digits(model.shape)}"


def leg_marks(legs: Sequence[Series]) -> list[Mark]:
    marks: list[Mark] = []
    for i, (leg, colour, marker) in enumerate(zip(legs, cycle(COLOURS), cycle(MARKERS))):
        marks.append(Line(leg.line_hours, leg.line_fractions, colour=colour, width=1.2))
        hollow = i >= len(COLOURS)
        marks.append(Points(leg.hours, leg.fractions, leg.label, colour, marker=marker, size=6, hollow=hollow))
    return marks


def across_celsius(temps_c: ArrayLike) -> Array:
    """Where a temperature lies on an Arrhenius axis, with hotter to the right."""
    return np.asarray(-1000 / (np.asarray(temps_c) + ZERO_C))


def celsius_axis(temps_c: ArrayLike) -> Axis:
    low, high = float(np.min(temps_c)), float(np.max(temps_c))
    step = next(size for size in (5, 10, 25, 50, 100, 250) if high - low <= 7 * size)
    ticks = np.arange(math.ceil(low / step - 1.1), math.floor(high / step + 1.1) + 1) * step
    ticks = ticks.clip(min=(low - ZERO_C) / 2)
    labels = {float(across_celsius(tick)): f"{tick:.0f}" for tick in ticks}
    return Axis("Temperature (°C), spaced as 1/T", "linear", min(labels), max(labels), labels)


@charts.register
def _fit(r: LifeModel) -> list[Chart]:
    with np.errstate(all="ignore"):
        legs, span = as_tested(r.estimate)
    marks = leg_marks(legs)
    for at, levels in enumerate(r.estimate.problem.levels[-len(legs) :]):
        # With no failure there is no point, so the leg's line takes its label.
        label = legs[at].label.replace("Data", "No failure") + (", bound" if r.is_bound else "")
        detail, line, points = _parameters(r, r.estimate.eta(levels)), 2 * at, 2 * at + 1
        if len(legs[at].hours):
            marks[points] = replace(marks[points], detail=detail)
        else:
            marks[line], marks[points] = (
                replace(marks[line], label=label, detail=detail),
                replace(marks[points], label=""),
            )
    x = time_axis(
        [leg.hours if len(leg.hours) else np.interp(span, leg.line_fractions, leg.line_hours) for leg in legs],
        r.distribution != "normal",
        r.estimate.problem.unit,
    )
    about = "The fraction failed against time: each leg's failures, with its fitted line."
    return [Chart(about, x, paper_axis(r.distribution, span), marks, "probability")]


@charts.register
def _at_use(r: LifeAtUse) -> list[Chart]:
    # One temperature and an assumed Ea make a plot only where no other stress gives one.
    problem = r.model.estimate.problem
    heat = [_arrhenius(r.arrhenius)] if r.arrhenius and (np.ptp(problem.levels[:, 0]) or not r.stress_curves) else []
    return [_on_paper(r), *heat, *map(_by_stress, r.stress_curves)]


def against_stress(r: LifeAtUse, stress: str) -> Chart:
    curves = (_by_stress(curve) for curve in r.stress_curves if curve.stress == stress)
    return _arrhenius(r.arrhenius) if r.arrhenius and stress == "temp_c" else next(curves)


def _on_paper(r: LifeAtUse) -> Chart:
    name, (hours, fractions), several = r.model.distribution, r.use_line, len(r.mechanisms) > 1
    x = time_axis([hours, *(leg.hours for leg in r.legs)], name != "normal", r.unit)
    label = "Bound" if r.model.is_bound else "In use" if r.model.coefficients else "Fit"
    if several:
        label = "Together in use" if r.model.coefficients else "Together"
    if r.model.weak_fraction < 1:  # its limits are on the fraction, not on the life
        band = Band(r.band[2], r.band[3], "Limits", GREY, base=r.band[1])
    else:
        band = Band(r.band[2], r.band[3], "Limits", GREY, base=r.band[0], sideways=True)
    legs = [leg._replace(label=f"{leg.label}, test structure" if r.is_scaled else leg.label) for leg in r.legs]
    others = zip(r.other_lines.items(), cycle(COLOURS if several else [GREY]))
    parts = [*leg_marks(legs), *(Line(*line, text, c, style="--", width=1.2) for (text, line), c in others)]
    whole = Line(
        hours, fractions, f"Product, {label.lower()}" if r.is_scaled else label, INK, width=3 if several else 2
    )
    whole = whole if r.is_scaled else replace(whole, detail=_parameters(r.model, r.eta))
    # A mechanism that leads lies on the line of all together, so it is drawn over it.
    marks = [band, whole, *parts] if several else [band, *parts, whole]
    if r.hours is not None:
        marks.append(Points(r.hours, r.fraction, "The answer", INK, size=10, hollow=True))
    about = "The fraction failed against time: each leg with its line, and the fit with its limits."
    if several:
        moved = ", moved to the conditions of use," if r.model.coefficients else ""
        about = f"Each mechanism's failures{moved} with its line, and all mechanisms together with their limits."
    return Chart(about, x, paper_axis(name, r.span), marks, "probability")


def _against(curve: Slope | StressCurve, across: Callable[[ArrayLike], Array], label: str) -> list[Mark]:
    """The fit's line, each leg's own life, and the life in use."""
    _, levels, hours, line_levels, line_hours, use_level, use_hours, *_ = curve
    marks: list[Mark] = [Line(across(line_levels), line_hours, label, INK)]
    if not curve.parts:
        marks.append(Points(across(levels), hours, "Each leg by itself"))
    for part, colour, marker in zip(curve.parts, cycle(COLOURS), cycle(MARKERS)):
        marks.append(Line(across(line_levels), _in_sight(part.line_hours, line_hours), colour=colour, width=1.2))
        marks.append(Points(across(part.levels), part.hours, part.name, colour, marker=marker, size=6))
    return [*marks, Points(across(use_level), use_hours, "In use", INK, size=10, hollow=True)]


def _in_sight(hours: Array, chosen: Array) -> Array:
    """A line that runs to 10¹⁰⁰ h would flatten every other, so it stops."""
    return np.where(hours < 1e6 * chosen.max(), hours, np.nan)


def _by_stress(curve: StressCurve) -> Chart:
    marks = _against(curve, np.asarray, TITLES[curve.law] + " (chosen)")
    for (law, hours), style in zip(curve.others.items(), STYLES[1:], strict=False):
        marks.append(Line(curve.line_levels, _in_sight(hours, curve.line_hours), TITLES[law], GREY, style=style))
    name, unit = stress_name(curve.stress), stress_unit(curve.stress).strip()
    low, high = curve.line_levels[[0, -1]]
    margin = 0.05 * (high - low)
    x = Axis(with_unit(capital(name), unit), "linear", low - margin, high + margin)
    about = f"Life against {name}, with each law carried to the level in use. Any other stress is as in use."
    return Chart(about, x, Axis(curve.label, "log"), marks, curve.stress)


def _arrhenius(slope: Slope) -> Chart:
    about = (
        "Life against temperature, on axes where the Arrhenius law is a straight line. Any other stress is as in use."
    )
    marks = _against(slope, across_celsius, "Together" if slope.parts else "Fit")
    return Chart(about, celsius_axis(slope.line_c), Axis(slope.label, "log"), marks, "arrhenius")


@charts.register
def _comparison(r: Comparison) -> list[Chart]:
    label = "Test structures" if r.is_scaled else "Data"
    label += ", moved to use" if r.models[r.best].coefficients else ""
    marks: list[Mark] = [Points(*r.points, label if len(r.points[0]) else "", GREY, size=6)]
    marks.append(Rule(y=r.fraction, label="Chosen share"))
    for name, line in r.lines.items():
        i = list(FAMILIES).index(name)
        marks.append(Line(*line, name.capitalize() + (", product" if r.is_scaled else ""), COLOURS[i], style=STYLES[i]))
    x = time_axis(
        [r.points[0], list(r.hours.values()), r.lines[r.best][0]], unit=r.models[r.best].estimate.problem.unit
    )
    about = "Each distribution's fit, on one paper. They part where there is no data."
    return [Chart(about, x, paper_axis("weibull", r.span), marks, "probability")]


@charts.register
def _drift(r: Drift) -> list[Chart]:
    # NaN lifts the pen, so that one mark draws every path.
    hours, values = (np.pad(c, ((0, 0), (0, 1)), constant_values=np.nan) for c in (r.curve_hours, r.curve_values))
    crossings = r.crossing_hours
    marks = [
        Line(hours, values, "Fitted path", SKY, width=1),
        Points(r.readings[0], r.readings[1], "Reading", size=4),
        Rule(y=r.criterion, label="Criterion", colour=RED),
        Points(crossings, np.full(len(crossings), r.criterion), "Failure", RED, marker="D", size=6),
    ]
    about = "Each unit's readings, and its path run on to the failure criterion."
    return [Chart(about, Axis(_time(r.unit), low=0), Axis("Value"), marks)]


@charts.register
def _channel(r: Channel) -> list[Chart]:
    marks = [
        *(Line(across_celsius(r.line_c), line, colour=c) for line, c in zip(r.lines, (BLUE, ORANGE), strict=True)),
        Points(across_celsius(r.channel_c), r.medians, "At true temperatures"),
        Points(across_celsius(r.believed_c), r.medians, "At believed temperatures", ORANGE, marker="s"),
        Rule(x=across_celsius(r.use_c), label="In use"),
    ]
    about = "The same simulated medians at the true and the believed temperatures give two lines."
    return [Chart(about, celsius_axis(r.line_c), _MEDIAN, marks)]


@charts.register
def _three(r: ThreeLegs) -> list[Chart]:
    about = "Simulated failures at three temperatures. Lognormal lives lie on straight lines."
    x = time_axis([leg.hours for leg in r.legs])
    return [Chart(about, x, paper_axis("lognormal", r.legs[0].line_fractions), leg_marks(r.legs))]


@charts.register
def _median_line(r: MedianLine) -> list[Chart]:
    x, done = across_celsius(r.temps_c), r.finished
    looks = zip(r.lines.items(), (GREY, BLUE, ORANGE), (STYLES[3], *STYLES[:2]), strict=False)
    marks: list[Mark] = [Line(across_celsius(r.line_c), y, name, c, style=s) for (name, y), c, s in looks]
    marks.append(Points(x[done], r.medians[done], "Median", INK))
    if len(r.lines) > 2:
        marks.append(Points(x[~done], r.medians[~done], "Unfinished leg", ORANGE, marker="s"))
    marks.append(Points(across_celsius(r.use_c), r.use_hours, "In use", size=10, hollow=True))
    about = "The simulated medians on an Arrhenius plot, carried to the use temperature."
    return [Chart(about, celsius_axis(r.line_c), _MEDIAN, marks)]


@charts.register
def _median_limits(r: MedianLimits) -> list[Chart]:
    marks = [
        Band(r.sizes, r.right[1], "Between the limits", base=r.right[0]),
        Points([r.units] * 2, [r.low_hours, r.high_hours], "Limits for your sample", INK),
    ]
    about = "The limits on the median life close in slowly as the sample grows."
    return [Chart(about, Axis("Units, all failed", "log", r.sizes[0]), _MEDIAN, marks)]


@charts.register
def _median_mean(r: MedianMean) -> list[Chart]:
    marks = [
        Line(r.hours, 100 * r.failed),
        Points(r.median_hours, 50, "Median", INK),
        Points(r.mean_hours, 100 * r.failed_by_mean, "Mean", ORANGE, marker="s"),
    ]
    about = "The fraction failed against time. More than half have failed by the mean life."
    x = Axis("Time (h)", "log", r.median_hours / 100, r.median_hours * 100)
    return [Chart(about, x, Axis("Failed (%)", low=0, high=100), marks)]


@charts.register
def _scatter(r: Scatter) -> list[Chart]:
    marks = [
        Points(r.eas, r.use_hours, "One simulated test", size=4),
        Points(r.true_ea, r.true_hours, "Truth", ORANGE, marker="D", size=11),
    ]
    about = "The estimates from each repeat. A small error in Ea is a large one in life."
    # The axes hold still, so that the cloud is seen to shrink as the test grows.
    eas = np.r_[r.eas, r.true_ea - 0.4, r.true_ea + 0.4].round(9)
    decades = np.log10(np.r_[r.use_hours, r.true_hours / 10, r.true_hours * 10])
    x = Axis("Estimated Ea (eV)", low=np.floor(5 * eas.min()) / 5, high=np.ceil(5 * eas.max()) / 5)
    y = Axis("Median in use (h)", "log", 10 ** np.floor(decades.min()), 10 ** np.ceil(decades.max()))
    return [Chart(about, x, y, marks)]
