"""Which mechanism each failure belongs to, and the table as one mechanism sees it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import exprel

from relnb.core.checks import Array
from relnb.methods.life.table_checks import life_columns

UNNAMED = "unnamed"
_NO_NAME = {"", "-", "–", "—", "?", "n/a", "na", "nan", "none", "unknown", "tbd", "failed", "fail", "failure", UNNAMED}
_OTHER_HEADERS = {"mechanism", "mode", "failuremode", "failuremechanism", "cause"}


def key_of(name: object) -> str:
    """Names that differ only in case or spaces have one key. A name that names nothing has "".

    >>> key_of(" Gate  Oxide"), key_of("n/a"), key_of(2.0)
    ('gateoxide', '', '2')
    """
    key = "".join(_text(name).split()).casefold()
    return "" if key in _NO_NAME else key


def _text(name: object) -> str:
    return f"{name:g}" if isinstance(name, float) else " ".join(str(name).split())


def column_of(table: pd.DataFrame) -> str | None:
    """The column of mechanisms. One with a like name counts if it is blank for every survivor."""
    if "mechanism" in table.columns:
        return "mechanism"
    for name in table.columns:
        if key_of(name).replace("_", "") in _OTHER_HEADERS and "status" in table.columns:
            survivors = table[name][table["status"] != "failed"].dropna().unique()
            if not any(map(key_of, survivors)):
                return str(name)
    return None


def labels_of(table: pd.DataFrame) -> Array:
    """Each row's mechanism in its first spelling: `UNNAMED` for a failure with none, and "" for the other rows."""
    _, _, failed, count = life_columns(table)
    failed, labels = failed & (count > 0), np.full(len(table), "", dtype=object)
    codes, names = pd.factorize(table[column_of(table)][failed])
    spellings = {key_of(name): _text(name) for name in reversed(names)} | {"": UNNAMED}
    labels[failed] = np.array([*(spellings[key_of(name)] for name in names), UNNAMED], dtype=object)[codes]
    return labels


def mechanisms(table: pd.DataFrame) -> list[str]:
    """The mechanisms that the table names for its failures."""
    if column_of(table) is None:
        return []
    return sorted(set(labels_of(table)) - {"", UNNAMED}, key=str.casefold)


def outlasting(own: Array, others: Array, alive: Array) -> Array:
    """Of the `others` that failed between two readouts, how many count as working until the later one.

    The mechanisms share the interval's hazard D as they share its failures, so this one alone would fail
    q = 1 − exp(−D × own / all). The number at risk is then own / q. Where few fail, that is half of the others:

    >>> round(float(outlasting(np.array(4), np.array(10), np.array(10_000))), 2)
    5.0
    """
    failed, alive = own + others, alive + 0.5  # The half keeps D finite where no unit is left.
    hazard = np.log1p(failed / alive)
    return np.asarray(np.clip(failed / hazard / exprel(-hazard * own / failed) - own - alive, 0, others))


def seen_by(table: pd.DataFrame, own: NDArray[np.bool_], stresses: Sequence[str]) -> pd.DataFrame:
    """The table in which only the rows `own` failed, and the other failures are survivors."""
    time, start, failed, count = life_columns(table)
    status = np.where(own, "failed", "censored")
    rows = table.drop(columns=column_of(table)).assign(
        time=time, start=np.where(own, start, np.nan), status=status, count=count
    )
    between = failed & ~np.isnan(start) & (count > 0)
    if (taken := between & ~own).any():
        leg = table.groupby(list(stresses)).ngroup().to_numpy() if stresses else np.zeros(len(table), int)
        lives = pd.DataFrame({"leg": leg, "start": start, "time": time, "own": count * own, "others": count * taken})
        at, until, units = _survivors(lives.assign(count=count), between)
        rows = pd.concat([rows[~taken], rows.iloc[at].assign(time=until, start=np.nan, status="censored", count=units)])
    rows = rows.reset_index(drop=True)
    rows.attrs = dict(table.attrs)
    return rows


def _survivors(lives: pd.DataFrame, between: NDArray[np.bool_]) -> tuple[Array, Array, Array]:
    """The others' failures at readouts, as survivors: a row to copy, the time, and the number of units.

    To take them all to the later readout would flatter the part, and to drop them at the earlier would wrong it.
    """
    sums = {"own": ("own", "sum"), "others": ("others", "sum"), "row": ("index", "first")}
    groups = lives[between].reset_index().groupby(["leg", "start", "time"]).agg(**sums).reset_index()
    leg, start, time, own, others, row = (groups[name].to_numpy() for name in groups.columns)
    seen, alive = lives["start"].fillna(lives["time"]).to_numpy(), np.zeros(len(groups))
    for each, members in lives.groupby("leg").indices.items():
        order = members[np.argsort(seen[members])]
        later = np.append(np.cumsum(lives["count"].to_numpy()[order][::-1])[::-1], 0)
        alive[leg == each] = later[seen[order].searchsorted(time[leg == each])]
    # Rounding the running sum keeps whole units, with no bias.
    late = np.minimum(np.diff(np.floor(np.cumsum(outlasting(own, others, alive)) + 0.5), prepend=0), others)
    at, until, units = np.tile(row, 2), np.append(time, start), np.append(late, others - late)
    keep = (units > 0) & (until > 0)
    return at[keep], until[keep], units[keep]
