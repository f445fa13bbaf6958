"""The hours of life tests: where they stand, and whether they make sense."""

import re

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.core.digits import show
from relnb.methods.conventions import YEAR
from relnb.tables.kinds.times import times
from relnb.tables.meaning.roles import IGNORE
from relnb.tables.meaning.units import USUAL_READOUTS
from relnb.tables.structure import condition_cells
from relnb.tables.structure.account import Place
from relnb.tables.structure.choices import Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import ask_if_hinted, need
from relnb.tables.structure.notes import notes_of, stated_in_headings
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import summed

_LONGEST_TEST = 30_000  # hours, or 3.4 years
_FIELD_C = 70  # At or below this, the hours may come from years in service.
_FEWEST_DEVICE_HOURS = 5000


def with_hours(table: SourceTable, lots: pd.DataFrame) -> pd.DataFrame:
    """The lots with their `hours`, their `device_hours`, or both."""
    at, stated = lots["at"].to_numpy(), table.find("device_hours")
    if "hours" not in lots and (hours := _hours(table, needed=not stated)) is not None:
        lots = lots.assign(hours=hours[at])
    if not stated and not ("hours" in lots and "units" in lots):
        for column in table.find_all("equivalent_hours"):
            _ask_accelerated(
                table, column, f"The column {column} holds equivalent hours, which are already accelerated."
            )
    for column in table.find_all("equivalent_hours"):
        if stated and stated.at_c == column.at_c is not None and re.search("[≥>]", stated.name):
            text = (
                f"{stated} gives only the lowest temperature, while {column} allows for each lot's own. Which counts?"
            )
            options = [
                Option.giving(f"Use {c}.", {other.name: IGNORE, c.name: "device_hours"})
                for c, other in ((column, stated), (stated, column))
            ]
            table.doubt(text, options, Place(column=column), "The real hours were used, which errs on the safe side.")
        table.set_aside(column, "These hours are already accelerated. The real hours on test are used instead.")
    if stated:
        total = summed(table, table.use(stated, "device_hours"))
        if len(lots) == len(table):
            return lots.assign(device_hours=total)
        weight = lots["units"] * lots.get("hours", 1)
        return lots.assign(device_hours=total[at] * weight / weight.groupby(at).transform("sum"))
    for name in ("units", "hours"):
        if name not in lots:
            need(table, name)
    return lots


def _hours(table: SourceTable, *, needed: bool) -> Array | None:
    if column := table.find("hours"):
        _check_list(table, column)
        return times(table, table.use(column))
    if not needed:
        return None
    ask_if_hinted(table, "hours", "device_hours")
    for column in (c for slot in ("conditions", "test", "temp_c", "ambient_c") for c in table.find_all(slot)):
        if not np.isnan(hours := condition_cells.stated(table, column, "hours")).all():
            table.refuse_any(
                ~np.isfinite(hours), column, "is not a cell with one duration, such as 1000 h. Correct it."
            )
            table.note(f"Took the hours from the column {table.use(column, 'hours')}.")
            return hours
    return stated_in_headings(table, "duration")


def _check_list(table: SourceTable, column: Column) -> None:
    """Of several times in a cell the last is the one reached, if they are readouts."""
    if not (several := table.styled(column, "list")).any():
        return
    parts = table.parts(column)
    table.refuse_any(
        np.asarray((np.diff(parts) <= 0).any(axis=1)), column, "is not one time, nor a rising list of readouts."
    )
    if (pair := several & np.isnan(parts[:, 2])).any():
        text = (
            f"{table.cite_first(pair, column)} has two times. "
            "If the lot has not yet run to the second, write only the first."
        )
        table.choose("two times", text, {"last": "The lot ran to the second time."}, table.at(pair, column))
    table.note(f"Where {column} lists several readouts, the lot ran to the last one.")


def _ask_accelerated(table: SourceTable, column: Column, why: str) -> None:
    """Accelerated hours are of use only at the temperature that they stand for."""
    options = []
    text = f"{why} relnb needs the real hours on test, or it would apply the acceleration twice."
    if column.at_c is not None:
        others = {
            c.name: IGNORE
            for slot in ("temp_c", "ambient_c", "rise_c", "conditions", "hours", "units", "lots")
            for c in table.find_all(slot)
        }
        label = f"Take them as device-hours at {column.at_c:g} °C, with no further credit for the test's temperature."
        options.append(Option.giving(label, others | {column.name: "device_hours"}))
    else:
        text += " Give the real hours, or put in the temperature that these hours stand for and head them Device-hours."
    table.ask_about(column, text, options)


def check_hours(table: SourceTable, lots: pd.DataFrame, temp_c: Array) -> None:
    """Ask about hours that no test could have run, or that the table says are accelerated."""
    if table.settled:
        return
    stated, hours, at = table.used.get("device_hours"), table.used.get("hours"), lots["at"].to_numpy()
    confirmed = stated and "hours" in lots and "units" in lots and not lots[["hours", "units"]].isna().to_numpy().any()
    if stated and confirmed:
        _check_product(table, stated, lots)
    elif column := stated or hours:
        _check_not_accelerated(table, column, temp_c)
        if stated:
            _check_device_hours(table, stated, lots)
        elif column.slot == "hours":
            _check_unit_hours(table, column, lots, temp_c[at])


def _check_product(table: SourceTable, column: Column, lots: pd.DataFrame) -> None:
    product = (lots["units"] * lots["hours"]).to_numpy()
    if (differ := np.abs(lots["device_hours"].to_numpy() - product) > 0.01 * product).any():
        rows = table.rows[lots["at"][differ]]
        text = (
            f"{table.cite(rows[0], column)} differs by over 1 % from the units × the hours, "
            f"{product[differ][0]:,.12g}. Which is right?"
        )
        options = [Option.giving("Use the units and the hours.", {column.name: IGNORE})]
        if (hours := table.find("hours")) and np.allclose(lots["device_hours"], product, rtol=0.9):
            options.append(Option.giving("Use the device-hours.", {hours.name: IGNORE}))
        table.ask(text, options, Place(rows, column))


def _check_not_accelerated(table: SourceTable, column: Column, temp_c: Array) -> None:
    if column.at_c is not None and (temp_c != column.at_c).any() and table.used.get("temp_c"):
        _ask_accelerated(
            table,
            column,
            f"The header {column} names another temperature than {table.used['temp_c']} does, so these may be "
            "equivalent hours.",
        )
    for note in notes_of(table):
        pointed = column.index in [c.index for c in note.columns]
        if note.has("accelerated") and (pointed or (note.has("about_device_hours") and not note.columns)):
            text = (
                f"{note.quoted}. If {column} holds such hours, give the real ones, or relnb would apply the "
                "acceleration twice."
            )
            table.choose(
                "accelerated", text, {"real": f"{column} holds real hours at the table's temperatures."}, note.place
            )


def _check_device_hours(table: SourceTable, column: Column, lots: pd.DataFrame) -> None:
    each = (lots["device_hours"] / lots.get("units", np.nan)).to_numpy()
    real = {"real": "They are real device-hours on test."}
    if (long := each > _LONGEST_TEST).any():
        rows = table.rows[lots["at"][long]]
        text = (
            f"{table.cite(rows[0], column)} is {show(each[long][0] / YEAR)} years for each unit. "
            "If these are equivalent "
            "hours, which are already accelerated, give the real hours on test instead."
        )
        table.choose("long hours", text, real, Place(rows, column))
    tiny = (each < 8).all() or (np.isnan(each).all() and lots["device_hours"].max() < _FEWEST_DEVICE_HOURS)
    if tiny and column.unit.scale == 1 and not column.chosen and column.name != "device_hours":
        text = f"{table.cite(table.rows[0], column)} is very few device-hours. Are they in thousands or in millions?"
        answers = real | {"thousands": "They are in thousands.", "millions": "They are in millions."}
        answer = table.choose(
            "scale", text, answers, Place(table.rows, column), "real" if np.isnan(each).all() else None
        )
        lots["device_hours"] *= {"real": 1, "thousands": 1e3, "millions": 1e6}[answer]


def _check_unit_hours(table: SourceTable, column: Column, lots: pd.DataFrame, temp_c: Array) -> None:
    hours, units = lots["hours"].to_numpy(), lots["units"].to_numpy()
    shared = (hours > YEAR) & (units > 1) & (hours <= 1e15)
    long = shared & (hours > _LONGEST_TEST)
    if not (long.any() or (shared.any() and np.isin(hours / units, USUAL_READOUTS).all())):
        return
    shown = long if long.any() else shared
    rows = table.rows[lots["at"][shown]]
    text = (
        f"{table.cite(rows[0], column)} would be {show(hours[shown][0] / YEAR)} years on test for each unit. "
        "Are these the hours of the whole lot?"
    )
    answers = {"each": "Each unit ran for these hours.", "lot": "They are the hours of all the lot's units together."}
    firm = (long & ((temp_c > _FIELD_C) | (hours > 20 * YEAR))).any()
    if table.choose("long hours", text, answers, Place(rows, column), None if firm else "each") == "lot":
        lots["hours"] = hours / units
