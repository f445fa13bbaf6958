"""Whatever the user hands over, as cells. Nothing here opens a path."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Protocol

import numpy as np
import pandas as pd

from relnb.core.checks import InputError
from relnb.core.user_columns import headers_of, others_of
from relnb.tables.formats.cells import MAX_BYTES, Grid, check_size, make_grid, options, quote
from relnb.tables.formats.delimited_text import decode, split
from relnb.tables.formats.workbook import Workbook, cell_text, is_workbook

_EDITABLE = 200_000


class Judge(Protocol):
    """Says how much some cells look like the wanted table. More is better."""

    def as_text(self, grid: Grid) -> tuple[int, int]: ...
    def as_sheet(self, grid: Grid) -> tuple[int, ...]: ...
    def is_title(self, sheet_name: str) -> bool: ...


class LeftOut(tuple[tuple[str, str, str], ...]):
    """The rows of a file that its table does not hold: each one's line, its cells and the reason."""

    def __deepcopy__(self, _: object) -> "LeftOut":
        return self  # pandas copies a frame's `attrs` at every step.


@dataclass
class Loaded:
    grid: Grid
    notes: list[str] = field(default_factory=list)
    sheets: tuple[str, ...] = ()
    rivals: tuple[str, ...] = ()  # the sheets that hold a table, if the user must choose
    text: str | None = None
    settled: bool = False  # It is a table that the reader has made before.
    left_out: Sequence[tuple[str, str, str]] = ()  # when it was made
    others: Sequence[str] = ()  # the columns that it then kept as text
    headers: Sequence[tuple[str, str]] = ()  # those that the user's file had

    def editable(self) -> str | None:
        text = self.text
        if text is None and self.grid.codes.size <= _EDITABLE:
            out = io.StringIO()
            rows = self.grid.words[self.grid.codes].tolist()
            # The separator stays, since a comma between cells shows that the decimal mark is a point.
            separator = self.grid.separator if self.grid.separator in (",", ";") else "\t"
            csv.writer(out, delimiter=separator, lineterminator="\n").writerows(rows)
            text = out.getvalue()
        return text if text is not None and len(text) <= _EDITABLE else None


def load(source: object, judge: Judge, sheet: str | int | None, encoding: str | None) -> Loaded:
    if isinstance(source, Loaded):
        return source
    if isinstance(source, pd.Series):
        source = source.to_frame()
    if isinstance(source, pd.DataFrame):
        notes, left_out = list(source.attrs.get("notes", ())), source.attrs.get("left_out", ())
        loaded = Loaded(_frame_grid(source), notes, settled="notes" in source.attrs, left_out=left_out)
        return replace(loaded, others=others_of(source), headers=list(headers_of(source).items()))
    content, notes = _content(source), list[str]()
    if isinstance(content, bytes):
        if is_workbook(content):
            return _workbook(Workbook(content), judge, sheet)
        content = decode(content, encoding, notes)
    text = content.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n")
    text = re.sub("\r\n?", "\n", text).encode(errors="replace").decode()
    return Loaded(split(text, judge.as_text), notes, text=text)


def _content(source: object) -> str | bytes:
    if callable(read := getattr(source, "read", None)):
        try:
            source = read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"The file cannot be read ({error}). Give its path.") from None
    if not isinstance(source, str | bytes | bytearray | memoryview):
        raise InputError(f"A table is text, a file or a DataFrame; got {type(source).__name__}.")
    if len(source) > MAX_BYTES:
        raise InputError(f"The file is over {MAX_BYTES // 2**20} MB, which is the limit. Split it.")
    return source if isinstance(source, str) else bytes(source)


def _frame_grid(frame: pd.DataFrame) -> Grid:
    """Lines are as in the frame's CSV: the header is line 1."""
    check_size(*frame.shape)
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = []
    for _, cells in frame.items():
        if cells.dtype == object:  # to factorize, True is 1 and a list is an error
            cells = cells.map(cell_text, na_action="ignore")
        codes, values = pd.factorize(cells)
        words = np.array([*map(cell_text, values.tolist()), ""], dtype=object)
        columns.append(words[codes])
    names = [" ".join(map(str, n)) if isinstance(n, tuple) else str(n) for n in frame.columns]
    if names == [str(i) for i in range(len(names))]:  # pandas numbers what has no header
        names = []
    header = [re.sub(r"Unnamed: \d+\w*", "", name) for name in names]
    return make_grid(enumerate(chain([header], zip(*columns, strict=True)), 1))


def _workbook(book: Workbook, judge: Judge, sheet: str | int | None) -> Loaded:
    if not book.names:
        raise InputError("This workbook has no sheet of cells.")
    found = _likely(book, judge) if sheet is None else [_named(book.names, sheet)]
    name = found[0]
    notes = [f"Read the sheet {quote(name)}, one of {len(book.names)}."] if len(book.names) > 1 else []
    rivals = tuple(found) if len(found) > 1 else ()
    return Loaded(
        book.grid(name, titled=judge.is_title(name)), [*notes, *book.cautions(name)], tuple(book.names), rivals
    )


def _named(names: list[str], sheet: str | int) -> str:
    if type(sheet) is int and 0 <= sheet < len(names):
        return names[sheet]
    for name in sorted(names, key=lambda name: name != sheet):
        if name.strip().casefold() == str(sheet).strip().casefold():
            return name
    raise InputError(f"must be one of {options(names)}; got {sheet!r:.40}.", "sheet")


def _likely(book: Workbook, judge: Judge) -> list[str]:
    """The sheets that may hold the table."""
    names = book.visible or book.names
    if len(names) == 1:
        return names
    ranks = {name: judge.as_sheet(book.grid(name, 150)) for name in names if not book.too_large(name)}
    # A sheet that is too large to look at may be the one.
    return [name for name in ranks if ranks[name] == max(ranks.values())] + [n for n in names if n not in ranks]
