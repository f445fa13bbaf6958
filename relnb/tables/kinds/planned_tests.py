"""Planned tests: one row a test, with its mechanism, conditions, length, sample and coefficients."""

import re

import numpy as np
import pandas as pd

from relnb.core.checks import Array, InputError
from relnb.methods.iec.acceleration_models import CYCLES, POWERED
from relnb.methods.iec.planned_tests import COLUMNS, NAMES, TESTED, UNKNOWN_MECHANISM, mechanism_named
from relnb.tables.formats.cells import listed
from relnb.tables.kinds.planned_conditions import conditions
from relnb.tables.kinds.stresses import HUMIDITY, VOLTAGE, level_in_own_unit
from relnb.tables.layout.account import Place
from relnb.tables.layout.leftovers import ask_role, hinted, need
from relnb.tables.layout.odd_rows import doubt_rows
from relnb.tables.layout.roles import ASIDES, Role, Roles
from relnb.tables.layout.rows import check_widths
from relnb.tables.layout.stress_tests import LIFE, kind_of_test
from relnb.tables.layout.table import Table
from relnb.tables.layout.units import MIXED, Unit

ROLES = Roles(
    "planned_tests",
    {
        "test": Role("Test", "text"),
        "mechanism": Role("Mechanism", "text"),
        "cycles_per_day": Role("Cycles a day", "free"),
        "cycles_per_hour": Role("Cycles an hour", "free", slot="cycles_per_day"),
        "hours": Role("Duration", "time", styles=("cycles",)),
        "cycles": Role("Cycles", "cycles"),
        "units": Role("Units", "count", styles=("times",)),
        "lots": Role("Number of lots", "count"),
        "failures": Role("Failures allowed", "count"),
        "low_c": Role("Low temp (°C)", "temp"),
        "high_c": Role("High temp (°C)", "temp"),
        "temp_c": Role("Temperature (°C)", "temp"),
        "ambient_c": Role("Air temp (°C)", "temp"),
        "rise_c": Role("Self-heating (°C)", "rise"),
        "swing_c": Role("Temperature swing (°C)", "rise"),
        **HUMIDITY,
        "humidity_pct": Role("Humidity (%)", "percent"),
        "voltage": VOLTAGE,
        "field": Role("Electric field", "free"),
        "current": Role("Current or its density", "free"),
        "conditions": Role("Conditions", "text"),
        "ea": Role("Ea (eV)", "energy"),
        "exponent": Role("Exponent or β", "free"),
        "dwell": Role("Cycle-time exponent", "free"),
        "shape": Role("Weibull shape", "free"),
        **ASIDES,
    },
    least=2,
)
LIKELY = ["units", "hours", "failures", "exponent", "shape"]
TYPICAL = (
    "These tests began as typical AEC-Q100 conditions, which are second-hand and vary by revision. Check them against "
    "your own copy. The mechanisms, coefficients and shapes are not from AEC-Q100: enter your own."
)
_USUAL = {LIFE: "heat", "storage": "storage_heat", "humidity": "corrosion_al", "cycling": "wire"}
_WRITE_ONE = f"In a column headed Mechanism, write one of these: {'; '.join(NAMES.values())}."
_NO_WEAR = "This test does not age the part, so a mission profile cannot size it."


def prepare(table: Table) -> None:
    check_widths(table)
    for column in table.find_all("cycles_per_day"):
        if not column.chosen and re.fullmatch(r"h\w* ?/ ?cy\w*", column.name.lower()):
            table.recast(column, "hours")
    for column in table.find_all("hours"):
        if column.unit.name == MIXED and {"h", "cycles"} <= set(column.words):
            table.restate_unit(column, Unit())  # "Hours or cycles": the cell or the mechanism says which.
    if test := table.find("test"):
        strength = np.isin(_kinds(table), ("electrical", "package")) & (_written(table) == "")
        if len(gone := table.leave_out(table.rows[strength], _NO_WEAR)):
            names = listed([table.cell(row, test) for row in gone])
            table.caution(f"Left out of the plan, as no wear-out mechanism is named: {names}.", Place(gone))
    if any(
        re.search("typical aec-q100", table.grid.tidied[code]) for row in table.asides for code in table.grid.codes[row]
    ):
        table.caution(TYPICAL)


def build(table: Table) -> pd.DataFrame:
    if not len(table):
        raise InputError(f"No row is a test that ages the part. {_WRITE_ONE}")
    _ask_about_hints(table)
    _doubt_results(table)
    found = conditions(table) | {"units": _units(table)}
    for slot in ("failures", "ea", "exponent", "dwell", "shape", "field", "current", "cycles_per_day"):
        if column := table.find(slot):
            table.use(column)
            values = level_in_own_unit(table, column) if slot in ("field", "current") else table.numbers(column)
            found[slot] = 24 * values if column.key == "cycles_per_hour" else values
    mechanisms = _mechanisms(table, found)
    found |= _durations(table, found, np.array([TESTED[key].clock == CYCLES for key in mechanisms], bool))
    names = _test_names(table)
    names["mechanism"] = pd.Series([NAMES[key] for key in mechanisms], dtype="string")
    return pd.DataFrame(
        names | {name: found[name] for name in COLUMNS if name in found and not np.isnan(found[name]).all()}
    )


def _ask_about_hints(table: Table) -> None:
    """A bare β may be a voltage coefficient or a Weibull shape, and a bare n an exponent or a sample size."""
    slots = [slot for slot in LIKELY if not table.find(slot)]
    for column in (column for slot in slots for column in hinted(table, slot)):
        if "result" not in column.words or table.where(column, r".*\d.*").any():
            ask_role(table, column, *(slot for slot in slots if column in hinted(table, slot)))


def _doubt_results(table: Table) -> None:
    """A plan takes every test as run and passed."""
    for column in (c for c in table.columns if c.key in (None, "remark", "harmless")):
        lost = table.is_word(column, "cells.failed") | table.has_word(column, "cells.not_run")
        doubt = "suggests that this test failed or is not run. Does it count as passed?"
        # One letter may be a group's name.
        doubt_rows(table, lost & ~table.where(column, "."), column, doubt, firm=True)


def _written(table: Table) -> Array:
    """Each row's mechanism, as it is written."""
    if not (column := table.find("mechanism")):
        return np.full(len(table), "")
    return np.where(table.blank(column), "", table.labels(column).to_numpy(str))


def _kinds(table: Table) -> Array:
    if not (test := table.find("test")):
        return np.full(len(table), "")
    return np.array([kind_of_test(text) for text in table.grid.tidied[table.codes(test)]], dtype=object)


def _unpowered(table: Table) -> Array:
    """The rows of which some cell says so, whatever their test is called."""
    found = np.zeros(len(table), bool)
    for column in table.columns:
        if column.key in (None, "remark", "harmless", "conditions", "voltage"):
            about_power = bool({"powered", "power", "bias", "biased"} & set(column.words))
            found |= table.has_word(column, "cells.unpowered") | (table.is_word(column, "cells.off") & about_power)
            if about_power and column.key is None and not table.is_numeric(column):
                table.use(column, "powered")
    return found


def _test_names(table: Table) -> dict[str, pd.Series]:
    """With the user's names for their lots."""
    if not (test := table.find("test")):
        return {}
    names = table.labels(table.use(test))
    named = (c for c in table.columns if c.key in (None, "harmless") and {"lot", "batch"} & set(c.words))
    if (lot := next(named, None)) and not table.is_numeric(lot):
        names = names.where(table.blank(lot), names + ", lot " + table.labels(table.use(lot, "lot")))
    return {"test": names}


def _mechanisms(table: Table, found: dict[str, Array]) -> list[str]:
    """The mechanism that a row names, or else the usual one for its kind of test."""
    column = table.use(table.find("mechanism") or table.find("test") or need(table, "mechanism"))
    has = {name: ~np.isnan(found.get(name, np.full(len(table), np.nan))) for name in ("ea", "exponent", "voltage")}
    keys, taken = [], []
    kinds = _kinds(table).astype(object)
    if (
        unpowered := _unpowered(table) & np.isin(kinds, (LIFE, "")) & np.isnan(found.get("humidity_pct", np.nan))
    ).any():
        kinds[unpowered] = "storage"
        table.caution(
            f"The parts are not powered on {table.lines(table.rows[unpowered])}, so that is not an operating-life test."
        )
    for at, (written, kind) in enumerate(zip(_written(table), kinds, strict=True)):
        here, usual = table.rows[[at]], _USUAL.get(kind)
        usual = "tddb" if kind == LIFE and has["exponent"][at] and has["voltage"][at] else usual
        if (key := mechanism_named(written, has_ea=has["ea"][at]) if written else usual) is None:
            table.refuse(here, column, UNKNOWN_MECHANISM if written else f"needs a mechanism. {_WRITE_ONE}")
        key = "storage_heat" if (key, kind) == ("heat", "storage") else key
        if kind == "storage" and TESTED[key].clock == POWERED and not table.settled:
            table.refuse(here, column, "ages only under power, but this is a storage test. Correct one of the two.")
        keys.append(key)
        taken += [] if written else [f"{NAMES[key].lower()} for {table.cell(here[0], table.find('test') or column)}"]
    if taken:
        table.caution(f"The table names no mechanism for some tests, so the usual one was taken: {listed(taken, 12)}.")
    return keys


def _durations(table: Table, found: dict[str, Array], cycling: Array) -> dict[str, Array]:
    """A number with no unit is in the unit that its mechanism counts."""
    blank = np.full(len(table), np.nan)
    hours, cycles = found.get("hours", blank), found.get("cycles", blank)
    if column := table.find("cycles"):
        cycles = np.where(table.blank(column), cycles, table.numbers(table.use(column)))
    if not (column := table.find("hours")):
        if np.isnan(hours).all() and np.isnan(cycles).all():
            need(table, "hours")
        return {"hours": hours, "cycles": cycles}
    values, in_cycles = table.numbers(table.use(column)), np.zeros(len(table), bool)
    table.used.setdefault("cycles", column)
    for at, form in table.forms(column):
        name = table.unit_of(column, form).name if form else ""
        in_cycles[at] = name == "cycles" if name else cycling[at]
    other = np.where(in_cycles, cycles, hours)
    table.refuse_any(
        np.abs(other - values) > 1e-6, column, "disagrees with the length that another cell of its row gives."
    )
    return {
        "hours": np.where(in_cycles | np.isnan(values), hours, values),
        "cycles": np.where(in_cycles, values, cycles),
    }


def _units(table: Table) -> Array:
    column = need(table, "units")
    units, whole = table.numbers(column), table.styled(column, "times")
    if not (lots := table.find("lots")):
        if column.says("per_lot") and not whole.all():
            table.caution(f"{column} is for one lot, and no column counts the lots. Each test was taken as one lot.")
        return units
    times = np.where(whole | table.blank(lots), 1, table.numbers(table.use(lots)))
    if (times != 1).any() and not column.says("per_lot"):
        answers = {
            "all": "It is the sample of all the lots together.",
            "each": "It is the sample of each lot: multiply.",
        }
        text = f"The table has both {column} and {lots}. Is the first the sample of each lot?"
        if column.says("total") or table.choose("lots", text, answers, Place(column=column)) == "all":
            return units
    return np.asarray(units * times)
