"""The panels of lesson 5 that fit a table. A published table's first line is its credit, and travels with it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from relnb.core.result import Result
from relnb.course.examples import measured
from relnb.methods.groups.lives import compare_life
from relnb.methods.life import life_at_use
from relnb.methods.life.in_use.life_in_use import LifeAtUse
from relnb.methods.life.in_use.stress_limit import stress_limit
from relnb.methods.life.simulated_data import simulated_lots
from relnb.panels.shared.common_fields import degrees, duration
from relnb.plots.chart import Chart, charts
from relnb.plots.steps.life import legs_and_line
from relnb.tables import LIFE_DATA
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import decades, steps
from relnb.widgets.panel import Panel
from relnb.widgets.tables.table_field import Rows

_DEVICE_A, _IC = "Hooper and Amster (1990)", "Meeker and Escobar (1998)"
_TABLE = Rows("data", "Life data", "", "Give one row for each failure, readout or group of survivors.", kind=LIFE_DATA)
_LOGNORMAL = Argument("distribution", value="lognormal", usual="lognormal")
_SHARE = Argument("fraction", value=0.01, slider=decades(0.1, 50))


def _credit(result: Result) -> str:
    """Nothing, for the reader's own table."""
    left_out = str(result.call.inputs["data"].attrs.get("left_out")) if result.call else ""
    return next((credit for credit in (_DEVICE_A, _IC) if credit in left_out), "")


def _credited(draw: Callable[[Any], Sequence[Chart]]) -> Callable[[Result], list[Chart]]:
    def drawn(result: Result) -> list[Chart]:
        # No-break spaces, so that a narrow plot puts the credit on the next line.
        below = f". Data\xa0from\xa0{credit}" if (credit := _credit(result)) else ""
        return [replace(chart, x=replace(chart.x, label=chart.x.label + below)) for chart in draw(result)]

    return drawn


def _failed_legs_first(r: LifeAtUse) -> Sequence[Chart]:
    """They then keep their colours when a leg with no failure is left out."""
    return charts(replace(r, legs=tuple(sorted(r.legs, key=lambda leg: not len(leg.hours)))))


def device_a() -> Panel:
    presets = {
        "All 165 units": {"data": measured("device_a")},
        "No leg at 10 °C": {"data": measured("device_a", ",10$")},
        "No survivors (a mistake)": {"data": measured("device_a", "censored")},
    }
    fields = [_TABLE, degrees("use_c", 10, 0, 150, usual=None), _SHARE, _LOGNORMAL, Argument("confidence")]
    title = f"Fit a table, with examples from {_DEVICE_A}"
    return Panel(title, life_at_use, fields, presets=presets, draw=_credited(_failed_legs_first))


@cache
def _all_five_legs() -> LifeAtUse:
    return life_at_use(LIFE_DATA.read(measured("ic_device")), distribution="lognormal", use_c=100)


def _hot_legs(r: LifeAtUse) -> Sequence[Chart]:
    whole = _all_five_legs()
    is_alike = _credit(r) == _IC and (r.fraction, r.model.distribution) == (whole.fraction, "lognormal")
    return [legs_and_line(r, whole if is_alike else None)] if r.arrhenius else charts(r)


def ic_device() -> Panel:
    presets: dict[str, dict[str, Any]] = {
        "All five legs": {"data": measured("ic_device")},
        "No 300 °C leg, and 0.5 eV": {"data": measured("ic_device", ",300$"), "ea": 0.5},
    }
    energy = Argument("ea", "Assumed Ea", slider=steps(0.4, 1, 0.05))
    fields = [_TABLE, energy, degrees("use_c", 100, usual=None), _SHARE, _LOGNORMAL, Argument("confidence")]
    title = f"Fit a table, with examples from {_IC}"
    return Panel(title, life_at_use, fields, presets=presets, draw=_credited(_hot_legs))


def highest_temperature() -> Panel:
    fields = [_TABLE, duration("life_hours", 2000, 1000, 30_000), _SHARE, _LOGNORMAL, Argument("confidence")]
    presets = {"Device A": {"data": measured("device_a")}}
    title, fixed = f"The highest temperature, with an example from {_DEVICE_A}", {"stress": "temperature"}
    return Panel(title, stress_limit, fields, presets=presets, draw=_credited(charts), fixed=fixed)


def two_lots() -> Panel:
    tables = {units: simulated_lots(units=units).to_csv(index=False, lineterminator="\n") for units in (10, 150)}
    presets = {f"{n} in each lot (simulated)": {"data": "Simulated data\n" + text} for n, text in tables.items()}
    least = Argument("least_ratio", value=0.9, slider=steps(0.5, 1, 0.05))
    fields = [_TABLE, least, Argument("by"), Argument("reference"), _LOGNORMAL, Argument("confidence")]
    return Panel("Two lots compared", compare_life, fields, presets=presets)
