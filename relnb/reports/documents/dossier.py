"""The dossier: a summary and the contents, each analysis, and then the data and the working as appendices."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from relnb.core import markup
from relnb.core.findings import ORIGIN, finding_in
from relnb.core.result import Ground, Result, Table
from relnb.core.symbols import key_to
from relnb.methods.product.summary import ProductSummary
from relnb.reports.documents import parts
from relnb.reports.documents.blocks import Block, Contents, Document, Heading, Text
from relnb.reports.inputs import for_a_reader, left_out_table
from relnb.reports.study import Study
from relnb.tables.reader import kind_of

_PRINTED_ROWS = 5000


def dossier(study: Study) -> Document:
    is_product = isinstance(study.results[0], ProductSummary)
    numbers = {at: number for number, at in enumerate(range(is_product, len(study.results)), 1)}
    headings = {at: f"{number}. {_name(study, at)}" for at, number in numbers.items()}
    body = [block for at in numbers for block in _analysis(study, at, headings[at], numbers)]
    appendices = {"The data": list(_data(study)), "The working": list(_working(study, headings))}
    for letter, (name, blocks) in zip("AB", (each for each in appendices.items() if each[1]), strict=False):
        body += [Heading(f"Appendix {letter}. {name}", 1, starts_page=letter == "A"), *blocks]
    title = parts.titled(study, study.title)
    first = list(parts.opening(study, "Reliability dossier" if is_product else "Reliability report", title))
    is_alone = len(numbers) == 1 and not is_product  # It is then its own summary.
    first += () if is_alone else _targets(study) if is_product else _overview(study, headings)
    if (contents := [block.text for block in body if isinstance(block, Heading) and block.level == 1])[1:]:
        first += [Heading("Contents"), Contents(contents)]
    first.append(Text(parts.DISCLAIMER, "quiet"))
    return parts.document(study, title, [first + body] if is_alone or not body else [first, body])


def _name(study: Study, at: int) -> str:
    call = study.results[at].call
    return study.labels[at] + (f": {call.title}" if study.names and call else "")


def _targets(study: Study) -> Iterator[Block]:
    summary = study.results[0]
    yield from parts.lead(summary, is_example=0 in study.examples)
    yield from summary.tables
    yield from map(parts.warning, summary.cautions)
    yield from (Heading("The product's use and targets"), parts.conditions(summary.grounds))
    yield from study.draw(summary)


def _overview(study: Study, headings: dict[int, str]) -> Iterator[Block]:
    if decision := study.decision:
        yield from parts.lead(decision)
    rows = [
        (
            heading,
            *((r.headline.label, r.headline.text) if r.headline else ("", "")),
            parts.verdict_of(r),
            len(r.cautions),
        )
        for heading, r in zip(headings.values(), study.results, strict=True)
    ]
    yield from parts.printed(
        Table("Summary", ("Analysis", "Quantity", "Headline", "Verdict", "Warnings"), rows), len(rows)
    )


def _analysis(study: Study, at: int, heading: str, numbers: dict[int, int]) -> Iterator[Block]:
    """Of several results on one table, the later ones do not repeat the first. Named ones each stand alone."""
    result, rows = study.results[at], _grounds(study, study.results[at])
    earlier = () if study.names else range(min(numbers), at)
    leader = next((other for other in earlier if _shares_data(study, study.results[other], result)), None)
    first = Result() if leader is None else study.results[leader]
    shared = _grounds(study, first)
    yield Heading(heading, 1)
    yield from parts.lead(result, is_example=at in study.examples)
    yield from (parts.warning(text) for text in result.cautions if text not in first.cautions)
    yield from parts.overrides(result)
    if leader is not None:
        yield Text(_sharing(result, first, [row for row in shared if row not in rows], numbers[leader]), "quiet")
    if own := [row for row in rows if row not in shared]:
        yield from (Heading("Further conditions" if shared else "Conditions"), parts.conditions(own))
    yield from study.draw(result)
    for table in result.tables:
        yield from () if table.folded or table in first.tables else parts.printed(table, _PRINTED_ROWS)
    for title, said in ("Notes", markup.notes_of(result)), ("Assumptions", result.assumptions):
        if new := [Text(text, "item") for text in said if text not in (*first.findings, *first.assumptions)]:
            yield Heading(title)
            yield from new
    if result.call:
        yield Text(f"Source: {result.call.source}.", "quiet")


def _shares_data(study: Study, one: Result, other: Result) -> bool:
    mine, theirs = ([*map(study.table_number, parts.tables_of(result).values())][:1] for result in (one, other))
    return bool(mine) and mine == theirs


def _sharing(result: Result, first: Result, others: Sequence[Ground], number: int) -> str:
    """`others` are the conditions of the `first` that do not hold."""
    also = "warnings, notes and assumptions" if set(result.cautions) & set(first.cautions) else "notes and assumptions"
    but = f", apart from: {'; '.join(row.label for row in others)}" if others else ""
    return f"It has the conditions of section {number}{but}. The {also} that it shares are given there."


def _grounds(study: Study, result: Result) -> list[Ground]:
    """A table goes by its number in the appendix."""
    tables = {name: f"Table {study.table_number(frame)}" for name, frame in parts.tables_of(result).items()}
    return [replace(g, value=tables[g.name]) if g.name in tables else g for g in parts.grounds(result)]


def _data(study: Study) -> Iterator[Block]:
    for number, frame in enumerate(study.printed_tables, 1):
        kind = kind_of(frame)
        table = parts.data_table(f"Table {number}: {kind.name}, as understood", frame.head(_PRINTED_ROWS), kind)
        yield from parts.printed(table, _PRINTED_ROWS, rows=len(frame))
        yield from _notes(frame)
        if (left_out := left_out_table(frame, only_counted=study.cover.counts_left_out)).rows:
            yield from parts.printed(left_out, _PRINTED_ROWS)


def _notes(frame: pd.DataFrame) -> Iterator[Text]:
    """The results have the findings, and the rows that were left out have a table."""
    for note in frame.attrs.get("notes", ()):
        if not finding_in(note) and not (frame.attrs.get("left_out") and note.startswith("Left out")):
            yield Text(for_a_reader(note.removeprefix(ORIGIN)), "item")


def _working(study: Study, headings: dict[int, str]) -> Iterator[Block]:
    """With the tables of detail, which would bury an analysis."""
    seen: list[Table] = []
    for at, heading in headings.items():
        steps = study.results[at].working
        detail = [table for table in study.results[at].tables if table.folded and (study.names or table not in seen)]
        seen += detail
        yield from [Heading(heading)] if steps or detail else ()
        yield from (Text(str(step), "item", f"{step.label}:") for step in steps)
        yield from (part for table in detail for part in parts.printed(table, _PRINTED_ROWS))
    if key := key_to(step for at in headings for step in study.results[at].working):
        yield from (Heading("The signs"), Text(key))
