"""Charts of a qualification plan and its sampling."""

import numpy as np

from relnb.core.digits import percent
from relnb.methods.iec.qualification import Qualification
from relnb.methods.iec.sampling import Sampling
from relnb.plots.chart import GREEN, ORANGE, Axis, Bars, Chart, Line, charts, here, names

_PASSES = Axis("Chance to pass (%)", low=0, high=100)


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
        Bars([t.one_life for t in r.tests], rows - 0.27, "Equals one life", GREEN, sideways=True, width=0.25),
        Bars([t.enough for t in r.tests], rows, "Shows the target", sideways=True, width=0.25),
        Bars([t.planned for t in r.tests], rows + 0.27, "Planned", ORANGE, sideways=True, width=0.25),
    ]
    about = "For each test: the time that equals one life, the time that shows the target, and the planned time."
    labels = names([t.name for t in r.tests])
    return [Chart(about, Axis("Hours on test (cycles, for cycling)", low=0), labels, marks)]
