"""Charts of acceleration factors and mission profiles."""

from relnb.core.digits import show
from relnb.methods.acceleration.factor import Acceleration
from relnb.methods.acceleration.mission_profile import Mission
from relnb.plots.chart import Axis, Band, Chart, Line, charts, here, names, paired_bars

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
        *here(r.level, r.factor, f"× {show(r.factor, 3)}"),
    ]
    about = "The factor against the test's stress, in the band that the published ranges allow."
    return [Chart(about, Axis(_STRESSES[r.stress]), Axis("Acceleration factor", "log"), marks)]


@charts.register
def _mission(r: Mission) -> list[Chart]:
    marks = paired_bars(("Share of the life", 100 * r.time_shares), ("Share of the ageing", 100 * r.damage_shares))
    about = "Each row's share of the life beside its share of the ageing."
    return [Chart(about, Axis("Share (%)", low=0, high=100), names(r.labels), marks)]
