"""What a table of planned tests must hold. One row is one test of one mechanism."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from relnb.core.checks import CELSIUS, POSITIVE, RISE, SHAPE, UNITS, InputError, check_table
from relnb.core.user_columns import others_of
from relnb.methods.acceleration.models import CALENDAR, CATALOGUE, COEFFICIENTS, CYCLES, DAMP, MECHANISMS, Mechanism
from relnb.methods.profile_checks import like_a_fraction
from relnb.methods.wear_out.plan_acceleration import HEAT_ALONE
from relnb.methods.wear_out.sampling import ALLOWED

TESTED = {"heat": HEAT_ALONE, "storage_heat": HEAT_ALONE._replace(clock=CALENDAR), **MECHANISMS}
_NAMED = CATALOGUE["general"] | CATALOGUE["mechanisms"]
# What a table and an answer call each mechanism.
NAMES: dict[str, str] = {key: entry["name"] for key, entry in _NAMED.items()}
# Each column of numbers: its rule, and its name in a sentence.
COLUMNS = {
    "hours": (POSITIVE, "time in hours"),
    "cycles": (POSITIVE, "number of cycles"),
    "units": (UNITS, "sample size"),
    "failures": (ALLOWED, "failures allowed"),
    "low_c": (CELSIUS, "low temperature"),
    "temp_c": (CELSIUS, "temperature"),
    "ambient_c": (CELSIUS, "air temperature"),
    "rise_c": (RISE, "self-heating"),
    "swing_c": (POSITIVE, "temperature swing"),
    "humidity_pct": (DAMP, "humidity"),
    "voltage": (POSITIVE, "voltage"),
    "field": (POSITIVE, "electric field"),
    "current": (POSITIVE, "current"),
    "cycles_per_day": (POSITIVE, "cycles a day"),
    "ea": (COEFFICIENTS["ea"], "activation energy"),
    "exponent": (COEFFICIENTS["exponent"], "exponent"),
    "dwell": (COEFFICIENTS["dwell"], "cycle-time exponent"),
    "shape": (SHAPE, "Weibull shape"),
}
FAILED = "Fail"  # in the column `result`
# A test that gives none of these runs at the level of use.
ELECTRICAL = "voltage", "field", "current"


def _spelt(text: str) -> frozenset[str]:
    """The words in any order, in the singular and in one spelling."""
    text = text.lower().replace("aluminum", "aluminium").replace("vapor", "vapour")
    return frozenset(word.removesuffix("s") for word in re.findall(r"[^\W_]+", text))


_KEYS = {
    _spelt(name): key
    for key in reversed(TESTED)
    for name in (key, NAMES[key], TESTED[key].label, *_NAMED[key].get("also", ()))
}
UNKNOWN_MECHANISM = f"is not a mechanism that relnb knows. Write one of these: {'; '.join(NAMES.values())}."


def mechanism_named(name: object, *, has_ea: bool = False) -> str | None:
    """Corrosion follows the vapour pressure, or Peck's law if it has an activation energy.

    >>> mechanism_named("Electromigration, copper"), mechanism_named("corrosion", has_ea=True)
    ('migration_cu', 'corrosion_al')
    """
    spelt = _spelt(str(name))
    return "corrosion_al" if has_ea and spelt == {"corrosion"} else _KEYS.get(spelt)


class Row(NamedTuple):
    """`cells` holds the numbers that are not blank."""

    at: int
    name: str
    mechanism: str
    cells: Mapping[str, float]

    @property
    def law(self) -> Mechanism:
        return TESTED[self.mechanism]

    @property
    def duration(self) -> str:
        """The column that gives the length of the test."""
        return "cycles" if self.law.clock == CYCLES else "hours"

    @property
    def swing(self) -> float | None:
        peak = self.cells.get("temp_c", self.cells.get("ambient_c"))
        return self.cells.get("swing_c") if peak is None or "low_c" not in self.cells else peak - self.cells["low_c"]

    def fault(self, column: str, problem: str) -> InputError:
        return InputError(problem, column, self.at)


def mechanisms_of(table: pd.DataFrame) -> list[str]:
    if "mechanism" not in table.columns:
        raise InputError(
            "needs a column named mechanism. relnb.read_planned_tests fills it in from the names.", "tests"
        )
    has_ea = table["ea"].notna().tolist() if "ea" in table.columns else [False] * len(table)
    each = zip(table["mechanism"], has_ea, _failed(table), strict=True)
    # A failed test that does not age the part, such as ESD, has no mechanism.
    keys = ["" if lost and _is_blank(name) else mechanism_named(name, has_ea=has) for name, has, lost in each]
    if None in keys:
        raise InputError(UNKNOWN_MECHANISM, "mechanism", keys.index(None))
    return [str(key) for key in keys]


def _is_blank(cell: object) -> bool:
    return cell is None or cell is pd.NA or cell != cell or cell == ""


def _failed(table: pd.DataFrame) -> list[bool]:
    words = ["" if _is_blank(word) else str(word).lower() for word in table.get("result", [""] * len(table))]
    if odd := [at for at, word in enumerate(words) if word not in ("", "pass", FAILED.lower())]:
        raise InputError(f"must be Pass, {FAILED} or blank.", "result", odd[0])
    return [word == FAILED.lower() for word in words]


def failed_tests(table: pd.DataFrame) -> list[str]:
    """The names of those whose result is Fail."""
    return [name for name, lost in zip(_names(table), _failed(table), strict=True) if lost]


def _names(table: pd.DataFrame) -> list[str]:
    given = zip(table.get("test", [None] * len(table)), mechanisms_of(table), strict=True)
    names = [NAMES.get(key, "A test") if _is_blank(name) else str(name) for name, key in given]
    uses = Counter(names)
    return [f"{name}, row {at}" if uses[name] > 1 else name for at, name in enumerate(names, 1)]


def check_planned_tests(tests: object) -> list[Row]:
    """The rows that have a mechanism."""
    table = check_table("tests", tests)
    known = *COLUMNS, "test", "mechanism", "result", *others_of(table)
    if unknown := [name for name in table.columns if name not in known]:
        problem = f"has a column that relnb does not know: {unknown[0]}. Read the table with relnb.read_planned_tests."
        raise InputError(problem, "tests")
    columns = {name: COLUMNS[name][0].column(table, name, blank=True).tolist() for name in COLUMNS if name in table}
    rows = []
    for at, (name, key) in enumerate(zip(_names(table), mechanisms_of(table), strict=True)):
        if key:
            cells = {column: values[at] for column, values in columns.items() if not math.isnan(values[at])}
            rows.append(Row(at, name, key, cells))
            _check_size(rows[-1])
            _check_conditions(rows[-1])
    return rows


def _check_size(row: Row) -> None:
    if row.duration not in row.cells:
        wrong = next((column for column in ("hours", "cycles") if column in row.cells), None)
        problem = f"{NAMES[row.mechanism]} counts {row.duration}, so give the test's length as in 500 {row.duration}."
        raise row.fault(wrong or row.duration, f"{'has the wrong unit' if wrong else 'is blank'}. {problem}")
    if "units" not in row.cells:
        raise row.fault("units", "is blank. Give the sample size of each test, such as 231.")
    if (failures := row.cells.get("failures", 0)) >= row.cells["units"]:
        raise row.fault("failures", f"must be fewer than the {row.cells['units']:g} units; got {failures:g}.")


def _check_conditions(row: Row) -> None:
    cells, needs, name = row.cells, row.law.columns, NAMES[row.mechanism].lower()
    if needs & {"temp_c", "ambient_c"} and not cells.keys() & {"temp_c", "ambient_c"}:
        raise row.fault("temp_c", f"is blank, and {name} needs it.")
    for column in ("humidity_pct", "cycles_per_day"):
        if column in needs and column not in cells:
            raise row.fault(column, f"is blank, and {name} needs it.")
    if 0 < cells.get("humidity_pct", 0) <= 1:
        raise row.fault("humidity_pct", like_a_fraction(cells["humidity_pct"]))
    if "swing_c" not in needs:
        if "low_c" in cells:
            raise row.fault("low_c", f"is for a cycling test, but {name} needs one steady temperature.")
    elif row.swing is None:
        raise row.fault("temp_c", "must give both ends of the cycle, as in -55 to 150. Or give the swing.")
    elif row.swing <= 0:
        raise row.fault("low_c", "must be below the high temperature of the cycle.")
    elif not math.isclose(row.swing, cells.get("swing_c", row.swing)):
        raise row.fault("swing_c", f"disagrees with the two temperatures, which are {row.swing:g} °C apart.")
