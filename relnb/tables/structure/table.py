"""The values in a table's columns."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import SupportsIndex

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from relnb.core.checks import Array, InputError
from relnb.tables.formats.cells import DITTO, Flags, Grid, Ints, judged
from relnb.tables.formats.numerals import plain
from relnb.tables.meaning.cell_forms import BLANK, Form, form_of, why_not
from relnb.tables.meaning.roles import Roles
from relnb.tables.meaning.units import CONVERTED, MIXED, SIZES, STRANGE, Unit
from relnb.tables.meaning.vocabulary import words
from relnb.tables.structure.account import NO_ROWS, Account, Mark, Place
from relnb.tables.structure.choices import Choices, Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.headers import QUANTITY

_KELVIN = re.compile(r"[2-7]\d\d[.,]15")
_FEW_WORDS = 2000
DECIMALS = {".": "A point, as in 1,234.5", ",": "A comma, as in 1.234,5"}


class SourceTable(Account):
    """Each method gives one value for each row of data, unless it is given other `rows`."""

    def __init__(self, grid: Grid, roles: Roles, choices: Choices, notes: Iterable[str], settled: bool) -> None:
        super().__init__(grid, roles, choices, notes, settled)
        self.totals = NO_ROWS
        self.asides: list[int] = []  # titles, headings and notes
        self.continued = np.zeros(len(grid.lines), bool)  # rows whose blank cells are as in the row above
        self.test_of_row = np.zeros(len(grid.lines), np.intp)  # the word that names each row's test
        self.partial = bool(choices.skip_lines)  # rows of data were left out, so a total may not add up
        self.mark: str | None = None  # the decimal mark, where a cell could be read either way
        self._units: dict[tuple[int, Unit], Unit] = {}  # by column, so that none is asked about twice
        self.origin: Ints | None = None  # the row behind each row of the result, if the table was reshaped

    @cached_property
    def _blank(self) -> Flags:
        return self.grid.matches(BLANK)

    @cached_property
    def _ditto(self) -> Flags:
        return self.grid.matches(f'{DITTO}|"|″|ditto')

    @cached_property
    def _has_ditto(self) -> bool:
        return bool(self._ditto.any())

    @cached_property
    def quantity(self) -> Flags:
        """For each word, whether it looks like a quantity."""
        return self.grid.matches(QUANTITY)

    def codes(self, column: Column, rows: Ints | None = None) -> NDArray[np.int32]:
        rows = self.rows if rows is None else rows
        codes: NDArray[np.int32] = self.grid.codes[:, column.index][rows]
        if column.role.adds or not (self._has_ditto or np.count_nonzero(self.continued)):
            return codes
        ditto = self._ditto[codes]
        if column.key not in ("mechanism", "ea", "remark") and column.role.measure != "flag":
            ditto |= (codes == 0) & self.continued[rows]
        if not ditto.any():
            return codes
        # The cell above may be in a row that is left out.
        every = self.grid.codes[:, column.index]
        copied = self._ditto[every] | ((every == 0) & (self.continued | ~self.grid.codes.any(axis=1)))
        source = np.maximum.accumulate(np.where(copied, 0, np.arange(len(every))))[rows]
        return np.where(ditto & (source >= self.header.rows.stop), every[source], codes)

    def blank(self, column: Column, rows: Ints | None = None) -> Flags:
        blank = self._blank
        if column.key == "end":
            blank = blank | self.grid.matches(rf"\+?(inf|infinity|∞)|{words('cells.working').pattern}")
        return blank[self.codes(column, rows)]

    def where(self, column: Column, pattern: str) -> Flags:
        """The rows whose cell has a shape of this pattern."""
        fits, shapes = re.compile(pattern).fullmatch, self.grid.shapes
        return judged(self.grid.shape_of[self.codes(column)], lambda shape: bool(fits(shapes[shape])))

    def each(self, column: Column, judge: Callable[[str], object], dtype: type = bool) -> Array:
        """What `judge` says of each cell, in lower case. Among very many words it sees only their shapes."""
        codes, grid = self.codes(column), self.grid
        if len(codes) <= _FEW_WORDS or len(pd.unique(codes)) <= _FEW_WORDS:
            return judged(codes, lambda code: dtype(judge(grid.tidied[code])), dtype)
        return judged(grid.shape_of[codes], lambda shape: dtype(judge(grid.shapes[shape])), dtype)

    def is_word(self, column: Column, *lists: str) -> Flags:
        """The rows whose whole cell is in one of these lists of the vocabulary."""
        return self.each(column, words(*lists).whole)

    def has_word(self, column: Column, *lists: str) -> Flags:
        return self.each(column, words(*lists).within)

    def labels(self, column: Column) -> "pd.Series[str]":
        return pd.Series(self.grid.words[self.codes(column)], dtype="string")

    def forms(self, column: Column, rows: Ints | None = None) -> Iterator[tuple[Ints, Form | None]]:
        """For each shape of cell that is not blank: where it is, and how to read it."""
        (filled,) = (~self.blank(column, rows)).nonzero()
        shapes = self.grid.shape_of[self.codes(column, rows)[filled]]
        order = shapes.argsort(kind="stable")
        filled, shapes = filled[order], shapes[order]
        (changes,) = (shapes[1:] != shapes[:-1]).nonzero()
        for start, stop in pairwise([0, *(changes + 1).tolist(), len(filled)] if len(filled) else []):
            form = self._form(column, shapes[start])
            yield filled[start:stop], form if form and form.style in ("", *column.role.styles) else None

    def _form(self, column: Column, shape: SupportsIndex) -> Form | None:
        text = self.grid.shapes[shape]
        form = form_of(text, column.role.measure)
        suspended = form and "suspension" in column.role.styles and re.fullmatch(r".*\d ?s", text)
        return replace(form, unit=Unit(), style="running") if form and suspended else form

    def styled(self, column: Column, *styles: str) -> Flags:
        """The rows whose cell is written in one of these styles."""
        shapes = self.grid.shape_of[self.codes(column)]
        return judged(shapes, lambda shape: bool((form := self._form(column, shape)) and form.style in styles))

    def has_form(self, column: Column) -> Flags:
        """The rows whose cell can be read as its column's role says."""
        if column.role.measure == "text":
            return np.zeros(len(self), bool)
        return self.styled(column, "", *column.role.styles)

    def is_numeric(self, column: Column) -> bool:
        """Whether every cell is a number. It tells what an unknown column is."""
        return not self.blank(column).all() and all(form for _, form in self.forms(column))

    def gives_numbers(self, column: Column) -> bool:
        """Whether any cell is a number. A known column is read if so, and its bad cells are marked."""
        return any(form for _, form in self.forms(column))

    def mark_is_known(self, column: Column) -> bool:
        """Whether its numbers can be read without a question about the decimal mark."""
        return bool(self.mark) or not any(form and form.doubtful for _, form in self.forms(column))

    def shape(self, column: Column, found: Flags) -> str:
        """That of the first of these cells."""
        return self.grid.shapes[int(self.grid.shape_of[self.codes(column)[found.argmax()]])]

    def numbers(self, column: Column, rows: Ints | None = None) -> Array:
        """One number a row, in the product's unit; NaN for a blank. "3 x 77" is 231."""
        return self._read(column, rows, combine=True)[:, 0]

    def parts(self, column: Column, rows: Ints | None = None) -> Array:
        """The numbers in each cell, side by side, with NaN after the last. There are at least three columns."""
        return self._read(column, rows, combine=False)

    def _read(self, column: Column, rows: Ints | None, combine: bool) -> Array:
        rows = self.rows if rows is None else rows
        codes, found = self.codes(column, rows), list(self.forms(column, rows))
        if bad := [at for at, form in found if form is None]:
            at = np.sort(np.concatenate(bad))
            self.refuse(
                rows[at], column, why_not(self.grid.shapes[self.grid.shape_of[codes[at[0]]]], column.role.measure)
            )
        width = 1 if combine else max(3, *(len(form.spans) for _, form in found if form), 0)
        values = np.full((len(rows), width), np.nan)
        for at, form in found:
            assert form is not None
            again, distinct = pd.factorize(codes[at])
            read = self._numbers(column, form, self.grid.tidied[distinct], rows[at])
            if (endless := np.asarray(np.isinf(read).any(axis=1))).any():
                self.refuse(rows[at[endless[again]]], column, "is too large.")
            read = _combined(read, form, column.role.measure) if combine else read
            values[at, : read.shape[1]] = read[again]
        return values

    def _numbers(self, column: Column, form: Form, texts: Array, rows: Ints) -> Array:
        if not form.spans:
            return np.zeros((len(texts), 1))
        unit, mark = self._unit(column, form, rows), self._mark(column, form, rows)
        measure = column.role.measure
        spans = (plain("\n".join([text[a:b] for text in texts]), mark).split("\n") for a, b in form.spans)
        read = [np.array(numbers, dtype=float) for numbers in spans]
        scaled = len(read) if measure == "time" else 1
        return np.column_stack([unit.convert(r, measure) if i < scaled else r for i, r in enumerate(read)])

    def unit_of(self, column: Column, form: Form) -> Unit:
        """A cell's own unit outranks its header's."""
        if (own := form.unit).name:
            return Unit(MIXED) if column.unit.scale != 1 and own.scale == 1 else own
        if (column.index, column.unit) not in self._units:
            self._units[column.index, column.unit] = self._header_unit(column)
        header = self._units[column.index, column.unit]
        return Unit(header.name, max(own.scale, header.scale))

    def _header_unit(self, column: Column) -> Unit:
        """It is asked about where it is not known, or where the numbers speak against it."""
        unit, measure, assume = column.unit, column.role.measure, None
        if measure not in CONVERTED or self.settled or column.role.unit:
            return Unit() if unit.name == STRANGE else unit
        if measure == "temp" and unit.name != "k" and self._looks_like_kelvin(column):
            why = "holds round temperatures plus 273.15, so they seem to be in kelvin"
        elif unit.name == STRANGE:
            why = "has a word in its header that is no unit which relnb knows"
            assume = CONVERTED[measure] if column.strange_words[1:] else None  # Several words are a description.
        elif unit.name == MIXED and not ({"per", "pct"} & set(column.words) and "cycles" not in column.words):
            why = "has no clear unit"
        else:
            return unit
        answers = {name: f"They are in {Unit(name)}." for name in SIZES[measure]}
        answers |= {"own": "They are in another unit: keep them as they are."} if measure == "volt" else {}
        text = f"The column {column} {why}. What is the unit of its numbers?"
        return Unit(self.choose(f"unit in {column.name}", text, answers, Place(column=column), assume))

    def _looks_like_kelvin(self, column: Column) -> bool:
        filled = ~self.blank(column)
        return bool(
            self.where(column, r"\d{3}[.,]\d\d")[filled].all() and self.each(column, _KELVIN.fullmatch)[filled].all()
        )

    def _unit(self, column: Column, form: Form, rows: Ints) -> Unit:
        unit, measure = self.unit_of(column, form), column.role.measure
        if unit.name == MIXED:
            self.refuse(rows, column, "has no clear unit. Name one unit, in the header or the cell.")
        if measure == "time" and unit.name == "cycles" and "cycles" not in column.role.styles:
            text = f"{self.cite(rows[0], column)} is in cycles, which are not hours."
            self.ask(text, [self.line_option("It is a cycling test: leave it out.", rows)], Place(rows, column))
        if unit.size(measure) != 1 or (measure == "temp" and unit.name == "k"):
            target = "cycles" if unit.name == "cycles" else Unit(CONVERTED.get(measure, "plain numbers"))
            self.note(f"Converted {column} from {unit} to {target}.")
        if measure == "volt" and unit.name not in ("", *SIZES[measure]):
            self.caution(
                f"The numbers in {column} keep their own unit. Give the level in use in it too, and read it for V."
            )
        return unit

    def _mark(self, column: Column, form: Form, rows: Ints) -> str:
        if not form.doubtful:
            return form.marks[0]
        if self.mark is None:
            self.ask_decimal(self.cite(rows[0], column), Place(rows, column))
        if self.mark == "," or self.grid.separator != "," or "," in self.cell(rows[0], column):
            names = ("point", "comma") if self.mark == "." else ("comma", "point")
            self.note("Read a {} as the decimal mark, and a {} as thousands.".format(*names))
        return str(self.mark)

    def ask_decimal(self, cited: str, place: Place) -> None:
        options = [Option(f"{label}.", {"decimal": mark}) for mark, label in DECIMALS.items()]
        self.ask(f"{cited} can be read in two ways. Which is the decimal mark?", options, place, "decimal")

    def refuse_any(self, bad: Flags, column: Column, problem: str) -> None:
        if bad.any():
            self.refuse(self.rows[bad], column, problem)

    def cite_first(self, found: Flags, column: Column) -> str:
        return self.cite(self.rows[found.argmax()], column)

    def at(self, found: Flags, column: Column | None = None) -> Place:
        return Place(self.rows[found], column)

    def restate(self, error: InputError) -> InputError:
        """A method's refusal of the result, in the file's terms."""
        role = self.roles.by_name.get(error.field or "")
        text = " ".join(filter(None, (role.label if role else error.field, error.problem)))
        if error.row is None:
            return InputError(text)
        row = (self.rows if self.origin is None else self.origin)[error.row]
        place, column = f"Line {self.grid.lines[row]}", self.used.get(error.field or "")
        self.marks.append(Mark(Place(np.array([row]), column), text, True))
        return InputError(
            f"{place}, column {column} ({self.cell(row, column)}): {text}" if column else f"{place}: {text}"
        )


def _combined(parts: Array, form: Form, measure: str) -> Array:
    """Lots multiply, counts in a list add up, and of several times the last is the one reached."""
    if form.style == "times":
        return np.asarray(parts.prod(axis=1, keepdims=True))
    if form.style == "list" and measure == "count":
        return np.asarray(parts.sum(axis=1, keepdims=True))
    return parts[:, -1:] if form.style in ("list", "between") else parts[:, :1]
