"""Times in a column, and times in the headers of readouts."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from relnb.core.checks import Array, InputError
from relnb.methods.life.table_checks import IN_CYCLES
from relnb.tables.formats.numerals import NUMBER, marks, plain, tidy
from relnb.tables.meaning.conditions import conditions_in
from relnb.tables.meaning.roles import all_beside, temperature_in
from relnb.tables.meaning.units import MIXED, SIZES, Unit, unit_in
from relnb.tables.meaning.vocabulary import header_rules, tokens
from relnb.tables.structure.account import Mark, Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.notes import unit_in_notes
from relnb.tables.structure.table import SourceTable

_ONE_NUMBER = re.compile(rf"(\D*?)({NUMBER})(\D*)")


def _unit_size(text: str) -> float:
    return SIZES["time"].get(" ".join(tokens(text)), np.nan) if len(text) > 1 or text == "h" else np.nan


def find_unit_column(table: SourceTable) -> None:
    """A column of words such as "days" gives the unit of the times, whatever its header."""
    for column in table.columns:
        few = len(np.unique(table.codes(column)[:1000])) < 10 and not column.chosen and not table.blank(column).all()
        if few and table.each(column, lambda text: _unit_size(text) > 0)[~table.blank(column)].mean() > 0.5:
            table.recast(column, "time_unit")


def read_hours_or_cycles(table: SourceTable) -> None:
    """Under "Hours/Cycles", the cell or the kind of test says which."""
    for column in table.find_all("hours") + table.find_all("device_hours"):
        if column.unit.name == MIXED and {"h", "cycles"} <= set(column.words):
            table.restate_unit(column, Unit())


def times(table: SourceTable, column: Column, *, parts: bool = False) -> Array:
    """A column of times, in hours where the table names a unit."""
    if column.says("logarithm") and re.search(r"\(|\d", column.name):
        table.refuse(table.rows, column, "seems to be a logarithm. Give the time itself.")
    values = table.parts(column) if parts else table.numbers(column)
    bare = np.zeros(len(table), bool)
    for at, form in table.forms(column):
        bare[at] = bool(form and not table.unit_of(column, form).name)
    if bare.any() and (units := table.find("time_unit")):
        sizes = table.each(table.use(units), _unit_size, float)
        table.refuse_any(bare & np.isnan(sizes), units, f"is not the unit of {column}. Write hours or days, say.")
        cycles = bare & table.each(units, lambda text: tokens(text) == ("cycles",))
        if "cycles" in column.role.styles and (cycles | table.blank(column)).all():
            table.note(IN_CYCLES)
        else:
            table.refuse_any(cycles, units, "is no unit of time, and cannot stand beside hours. Use one unit.")
        table.note(f"Took the unit of {column} from {units}.")
        return np.asarray((values.T * np.where(bare, sizes, 1)).T)
    if bare.any() and column.name not in ("time", "start"):
        table.note(f"{column} names no unit, so its plain numbers were taken as hours.")
    return values


def check_cycles(table: SourceTable, columns: Sequence[Column]) -> None:
    """A fit holds in any one unit, but cycles and hours cannot be mixed."""
    units = [(table.unit_of(c, form).name, at, c) for c in columns for at, form in table.forms(c) if form]
    cycles = [(table.rows[at], column) for name, at, column in units if name == "cycles"]
    if cycles and any(name != "cycles" and (name or c is cycles[0][1]) for name, _, c in units):
        table.refuse(*cycles[0], "is in cycles, and other times are not. Use one unit.")
    if cycles:
        table.note(IN_CYCLES)


def names_a_time(kind: str, role: str) -> Callable[[str], bool]:
    """Whether a header is one time, such as "168 h", with no other words but the role's."""

    def fits(cell: str) -> bool:
        found = _ONE_NUMBER.fullmatch(tidy(cell))
        if not found or re.fullmatch(r".*[a-z] ?[(\[]\d[)\]]", tidy(cell)) or temperature_in(cell)[1] is not None:
            return False
        rest = tokens(f"{found[1]} {found[3]}")
        timed = not rest or bool({"at", "after", "t", "readout", "read", *SIZES["time"]} & set(rest))
        # "Hours (x1000)" gives a scale, and "Hours 2" a second column of hours.
        scale = re.search(r"[x/(\[] ?$", found[1]) and "0" in found[2] and not tokens(found[3])
        second = tokens(found[1])[-1:] == ("h",) and len(found[2]) == 1 and not found[3].strip()
        return timed and not scale and not second and any(all_beside(rest, r, "time") for r in header_rules(kind, role))

    return fits


def header_times(table: SourceTable, columns: Sequence[Column]) -> Array:
    """The hours in each header. Those that name no unit take that of the others, or of a note."""
    found = [_header_time(table, column) for column in columns]
    named = {unit for _, unit in found if unit.name}
    if "cycles" in (names := {unit.name for unit in named}):
        if len(names) > 1:
            raise InputError(f"Of the headers {columns[0]} to {columns[-1]}, only some are in cycles. Use one unit.")
        table.note(IN_CYCLES)
    usual = named.pop() if len(named) == 1 else unit_in_notes(table) or Unit("h")
    if not named and usual == Unit("h") and not any(unit.name for _, unit in found):
        table.note(f"The headers {columns[0]} to {columns[-1]} name no unit, so they were taken as hours.")
    return np.array([number * (unit if unit.name or unit.scale != 1 else usual).size("time") for number, unit in found])


def _header_time(table: SourceTable, column: Column) -> tuple[float, Unit]:
    if column.says("first_reading") and not re.search(r"\d", column.name):
        return 0, Unit()
    stated = conditions_in(tidy(column.name[:200]), table.mark)
    if np.isfinite(stated.one("hours")) and not stated.doubtful and not _ONE_NUMBER.fullmatch(tidy(column.name[:200])):
        return stated.one("hours"), Unit("h")
    found = _ONE_NUMBER.fullmatch(tidy(column.name[:200]))
    unit = unit_in(tuple(w for w in tokens(f"{found[1]} {found[3]}") if w != "at"), "time") if found else Unit(MIXED)
    is_unfit = unit.name == MIXED or (unit.name == "cycles" and table.roles.life_tests_only)
    if not found or is_unfit or not (allowed := marks(found[2].lstrip("-"))):
        text = f"The header {column} is not a time such as 168 h. Rename it, or leave the column out."
        table.marks.append(Mark(Place(column=column), text, True))
        raise InputError(text)
    doubtful = len(allowed) == 2 and re.search("[.,]", found[2])
    if doubtful and not table.mark:
        table.ask_decimal(f"The header {column}", Place(column=column))
    return float(plain(found[2].lstrip("-"), str(table.mark) if doubtful else allowed[0])), unit
