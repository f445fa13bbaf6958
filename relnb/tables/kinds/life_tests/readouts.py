"""Life tests that are counted at several readouts: in columns, within a cell, or on rows of their own."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.tables.formats.cells import Flags, listed
from relnb.tables.kinds.life_tests.lot_columns import check_total_column, results_across
from relnb.tables.kinds.life_tests.results import Results, read_results
from relnb.tables.kinds.life_tests.sample_sizes import sample_sizes, units_on_test
from relnb.tables.kinds.tally import check_shrinks, follows, groups_by, leaving, new_failures, tally_across
from relnb.tables.kinds.times import header_times, times
from relnb.tables.structure.account import Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import is_running_number, need
from relnb.tables.structure.table import SourceTable


def readout_columns(table: SourceTable, columns: list[Column]) -> pd.DataFrame:
    hours = header_times(table, columns)
    units, failures = results_across(table, columns)
    if np.isnan(units[~np.isnan(failures)]).any():
        size = units_on_test(table)
        units = np.where(
            np.isnan(units), (table.numbers(need(table, "units")) if size is None else size)[:, None], units
        )
        failures = _failures_or_survivors(table, columns, hours, units, failures)
    elif column := table.find("units"):
        first = np.fmax.reduce(units, axis=1)
        table.refuse_any(
            np.abs(sample_sizes(table, table.use(column)) - first) > 0, column, "differs from the units in the results."
        )
    table.note(f"Read {listed(columns)} as readouts. Each lot ran to the last one that is filled.")
    if (at_start := np.nansum(failures[:, hours == 0], axis=1) > 0).any():
        table.caution(f"The failures at 0 h on {table.lines(table.rows[at_start])} were counted with the others.")
    lots = from_readouts(table, tally_across(hours, units, failures), columns[-1])
    check_total_column(table, np.bincount(lots["at"], lots["failures"], len(table)))
    for column in table.find_all("hours"):
        table.set_aside(column, "The headers of the readouts give the hours.")
    return lots


def _failures_or_survivors(
    table: SourceTable, columns: list[Column], hours: Array, units: Array, counts: Array
) -> Array:
    """Plain counts that are nearly the whole lot may be the units that still work."""
    many = np.asarray((2 * counts > units).any(axis=1))
    if not many.any():
        return counts
    column = columns[int((2 * counts > units)[many.argmax()].argmax())]
    text = f"{table.cite_first(many, column)} is most of the lot. What do the readouts count?"
    answers = {"failed": "They count the units that failed.", "working": "They count the units that still work."}
    if table.choose("readouts count", text, answers, table.at(many, column)) == "failed":
        return counts
    order = np.argsort(hours)
    before = pd.DataFrame(np.c_[units[:, :1], counts[:, order]]).ffill(axis=1).to_numpy()[:, :-1]
    units[:, order] = before
    return np.asarray(units - counts)


def readouts_in_cells(table: SourceTable, hours: Column, slashed: list[Column]) -> pd.DataFrame | None:
    """Cells such as 168/500/1000, with a count for each. None if the failures are one number for them all."""
    column = next(iter(slashed), None) or table.find("failures")
    if not column or len(table.find_all("failures")) > 1 or not (slashed or table.is_numeric(column)):
        return None
    found = read_results(table, column) if slashed else Results(np.full((len(table), 1), np.nan), table.parts(column))
    if np.isnan(found.failures[:, 1:]).all():
        return None
    points = times(table, table.use(hours), parts=True)
    width = max(points.shape[1], found.failures.shape[1])
    points, units, failures = (
        np.pad(a, [(0, 0), (0, width - a.shape[1])], constant_values=np.nan) for a in (points, *found)
    )
    if not slashed:
        sizes = need(table, "units" if table.find("units") else "units_per_lot")
        listed_sizes = np.count_nonzero(~np.isnan(parts := table.parts(sizes)), axis=1) == np.count_nonzero(
            ~np.isnan(points), axis=1
        )
        listed_sizes &= table.styled(sizes, "list") & ~table.where(sizes, r".*\+.*")
        units[:] = np.asarray(units_on_test(table))[:, None]
        units[listed_sizes, : parts.shape[1]] = parts[listed_sizes, :width]
    one = np.isnan(failures[:, 1])  # One count stands for the last readout.
    points[one, 0], points[one, 1:] = np.fmax.reduce(points[one], axis=1), np.nan
    table.refuse_any(
        (np.isnan(points) != np.isnan(failures)).any(axis=1),
        table.use(column, "failures"),
        f"does not have one count for each time in {hours}.",
    )
    table.note(f"Read {hours} as several readouts. Each lot ran to the last one.")
    return from_readouts(table, tally_across(points, units, failures), column)


def merge_readout_rows(table: SourceTable, lots: pd.DataFrame, about: Mapping[str, Array]) -> pd.DataFrame:
    """A lot that is listed at 168, 500 and 1000 hours has run 1000 hours, not 1668."""
    column = table.used.get("hours")
    if table.settled or not column or "units" not in lots or lots["hours"].nunique() < 2 or lots["hours"].isna().any():
        return lots
    named = "lot" in lots or any(not table.blank(lot).all() for lot in table.find_all("lot"))
    tally = _chains(table, lots, about, column, named)
    later = follows(tally)
    if not later.any() or not _are_readouts(table, tally, later, column, named):
        return lots
    rows = np.unique(table.rows[tally["at"][later]])
    table.caution(
        f"Later readouts of the same units are on {table.lines(rows)}. "
        "Each unit was counted once, up to its last readout.",
        Place(rows, column),
    )
    merged = from_readouts(table, tally.drop(columns="device_hours", errors="ignore"), table.used["failures"])
    return merged.sort_values("at", kind="stable", ignore_index=True)


def _chains(
    table: SourceTable, lots: pd.DataFrame, about: Mapping[str, Array], hours: Column, named: bool
) -> pd.DataFrame:
    """The lots as a tally, in which the rows that may be readouts of one lot share a group."""
    keys = ("test", "device", "lot", "process")
    others = () if named else (None,) if hours.key == "readout" else (None, "harmless")
    columns = [c for c in table.columns if c.key in keys or (c.key in others and not is_running_number(table, c, 2))]
    alike = groups_by(table, columns, *(about[name] for name in ("temp_c", "voltage") if name in about))
    tally = lots.assign(group=alike[lots["at"]])
    if "lot" in lots:
        tally["group"] = tally.groupby(["group", "lot"], sort=False).ngroup()
    if (
        named and "lot" not in lots and (lot := table.find("lot"))
    ):  # A blank name is that of the row above, as under a merged cell.
        tally["group"] = tally["group"].mask(table.blank(lot)[lots["at"]] & (lots["hours"].diff() > 0)).ffill()
    if tally["group"].is_unique:
        return tally
    # Lots that have no names keep their order at each readout.
    tally["turn"] = tally.groupby(["group", "hours"], sort=False).cumcount()
    tally = tally.sort_values(["group", "turn", "hours"], ignore_index=True)
    same = (tally["group"].diff() == 0) & (tally["turn"].diff() == 0)
    lost, before = -tally["units"].diff(), tally["failures"].shift()
    # A row in which every unit failed gives their time of failure, and is no readout of the lot.
    linked = (
        same & (lost >= 0) & (before < tally["units"].shift()) & ((lost <= before) | named | (hours.key == "readout"))
    )
    linked &= (tally["failures"] < tally["units"]) | (lost <= before)
    return tally.drop(columns="turn").assign(group=(~linked).cumsum())


def _split(table: SourceTable, tally: pd.DataFrame, later: Flags) -> bool:
    """Whether a word beside the lot's name, such as its package, changes from one time to the next."""
    columns = [c for c in table.columns if c.key in (None, "harmless") and not table.where(c, r"[\d\W]+|.*\d{4}").all()]
    return bool(np.diff(groups_by(table, columns)[tally["at"]], prepend=0)[later].any())


def _are_readouts(table: SourceTable, tally: pd.DataFrame, later: Flags, column: Column, named: bool) -> bool:
    lost, before = -tally["units"].diff()[later], tally["failures"].shift()[later]
    steady = (lost <= before + 0.05 * tally["units"][later]).all()
    headed = column.key == "readout" and (named or not column.chosen)
    same = (named and not _split(table, tally, later)) or (headed and not table.find("device"))
    if steady and same and "readouts" not in table.choices.answers:
        return True
    rows = table.rows[tally["at"][later]]
    earlier = table.grid.lines[table.rows[tally["at"].to_numpy()[later.argmax() - 1]]]
    text = (
        f"{table.cite(rows[0], column)} may be a later readout of the lot on line {earlier}. Are those the same units?"
    )
    answers = {
        "different": "They are different units: count every row.",
        "same": "They are the same units: count each once.",
    }
    # Three steps in a row, or a lot that shrinks by just its failures, are hardly chance.
    firm = steady and ((later[1:] & later[:-1]).any() or ((lost == before) & (before > 0)).any()) and later.mean() > 0.3
    return (
        table.choose(
            "readouts", text, answers, Place(rows, column), None if firm or (named and headed) else "different"
        )
        == "same"
    )


def from_readouts(table: SourceTable, tally: pd.DataFrame, column: Column) -> pd.DataFrame:
    """Each unit counts up to the last readout at which the table counts it."""
    check_shrinks(table, tally, column)
    tally = new_failures(table, tally, column)
    units, last = leaving(tally), ~np.roll(follows(tally), -1)
    units = np.where((tally["hours"] == 0) & ~last, 0, units)
    own = tally["failures"].clip(upper=units).where(~last, 0)
    carried = (tally["failures"] - own).groupby(tally["group"]).transform("sum")
    lots = tally.assign(units=units, failures=own.where(~last, carried))
    return lots[last | (units > 0)].drop(columns="group").reset_index(drop=True)
