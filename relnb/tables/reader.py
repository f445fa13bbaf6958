"""The kinds of table, and the one way in which each is read."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from relnb.core.checks import InputError
from relnb.methods.life.table_checks import CYCLES, IN_CYCLES, check_drift, check_life_data
from relnb.methods.profile_checks import check_profile
from relnb.methods.qualification.planned_tests import check_planned_tests
from relnb.methods.rates.board import check_parts
from relnb.methods.rates.table_checks import check_life_tests
from relnb.tables.formats.cells import Flags, Grid, options, quote
from relnb.tables.formats.editing import turned
from relnb.tables.formats.loading import LeftOut, Loaded, load
from relnb.tables.kinds import drift, life_data, life_tests, mission_profile, parts, planned_tests
from relnb.tables.kinds.planned_results import failed_rows
from relnb.tables.meaning.roles import Roles, role_of
from relnb.tables.structure import leftovers
from relnb.tables.structure.account import Place
from relnb.tables.structure.choices import Choices, Option, Question
from relnb.tables.structure.columns import assign
from relnb.tables.structure.decimal_mark import settle_decimal_mark
from relnb.tables.structure.headers import HeaderJudge, find_header
from relnb.tables.structure.notes import read_notes
from relnb.tables.structure.odd_rows import doubt_odd_rows
from relnb.tables.structure.overruled import tell_of_counted_rows, tell_of_lost_failures
from relnb.tables.structure.reshaping.legs_across import with_legs_as_rows
from relnb.tables.structure.reshaping.pdf_paste import split_by_meaning
from relnb.tables.structure.reshaping.side_by_side import stacked
from relnb.tables.structure.rows import sort_rows
from relnb.tables.structure.table import SourceTable

_MOST_TURNED = 60  # rows of a table that may have its headers down the side
_BINDING = "A test that failed cannot be left out, as on {}. If it was run again after a fix, give that result instead."


class Reading(NamedTuple):
    """The account as far as it got, and the checked table or the reason why there is none."""

    account: SourceTable
    outcome: pd.DataFrame | InputError


@dataclass(frozen=True, eq=False)
class Kind:
    """`prepare` settles which rows and roles there are, and `build` reads them."""

    name: str
    template: str = field(repr=False)
    known: Roles = field(repr=False)
    prepare: Callable[[SourceTable], None] = field(repr=False)
    build: Callable[[SourceTable], pd.DataFrame] = field(repr=False)
    check: Callable[[object], object] = field(repr=False)
    likely: Sequence[str] = field(repr=False)
    # The rows that cannot be left out.
    binding: Callable[[SourceTable, object], Flags] | None = field(default=None, repr=False)

    @property
    def roles(self) -> dict[str, str]:
        """What a column can be assigned to, beside "ignore", each with a label."""
        return {name: role.label for name, role in self.known.by_name.items()}

    def heading(self, name: str, others: Collection[str]) -> str:
        """The name of a column of the result in plain words. `others` are that result's columns."""
        heated = name == "temp_c" and "rise_c" in others and "ambient_c" in self.roles.keys() - set(others)
        label = ({"swing_c": "Temperature swing (°C)"} | self.roles).get("ambient_c" if heated else name, name)
        return label.replace("(h)", "(cycles)") if "time_unit" in others else label

    def read(self, source: object, **given: Any) -> pd.DataFrame:
        """The checked table. The keywords are those of `Choices`. A str is the table's text, never a path."""
        choices = Choices.of(**given)
        outcome = self.examine(self.load(source, choices), choices).outcome
        if isinstance(outcome, InputError):
            raise outcome
        return outcome

    def load(self, source: object, choices: Choices) -> Loaded:
        loaded = load(source, HeaderJudge(self.known), choices.sheet, choices.encoding)
        if loaded is source or choices.header_line is not None:  # Its cells stay where the user sees them.
            return loaded
        grid, score = loaded.grid, (header := find_header(loaded.grid, self.known)).score
        if not loaded.settled and (one := stacked(grid, header, self.known)):
            note = "The tables stood side by side, so they were put one below the other, and their lines numbered anew."
            return replace(loaded, grid=one, text=None, notes=[*loaded.notes, note])
        if not loaded.settled and (one := with_legs_as_rows(grid, self.known)):
            note = "Each leg had a column, so the table was turned: each line here is a column of the file."
            return replace(loaded, grid=one, text=None, notes=[*loaded.notes, note])
        uneven = (grid.widths[grid.widths > 0] != grid.widths.max(initial=0)).any()
        # In a short table the words of the header and of the rows may be equally many by chance.
        spaced = grid.separator == " " and (uneven or len(grid.codes) <= _MOST_TURNED)
        parted = split_by_meaning(loaded.text, self.known) if loaded.text and (spaced or not score) else None
        if parted and (uneven or not score or parted.codes.shape[1] != grid.codes.shape[1]):
            note = "The columns were parted by their meaning, since only spaces part them."
            return replace(loaded, grid=parted, notes=[note])
        if len(grid.codes) <= _MOST_TURNED and score < max(self.known.least, 2) and not loaded.settled:
            header = find_header(sideways := turned(grid), self.known)
            keys = {role_of(cell, self.known) for cell in header.cells} - {None}
            sure = sum(not self.known.by_name[str(key)].weak for key in keys)
            if sure >= max(self.known.least, 2) and header.has_data:
                note = "The headers run down the side, so the table was turned: each line here is a column of the file."
                return replace(loaded, grid=sideways, text=None, notes=[*loaded.notes, note])
        return loaded

    def examine(self, loaded: Loaded, choices: Choices) -> Reading:
        table, frame = reading = self._examine(loaded, choices)
        if isinstance(frame, pd.DataFrame):
            tell_of_counted_rows(table)
            if choices.skip_lines and self in (LIFE_TESTS, LIFE_DATA):
                tell_of_lost_failures(table, frame, partial(self._examine, loaded))
            frame.attrs["notes"] = tuple(table.notes)
        return reading

    def _examine(self, loaded: Loaded, choices: Choices) -> Reading:
        skipped = np.isin(loaded.grid.lines, choices.skip_lines)
        binding = np.zeros_like(skipped)
        if self.binding and skipped.any():
            binding = skipped & self.binding(*self._examine(loaded, replace(choices, skip_lines=())))
        skipped &= ~binding
        grid = (
            replace(loaded.grid, codes=np.where(skipped[:, None], 0, loaded.grid.codes))
            if skipped.any()
            else loaded.grid
        )
        table = SourceTable(grid, self.known, choices, loaded.notes, loaded.settled)
        try:
            self._check_choices(loaded, choices)
            if binding.any():
                table.caution(_BINDING.format(table.lines(np.flatnonzero(binding))), Place(np.flatnonzero(binding)))
            _skip(table, loaded.grid, np.flatnonzero(skipped))
            with np.errstate(all="ignore"):  # The check refuses what overflows.
                frame = self._read(table, loaded)
        except InputError as error:
            return Reading(table, error)
        except ArithmeticError:
            return Reading(table, InputError("A number in the table is too large or too small. Check their sizes."))
        if left_out := (*loaded.left_out, *table.left_out(loaded.grid)):
            frame.attrs["left_out"] = LeftOut(left_out)
        return Reading(table, frame)

    def _check_choices(self, loaded: Loaded, choices: Choices) -> None:
        if choices.temp_c is not None and self is not LIFE_TESTS:
            raise InputError(f"is only for life tests. Give {self.name} a column for it.", "temp_c")
        if choices.total_hours is not None and self is not PROFILE:
            raise InputError("is only for a mission profile.", "total_hours")
        if loaded.rivals:
            sheets = [Option(f"Use {quote(name)}.", {"sheet": name}) for name in loaded.rivals]
            raise Question(
                f"The table could be on any of the sheets {options(loaded.rivals)}. Which is it?", sheets, "sheet"
            )
        for verb, lines in (("left out", choices.skip_lines), ("kept", choices.keep_lines)):
            if lines and len(absent := np.setdiff1d(lines, loaded.grid.lines)):
                raise InputError(f"Line {absent[0]} cannot be {verb}: no row begins there.")

    def _read(self, table: SourceTable, loaded: Loaded) -> pd.DataFrame:
        table.header = find_header(table.grid, self.known, table.choices.header_line)
        if not table.header.names:
            raise InputError("The table is empty. It needs a header and at least one row.")
        filled = table.grid.filled(table.header.rows.stop)
        kept = {name: "harmless" for name in loaded.others if name in table.header.names}
        table.columns = assign(table.header, self.known, kept | dict(table.choices.columns), filled)
        sort_rows(table)
        self.prepare(table)
        leftovers.fill_needed_roles(table)
        leftovers.settle_rivals(table)
        read_notes(table)
        settle_decimal_mark(table)
        frame = self.build(table)
        if IN_CYCLES in table.notes:  # A column outlives `pd.concat` and a CSV file, as a note would not.
            frame["time_unit"] = pd.Series(CYCLES, frame.index, "string")
        try:
            self.check(frame)
        except InputError as error:
            leftovers.ask_if_suited(table, error.field)
            raise table.restate(error) from None
        doubt_odd_rows(table)
        leftovers.set_aside_sums(table, frame)
        leftovers.account_for_columns(table, self.likely, kept)
        leftovers.keep_other_columns(table, frame, loaded.headers)
        return frame


def _skip(table: SourceTable, whole: Grid, rows: np.ndarray) -> None:
    if len(rows):
        table.kept[rows] = False
        table.leave_out(rows, "You left this out.")
        more = f" and {len(rows) - 20:,} more" if len(rows) > 20 else ""
        table.note(f"Left out as asked: {', '.join(f'line {whole.cite(row)}' for row in rows[:20])}{more}.")


@dataclass(frozen=True)
class Survey:
    """What a source offers to choose from, whether or not it can be read yet."""

    sheets: tuple[str, ...]
    headers: tuple[str, ...]
    text: str | None


def survey(kind: Kind, source: object, *, sheet: str | int | None = None, encoding: str | None = None) -> Survey:
    """The sheets, the headers and the editable text. A str is the table's text, never a path."""
    loaded = kind.load(source, Choices(sheet=sheet, encoding=encoding))
    header, filled = find_header(loaded.grid, kind.known), loaded.grid.filled()
    names = tuple(name for name, used in zip(header.names, filled, strict=False) if used)
    return Survey(loaded.sheets, names, loaded.editable())


def _kind(module: ModuleType, check: Callable[[object], object]) -> Kind:
    roles: Roles = module.ROLES
    return Kind(roles.name, roles.template, roles, module.prepare, module.build, check, roles.likely)


LIFE_TESTS = _kind(life_tests, check_life_tests)
LIFE_DATA = _kind(life_data, check_life_data)
DRIFT = _kind(drift, check_drift)
PROFILE = _kind(mission_profile, check_profile)
PLANNED_TESTS = replace(_kind(planned_tests, check_planned_tests), binding=failed_rows)
PARTS = _kind(parts, check_parts)


def kind_of(frame: pd.DataFrame) -> Kind:
    """The kind that a method's table is, by its columns."""

    def fit(kind: Kind) -> tuple[bool, int]:
        known = len(kind.roles.keys() & set(frame.columns))
        try:
            kind.check(frame)
        except InputError:
            return False, known
        return True, known

    return max((LIFE_TESTS, LIFE_DATA, DRIFT, PROFILE, PLANNED_TESTS, PARTS), key=fit)
