"""The number of units on test, which may be given for each lot or for all of them."""

import re
from dataclasses import replace
from itertools import permutations

import numpy as np

from relnb.core.checks import Array
from relnb.tables.kinds.life_tests.results import all_or_each, as_result
from relnb.tables.structure.account import Place
from relnb.tables.structure.choices import Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import ask_role, is_running_number
from relnb.tables.structure.notes import notes_of
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import check_totals

_MOST_LOTS = 50


def find_lots(table: SourceTable) -> None:
    """Tell a number of lots from their names and from their size, whatever the header says."""
    for column in table.columns:
        counts = table.where(column, r"\d\d?(\.0+| ?lots?)?") | table.blank(column)
        if column.chosen or table.blank(column).all():
            continue
        if column.key == "lots" and not table.gives_numbers(column):
            table.recast(column, "lot" if "lot" in table.roles.by_name else None)
        elif counts.all() and not table.find("lots"):
            per_lot = table.find("units_per_lot") or any(
                table.styled(c, "per lot").any() for c in table.find_all("units")
            )
            named = column.key is None and (column.says("lots") or (per_lot and "lot" in column.words))
            other_size = per_lot or table.find_all("units")[1:]
            if named or table.where(column, ".*lots?").any() or (column.says("lot_quantity") and other_size):
                table.recast(column, "lots")
    for column in table.find_all(None) if not table.find("units") and not table.find("units_per_lot") else ():
        sized = replace(column, role=table.roles.by_name["units"])
        if 2 * (table.styled(sized, "times", "per lot", "in lots") & table.where(column, ".*lot.*")).sum() > len(table):
            table.recast(column, "units")
    if lots := table.find("lots"):
        _find_size_of_each(table, lots)


def _find_size_of_each(table: SourceTable, lots: Column) -> None:
    """Of two sample sizes, one may be the other times the lots."""
    for each, whole in permutations(table.find_all("units")[:3], 2):
        if all(map(table.is_numeric, (lots, each, whole))) and not each.chosen:
            times = table.numbers(lots)
            if (times > 1).any() and np.allclose(times * table.numbers(each), table.numbers(whole), equal_nan=True):
                table.recast(each, "units_per_lot")


def units_on_test(
    table: SourceTable, lots: Array | None = None, result: tuple[Column, Array] | None = None
) -> Array | None:
    """The units of all the lots in each row, or None if the table does not give them.

    `lots` is their number, where each has a column. `result` is a column such as 0/231, with its units.
    """
    column, each = table.find("units"), table.find("units_per_lot")
    if column and not column.chosen and _only_numbers_rows(table, column):
        return np.ones(len(table))
    if column and each:
        return _total_beside_each(table, column, each)
    if (counted := table.find("lots")) and table.gives_numbers(counted):
        lots = table.numbers(table.use(counted))
    if not (column := column or each):
        return _in_result(table, *result, lots) if result else None
    sizes, in_result = sample_sizes(table, table.use(column, "units")), result[1] if result else None
    if in_result is not None and column.key == "units_per_lot" and (in_result > sizes).any():
        lots = in_result / sizes if lots is None else lots
    units = sizes * _lots_to_count(table, column, sizes, lots, in_result)
    if column.key == "units" and np.array_equal(units, sizes, equal_nan=True):
        check_totals(table, column, units)
    if in_result is None:
        return units
    differ = (np.abs(units - in_result) > 0) & (np.abs(sizes - in_result) > 0)
    # "3 x 77" is what was asked for, and the result counts what was tested.
    nominal = differ & table.styled(column, "times") & (np.abs(units - in_result) <= 0.05 * units)
    table.refuse_any(differ & ~nominal, column, "differs from the number of units in the result.")
    if nominal.any():
        table.note(f"On {table.lines(table.rows[nominal])}, the units are those that the result counts.")
    return np.where(np.isnan(units) | nominal, in_result, units)


def _total_beside_each(table: SourceTable, column: Column, each: Column) -> Array:
    units = sample_sizes(table, table.use(column))
    if not column.chosen and table.is_numeric(each) and (units < table.numbers(each)).any():
        ask_role(table, column, "lots", "units")
    for other in filter(None, (each, table.find("lots"))):
        table.set_aside(other, f"The column {column} gives the units of all the lots.")
    return units


def _in_result(table: SourceTable, column: Column, units: Array, lots: Array | None) -> Array:
    table.use(column, "units")
    if lots is None or column.says("total"):
        return units
    several = (lots > 1) & ~table.styled(as_result(table, column), "list", "times")
    per_lot = several.any() and (_said_per_lot(table) or all_or_each(table, column, several, lots, units, usual=True))
    return np.where(several & per_lot, units * lots, units)


def _only_numbers_rows(table: SourceTable, column: Column) -> bool:
    if not is_running_number(table, column):
        return False
    text = f"The column {column} runs 1, 2, 3. Does it count the units in each row, or only number the rows?"
    answers = {"count": "It counts the units in each row.", "number": "It numbers the rows, and each row is one unit."}
    found = table.choose("running count", text, answers, Place(column=column)) == "number"
    if found:
        table.set_aside(column, "This only numbers the rows.")
    return found


def sample_sizes(table: SourceTable, column: Column) -> Array:
    """The number in each cell of sample sizes, with the lots that the cell itself names."""
    sizes = table.numbers(column)
    if not table.styled(column, "list", "in lots").any():
        return sizes
    parts = table.parts(column)
    slashed = table.styled(column, "list") & table.where(column, r"[^+]*")
    pair = (
        slashed
        & np.isnan(parts[:, 2])
        & (parts[:, 0] <= _MOST_LOTS)
        & (2 * parts[:, 0] < parts[:, 1])
        & (parts[:, 0] > 0)
    )
    uneven = slashed & ~pair & (2 * np.nanmin(parts, axis=1, initial=np.inf) <= np.nanmax(parts, axis=1, initial=0))
    table.refuse_any(uneven, column, "is not a number of units. Write one number, or 3 x 77 for three lots.")
    named = table.styled(column, "in lots")
    lots, units = np.where(pair, parts[:, 0], parts[:, 1]), np.where(pair, parts[:, 1], parts[:, 0])
    several = (pair | named) & (lots > 1)
    each = several.any() and (
        column.key == "units_per_lot" or all_or_each(table, column, several, lots, units, usual=False)
    )
    return np.where(pair | named, units * np.where(each, lots, 1), sizes)


def _said_per_lot(table: SourceTable) -> bool:
    return any(note.has("per_lot") and note.has("about_units", "units") for note in notes_of(table))


def _lots_to_count(
    table: SourceTable, column: Column, sizes: Array, lots: Array | None, in_result: Array | None
) -> Array:
    """What multiplies each sample size."""
    single = ~table.styled(column, "times", "list", "in lots")  # "3 x 77" already counts its lots
    per_lot = single & (
        table.styled(column, "per lot") | (column.key == "units_per_lot") | (_said_per_lot(table) and not column.chosen)
    )
    if lots is None:
        return np.where(per_lot, _lots_elsewhere(table, column), 1) if per_lot.any() else np.ones(len(table))
    several = single & ~per_lot & (lots > 1)
    only_describes = (table.find("device_hours") or table.find("equivalent_hours")) and not table.find("hours")
    if several.any() and not (column.chosen or column.says("total") or only_describes):
        if in_result is not None and (in_result == sizes * lots)[several].all():
            per_lot |= several
        elif in_result is not None or _device_hours_agree(table, sizes):
            per_lot |= several & all_or_each(table, column, several, lots, sizes, usual=True)
        else:
            per_lot |= several & _is_for_each(table, column, several, lots)
    if per_lot.any():
        table.note(f"Multiplied {column} by the number of lots.")
    return np.where(per_lot, lots, 1)


def _device_hours_agree(table: SourceTable, sizes: Array) -> bool:
    stated, hours = table.find("device_hours"), table.find("hours")
    return bool(stated and hours and np.allclose(table.numbers(stated), sizes * table.numbers(hours), rtol=0.01))


def _is_for_each(table: SourceTable, column: Column, several: Array, lots: Array) -> bool:
    answers = {"all": "It counts the units of all the lots together.", "each": "It counts the units of one lot."}
    text = f"{table.cite_first(several, column)} is for {lots[several.argmax()]:g} lots. Is that all the lots, or each?"
    if "lots" in table.choices.answers:
        return table.choose("lots", text, answers, table.at(several, column)) == "each"
    roles = zip(answers.values(), ("units", "units_per_lot"), strict=True)
    options = [Option.giving(label, {column.name: role}) for label, role in roles]
    table.ask(text, options, table.at(several, column), "columns")


def _lots_named(text: str) -> int:
    """By a count, as in "HTOL (3 lots)", or by a list of names."""
    if counted := re.search(r"\b(\d\d?) lots\b", text):
        return int(counted[1])
    return len(re.split("[,;]", text)) if re.fullmatch(r"[\w.-]+([,;] ?[\w.-]+)+", text) else 1


def _lots_elsewhere(table: SourceTable, column: Column) -> Array | float:
    """A size for each lot needs the number of lots, which a note or an unknown column may give."""
    for other in (*table.find_all(None), *table.find_all("lot")):
        small = table.where(other, r"\d\d?(\.0+)?").all() and not other.chosen
        if small and not is_running_number(table, other, 1) and (table.labels(other).astype(float) != 1).any():
            ask_role(table, other, "lots", "lot")
    for other in (c for c in table.columns if c.key in (None, "test", "conditions", "remark", "lot")):
        if (several := (counted := table.each(other, _lots_named, float)) > 1).any():
            text = (
                f"{column} gives the units in each lot. {table.cite_first(several, other)} seems to name "
                f"{counted[several][0]:g} lots. Does that row stand for them all?"
            )
            answers = {"one": "No: each row is one lot.", "all": "Yes: multiply the units by the number of lots."}
            if other.key == "lot" or table.where(other, ".*lots.*").any() or "lot" in other.words:
                return (
                    counted if table.choose("lots in a cell", text, answers, table.at(several, other)) == "all" else 1
                )
    stated = {int(n) for note in notes_of(table) for n in re.findall(r"\b(\d\d?) (?:\w+ )?lots\b", note.text)}
    if len(stated) == 1 and not table.find("lot"):
        lots = stated.pop()
        text = (
            f"{column} gives the units in each lot, and a note speaks of {lots} lots. How many does each row stand for?"
        )
        answers = {"one": "Each row is one lot.", "all": f"Each row is {lots} lots."}
        return lots if table.choose("lots in a row", text, answers, Place(column=column)) == "all" else 1
    if not table.find("lot") and not column.chosen:
        table.caution(
            f"{column} gives the units in each lot, but no column counts the lots. Each row was taken as one lot.",
            Place(column=column),
        )
    return 1
