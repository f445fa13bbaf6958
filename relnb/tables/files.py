"""The readers for Python code. Only these open a path."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any, TypedDict, Unpack

import pandas as pd

from relnb.core.checks import InputError
from relnb.tables.formats.cells import MAX_BYTES
from relnb.tables.reader import DRIFT, LIFE_DATA, LIFE_TESTS, PLANNED_TESTS, PROFILE

Source = str | os.PathLike[str] | bytes | memoryview | IO[Any] | pd.DataFrame


class Choices(TypedDict, total=False):
    sheet: str | int | None
    columns: Mapping[str, str] | None
    skip_lines: Iterable[int]
    keep_lines: Iterable[int]
    answers: Mapping[str, str] | None
    decimal: str | None
    encoding: str | None


def read_life_tests(source: Source, *, temp_c: float | None = None, **choices: Unpack[Choices]) -> pd.DataFrame:
    """Life tests, one row a lot, from a path, text, bytes, an open file or a DataFrame.

    `temp_c` is the temperature of a table that gives none. The other choices are `sheet`,
    `columns` (header to role, or to "ignore"), `skip_lines`, `keep_lines`, `answers`, `decimal` and
    `encoding`. A question from the reader says which of them answers it.
    The result's `attrs["notes"]` says what was converted or left out, and `attrs["left_out"]` lists any such rows.

    >>> read_life_tests("Qty;Duration;Tj;Rejects\\n3 x 77;6 weeks;125 °C;0")
       units   hours  temp_c  failures
    0  231.0  1008.0   125.0       0.0
    """
    return LIFE_TESTS.read(_opened(source), temp_c=temp_c, **choices)


def read_life_data(source: Source, **choices: Unpack[Choices]) -> pd.DataFrame:
    """Times to failure or censoring. Sources and choices are those of `read_life_tests`."""
    return LIFE_DATA.read(_opened(source), **choices)


def read_drift(source: Source, **choices: Unpack[Choices]) -> pd.DataFrame:
    """Readings of units over time. Sources and choices are those of `read_life_tests`."""
    return DRIFT.read(_opened(source), **choices)


def read_profile(source: Source, *, total_hours: float | None = None, **choices: Unpack[Choices]) -> pd.DataFrame:
    """A mission profile. Sources and choices are those of `read_life_tests`.

    `total_hours` is the whole time, for a table whose rows give only their shares of it.
    """
    return PROFILE.read(_opened(source), total_hours=total_hours, **choices)


def read_planned_tests(source: Source, **choices: Unpack[Choices]) -> pd.DataFrame:
    """The tests of a qualification plan, one in each row. Sources and choices are those of `read_life_tests`.

    >>> read_planned_tests("Test;Temperature;Duration;Units\\nTC;-55 to 150;500 cycles;3 x 77")
      test      mechanism  cycles  units  low_c  temp_c
    0   TC  Wire fracture   500.0  231.0  -55.0   150.0
    """
    return PLANNED_TESTS.read(_opened(source), **choices)


def _opened(source: object) -> object:
    """A table has a header and a row, so one line of text is a path."""
    one_line = isinstance(source, str) and source.strip() and not re.search("[\r\n\t]", source)
    if not (one_line or isinstance(source, os.PathLike)):
        return source
    name = str(os.fspath(source))  # type: ignore[call-overload]
    try:
        with Path(name).expanduser().open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        hint = " A table given as text needs a header and a row." * bool(re.search("[,;|]", name))
        raise InputError(f"The file {name!r:.300} does not exist.{hint}") from None
    except (OSError, ValueError, RuntimeError) as error:
        reason = "it is a folder" if os.path.isdir(name) else getattr(error, "strerror", error)
        raise InputError(f"The file {name!r:.300} cannot be opened: {reason}.") from None
