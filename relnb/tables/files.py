"""The readers for Python code. Only these open a path."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from pathlib import Path
from typing import IO, Any, TypedDict, Unpack

import pandas as pd

from relnb.core.checks import InputError
from relnb.core.findings import TABLE_DOUBT, WARNING, finding_in
from relnb.core.user_columns import about_columns
from relnb.methods.profile_checks import units_of
from relnb.tables.door import with_doubts
from relnb.tables.formats.cells import MAX_BYTES
from relnb.tables.formats.loading import LeftOut
from relnb.tables.reader import DRIFT, LIFE_DATA, LIFE_TESTS, PARTS, PLANNED_TESTS, PROFILE, Kind

_One = str | os.PathLike[str] | bytes | memoryview | IO[Any] | pd.DataFrame
Source = _One | Sequence[_One]


class Choices(TypedDict, total=False):
    sheet: str | int | None
    columns: Mapping[str, str] | None
    skip_lines: Iterable[int]
    keep_lines: Iterable[int]
    answers: Mapping[str, str] | None
    decimal: str | None
    encoding: str | None
    header_line: int | None


def read_life_tests(source: Source, *, temp_c: float | None = None, **choices: Unpack[Choices]) -> pd.DataFrame:
    """Life tests, one row a lot, from a path, text, bytes, an open file or a DataFrame.

    A list of those gives one table with the cautions of them all, which `pd.concat` would drop.

    `temp_c` is the temperature of a table that gives none. The other choices are `sheet`,
    `columns` (header to role, or to "ignore"), `skip_lines`, `keep_lines`, `answers`, `decimal` and
    `encoding`. A question from the reader says which of them answers it.
    The result's `attrs["notes"]` says what was converted or left out, and `attrs["left_out"]` lists any such rows.
    Your other columns follow relnb's own, as text under their own headers. Any of them can name groups, as in
    `fit_table(tests, by="Family")`.

    >>> read_life_tests("Qty;Duration;Tj;Rejects\\n3 x 77;6 weeks;125 °C;0")
       units   hours  temp_c  failures
    0  231.0  1008.0   125.0       0.0
    """
    return _read(LIFE_TESTS, source, temp_c=temp_c, **choices)


def read_life_data(source: Source, **choices: Unpack[Choices]) -> pd.DataFrame:
    """Times to failure or censoring. Sources and choices are those of `read_life_tests`."""
    return _read(LIFE_DATA, source, **choices)


def read_drift(source: Source, **choices: Unpack[Choices]) -> pd.DataFrame:
    """Readings of units over time. Sources and choices are those of `read_life_tests`."""
    return _read(DRIFT, source, **choices)


def read_profile(source: Source, *, total_hours: float | None = None, **choices: Unpack[Choices]) -> pd.DataFrame:
    """A mission profile. Sources and choices are those of `read_life_tests`.

    `total_hours` is the whole time, for a table whose rows give only their shares of it.
    """
    return _read(PROFILE, source, total_hours=total_hours, **choices)


def read_planned_tests(source: Source, **choices: Unpack[Choices]) -> pd.DataFrame:
    """The tests of a qualification plan, one in each row. Sources and choices are those of `read_life_tests`.

    >>> read_planned_tests("Test;Temperature;Duration;Units\\nTC;-55 to 150;500 cycles;3 x 77")
      test      mechanism  cycles  units  low_c  temp_c
    0   TC  Wire fracture   500.0  231.0  -55.0   150.0
    """
    return _read(PLANNED_TESTS, source, **choices)


def read_parts(source: Source, **choices: Unpack[Choices]) -> pd.DataFrame:
    """A board's parts, each with its quoted FIT or MTTF. Sources and choices are those of `read_life_tests`.

    >>> read_parts("Part;Qty;FIT at 55 °C;Ea\\nOp amp;4;3.5;0.7")
         part  quantity  fit  temp_c   ea
    0  Op amp       4.0  3.5    55.0  0.7
    """
    return _read(PARTS, source, **choices)


def _read(kind: Kind, source: object, **choices: Any) -> pd.DataFrame:
    if not isinstance(source, list | tuple) or not source:
        return kind.read(_opened(source), **choices)
    tables = []
    for number, each in enumerate(source, 1):
        try:
            tables.append(kind.read(_opened(each), **choices))
        except InputError as error:
            raise InputError(f"Table {number} of the list: {error}") from None
    return _joined(kind, tables)


def _joined(kind: Kind, tables: list[pd.DataFrame]) -> pd.DataFrame:
    whole, others = pd.concat(tables, ignore_index=True), about_columns(*tables).get("others", ())
    whole = whole[sorted(whole.columns, key=others.__contains__)]
    whole = whole.fillna({name: "" for name, dtype in whole.dtypes.items() if dtype == "string"})
    numbered = list(enumerate(tables, 1))
    notes = [_of_table(at, note) for at, t in numbered for note in t.attrs["notes"]]
    left = [(f"{row[0]} of table {at}", row[1], row[2]) for at, t in numbered for row in t.attrs.get("left_out", ())]
    _check_joined(kind, tables, whole)
    if kind in (LIFE_DATA, DRIFT) and any(one.equals(other) for one, other in combinations(tables, 2)):
        notes.append(TABLE_DOUBT("Two of the tables are the same, so their units count twice. Give each once.").stored)
    whole.attrs = about_columns(*tables)
    whole = with_doubts(kind, whole)  # One lot or unit may be in several of the tables.
    notes += [note for note in whole.attrs.get("notes", ()) if finding_in(note)]
    whole.attrs = {"notes": tuple(dict.fromkeys(notes))} | ({"left_out": LeftOut(left)} if left else {})
    whole.attrs |= about_columns(*tables)
    return whole


def _of_table(number: int, note: str) -> str:
    """A warning cites lines, so it must say of which table. Methods look for other notes as they stand."""
    found = finding_in(note)
    return found.reworded(f"Table {number}: {found}").stored if found and found.level == WARNING else note


def _check_joined(kind: Kind, tables: list[pd.DataFrame], whole: pd.DataFrame) -> None:
    try:
        if len({"time_unit" in table for table in tables}) > 1:
            raise InputError("Some give their times in cycles, and others do not.")
        for level in whole.columns:
            if (units := units_of(level, *tables))[1:]:
                raise InputError(f"The {level} is in {' and in '.join(units)}. Use one unit.")
        kind.check(whole)
    except InputError as error:
        raise InputError(f"The tables cannot be joined. {error}") from None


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
        hint = " A table given as text needs a header and a row." if re.search("[,;|]", name) else ""
        raise InputError(f"The file {name!r:.300} does not exist.{hint}") from None
    except (OSError, ValueError, RuntimeError) as error:
        reason = "it is a folder" if os.path.isdir(name) else getattr(error, "strerror", error)
        raise InputError(f"The file {name!r:.300} cannot be opened: {reason}.") from None
