"""Life data as lists of times side by side, where a row is no unit."""

import numpy as np
import pandas as pd

from relnb.tables.formats.cells import listed
from relnb.tables.formats.numerals import tidy
from relnb.tables.kinds.life_data.rows import marked_times
from relnb.tables.kinds.times import check_cycles
from relnb.tables.meaning.conditions import TEMPERATURES, conditions_in
from relnb.tables.meaning.roles import all_beside
from relnb.tables.meaning.units import unit_in
from relnb.tables.meaning.vocabulary import header_rules, tokens
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import ask_role, holds_numbers, one_list
from relnb.tables.structure.table import SourceTable

_LISTS = "failure_times", "survivor_times", "times_at_level", "times_of_lot"


def _level(header: str) -> tuple[str, dict[str, float]]:
    """A header without its temperature, voltage and humidity, and those."""
    found = conditions_in(tidy(header[:200]))
    level = {"temp_c": found.one(*TEMPERATURES)} | {name: found.one(name) for name in ("voltage", "humidity_pct")}
    sure = not (found.unread or found.idle or found.doubtful or found.values.keys() - {*TEMPERATURES, *level, "units"})
    return found.words, {name: value for name, value in level.items() if sure and np.isfinite(value)}


def names_a_level(cell: str) -> bool:
    rest, level = _level(cell)
    return bool(level) and any(
        all_beside(tokens(rest), rule, "time") for rule in header_rules("life_data", "times_at_level")
    )


def lists_of(table: SourceTable) -> list[Column]:
    return [column for column in table.columns if column.key in _LISTS]


def find_lists(table: SourceTable) -> None:
    """Give the role of a list to each column that can only be one."""
    levels, time = table.find_all("times_at_level"), table.find("time")
    for column in table.find_all("times_of_lot"):
        if not column.chosen and not table.gives_numbers(column):
            table.recast(column, None)
    has_status = any(table.find(slot) for slot in ("status", "censored", "count", "start", "mechanism"))
    if len(table.columns) == 1 and not table.columns[0].words:  # a bare list of times
        table.recast(table.columns[0], "time")
    elif len(levels) == 1 and not time:
        table.recast(levels[0], "time")
    elif not time and (survived := _survived_alone(table)):
        table.recast(survived, "time")
    elif not time and not table.find("at_readout") and not table.find("start_date"):
        _find_two_lists(table)
    elif time and table.find("survivor_times") and not time.chosen:
        table.recast(time, "failure_times")
    elif time and not has_status:
        _find_times_across(table, time)


def _survived_alone(table: SourceTable) -> Column | None:
    """With no other column of times, "Hours survived" is the time of every unit."""
    timed = [c for c in table.columns if unit_in(c.words, "time").name]
    return next((c for c in timed if len(timed) == 1 and "survived" in c.words and not c.chosen), None)


def _find_two_lists(table: SourceTable) -> None:
    keys = {
        "number_failed": _LISTS[0],
        "failed_flag": _LISTS[0],
        "number_censored": _LISTS[1],
        "censored_flag": _LISTS[1],
    }
    keys["number_working"] = _LISTS[1]
    found = [c for c in table.columns if c.key in keys and not c.chosen]
    # Beside an unknown column of numbers, these may be counts at the times in that column.
    counts = any(holds_numbers(table, c) for c in table.find_all(None))
    if not counts and not any(table.is_word(c, "cells.yes", "cells.no").all() for c in found):
        for column in found:
            table.recast(column, keys[str(column.key)])


def _find_times_across(table: SourceTable, time: Column) -> None:
    """One header over several columns of times."""
    others = [c for c in table.find_all(None) if not c.words and c.index > time.index and holds_numbers(table, c)]
    if not others or time.chosen or any(table.is_word(c, "cells.yes", "cells.no").all() for c in others):
        return
    cells = pd.DataFrame(
        {c.index: pd.to_numeric(table.labels(c).str.rstrip("+"), errors="coerce") for c in (time, *others)}
    )
    rising = any(pd.Series(cells.to_numpy(float).ravel(order)).dropna().is_monotonic_increasing for order in ("C", "F"))
    if not rising or len(table) < 2:
        options = [*one_list(table, [time, *others]), *table.role_options(others[0], "count")]
        table.ask_about(others[0], f"What do the columns beside {time} hold? They have no header.", options)
    for column in (time, *others):
        table.recast(column, "failure_times")


def from_lists(table: SourceTable, columns: list[Column]) -> pd.DataFrame:
    for slot in ("status", "censored", "count", "number_failed", "number_censored", "time"):
        if other := table.find(slot):  # It cannot belong to each of several lists.
            ask_role(table, other, *_LISTS[:2])
    if len(units := {c.unit for c in columns if c.unit.name}) == 1:
        columns = [c if c.unit.name else table.restate_unit(c, *units) for c in columns]
    check_cycles(table, columns)
    parts = []
    for column in columns:
        cells = marked_times(table, table.use(table.use(column, f"list {column.index}"), "time"))
        found = {"at": np.arange(len(table)), "time": cells["time"], "start": cells["start"], "count": 1.0}
        failed = ~cells["running"] & (column.key != "survivor_times")
        level = _level(column.name)[1]
        if column.key == "times_at_level" and not level:
            text = f"The header {column} names no stress. Write its temperature or voltage in it, as in 150 °C."
            table.ask_about(column, text, table.role_options(column, "times_of_lot"))
        lot = {"lot": column.name if column.key == "times_of_lot" else ""} if table.find("times_of_lot") else {}
        parts.append(pd.DataFrame(found | {"failed": failed} | level | lot)[cells["time"].notna()])
    lives = pd.concat(parts, ignore_index=True)
    table.note(f"Read {listed(columns)} as lists of times, with one unit in each cell.")
    if lives["failed"].all():
        table.caution("No time is marked as censored, so every one was taken as a failure.")
    return lives
