"""Life tests: one row a lot."""

import numpy as np
import pandas as pd

from relnb.core.checks import CELSIUS, Array
from relnb.methods.rates.table_checks import LIFE_TEST, LONGEST_EARLY, kind_of_test
from relnb.tables.formats.cells import judged
from relnb.tables.kinds.life_tests.counts import counts
from relnb.tables.kinds.life_tests.hours import check_hours, with_hours
from relnb.tables.kinds.life_tests.progress import check_finished, check_running_total
from relnb.tables.kinds.life_tests.readouts import merge_readout_rows
from relnb.tables.kinds.life_tests.results import RESULT_HEADERS, find_results
from relnb.tables.kinds.life_tests.sample_sizes import find_lots
from relnb.tables.kinds.stresses import optional_voltages, temperatures
from relnb.tables.kinds.times import find_unit_column, names_a_time, read_hours_or_cycles
from relnb.tables.meaning.roles import roles_of
from relnb.tables.meaning.vocabulary import header_words
from relnb.tables.structure.account import Place
from relnb.tables.structure.choices import Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import ask_about_failure_words, ask_if_hinted, open_roles
from relnb.tables.structure.notes import stated_in_headings
from relnb.tables.structure.row_stresses import keep_life_tests
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import leave_out_sums

ROLES = roles_of("life_tests", at_readout=names_a_time("life_tests", "at_readout"), **RESULT_HEADERS)
_ORDER = "test device lot process units hours device_hours temp_c rise_c voltage failures mechanism ea"


def prepare(table: SourceTable) -> None:
    keep_life_tests(table)
    check_finished(table)
    _find_calendar_years(table)
    find_unit_column(table)
    if table.find("test"):  # Only rows of steady tests are left.
        read_hours_or_cycles(table)
    find_results(table)
    find_lots(table)


def _find_calendar_years(table: SourceTable) -> None:
    """Beside the hours, "Week" and "Month" are of the calendar too."""
    for column in table.find_all("hours"):
        is_year = column.words == ("years",) and table.where(column, r"\d{4}(\D.*)?|").all()
        is_period = column.name.casefold() in ("week", "month") and table.find_all("hours")[1:]
        if (is_year or is_period) and not column.chosen:
            table.recast(column, "harmless")


def build(table: SourceTable) -> pd.DataFrame:
    check_running_total(table)
    lots, about = _lots(table)
    if leave_out_sums(table, *_for_sums(table, lots, about)):
        lots, about = _lots(table)
    check_hours(table, lots, about["temp_c"])
    lots = merge_readout_rows(table, lots, about)
    at = lots["at"].to_numpy()
    table.origin = table.rows[at]
    found = {name: values[at] for name, values in about.items()} | {name: lots[name].array for name in lots.columns}
    for name in ("device", "lot", "process", "mechanism"):
        if column := table.find(name):
            own = table.labels(table.use(column)).array[at]
            found[name] = (pd.Series(own) + " " + lots[name].array).str.strip().array if name in lots else own
    kinds = _kinds_of_test(table)[at]
    is_short = np.asarray(found.get("hours", np.nan), float) <= LONGEST_EARLY
    if ((kinds != "") & ((kinds != LIFE_TEST) | is_short)).any():  # Elsewhere the name cannot change an ELFR.
        found["test"] = pd.array(kinds, "string")
    names = table.grid.words[table.test_of_row[table.origin]]
    if "lot" in found and _has_lot_in_two_tests(found["lot"].tolist(), names):
        found["test"] = pd.array(names, "string")  # Or one lot in two tests would look like a row that is given twice.
    if "mechanism" not in found:
        failed = np.bincount(at, lots["failures"], len(table)) > 0
        ask_about_failure_words(table, failed, table.find_all(None) if not failed.all() else [], firm=False)
    if "lot" not in found and (column := _naming_column(table)):
        found["lot"] = _distinct(pd.Series(table.labels(table.use(column, "lot")).array[at])).array
    return pd.DataFrame({name: found[name] for name in _ORDER.split() if name in found})


def _has_lot_in_two_tests(lots: list[str], tests: Array) -> bool:
    return len(set(zip(lots, tests, strict=True))) > len(set(lots))


def _kinds_of_test(table: SourceTable) -> Array:
    """An ELFR keeps the tests that are named as of early life apart from the others."""
    return judged(table.test_of_row[table.rows], lambda code: kind_of_test(table.grid.tidied[code]), object)


def _naming_column(table: SourceTable) -> Column | None:
    """With no column for the lot, one such as the date code is what the user knows each lot by."""
    spare = (c for c in table.columns if not table.is_used(c) and not c.chosen and not table.blank(c).all())
    return next((column for column in spare if header_words("lot_names").whole(" ".join(column.words))), None)


def _distinct(names: pd.Series) -> pd.Series:
    """Rows that only share such a name may be different lots, and must still be compared with each other."""
    repeated = names.duplicated(keep=False) & (names != "")
    return names.mask(repeated, names + " (" + (names.groupby(names).cumcount() + 1).astype("string") + ")")


def _lots(table: SourceTable) -> tuple[pd.DataFrame, dict[str, Array]]:
    """A row for each lot, with its place `at` among the table's rows; and what holds for a whole such row."""
    lots = with_hours(table, counts(table))
    about = _temperatures(table)
    voltages = table.find_all("voltage")
    if len(voltages) == 1 and table.gives_numbers(voltages[0]):  # Otherwise it only describes the lot.
        volts = optional_voltages(table, table.use(voltages[0]))
        # A row that still counts at 0 V is powered at another terminal, or by the user's word.
        # The methods would take it for storage.
        if table.settled or np.nan_to_num(volts).any():
            about["voltage"] = volts if table.settled else np.where(volts == 0, np.nan, volts)
    if column := table.find("ea"):
        about["ea"] = table.numbers(table.use(column))
    return lots, about


def _for_sums(table: SourceTable, lots: pd.DataFrame, about: dict[str, Array]) -> tuple[Array, Array]:
    def by_row(name: str) -> Array:
        return np.bincount(lots["at"], lots[name], len(table))

    amounts = [by_row(name) for name in ("units", "device_hours", "failures") if name in lots]
    conditions = [about["temp_c"], *([by_row("hours")] if "hours" in lots else [])]
    return np.column_stack(amounts), np.column_stack(conditions)


def _temperatures(table: SourceTable) -> dict[str, Array]:
    found, given = temperatures(table), table.choices.temp_c
    if "temp_c" not in found and (column := next((c for c in table.used.values() if c.at_c is not None), None)):
        table.note(f"Took the temperature from the header {column}.")
        found["temp_c"] = np.full(len(table), column.at_c)
    if "temp_c" in found and (given is None or not np.isnan(found["temp_c"]).all()):
        if given is not None and (found["temp_c"] != CELSIUS("temp_c", given)).any():
            table.caution("The table's own temperatures were used, not the one given with it.")
        return found
    if given is not None:
        table.note(f"The table gives no temperature: every lot is at {CELSIUS('temp_c', given):g} °C.")
        return found | {"temp_c": np.full(len(table), float(given))}
    ask_if_hinted(table, "temp_c", "temp_k", "temp_f")
    if (stated := stated_in_headings(table, "temp")) is None:
        spare = [c for c in table.find_all(None) if "temp_c" in open_roles(table, c) and not table.is_used(c)]
        options = [Option.giving(f"It is in {c}.", {c.name: "temp_c"}) for c in spare[:8]]
        text = "The table gives no temperature. At what junction temperature were the lots tested?"
        table.ask(text, options, Place(), "temp_c")
    return found | {"temp_c": stated}
