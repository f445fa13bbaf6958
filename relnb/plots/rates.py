"""Charts of failure rates from life tests."""

import numpy as np

from relnb.core.digits import count, show
from relnb.core.result import Result
from relnb.methods.rates.demonstration import Demonstration
from relnb.methods.rates.fit_tables import EnergySweep, FitTable
from relnb.methods.rates.poisson import PoissonTable, Repeats
from relnb.methods.rates.rate_in_use import FailureRate
from relnb.methods.rates.rate_on_test import ObservedRate
from relnb.methods.rates.rate_over_use import UseFigures
from relnb.methods.rates.vendor_rate import VendorRate
from relnb.methods.teaching.activation_energies import EnergyList
from relnb.methods.teaching.junction_temperature import MONTH, Amplifier, System, ThermalFactor
from relnb.plots.chart import (
    BLUE,
    GREEN,
    GREY,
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
    further_charts,
    here,
    lines,
    names,
    paired_bars,
)

_USE, _FIT = Axis("Use temperature (°C)"), Axis("Upper bound (FIT)", "log")
_ROWS_DRAWN, _MOST_LINES = 10, 6
_SEEN = Axis("Failures seen in one test", "count")


@charts.register
def _failure_rate(r: FailureRate) -> list[Chart]:
    if r.use_c is None:
        return [] if r.odd_group else _profile(r)
    if r.odd_fit is None:
        marks = [*_bounds(r), *here(r.use_c, r.safe_fit, _label(r))]
    else:
        marks = [Line(r.temps_c, r.safe_fits, "Pooled (do not quote)", GREY, style="--")]
        marks += here(r.use_c, r.odd_fit, f"The odd group: {_label(r)}")
    if r.call and (target := r.call.inputs["target_fit"]):
        marks.append(Rule(y=target, label=f"Target, {show(target)} FIT"))
    return [Chart("The bound on the failure rate against use temperature.", _USE, _FIT, marks)]


@charts.register
def _vendor_rate(r: VendorRate) -> list[Chart]:
    if r.use_c is None:
        return _profile(r)
    marks = [Line(r.temps_c, r.fits, width=3), *here(r.use_c, r.fit, _label(r))]
    return [Chart("The vendor's figure against use temperature.", _USE, _FIT, marks)]


def _label(r: Result) -> str:
    """The marked point has the headline's own digits."""
    return r.headline.text if r.headline else ""


def _profile(r: UseFigures) -> list[Chart]:
    failures = np.array([share for _, share in r.row_shares])
    drawn = np.sort(np.argsort(-failures, kind="stable")[:_ROWS_DRAWN])
    marks = paired_bars(("Of the powered time", 100 * r.time_shares[drawn]), ("Of the failures", 100 * failures[drawn]))
    about = "Each row's share of the powered time and of the failures, for up to ten rows with the most failures."
    return [Chart(about, Axis("Share (%)", low=0, high=100), names([r.row_shares[at][0] for at in drawn]), marks)]


def _bounds(r: FailureRate) -> list[Mark]:
    parts = list(zip((name for name, _ in r.shares), r.parts, strict=True)) if 1 < len(r.shares) <= 5 else []
    if not np.array_equal(r.fits, r.safe_fits):
        usual = [(f"Summed formula: {name}", part) for name, part in parts] or [("Summed-mechanism formula", r.fits)]
        return [Line(r.temps_c, r.safe_fits, "Gamma bound", GREY, width=4), *lines(r.temps_c, usual)]
    if parts:
        return [Line(r.temps_c, r.fits, "All mechanisms", GREY, width=4), *lines(r.temps_c, parts)]
    return [Line(r.temps_c, r.fits, width=3)]


@charts.register
def _observed(r: ObservedRate) -> list[Chart]:
    if r.quoted_fit is None or r.confidence is None:
        rows, failed = np.arange(len(r.lots)), r.lot_failures > 0
        bars: list[Mark] = [
            Bars(r.lot_hours[~failed], rows[~failed], "No failure", sideways=True),
            Bars(r.lot_hours[failed], rows[failed], "Had a failure", ORANGE, sideways=True),
        ]
        about = "The device-hours of each lot, up to the first twelve."
        return [Chart(about, Axis("Device-hours", low=0), names(r.lots), bars)]
    marks = [
        Line(100 * r.levels, r.quoted_fits, "Upper bound, exact"),
        Rule(y=r.quoted_point_fit, label="Point estimate"),
        *here(100 * r.confidence, r.quoted_fit, _label(r)),
    ]
    about = "The bound rises above the point estimate as more confidence is asked for."
    return [Chart(about, Axis("Confidence (%)"), Axis("Failure rate (FIT)", low=0), marks)]


@charts.register
def _poisson(r: PoissonTable) -> list[Chart]:
    more = r.counts > r.failures
    marks = [
        Bars(r.counts[~more], 100 * r.chances[~more], "As many as we saw, or fewer", GREY),
        Bars(r.counts[more], 100 * r.chances[more], "More than we saw"),
    ]
    about = "The chance of each count of failures, split at the count that was seen."
    top = 40 if r.chances.max() < 0.4 else 100
    return [Chart(about, _SEEN, Axis("Share of tests (%)", low=0, high=top), marks)]


@charts.register
def _repeats(r: Repeats) -> list[Chart]:
    marks = [
        Bars(r.counts[~r.holds], r.tally[~r.holds], "Bound too low", ORANGE),
        Bars(r.counts[r.holds], r.tally[r.holds], "Bound held"),
    ]
    about = "Simulated tests by their count of failures. The lucky ones give too low a bound."
    return [Chart(about, _SEEN, Axis("Simulated tests", low=0), marks)]


@charts.register
def _thermal(r: ThermalFactor) -> list[Chart]:
    (low, slow), (high, fast), (own, yours) = r.curves
    marks = [
        Line(r.temps_c, slow, low, GREEN, style=":", width=1.5),
        Line(r.temps_c, fast, high, GREY, style="--", width=1.5),
        Line(r.temps_c, yours, own, width=3),
        *here(r.stress_c, r.factor, f"× {show(r.factor)}"),
    ]
    about = "The failure rate climbs with temperature, and faster for a higher energy."
    return [Chart(about, Axis("Junction temperature (°C)"), Axis("Acceleration factor", "log"), marks)]


@charts.register
def _amplifier(r: Amplifier) -> list[Chart]:
    tops = np.cumsum(r.parts, axis=0)
    layers = zip(tops, tops - r.parts, ("Air", "Heat at rest", "Heat from the load"), (SKY, BLUE, ORANGE), strict=True)
    marks: list[Mark] = [
        Bars(top, (0, 1), label, colour, base=base, sideways=True, width=0.5) for top, base, label, colour in layers
    ]
    marks += [Note(t, row - 0.24, f"{show(t)} °C") for row, t in enumerate(tops[-1])]
    marks.append(Rule(x=r.limit_c, label="Limit", colour=RED))
    about = "Air temperature plus self-heating, in use and on test, against the junction limit."
    return [Chart(about, Axis("Junction temperature (°C)"), names(["In use", "On test"]), marks)]


@charts.register
def _system(r: System) -> list[Chart]:
    months = r.system_hours / MONTH
    marks = [Line(r.temps_c, r.months), *here(r.use_c, months, count(months, "month"))]
    about = "The system's MTBF against the junction temperature of its parts."
    return [Chart(about, Axis("Junction in use (°C)"), Axis("System MTBF (months)", "log"), marks)]


@charts.register
def _energies(r: EnergyList) -> list[Chart]:
    rows = np.arange(len(r.names))
    marks = [
        Bars(r.factors[:, 1], rows, colour=SKY, base=r.factors[:, 0], sideways=True, width=0.3),
        Points(r.factors, np.repeat(rows, 2)),
    ]
    about = "The acceleration factor for each published activation energy."
    return [Chart(about, Axis("Acceleration factor", "log"), names(r.names), marks)]


@charts.register
def _demonstration(r: Demonstration) -> list[Chart]:
    marks = [
        Line(r.temps_c, r.fits, "This test shows"),
        Rule(y=r.target_fit, label="Target", colour=RED),
        *here(r.stress_c, r.fit, _label(r)),
    ]
    about = "The rate that the test can show against its temperature, and the target."
    return [Chart(about, Axis("Test temperature (°C)"), _FIT, marks)]


@charts.register
def _fit_table(r: FitTable) -> list[Chart]:
    return _group_charts(r)[:1] if r.bounds[1:] else []


@further_charts.register
def _fit_table_views(r: FitTable) -> list[Chart]:
    return _group_charts(r)[1:] if r.bounds[1:] else [_by_temperature(r, 1)]


def _group_charts(r: FitTable) -> list[Chart]:
    if r.bounds[_MOST_LINES:]:
        return [_each_group(r), _by_temperature(r, 1)]
    return [_by_temperature(r, len(r.bounds)), _each_group(r)]


def _by_temperature(r: FitTable, last: int) -> Chart:
    """Of the `last` few rows."""
    curves = [(label, fits) for (label, _), (_, fits) in zip(r.bounds[-last:], r.safe_fits[-last:], strict=True)]
    about = f"The bound on the failure rate against use temperature{', a line for each group' if curves[1:] else ''}."
    return Chart(about, _USE, _FIT, lines(r.temps_c, curves), "temperature")


def _each_group(r: FitTable) -> Chart:
    groups = r.bounds[:-1]
    labels, fits = zip(*sorted(groups, key=lambda group: -group[1])[:_ROWS_DRAWN], strict=True)
    which = f", the {len(labels)} highest of {len(groups):,}" if groups[len(labels) :] else ""
    across = Axis(f"Upper bound {r.where} (FIT){which}", low=0)
    marks = [Bars(fits, np.arange(len(fits)), sideways=True, width=0.6)]
    return Chart(f"Each group's own bound on the failure rate{which}.", across, names(labels), marks, "groups")


@charts.register
def _sweep(r: EnergySweep) -> list[Chart]:
    whose = "The odd group: " if r.quoted_fit != r.safe_fit else ""
    marks = [Line(r.energies, r.quoted_fits), *here(r.ea, r.quoted_fit, f"{whose}{_label(r)}")]
    about = "The bound on the failure rate against the default activation energy."
    return [Chart(about, Axis("Default activation energy (eV)"), _FIT, marks)]
