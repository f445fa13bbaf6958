"""The Python that repeats a study."""

import inspect

import pandas as pd

import relnb
from relnb.core.content import USUAL
from relnb.core.findings import ORIGIN, finding_in
from relnb.core.user_columns import about_columns
from relnb.reports.inputs import plain, rows_of, titles
from relnb.reports.study import Study


def _keyword(parameter: inspect.Parameter) -> str:
    return f"{parameter.name}=" if parameter.kind is parameter.KEYWORD_ONLY else ""


def python_code(study: Study) -> bytes:
    """Every value goes in through `repr`, so text cannot become code."""
    imports, lines = {"import relnb"}, []
    is_grouped = any(call.inputs.get("by") is not None for call in study.calls)
    for number, frame in enumerate(study.printed_tables, 1):
        rows = "".join(f"        {row!r},\n" for row in rows_of(frame))
        columns = [str(name) for name in frame.columns]
        about_it = "".join(f"# {title!r}\n" for title in titles(frame))
        lines += [f"{about_it}table{number} = pd.DataFrame(\n    [\n{rows}    ],\n    columns={columns!r},\n)"]
        if doubts := [note for note in frame.attrs.get("notes", ()) if finding_in(note) or note.startswith(ORIGIN)]:
            lines[-1] += f'\ntable{number}.attrs["notes"] = {doubts!r}'
        if is_grouped and (about := about_columns(frame)):
            lines[-1] += f"\ntable{number}.attrs |= {plain(about)!r}"
        imports.add("import pandas as pd")
    for label, call, result in zip(study.labels, study.calls, study.results, strict=True):
        left_to_it = {g.name for g in result.grounds if g.name in result.chooses and g.origin == USUAL}
        name, defaults = call.function.__name__, inspect.signature(call.function).parameters
        if name in relnb.__all__:
            name = f"relnb.{name}"
        else:
            imports.add(f"from {call.function.__module__} import {name}")
        arguments = "".join(
            f"    {_keyword(defaults[key])}table{study.table_number(value)},\n"
            if isinstance(value, pd.DataFrame)
            else f"    {key}={plain(value)!r},\n"
            for key, value in call.inputs.items()
            if key not in left_to_it and (value is not None or defaults[key].default is not None)
        )
        heading = f"print({label!r})\n" if study.needs_labels else ""
        lines.append(f"result = {name}(\n{arguments})\n{heading}print(result)")
    head = "\n".join(sorted(imports, key=lambda line: (line.startswith("from"), line)))
    return "\n\n".join([f"# Written by relnb {relnb.__version__}\n{head}", *lines]).encode() + b"\n"
