"""Which test each row belongs to. Only a powered, steady life test counts toward a failure rate."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from relnb.core.checks import Array, InputError
from relnb.core.findings import TABLE_DOUBT, note
from relnb.tables.formats.cells import Flags, Ints, listed, quote
from relnb.tables.meaning.conditions import TEMPERATURES, Conditions, conditions_in
from relnb.tables.meaning.stress_names import LIFE, REASONS, UNCLEAR, headings, is_test_name, is_unpowered, kind_of_test
from relnb.tables.meaning.vocabulary import words
from relnb.tables.structure.account import Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.condition_cells import each_stated, states
from relnb.tables.structure.odd_rows import doubt_rows
from relnb.tables.structure.rows import check_widths
from relnb.tables.structure.table import SourceTable

OTHER_TESTS = note("other-tests-left-out", "Rows of other tests, such as storage, had no failure and are left out.")
_NO_FAILURE = re.compile(r"0(\.0+)?( ?/ ?[\d x]+)?|pass(ed)?")
_KINDS = ["", LIFE, UNCLEAR, *REASONS]
_NONE, _LIFE, _UNCLEAR = range(3)
_DRY_PCT = 30  # Room air that is heated to a life test's temperature is far drier than this.
_MOST_QUESTIONS = 20
_COLDEST_LIFE_TEST = 30  # °C: a range that begins below this is a cycle
_NAMED_VOLTAGE = re.compile(r"\bv\w{0,8} ?= ?[a-z]")  # as in "Vcc = max"
_PART_NUMBER = r"[a-z]+-?\d[\w-]*"
_COUNT_IT = {
    "life": "It is a powered, steady life test: count it.",
    "other": "It is another kind of test: leave it out.",
}


class Named(NamedTuple):
    """For each row of data: its kind of test, the word that names it, and where that word is."""

    kinds: Ints
    codes: Ints
    rows: Ints
    column: Column | None

    @property
    def kind_names(self) -> Array:
        return np.array(_KINDS, object)[self.kinds]


def named_tests(table: SourceTable, *, continues: bool = True) -> Named:
    """From the row's own cells, or else from the heading above it. A row with no name `continues` the test above."""
    columns = _test_columns(table)
    if (
        continues
        and columns
        and (blank := np.all([table.codes(c) == 0 for c in columns], axis=0))[1:].any()
        and not blank[0]
    ):
        table.continued[table.rows[blank]] = True
        table.note(f"Blank cells on {table.lines(table.rows[blank])} were read as continuing the test above.")
    kinds, codes = np.zeros(len(table), np.intp), np.zeros(len(table), np.intp)
    for column in columns:
        own = _kinds(table, table.use(column, f"test {column.index}"))
        # A life test in one column and storage in another is unclear. A known name outranks an unknown one.
        better = (kinds == _NONE) & ((own != _NONE) | (codes == 0))
        clash = ((kinds == _LIFE) & (own > _UNCLEAR)) | ((kinds > _UNCLEAR) & (own == _LIFE))
        kinds, codes = (
            np.where(clash, _UNCLEAR, np.where(better, own, kinds)),
            np.where(better, table.codes(column), codes),
        )
    rows, heading_kinds = _headings(table)
    inherits = (rows >= 0) & (kinds == _NONE) & ((codes == 0) | (heading_kinds > _UNCLEAR))
    codes[inherits] = table.grid.codes[rows[inherits]].max(axis=1, initial=0)
    kinds[inherits] = heading_kinds[inherits]
    return Named(kinds, codes, np.where(inherits, rows, table.rows), next(iter(columns), None))


def _kinds(table: SourceTable, column: Column, *, short: bool = True) -> Array:
    return table.each(column, lambda text: _KINDS.index(kind_of_test(text, short=short)), int)


def _test_columns(table: SourceTable) -> list[Column]:
    """Those headed so, and those whose cells show that they name tests."""
    found = []
    for column in table.columns:
        if column.key == "test" and table.is_numeric(table.recast(column, None)) and not column.chosen:
            continue  # It only numbers the tests.
        if column.key == "test":
            found.append(table.recast(column, "test"))
        elif column.key in (None, "device", "lot", "label") and names_tests(table, column):
            found.append(column if column.key == "lot" else table.recast(column, "test"))
    if found:
        return found
    return [table.recast(c, "test") for c in table.find_all("harmless") if names_tests(table, c)][:1]


def names_tests(table: SourceTable, column: Column) -> bool:
    """A part may be named HTS221, so it takes a life test among the cells, or nothing but tests."""
    sure, filled = _kinds(table, column, short=False), ~table.blank(column)
    if column.chosen or not sure.any():
        return False
    if not (sure == _LIFE).any():
        return bool(table.each(column, is_test_name)[filled].all())
    return column.key is None or bool((_kinds(table, column) != _NONE)[filled].mean() > 0.5)


def _headings(table: SourceTable) -> tuple[Ints, Ints]:
    """The heading over each row, or -1, and its kind. Headings count only if one of them names a test."""
    found = headings(table.grid, np.array(sorted(table.asides), np.intp))
    top = table.header.rows.start
    titles = [row for row, kind in found.items() if kind and row < top][-1:]
    inner = {row: kind for row, kind in found.items() if top < row < table.rows[-1]}
    # Under one title such as "HTOL", plain headings name processes or products.
    chosen = titles + (list(inner) if any(inner.values()) else [])
    # A second line of a heading, such as its conditions, does not hide the first.
    chosen = [r for i, r in enumerate(chosen) if found[r] or not i or _has_rows_between(table, chosen[i - 1], r)]
    at = np.searchsorted(chosen, table.rows)
    return np.array([-1, *chosen])[at], np.array([_NONE, *(_KINDS.index(found[row]) for row in chosen)])[at]


def _has_rows_between(table: SourceTable, first: int, last: int) -> bool:
    return bool(table.rows.searchsorted(first) < table.rows.searchsorted(last))


def keep_life_tests(table: SourceTable) -> None:
    """Leave out every row that is not known to be a powered, steady life test, or ask about it."""
    named, rows, gone = named_tests(table), table.rows, list[str]()
    table.test_of_row[rows] = named.codes
    texts = [c for c in table.columns if c.key in ("conditions", "test", "temp_c", "ambient_c", "hours", "readout")]
    kinds = _by_conditions(table, named, texts)
    unknown = (kinds == _UNCLEAR) | ((kinds == _NONE) & (named.codes > 0))
    unpowered, unheated = _unpowered(table, texts, kinds == _LIFE), _unheated(table, named, texts)
    is_clean = _without_failure(table)
    _doubt_labels(table, (kinds == _NONE) & ~unknown & ~unpowered)
    if named.column is None and (kinds > _UNCLEAR).all() and (named.rows < table.header.rows.start).all():
        unknown = np.ones(len(rows), bool)  # A title alone is too little to empty the table on.
    for kind in np.unique(kinds[(kinds > _UNCLEAR) & ~unknown]):
        here = (kinds == kind) & ~unknown
        gone += _leave_out(table, rows[here], named.codes[here], REASONS[_KINDS[kind]])
    check_widths(table)
    here = unpowered & (kinds <= _UNCLEAR)
    gone += _leave_out(table, rows[here], named.codes[here], "The parts are not powered: the voltage is 0 or off.")
    unknown &= ~here & ~table.kept[rows]
    here = unheated & ~here & ~table.kept[rows] & (unknown | (kinds == _NONE))
    gone += _leave_out(table, rows[here], named.codes[here], "No temperature is given, so this is not a life test.")
    unknown &= ~here
    is_plain = (named.kinds > _UNCLEAR) | unpowered | unknown  # The table or the user says so, and it is no guess.
    for number, code in enumerate(pd.unique(named.codes[unknown])):
        here = unknown & (named.codes == code)
        if number == _MOST_QUESTIONS:
            table.caution(
                f"Still more names of tests are not known, as on {table.lines(rows[here])}. They were counted."
            )
            break
        if _is_another_test(table, named, here, firm=(kinds[here] > _UNCLEAR).any()):
            gone += _leave_out(table, rows[here], named.codes[here], "You said that this is not a life test.")
    _report(table, gone, is_sound=bool((is_plain & is_clean)[~np.isin(rows, table.rows)].all()))


def _by_conditions(table: SourceTable, named: Named, texts: list[Column]) -> Ints:
    """Humidity or a temperature swing shows the kind of test, whatever its name."""
    kinds, damp, swings = named.kinds.copy(), np.zeros(len(table), bool), np.zeros(len(table), bool)
    for column in texts:
        damp |= is_damp(table, column)
        # With no name to say otherwise, 85/85 is a temperature and a humidity.
        damp |= (kinds != _LIFE) & table.where(column, r"\d+ ?/ ?\d+") & states(table, column, "percent")
        swings |= states(table, column, "swing_c", "cycles", "cycles_per_day") | table.where(column, r".*\d ?cy.*")
        swings |= column.role.measure != "time" and each_stated(table, column, _is_cycled, bool)
        if column.key == "conditions":
            own = _kinds(table, column, short=False)
            stops = np.isin(own, [_KINDS.index("storage"), _KINDS.index("humidity"), _UNCLEAR])
            kinds = np.where(kinds == _NONE, own, np.where((kinds == _LIFE) & stops, _UNCLEAR, kinds))
    at, codes = pd.factorize(np.where(named.rows != table.rows, named.codes, 0))  # the headings
    damp |= np.array([_states_damp(conditions_in(text)) for text in table.grid.tidied[codes]], bool)[at] & (
        kinds != _LIFE
    )
    for column in table.find_all("humidity_pct"):
        damp |= table.each(table.use(column), _is_damp_cell)
    # With no name to go by, a range or a count of cycles may be a slip, so the cell is asked about.
    kinds[swings & (kinds == _NONE) & ((named.codes > 0) | bool(table.find("conditions")))] = _KINDS.index("cycling")
    kinds[damp & (kinds <= _UNCLEAR)] = _KINDS.index("humidity")
    return kinds


def is_damp(table: SourceTable, column: Column) -> Flags:
    return each_stated(table, column, _states_damp, bool)


def _states_damp(found: Conditions) -> bool:
    return max(found.values.get("humidity_pct", [0])) >= _DRY_PCT


def _is_damp_cell(text: str) -> bool:
    """In a column of humidities, where 0.85 is 85 %."""
    level = conditions_in(f"rh {text}").one("humidity_pct")
    return level >= _DRY_PCT or _DRY_PCT / 100 <= level < 1


def _is_cycled(found: Conditions) -> bool:
    return found.one("low_c") < _COLDEST_LIFE_TEST


def _unheated(table: SourceTable, named: Named, texts: list[Column]) -> Flags:
    """Rows with a name or with conditions, that give no temperature where others do."""
    heated, described = np.zeros(len(table), bool), named.codes > 0
    for column in (c for c in texts if c.role.measure != "time"):
        heated |= table.has_form(column) | states(table, column, *TEMPERATURES)
        if column.key == "conditions":
            described |= ~table.blank(column) & ~table.where(column, r"[\d\W]*\w?[\d\W]*|#.*")
        elif column.key != "test":  # It may be a temperature with a slip in it.
            heated |= table.where(column, r".*[\d#].*")
    return ~heated & described & heated.any()


def _unpowered(table: SourceTable, texts: list[Column], life: Flags) -> Flags:
    """Rows that give a voltage, and none but 0. A life test may hold one terminal at 0 V."""
    zero, other = np.zeros(len(table), bool), np.zeros(len(table), bool)
    for column in texts:
        levels = each_stated(table, column, _voltage_level, int)
        zero |= (levels == 0) & ~(life & table.has_word(column, "cells.terminals"))
        other |= levels > 0
    for column in table.find_all("voltage"):
        off = table.is_word(column, "cells.off") | table.each(
            column, re.compile(r"0+([.,]0*)? ?v\w*|0,0+|none").fullmatch
        )
        zero |= off & ~(life & column.says(words("cells.terminals")))
        other |= ~off & ~table.blank(column)
    said = [table.each(column, is_unpowered) for column in table.find_all("conditions")]
    said += [table.is_word(table.use(column), "cells.off") for column in table.find_all("powered")]
    return np.asarray((zero & ~other) | np.any(said, axis=0))


def _voltage_level(found: Conditions) -> int:
    """-1 for no voltage, 0 if every one is 0, and 1 otherwise."""
    named = bool(_NAMED_VOLTAGE.search(found.words)) or any("%" in text for text in found.idle)
    return max((*(int(volts != 0) for volts in found.values.get("voltage", ())), 1 if named else -1))


def _doubt_labels(table: SourceTable, unnamed: Flags) -> None:
    """The name of another test in a remark or a label may mean that the row is of that test."""
    for column in table.columns:
        if not column.holds_values and column.key not in ("mechanism", "test", "ignore"):
            kinds = _kinds(table, column, short=False)
            steady = np.isin(kinds, [_KINDS.index(kind) for kind in ("storage", "humidity", "cycling", UNCLEAR)])
            if not steady.any():
                continue
            steady &= ~table.where(column, _PART_NUMBER)
            off = table.each(column, is_unpowered)
            doubt = "suggests a test other than a powered life test. Which is it?"
            labels = _COUNT_IT["life"], _COUNT_IT["other"]
            doubt_rows(table, steady & unnamed & off, column, doubt, labels, firm=True)
            doubt_rows(table, steady & (unnamed | off), column, doubt, labels)


def _is_another_test(table: SourceTable, named: Named, here: Flags, *, firm: bool) -> bool:
    name, rows = table.grid.words[named.codes[here][0]], np.unique(named.rows[here])
    in_row = table.reason_of_row[rows[0]] == 0
    what = "names another kind of test" if firm else "is not known to be a powered, steady life test"
    text = f"{table.grid.place(rows[0])}: {quote(name)} {what}. Do its hours count toward the failure rate?"
    place = Place(rows, named.column if in_row else None)
    return table.choose(name or "unnamed test", text, _COUNT_IT, place, None if firm else "life") == "other"


def _leave_out(table: SourceTable, rows: Ints, codes: Ints, reason: str) -> list[str]:
    names = [quote(table.grid.words[code]) for code in pd.unique(codes[~table.kept[rows]])[:20] if code]
    rows = table.leave_out(rows, reason)
    if not len(rows):
        return []
    table.partial = True
    what = f"{table.lines(rows)} ({listed(names)})" if names else table.lines(rows)
    table.note(f"Left out {what}. {reason}")
    return [what]


def _without_failure(table: SourceTable) -> Flags:
    """The rows that plainly say so."""
    columns = [c for c in table.columns if c.slot in ("failures", "result", "of_lot", "at_readout")]
    clean = np.array([table.each(c, _NO_FAILURE.fullmatch) & ("passed" not in c.words) for c in columns], bool)
    blank = np.array([table.blank(c) for c in columns], bool)
    return np.asarray((clean | blank).all(axis=0) & clean.any(axis=0))


def _report(table: SourceTable, gone: list[str], *, is_sound: bool) -> None:
    if not len(table):
        raise InputError(f"No row is a powered, steady life test, so there is no failure rate. See {'; '.join(gone)}.")
    said = f"Only powered, steady life tests count toward a failure rate. These were left out: {'; '.join(gone)}."
    if gone:
        table.tell(OTHER_TESTS(said) if is_sound else TABLE_DOUBT(said))


def keep_one_test(table: SourceTable) -> None:
    """Lives from different tests are not one population."""
    _keep_one_name(table)
    for column in table.find_all("conditions"):
        _keep_one_side(table, column, is_damp(table, column), "humidity")
        _keep_one_side(table, column, table.each(column, is_unpowered), "no bias")
    for column in table.find_all("voltage"):
        _keep_one_side(table, column, table.is_word(column, "cells.off") & ~table.where(column, r"\d.*"), "no bias")


def _keep_one_side(table: SourceTable, column: Column, found: Flags, what: str) -> None:
    if not found.any() or found.all():
        return
    text = (
        f"{table.cite_first(found, column)} is a test with {what}, and other rows are not. Different tests bring "
        "different failures, and one fit cannot describe them. Which do you want?"
    )
    answers = {
        "all": "They are one kind of test: use all the rows.",
        "others": f"Leave out the rows with {what}.",
        "these": f"Use only the rows with {what}.",
    }
    if (answer := table.choose(what, text, answers, table.at(found, column))) != "all":
        table.partial = True
        gone = table.leave_out(table.rows[found == (answer == "others")], "You chose the other test.")
        table.note(f"Left out the other test, on {table.lines(gone)}.")


def _keep_one_name(table: SourceTable) -> None:
    named, rows = named_tests(table), table.rows
    groups = np.where(named.kinds > _NONE, -named.kinds, named.codes)
    found = pd.unique(groups[groups != 0])
    if len(found) < 2:
        return
    firsts = [int(np.argmax(groups == group)) for group in found[:_MOST_QUESTIONS]]
    names = [str(table.grid.words[named.codes[at]]) for at in firsts]
    source = f"Column {named.column} names" if named.column else "The headings name"
    text = (
        f"{source} several tests: {listed([quote(name) for name in names])}. Different tests bring different "
        "failures, and one fit cannot describe them. Which do you want?"
    )
    answers = {"all": "They are one kind of test: use all the rows."} | {n: f"Use only {quote(n)}." for n in names}
    assume = None if (found < 0).sum() > 1 else "all"
    answer = table.choose("test", text, answers, Place(named.rows[firsts], named.column), assume)
    if answer != "all":
        table.partial = True
        others = table.leave_out(rows[groups != found[names.index(answer)]], f"You chose the test {quote(answer)}.")
        table.note(f"Left out the other tests, on {table.lines(others)}.")
