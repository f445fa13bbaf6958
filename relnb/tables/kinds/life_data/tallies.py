"""Life data as counts: of the failed and the censored at each time, or of a group at each readout."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.tables.formats.cells import Ints, listed
from relnb.tables.kinds.life_data.rows import found_at_readouts, marked_times
from relnb.tables.kinds.life_data.status import FAILED, STILL_WORKING, ask_for_status, status_column
from relnb.tables.kinds.tally import check_shrinks, follows, groups_by, leaving, new_failures, tally_across
from relnb.tables.kinds.times import check_cycles, header_times, times
from relnb.tables.meaning.cell_forms import SLASHED
from relnb.tables.meaning.conditions import conditions_in
from relnb.tables.meaning.roles import Role
from relnb.tables.structure.account import Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import ask_if_hinted, ask_role, is_running_number, need
from relnb.tables.structure.notes import notes_of
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import summed

_RESULT = Role("", "result", adds=True)
_SMALL_GROUP = 10


def ask_about_unknown_columns(table: SourceTable) -> None:
    """Before any is taken for a stress."""
    if any(
        table.find(slot) for slot in ("failure_times", "times_at_level", "times_of_lot", "at_readout", "start_date")
    ):
        return
    column = need(table, "time")
    ask_if_hinted(table, "start")
    ask_if_hinted(table, "count")
    bounded = (column.key == "end" and table.find("start")) or table.find("observed")
    counted = any(table.find(slot) for slot in ("number_failed", "number_censored", "number_working", "mechanism"))
    if bounded and column.key == "end" and not table.find("count") and not table.find("number_failed"):
        _ask_about_counts(table, column)
    if not (bounded or counted or status_column(table) or table.where(column, r".*[+>≥sf-].*").any()):
        ask_for_status(table)


def _ask_about_counts(table: SourceTable, end: Column) -> None:
    """Where no interval comes twice, the rows are hardly single units."""
    for column in table.find_all(None) if len(np.unique(table.codes(end))) == len(table) else ():
        if table.where(column, r"\d+").all() and not is_running_number(table, column) and not table.settled:
            ask_role(table, column, "count", "stress")


def from_tallies(table: SourceTable, about: Mapping[str, Array]) -> pd.DataFrame | None:
    """None if each row's units all failed, or all did not."""
    if not table.find("time") and (columns := table.find_all("at_readout")):
        return _readout_columns(table, columns)
    failed, censored = _counted(table)
    if (
        failed
        and failed.key == "failed_flag"
        and not table.is_word(failed, "cells.yes", "cells.no")[~table.blank(failed)].all()
    ):
        failed = table.recast(failed, "number_failed") if table.find("count") or table.find("start") else failed
    working, size = table.find("number_working"), table.find("count")
    result = next((c for c in (failed, table.find("status")) if c and table.where(c, SLASHED).any()), None)
    if result:
        units, failures = _results(table, result)
        return _readout_rows(table, about, result, units, failures)
    if failed and working and table.is_numeric(working) and not size:
        failures = _numbers(table, failed)
        return _readout_rows(table, about, failed, failures + table.numbers(table.use(working)), failures)
    if failed and size and _is_tally(table, about, failed, size):
        for column in filter(None, (censored, working)):
            table.set_aside(column, f"{size} shows how many units left the test.")
        return _readout_rows(table, about, failed, table.numbers(table.use(size)), _numbers(table, failed))
    if failed and censored and not size:
        return _two_counts(table, about, failed, censored)
    if failed and failed.key == "number_failed" and not size and _counts_survivors_too(table, failed):
        table.recast(failed, "count")
    if failed and failed.key == "number_failed" and not size and (started := _units_in_title(table, failed)):
        return _readout_rows(table, about, failed, np.full(len(table), started), _numbers(table, failed))
    if lone := table.find("number_failed") or table.find("number_censored"):
        text = (
            f"The column {lone} counts some of the units, but the table does not show how many others there were. "
            "Add a column with the number on test at each time, or say what this one holds."
        )
        table.ask_about(
            lone,
            text,
            table.role_options(lone, "count", "failed_flag" if lone.key == "number_failed" else "survivor_times")[:2],
        )
    return None


def _units_in_title(table: SourceTable, failed: Column) -> float | None:
    """The number is always asked about, since it may be that of one lot or of all."""
    for note in notes_of(table):
        if np.isfinite(units := conditions_in(note.text).one("units")):
            text = f"{note.quoted}. Did each group in {failed} begin with {units:g} units? If not, add a column for it."
            table.choose("units in title", text, {"yes": f"Yes: {units:g} units began the test."}, Place(column=failed))
            return units
    return None


def _counts_survivors_too(table: SourceTable, column: Column) -> bool:
    """Whether a row with no end, or with the status of a survivor, has its units in this column."""
    end, status = table.find("time"), table.find("status")
    open_ended = table.blank(end) if end and end.key == "end" and table.find("start") else False
    working = table.is_word(status, "cells.working") if status else False
    return bool(((table.numbers(column) > 0) & (open_ended | working)).any())


def _counted(table: SourceTable) -> tuple[Column | None, Column | None]:
    """The columns that may count failed and censored units. One of 1 and 0 may do so too."""

    def numeric(column: Column | None, key: str) -> Column | None:
        fits = column and column.key == key and not column.chosen and table.where(column, r"\d*(\.0+)?").all()
        return column if fits else None

    failed = table.find("number_failed") or numeric(table.find("status"), "failed_flag")
    return failed, table.find("number_censored") or numeric(table.find("censored"), "censored_flag")


def _numbers(table: SourceTable, column: Column, key: str = "number_failed") -> Array:
    return np.nan_to_num(summed(table, table.recast(column, key)))


def _results(table: SourceTable, column: Column) -> tuple[Array, Array]:
    parts = table.parts(table.use(replace(column, role=_RESULT), f"result {column.index}"))
    backward = (
        (parts[:, 0] > parts[:, 1]) | ~np.isnan(parts[:, 2]) | (column.says("total") and column.words[0] != "failed")
    )
    table.refuse_any(backward & ~np.isnan(parts[:, 0]), column, "is not of the form failed/total, such as 1/77.")
    table.note(f"Read {column} as failed/total.")
    return parts[:, 1], parts[:, 0]


def _tally(table: SourceTable, about: Mapping[str, Array], units: Array, failures: Array) -> pd.DataFrame:
    names = [c for slot in ("lot", "serial", "label", "test") for c in table.find_all(slot)]
    names = [c for c in names if len(np.unique(table.codes(c))) < len(table)]
    known = [values for name, values in about.items() if table.used[name].key is not None]
    column = table.use(need(table, "time"))
    check_cycles(table, [column])
    found = {
        "group": groups_by(table, names, *known),
        "hours": times(table, replace(column, role=table.roles.by_name["start"])),
    }
    tally = pd.DataFrame({"at": np.arange(len(table)), "units": units, "failures": failures} | found)
    return tally.sort_values(["group", "hours"], kind="stable", ignore_index=True)


def _is_tally(table: SourceTable, about: Mapping[str, Array], failed: Column, size: Column) -> bool:
    """Whether Failed counts some of the row's units, or says with 1 that all of them failed."""
    counts = replace(failed, role=table.roles.by_name["number_failed"])
    failures, units = np.nan_to_num(table.numbers(counts)), table.numbers(size)
    if failed.key == "number_failed" or ((failures > 1).any() and (failures <= units).all() and (units > 1).any()):
        return True
    if (
        (units == 1).all()
        or table.find("start")
        or (failures > 1).any()
        or np.isnan(table.numbers(need(table, "time"))).any()
    ):
        return False
    tally = _tally(table, about, units, failures)
    later = follows(tally)
    lost, before = -tally["units"].diff()[later], tally["failures"].shift()[later]
    if (lost < 0).any() or (tally["hours"].diff()[later] == 0).any() or not (units[failures == 1] > 1).any():
        return False
    exact, large = later.any() and ((lost == before) | (lost == 0)).all(), units[failures == 1].min() >= _SMALL_GROUP
    if exact and large:
        return True
    if not (exact or large):
        return False
    marked = (failures == 1) & (units > 1)
    text = (
        f"{table.cite_first(marked, failed)} may mean that one of the row's units failed, or that all did. Which is it?"
    )
    answers = {
        "all": "1 means that all the units of the row failed.",
        "some": "It counts the units that failed at that readout.",
    }
    return table.choose("failed units", text, answers, table.at(marked, failed), None if large else "all") == "some"


def _readout_rows(
    table: SourceTable, about: Mapping[str, Array], column: Column, units: Array, failures: Array
) -> pd.DataFrame:
    tally = _tally(table, about, units, failures)
    lost, before = -tally["units"].diff(), tally["failures"].shift()
    odd = (
        follows(tally)
        & (tally["hours"].diff() > 0)
        & (lost != 0)
        & ((lost < before) | (lost > before + 0.1 * tally["units"]))
    )
    if odd.any() and _inspected_once(table, tally["at"][odd].to_numpy(), column, possible=not (lost[odd] < 0).any()):
        tally["group"] = np.arange(len(tally))
    if (twice := follows(tally) & (tally["hours"].diff() == 0)).any():
        # Groups with no names: their counts at each readout add up.
        tally = tally.groupby(["group", "hours"], as_index=False).agg(
            {"at": "first", "units": "sum", "failures": "sum"}
        )
        table.note(f"Added up the {twice.sum()} further rows at the same readout and conditions.")
    if start := table.find("start"):
        tally["start"] = times(table, table.use(start))[tally["at"]]
    if follows(tally).any():
        table.caution(
            f"{column} was read as the failures found at each readout, which came since the readout before.",
            Place(column=column),
        )
    else:
        table.note(f"Each row's units were inspected once, and {column} counts those that had failed by then.")
    return _lives(table, tally, column)


def _inspected_once(table: SourceTable, at: Ints, failed: Column, *, possible: bool) -> bool:
    """`possible` is whether the rows could be one group, which they cannot if it grows."""
    column = table.find("count") or failed
    text = (
        f"{table.cite(table.rows[at[0]], column)} is not the number before it less the failures. "
        "Are the rows the same units?"
    )
    answers = {"once": "No: each row is other units, which were inspected once."}
    answers |= {"same": "Yes: some units were taken off test."} if possible else {}
    return table.choose("inspections", text, answers, Place(table.rows[at], column)) == "once"


def _readout_columns(table: SourceTable, columns: list[Column]) -> pd.DataFrame:
    hours, size = header_times(table, columns), table.find("count")
    found = [_readout_column(table, table.use(table.use(c, f"result {c.index}"), "count")) for c in columns]
    units, failures = (np.column_stack(part) for part in zip(*found, strict=True))
    if (in_words := (units == -1)).any():  # Each row is one unit, or like units, which fail once.
        failed_before = np.nancumsum(failures[:, np.argsort(hours)], axis=1) - failures[:, np.argsort(hours)] > 0
        failures[failed_before[:, np.argsort(np.argsort(hours))]] = np.nan
        units[in_words] = 1
        scale = table.numbers(table.use(size))[:, None] if size else 1
        units, failures = units * scale, failures * scale
    elif np.isnan(units[~np.isnan(failures)]).any():
        units = np.where(np.isnan(units), table.numbers(need(table, "count"))[:, None], units)
    table.refuse_any(np.isnan(failures).all(axis=1), columns[0], "gives no result, nor does any cell beside it.")
    table.note(f"Read {listed(columns)} as readouts. The failures at each came since the one before.")
    return _lives(table, tally_across(hours, units, failures), columns[-1])


def _readout_column(table: SourceTable, column: Column) -> tuple[Array, Array]:
    """Units and failures. The units are NaN for a plain count, and -1 for a word such as Pass."""
    if table.where(column, SLASHED).any():
        return _results(table, column)
    failed, working = table.is_word(column, *FAILED), table.is_word(column, "cells.working")
    if not (failed | working).any():
        return np.full(len(table), np.nan), table.numbers(column)
    table.refuse_any(~(failed | working | table.blank(column)), column, "is not Pass or Fail.")
    return np.full(len(table), -1.0), np.where(failed | working, failed, np.nan)


def _lives(table: SourceTable, tally: pd.DataFrame, column: Column) -> pd.DataFrame:
    check_shrinks(table, tally, column)
    tally = new_failures(table, tally, column)
    later, by_group = follows(tally), tally.groupby("group")
    last = ~np.roll(later, -1)
    # A size that is repeated at each readout still holds the units that failed earlier.
    removed = np.maximum(leaving(tally) - tally["failures"], 0).where(~last, 0)
    left = by_group["units"].transform("first") - (tally["failures"] + removed).groupby(tally["group"]).transform("sum")
    if (over := last & ~(left >= 0)).any():
        table.refuse(
            table.rows[tally["at"][over]],
            column,
            "is in a group with more failures than units, or with no number of units.",
        )
    start = tally["hours"].shift().where(later, 0)
    start = tally["start"].fillna(start) if "start" in tally else start
    failures = pd.DataFrame(
        {"at": tally["at"], "time": tally["hours"], "start": start, "failed": True, "count": tally["failures"]}
    )
    survivors = failures.assign(start=np.nan, failed=False, count=removed.where(~last, left))
    lives = pd.concat([failures, survivors]).sort_index(kind="stable")
    return lives[(lives["count"] > 0) & (lives["failed"] | (lives["time"] != 0))].reset_index(drop=True)


def _shrinks_by_failures(tally: pd.DataFrame) -> bool:
    later = follows(tally)
    return bool(later.any() and (-tally["units"].diff() == tally["failures"].shift())[later].all())


def _two_counts(table: SourceTable, about: Mapping[str, Array], failed: Column, censored: Column) -> pd.DataFrame:
    column, before = need(table, "time"), table.find("start")
    dead, alive = _numbers(table, failed), _numbers(table, censored, "number_censored")
    tally = _tally(table, about, dead + alive, dead) if table.where(column, r"[\d.,e ]+[a-z ]*").all() else None
    if tally is not None and (alive > 1).all() and not censored.chosen and _shrinks_by_failures(tally):
        table.note(f"{censored} falls by the failures at each time, so it counts the units that were still working.")
        return _readout_rows(table, about, failed, dead + alive, dead)
    cells = marked_times(table, column)
    check_cycles(table, [c for c in (column, before) if c])
    table.refuse_any(cells["running"].to_numpy() & (dead > 0), failed, STILL_WORKING)
    start = times(table, table.use(before)) if before else cells["start"].to_numpy()
    at = np.arange(len(table)).repeat(2)
    found = {
        "at": at,
        "time": cells["time"].to_numpy()[at],
        "start": start[at],
        "failed": np.tile([True, False], len(table)),
    }
    lives = pd.DataFrame(found | {"count": np.column_stack([dead, alive]).ravel()})
    if not (flags := (dead + alive == 1).all()):
        table.caution(f"{censored} was read as the units taken off test at each time.", Place(column=censored))
    if not before and np.isnan(start).all():
        lives = found_at_readouts(table, lives, about, column)
        if lives["start"].isna().all() and not flags:
            table.caution("The failures were taken as exact. For readouts, add a column with the readout before.")
    return lives[lives["count"] != 0].reset_index(drop=True)
