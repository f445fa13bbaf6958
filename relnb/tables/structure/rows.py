"""Telling rows of data from titles, notes and totals. No row is left out without a reason."""

import re

import numpy as np

from relnb.core.checks import InputError
from relnb.core.findings import TITLE
from relnb.tables.formats.cells import MAX_ROWS, Flags, Ints, check_size, listed
from relnb.tables.formats.delimited_text import SPACES
from relnb.tables.formats.numerals import parse_number
from relnb.tables.formats.xlsx_ods import FAULT
from relnb.tables.meaning.stress_names import LIFE, REASONS, headings, kind_of_test
from relnb.tables.meaning.vocabulary import words
from relnb.tables.structure.account import NO_ROWS, Mark, Place
from relnb.tables.structure.table import SourceTable

_SUM = rf"(grand |sub[- ]?|overall )?{words('rows.total').pattern}"
_TOTAL = rf"\W*((.* )?{_SUM}|{words('rows.everything').pattern})\W*"
_MAYBE_TOTAL = rf"\W*{_SUM}\b.*"
_BESIDE = words("rows.beside_statistic").pattern
_STATISTIC = rf"({_BESIDE} )?{words('rows.statistic').pattern}( {_BESIDE}| ?[-+±] ?\d ?(s|sd|σ|sigma))?\W*"
_SUMMARY = rf"{words('rows.summary').pattern}.*"
_MARKED = (
    rf"(?!{FAULT}$)(\*+|[†‡]|//|#|\^\d|\(\w\)|\[\w\]|\d[.)]) ?[^\W\d].*|.*:|{_SUMMARY}"
    rf"|{words('rows.note').pattern}\b(?![-_]).*"
)
_REMARK = rf"{_MARKED}|(\S+ ){{4}}.*"


def sort_rows(table: SourceTable) -> None:
    sorter = _Sorter(table)
    rows = np.flatnonzero(sorter.filled.any(axis=1))
    table.rows = rows[rows >= table.header.rows.stop]
    foreign = sorter.other_tables(rows) if table.roles.life_tests_only else NO_ROWS
    sorter.titles(np.setdiff1d(rows[rows < table.header.rows.start], foreign))
    table.totals = table.leave_out(sorter.totals(table.rows), "This is a total of other rows.")
    sorter.asides(table.rows)
    if len(table) > MAX_ROWS:
        check_size(2 * MAX_ROWS, 1)
    sorter.report("as a total", table.totals)
    if not len(table):
        raise InputError("The table has a header but no rows of data. Add at least one.")


class _Sorter:
    def __init__(self, table: SourceTable) -> None:
        self.table, self.grid = table, table.grid
        self.remark = self.grid.matches(_REMARK)
        self.filled = self.grid.codes != 0
        used = [c for c in table.columns if c.holds_values]
        self.values = [c.index for c in used]
        self.numeric = [c.index for c in used if c.role.measure != "flag"] or [c.index for c in table.columns]
        self.sums = [c.index for c in used if c.role.adds]
        self.numbers = (table.quantity & ~self.remark)[self.grid.codes[:, self.numeric]].sum(axis=1)
        self.lead = self._first(self.filled)
        self.second = self._first(self.filled & (self.filled.cumsum(axis=1, dtype=np.int16) > 1))

    def _first(self, among: Flags) -> Ints:
        """The word in each row's first such cell."""
        first = self.grid.codes[np.arange(len(among)), among.argmax(axis=1)]
        return np.where(among.any(axis=1), first, 0)

    def report(self, why: str, rows: Ints) -> None:
        if len(rows):
            self.table.note(f"Left out {why}: {self.table.cite_lines(rows)}.")

    def other_tables(self, rows: Ints) -> Ints:
        """Leave out each table that has a header of its own under the name of another test."""
        table, found = self.table, headings(self.grid, rows)
        starts, gone = [row for row, kind in found.items() if kind], [NO_ROWS]
        for start, end in zip(starts, [*starts[1:], len(self.filled)], strict=False):
            section = rows[rows.searchsorted(start) + 1 : rows.searchsorted(end)]
            own = table.header.rows.start
            header = next((row for row in section[:3] if self._is_header(row)), own)
            differs = self.grid.row(header) != self.grid.row(own)
            if found[start] in REASONS and (end < own or (start > own and differs)):
                gone.append(table.leave_out(section, REASONS[found[start]]))
                if len(gone[-1]):
                    table.partial = True
                    table.caution(f"The table under line {self.grid.cite(start)} was left out. {REASONS[found[start]]}")
        return np.concatenate(gone)

    def titles(self, rows: Ints) -> None:
        table = self.table
        for row in rows:
            labelled = self.numbers[row] < 2 and not table.quantity[self.lead[row]]
            lone = self.filled[row].sum() == 1 and len(self.values) > 1
            if 2 * self.numbers[row] > len(self.numeric) and not (labelled or lone or table.choices.header_line):
                text = (
                    f"Line {self.grid.cite(row)} looks like data, but is above the header on line "
                    f"{self.grid.lines[table.header.rows.start]}. If it is data, move it below the header."
                )
                here = np.array([row])
                table.ask(text, [table.line_option("It is no part of the table: leave it out.", here)], Place(here))
        table.kept[rows] = False
        table.asides += table.leave_out(rows, TITLE).tolist()
        self.report("as a title above the header", rows[self.grid.lines[rows] > 0])

    def _whole(self, rows: Ints, suspects: Flags) -> Flags:
        """Which rows have a name, and are as full as those that are surely data."""
        usual = self.filled[rows[~suspects & (self.numbers[rows] > 0)]].all(axis=0)
        full = (self.filled[rows] | ~usual)[:, self.values].all(axis=1)
        named = ~np.isin(self.filled[rows].argmax(axis=1), self.values)
        return np.asarray(full & named & (self.numbers[rows] > 0))

    def totals(self, rows: Ints) -> Ints:
        sure, maybe = self.grid.matches(_TOTAL), self.grid.matches(_MAYBE_TOTAL)
        found = sure[self.lead[rows]] | sure[self.second[rows]]
        doubtful = maybe[self.lead[rows]] & ~found
        # "Total device hours, 231000" is a note: its figure is in no column of the table.
        pair = self.filled[rows].sum(axis=1) <= 2
        doubtful &= ~(pair & self.grid.matches(_SUMMARY)[self.lead[rows]])
        if self.numbers[rows[~found & ~doubtful]].sum() == 0 and (found | doubtful).sum() == 1:
            return rows[:0]  # a summary with nothing to sum is the data
        # A part may be named "Total Dose": then its row is as full as the others.
        found |= doubtful & ~self._whole(rows, found | doubtful)
        for at in np.flatnonzero(doubtful & ~found)[:20]:
            found[at] = self._adds_up(rows[at], rows[:at][~found[:at]][-1000:])
        self._kept(rows[doubtful & ~found])
        return rows[found]

    def _kept(self, rows: Ints) -> None:
        if len(rows := rows[~self.table.kept[rows]]):
            self.table.caution(f"Line {self.grid.cite(rows[0])} was read as a row of data.", Place(rows))

    def _adds_up(self, row: int, above: Ints) -> bool:
        def value(at: int, column: int) -> float:
            return (*parse_number(self.grid.words[self.grid.codes[at, column]]), np.nan)[0]

        above = above[self.numbers[above] > 0]
        if len(above) < 2 or not self.sums:
            return False
        return all(value(row, c) == sum(value(a, c) for a in above) for c in self.sums)

    def _statistics(self, rows: Ints) -> Flags:
        """Rows such as "Mean". In a table of counts or hours, "Max" may be a name."""
        totals = self.table.totals
        found = self.grid.matches(_STATISTIC)[self.lead[rows]] & (self.second[rows] > 0)
        if self.sums:
            found &= np.logical_and.accumulate((found | (self.numbers[rows] == 0))[::-1])[::-1]
        may_be_data = rows < totals.max() if len(totals) else bool(self.sums)
        names = found & self._whole(rows, found) & may_be_data & bool(self.sums or found.sum() < 2)
        self._kept(rows[names])
        return np.asarray(found & ~names)

    def asides(self, rows: Ints) -> None:
        """Statistics, notes, and the header printed again."""
        table, statistic, remark = self.table, self._statistics(rows), self.remark[self.lead[rows]]
        few = self.numbers[rows] <= max(len(self.numeric) // 2, 1)
        remark &= few & ~self._whole(rows, remark)
        self._kept(rows[~remark & ~few & self.grid.matches(r"(# |//).*")[self.lead[rows]]])
        top = {tuple(self.grid.row(row)) for row in range(table.header.rows.stop)}
        is_data = ~self.grid.matches(_MARKED)[self.lead[rows]] if table.roles.has_bare_names else np.zeros_like(few)
        notes, again, breaks = [], [], set(table.totals.tolist())
        for at in np.flatnonzero(~statistic & ~table.kept[rows] & (remark | (self.numbers[rows] == 0)))[:5000]:
            row = int(rows[at])
            repeated = tuple(self.grid.row(row)) in top
            if self._is_header(row) and (not repeated or self._follows(row, breaks)):
                self._ask_second_table(row, rows, repeated)
            if repeated and (self.filled[row].sum() > 1 or self._is_header(row)):
                again.append(row)
            elif repeated or (not is_data[at] and not self._names_life_test(row) and self._is_aside(row, remark[at])):
                notes.append(row)
                breaks |= set() if repeated or self._explains_break(row) else {row}
        statistics = table.leave_out(rows[statistic], "This is a statistic of other rows.")
        self.report("as a statistic of other rows", statistics)
        self.report("as a repeated heading", table.leave_out(np.array(again, np.intp), "This repeats the header."))
        self._notes(table.leave_out(np.array(notes, np.intp), "This is a note or a heading."))

    def _ask_second_table(self, row: int, rows: Ints, repeated: bool) -> None:
        table, here = self.table, np.array([row])
        options = [table.line_option("Use only the first table.", rows[rows >= row])] if row > rows[0] else []
        if repeated:
            options.append(table.line_option("Its rows belong to the first table: use both.", here))
        advice = "" if repeated else " To use its rows too, put them under the first header."
        table.ask(f"Line {self.grid.cite(row)} begins a second table.{advice}", options, Place(here))

    def _explains_break(self, row: int) -> bool:
        """Whether a note says why the header comes again: a new page, or a test that relnb can judge."""
        text = self.grid.tidied[self.lead[row]]
        roles = self.table.roles
        named = ("test" in roles.by_name and kind_of_test(text)) or (roles.life_tests_only and self.table.find("test"))
        return bool(named or words("rows.page_break").within(text))

    def _notes(self, notes: Ints) -> None:
        table = self.table
        table.asides += notes.tolist()
        self.report("as a note or a heading", notes)
        if len(numbered := notes[self.numbers[notes] > 0]):
            text = f"A note was left out, though it holds a number: {table.cite_lines(numbered)}."
            table.caution(text, Place(numbered))
        among = notes[(notes < table.rows.max(initial=-1)) & (notes > table.rows.min(initial=len(self.filled)))]
        if len(among := np.array([row for row in among if not self._explains_break(row)], np.intp)):
            text = f"The rows were pooled, though there is text between them: {table.cite_lines(among)}."
            table.caution(text, Place(among))

    def _is_header(self, row: int) -> bool:
        least = max(min(self.table.header.score, 3), 2 if self.remark[self.lead[row]] else 1)
        cells, status = self.grid.row(row), words("cells.failed", "cells.working")
        # Under readouts or lots, Pass and Fail are results.
        worded = self.table.roles.score([cell for cell in cells if len(cell) > 1 and not status.whole(cell.lower())])
        known = self.table.roles.score(cells) if worded or cells == self.grid.row(self.table.header.rows.start) else 0
        # One word such as "failed" is a header only in a table of one column.
        return not self.numbers[row] and known >= max(least, min(len(self.values), 2))

    def _names_life_test(self, row: int) -> bool:
        named = (kind_of_test(self.grid.tidied[self.grid.codes[row, c.index]]) for c in self.table.find_all("test"))
        return self.filled[row].sum() > 2 and LIFE in named

    def _is_aside(self, row: int, like_remark: bool) -> bool:
        heading = self.filled[row].sum() == 1 and len(self.values) > 1 and self._explains_break(row)
        return bool(heading or (like_remark and self._is_note(row)) or self._is_prose(row))

    def _is_note(self, row: int) -> bool:
        """Whether a row that begins like a remark is one, and not data with text in a cell."""
        cells = self.grid.row(row)
        first = int(self.filled[row].argmax())
        others = [cells[column] for column in self.values if column != first]
        if first in self.values and re.fullmatch(_MARKED, self.grid.tidied[self.lead[row]]):
            return True
        if not others:
            return not self.filled[row - 1].any() or not self.filled[row + 1 : row + 9].any()
        return not all(cell and (" " not in cell or cell[0].isdigit()) for cell in others)

    def _follows(self, row: int, breaks: set[int]) -> bool:
        above = row - 1
        while above > 0 and not self.filled[above].any():
            above -= 1
        return above in breaks

    def _is_prose(self, row: int) -> bool:
        text = self.grid.words[self.lead[row]]
        size = len(text.split())
        in_values = int(self.filled[row, self.values].sum())
        apart = not self.filled[row - 1].any()
        if self.filled[row].sum() > 1:
            return size > 2 and (apart or 2 * in_values <= len(self.values))
        if not in_values:  # a lone part number is a row whose figures are missing
            return size > 1 or apart or not re.search(r"\d", text)
        if len(self.values) == 1:  # "did not fail" may be one unit's result
            return apart and size > 2
        return size > 2 or ":" in text or ((size > 1 or apart) and not re.search(r"\d", text))


def check_widths(table: SourceTable) -> None:
    """A separator too many or too few moves every later cell into the wrong column."""
    grid, header = table.grid, table.header.rows
    rows = table.rows[grid.widths[table.rows] > 0]  # A row that was edited cell by cell has no width.
    if not grid.separator or not len(rows):
        return
    widths = grid.widths[rows]
    named = int(np.flatnonzero(grid.codes[header].any(axis=0)).max(initial=0))
    width = max(int(grid.widths[header].max()), named + 1) if header else int(widths[0])
    # A tab is never part of a number, so cells beyond a lone header are further columns.
    spilt = grid.codes[rows, width:].any(axis=1) & (grid.separator != "\t" or width > 1)
    bad = spilt | ((widths > width) & (widths > widths.min()) & (grid.separator == ",") & grid.widths[header].all())
    if grid.separator in SPACES:
        bad |= widths < width
    if bad.any():
        row = rows[bad.argmax()]
        table.marks.append(Mark(Place(rows[bad]), "This row has too many cells, or too few.", True))
        raise InputError(
            f"Line {grid.cite(row)} has {grid.widths[row]} cells, but the "
            f"header has {width}. Give each column one cell, and put 1,000 in quotes."
        )
    if short := grid.lines[rows[widths <= named]].tolist():
        table.note(f"Lines that end early were read with their last cells blank: {listed(short)}.")
