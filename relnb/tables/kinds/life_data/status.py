"""Whether each row of life data failed, and how many units it stands for."""

import re

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.tables.formats.cells import Flags, listed, quote
from relnb.tables.meaning.vocabulary import words
from relnb.tables.structure.account import Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import ask_if_hinted, ask_role, is_running_number
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import summed

FAILED = "cells.failed", "cells.failed_between", "cells.failed_before"
STILL_WORKING = "says failed, but the time says still working."
_MOST_MODES = 20
_MODE_ANSWERS = {"failed": "It is a way in which units failed.", "working": "Those units had not failed."}


def status_column(table: SourceTable) -> Column | None:
    return table.find("status") or table.find("censored") or _unnamed_status(table)


def failed_rows(table: SourceTable, running: Flags, *, marked: bool) -> Flags:
    """`running` are the rows whose time says so. With `marked`, the times tell failures from survivors."""
    if column := status_column(table):
        failed = read_status(table, table.use(column, "status"))
        table.refuse_any(failed & running, column, STILL_WORKING)
        if (other := table.find("censored")) and other.index != column.index:
            table.refuse_any(read_status(table, table.use(other)) != failed, other, f"contradicts {column}.")
        return failed
    if not marked and (modes := table.find("mechanism")):
        return _from_modes(table, modes)
    if not marked:
        ask_for_status(table)
        table.caution("No column gives a status, so every row was taken as a failure.")
    return ~running


def _unnamed_status(table: SourceTable) -> Column | None:
    """A column of words such as failed and suspended, whatever its header."""
    for column in table.columns:
        if column.key in (None, "remark", "label", "test") and not column.chosen:
            failed, working = table.is_word(column, *FAILED), table.is_word(column, "cells.working")
            if (failed | working).all() and failed.any() and working.any():
                table.note(f"Took {column} as the status.")
                return table.recast(column, "status")
    return None


def ask_for_status(table: SourceTable) -> None:
    keys = "status", "failed_flag", "censored_flag"
    ask_if_hinted(table, *keys)
    for column in table.find_all(None) + table.find_all("remark"):
        flags = table.is_word(column, "cells.yes", "cells.no") | table.where(column, "9|-9|") & table.each(
            column, ("2", "-1", "").__contains__
        )
        alive = table.is_word(column, "cells.working") | table.has_word(column, "cells.maybe_working")
        if not table.blank(column).all() and not column.chosen and (flags.all() or alive.any()):
            ask_role(table, column, *(keys[1:] if flags.all() else ("status", "mechanism")))


def read_status(table: SourceTable, column: Column) -> Flags:
    failed, working = table.is_word(column, *FAILED), table.is_word(column, "cells.working")
    yes, no = table.is_word(column, "cells.yes"), table.is_word(column, "cells.no")
    if table.where(column, "t").any():  # beside T, F is false
        no |= table.where(column, "f")
    if table.where(column, "x").any():  # a ticked box
        no |= table.blank(column)
    unknown = ~(failed | working | yes | no)
    modes = unknown & table.where(column, r".*[^\W\d_].*") & ~table.blank(column) & ~table.where(column, "#.*")
    table.refuse_any(unknown & ~modes, column, "is not a status. Write failed or censored (or F or S).")
    if (yes | no).any():
        one_fails = _sense(table, column)
        failed = np.where(yes | no, yes == one_fails, failed)
        table.note(f"In {column}, 1 or yes was read as {'failed' if one_fails else 'censored'}.")
    if modes.any():
        sure = table.has_word(column, "cells.failure_modes", "notes.failures") & ~table.has_word(
            column, "cells.maybe_working"
        )
        failed |= _ask_modes(table, column, modes & ~sure) | (modes & sure)
        table.note(f"In {column}, the name of a failure mode was read as a failure.")
        if not table.find("mechanism"):
            table.use(column, "mechanism")
    return failed


def _from_modes(table: SourceTable, column: Column) -> Flags:
    working = table.blank(column) | table.is_word(column, "cells.working") | table.where(column, "0")
    unsure = ~working & table.has_word(column, "cells.maybe_working")
    modes = table.grid.words[pd.unique(table.codes(column)[~working & ~unsure])[:_MOST_MODES]]
    table.caution(
        f"No column gives a status. A row with a failure mode in {column} was read as a failure"
        f"{f' ({listed([quote(mode) for mode in modes])})' if len(modes) else ''}, and the others as survivors.",
        Place(column=column),
    )
    return (~working & ~unsure) | _ask_modes(table, column, unsure)


def _ask_modes(table: SourceTable, column: Column, unsure: Flags) -> Flags:
    codes, failed = table.codes(column), np.zeros(len(table), bool)
    distinct = pd.unique(codes[unsure])
    table.refuse_any(
        unsure & (len(distinct) > _MOST_MODES), column, "is not a status. Write failed or censored (or F or S)."
    )
    for code in distinct:
        here = codes == code
        text = f"{table.cite_first(here, column)} is not a status that relnb knows. Did those units fail?"
        failed |= here & (table.choose(table.grid.words[code], text, _MODE_ANSWERS, table.at(here, column)) == "failed")
    return failed


def _sense(table: SourceTable, column: Column) -> bool:
    """Whether 1 means failed. Packages differ on "status" and on "censor"."""
    pattern = rf"\b([01]) ?[=:] ?(?:({words(*FAILED).pattern})|{words('cells.working').pattern})\b"
    notes = (" ".join(table.grid.tidied[table.grid.codes[row]]) for row in table.asides[:50])
    legend = next(filter(None, (re.search(pattern, text) for text in (column.name.lower(), *notes))), None)
    if legend and not (column.chosen and column.key != "status"):
        return bool(legend[2]) == (legend[1] == "1")
    if column.key == "status":
        text = f"The column {quote(column.name)} holds 1 and 0. Programs differ on what those mean. Which is it here?"
        table.ask_about(column, text, table.role_options(column, "failed_flag", "censored_flag")[:2])
    return column.key == "failed_flag"


def unit_counts(table: SourceTable) -> Array:
    ask_if_hinted(table, "count")
    if column := table.find("count"):
        if not column.chosen and is_running_number(table, column, 3 if column.says("count_or_number") else 4):
            text = f"The column {column} runs 1, 2, 3. Does it count the units in each row, or only number the rows?"
            firm = column.says("count_or_number") and len(table) > 3
            options = table.role_options(column, "count", "label")[:2]
            if firm:
                table.ask_about(column, text, options)
            table.doubt(text, options, Place(column=column), "It was read as a count.")
        return summed(table, column)
    for column in table.find_all("label"):
        if column.words == ("number",) and not column.chosen:
            numbers = pd.to_numeric(table.labels(column), errors="coerce").dropna()
            if (
                len(numbers)
                and not (numbers.is_unique and np.ptp(numbers) < 2 * len(numbers))
                and not is_running_number(table, column)
            ):
                ask_role(table, column, "count", "serial")
    return np.ones(len(table))
