"""Planned tests: one row a test, with its mechanism, conditions, length, sample and coefficients."""

import re

import numpy as np
import pandas as pd

from relnb.core.checks import Array, InputError
from relnb.core.findings import note
from relnb.methods.acceleration.models import CYCLES, POWERED
from relnb.methods.qualification.planned_tests import COLUMNS, FAILED, NAMES, TESTED, UNKNOWN_MECHANISM, mechanism_named
from relnb.methods.qualification.stress_kinds import UNBIASED, stress_of_name
from relnb.tables.formats.cells import Flags, listed, quote
from relnb.tables.kinds.life_tests.results import RESULT_HEADERS
from relnb.tables.kinds.planned_conditions import Found, add, add_durations, conditions, find_conditions
from relnb.tables.kinds.planned_results import doubt_tests_not_run, failed_tests, find_counts, samples
from relnb.tables.kinds.stresses import level_in_own_unit
from relnb.tables.kinds.times import read_hours_or_cycles
from relnb.tables.meaning.conditions import TEMPERATURES
from relnb.tables.meaning.roles import roles_of
from relnb.tables.meaning.stress_names import LIFE, is_unpowered
from relnb.tables.structure.account import Place
from relnb.tables.structure.condition_cells import stated, states
from relnb.tables.structure.leftovers import ask_role, hinted, need
from relnb.tables.structure.row_stresses import is_damp, named_tests
from relnb.tables.structure.rows import check_widths
from relnb.tables.structure.table import SourceTable

ROLES = roles_of("planned_tests", **RESULT_HEADERS)
SECOND_HAND = note("second-hand-tests", "AEC-Q100's conditions are typical ones, and not taken from your own copy.")
USUAL_MECHANISM = note("usual-mechanism", "A planned test names no mechanism, so it has the usual one of its kind.")
TYPICAL = SECOND_HAND(
    "These tests began as typical conditions of AEC-Q100 revision J, which are second-hand. Check them against "
    "your own copy. The mechanisms, coefficients and shapes are not from AEC-Q100: enter your own."
)
_KINDS = {
    LIFE: "It is a powered life test.",
    "storage": "It is storage without power.",
    "humidity": "It is a humidity test.",
    "cycling": "It is a temperature cycle.",
    "package": "It does not age the part: leave it out.",
}
_USUAL = {LIFE: "heat", "storage": "storage_heat", "humidity": "corrosion_al", "cycling": "wire"}
_STRENGTH = "electrical", "package"
_WRITE_ONE = f"In a column headed Mechanism, write one of these: {'; '.join(NAMES.values())}."
_NO_WEAR = "This test does not age the part, so a mission profile cannot size it."


def prepare(table: SourceTable) -> None:
    check_widths(table)
    for column in table.find_all("cycles_per_day"):
        if not column.chosen and re.fullmatch(r"h\w* ?/ ?cy\w*", column.name.lower()):
            table.recast(column, "hours")
    read_hours_or_cycles(table)
    find_conditions(table)
    if any("typical aec-q100" in table.grid.tidied[code] for row in table.asides for code in table.grid.codes[row]):
        table.tell(TYPICAL)
    _leave_out_other_tests(table, *_kinds_and_names(table))
    if not len(table):
        raise InputError(f"No row is a test that ages the part. {_WRITE_ONE}")
    find_counts(table)


def build(table: SourceTable) -> pd.DataFrame:
    frame = _ageing_tests(table, *_kinds_and_names(table))
    # A test that does not age the part is not sized, but it still fails the plan.
    others = np.flatnonzero(np.array(table.reasons)[table.reason_of_row] == _NO_WEAR)
    if not len(others := others[failed_tests(table, others, counted=False)]):
        return frame
    table.origin = np.append(table.rows, others)
    columns = [column.index for column in table.find_all("test")] or [table.columns[0].index]
    names = [" ".join(filter(None, table.grid.words[table.grid.codes[row, columns]])) for row in others]
    failed = pd.DataFrame({"test": names, "mechanism": "", "result": FAILED}, dtype="string")
    return pd.concat([frame, failed], ignore_index=True).fillna({"result": ""})


def _ageing_tests(table: SourceTable, kinds: Array, names: Array) -> pd.DataFrame:
    _ask_about_hints(table)
    doubt_tests_not_run(table)
    keys = [mechanism_named(name) for name in _written(table)]
    damp = np.array([bool(key and "humidity_pct" in TESTED[key].columns) for key in keys]) | (kinds == "humidity")
    found = conditions(table, damp)
    counted, too_many = samples(table)
    for name, values in counted.items():
        add(table, found, table.used.get(name) or table.used.get("failures") or table.used["allowed"], {name: values})
    for slot in ("ea", "exponent", "dwell", "shape", "field", "current", "cycles_per_day"):
        if column := table.find(slot):
            table.use(column)
            values = level_in_own_unit(table, column) if slot in ("field", "current") else table.numbers(column)
            add(table, found, column, {slot: 24 * values if column.key == "cycles_per_hour" else values})
    unpowered = _unpowered(table)
    mechanisms = _mechanisms(table, found, kinds, names, unpowered)
    add_durations(table, found, np.array([TESTED[key].clock == CYCLES for key in mechanisms], bool))
    words = {"mechanism": np.array([NAMES[key] for key in mechanisms], object)}
    names = np.where((names == "") & unpowered & damp, words["mechanism"], names)
    words = ({"test": _test_names(table, names, unpowered & damp)} if any(names) else {}) | words
    numbers = {name: found[name] for name in COLUMNS if name in found and not np.isnan(found[name]).all()}
    failed = failed_tests(table, table.rows) | too_many
    lost = {"result": np.where(failed, FAILED, "")} if failed.any() else {}
    texts = {name: pd.array(cells, "string") for name, cells in (words | lost).items()}
    return pd.DataFrame(words | numbers | texts)


def _kinds_and_names(table: SourceTable) -> tuple[Array, Array]:
    """Where neither its name nor its mechanism says what a test is, its conditions may."""
    named = named_tests(table, continues=not table.find("mechanism"))
    kinds, names = named.kind_names, table.grid.words[named.codes]
    unknown, measured = ~np.isin(kinds, [*_USUAL, *_STRENGTH]), np.zeros(len(table), bool)
    for column in (c for c in table.columns if c.role.measure == "temp" or c.key == "test"):
        kinds[unknown & states(table, column, "low_c", "swing_c")] = "cycling"
        kinds[unknown & is_damp(table, column)] = "humidity"
        measured |= states(table, column, *TEMPERATURES, "swing_c")
        measured |= table.has_form(column) if column.key in ("conditions", "test") else ~table.blank(column)
    unknown = ~np.isin(kinds, [*_USUAL, *_STRENGTH]) & (_written(table) == "") & (names != "")
    if measured.any():
        kinds[unknown & ~measured] = "package"
    for name in pd.unique(names[unknown & (kinds != "package")]):
        here = unknown & (names == name)
        text = (
            f"Line {table.grid.lines[table.rows[here][0]]}: {quote(name)} needs a mechanism. What kind of test is it?"
        )
        kinds[here] = table.choose(name, text, _KINDS, table.at(here, named.column))
    return kinds, names


def _leave_out_other_tests(table: SourceTable, kinds: Array, names: Array) -> None:
    rows, strength = table.rows, np.isin(kinds, _STRENGTH) & (_written(table) == "")
    if table.settled:
        table.kept[rows[strength]] = False
    if len(gone := table.leave_out(rows[strength], _NO_WEAR)):
        table.partial = True
        said = listed([quote(name) for name in names[np.isin(rows, gone)]])
        table.caution(f"Left out of the plan, as no wear-out mechanism is named: {said}.", Place(gone))


def _ask_about_hints(table: SourceTable) -> None:
    """A bare β may be a voltage coefficient or a Weibull shape, and a bare n an exponent or a sample size."""
    filled = {"units": ("units_per_lot",), "failures": ("result", "allowed")}
    slots = [slot for slot in ROLES.likely if not any(map(table.find, (slot, *filled.get(slot, ()))))]
    for column in (column for slot in slots for column in hinted(table, slot)):
        if "result" not in column.words or table.where(column, r".*\d.*").any():
            ask_role(table, column, *(slot for slot in slots if column in hinted(table, slot)))


def _written(table: SourceTable) -> Array:
    """Each row's mechanism, as it is written."""
    if not (column := table.find("mechanism")):
        return np.full(len(table), "")
    return np.where(table.blank(column), "", table.labels(column).to_numpy(str))


def _unpowered(table: SourceTable) -> Flags:
    """The rows of which some cell says so, whatever their test is called."""
    found = np.zeros(len(table), bool)
    for column in table.columns:
        if column.key in (None, "remark", "harmless", "conditions", "voltage", "temp_c"):
            about_power = bool({"powered", "power", "bias", "biased"} & set(column.words))
            off = table.is_word(column, "cells.off") | table.where(column, "none")
            found |= table.each(column, is_unpowered) | (off & about_power)
            if column.key == "conditions":
                found |= (stated(table, column, "voltage") == 0) & ~table.has_word(column, "cells.terminals")
            elif column.key == "voltage":
                found |= table.where(column, r"0+([.,][09])? ?v?") & ~table.each(column, re.compile("[1-9]").search)
            if about_power and column.key is None and not table.is_numeric(column):
                table.use(column, "powered")
    return found


def _test_names(table: SourceTable, names: Array, unbiased: Flags) -> Array:
    """With what tells one from another: the lack of bias in a humidity test, and the user's name for the lot."""
    said = np.array([stress_of_name(name) in UNBIASED for name in names], bool)
    names = np.where(unbiased & ~said, names + ", unbiased", names)
    named = (c for c in table.columns if c.key in (None, "harmless") and {"lot", "batch"} & set(c.words))
    if (lot := next(named, None)) and not table.is_numeric(lot):
        lots = table.labels(table.use(lot, "lot")).to_numpy(object)
        names = np.where(table.blank(lot), names, names + ", lot " + lots)
    return names


def _mechanisms(table: SourceTable, found: Found, kinds: Array, names: Array, unpowered: Flags) -> list[str]:
    """The mechanism that a row names, or else the usual one for its kind of test."""
    column = table.find("mechanism") or table.find("test")
    column = table.use(column or (table.columns[0] if all(names) else need(table, "mechanism")), "mechanism")
    has = {name: ~np.isnan(found.get(name, np.full(len(table), np.nan))) for name in COLUMNS}
    keys, taken = [], []
    if (stored := unpowered & np.isin(kinds, (LIFE, "")) & ~has["humidity_pct"]).any():
        kinds = np.where(stored, "storage", kinds)
        table.caution(
            f"The parts are not powered on {table.lines(table.rows[stored])}, so that is not an operating-life test."
        )
    for at, (written, kind) in enumerate(zip(_written(table), kinds, strict=True)):
        here, usual = table.rows[[at]], _USUAL.get(kind)
        usual = "tddb" if kind == LIFE and has["exponent"][at] and has["voltage"][at] else usual
        if (key := mechanism_named(written, has_ea=has["ea"][at]) if written else usual) is None:
            table.refuse(here, column, UNKNOWN_MECHANISM if written else f"needs a mechanism. {_WRITE_ONE}")
        key = "storage_heat" if (key, kind) == ("heat", "storage") else key
        if kind == "storage" and TESTED[key].clock == POWERED and not table.settled:
            table.refuse(here, column, "ages only under power, but this is a storage test. Correct one of the two.")
        keys.append(key)
        taken += [] if written else [f"{NAMES[key].lower()} for {quote(names[at])}"]
    if taken:
        table.tell(USUAL_MECHANISM(f"Where no mechanism is named, the usual one was taken: {listed(taken, 12)}."))
    return keys
