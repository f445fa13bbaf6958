"""A call's inputs, made ready for any file."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from relnb.core.declarations import declarations, grounds_of
from relnb.core.findings import TITLE
from relnb.core.result import Call, Cell, Result, Table


def label(call: Call, name: str) -> str:
    """Of a cell that holds the argument as the method takes it."""
    arg = declarations(call.function)[name].arg
    return f"{arg.label} (0 to 1)" if arg.in_percent else arg.heading


def inputs_table(call: Call) -> Table:
    """For programs of the second release."""
    own = {name: value for name, value in call.inputs.items() if not isinstance(value, pd.DataFrame)}
    return Table(
        "Inputs", ("Input", "Value"), [(g.heading, g.value) for g in grounds_of(call.function, own)], digits=10
    )


def sentences(result: Result) -> list[str]:
    """The answer, then its warnings and its notes."""
    findings = sorted(result.findings, key=lambda finding: finding not in result.cautions)
    return [result.answer, *(finding.labelled for finding in findings)]


def figures_table(result: Result) -> Table:
    return Table("Results", ("Quantity", "Value", "Unit"), result.figures)


def as_table(title: str, frame: pd.DataFrame) -> Table:
    rows = [[_cell(value) for value in row] for row in rows_of(frame)]
    return Table(title, [str(name) for name in frame.columns], rows, digits=10)


def left_out_counts(frame: pd.DataFrame) -> Counter[str]:
    """By reason. An entry with no line stands for as many rows as it says."""
    counts = Counter[str]()
    for line, cells, reason in frame.attrs.get("left_out", ()):
        many = None if line else re.fullmatch(r"(\d[\d,]*) more", cells)
        counts[for_a_reader(reason)] += int(many[1].replace(",", "")) if many else 1
    return counts


def left_out_table(frame: pd.DataFrame, *, only_counted: bool = False) -> Table:
    if only_counted:
        return Table("Rows that were left out", ("Why they were left out", "Rows"), [*left_out_counts(frame).items()])
    rows = [(line, cells, for_a_reader(reason)) for line, cells, reason in frame.attrs.get("left_out", ())]
    return Table("Rows that were left out", ("Line", "The row as it was given", "Why it was left out"), rows)


def titles(frame: pd.DataFrame) -> list[str]:
    """The lines above its header, which may say whose the data is, or that it is simulated."""
    return [cells for _, cells, reason in frame.attrs.get("left_out", ()) if reason == TITLE]


def for_a_reader(note: str) -> str:
    """The reader of a report is not the person who answered the questions about its table."""
    return re.sub(r"(?:^|(?<=[.?] ))You (?=answered|chose|left|said)", "The author ", note)


def rows_of(frame: pd.DataFrame) -> list[list[Any]]:
    """Rows of numbers, text, flags and None."""
    columns = (np.where(pd.isna(cells.array), np.array(None), cells.to_numpy(object)) for _, cells in frame.items())
    return [list(map(plain, row)) for row in zip(*columns, strict=True)]


def same_cells(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    """Whether two tables would be saved alike. A saved one comes back with whole numbers as integers."""
    same_frame = one.shape == other.shape and list(one.columns) == list(other.columns)
    return same_frame and (one.equals(other) or rows_of(one) == rows_of(other))


def plain(value: Any) -> Any:
    """A value as JSON and Python can spell it."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float | Decimal):
        number = float(value)
        if not np.isfinite(number):
            return str(number)
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else str(value)


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else value


def file_name(title: str, extension: str) -> str:
    """Letters and digits only, so that a title cannot name a folder or a device.

    >>> file_name("../Lot 7: =1+1", "html")
    'relnb-lot-7-1-1.html'
    """
    stem = "-".join(["relnb", *re.findall(r"[^\W_]+", title.lower())])
    return f"{stem[:60].rstrip('-')}.{extension}"
