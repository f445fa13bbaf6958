"""Sheets of xlsx, xls and ods files as cells of text."""

import datetime
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from relnb.core.checks import InputError
from relnb.core.findings import TABLE_DOUBT
from relnb.tables.formats.cells import DITTO, MAX_CELLS, Grid, listed, make_grid
from relnb.tables.formats.numerals import marks
from relnb.tables.formats.xls import inspect_xls
from relnb.tables.formats.xlsx_ods import Marks, inspect

_XLS = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _XLS))


def cell_text(value: object) -> str:
    """A typed cell as text that can be read in only one way."""
    if isinstance(value, float):
        text = repr(float(value)).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and len(marks(text)) == 2 else text
    if isinstance(value, datetime.timedelta):
        return f"{cell_text(value.total_seconds() / 3600)} h"
    return str(value)


class Workbook:
    def __init__(self, data: bytes) -> None:
        import python_calamine as calamine

        with _guard():
            found = inspect_xls(data) if data.startswith(_XLS) else inspect(data)
            if sum(sheet.rows * sheet.columns for sheet in found) > MAX_CELLS:
                raise InputError(f"This workbook has over {MAX_CELLS:,} cells, which is the limit.")
            self._book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
            about = self._book.sheets_metadata
        sheets = [s for s in about if s.typ == calamine.SheetTypeEnum.WorkSheet]
        self._marks = {m.name or s.name: m for m, s in zip(found, about, strict=False)}
        self.names = [s.name for s in sheets]
        self.visible = [s.name for s in sheets if s.visible == calamine.SheetVisibleEnum.Visible]

    def too_large(self, name: str) -> InputError | None:
        return self._marks.get(name, Marks()).too_large

    def grid(self, name: str, rows: int | None = None, *, titled: bool = False) -> Grid:
        """If it is `titled`, its name stands above its cells, on line 0."""
        found = self._marks.get(name, Marks())
        if found.too_large:
            raise found.too_large
        with _guard():
            sheet = self._book.get_sheet_by_name(name, load_merged_cells=not found.is_ods)
            cells: list[list[Any]] = sheet.to_python(skip_empty_area=False, nrows=rows)
            merged = found.merged if found.is_ods else sheet.merged_cell_ranges
            _restore(cells, found, rows)
            for (top, column), (bottom, _) in merged:
                if top < len(cells) and cells[top][column : column + 1] not in ([], [""]):
                    for row in cells[top + 1 : bottom + 1]:
                        row += [""] * (column + 1 - len(row))
                        row[column] = DITTO
        lines = enumerate([[name], *cells]) if titled else enumerate(cells, 1)
        return make_grid((line, list(map(cell_text, row))) for line, row in lines)

    def cautions(self, name: str) -> Iterator[str]:
        found = self._marks.get(name, Marks())
        if hidden := found.hidden:
            yield TABLE_DOUBT(f"rows hidden in the sheet were read too: lines {listed(hidden)}.").stored
        if columns := [_letters(column) for column in found.hidden_columns if column <= found.columns]:
            which = "columns" if columns[1:] else "column"
            yield TABLE_DOUBT(f"columns hidden in the sheet were read too: {which} {listed(columns)}.").stored


def _letters(column: int) -> str:
    """The name that a spreadsheet gives a column, counted from 1."""
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)


def _restore(cells: list[list[Any]], found: Marks, most: int | None) -> None:
    """Put in what the sheet shows, where calamine gives a blank or a bare number."""
    for (row, column), text in found.faults.items():
        if most is None or row < most:
            cells += ([] for _ in range(row + 1 - len(cells)))  # calamine drops last rows that it sees as blank
            cells[row] += [""] * (column + 1 - len(cells[row]))
            cells[row][column] = text
    for (row, column), (before, after, scale) in found.dressed.items():
        if row < len(cells) and column < len(cells[row]):
            value = cells[row][column]
            if isinstance(value, int | float) and not isinstance(value, bool):
                cells[row][column] = before + cell_text(float(f"{scale * value:.15g}")) + after


@contextmanager
def _guard() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        locked = "password" in str(error).lower()
        state = "has a password" if locked else "is damaged, or is not a workbook"
        raise InputError(f"This file {state}. Save it again as plain xlsx or CSV.") from None
