"""Charts of survival, the bathtub and fleets."""

import numpy as np

from relnb.core.digits import percent, show
from relnb.methods.teaching.ageing import Bathtub, Drift, Lifetime
from relnb.methods.teaching.basics import Fleet, Shipment, Survival
from relnb.plots.chart import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    SKY,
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

_AGE, _WORKING = Axis("Age (years)", low=0), Axis("Units still working (%)", low=0, high=100)


@charts.register
def _survival(r: Survival) -> list[Chart]:
    marks = [Line(r.ages, 100 * r.curve), *here(r.years, 100 * r.surviving, percent(r.surviving, 3))]
    return [Chart("Survival falls exponentially with age.", _AGE, _WORKING, marks)]


@charts.register
def _bathtub(r: Bathtub) -> list[Chart]:
    marks = [
        Line(r.ages, r.parts[0], "Early", ORANGE, style="--"),
        Line(r.ages, r.parts[1], "Random", GREEN, style=":"),
        Line(r.ages, r.parts[2], "Wear-out", RED, style="-."),
        Line(r.ages, r.total, "Total", width=3),
        *here(r.years, r.fit, f"{show(r.fit, 3)} FIT"),
    ]
    hazard = Axis("Hazard (FIT)", "log", min(1, r.fit / 2), max(1e4, 2 * r.fit))
    about = "Hazard against age: a falling, a flat and a rising part add up to a bathtub."
    return [Chart(about, Axis(_AGE.label, low=0, high=r.ages[-1]), hazard, marks)]


@charts.register
def _lifetime(r: Lifetime) -> list[Chart]:
    marks = [
        Line(r.ages, 100 * r.promised, "If the rate stayed constant", ORANGE, style="--"),
        Line(r.ages, 100 * r.actual, "With wear-out"),
        Rule(x=r.mean_years, label="Mean life"),
    ]
    about = "Survival follows the constant rate at first, then falls away as the parts wear out."
    return [Chart(about, _AGE, Axis(_WORKING.label, low=0, high=104), marks)]


@charts.register
def _drift(r: Drift) -> list[Chart]:
    gaps = np.full((len(r.paths), 1), np.nan)
    marks = [
        Line(np.c_[r.hours, gaps], np.c_[r.paths, gaps], "One unit", SKY, width=1),
        Rule(y=r.limit, label="Limit", colour=INK),
        Points(r.degraded[:, 0], r.degraded[:, 1], "Degraded", BLUE),
        Points(r.dead[:, 0], r.dead[:, 1], "Catastrophic", RED, marker="X", size=11),
    ]
    about = "Simulated drift of twenty units. Some cross the limit, and some stop dead."
    loss = Axis("Loss of gain, simulated (%)", low=0, high=max(30, 1.2 * r.limit))
    return [Chart(about, Axis("Time on test (h)", low=0, high=1000), loss, marks)]


@charts.register
def _shipment(r: Shipment) -> list[Chart]:
    rows = names(["On arrival (AOQ)", "Early (EFR)", "Long-term (LFR)"])
    marks = [
        Bars(r.counts, range(3), sideways=True, width=0.45),
        *(Note(0, row - 0.2, show(value, 3)) for row, value in enumerate(r.counts)),
    ]
    top = 5 * 10 ** np.ceil(np.log10(max(*r.counts, 1) / 5))  # A whole decade holds still.
    about = "Failures to expect on arrival, early, and in the long term."
    return [Chart(about, Axis("Failures to expect", low=0, high=top), rows, marks)]


@charts.register
def _fleet(r: Fleet) -> list[Chart]:
    likely, width = (r.counts >= r.low) & (r.counts <= r.high), 0.85 * (r.counts[1] - r.counts[0])
    marks = [
        Bars(r.counts[likely], 100 * r.chances[likely], "Nine fleets in ten", width=width),
        Bars(r.counts[~likely], 100 * r.chances[~likely], "The rest", GREY, width=width),
    ]
    about = "The chance of each number of failures, peaking at the expected count."
    failures = Axis("Failures in the fleet", "count", low=0 if r.expected < 200 else None)
    return [Chart(about, failures, Axis("Chance (%)", low=0), marks)]
