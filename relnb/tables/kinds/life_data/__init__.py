"""Life data: one row a group of like units."""

from typing import Any

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.tables.kinds.life_data.dates import ages_from_dates, find_dates
from relnb.tables.kinds.life_data.lists import find_lists, from_lists, lists_of, names_a_level
from relnb.tables.kinds.life_data.rows import one_time_a_row
from relnb.tables.kinds.life_data.status import FAILED
from relnb.tables.kinds.life_data.tallies import ask_about_unknown_columns, from_tallies
from relnb.tables.kinds.stresses import stresses
from relnb.tables.kinds.tally import groups_by
from relnb.tables.kinds.times import find_unit_column, names_a_time
from relnb.tables.meaning.roles import numbered, roles_of
from relnb.tables.structure.account import Place
from relnb.tables.structure.leftovers import ask_about_failure_words, is_running_number
from relnb.tables.structure.row_stresses import keep_one_test
from relnb.tables.structure.rows import check_widths
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import leave_out_sums

ROLES = roles_of(
    "life_data",
    times_at_level=names_a_level,
    times_of_lot=numbered("life_data", "times_of_lot"),
    at_readout=names_a_time("life_data", "at_readout"),
)


def prepare(table: SourceTable) -> None:
    check_widths(table)
    keep_one_test(table)
    find_unit_column(table)
    find_dates(table)
    _find_row_numbers(table)
    _find_survivors(table)
    find_lists(table)


def _find_row_numbers(table: SourceTable) -> None:
    """A column such as "Samples" that runs 1, 2, 3 numbers the units, and does not count them."""
    for column in table.find_all("count"):
        first = column.index == table.columns[0].index and column.says("count_or_number")
        if first and not column.chosen and is_running_number(table, column, 4):
            table.recast(column, "label")
            table.note(f"{column} runs 1, 2, 3, so it numbers the units. Each row is one unit.")


def _find_survivors(table: SourceTable) -> None:
    """Yes and No under "Working", or a length of test beside failure times that are blank for some units."""
    for column in table.find_all("number_working"):
        if not column.chosen and table.is_word(column, "cells.yes", "cells.no").all() and not table.is_numeric(column):
            table.recast(column, "censored_flag")
    if len(timed := table.find_all("time")) == 2 and not table.find("status") and not table.find("censored"):
        for failure, other in (timed, timed[::-1]):
            if {"failed", "ttf"} & set(failure.words) and table.blank(failure).any() and not table.blank(other).any():
                table.recast(other, other.key if other.chosen else "observed")


def build(table: SourceTable) -> pd.DataFrame:
    time = table.find("time")
    if (counted := table.find("count")) and time and time.key != "end" and table.blank(time).any():
        leave_out_sums(table, table.numbers(counted)[:, None], table.numbers(time)[:, None])
    ask_about_unknown_columns(table)
    about = stresses(table, *([] if table.find("count") else ["count"]))
    lives = _count_failures_at_zero(table, _lives(table, about), about)
    at, failed = lives.pop("at").to_numpy(), lives.pop("failed").to_numpy()
    table.origin = table.rows[at]
    start = np.where(failed & (lives["start"] != lives["time"]), lives["start"], np.nan)
    found = {"time": lives["time"].to_numpy(), "start": start, "status": np.where(failed, "failed", "censored")}
    frame = pd.DataFrame(found | {name: lives[name].to_numpy() for name in lives.columns if name not in found})
    others: dict[str, Any] = {name: values[at] for name, values in about.items() if name not in frame}
    if modes := table.used.get("mechanism") or table.find("mechanism"):
        named = failed
        if modes.index == getattr(table.used.get("status"), "index", None):  # Among modes, "failed" names none.
            named = failed & ~table.is_word(modes, *FAILED)[at]
        others["mechanism"] = pd.Series(table.labels(table.use(modes, "mechanism")).array[at]).where(named, "").array
    else:
        failed_rows = np.bincount(at, failed, len(table)) > 0
        words = [c for c in table.columns if c.key in (None, "remark", "harmless", "label")]
        ask_about_failure_words(table, failed_rows, [] if lists_of(table) else words, firm=True)
    if "lot" in frame:
        frame = frame.astype({"lot": "string"})
    elif lot := table.find("lot"):
        others["lot"] = table.labels(table.use(lot)).array[at]
    return frame.assign(**others)


def _count_failures_at_zero(table: SourceTable, lives: pd.DataFrame, about: dict[str, Array]) -> pd.DataFrame:
    """A unit that fails the test at 0 h has no time to fit."""
    time = lives["time"].to_numpy()
    if not (dead := (time == 0) & lives["failed"].to_numpy()).any() or not (time > 0).any():
        return lives
    rows = table.rows[lives["at"][dead]]
    text = (
        f"Line {table.grid.lines[rows[0]]} has failures at 0 h, before any time on test. What should be done with them?"
    )
    answers = {
        "first": "They are early failures: count them in the first interval.",
        "out": "They were bad before the test: leave them out.",
    }
    if table.choose("failures at 0 h", text, answers, Place(rows)) == "out":
        table.caution(f"The failures at 0 h on {table.lines(np.unique(rows))} were left out.")
        return lives.iloc[np.flatnonzero(~dead)].reset_index(drop=True)
    legs, later = groups_by(table, [], *about.values())[lives["at"]], pd.Series(time).where(time > 0)
    first = later.groupby(legs).transform("min").fillna(later.min()).to_numpy()
    return lives.assign(time=np.where(dead, first, time), start=np.where(dead, 0, lives["start"]))


def _lives(table: SourceTable, about: dict[str, Array]) -> pd.DataFrame:
    """`time`, `start`, `failed` and `count`, with each row's place `at` among the table's rows."""
    if lists := lists_of(table):
        return from_lists(table, lists)
    if not table.find("time") and table.find("start_date"):
        return ages_from_dates(table)
    tallied = from_tallies(table, about)
    return one_time_a_row(table, about) if tallied is None else tallied
