"""Results such as 0/231, which give failures and units in one cell."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relnb.core.checks import Array
from relnb.tables.formats.cells import Flags
from relnb.tables.meaning.cell_forms import SLASHED
from relnb.tables.meaning.roles import BRACKETS, all_beside, names_in, numbered
from relnb.tables.meaning.vocabulary import header_rules, tokens
from relnb.tables.structure.account import Place
from relnb.tables.structure.choices import Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.notes import notes_of
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import check_totals

_ORDERS = "failed_of_total total_then_failed passed_of_total total_then_passed passed_then_failed failed_then_passed"
ORDERS = _ORDERS.split()
_SIDES = {"lots": "lots", "failures": "failed", "passed": "passed", "units": "total"}
_SHORT_SIDES = {"f": "failed", "p": "passed", "number": "total", "lot": "lots", "": "total"}


class Results(NamedTuple):
    """A row for each row of the table, with a column for each result in its cell. NaN is not given."""

    units: Array
    failures: Array


def sides(text: str) -> list[str]:
    """What each number is, in a header such as "Fails / SS". Empty if it does not say."""
    parts = " ".join(word for word in tokens(text) if word != "result").split(" per ")
    found = [_side(part) for part in parts]
    sound = 1 < len(found) == len(set(found)) and all(found) and len(set(found) - {"lots"}) == 2
    return found if sound else []


def _side(text: str) -> str:
    for role, side in _SIDES.items():
        for rule in header_rules("life_tests", role):
            if any(all_beside(rest, rule, "count") for _, rest in names_in(text, rule)):
                return side
    return _SHORT_SIDES.get(text, "") if text else ""


def _header_sides(header: str) -> list[str]:
    return next(filter(None, map(sides, (header, *re.findall(BRACKETS, header)))), [])


def names_a_result(cell: str) -> bool:
    bare = tokens(re.sub(BRACKETS, " ", cell))
    plain = any(
        all_beside(rest, r, "") for r in header_rules("life_tests", "result") for _, rest in names_in(" ".join(bare), r)
    )
    return bool(plain or sides(cell))


RESULT_HEADERS = {"result": names_a_result, "of_lot": numbered("life_tests", "of_lot")}


def as_result(table: SourceTable, column: Column) -> Column:
    """The column read as results, under its own role's name."""
    return replace(column, role=replace(table.roles.by_name["result"], slot=column.role.slot))


def is_slashed(table: SourceTable, column: Column) -> Flags:
    return table.where(column, SLASHED)


def find_results(table: SourceTable) -> None:
    """Give the role of a result to the columns whose cells are results, and take it from those of plain numbers."""
    counted = any(table.find(slot) for slot in ("failures", "passed", "at_readout", "of_lot"))
    counted |= any(is_slashed(table, c).any() for c in table.find_all("result"))
    for at, column in enumerate(table.columns):
        slashed, before = is_slashed(table, column).any(), table.columns[max(at - 1, 0)]
        if (
            column.key == "result"
            and not column.chosen
            and table.is_numeric(replace(column, role=table.roles.by_name["lots"]))
        ):
            table.recast(column, None)
        elif slashed and not column.chosen and column.words == ("total",) and counted:
            table.recast(column, "result")
        elif (
            slashed
            and not column.chosen
            and (column.key in (None, "device", "process") or (column.key == "harmless" and column.says("result")))
        ):
            beside = not column.words and before.slot in ("result", "failures")
            if (beside or not counted) and table.is_numeric(as_result(table, column)):
                table.recast(column, "result")


def read_results(table: SourceTable, column: Column) -> Results:
    result = as_result(table, column)
    parts, passed = table.parts(result), table.styled(result, "passed")
    multiplied, listed = table.styled(result, "times"), table.styled(result, "list")
    parts[multiplied, 1:3] = np.c_[parts[multiplied, 1] * parts[multiplied, 2], np.full(multiplied.sum(), np.nan)]
    sizes = np.count_nonzero(~np.isnan(parts), axis=1)
    order = _order(table, column, parts[~passed], sizes[~passed & ~listed])
    whole = np.where(listed, len(order) == 2, (sizes == len(order)) | (sizes == 0) | passed)
    table.refuse_any(~whole, result, f"is not of the form {'/'.join(order)}, which gives failures.")
    padded = np.pad(parts, [(0, 0), (0, -parts.shape[1] % len(order))], constant_values=np.nan)
    side = {name: padded[:, at :: len(order)] for at, name in enumerate(order)}
    for name in set(order) - {"lots"}:
        check_totals(table, result, np.nansum(side[name], axis=1), order.index(name))
    table.note(f"Read {column} as {'/'.join(order)}.")
    units = side["total"] if "total" in side else side["passed"] + side["failed"]
    failures = side.get("failed", units - side.get("passed", 0)).copy()
    units = (
        units * _lots_in_cell(table, column, side["lots"][:, 0], units[:, 0])[:, None]
        if "lots" in side
        else units.copy()
    )
    units[passed], failures[passed, 0] = np.nan, 0
    return Results(units, failures)


def _order(table: SourceTable, column: Column, parts: Array, sizes: Array) -> list[str]:
    if column.key in ORDERS:
        return str(column.key).split("_")[::2]
    size = 3 if (sizes == 3).any() else 2
    legends = (sides(note.text.rpartition(":")[2]) for note in notes_of(table))
    if named := _header_sides(column.name) or next((legend for legend in legends if len(legend) == size), []):
        return named
    first, second, third = parts[~np.isnan(parts[:, 0]), :3].T
    if size == 3 and ((first >= 1) & (first <= second) & (2 * third < second)).all():
        return ["lots", "total", "failed"]
    if column.key == "passed" and (2 * first > second).all() and (first <= second).all():
        return ["passed", "total"]
    if size == 3 or (column.key != "passed" and (2 * first < second).all()):
        return ["failed", "total"]
    if not second.any():  # 231/0 is the same lot as total/failed and as passed/failed
        return ["total", "failed"]
    return _ask_order(table, column, first, second)


def _ask_order(table: SourceTable, column: Column, first: Array, second: Array) -> list[str]:
    """Offer only the orders that the numbers allow."""
    barred = {"of": (first > second).any(), "total": (second > first).any()}
    keys = [key for key in ORDERS if not barred.get("of" if "_of_" in key else key.partition("_")[0])]
    orders = {key: table.roles.by_name[key].label.partition(" ")[2] for key in keys}
    options = [Option.giving(f"They are {order}.", {column.name: key}) for key, order in orders.items()]
    odd = np.zeros(len(table), bool)
    odd[np.flatnonzero(is_slashed(table, column))[: len(first)]] = ~(2 * first < second)[
        : is_slashed(table, column).sum()
    ]
    table.ask(
        f"{table.cite_first(odd, column)} has two numbers. What are they?", options, table.at(odd, column), "columns"
    )


def _lots_in_cell(table: SourceTable, column: Column, lots: Array, units: Array) -> Array:
    """What multiplies the units in "3/77/0"."""
    several = lots > 1
    said = column.says("total") or any(re.search("/ ?total", note.text) for note in notes_of(table))
    if several.any() and not said and all_or_each(table, column, several, lots, units, usual=True):
        return np.asarray(np.nan_to_num(lots, nan=1))
    return np.ones(len(table))


def all_or_each(table: SourceTable, column: Column, several: Flags, lots: Array, units: Array, *, usual: bool) -> bool:
    """Whether the units are those of each lot. With `usual`, a size that the lots share evenly is taken as all."""
    uneven = several & (units % np.maximum(lots, 1) != 0) & (units < 100)
    shown = uneven if uneven.any() else several
    count = f"{lots[shown.argmax()]:g} lots"
    text = f"{table.cite_first(shown, column)} is for {count}. Is its sample size that of all the lots, or of each?"
    answers = {"all": "It counts the units of all the lots together.", "each": "It counts the units of one lot."}
    assume = "all" if usual and not uneven.any() else None
    return table.choose("units of lots", text, answers, Place(table.rows[shown], column), assume) == "each"
