"""A study's tables as CSV."""

import csv
import io
import re

from relnb.core import markup
from relnb.core.result import Cell
from relnb.reports.inputs import as_table, figures_table, sentences, titles
from relnb.reports.study import Study
from relnb.reports.summaries import summary_table

# Where a spreadsheet splits on semicolons or tabs, our quotation marks do not hold a cell together.
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=(?:[^\S\t\r\n]|")*[=+@-])')


def tables_csv(study: Study) -> bytes:
    """The tables one below the other, each under its title."""
    whose = [f"{label}: " if study.needs_labels else "" for label in study.labels]
    tables = [summary_table(study)] if study.names else []
    for name, r in zip(whose, study.results, strict=True):
        own = figures_table(r), *r.tables, markup.grounds(r, as_numbers=True)
        tables += [t._replace(title=name + t.title) for t in own if t.rows]
    tables += [as_table(". ".join([f"Data {n}", *titles(f)]), f) for n, f in enumerate(study.printed_tables, 1)]
    out = io.StringIO()
    writer = csv.writer(out)
    said = [[name + sentence] for name, r in zip(whose, study.results, strict=True) for sentence in sentences(r)]
    blocks = [[(table.title,), table.columns, *table.rows] for table in tables]
    blocks.insert(1 if study.names else 0, [*said])
    writer.writerows([map(_inert, row) for block in blocks for row in ((), *block)][1:])
    # Excel needs the mark to see UTF-8.
    return out.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: Cell) -> Cell:
    """A spreadsheet would run text that starts like a formula."""
    return _FORMULA_START.sub("'", cell) if isinstance(cell, str) else cell
