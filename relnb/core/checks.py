"""The one error that users see, and the ranges that raise it."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:  # It is loaded late, since the server needs this module and no table.
    import pandas as pd

Array = NDArray[Any]
T = TypeVar("T")


class InputError(ValueError):
    """Input that cannot give a right answer. The message names the field or line.

    The parts stay apart so that a panel can put its own label in place of `field`,
    and a file reader the file's line in place of `row` (counted from 0).
    """

    def __init__(self, problem: str, field: str | None = None, row: int | None = None) -> None:
        self.problem, self.field, self.row = problem, field, row
        where = "" if row is None else f"Row {row + 1}: "
        super().__init__(where + (f"{field} {problem}" if field else problem))


@dataclass(frozen=True)
class Range:
    """What a number may be. Call it to check one value; `column` checks a table's.

    >>> COUNT("failures", -1)
    Traceback (most recent call last):
    relnb.core.checks.InputError: failures must be a whole number from 0 to 10¹⁵; got -1.
    """

    accepts: str
    low: float = -math.inf
    high: float = math.inf
    open_low: bool = False
    open_high: bool = False
    whole: bool = False

    def __call__(self, name: str, value: object) -> float:
        if isinstance(value, bool | np.timedelta64) or not isinstance(value, (float, int, Real, Decimal)):
            got = "nothing" if value is None else f"{value!r:.40}"
            raise InputError(f"must be {self.accepts}; got {got}.", name)
        number = float(value) if not isinstance(value, int) or abs(value) < 1e308 else math.inf
        if not self._holds(np.float64(number)):
            raise self._refusal(name, number)
        return number

    def column(self, table: "pd.DataFrame", name: str, *, blank: bool = False) -> Array:
        """A column as floats. With `blank`, empty cells and a missing column give NaN."""
        if name not in table.columns:
            if blank:
                return np.full(len(table), np.nan)
            raise InputError(f"The table needs a column named {name}: {self.accepts}.")
        cells = table[name]
        if cells.dtype.kind not in "fiu":
            import pandas as pd

            cells = pd.Series([np.nan if pd.isna(c) else self._cell(name, c, i) for i, c in enumerate(cells)])
        raw = cells.values
        values = raw.astype(float) if isinstance(raw, np.ndarray) else raw.to_numpy(float, na_value=np.nan)
        good = self._holds(values)
        if blank:
            good |= np.isnan(values)
        if not good.all():
            row = int(good.argmin())
            raise self._refusal(name, float(values[row]), row)
        return values

    def _cell(self, name: str, cell: object, row: int) -> float:
        try:
            return self(name, cell)
        except InputError as error:
            raise InputError(error.problem, name, row) from None

    def _holds(self, x: Array | np.float64) -> NDArray[np.bool_]:
        # An infinite end is open, and NaN fails any comparison.
        good = x > self.low if self.open_low or self.low == -math.inf else x >= self.low
        good &= x < self.high if self.open_high or self.high == math.inf else x <= self.high
        return np.asarray(good & (x == np.floor(x)) if self.whole else good)

    def _refusal(self, name: str, number: float, row: int | None = None) -> InputError:
        got = "a blank" if math.isnan(number) and row is not None else f"{number:.12g}"
        hint = ""
        if self.high == 1 and 1 < number < 100:
            hint = f" For {number:g} %, write {number / 100:g}."
        return InputError(f"must be {self.accepts}; got {got}.{hint}", name, row)


REAL = Range("a number")
POSITIVE = Range("a number above 0", 0, open_low=True)
NOT_NEGATIVE = Range("a number, 0 or more", 0)
COUNT = Range("a whole number from 0 to 10¹⁵", 0, 1e15, whole=True)
UNITS = Range("a whole number from 1 to 10¹⁵", 1, 1e15, whole=True)
FRACTION = Range("above 0 and below 1", 0, 1, open_low=True, open_high=True)
SHARE = Range("above 0 and at most 1", 0, 1, open_low=True)
CELSIUS = Range("a temperature above absolute zero (-273.15 °C) and at most 1000 °C", -273.15, 1000, open_low=True)
RISE = Range("a temperature rise from 0 to 500 °C", 0, 500)
PPM = Range("0 ppm or more, and below a million", 0, 1e6, open_high=True)
SHAPE = Range("a Weibull shape from 0.001 to 100", 0.001, 100)
ENERGY = Range("an activation energy from -2 to 5 eV", -2, 5)
SEED = Range("a whole number from 0 to 1,000,000,000", 0, 1e9, whole=True)


def choose(name: str, value: object, options: Mapping[str, T]) -> T:
    """The option that `value` names."""
    if not isinstance(value, str) or value not in options:
        raise InputError(f"must be one of {', '.join(options)}; got {value!r:.40}.", name)
    return options[value]


def check_list(name: str, values: object, rule: Range, most: int) -> tuple[float, ...]:
    """One to `most` numbers, each within `rule`."""
    if not isinstance(values, list | tuple | np.ndarray) or not 1 <= len(values) <= most:
        raise InputError(f"must be a list of 1 to {most} numbers.", name)
    return tuple(rule(name, value) for value in values)


def check_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not isinstance(name := os.fspath(path), str) or "\0" in name:
        raise InputError(f"must be the name of a file; got {path!r:.40}.", "path")
    return Path(os.path.expanduser(name))


def read_file(path: str | os.PathLike[str]) -> bytes:
    try:
        return check_path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path} could not be read: {error.strerror}.") from None


def check_table(name: str, table: object) -> "pd.DataFrame":
    """A DataFrame with at least one row and no column named twice."""
    import pandas as pd

    if not isinstance(table, pd.DataFrame):
        raise InputError(
            f"must be a table (a DataFrame); got {type(table).__name__}. "
            "The relnb.read_... functions make one from a file or from text.",
            name,
        )
    if not table.columns.is_unique:
        twice = table.columns[table.columns.duplicated()][0]
        raise InputError(f"has two columns named {twice}. Keep one.", name)
    if not len(table):
        raise InputError("has no rows. Add at least one.", name)
    return table


def refuse_rows(bad: NDArray[np.bool_], field: str, problem: str) -> None:
    """Raise for the first row of a table in which `bad` holds."""
    if bad.any():
        raise InputError(problem, field, int(bad.argmax()))
