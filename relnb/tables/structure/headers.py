"""Finding the header, which may take several rows."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from relnb.core.checks import InputError
from relnb.tables.formats.cells import DITTO, Grid
from relnb.tables.formats.numerals import NUMBER, parse_number, tidy
from relnb.tables.meaning.roles import BRACKETS, Roles, role_of
from relnb.tables.meaning.stress_names import headings, kind_of_test
from relnb.tables.meaning.units import SIZES, USUAL_READOUTS, is_unit
from relnb.tables.meaning.vocabulary import header_words, tokens

# The shape of a cell that gives a quantity, as "Tj=125C" does and a part number does not.
QUANTITY = r"([a-z]{1,8} ?[=:≥>]+ ?)?[<>~≥≤=+(\[-]* ?[.,]?\d(?![\d.,]*( \S+){4})(?!\d*[)\]] ?[^\W\d]).*"


@dataclass(frozen=True)
class Header:
    names: tuple[str, ...]  # unique
    cells: tuple[str, ...]  # as written; empty where a column has no name
    rows: range
    score: int
    has_data: bool


@dataclass(frozen=True)
class HeaderJudge:
    """Chooses a separator or a sheet by the header that it gives."""

    roles: Roles

    def as_text(self, grid: Grid) -> tuple[int, int]:
        """Known headers, then rows of one width."""
        header = find_header(grid, self.roles)
        if not len(grid.widths):
            return 0, 0
        width = grid.widths[header.rows.start]
        # A whole line of a table may read as one header, as "Hours,Failed" does.
        joined = width == 1 and re.search(r"[,;|\t]", header.cells[0] if header.cells else "")
        return 0 if joined else header.score, int((grid.widths == width).sum() * (width > 1))

    def as_sheet(self, grid: Grid) -> tuple[int, ...]:
        header = find_header(grid, self.roles)
        return header.has_data, min(header.score, self.roles.least), bool(grid.codes.any())

    def is_title(self, sheet_name: str) -> bool:
        return self.roles.life_tests_only and bool(kind_of_test(tidy(sheet_name).replace("_", " ")))


def _header_at(grid: Grid, roles: Roles, line: int) -> Header:
    """The header that the user points at. Line 0 is none."""
    if not len(found := np.flatnonzero(grid.lines == line if line else grid.lines > 0)):
        raise InputError(f"Line {line} cannot be the header: no row begins there.")
    span = range(int(found[0]), int(found[0]) + bool(line))
    cells = grid.row(span.start) if line else [""] * grid.codes.shape[1]
    return Header(_unique(cells), tuple(cells), span, roles.score(cells), True)


def find_header(grid: Grid, roles: Roles, line: int | None = None) -> Header:
    if line is not None:
        return _header_at(grid, roles, line)
    first = np.flatnonzero(grid.codes.any(axis=1))[:100]
    sizes = np.count_nonzero(grid.codes[first], axis=1)
    rows = first[sizes.cumsum() - sizes < 4000].tolist()  # bounds the time for a wide table
    if not rows:
        return Header((), (), range(0), 0, False)
    numbers = dict(zip(rows, grid.matches(QUANTITY)[grid.codes[rows]].sum(axis=1).tolist(), strict=True))
    after = dict(pairwise(rows))
    sections = headings(grid, np.array(rows)) if roles.life_tests_only else {}

    @cache
    def rank(row: int) -> tuple[int, ...]:
        cells = grid.row(row)
        known, filled = roles.score(cells), sum(map(bool, cells))
        # A row of data may hold a word such as "failed", and a title may be a word such as "Lifetimes".
        all_known = filled > 1 and all(role_of(cell, roles) and not parse_number(cell) for cell in cells if cell)
        known *= known > 1 or all_known or not numbers[row]
        above = [test for at, test in sections.items() if at < row and test]
        ours = known >= roles.least and above[-1:] == ["life"]
        return ours, known, not numbers[row] or (all_known and known > 0), filled, bool(numbers.get(after.get(row, -1)))

    top = max(rows, key=rank)
    top = next(row for row in rows if row == top or grid.row(row) == grid.row(top))
    _, known, named, filled, _ = rank(top)
    if not known and _are_readouts(grid.row(rows[0]), roles):
        return _header_at(grid, roles, int(grid.lines[rows[0]]))
    if not known and (not named or 2 * filled < np.count_nonzero(grid.codes[rows[-1]])):
        cells, span = [""] * grid.codes.shape[1], range(rows[0], rows[0])
    else:
        cells, span = _stacked(grid, top, numbers, roles)
    has_data = any(numbers[row] for row in rows if row >= span.stop)
    return Header(_unique(cells), tuple(cells), span, roles.score(cells), has_data)


def _are_readouts(cells: list[str], roles: Roles) -> bool:
    """Whether these are bare times that rise, most of them usual ones, and each could head a column of readings."""
    times = [int(cell) for cell in cells if re.fullmatch(r"\d{1,6}", cell)]
    rising = len(times) == sum(map(bool, cells)) > 2 and times == sorted(set(times))
    usual = 2 * len({0, *USUAL_READOUTS}.intersection(times)) > len(times)
    return rising and usual and role_of(str(times[1]), roles) == "value_at_time"


def _stacked(grid: Grid, top: int, numbers: Mapping[int, int], roles: Roles) -> tuple[list[str], range]:
    """The header, joined to a row of units or readouts below it and to a row of first words above it."""

    def texts(row: int) -> list[str]:
        return ["" if cell in (DITTO, "-") else cell for cell in grid.row(row)]

    cells, first, last = texts(top), top, top
    if top + 1 in numbers and (below := texts(top + 1)) != cells:
        joined = _join(cells, below, roles)
        units = [_is_unit_cell(cell) for cell in below if cell]
        better = roles.score(joined) > roles.score(cells)
        worded = not numbers[top + 1] and (better or 2 * sum(units) >= len(units))
        if all(units) or worded or _divides(cells, below, joined, roles):
            cells, last = joined, top + 1
        elif not numbers[top + 1] and _says_the_same(cells, below, roles):
            last = top + 1
    if numbers.get(top - 1) == 0:
        above = texts(top - 1)
        choices = zip(above, _join(above, cells, roles), cells, strict=True)
        joined = [both if role_of(both, roles) or not own or _qualifies(upper) else own for upper, both, own in choices]
        filled = sum(map(bool, above))
        better = roles.score(joined) > roles.score(cells)
        # A title begins in the first column. Words over later columns belong to those.
        short = all(len(text.split()) < 5 for text in above)
        over_columns = not above[0] and short and joined != cells
        if over_columns or (filled > 1 and (better or (short and filled >= sum(map(bool, cells))))):
            cells, first = joined, top - 1
    return cells, range(first, last + 1)


def _join(upper: list[str], lower: list[str], roles: Roles) -> list[str]:
    """An upper cell also spans the blanks to its right, where that gives their columns a meaning."""
    joined, spanning = [], ""
    for at, (above, own) in enumerate(zip(upper, lower, strict=True)):
        spanning = above or spanning
        both, alone = f"{spanning} {own}".strip(), role_of(own, roles)
        weak = bool(alone and roles.by_name[alone].weak)
        spans = own and role_of(both, roles) and (not alone or weak)
        # "Light output (%)" over several readouts only says what they all measure.
        describes = weak and upper[at + 1 : at + 2] == [""] and lower[at + 1] and not role_of(both, roles)
        joined.append(both if (above and not describes) or spans else own)
    return joined


def _divides(cells: list[str], below: list[str], joined: list[str], roles: Roles) -> bool:
    """Whether the row below only divides headers into several columns, such as their readouts."""
    filled = [at for at, cell in enumerate(below) if cell]
    under_blanks = [at for at in filled if not cells[at]]
    keys = (
        role_of(joined[at] if at in under_blanks else below[at], roles) or role_of(joined[at], roles) for at in filled
    )
    parts = [roles.by_name.get(key or "") for key in keys]
    return bool(under_blanks) and filled[0] > 0 and all(role and role.many and role.measure != "text" for role in parts)


def _says_the_same(cells: list[str], below: list[str], roles: Roles) -> bool:
    """Whether the row below gives the same headers again, as symbols or in another language."""
    if header_words("describes").whole(" ".join(tokens(below[0]))):
        return True
    pairs = [(role_of(upper, roles), role_of(lower, roles)) for upper, lower in zip(cells, below, strict=True)]
    return roles.score(below) > 1 and all(
        lower in (None, upper) or roles.by_name[str(lower)].weak for upper, lower in pairs
    )


def _qualifies(cell: str) -> bool:
    return bool(header_words("qualifiers").within(" ".join(tokens(cell))))


def _is_unit_cell(cell: str) -> bool:
    words = tokens(cell)
    if re.fullmatch(BRACKETS, cell):
        return not re.fullmatch(rf".{NUMBER}[,;] ?{NUMBER}.", cell)
    if re.fullmatch(NUMBER, cell) or re.match(r"\d[\d.,]* ?[^\d.,s']", cell) or cell in ("F", "S"):
        return False
    known = [w == "number" or any(is_unit(w, measure) for measure in SIZES) for w in words]
    return bool(words) and all(known)


def _unique(cells: Sequence[str]) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for number, cell in enumerate(cells, 1):
        name = cell or f"Column {number}"
        while name in names:
            name += f" (column {number})"
        names[name] = None
    return tuple(names)
