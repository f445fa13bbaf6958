"""Charts of early failures after screening."""

import numpy as np

from relnb.core.digits import percent, show, three_digits
from relnb.methods.burn_in.early_failures import EarlyFailure, Ratio, TwoRates
from relnb.methods.life.in_use.life_in_use import LifeAtUse
from relnb.methods.teaching.weak_parts import FailedByAge, FirstYear, SimulatedLot
from relnb.plots.chart import (
    GREEN,
    INK,
    ORANGE,
    RED,
    SKY,
    Axis,
    Band,
    Chart,
    Line,
    Note,
    Points,
    Rule,
    charts,
    further_charts,
    here,
)

_SHIPPED = Axis("Operating hours since shipment", "log")
_AGE, _HAZARD = "Age (field hours)", "Accumulated hazard H"


@charts.register
def _simulated_lot(r: SimulatedLot) -> list[Chart]:
    top = [r.units] * 2
    marks = [
        Band([0, r.screened_hours], top, "Burn-in", ORANGE),
        Band([r.screened_hours, r.year_ends], top, "Customer's first year", SKY),
        Points(r.ages, r.parts, "A part fails", RED, size=4),
        Line([r.hours] * 2, [0, r.units], colour=INK),
    ]
    about = "A dot for each simulated part that has failed, at its age. The dots crowd at the start and then thin out."
    ages = Axis("Age (h)", low=-300, high=max(20_000, r.hours, r.year_ends) + 300)
    return [Chart(about, ages, Axis("Serial number of the part", low=0, high=r.units), marks)]


def during_trial(r: FailedByAge) -> list[Chart]:
    end = max(r.hours, r.tested_hours)
    shown = r.ages <= 1.1 * end
    marks = [
        Line([0, *r.ages[shown]], [0, *r.counts[shown]], "Expected failures"),
        Points(r.tested_hours, r.trial_failures, "End of the trial", ORANGE, marker="s"),
        *here(r.hours, r.failed, f"{three_digits(r.failed)} parts"),
    ]
    about = "The failures so far against age. With a smaller shape, more of them come at the very start."
    failed = Axis("Parts failed so far", low=0, high=1.25 * max(r.failed, r.trial_failures))
    return [Chart(about, Axis(_AGE, low=0, high=1.05 * end), failed, marks)]


@charts.register
def _failed_by_age(r: FailedByAge) -> list[Chart]:
    marks = [
        Line(r.ages, r.hazards, "Weibull law"),
        Points(r.tested_hours, r.trial_hazard, "End of the trial", ORANGE, marker="s"),
        *here(r.hours, r.hazard, f"H = {show(r.hazard)}"),
    ]
    about = "The accumulated hazard against age, on logarithmic axes. It is a straight line through the trial's result."
    hazards = Axis(_HAZARD, "log", min(r.trial_hazard / 20, r.hazard / 2), max(10 * r.trial_hazard, 2 * r.hazard))
    return [Chart(about, Axis(_AGE, "log", r.ages[0] / 1.3, r.ages[-1] * 1.3), hazards, marks)]


@charts.register
def _first_year(r: FirstYear) -> list[Chart]:
    ages, hazards = r.year_ages[[0, -1]], r.year_hazards[[0, -1]]
    marks = [
        Line(r.ages, r.hazards),
        Line(ages, hazards[[0, 0]], "One year of use", INK, style=":"),
        Line(ages[[1, 1]], hazards, "The rise in that year", RED, width=5),
        Points(ages[0], hazards[0], "Shipment", INK),
        Note(ages[1], hazards[0], r.headline.text if r.headline else "", RED),
    ]
    about = "The accumulated hazard against age. The customer sees only its rise in the year after shipment."
    return [Chart(about, Axis(_AGE, low=0, high=r.ages[-1]), Axis(_HAZARD, low=0), marks)]


def counts_and_fit(r: LifeAtUse, credit: str) -> list[Chart]:
    """For a table of exact failure times, in their order, whose survivors all ran to the end."""
    table = r.model.estimate.problem.table
    failed, hours = table["count"].where(table["status"] == "failed", 0), np.geomspace(0.01, 20_000, 40)
    expected = [table["count"].sum() * r.model.fraction_failed(age) for age in hours]
    marks = [
        Line(hours, expected, "Fitted law"),
        Points(table["time"], failed.cumsum(), f"Measured: {credit}", ORANGE, size=6),
        Rule(x=table["time"].max(), label="End of the test"),
    ]
    about = f"The failures so far against time, from {credit}, and the fitted law. The measured counts level off."
    return [Chart(about, Axis("Time on test (h)", "log", 0.01, 20_000), Axis("Failed so far", low=0, high=50), marks)]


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
    assert r.call is not None
    later = [r.year_hours, r.year_hours * r.call.inputs["years"]]
    marks = [
        Band(later, [r.hazards.max()] * 2, "Later years", SKY),
        Line(r.hours, r.hazards[1], "After screening", width=3),
        Line(r.hours, r.hazards[0], "Without screening", ORANGE, style="--"),
        Line(later, [r.operating_fit] * 2, "Mean", INK),
    ]
    about = "The failure rate against time since shipment. Screening removes the high rate at the start."
    return [Chart(about, _SHIPPED, Axis("Failure rate (FIT)", "log"), marks, "hazard")]


def early_shapes(r: EarlyFailure) -> list[Chart]:
    marks = [Line(r.shapes, r.shape_ppms), *here(r.shape, r.first_year_ppm, f"{show(r.first_year_ppm)} ppm")]
    about = "First-year failures against the assumed shape, for the same trial."
    return [Chart(about, Axis("Weibull shape m", "log"), Axis("First year (ppm)", "log"), marks, "shapes")]


@further_charts.register
def _early_views(r: EarlyFailure) -> list[Chart]:
    return [*early_hazard(r), *early_shapes(r)]


further_charts.register(during_trial)


@charts.register
def _ratio(r: Ratio) -> list[Chart]:
    marks = [Line(r.counts, 100 * r.ratios), Rule(y=100), *here(r.failures, 100 * r.ratio, percent(r.ratio))]
    about = "The upper bound, as a share of the failures seen, falls toward 100 % as the failures add up."
    return [Chart(about, Axis("Failures seen", "log"), Axis("Bound ÷ failures seen (%)"), marks)]


@charts.register
def _two_rates(r: TwoRates) -> list[Chart]:
    ends = r.years[[0, -1]]
    marks = [
        Line(r.years, r.hazards, "From the trial"),
        Line(ends, [r.weibull_fit] * 2, "Its mean", GREEN, style=":"),
        Line(ends, [r.exponential_fit] * 2, "From the life test", ORANGE, style="--"),
    ]
    about = "The falling rate from the burn-in trial and its mean, beside the constant rate from the life test."
    return [Chart(about, Axis("Years in use", low=0), Axis("Failure rate (FIT)", low=0), marks)]
