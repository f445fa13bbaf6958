"""A study as plain text: its tables as CSV, and the Python that repeats it."""

import csv
import inspect
import io

import pandas as pd

import relnb
from relnb.methods.result import Cell
from relnb.reports.data import as_table, figures_table, plain, rows_of
from relnb.reports.study import Study


def tables_csv(study: Study) -> bytes:
    """The tables one below the other, each under its title."""
    tables = [t for r in study.results for t in (figures_table(r), *r.tables) if t.rows]
    tables += [as_table(f"Data {n}", frame) for n, frame in enumerate(study.tables, 1)]
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerows([_inert(r.answer)] for r in study.results)
    writer.writerows([f"Caution: {text}"] for r in study.results for text in r.cautions)
    for table in tables:
        writer.writerows(map(_inert, row) for row in ((), (table.title,), table.columns, *table.rows))
    # Excel needs the mark to see UTF-8.
    return out.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: Cell) -> Cell:
    """A spreadsheet would run text that starts like a formula."""
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell


def python_code(study: Study) -> bytes:
    """Every value goes in through `repr`, so text cannot become code."""
    imports, lines = {"import relnb"}, []
    for number, frame in enumerate(study.tables, 1):
        rows = "".join(f"        {row!r},\n" for row in rows_of(frame))
        columns = [str(name) for name in frame.columns]
        lines += [f"table{number} = pd.DataFrame(\n    [\n{rows}    ],\n    columns={columns!r},\n)"]
        imports.add("import pandas as pd")
    for call in study.calls:
        name, defaults = call.function.__name__, inspect.signature(call.function).parameters
        if name in relnb.__all__:
            name = f"relnb.{name}"
        else:
            imports.add(f"from {call.function.__module__} import {name}")
        arguments = "".join(
            f"    table{study.table_number(value)},\n"
            if isinstance(value, pd.DataFrame)
            else f"    {key}={plain(value)!r},\n"
            for key, value in call.inputs.items()
            if value is not None or defaults[key].default is not None
        )
        lines.append(f"result = {name}(\n{arguments})\nprint(result)")
    head = "\n".join(sorted(imports, key=lambda line: (line.startswith("from"), line)))
    return "\n\n".join([f"# Written by relnb {relnb.__version__}\n{head}", *lines]).encode() + b"\n"
