"""Rows that add up others: checking those that say so, and finding those that do not."""

import numpy as np

from relnb.core.checks import Array
from relnb.tables.formats.cells import Ints
from relnb.tables.meaning.vocabulary import words
from relnb.tables.structure.account import Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.table import SourceTable

# A longer table is written by a program, and chance alone would make some of its rows sums.
_MOST_ROWS = 2000


def summed(table: SourceTable, column: Column) -> Array:
    """Use a column's numbers, and check them against its totals."""
    values = table.numbers(table.use(column))
    check_totals(table, column, values)
    return values


def check_totals(table: SourceTable, column: Column, values: Array, part: int | None = None) -> None:
    """Each total must be the sum since an earlier total, or since the top."""
    rows = table.totals[table.quantity[table.grid.codes[table.totals, column.index]]]
    if not len(rows):
        return
    stated = table.numbers(column, rows) if part is None else table.parts(column, rows)[:, part]
    ends = np.searchsorted(table.rows, rows)
    running = np.concatenate([[0], np.nancumsum(values)])
    starts = running[np.searchsorted(table.rows, np.append(0, table.totals))]
    slack = 0.01 if column.role.measure == "time" else 0  # device-hours are printed rounded
    for row, end, total in zip(rows, ends, stated, strict=True):
        earlier = starts[: np.searchsorted(table.totals, row) + 1][-200:]
        sums = running[end] - np.append(0, earlier) if end else running[-1:]
        if np.isclose(sums, total, rtol=slack).any():
            table.note(f"Checked the total of {column}.")
        elif table.partial:
            table.note(f"The total of {column} is not the sum of the lines that were kept.")
        else:
            here = np.array([row])
            text = (
                f"{table.cite(row, column)} is not the sum of the rows, {sums[-1] or sums[0]:,.12g}. "
                "Correct one of them."
            )
            table.ask(text, [table.line_option("The rows are right: leave the total out.", here)], Place(here, column))


def leave_out_sums(table: SourceTable, amounts: Array, conditions: Array, *, chance: bool = False) -> bool:
    """Find rows that sum their neighbours, and say whether any was left out.

    `amounts` has a column for each thing that adds, the size first. `conditions` has those that do not.
    With `chance`, a whole row with a plain name is not doubted: round hours often add up.
    """
    if not 1 < len(table) <= _MOST_ROWS or table.settled:
        return False
    rows, amounts, gone = table.rows, np.nan_to_num(amounts), []
    names = _names(table)
    rolled = np.array([bool(words("rows.rollup", "rows.running_total").within(name)) for name in names])
    live, start = np.ones(len(rows), bool), 0
    # A group also begins after a line that is no row of data, such as a total that is left out.
    group = np.maximum.accumulate(np.where(np.diff(rows, prepend=-1) > 1, np.arange(len(rows)), 0))
    for at in np.flatnonzero(~table.kept[rows]).tolist():
        above, below = np.flatnonzero(live[:at]), at + 1 + np.flatnonzero(live[at + 1 :])
        sizes = {len(above), int((above >= start).sum()), int((above >= group[at]).sum())}
        parts = _summed_by(amounts, at, above[::-1], None if rolled[at] else sizes)
        if parts is None and (rolled[at] or at == 0):
            parts = _summed_by(amounts, at, below, None if rolled[at] else {len(below)})
        # A row with no name of its own, or with one such as "XC7xxx", is hardly such a sum by chance.
        nameless = parts is not None and (not names[at] or "xx" in names[at]) and all(names[i] for i in parts)
        plain = parts is not None and nameless and len(parts) > 2 and amounts[at].all() | (amounts.shape[1] > 2)
        if parts is not None and (rolled[at] or plain) and not rolled[parts].all():
            live[at], start = False, at + 1
            gone.append(rows[at])
        elif parts is not None and not (chance and not np.isnan(conditions[at]).any()):
            unnamed = not names[at] and all(names[i] for i in parts)
            spans = sum(bool(names[i]) and names[i].split()[0] in names[at] for i in parts[[0, -1]]) == 2
            spans &= len({names[i].split()[0] for i in (at, *parts[[0, -1]]) if names[i]}) == 3  # as in "2022-2023"
            _ask(
                table,
                rows[at],
                rows[np.sort(parts)],
                unnamed or spans or _no_chance(amounts[parts], conditions[[at, *parts]]),
            )
        elif words("rows.running_total").within(names[at]) and not rolled.all():
            _ask(table, rows[at], rows[:0], True)
    if gone:
        table.leave_out(np.array(gone), "This is a total of other rows.")
        table.note(f"Left out as the sum of other rows: {table.cite_lines(np.array(gone))}.")
    return bool(gone)


def _names(table: SourceTable) -> list[str]:
    columns = [c for c in table.columns if not c.holds_values and c.key not in ("remark", "mechanism")]
    cells = table.grid.tidied[table.grid.codes[table.rows][:, [c.index for c in columns]]]
    return [" ".join(row).strip() for row in cells]


def _summed_by(amounts: Array, at: int, nearest: Ints, sizes: set[int] | None) -> Ints | None:
    """The nearest rows that this one is the sum of: any number of them, or one of `sizes`."""
    hits = np.isclose(amounts[nearest].cumsum(axis=0), amounts[at], rtol=1e-9).all(axis=1)
    found = [size for size in np.flatnonzero(hits) + 1 if size > 1 and (sizes is None or size in sizes)]
    return nearest[: found[0]] if found and amounts[at, 0] else None


def _no_chance(parts: Array, conditions: Array) -> bool:
    """Lots of 77, 77 and 154 are common, and so are equal sums under unlike conditions."""
    sizes = parts[:, 0]
    alike = (np.nan_to_num(conditions) == np.nan_to_num(conditions[0])).all() or np.isnan(conditions[0]).any()
    all_summed = conditions.shape[1] > 1 and np.allclose(conditions[0], conditions[1:].sum(axis=0))
    return all_summed or bool(alike and sizes.min() > 0 and (sizes % sizes.min()).any() and sizes.sum() > 100)


def _ask(table: SourceTable, row: int, parts: Ints, firm: bool) -> None:
    here = np.array([row])
    why = f"is the sum of the rows on {table.lines(parts)}" if len(parts) else "may include other rows of the table"
    text = f"Line {table.grid.cite(row)} {why}. Is it a total?"
    options = [
        table.line_option("It is a total: leave it out.", here),
        table.line_option("It is a row of its own: count it.", here, keep=True),
    ]
    if firm:
        table.ask(text, options, Place(here))
    table.doubt(text, options, Place(here), "It was counted as a row of its own.")
