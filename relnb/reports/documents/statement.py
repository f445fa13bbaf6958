"""The statement: one result on one page. Only long tables and lists give way to make room."""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

import pandas as pd

from relnb.core import markup
from relnb.core.content import ASSUMED, ENTERED, MEASURED, USUAL
from relnb.core.digits import count, percent, precise, show
from relnb.core.findings import ORIGIN, findings_in
from relnb.core.phrases import listed
from relnb.core.result import Cell, Ground, Result, Step, Table
from relnb.core.user_columns import others_of
from relnb.methods.rates.fit_tables import USUAL_TEMPS, at_other_temperatures
from relnb.methods.rates.table_checks import check_life_tests
from relnb.plots.chart import further_charts
from relnb.reports.documents import parts
from relnb.reports.documents.blocks import LINE, Block, Document, Heading, Text, lines
from relnb.reports.inputs import left_out_counts
from relnb.reports.settings import ENERGIES
from relnb.reports.study import Study
from relnb.tables.reader import LIFE_TESTS, PLANNED_TESTS, PROFILE, kind_of

_ROWS = 14, 9, 4  # the most in one table, as the page gets fuller
_MOST_FACTS, _MOST_COLUMNS = 6, 13
_PAGE = 78  # the lines on a page whose type is small but clear
_LEVELS = 0.6, 0.9
# What may part a long table into groups, the most telling first.
_GROUPS = "status", "powered", "temp_c", "voltage", "process", "humidity_pct", "device", "mechanism", "hours"
_COUNTS = "units", "failures", "device_hours", "count", "quantity"


def statement(study: Study) -> Document:
    """A page for each result."""
    titles = study.labels if study.results[1:] else [study.title]
    titles = [f"{study.only(at).title}: {label}" for at, label in enumerate(study.labels)] if study.names else titles
    sheets = (_fitted(study, at, parts.titled(study, title)) for at, title in enumerate(titles))
    return parts.document(study, parts.titled(study, study.title), sheets, one_page=True)


def _fitted(study: Study, at: int, title: str) -> list[Block]:
    """By an estimate, so that the HTML has the same rows. The PDF then sets its type to fit."""
    for most in _ROWS:
        if sum(map(lines, sheet := list(_sheet(study, at, title, most)))) <= _PAGE:
            break
    return sheet


def _sheet(study: Study, at: int, title: str, most: int) -> Iterator[Block]:
    result, tables = study.results[at], parts.tables_of(study.results[at])
    yield from parts.opening(study, "Reliability statement", title)
    is_tabled = len(result.figures) > _MOST_FACTS and isinstance(result.main_table, int) and bool(result.tables)
    yield from parts.lead(result, is_example=at in study.examples, with_figures=not is_tabled)
    yield from map(parts.warning, result.cautions)
    yield from parts.overrides(result)
    labels = {ground.name: ground.label for ground in result.grounds}
    for name, frame in tables.items():
        yield from _data(labels.get(name, "Data"), study.printed_tables[study.table_number(frame) - 1], most)
    yield from _conditions([g for g in parts.grounds(result) if _is_telling(g, is_table=g.name in tables)], 2 * most)
    yield from _own_tables(result, most if tables else 2 * most, every=not tables)
    yield from _other_temperatures(result)
    yield from (study.draw(result) or further_charts(result))[:1]
    if method := [text for text in _method(result) if text.text]:
        yield Heading("Method")
        yield from method
    yield Text((f"Source: {result.call.source}. " if result.call else "") + parts.DISCLAIMER, "quiet")


def _conditions(rows: list[Ground], most: int) -> Iterator[Block]:
    """A long plan assumes some coefficients for each of its tests. Only those may give way."""
    spare = [g for g in rows if g.origin == ASSUMED and not isinstance(g.value, str)][most:]
    if rows:
        yield from (Heading("Conditions"), parts.conditions(g for g in rows if g not in spare))
    if spare:
        yield Text(f"The full report lists {count(len(spare), 'more assumed value')}.", "quiet")


def _is_telling(ground: Ground, *, is_table: bool) -> bool:
    """A table is on the page, so its row only says whose it is. A self-heating that nobody gave goes unsaid."""
    if is_table:
        return ground.origin not in (MEASURED, ENTERED)
    return (ground.value, ground.unit, ground.origin) != (0, "°C", USUAL)


def _data(title: str, frame: pd.DataFrame, most: int) -> Iterator[Block]:
    kind, whole = kind_of(frame), frame
    sums = [] if kind is PLANNED_TESTS else ["hours", "cycles"] if kind is PROFILE else list(_COUNTS)
    if kind is LIFE_TESTS and len(frame) > most:
        whole = frame.assign(device_hours=check_life_tests(frame)["device_hours"].to_numpy())
    shown = whole = whole.dropna(axis="columns", how="all")
    if len(frame) > most:
        whole, sums = whole.assign(Rows=1), [*sums, "Rows"]
        shown, keys = _summed(whole, sums, most)
        by = listed(kind.heading(key, frame.columns).partition(" (")[0].lower() for key in keys)
        title += f": {len(frame):,} rows, {'summed' if sums[1:] else 'grouped'} {f'by {by}' if by else 'as one group'}"
    totals = {kind.heading(name, frame.columns): _sum(whole[name]) for name in sums if name in whole}
    yield from parts.printed(_with_total(parts.data_table(title, shown, kind), totals), most + 1, columns=_MOST_COLUMNS)
    notes = frame.attrs.get("notes", ())
    said = [note.removeprefix(ORIGIN) for note in notes if note.startswith(ORIGIN)]
    said += [finding for finding in findings_in(notes) if finding.code == ENERGIES.name]
    said += [f"Left out, {count(rows, 'row')}: {why}" for why, rows in left_out_counts(frame).items()]
    if said:
        yield Text(" ".join(said), "quiet")


def _summed(frame: pd.DataFrame, sums: list[str], most: int) -> tuple[pd.DataFrame, list[str]]:
    """By as many columns as leave at `most` so many groups. What cannot be added up is given as its range."""
    keys: dict[str, pd.Series] = {}
    for name in (*others_of(frame), *_GROUPS):
        if name in frame and name not in sums and frame[name].nunique(dropna=False) > 1:
            # Measured temperatures, or those of a profile, may all differ. They then go in bands.
            bands = (pd.cut(frame[name], n, labels=False) for n in range(most // 2, 1, -1) if name == "temp_c")
            each = (keys | {name: key} for key in chain([frame[name]], bands))
            keys = next((by for by in each if frame.groupby([*by.values()], dropna=False).ngroups <= most), keys)
    groups = [group for _, group in frame.groupby([*keys.values()], dropna=False)] if keys else [frame]
    rows = [{name: (_sum if name in sums else _range)(cells) for name, cells in group.items()} for group in groups]
    return pd.DataFrame(rows), [*keys]


def _sum(cells: pd.Series) -> Cell:
    """A blank is not a zero: a lot may give its device-hours and not its units."""
    if cells.isna().all():
        return ""
    return f"at least {precise(cells.sum())}" if cells.hasnans else float(cells.sum())


def _range(cells: pd.Series) -> object:
    """What only some rows say must not seem to hold for all."""
    found = cells[is_given := cells.notna() & (cells != "")].unique()
    if len(found) < 2 and is_given.nunique() < 2:
        return found[0] if len(found) else None
    if cells.dtype.kind in "fiu":
        said = " to ".join(dict.fromkeys(map(precise, (found.min(), found.max()))))
    else:
        said = f"{len(found):,} different" if len(found) > 1 else str(found[0])
    return said if is_given.all() else f"{said}, or blank"


def _with_total(table: Table, totals: dict[str, Cell]) -> Table:
    if len(table.rows) < 2 or not totals.keys() - {"Rows"}:
        return table
    if table.columns[0] in totals:
        table = table._replace(
            columns=["Group" if "Rows" in totals else "Row", *table.columns],
            rows=[[str(n), *row] for n, row in enumerate(table.rows, 1)],
        )
    return table._replace(rows=[*table.rows, ["Total", *(totals.get(name, "") for name in table.columns[1:])]])


def _own_tables(result: Result, most: int, *, every: bool) -> Iterator[Table]:
    """Its main table, and without any data as many more as there is room for."""
    if isinstance(result.main_table, int) and result.tables:
        tables = dict.fromkeys(
            [result.main_table, *(at for at, table in enumerate(result.tables) if every and not table.folded)]
        )
        for at in tables:
            if most > 0:
                yield from parts.printed(_ends(result.tables[at], most), most + 1, columns=_MOST_COLUMNS)
            most -= len(result.tables[at].rows)


def _ends(table: Table, most: int) -> Table:
    """The largest rows tend to be first, and the latest or the total last."""
    if len(table.rows) <= most:
        return table
    first, last = most - most // 2, len(table.rows) - most // 2
    rows = [*table.rows[:first], ["…"] * len(table.columns), *table.rows[last:]]
    return table._replace(title=f"{table.title} ({most} of {len(table.rows):,} rows)", rows=rows)


def _other_temperatures(result: Result) -> Iterator[Block]:
    if not (found := at_other_temperatures(result, USUAL_TEMPS, _LEVELS)):
        return
    rows: list[list[Cell]] = [
        [percent(level), *(float(f"{fit:.3g}") for fit in fits)] for level, fits in found.fits.items()
    ]
    if found.temps_c and rows:
        yield Table("FIT at other temperatures of use", ("Confidence", *(f"{show(t)} °C" for t in found.temps_c)), rows)
    if found.remarks:
        yield Text(" ".join(found.remarks), "quiet")


def _method(result: Result) -> tuple[Text, Text]:
    """The step that gives the headline, or else the first row of a table, with those that it draws on."""
    steps = list(result.working)
    first_row = [(cell, "") for table in result.tables[:1] for row in table.rows[:1] for cell in row]
    wanted = [(result.headline.value, result.headline.unit), *first_row] if result.headline else []
    at = next((at for figure in wanted for at, step in enumerate(steps) if _gives(step, *figure)), 0)
    before = [
        step for step in steps[:at] if len(shown := markup.cell(step.value, 6)) > 3 and shown in steps[at].formula
    ]
    choices = (" ".join(f"{step.label}: {step}." for step in (*more, *steps[at : at + 1])) for more in (before, ()))
    working = next((each for each in choices if len(each) <= 2.2 * LINE), "")
    said = list(result.assumptions[:1])
    for text in result.assumptions[1:]:
        if len(" ".join([*said, text, working])) > 2.7 * LINE:
            break
        said.append(text)
    return Text(working), Text(" ".join(said), lead="Assumptions.")


def _gives(step: Step, value: Cell, unit: str) -> bool:
    """The working has a share as a fraction."""
    with suppress(ValueError):
        return math.isclose(float(step.value) * (100 if unit == "%" != step.unit else 1), float(value), rel_tol=1e-6)
    return False
