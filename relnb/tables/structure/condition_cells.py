"""What the cells of a column state, by the grammar in `conditions`."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.tables.formats.cells import Flags, judged, listed, quote
from relnb.tables.meaning.cell_forms import why_not
from relnb.tables.meaning.conditions import TEMPERATURES, Conditions, conditions_in
from relnb.tables.meaning.units import SIZES, unit_in
from relnb.tables.structure.columns import Column
from relnb.tables.structure.table import SourceTable

_MOST_QUESTIONS = 20


def each_stated(table: SourceTable, column: Column, pick: Callable[[Conditions], object], dtype: type = float) -> Array:
    """What `pick` takes from each row's conditions. A cell that is one plain quantity of its column states none."""
    codes = np.where(table.has_form(column), 0, table.codes(column))
    degrees = column.unit.name if column.role.measure == "temp" else unit_in(column.words, "temp").name
    degrees = degrees if degrees in SIZES["temp"] else ""
    return judged(codes, lambda code: pick(conditions_in(table.grid.tidied[code], table.mark, degrees)), dtype)


def stated(table: SourceTable, column: Column, *names: str) -> Array:
    """Of the first of these names that a cell gives: NaN for none, and infinite for several."""
    if (doubtful := each_stated(table, column, lambda found: not found.doubtful.isdisjoint(names), bool)).any():
        table.ask_decimal(table.cite_first(doubtful, column), table.at(doubtful, column))
    return each_stated(table, column, lambda found: found.one(*names))


def states(table: SourceTable, column: Column, *names: str) -> Flags:
    return each_stated(table, column, lambda found: not found.values.keys().isdisjoint(names), bool)


def steady_degrees(table: SourceTable, column: Column) -> Array:
    """One temperature a row, in °C: the junction's, where a cell gives several."""
    plain, degrees = table.has_form(column), stated(table, column, *TEMPERATURES)
    degrees[plain] = table.numbers(column, table.rows[plain])
    if (bad := (~np.isfinite(degrees) | states(table, column, "low_c", "swing_c")) & ~table.blank(column)).any():
        table.refuse(table.rows[bad], column, why_not(table.shape(column, bad), "temp"))
    settle_leftovers(table, column, "percent")
    return degrees


def settle_leftovers(table: SourceTable, column: Column, *unsure: str) -> None:
    """Ask about the numbers that may change the answer, such as those of the `unsure` names, and note the rest."""

    def left(found: Conditions) -> str:
        return ", ".join([*found.unread, *(f"{value:g} %" for name in unsure for value in found.values.get(name, ()))])

    unread = each_stated(table, column, left, object)
    for text in pd.unique(unread[unread != ""])[:_MOST_QUESTIONS]:
        here = unread == text
        question = (
            f"{table.cite_first(here, column)} holds {quote(text)}, which relnb does not understand. If it is a "
            "temperature, a humidity or a time, write its unit. If the parts rested, give only their active hours."
        )
        answers = {"idle": f"{quote(text)} does not change the result: pass over it."}
        # In a test's name, a number is likely to be part of the name.
        table.choose(
            f"leftover {text}", question, answers, table.at(here, column), "idle" if column.key == "test" else None
        )
    idle = each_stated(table, column, lambda found: ", ".join(found.idle), object)
    if len(passed := pd.unique(idle[idle != ""])):
        table.note(f"In {column}, these play no part: {listed([quote(text) for text in passed[:20]])}.")
