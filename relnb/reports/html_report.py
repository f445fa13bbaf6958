"""The HTML report: one file, which needs nothing else and prints cleanly."""

import base64
import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd
from markupsafe import Markup

import relnb
from relnb.core import markup
from relnb.core.result import Cell, Result, Table
from relnb.plots.chart import Chart
from relnb.reports.inputs import as_table, for_a_reader, inputs_table, left_out_table
from relnb.reports.study import Study
from relnb.tables.reader import kind_of

_PRINTED_ROWS = 5000
_UNBROKEN_ROWS = 15  # A longer table goes on over the page, under its headings again.


class _Summary(NamedTuple):
    """A result on the first page, without the cautions and conditions that stand above it."""

    result: Result
    cautions: list[str]
    conditions: list[Sequence[Cell]]
    shares_cautions: bool


class _Data(NamedTuple):
    table: Table
    rows: int
    left_out: Table
    notes: list[str]


def report(study: Study) -> bytes:
    data = [_data(number, frame) for number, frame in enumerate(study.tables, 1)]
    footer = " · ".join(filter(None, (study.cover.part.strip(), study.title)))[:90]
    return render("report.html", study=study, summaries=list(_summaries(study)), data=data, footer=footer)


def _summaries(study: Study) -> Iterator[_Summary]:
    said: set[str] = set()
    in_force: dict[Cell, Cell] = {}
    for result in study.results:
        rows = inputs_table(result.call).rows if result.call else ()
        conditions = [row for row in rows if in_force.get(row[0]) != row[1]]
        cautions = [caution for caution in result.cautions if caution not in said]
        yield _Summary(result, cautions, conditions, len(cautions) < len(result.cautions))
        said |= set(cautions)
        in_force |= {row[0]: row[1] for row in conditions}


def _data(number: int, frame: pd.DataFrame) -> _Data:
    kind, left_out = kind_of(frame), left_out_table(frame)
    named = frame.head(_PRINTED_ROWS).rename(columns=lambda name: kind.heading(name, frame.columns))
    # The first page has the cautions, and the rows that were left out have a table.
    elsewhere = ("Caution:", "Left out") if left_out.rows else ("Caution:",)
    notes = [
        for_a_reader(n.removeprefix("Origin:")) for n in frame.attrs.get("notes", ()) if not n.startswith(elsewhere)
    ]
    return _Data(as_table(f"Table {number}: {kind.name}, as understood", named), len(frame), left_out, notes)


def render(template: str, **values: Any) -> bytes:
    """A printable page. Text is escaped unless it comes through one of the filters."""
    page: str = _pages().get_template(template).render(version=relnb.__version__, **values)
    return page.encode(errors="replace")


@functools.cache
def _pages() -> Any:
    import jinja2  # Not at the top: every page's kernel would hold it.

    pages = jinja2.Environment(
        loader=jinja2.PackageLoader("relnb.reports", "."), autoescape=True, undefined=jinja2.StrictUndefined
    )

    def trusted(build: Callable[..., str]) -> Callable[..., Markup]:
        return lambda *args: Markup(build(*args))

    pages.filters |= {
        "headline": trusted(markup.headline),
        "cautions": trusted(markup.cautions),
        "working": trusted(markup.working),
        "bullets": trusted(markup.bullets),
        "table": trusted(_table),
        "inputs": lambda call: inputs_table(call).rows,
        "css_text": trusted(lambda text: "".join(f"\\{ord(letter):06x}" for letter in text)),
        "plot": _plot,
    }
    return pages


def _table(table: Table) -> str:
    looks = ["long" * (len(table.rows) > _UNBROKEN_ROWS), "wide" * (len(table.columns) > 8)]
    return f'<div class="{" ".join(looks)}">{markup.table(table, _PRINTED_ROWS)}</div>'


def _plot(chart: Chart) -> Markup:
    from relnb.plots.canvas import image

    source = "data:image/svg+xml;base64," + base64.b64encode(image("svg", chart)).decode()
    shown = '<figure><img src="{0}" alt="{1}"><figcaption>{1}</figcaption></figure>'
    return Markup(shown).format(source, chart.about)
