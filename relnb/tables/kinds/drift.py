"""Drift: one row a reading, or one column for each readout or each unit."""

import re
from typing import Any

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.tables.formats.cells import Flags, Ints, listed, quote
from relnb.tables.formats.numerals import tidy
from relnb.tables.kinds.stresses import level_in_own_unit, one_unit, stresses
from relnb.tables.kinds.tally import groups_by
from relnb.tables.kinds.times import check_cycles, find_unit_column, header_times, names_a_time, times
from relnb.tables.meaning.conditions import conditions_in
from relnb.tables.meaning.roles import BRACKETS, IGNORE, numbered, roles_of
from relnb.tables.meaning.vocabulary import header_words, tokens
from relnb.tables.structure.account import Place
from relnb.tables.structure.choices import Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import need
from relnb.tables.structure.odd_rows import doubt_rows
from relnb.tables.structure.row_stresses import keep_one_test
from relnb.tables.structure.rows import check_widths
from relnb.tables.structure.table import SourceTable


def _names_a_reading(cell: str) -> bool:
    first = header_words("first_reading").whole(" ".join(tokens(cell)))
    return bool(first) or names_a_time("drift", "value_at_time")(cell)


ROLES = roles_of("drift", value_at_time=_names_a_reading, value_of_unit=numbered("drift", "value_of_unit"))
_MOST_CHOICES = 12
_NO_UNITS = "cells.controls", "rows.statistic"
_MEASURES = "(a|v|w|ω|ohms?|f|hz|dbm?)"
_OVERFLOW = 9e37  # Testers write about 9.9e37 for a reading that is out of range.


def prepare(table: SourceTable) -> None:
    check_widths(table)
    keep_one_test(table)
    if column := table.find("parameter"):
        _keep_one_name(table, table.use(column))
    if table.find("time"):
        find_unit_column(table)
    else:
        _find_readouts(table)
    _check_units_of_measure(table)
    if (column := table.find("unit")) and not (odd := table.has_word(column, *_NO_UNITS)).all():
        doubt_rows(table, odd, column, "may be a control, or a statistic of other rows. Is it a unit like the others?")


def _find_readouts(table: SourceTable) -> None:
    """Headers that differ only in their time, as "Vth at 24 h" and "Vth at 168 h" do, are readouts of one thing."""
    alike: dict[tuple[str, ...], list[Column]] = {}
    for column in table.find_all(None):
        if np.isfinite((found := conditions_in(tidy(column.name[:200]))).one("hours")) and table.gives_numbers(column):
            alike.setdefault(tokens(found.words), []).append(column)
    if not (series := [columns for columns in alike.values() if columns[1:]]):
        return
    others = table.find_all("value_at_time")
    plain = not series[0][0].says("derived") and all(column.says("first_reading") for column in others)
    if len(series) == 1 and (plain or not others):
        for column in series[0]:
            table.recast(column, "value_at_time")
        return
    if len(others) > 1:
        series.append(others)
    every = dict.fromkeys((column.name for column in (*others, *(c for each in series for c in each))), IGNORE)
    options = [
        Option.giving(f"Use {each[0]} to {each[-1]}.", every | {c.name: "value_at_time" for c in each})
        for each in series[:_MOST_CHOICES]
    ]
    table.ask_about(series[0][0], "The readouts are of several things. Which do you want?", options)


def _check_units_of_measure(table: SourceTable) -> None:
    """A column of words such as nA and µA names no device, whatever its header."""
    for column in table.columns:
        if column.chosen or column.holds_values or not table.where(column, rf"[pnuμmk]?{_MEASURES}|%").all():
            continue
        if table.where(column, "..+|%").any() or (not np.ptp(table.codes(column)) and table.find_all("unit")[1:]):
            differ = (table.labels(column) != table.labels(column)[0]).to_numpy()
            table.refuse_any(differ, column, "is not the unit of the rows above. Give every reading in one unit.")
            table.set_aside(table.recast(column, "harmless"), "This names the unit in which the readings are given.")


def _keep_one_name(table: SourceTable, column: Column) -> None:
    names = table.labels(column)
    if len(distinct := names.unique()[:_MOST_CHOICES]) > 1:
        text = (
            f"The column {column} names several things that were measured: {listed([quote(n) for n in distinct])}. "
            "Which do you want?"
        )
        answer = table.choose(
            "parameter", text, {name: f"Use only {quote(name)}." for name in distinct}, Place(column=column)
        )
        table.note(f"Left out the other parameters, on {table.lines(table.rows[names != answer])}.")
        table.leave_out(table.rows[names != answer], f"You chose {quote(answer)}.")


def build(table: SourceTable) -> pd.DataFrame:
    by_time, by_unit = table.find_all("value_at_time"), table.find_all("value_of_unit")
    if by_time and not table.find("time"):
        unit, time = _row_names(table), header_times(table, by_time)
        by_time, time = [by_time[i] for i in np.argsort(time, kind="stable")], np.sort(time)
        _check_headers(table, by_time, time)
        rows, columns, value = _stack(table, by_time)
        found: dict[str, Any] = {"unit": unit[rows], "time": time[columns], "value": value}
    elif by_unit and not table.find("unit"):
        unit, time = _column_names(table, by_unit), _times(table)
        rows, columns, value = _stack(table, by_unit)
        again = pd.Series(time).duplicated().to_numpy()
        table.refuse_any(again, table.used["time"], "comes twice. Give each unit one reading at each time.")
        found = {"unit": unit[columns], "time": time[rows], "value": value}
    else:
        rows, time = np.arange(len(table)), _times(table)
        need(table, "unit")
        value = level_in_own_unit(table, _value(table))
        found = {"unit": _unit_names(table, time), "time": time, "value": value}
    if (overflow := np.abs(found["value"]) > _OVERFLOW).any():
        lines = table.lines(table.rows[np.unique(rows[overflow])])
        table.caution(f"A reading on {lines} is so large that it may be a tester's sign for out of range.")
    found |= {name: values[rows] for name, values in stresses(table).items()}
    if lot := table.find("lot"):
        found["lot"] = table.labels(table.use(lot)).array[rows]
    return pd.DataFrame(found).astype({"unit": "string"})


def _row_names(table: SourceTable) -> Array:
    """Where each row is a unit. A table of nothing but readings has no names."""
    if all(column.holds_values for column in table.columns):
        table.note("No column names the units, so each is named by its line.")
        return np.array([f"Line {line}" for line in table.grid.lines[table.rows]])
    first = table.columns[0]
    if not table.find("unit") and first.key is None and len(np.unique(table.codes(first))) == len(table):
        table.note(f"Took {table.recast(first, 'unit')} as the names of the units.")
    return _unit_names(table, np.zeros(len(table)))


def _column_names(table: SourceTable, columns: list[Column]) -> Array:
    """Each header, less the unit of the readings that all must share."""
    measures = [re.findall(BRACKETS, column.name)[-1:] for column in columns]
    bare = [re.sub(BRACKETS, "", column.name).strip() for column in columns]
    units = [found for found in measures if found and re.fullmatch(rf".([pnuμmk]?{_MEASURES}|%).", tidy(found[0]))]
    if odd := next((c for c, own in zip(columns, measures, strict=True) if units and own != units[0]), None):
        table.ask(
            f"{odd} is not in {units[0][0]}, as other units are. Give every reading in one unit.", [], Place(column=odd)
        )
    return np.array(bare if units and len(set(bare)) == len(bare) else [column.name for column in columns])


def _one_spelling(table: SourceTable, column: Column) -> "pd.Series[str]":
    """The units' names. A1 and a1 may be one unit or two."""
    names = table.labels(column)
    first = names.groupby(names.str.casefold().str.replace(" ", "")).transform("first")
    if table.settled or not (differ := (names != first).to_numpy(bool)).any():
        return names
    text = (
        f"{table.cite_first(differ, column)} is spelt almost as {quote(first[differ].iloc[0])} is. Are they one unit?"
    )
    answers = {"one": "They are one unit.", "two": "They are different units."}
    return first if table.choose("spelling", text, answers, table.at(differ, column)) == "one" else names


def _unit_names(table: SourceTable, time: Array) -> Array:
    """A name for each path. Where one name has two readings at a time, another column may tell them apart."""
    column = need(table, "unit")
    names, again = _one_spelling(table, column), _repeats(table, [column], time)
    # Words are more likely to tell units apart than numbers are.
    for other in [] if table.settled else sorted(table.columns, key=table.gives_numbers):
        if other.index == column.index or groups_by(table, [column, other]).max() == groups_by(table, [column]).max():
            continue
        if other.key == "unit" and not column.chosen:
            options = [Option.giving(f"Use {c}.", {c.name: "unit"}) for c in (other, column)]
            table.ask_about(other, f"Which of {column} and {other} names each single unit?", options)
        grouping = other.key not in ("value", "value_at_time", IGNORE) and 2 * len(set(table.codes(other))) <= len(
            table
        )
        if other.key == "lot" or (again.any() and grouping and not _repeats(table, [column, other], time).any()):
            return _named_with(table, column, other)
    if again.any():
        text = (
            f"{table.cite_first(again, column)} has two readings at one time. If those are two units, give each a name."
        )
        answers = {"one": "They are repeated readings of one unit."}
        table.choose("repeated readings", text, answers, table.at(again, column), "one")
    return names.to_numpy()


def _repeats(table: SourceTable, columns: list[Column], time: Array) -> Flags:
    return pd.Series(groups_by(table, columns, time)).duplicated().to_numpy()


def _named_with(table: SourceTable, column: Column, other: Column) -> Array:
    names, groups = table.labels(column), table.labels(other)
    shared = (groups.groupby(names).transform("nunique") > 1).to_numpy()
    text = f"{table.cite_first(shared, column)} comes with more than one value of {other}. Are those different units?"
    answers = {"different": f"They are different units: name each by its {other} too."}
    also = [Option.giving(f"{other} names different things that were measured.", {other.name: "parameter"})]
    also = also if other.key is None else []
    for group in groups.unique()[:_MOST_CHOICES] if other.holds_values else ():
        label = f"They are one unit, measured in several ways: use only the readings at {quote(group)}."
        also.append(table.line_option(label, table.rows[groups != group]))
    table.choose("same name", text, answers, table.at(shared, column), also=also)
    if not other.holds_values:
        table.use(other, f"unit {other.index}")
    return (groups + " " + names).to_numpy()


def _times(table: SourceTable) -> Array:
    column = need(table, "time")
    cycles = table.where(column, ".*cy.*")
    if not cycles.all():
        table.refuse_any(cycles, column, "is in cycles, and other times are not. Use one unit.")
    check_cycles(table, [column])
    return times(table, column)


def _value(table: SourceTable) -> Column:
    spare = [c for c in table.columns if c.key in (None, "stress") and not c.chosen and c.words and table.is_numeric(c)]
    spare = [c for c in spare if c.key is None] or spare
    if table.find("value") or len(spare) != 1:
        return need(table, "value")
    table.note(f"Took {spare[0]} as the value: it is the only other column of numbers.")
    return table.use(table.recast(spare[0], "value"))


def _check_headers(table: SourceTable, by_time: list[Column], time: Array) -> None:
    if (twice := np.flatnonzero(np.diff(time) == 0)).size:
        first, second = by_time[twice[0] : twice[0] + 2]
        text = (
            f"{first} and {second} are at the same time. "
            "Keep the readouts of one measurement, and leave out the others."
        )
        table.ask_about(second, text, [])
    if len(time) > 1 and time[0] <= 1 and (np.diff(time) == 1).all() and not by_time[-1].words[-1].isalpha():
        table.caution(
            f"{by_time[0]} to {by_time[-1]} were taken as hours. "
            "If they only number the readouts, write each time in its header, as in 168 h.",
            Place(column=by_time[-1]),
        )
    for column in table.find_all(None):
        if column.says("derived") and not any(map(str.isdecimal, column.words)):
            table.set_aside(table.recast(column, "harmless"), "This is worked out from the readings.")
        elif (column.says("later_reading") or any(map(str.isdecimal, column.words))) and table.is_numeric(column):
            table.set_aside(table.recast(column, "harmless"), "The header is not a time.")
            text = f"{column} was not read as a readout. If it is one, name it by its time, as in 168 h."
            table.doubt(text, table.role_options(column), Place(column=column), "It was left out.")


def _stack(table: SourceTable, columns: list[Column]) -> tuple[Ints, Ints, Array]:
    """The row, the column and the value of each reading."""
    values = one_unit(table, *(table.use(c, f"value {c.index}") for c in columns)).reshape(len(table), -1)
    missing = np.isnan(values)
    table.note(f"Read {len(columns)} columns as readings, from {columns[0]} to {columns[-1]}.")
    if missing.any():
        table.caution(f"Blank readings were left out on {table.lines(table.rows[missing.sum(axis=1) > 0])}.")
    rows, across = np.nonzero(~missing)
    table.origin = table.rows[rows]
    return rows, across, values[rows, across]
