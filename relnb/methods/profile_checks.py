"""What a mission profile must hold. One row is one condition, over the whole life."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from relnb.core.checks import CELSIUS, NOT_NEGATIVE, InputError, Range, check_table, refuse_rows
from relnb.core.digits import show
from relnb.core.findings import Finding, warning

Profile: TypeAlias = Mapping[str, NDArray[Any]]
HUMIDITY = Range("a relative humidity in percent, from 0 to 100", 0, 100)
HOURS_LIKE_SHARES = warning("hours-like-shares", "A profile's hours look like percentages, or like one short period.")
_SHORTEST_LIFE = 110  # hours: percentages may add up to a little over 100
_PERIODS = 168, 365, 720, 730, 744  # the hours of a week or a month, and the days of a year
_SAME_LETTERS = str.maketrans("µμ²", "uu2", " ^")
MOST_RATIO = 200  # of a current or a field on test to that in use
_COLUMNS = {
    "hours": NOT_NEGATIVE,
    "cycles": NOT_NEGATIVE,
    "temp_c": CELSIUS,
    "ambient_c": CELSIUS,
    "humidity_pct": HUMIDITY,
    "voltage": NOT_NEGATIVE,
    "field": NOT_NEGATIVE,
    "current": NOT_NEGATIVE,
    "swing_c": NOT_NEGATIVE,
    "cycles_per_day": NOT_NEGATIVE,
}


def check_profile(profile: object) -> pd.DataFrame:
    """The table with every column filled in. A condition that it does not give is NaN."""
    columns = {name: cells for name, cells in profile_columns(profile).items() if name != "is_whole_life"}
    return pd.DataFrame(columns | {"label": pd.array(columns["label"], "string")})


def profile_columns(profile: object) -> dict[str, NDArray[Any]]:
    """The same as plain arrays, which are quicker to work on."""
    table = check_table("profile", profile)
    rows = {name: rule.column(table, name, blank=True) for name, rule in _COLUMNS.items()}
    if "hours" not in table.columns and "cycles" not in table.columns:
        raise InputError("The table needs a column named hours or cycles.")
    blank = np.isnan(rows["hours"]) & np.isnan(rows["cycles"])
    refuse_rows(blank, "hours", "is blank, and so is cycles. Give one of them.")
    if 0 < (dampest := np.fmax.reduce(rows["humidity_pct"])) <= 1:
        refuse_rows(rows["humidity_pct"] == dampest, "humidity_pct", like_a_fraction(dampest))
    for name in "swing_c", "cycles_per_day":  # A row without cycles may have 0 for a blank.
        refuse_rows((rows[name] == 0) & (rows["cycles"] > 0), name, "is 0, but its row has cycles. Give their own.")
        rows[name] = np.where(rows[name] == 0, np.nan, rows[name])
    # A row that swings so many times a day has its cycles from its hours.
    daily = np.where(rows["swing_c"] > 0, rows["hours"] * rows["cycles_per_day"] / 24, np.nan)
    rows["cycles"] = np.where(np.isnan(rows["cycles"]), daily, rows["cycles"])
    rows |= {name: np.nan_to_num(rows[name]) for name in ("hours", "cycles")}
    rows["ambient_c"] = np.where(np.isnan(rows["ambient_c"]), rows["temp_c"], rows["ambient_c"])
    given = table["label"].tolist() if "label" in table.columns else [""] * len(table)
    labels = [f"Row {at}" if pd.isna(label) or label == "" else str(label) for at, label in enumerate(given, 1)]
    rows["is_whole_life"] = np.full(len(table), whole_life_note(rows["hours"].sum()) in table.attrs.get("notes", ()))
    return rows | {"powered": _powered(table) & (rows["voltage"] != 0), "label": np.array(labels, dtype=object)}


def like_a_fraction(humidity: float) -> str:
    return f"is {humidity:g} at most, like a fraction. Give it in percent: {100 * humidity:g}."


def shares_as_hours(rows: Profile) -> float | None:
    """The total of hours that look like shares of the time: too few for a life, or powered rows that make 100."""
    total, powered = float(rows["hours"].sum()), rows["hours"] * rows["powered"]
    if rows["is_whole_life"].all():
        return None
    if looks_like_shares(total):
        return total
    return float(powered.sum()) if np.count_nonzero(powered) > 1 and abs(powered.sum() - 100) <= 1 else None


def like_shares(total: float | None) -> list[Finding]:
    """`total` is as `shares_as_hours` gives it."""
    if total is None:
        return []
    return [
        HOURS_LIKE_SHARES(
            f"The hours of use add up to only {show(total)}, which looks like shares of the time or one short period. "
            "Give each row's hours over the whole life, or head the column “Time (%)” and give the total hours. "
            "If the life is that short, say so when the table is read (in Python, total_hours=…)."
        )
    ]


def looks_like_shares(total_hours: float) -> bool:
    return 0 < total_hours <= _SHORTEST_LIFE or round(min(total_hours, 1e9)) in _PERIODS


def whole_life_note(total_hours: float) -> str:
    """The note by which a table says that so few hours are meant."""
    return f"The whole life is {total_hours:,.6g} hours, as you said."


def unit_note(level: str, unit: str) -> str:
    return f"The {level} is in “{unit}”."


def units_of(level: str, *tables: pd.DataFrame) -> list[str]:
    """The different units in which these tables give a level that keeps the user's own."""
    start = unit_note(level, "").removesuffix("”.")
    notes = (note for table in tables for note in table.attrs.get("notes", ()))
    units = (note.removeprefix(start).removesuffix("”.") for note in notes if note.startswith(start))
    return list({unit.translate(_SAME_LETTERS): unit for unit in units}.values())


def check_same_units(profile: pd.DataFrame, tests: pd.DataFrame) -> None:
    for level in {"current", "field"} & set(profile.columns) & set(tests.columns):
        if (units := units_of(level, profile, tests))[1:]:
            raise InputError(f"The profile's {level} is in {units[0]}, and the tests' is in {units[-1]}. Use one unit.")
        most = [float(pd.to_numeric(table[level], errors="coerce").max()) for table in (profile, tests)]
        if most[1] > MOST_RATIO * most[0] > 0:
            raise InputError(
                f"The {level} on test is over {MOST_RATIO} times that in the profile. Give both in the same unit."
            )


def _powered(table: pd.DataFrame) -> np.ndarray:
    if "powered" not in table.columns:
        return np.ones(len(table), dtype=bool)
    cells = table["powered"]
    if cells.dtype != bool:
        refuse_rows(~cells.isin([True, False]).to_numpy(), "powered", "must be True or False.")
    return cells.to_numpy(dtype=bool)
