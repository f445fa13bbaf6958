"""The account of a table: each row and column is used, or left out for a stated reason."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple, NoReturn

import numpy as np

from relnb.core.checks import InputError
from relnb.core.findings import TABLE_DOUBT, Finding
from relnb.tables.formats.cells import Grid, Ints, listed, quote
from relnb.tables.meaning.roles import IGNORE, UNKNOWN, Roles
from relnb.tables.meaning.units import Unit
from relnb.tables.structure.choices import Choices, Option, Question
from relnb.tables.structure.columns import Column, as_role
from relnb.tables.structure.headers import Header

NO_ROWS: Ints = np.empty(0, np.intp)
_MOST_LISTED, _LONGEST_ROW = 1000, 200
LEAVE_COLUMN = "It is not needed: leave the column out."


class Place(NamedTuple):
    """Some cells of one column. Without a column, whole rows; without rows, the column's header."""

    rows: Ints = NO_ROWS
    column: Column | None = None


class Mark(NamedTuple):
    """Cells that are bad, or else only doubtful."""

    place: Place
    text: str
    bad: bool


class Account:
    """It is filled in as the table is read, and still holds what was found if the reading stops.

    Rows are counted as in `grid`. A `settled` table is one that relnb itself made: nothing in it is doubted.
    """

    def __init__(self, grid: Grid, roles: Roles, choices: Choices, notes: Iterable[str], settled: bool) -> None:
        self.grid, self.roles, self.choices, self.settled = grid, roles, choices, settled
        self.header = Header((), (), range(0), 0, False)
        self.columns: list[Column] = []
        self.rows = NO_ROWS  # those that are data
        self.reasons = [""]
        self.reason_of_row = np.zeros(len(grid.lines), np.int32)
        self.kept = np.isin(grid.lines, choices.keep_lines) | settled
        self.overruled: dict[str, Ints] = {}  # the rows that the user kept, by the reason to leave them out
        self.used: dict[str, Column] = {}  # by what each gives
        self.reason_of_column: dict[int, str] = {}
        self.notes = list(notes)
        self.marks: list[Mark] = []
        self.questions: list[Question] = []  # those that Python passes with a caution, and a page asks
        self.answered: dict[str, str] = {}  # by topic

    def __len__(self) -> int:
        return len(self.rows)

    def leave_out(self, rows: Ints, reason: str) -> Ints:
        """Returns those that were left out: the user may have said to keep some."""
        if self.choices.keep_lines:
            ticked = rows[np.isin(self.grid.lines[rows], self.choices.keep_lines)]
            self.overruled[reason] = np.union1d(self.overruled.get(reason, NO_ROWS), ticked)
        rows = rows[~self.kept[rows]]
        if len(rows):
            self.reasons.append(reason)
            self.reason_of_row[rows] = len(self.reasons) - 1
            self.rows = self.rows[self.reason_of_row[self.rows] == 0]
        return rows

    def left_out(self, whole: Grid) -> list[tuple[str, str, str]]:
        """Each such row's line, cells and reason. `whole` still has the cells of those that the user unticked."""
        rows = np.flatnonzero(self.reason_of_row)
        rows = rows[whole.codes[rows].any(axis=1)]
        found = []
        for row in rows[:_MOST_LISTED]:
            cells = " | ".join(cell or "–" for cell in whole.row(row)[: np.flatnonzero(whole.codes[row])[-1] + 1])
            cells = cells[:_LONGEST_ROW] + ("…" if len(cells) > _LONGEST_ROW else "")
            found.append((str(whole.lines[row]), cells, self.reasons[self.reason_of_row[row]]))
        rest = zip(*np.unique(self.reason_of_row[rows[_MOST_LISTED:]], return_counts=True), strict=True)
        return found + [("", f"{count:,} more", self.reasons[reason]) for reason, count in rest]

    def find(self, slot: str) -> Column | None:
        return next(iter(self.find_all(slot)), None)

    def find_all(self, slot: str | None) -> list[Column]:
        return [c for c in self.columns if c.slot == slot and c.index not in self.reason_of_column]

    def use(self, column: Column, name: str | None = None) -> Column:
        self.used[name or str(column.slot)] = column
        return column

    def is_used(self, column: Column) -> bool:
        return any(other.index == column.index for other in self.used.values())

    def set_aside(self, column: Column, reason: str) -> None:
        self.reason_of_column.setdefault(column.index, reason)

    def recast(self, column: Column, key: str | None) -> Column:
        """The column in the role that its cells show it to have."""
        return self._replace(as_role(column, key, self.roles) if key else replace(column, key=None, role=UNKNOWN))

    def restate_unit(self, column: Column, unit: Unit) -> Column:
        return self._replace(replace(column, stated_unit=unit))

    def _replace(self, new: Column) -> Column:
        self.columns = [new if column.index == new.index else column for column in self.columns]
        return new

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def caution(self, sentence: str, place: Place | None = None) -> None:
        """A doubt that follows the table into every result. A settled table has had its own."""
        if not self.settled:
            self.note(TABLE_DOUBT(sentence).stored)
            self.marks += [Mark(place, sentence, False)] if place else []

    def tell(self, finding: Finding) -> None:
        """Like a caution, for a finding that has its own code."""
        if not self.settled:
            self.note(finding.stored)

    def ask(self, text: str, options: Iterable[Option], place: Place, field: str | None = None) -> NoReturn:
        """The table shows two readings, or a wrong one."""
        self.marks.append(Mark(place, text, True))
        raise Question(text, options, field)

    def ask_about(self, column: Column, text: str, options: Iterable[Option]) -> NoReturn:
        """A question that the roles of the columns settle."""
        self.ask(text, options, Place(column=column), "columns")

    def doubt(self, text: str, options: Iterable[Option], place: Place, meanwhile: str) -> None:
        """Only a word is unknown. The reading goes on as `meanwhile` says."""
        if not self.settled:
            self.questions.append(Question(text, options))
            self.caution(f"{text} {meanwhile}", place)

    def choose(
        self,
        topic: str,
        text: str,
        answers: Mapping[str, str],
        place: Place,
        assume: str | None = None,
        also: Iterable[Option] = (),
    ) -> str:
        """The user's answer on this topic. `answers` gives each its sentence, the plain reading first."""
        if (given := self.choices.answers.get(topic)) is not None:
            if not isinstance(given, str) or given not in answers:
                raise InputError(f"must give {topic!r} one of {listed(list(map(repr, answers)))}.", "answers")
            self.answered[topic] = answers[given]
            self.note(f"{text} You answered: {answers[given]}")
            return given
        if self.settled:
            return next(iter(answers))
        options = [Option(label, {"answers": {topic: answer}}) for answer, label in answers.items()] + [*also]
        if assume is None:
            self.ask(text, options, place)
        self.doubt(text, options, place, f'Until you answer, this is assumed: "{answers[assume]}"')
        return assume

    def role_options(self, column: Column, *keys: str) -> list[Option]:
        names = {key: self.roles.by_name[key].label for key in keys if key in self.roles.by_name}
        labels = {key: f"Here, {n}." if n[0].isdigit() else f"It holds this: {n}." for key, n in names.items()}
        labels |= {IGNORE: LEAVE_COLUMN}
        return [Option.giving(label, {column.name: key}) for key, label in labels.items()]

    def line_option(self, label: str, rows: Ints, *, keep: bool = False) -> Option:
        return Option(label, {"keep_lines" if keep else "skip_lines": self.grid.lines[rows].tolist()})

    def refuse(self, rows: Ints, column: Column, problem: str) -> NoReturn:
        """Mark these cells as bad, and name the first."""
        self.marks.append(Mark(Place(rows, column), f"This cell {problem}", True))
        raise InputError(f"{self.cite(rows[0], column)} {problem}")

    def cite(self, row: int, column: Column) -> str:
        return f"Line {self.grid.lines[row]}, column {column}: {self.cell(row, column)}"

    def cell(self, row: int, column: Column) -> str:
        word = self.grid.words[self.grid.codes[row, column.index]]
        return quote(word) if word else "a blank cell"

    def lines(self, rows: Ints) -> str:
        return f"line{'s' if len(rows) > 1 else ''} {listed(self.grid.lines[rows])}"

    def cite_lines(self, rows: Ints, most: int = 4) -> str:
        more = f" and {len(rows) - most:,} more" if len(rows) > most else ""
        return ", ".join(f"line {self.grid.cite(row)}" for row in rows[:most]) + more
