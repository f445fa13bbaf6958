"""Cells of text, whatever they came from, and the limits on their number."""

import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from relnb.core import phrases
from relnb.core.checks import Array, InputError
from relnb.tables.formats.numerals import tidy

MAX_BYTES = 50 * 2**20
MAX_ROWS = 2_000_000
MAX_LINES = MAX_ROWS + 1000  # room for titles and notes
MAX_CELLS = 30_000_000
MAX_COLUMNS = 2000
# Patterns see no more of a cell than this, which bounds the time that each can take.
LONGEST_TEXT, _LONGEST_SHAPE = 1000, 120
DITTO = "〃"  # the same as the cell above; also what a merged cell holds below its first row

Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
_SHAPE = str.maketrans("0123456789\0", "99999999990")
_UNSEEN = re.compile("\x1b\\[[0-9;]*m|[\0\xad\u200b\u200e\u200f\ufeff]")
_RULE = re.compile(r"[-=+:_ ]{3,}|:?-+:|:-+|(```|~~~)\w*")


@dataclass(frozen=True)
class Grid:
    """Each distinct cell is kept once, as a word. Word 0 is the empty cell.

    A word's shape is its tidy form with each digit as 9, but a leading zero as 0. A million
    numbers have a few dozen shapes, so patterns are matched against shapes.
    """

    codes: NDArray[np.int32]  # the word in each row and column
    lines: Ints  # each row's line in the file
    widths: Ints  # how many cells each row had
    words: NDArray[np.object_]
    tidied: NDArray[np.object_]
    shape_of: Ints
    shapes: list[str]
    separator: str  # empty for a sheet or a DataFrame

    def row(self, row: int) -> list[str]:
        cells: list[str] = self.words[self.codes[row]].tolist()
        return cells

    def filled(self, first_row: int = 0) -> Flags:
        """For each column, whether it holds anything."""
        return np.asarray(self.codes[first_row:].any(axis=0))

    def matches(self, pattern: str) -> Flags:
        """For each word, whether its shape is of this pattern."""
        return matching(pattern, self.shapes)[self.shape_of]

    def cite(self, row: int) -> str:
        """A row's line number and its text."""
        text = ", ".join(filter(None, self.row(row)))
        return f"{self.lines[row]} ({quote(text)})"

    def place(self, row: int) -> str:
        """Where a title is, to begin a sentence."""
        return f"Line {self.lines[row]}" if self.lines[row] else "The sheet's name"


def make_grid(rows: Iterable[tuple[int, Sequence[str]]], separator: str = "") -> Grid:
    """From each row's line number and cells."""
    index: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
    flat, lines, lengths = array("i"), array("i"), array("i")
    for line, cells in rows:
        flat.extend(map(index.__getitem__, cells))
        lines.append(line)
        lengths.append(len(cells))
    widths = np.array(lengths, dtype=np.intp)
    width = int(widths.max(initial=1))
    check_size(len(lines), width)
    words = [_clean(word) for word in index]
    codes = np.zeros((len(lines), width), dtype=np.int32)
    codes[np.arange(width) < widths[:, None]] = flat
    kept = np.array(words, dtype=object)
    codes[(kept == "")[codes]] = 0
    return Grid(codes, np.array(lines, dtype=np.intp), widths, kept, *_shapes(words), separator)


def check_size(rows: int, columns: int, what: str = "The table") -> None:
    if rows > MAX_LINES:
        raise InputError(f"{what} has over {MAX_ROWS:,} rows, which is the limit. Split it.")
    if columns > MAX_COLUMNS:
        raise InputError(
            f"{what} has {columns:,} columns or more, and the limit is {MAX_COLUMNS:,}. Delete the columns that you do "
            "not need, and any cells far from the table. If each unit has its own column, give it a row instead."
        )
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{what} reaches to row {rows:,} and column {columns:,}. The limit is {MAX_CELLS:,} "
            "cells. Delete the cells that lie far from the table."
        )


def matching(pattern: str, texts: Iterable[str]) -> Flags:
    form = re.compile(pattern)
    return np.array([bool(form.fullmatch(text)) for text in texts])


def judged(codes: Array, judge: Callable[[int], object], dtype: type = bool) -> Array:
    """What `judge` says of each of these numbers. It is asked once about each that is distinct."""
    if len(codes) > 200:  # Below that, pandas takes longer to start than Python to finish.
        at, distinct = pd.factorize(codes)
        return np.array([judge(code) for code in distinct], dtype)[at]
    said = {code: judge(code) for code in set(codes.tolist())}
    return np.array([said[code] for code in codes.tolist()], dtype)


def quote(text: str) -> str:
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def listed(items: Iterable[object], most: int = 6) -> str:
    """A table's lists can be very long, so each has a limit."""
    return phrases.listed(items, most)


def options(names: Iterable[str]) -> str:
    return listed([quote(name) for name in names], 20)


def _clean(word: str) -> str:
    if word[:1].isdigit() and word.isascii() and word.isprintable():
        return word.rstrip()
    word = " ".join(unicodedata.normalize("NFC", _UNSEEN.sub("", word)).split())
    if len(word) > 4 and word[:2] == word[-2:] == "**":  # Markdown's bold
        word = word[2:-2].strip()
    return "" if _RULE.fullmatch(word) else word


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[:most] + "…"


def _shapes(words: list[str]) -> tuple[NDArray[np.object_], Ints, list[str]]:
    text = tidy("\n".join(_cut(word, LONGEST_TEXT) for word in words))
    masked = re.sub(r"0(?<![\d.,]0)", "\0", text + "\n")
    # A program may write every whole number as 77.0.
    masked = masked.replace(".0\n", ".\0\n").replace(".00\n", ".\0\0\n")[:-1].translate(_SHAPE)
    index: dict[str, int] = defaultdict(count().__next__)
    shape_of = np.fromiter(map(index.__getitem__, masked.split("\n")), np.intp)
    shapes = [_cut(shape, _LONGEST_SHAPE) for shape in index]
    return np.array(text.split("\n"), dtype=object), shape_of, shapes
