"""The chart of a burn-in plan."""

import math

from relnb.core.digits import show
from relnb.methods.burn_in.plan import BurnIn
from relnb.plots.chart import BLUE, INK, ORANGE, RED, Axis, Chart, Line, Mark, Points, Rule, charts, here


@charts.register
def _burn_in(r: BurnIn) -> list[Chart]:
    marks: list[Mark] = [
        Line(r.oven_hours, r.ppms, "First year (ppm)"),
        Line(r.oven_hours, r.fits, "Mean rate (FIT)", ORANGE, style="-."),
    ]
    targets = [(r.target_ppm, "ppm", BLUE), (r.target_fit, "FIT", ORANGE)]
    for target, unit, colour in [(r.target_ppm, "ppm and FIT", BLUE)] if r.target_ppm == r.target_fit else targets:
        if target is not None:
            marks.append(Rule(y=target, label=f"{unit} target", colour=colour))
    if r.judged_hours:
        marks += here(r.judged_hours, r.first_year_ppm, f"{show(r.judged_hours)} h")
        marks.append(Points(r.judged_hours, r.operating_fit, colour=INK, size=10))
    # A target below both curves must not lie on the axis, where it cannot be seen.
    least = min((target for target in (r.target_ppm, r.target_fit) if target), default=math.inf)
    low = 10.0 ** (math.ceil(math.log10(least)) - 1) if least <= min(r.ppms.min(), r.fits.min()) else None
    about = "First-year ppm and mean FIT against burn-in time, with their targets."
    return [Chart(about, Axis("Burn-in (oven hours)", "log"), Axis("ppm, or FIT", "log", low), marks)]


def first_year_alone(r: BurnIn) -> Chart:
    marks: list[Mark] = [Line(r.oven_hours, r.ppms)]
    marks += [Rule(y=r.target_ppm, label="Target", colour=RED)] if r.target_ppm else []
    marks += here(r.judged_hours, r.first_year_ppm, f"{show(r.judged_hours)} h") if r.judged_hours else []
    about = "The failures of the first year against the burn-in time. The curve must fall below the target."
    hours = Axis("Burn-in (oven hours)", "log", high=r.oven_hours[-1])
    return Chart(about, hours, Axis("First year (ppm)", "log", 0.1), marks)
