"""The steps of lesson 1."""

import numpy as np

from relnb.core.digits import show
from relnb.methods.teaching.basics import RATE_UNITS, Conversion, Fleet, convert_rate, in_unit
from relnb.plots.chart import GREY, INK, RED, SKY, Axis, Bars, Chart, Mark, Note, Points, Rule, names

_SCALES = "fit", "ppm_per_year", "percent_per_1000_hours", "mtbf_years"


def on_four_scales(r: Conversion, limit_ppm_per_year: float) -> Chart:
    limit, rows = convert_rate(value=limit_ppm_per_year, unit="ppm_per_year").fit, range(len(_SCALES))
    marks: list[Mark] = [
        Rule(x=limit, label="The buyer's limit", colour=RED),
        Points([r.fit] * len(rows), rows, "This rate", size=10),
    ]
    for row, unit in enumerate(_SCALES):
        marks.append(Note(r.fit, row, show(in_unit(r.fit, unit), 3)))
        if abs(np.log10(r.fit / limit)) > 0.5:  # Nearer than that, the two numbers would overlap.
            marks.append(Note(limit, row, show(in_unit(limit, unit), 3), RED))
    x = Axis("Failure rate (FIT). Further left is better", "log", min(1, r.fit / 3), max(3000, 3 * r.fit))
    about = "One rate, written in four units, beside the buyer's limit."
    return Chart(about, x, names([RATE_UNITS[unit][0] for unit in _SCALES]), marks)


def piled_fleets(r: Fleet) -> Chart:
    """Where the counts are large, a pile holds several of them."""
    width = r.counts[1] - r.counts[0]
    seen, shares = r.counts[abs(r.seen[:, None] - r.counts).argmin(axis=1)], width * r.chances
    places = np.tril(seen[:, None] == seen).sum(axis=1)
    marks = [
        Bars(r.counts, len(seen) * shares, "Piles to expect", SKY, width=0.85 * width),
        Points(seen[:-1], places[:-1], "One simulated fleet", INK, size=4),
        Points(seen[-1:], places[-1:], "The latest", RED, marker="D"),
        Rule(x=r.expected, label="Expected", colour=GREY),
    ]
    top = 10 * np.ceil(max(30 * shares.max(), places.max(initial=0) / 9))
    x = Axis("Failures in one fleet", "count", low=0 if r.expected < 200 else None)
    about = "Each simulated fleet is a dot, piled above its count of failures. Bars show the piles to expect."
    return Chart(about, x, Axis("Number of fleets", low=0, high=top), marks)
