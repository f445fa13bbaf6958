"""Telling rows of data from titles, notes and totals. No row is left out without a word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relnb.methods.checks import InputError
from relnb.tables.columns import Column
from relnb.tables.grid import MAX_ROWS, Flags, Grid, Ints, check_size, listed
from relnb.tables.headers import QUANTITY, Header, Roles, score
from relnb.tables.numerals import parse_number
from relnb.tables.text import SPACES

_SUM = r"(grand |sub[- ]?|overall )?(totals?|sum|summe|gesamt|totale|σ|∑|合计|合計)"
_TOTAL = rf"\W*((.* )?{_SUM}|overall|combined|all( lots| devices)?)\W*"
_MAYBE_TOTAL = rf"\W*{_SUM}\b.*"
_STATISTIC = r"(mean|average|avg|median|min(imum)?|max(imum)?|st(d|andard)?\.? ?dev\w*)\W*"
_REMARK = (
    r"(\*+|[†‡]|//|#|\^\d|\(\w\)|\[\w\]|\d[.)]) ?[^\W\d].*|.*:|(notes?|remarks?|comments?|source"
    r"|(prepared|approved|reviewed|generated|exported|printed|created)|date|page|end of|fit|mt[tb]f"
    r"|failure rate|confiden\w+|activation energy|use temp\w*|acceleration factor)\b(?![-_]).*"
)


@dataclass(frozen=True)
class Body:
    data: Ints  # rows of the grid
    totals: Ints


class _Sorter:
    def __init__(self, grid: Grid, header: Header, columns: list[Column], roles: Roles) -> None:
        self.grid, self.header, self.roles = grid, header, roles
        self.notes: list[str] = []
        self.quantity = grid.matches(QUANTITY)
        self.remark = grid.matches(_REMARK)
        self.filled = grid.codes != 0
        used = [c for c in columns if c.holds_values]
        self.values = [c.index for c in used]
        self.numeric = [c.index for c in used if c.role.measure != "flag"]
        self.sums = [c.index for c in used if c.role.adds]
        self.numbers = (self.quantity & ~self.remark)[grid.codes[:, self.numeric]].sum(axis=1)
        self.lead = self._first(self.filled)
        rest = self.filled & (self.filled.cumsum(axis=1, dtype=np.int16) > 1)
        self.second = self._first(rest)

    def _first(self, among: Flags) -> Ints:
        """The word in each row's first such cell."""
        words = self.grid.codes[np.arange(len(among)), among.argmax(axis=1)]
        return np.where(among.any(axis=1), words, 0)

    def said(self, row: int) -> str:
        return f"{self.grid.lines[row]} ({self.grid.quote(row)})"

    def titles(self, rows: Ints) -> None:
        for row in rows:
            labelled = self.numbers[row] < 2 and not self.quantity[self.lead[row]]
            lone = self.filled[row].sum() == 1 and len(self.values) > 1
            if 2 * self.numbers[row] > len(self.numeric) and not (labelled or lone):
                raise InputError(
                    f"Line {self.said(row)} looks like data, but is above the header on line "
                    f"{self.grid.lines[self.header.rows.start]}. Move it, or leave that line out."
                )
        self.left_out("as a title above the header", rows.tolist())

    def left_out(self, why: str, rows: list[int], prefix: str = "Left") -> None:
        if rows:
            more = f" and {len(rows) - 4:,} more" if len(rows) > 4 else ""
            lines = ", ".join(f"line {self.said(row)}" for row in rows[:4])
            self.notes.append(f"{prefix} out {why}: {lines}{more}.")

    def totals(self, rows: Ints) -> Ints:
        sure, maybe = self.grid.matches(_TOTAL), self.grid.matches(_MAYBE_TOTAL)
        lead, second = self.lead[rows], self.second[rows]
        found = sure[lead] | (sure[second] & ~self.quantity[lead])
        doubtful = maybe[lead] & ~found
        usual = self.filled[rows[~found & ~doubtful & (self.numbers[rows] > 0)]].all(axis=0)
        for at in np.flatnonzero(doubtful):
            # A part may be named "Total Dose": then its row is as full as the others.
            gaps = (usual & ~self.filled[rows[at]])[self.values].any()
            found[at] = gaps or self._adds_up(rows[at], rows[:at][~found[:at]][-1000:])
        if kept := rows[doubtful & ~found].tolist():
            self.notes.append(f"Caution: line {self.said(kept[0])} was read as data, not a total.")
        if 2 < len(rows) < 1000 and not found[-1]:  # a sum with no label
            labels = self.filled[rows[:-1]].all(axis=0) & ~self.filled[rows[-1]]
            found[-1] = labels.any() and self._adds_up(rows[-1], rows[:-1])
        return rows[found]

    def _adds_up(self, row: int, above: Ints) -> bool:
        def value(at: int, column: int) -> float:
            return (*parse_number(self.grid.words[self.grid.codes[at, column]]), np.nan)[0]

        above = above[self.numbers[above] > 0]
        if len(above) < 2 or not self.sums:
            return False
        return all(np.isclose(value(row, c), sum(value(a, c) for a in above)) for c in self.sums)

    def asides(self, rows: Ints, totals: Ints) -> list[int]:
        """Notes, and the header printed again."""
        statistic = self.grid.matches(_STATISTIC)[self.lead[rows]] & (self.second[rows] > 0)
        statistic &= np.logical_and.accumulate((statistic | (self.numbers[rows] == 0))[::-1])[::-1]
        remark = self.remark[self.lead[rows]] & (2 * self.numbers[rows] <= len(self.numeric))
        remark |= self.remark[self.lead[rows]] & (self.numbers[rows] < 2)
        top = {tuple(self.grid.row(row)) for row in range(self.header.rows.stop)}
        notes, again, breaks = rows[statistic].tolist(), [], set(totals.tolist())
        for at in np.flatnonzero(~statistic & (remark | (self.numbers[rows] == 0)))[:5000]:
            row = int(rows[at])
            cells = self.grid.row(row)
            repeated = tuple(cells) in top
            if self._is_header(row) and (not repeated or self._follows(row, breaks)):
                raise InputError(
                    f"Line {self.said(row)} begins a second table. Keep one table, or, if its "
                    "rows belong to the first and have the same columns, leave that line out."
                )
            if repeated:
                again.append(row)
            elif remark[at] or self._is_prose(row):
                notes.append(row)
                breaks.add(row)
        self._report(sorted(notes), again, rows)
        return [*notes, *again]

    def _report(self, notes: list[int], again: list[int], rows: Ints) -> None:
        last = rows[~np.isin(rows, notes + again)].max(initial=-1)
        self.left_out("as a repeated heading", again)
        self.left_out("as a note", [row for row in notes if row > last])
        among = [row for row in notes if row < last]
        self.left_out("text between the rows, which were pooled", among, "Caution: left")

    def _is_header(self, row: int) -> bool:
        known = score(self.grid.row(row), self.roles)
        return not self.numbers[row] and known >= max(
            min(self.header.score, 3), 1 + self._keyed(row)
        )

    def _keyed(self, row: int) -> bool:
        return bool(self.remark[self.lead[row]])

    def _follows(self, row: int, breaks: set[int]) -> bool:
        above = row - 1
        while above > 0 and not self.filled[above].any():
            above -= 1
        return above in breaks

    def _is_prose(self, row: int) -> bool:
        text = self.grid.words[self.lead[row]]
        words = len(text.split())
        in_values = int(self.filled[row, self.values].sum())
        apart = not self.filled[row - 1].any()
        if self.filled[row].sum() > 1:
            return words > 2 and (apart or 2 * in_values <= len(self.values))
        if not in_values:  # a lone part number is a row whose figures are missing
            return words > 1 or apart or not re.search(r"\d", text)
        if len(self.values) == 1:  # "did not fail" may be one unit's result
            return apart and words > 2
        return words > 2 or ":" in text or ((words > 1 or apart) and not re.search(r"\d", text))


def sort_rows(
    grid: Grid, header: Header, columns: list[Column], roles: Roles, notes: list[str]
) -> Body:
    sorter = _Sorter(grid, header, columns, roles)
    rows = np.flatnonzero(sorter.filled.any(axis=1))
    sorter.titles(rows[rows < header.rows.start])
    rows = rows[rows >= header.rows.stop]
    totals = sorter.totals(rows)
    rows = rows[~np.isin(rows, totals)]
    data = rows[~np.isin(rows, sorter.asides(rows, totals))]
    if not len(data):
        raise InputError("The table has a header but no rows of data. Add at least one.")
    if len(data) > MAX_ROWS:
        check_size(2 * MAX_ROWS, 1)
    sorter.left_out("as a total", totals.tolist())
    notes += sorter.notes
    if grid.separator:
        _check_widths(grid, header.rows, data, notes)
    return Body(data, totals)


def _check_widths(grid: Grid, header: Sequence[int], data: Ints, notes: list[str]) -> None:
    """A separator too many or too few moves every later cell into the wrong column."""
    widths = grid.widths[data]
    width = int(grid.widths[header].max()) if header else int(widths[0])
    spilt = grid.codes[data, width:].any(axis=1)
    bad = spilt | ((widths > width) & (widths > widths.min()) & (grid.separator == ","))
    if grid.separator in SPACES:
        bad |= widths < width
    if bad.any():
        row = data[bad.argmax()]
        raise InputError(
            f"Line {grid.lines[row]} ({grid.quote(row)}) has {grid.widths[row]} cells, but the "
            f"header has {width}. Give each column one cell, and put 1,000 in quotes."
        )
    named = np.flatnonzero(grid.codes[header].any(axis=0)).max(initial=0)
    if short := grid.lines[data[widths <= named]].tolist():
        notes.append(
            f"Lines that end early were read with their last cells blank: {listed(short)}."
        )
