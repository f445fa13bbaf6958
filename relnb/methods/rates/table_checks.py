"""What a life-test table must hold. One row is one lot."""

import re
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from relnb.core.checks import CELSIUS, COUNT, ENERGY, POSITIVE, RISE, UNITS, Array, InputError, check_table, refuse_rows
from relnb.core.findings import Finding, warning
from relnb.core.phrases import capital, listed
from relnb.core.user_columns import group_names, others_of

# "HTOL after ELFR" and "HTOL, post burn-in" are no early-life tests.
_NAMES = re.compile(r"^(?:(?!after|post).)*?\b(?:(elfr?\b|efl?r\b|early|infant)|burn.?in|d?bi$)", re.IGNORECASE)
EARLY_LIFE, BURN_IN, LIFE_TEST = "Early life", "Burn-in", "Life test"
LONGEST_EARLY = 168  # hours
_LOT = re.compile(r"\b(lot|batch)\b", re.IGNORECASE)
_NO_NAME = r"n/?a|tbd|unknown|none|[-–—?.]*"
REPEATED = warning("lot-repeated", "A named lot stands twice with every cell alike, and is counted twice.")


def check_life_tests(tests: object, test_rise_c: float = 0) -> pd.DataFrame:
    """The table with every column filled in: `device_hours`, `junction_c` and the labels.

    `units`, `hours`, `voltage` and `ea` are NaN where the table does not give them. A row that is not
    `powered` is at 0 V.
    `test_rise_c` is the self-heating of the rows that have no `rise_c`.
    """
    table = check_table("tests", tests)
    stated = POSITIVE.column(table, "device_hours", blank=True)
    optional = "device_hours" in table.columns
    units = UNITS.column(table, "units", blank=optional)
    hours = POSITIVE.column(table, "hours", blank=optional)
    failures = COUNT.column(table, "failures")
    temp_c = CELSIUS.column(table, "temp_c")
    rise_c = np.nan_to_num(RISE.column(table, "rise_c", blank=True), nan=test_rise_c)
    with np.errstate(over="ignore"):
        product = units * hours
    exposure = np.where(np.isnan(product), stated, product)
    refuse_rows(np.isnan(exposure), "device_hours", "is blank. Give it, or both units and hours.")
    refuse_rows(exposure > 1e30, "hours", "is too large: the lot has over 1e30 device-hours.")
    refuse_rows(temp_c + rise_c > CELSIUS.high, "rise_c", "takes the junction past 1000 °C.")
    # Vendors round device-hours; a larger gap means that one of the three is wrong.
    refuse_rows(
        np.abs(stated - product) > 0.01 * exposure,
        "device_hours",
        "differs from units × hours by over 1 %. Correct it, or leave out one or the other.",
    )
    if (over := failures > units).any():
        row = int(over.argmax())
        problem = f"must be at most the lot's {units[row]:g} units; got {failures[row]:g}."
        raise InputError(problem, "failures", row)
    return pd.DataFrame(
        {name: _labels(table, name) for name in ("test", "device", "lot", "process", "mechanism")}
        | {
            "units": units,
            "hours": hours,
            "device_hours": exposure,
            "junction_c": temp_c + rise_c,
            "rise_c": rise_c,
            "failures": failures,
            "voltage": np.where(_is_off(table), 0, _volts(table)),
            "ea": ENERGY.column(table, "ea", blank=True),
            "is_repeat": repeated_rows(table) & (failures < units),
        }
    )


def repeated_rows(table: pd.DataFrame) -> Array:
    """Rows that name a lot and have every cell of an earlier row, in any letter case. Unnamed lots are often alike."""
    column = next((name for name in ("lot", *others_of(table)) if name in table and _LOT.search(name)), None)
    # Every redraw passes here, and most tables name each lot once.
    if column is None or len({str(name).strip().casefold() for name in table[column].tolist()}) == len(table):
        return np.zeros(len(table), bool)
    lots = group_names(table[column]).str.casefold()
    cells = table.apply(lambda own: own if own.dtype.kind in "fiub" else own.astype(str).str.casefold())
    return np.asarray(cells.duplicated() & ~lots.str.fullmatch(_NO_NAME), bool)


def repeated_lots(names: Iterable[str]) -> Iterator[Finding]:
    if again := listed(dict.fromkeys(names), most=3):
        yield REPEATED(
            f"Every cell of {again} repeats an earlier row, and each row is counted. If the rows are one test, the "
            "answer is too good: leave out the copies. If not, name them apart."
        )


def kind_of_test(name: str) -> str:
    found = _NAMES.search(name[:200])
    return name and (LIFE_TEST if not found else EARLY_LIFE if found[1] else BURN_IN)


def kinds_of_test(lots: pd.DataFrame) -> Array:
    codes, names = pd.factorize(lots["test"])
    return np.array([kind_of_test(name) for name in names], object)[codes]


def early_rows(lots: pd.DataFrame) -> tuple[Array, bool]:
    """The checked rows that are early-life tests, and whether their names say so.

    A row with no name must be short. So must a burn-in, since some vendors call their HTOL so.
    """
    kinds = kinds_of_test(lots)
    short = (lots["hours"].to_numpy() <= LONGEST_EARLY) & (kinds != LIFE_TEST)
    # Units that left a long test early have short rows too, but those hold few survivors.
    is_a_test = short.all() or (lots["units"] - lots["failures"]).to_numpy()[short].max(initial=0) >= 10
    early = (kinds == EARLY_LIFE) | (short & is_a_test)
    return early, bool((kinds[early] != "").any())


def row_names(lots: pd.DataFrame) -> list[str]:
    """Checked rows by their device and lot, or else by their place in the table."""
    names = []
    for row, device, lot in zip(lots.index, lots["device"], lots["lot"], strict=True):
        batch = lot if not lot or lot.lower().startswith("lot") else f"lot {lot}"
        names.append(f"{device} {batch}".strip() or f"row {row + 1}")
    return names


def label(name: str) -> str:
    """The name of a row or a group, to stand alone. A device's own spelling is kept."""
    return capital(name) if name.startswith(("the ", "row ", "lot ")) else name


def _volts(table: pd.DataFrame) -> Array:
    """A voltage may only describe the lot, so text is not refused. "3.3 V" is read, and the rest are blank."""
    if "voltage" not in table.columns:
        return np.full(len(table), np.nan)
    cells = table["voltage"]
    if cells.dtype.kind not in "fiu":
        cells = pd.to_numeric(cells.astype("string").str.strip().str.rstrip("Vv "), errors="coerce")
    volts = cells.to_numpy(float, na_value=np.nan)
    return np.where(np.isfinite(volts), volts, np.nan)


def _is_off(table: pd.DataFrame) -> Array:
    if "powered" not in table.columns:
        return np.zeros(len(table), bool)
    return table["powered"].astype(str).str.strip().str.lower().isin(["false", "no", "off", "0", "0.0"]).to_numpy()


def _labels(table: pd.DataFrame, name: str) -> object:
    return group_names(table[name]).array if name in table.columns else ""
