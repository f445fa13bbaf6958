"""The plots of lessons 2 and 3."""

import numpy as np

from relnb.core.digits import percent, show
from relnb.methods.rates.fit_tables import FitTable
from relnb.methods.rates.poisson import FactorTable
from relnb.methods.rates.rate_in_use import FailureRate
from relnb.methods.teaching.lot_shares import lot_shares
from relnb.plots.chart import BLUE, GREY, ORANGE, Axis, Bars, Chart, Line, Mark, Note, lines, names, paired_bars

_PERCENT, _MOST_ROWS = Axis("Share (%)", low=0, high=100), 10


def margin_for_luck(r: FactorTable) -> Chart:
    assert r.call
    given = r.call.inputs
    counts, top = np.arange(given["first"], given["last"] + 1), max(10, given["last"])
    marks: list[Mark] = [Line((0, top), (0, top), "The count itself", GREY, style=":")]
    for at, (level, colour) in enumerate(zip(given["confidences"], (BLUE, ORANGE), strict=False)):
        marks.append(Bars(counts + 0.36 * at - 0.18, r.factors[:, at], f"M at {percent(level)}", colour, width=0.34))
    across = Axis("Failures seen", "count", -0.5, top + 0.5)
    return Chart(
        "Bars show M for each count, above a line for the count itself.", across, Axis("M", low=0, high=2 * top), marks
    )


def rows_counted(r: FailureRate) -> Chart:
    lots = lot_shares(r)
    labels = [f"Row {at}, at {show(heat)} °C" for at, heat in enumerate(lots["junction_c"], 1)]
    across = Axis("Share of the device-hours in use (%)", low=0, high=100)
    marks = [Bars(lots["of_hours"], np.arange(len(lots)), sideways=True, width=0.6)]
    return Chart("Each row that was counted, with its share of the device-hours in use.", across, names(labels), marks)


def hours_and_failures(r: FailureRate) -> Chart:
    lots = lot_shares(r)
    labels = [process or f"Lot {at}" for at, process in enumerate(lots["process"], 1)]
    about = "Each lot's share of the device-hours beside its share of the failures."
    marks = paired_bars(("Of the device-hours", lots["of_hours"]), ("Of the failures", lots["of_failures"]))
    return Chart(about, _PERCENT, names(labels), marks)


def failures_and_rate(r: FailureRate) -> Chart:
    each = r.to_frame("Each mechanism")[:_MOST_ROWS]
    labels = [f"{name}, {show(ea)} eV" for name, ea in zip(each["Mechanism"], each["Ea (eV)"], strict=True)]
    seen = 100 * each["Failures"] / max(r.failures, 1)
    about = "Each mechanism's share of the failures on test beside its share of the rate in use."
    marks = paired_bars(("Of the failures on test", seen), ("Of the rate in use", each["Share (%)"]))
    return Chart(about, _PERCENT, names(labels), marks)


def both_bounds(r: FailureRate) -> Chart:
    return _bounds("The figure by Eq. 6 beside the gamma bound.", {"Eq. 6": r.fit, "Gamma bound": r.safe_fit})


def voltage_credit(r: FailureRate) -> Chart:
    fits = {"Heat alone": r.heat_alone or r.safe_fit, "Heat and voltage": r.safe_fit}
    return _bounds("The bound for heat alone beside the bound with credit for voltage.", fits)


def _bounds(about: str, fits: dict[str, float]) -> Chart:
    marks = [
        Bars(fit, at, colour=colour, sideways=True, width=0.5)
        for at, (fit, colour) in enumerate(zip(fits.values(), (GREY, BLUE), strict=True))
    ]
    notes = [Note(fit, at, f"{show(fit, 3)} FIT", level=True) for at, fit in enumerate(fits.values())]
    top = 100 if max(fits.values()) < 100 else None
    return Chart(about, Axis("Upper bound (FIT)", low=0, high=top), names([*fits]), [*marks, *notes])


def each_process(r: FitTable) -> Chart:
    """Without the row that pools them all."""
    curves = [(label, fits) for (label, _), (_, fits) in zip(r.bounds, r.safe_fits, strict=False)]
    up = Axis("Upper bound (FIT)", "log")
    about = "The bound on the failure rate against use temperature, a line for each process."
    return Chart(about, Axis("Use temperature (°C)"), up, lines(r.temps_c, (curves[:-1] or curves)[:6]))
