"""Columns that compete for a role, that are missing, or that nothing used."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from relnb.core.user_columns import column_attrs
from relnb.tables.formats.cells import Flags, listed
from relnb.tables.meaning.cell_forms import DATE
from relnb.tables.meaning.roles import IGNORE, NOT_USED, role_of, suggests
from relnb.tables.meaning.vocabulary import hints, words
from relnb.tables.structure.account import Place
from relnb.tables.structure.choices import Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.notes import USE_JUNCTION, gives_junction
from relnb.tables.structure.row_stresses import names_tests
from relnb.tables.structure.table import SourceTable

# Other roles that can give what a needed one does.
_STAND_INS = {
    "units": ("units_per_lot", "device_hours"),
    "hours": ("device_hours", "at_readout", "share", "cycles"),
    "failures": ("result", "passed", "of_lot", "at_readout"),
    "time": ("failure_times", "times_at_level", "times_of_lot", "at_readout", "start_date", "value_at_time"),
}
_LABELS = None, "harmless", "remark", "device", "lot", "process", "serial", "label"
_WHOLE = r"\d+(\.0+)?|\d{1,3}([,.' ]\d{3})+"
_WITH_UNIT = r".*\d ?(%|°|[ck]\b|h\b|hrs?|hours|days|/ ?\d).*"


def settle_rivals(table: SourceTable) -> None:
    """Of the columns that could fill one slot, keep one."""
    for slot in dict.fromkeys(c.slot for c in table.columns if c.key in table.roles.by_name and not c.role.many):
        rivals = table.find_all(slot)
        if len(rivals) < 2:
            continue
        best = [c for c in rivals if c.chosen] or [c for c in rivals if not table.blank(c).all()] or rivals[:1]
        if best[0].role.measure not in ("text", "flag"):
            best = [c for c in best if table.gives_numbers(c)] or best
        if slot == "temp_c":
            best = [c for c in best if c.says("junction")] or best
        if best[0].role.adds:
            best = [c for c in best if not c.says("cumulative")] or best
        if best[0].role.measure == "text":  # a label changes no number
            best = ([c for c in best if c.name.casefold() == c.key] or best)[:1]
        if any((table.codes(c) != table.codes(best[0])).any() or c.unit != best[0].unit for c in best[1:]):
            _ask_which(table, best)
        for column in rivals:
            if column is not best[0]:
                table.set_aside(column, f"The column {best[0]} gives this.")


def _ask_which(table: SourceTable, rivals: list[Column]) -> None:
    slots = [c.slot for c in table.columns if c.holds_values and c.role.adds and c.slot != rivals[0].slot]
    if rivals[0].role.adds and len(set(slots)) < len(slots):  # To choose one of each would drop half of the data.
        text = (
            f"The columns {listed(rivals)} begin tables that stand side by side. "
            "Put one below the other, with a row for each group of units."
        )
        table.ask_about(rivals[-1], text, [])
    options = [
        Option.giving(
            f"Only {c} is needed: leave the rest out.",
            {other.name: str(c.key) if other is c else IGNORE for other in rivals},
        )
        for c in rivals[:6]
    ]
    if rivals[0].key == "time":
        options = one_list(table, rivals) + options
    text = (
        f"The columns {listed(rivals)} seem to hold the same thing: {rivals[0].role.label}. Which is the right one? "
        "If each of them counts, give each a row of its own."
    )
    table.ask_about(rivals[-1], text, options)


def one_list(table: SourceTable, columns: Sequence[Column]) -> list[Option]:
    """The answer that these columns are one list of lives, where the table could be such a list."""
    beside = any(table.find(slot) for slot in ("status", "censored", "count", "number_failed"))
    if len(columns) < 2 or beside or "failure_times" not in table.roles.by_name:
        return []
    roles = dict.fromkeys((column.name for column in columns), "failure_times")
    return [
        Option.giving("They are one list of times, with one unit in each cell.", roles),
        Option.giving("Each lists the times of one lot.", dict.fromkeys(roles, "times_of_lot")),
    ]


def fill_needed_roles(table: SourceTable) -> None:
    """A needed role that no header names goes to the one column that suggests it, if its cells suit."""
    for key in table.roles.needed:
        found = [c for c in table.find_all(None) if suggests(c.name, key, table.roles) and key in open_roles(table, c)]
        if len(found) == 1 and not any(map(table.find, _STAND_INS.get(key, ()))):
            table.note(f"Took {table.recast(found[0], key)} as this: {table.roles.by_name[key].label}.")


def need(table: SourceTable, slot: str) -> Column:
    if column := table.find(slot):
        return table.use(column)
    ask_if_hinted(table, slot)
    spare = [c for c in table.columns if not (c.holds_values or table.is_used(c) or c.chosen or table.blank(c).all())]
    if table.roles.by_name[slot].measure == "text":
        spare = [c for c in spare if c.key in (None, "harmless") and not table.where(c, r"\d+[.,]\d+").any()]
    else:
        spare = sorted(
            (c for c in spare if holds_numbers(table, c) or slot in open_roles(table, c)),
            key=lambda c: c.key is not None,
        )
    options = [Option.giving(f"It is in {c}.", {c.name: slot}) for c in spare[:8]]
    if slot == "time":
        options += one_list(table, spare)
    if not table.header.rows:
        line = int(table.grid.lines[table.rows[0]])
        options.append(Option(f"Line {line} is the header.", {"header_line": line}))
    text = (
        f"Say which column holds this, or add one: {table.roles.by_name[slot].label}. "
        f"The table has {listed(table.columns, 12)}."
    )
    table.ask(text, options, Place(), "columns")


def hinted(table: SourceTable, slot: str) -> list[Column]:
    """Unknown columns whose header suggests this role."""
    found = [c for c in table.find_all(None) if c.says(hints(table.roles.kind, slot)) and not table.blank(c).all()]
    return [c for c in found if not (slot == "temp_c" and table.roles.kind != "profile" and c.says("not_on_test"))]


def ask_if_hinted(table: SourceTable, slot: str, *others: str) -> None:
    """A column that may fill an empty slot is neither used nor left out on a guess."""
    for column in [] if table.find(slot) else hinted(table, slot):
        ask_role(table, column, slot, *others)


def ask_if_suited(table: SourceTable, slot: str | None) -> None:
    """What a table lacks may be in a column whose header is not known."""
    for column in table.find_all(None) if slot and slot not in table.used else ():
        if not table.is_used(column) and slot in open_roles(table, column):
            ask_role(table, column, str(slot))


def ask_role(table: SourceTable, column: Column, *keys: str) -> None:
    offered = dict.fromkeys([*keys, *open_roles(table, column)]) if column.key is None else keys
    table.ask_about(column, _what_is(table, column), table.role_options(column, *offered))


def open_roles(table: SourceTable, column: Column) -> list[str]:
    """Those of the usual roles that no column has, and that this one's cells would suit."""
    roles = {key: table.roles.by_name[key] for key in table.roles.usual}
    empty = {key: role for key, role in roles.items() if not table.find(role.slot or key)}
    return [key for key, role in empty.items() if _suits(table, replace(column, key=key, role=role))]


def _suits(table: SourceTable, column: Column) -> bool:
    if not table.is_numeric(column) or column.role.measure == "flag":
        return column.role.measure == "flag" and bool(table.where(column, r"\D*|\d").all())
    return column.role.measure not in ("count", "lots", "cycles") or not table.where(column, r"\d*\.0*9\d?").any()


def _what_is(table: SourceTable, column: Column) -> str:
    row = table.rows[np.argmax(~table.blank(column))]
    return f"What does the column {column} hold? On line {table.grid.lines[row]} it has {table.cell(row, column)}."


def holds_numbers(table: SourceTable, column: Column) -> bool:
    filled = ~table.blank(column)
    numbers = table.quantity[table.codes(column)] & ~table.where(column, rf"{DATE}|\d+[a-z]+\d\w*|\d+ [a-z]+\d.*")
    return bool(2 * numbers[filled].sum() >= filled.sum() > 0)


def is_running_number(table: SourceTable, column: Column, least: int = 3) -> bool:
    """Whether the cells are 1, 2, 3 and so on: in any order, or starting again in each group."""
    if len(table) < least or not table.where(column, r"\d{1,7}(\.0+)?").all():
        return False
    at = table.grid.words[table.codes(column)].astype(float)
    steps = np.diff(at)
    in_groups = at[0] <= 1 and ((steps == 1) | (at[1:] == at[0])).all() and (steps == 1).mean() >= 2 / 3
    shuffled = len(at) > 4 and at.min() == 1 and (np.diff(np.sort(at)) == 1).all()
    return bool(in_groups or shuffled or (len(at) > 4 and (steps == 1).all()))


def doubt_column(table: SourceTable, column: Column, keys: Sequence[str], meanwhile: str) -> None:
    """Ask about numbers that could be a count, a time, a temperature or a multiplier. Caution about others."""
    whole = (table.where(column, _WHOLE) | table.blank(column)).all()
    if whole or column.says("could_matter") or table.where(column, _WITH_UNIT).any():
        suggested = [key for key in table.roles.by_name if column.says(hints(table.roles.kind, key))]
        options = table.role_options(column, *dict.fromkeys([*suggested, *keys, *open_roles(table, column)]))
        table.doubt(_what_is(table, column), options, Place(column=column), meanwhile)
    else:
        table.caution(
            f"The column {column} holds numbers, and its header is not known. {meanwhile}", Place(column=column)
        )


def set_aside_sums(table: SourceTable, frame: pd.DataFrame) -> None:
    """An unknown column that the others explain, as they do device-hours, says nothing more."""
    if (
        "units" not in frame
        or len(table) < 2
        or not (unknown := [c for c in table.find_all(None) if table.is_numeric(c)])
    ):
        return
    units, hours = (frame[name].to_numpy() if name in frame else np.nan for name in ("units", "hours"))
    rows = table.rows if table.origin is None else table.origin
    for what, values in (("the units of all the lots", units), ("the units × the hours", units * hours)):
        by_row = pd.Series(values).groupby(rows).sum().reindex(table.rows)
        for column in unknown:
            # The same number all the way down may agree by chance.
            if by_row.nunique() > 1 and table.mark_is_known(column) and np.allclose(table.numbers(column), by_row):
                table.set_aside(column, f"This is {what}.")


def account_for_columns(table: SourceTable, likely: Sequence[str], told: Collection[str] = ()) -> None:
    """Give a reason for each column that was not used, and note it unless an earlier reading has `told` it.

    `likely` are the roles that an unknown column may have.
    """
    for column in table.columns:
        if not table.is_used(column) and column.index not in table.reason_of_column:
            table.set_aside(column, _reason(table, column, likely))
    for reason in dict.fromkeys(table.reason_of_column.values()):
        unused = [c for c in table.columns if table.reason_of_column.get(c.index) == reason and not table.is_used(c)]
        if unused := [column for column in unused if column.name not in told]:
            table.note(f"Not used: {listed(unused, 12)}. {reason}")


def keep_other_columns(table: SourceTable, frame: pd.DataFrame, headers: Collection[tuple[str, str]]) -> None:
    """Add them as text, after relnb's own. `headers` are the user's, if the table has been read before."""
    became = {column.name: name for name, column in table.used.items() if name in frame and column.name != name}
    others = []
    for column in table.columns:
        is_spare = not table.is_used(column) or (column.key in (None, "harmless") and column.name not in frame)
        if is_spare and column.key != IGNORE and not table.blank(column).all():
            name = column.name + NOT_USED if _could_be_misread(table, column) else column.name
            while name in frame or name in table.roles.by_name:
                name += NOT_USED
            frame[name] = pd.array(table.grid.words[table.codes(column, table.origin)], dtype="string")
            others.append(name)
            became[column.name] = name
    pairs = [(header, name) for header, name in (became | dict(headers)).items() if header not in frame]
    frame.attrs |= column_attrs(others, pairs)


def _could_be_misread(table: SourceTable, column: Column) -> bool:
    """Whether its header must say that it is not used, as after `pd.concat` or in a CSV file nothing else would."""
    if column.name.endswith(NOT_USED):
        return False
    key = role_of(column.name, table.roles)
    is_recast = key != column.key and not column.chosen
    if key is None and holds_numbers(table, column):
        is_hinted = any(column.says(hints(table.roles.kind, slot)) for slot in table.roles.usual)
        return is_recast or is_hinted or is_running_number(table, column, 4)
    return is_recast or key not in _LABELS or (key == "harmless" and names_tests(table, column))


def _reason(table: SourceTable, column: Column, likely: Sequence[str]) -> str:
    if column.key == IGNORE:
        return "You left this out."
    if table.blank(column).all():
        return "The cells are empty."
    if column.key is None and is_running_number(table, column, 2) and column.index == table.columns[0].index:
        return "This only numbers the rows."
    if column.key is None and holds_numbers(table, column):
        doubt_column(table, column, likely, "It was not used.")
        return "The header is not known."
    if column.key in (None, "remark"):
        _read_remarks(table, column)
    if any(mark.place.column and mark.place.column.index == column.index for mark in table.marks):
        return "No number was taken from this. See the caution about it."
    if column.key is None:
        return "relnb does not know what this holds. If it matters, say what it is."
    if column.holds_values and not table.gives_numbers(column):
        return "This holds no number that relnb can use."
    return "The answer does not depend on this."


def ask_about_failure_words(table: SourceTable, failed: Flags, columns: Sequence[Column], *, firm: bool) -> None:
    """Words that stand only beside failures may name their modes. Of a known header, that is never asked `firm`."""
    for column in columns:
        if table.settled or column.chosen or table.is_used(column) or not table.where(column, r".*[^\W\d].*").any():
            continue
        codes = np.where(table.blank(column), 0, table.codes(column))
        modes, others = set(codes[failed].tolist()) - {0}, set(codes[~failed].tolist()) - {0}
        if failed.all():  # With no survivor to compare with, it takes an unknown header and words that repeat.
            apart = column.key is None and 1 < len(modes) <= len(table) / 2
        else:  # The survivors may all say one thing, such as "none".
            alike = (codes[~failed] > 0).sum() > 1 or table.is_word(column, "cells.working")[~failed].any()
            apart = not others or (len(others) == 1 and not modes & others and bool(alike))
        if modes and apart and not table.is_word(column, "cells.yes")[codes > 0].all():
            text = (
                f"{table.cite_first(failed & (codes > 0), column)} stands only beside failures. "
                "Does that column say how the units failed?"
            )
            options = table.role_options(column, "mechanism", *(["lot"] if failed.all() else []))
            if firm and column.key is None and len(modes) > 1 and (~failed).any():
                table.ask_about(column, text, options)
            table.doubt(text, options, Place(column=column), "It was not used, so all failures count as one kind.")


def _read_remarks(table: SourceTable, column: Column) -> None:
    harmless, plain = words("notes.harmless").finder, words("cells.failed", "cells.working")
    periods = ["notes.per_period"] if table.roles.kind == "profile" else []  # Elsewhere they tell of a monitor.
    telling = words("notes.failures", "notes.scale", "cells.maybe_working", *periods)
    found = table.each(column, lambda text: telling.within(harmless.sub("", text)) and not plain.whole(text))
    if found.any():
        text = f"{table.cite_first(found, column)} was not used. Check that the numbers in its row allow for it."
        table.caution(text, table.at(found, column))
    if (hotter := table.each(column, lambda text: gives_junction(table, text))).any():
        table.caution(f"{table.cite_first(hotter, column)} was not used. {USE_JUNCTION}", table.at(hotter, column))
