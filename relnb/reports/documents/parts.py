"""The blocks that a statement and a dossier both have."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

import relnb
from relnb.core import markup
from relnb.core.content import USUAL
from relnb.core.phrases import capital, listed
from relnb.core.result import Cell, Ground, Result, Table
from relnb.core.verdicts import FAIL, PASS
from relnb.methods.qualification.planned_tests import NAMES
from relnb.reports.documents.blocks import Block, Conditions, Document, Facts, Lead, Masthead, Text
from relnb.reports.inputs import as_table
from relnb.reports.study import Study
from relnb.tables.reader import PLANNED_TESTS, Kind

DISCLAIMER = (
    f"Computed with relnb {relnb.__version__}. The figures hold under the stated conditions, and certify nothing."
)
_EXAMPLE = "These figures come from one of relnb's examples. They say nothing about your part."
_MOST_COLUMNS, _LONGEST_CELL = 9, 400
_TO_SIGN = "_" * 18


def document(study: Study, title: str, sheets: Iterable[Iterable[Block]], *, one_page: bool = False) -> Document:
    cover = study.cover
    number = ", revision ".join(filter(None, (cover.document.strip(), cover.revision.strip())))
    footer = " · ".join(filter(None, (number if cover.document.strip() else "", title[:90])))
    footer += " · Example" if study.examples else ""
    return Document(title, cover.author, footer, study.settings, [list(sheet) for sheet in sheets], one_page)


def titled(study: Study, title: str) -> str:
    """The title stands for the part's line, so "XQ-120" in it does not do for the part "XQ-12"."""
    part = study.cover.part.strip()
    return (
        title
        if not part or f" {part} " in f" {title} ".replace(": ", " ") or title.endswith(f": {part}")
        else f"{title}: {part}"
    )


def opening(study: Study, kind: str, title: str) -> Iterator[Block]:
    details = dict(study.cover.lines)
    notes = details.pop("Notes", "")
    details["Approved by"] = f"{details.pop('Approver', '')} {_TO_SIGN}".strip()
    yield Masthead(kind, title, [(label, text) for label, text in details.items() if label != "Part"])
    yield from (Text(line) for line in notes.splitlines() if line.strip())
    yield from map(warning, study.changes)


def warning(text: str) -> Text:
    return Text(text, "warning", "Warning.")


def lead(result: Result, *, is_example: bool = False, with_figures: bool = True) -> Iterator[Block]:
    """The headline, the verdict, the answer and the other figures."""
    if is_example:
        yield Text(_EXAMPLE, "warning", "Example.")
    headline, verdict = result.headline, result.verdict
    if headline or verdict:
        number, unit, label = (headline.number, headline.unit, headline.label) if headline else ("", "", "")
        is_sure = not result.provisional and verdict in (PASS, FAIL)
        yield Lead(
            number, unit, label, verdict_of(result), ("pass" if result.passed else "fail") if is_sure else "provisional"
        )
    yield Text(result.answer, "answer", "Provisional." if result.provisional else "")
    if with_figures and (figures := markup.other_figures(result)):
        yield Facts([(label, f"{number} {unit}".rstrip()) for label, number, unit in figures])


def verdict_of(result: Result) -> str:
    return capital(f"{'provisionally ' if result.provisional else ''}{result.verdict}") if result.verdict else ""


def overrides(result: Result) -> Iterator[Text]:
    if labels := result.overridden:
        yield Text(f"This analysis has its own value for: {listed(labels)}.", lead="Set by the author.")


def tables_of(result: Result) -> dict[str, pd.DataFrame]:
    """Those that went into it, by argument."""
    inputs = result.call.inputs if result.call else {}
    return {name: value for name, value in inputs.items() if isinstance(value, pd.DataFrame)}


def grounds(result: Result) -> list[Ground]:
    """The exact constants go without saying."""
    return [ground for ground in result.grounds if (ground.name, ground.origin) != ("conventions", USUAL)]


def conditions(rows: Iterable[Ground]) -> Conditions:
    return Conditions([(ground.label, ground.text, ground.origin) for ground in rows])


def data_table(title: str, frame: pd.DataFrame, kind: Kind) -> Table:
    """Under headings in plain words, without its empty columns."""
    shown = frame.dropna(axis="columns", how="all")
    if kind is PLANNED_TESTS and "mechanism" in shown:
        shown = shown.assign(mechanism=[NAMES.get(name, name) for name in shown["mechanism"].fillna("")])
    return as_table(title, shown.rename(columns=lambda name: kind.heading(name, frame.columns)))


def printed(table: Table, most: int, *, rows: int = 0, columns: int = _MOST_COLUMNS) -> Iterator[Table]:
    """At `most` so many of its `rows`, in parts as wide as a page. Each begins with the column that names the rows."""
    rows, others = rows or len(table.rows), np.arange(1, len(table.columns))
    title = table.title + (f" (the first {most:,} of {rows:,} rows)" if rows > most else "")
    for number, more in enumerate(np.array_split(others, -(-len(others) // (columns - 1)) or 1)):
        kept = [0, *more.tolist()]
        cells = [[_cut(row[at]) for at in kept] for row in table.rows[:most]]
        headings = [str(_cut(table.columns[at])) for at in kept]
        yield table._replace(title=f"{title} (further columns)" if number else title, columns=headings, rows=cells)


def _cut(cell: Cell) -> Cell:
    """A row must fit on a page."""
    return cell[:_LONGEST_CELL] + "…" if isinstance(cell, str) and len(cell) > _LONGEST_CELL else cell
