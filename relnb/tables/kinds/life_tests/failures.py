"""The failures of a life test, which several columns may give or contradict."""

import re
from dataclasses import replace

import numpy as np

from relnb.core.checks import Array
from relnb.tables.formats.cells import listed
from relnb.tables.meaning.roles import IGNORE
from relnb.tables.structure.account import Place
from relnb.tables.structure.choices import Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import hinted
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import summed

_COUNTED = r"\d+ (fail|rej)[a-z]*"


def counted_failures(table: SourceTable, from_results: Array | None) -> Array | None:
    """The failures in every column that counts them, or None if none does."""
    columns = [c for c in table.find_all("failures") if not table.is_used(c)]
    plain, kinds = ([c for c in columns if (c.key == "failures") == wanted] for wanted in (True, False))
    main = _main(table, plain)
    failures = from_results
    if main and failures is not None:
        differ = np.nan_to_num(summed(table, main), nan=0) != failures
        table.refuse_any(differ & ~table.blank(main), main, "differs from the failures in the result.")
    elif main:
        failures = summed(table, main)
        if main.says("per_lot") and table.find("lots"):
            table.refuse_any(failures > 0, main, "is for each lot. Give the failures of all the lots together.")
    added = [c for c in columns if c is not main and (c.chosen or (failures is None and c in kinds))]
    for column in added:
        more = summed(table, table.use(column, f"failures {column.index}"))
        failures = more if failures is None else np.where(np.isnan(failures), more, failures + np.nan_to_num(more))
    if added:
        table.use(main or added[0], "failures")
        table.note(f"Added up the failures in {listed([c for c in (main, *added) if c])}.")
    if failures is not None:
        _check_others(table, [c for c in kinds if c not in added] + _suspects(table), failures)
    return failures


def _main(table: SourceTable, plain: list[Column]) -> Column | None:
    """Of the columns that are plainly headed as failures, the one that holds them all."""
    best = [c for c in plain if c.chosen][:1] or [c for c in plain if not table.blank(c).all()] or plain[:1]
    best = [c for c in best if not c.says("cumulative")] or best
    best = [c for c in best if c.says("total")] or best
    if any((table.codes(c) != table.codes(best[0])).any() for c in best[1:]):
        options = [
            Option.giving(
                "They are different failures: add them.", dict.fromkeys((c.name for c in best), "more_failures")
            )
        ]
        options += [
            Option.giving(f"{c} holds all the failures.", {o.name: "failures" if o is c else IGNORE for o in best})
            for c in best
            if all((np.nan_to_num(table.numbers(c)) >= np.nan_to_num(table.numbers(o))).all() for o in best)
        ]
        table.ask_about(
            best[1], f"The columns {listed(best)} both count failures. Are they the same failures?", options
        )
    for column in plain:
        if column is not best[0] and not column.chosen:
            if not column.says("cumulative") and (table.numbers(column) > table.numbers(best[0])).any():
                table.recast(column, None)  # It cannot be part of the other, so it is asked about.
            else:
                table.set_aside(column, f"These failures are counted in {best[0]}.")
    return next(iter(best), None)


def _suspects(table: SourceTable) -> list[Column]:
    """Unknown columns of counts, whose header speaks of failures or which have none beside the failures."""
    source = table.used["failures"]
    beside = [c for c in table.find_all(None) if not c.words and c.index > source.index]
    beside = [c for n, c in enumerate(beside, 1) if c.index == source.index + n]
    role = table.roles.by_name["more_failures"]
    found = (replace(c, role=role) for c in (*hinted(table, "failures"), *beside))
    return [
        c for c in found if table.is_numeric(c) and not c.says("qualifiers") and not (table.numbers(c) % 1 > 0).any()
    ]


def _check_others(table: SourceTable, others: list[Column], failures: Array) -> None:
    main = table.used["failures"]
    counts = [np.nan_to_num(table.numbers(column)) for column in others]
    together = np.sum(counts, axis=0)
    parts = (len(others) > 1 and (together == failures).all()) or (main.says("total") and (together <= failures).all())
    for column, own in zip(others, counts, strict=True):
        table.set_aside(column, f"These failures are counted in {main}." if own.any() else "It holds no failure.")
        if parts or not own.any():
            continue
        options = [Option.giving("They are further failures: add them.", {column.name: "more_failures"})]
        leave = {"columns": {column.name: IGNORE}}
        if (more := own > failures).any():
            if column.key is None:
                options.append(Option("They are not failures of the parts: leave them out.", leave))
            text = f"{table.cite_first(more, column)} is more than {main} has, so it cannot be part of that count."
            table.ask(f"{text} Are these further failures?", options, table.at(more, column), "columns")
        options.append(Option(f"They are already counted in {main}.", leave))
        text = f"{table.cite_first(own > 0, column)} counts failures too. Are they already counted in {main}?"
        table.doubt(text, options, table.at(own > 0, column), "They were not added.")


def check_verdicts(table: SourceTable, columns: list[Column], failures: Array | None) -> Array | None:
    """Columns of Pass and Fail. Where nothing else counts the failures, Pass means none."""
    for column in columns:
        passed, failed = table.is_word(column, "cells.passed"), table.has_word(column, "notes.failures")
        if failures is None and passed.any():
            return _from_verdicts(table, column, passed)
        if failures is not None:
            table.refuse_any(
                failed & ~passed & (failures == 0), column, "says that units failed, but the row counts no failure."
            )
            table.set_aside(column, "The failures are counted in another column.")
    return failures


def _from_verdicts(table: SourceTable, column: Column, passed: Array) -> Array:
    problem = "does not give the number of failures. Write that number, or Pass for none."
    table.refuse_any(~passed & ~table.where(column, _COUNTED), column, problem)
    for remarks in table.find_all("remark"):
        told = passed & table.each(remarks, re.compile(r"\b([1-9]\d*|one|two) (\w+ )?(fail|rej)").search)
        table.refuse_any(told, remarks, f"speaks of failures, but {column} says Pass. Add a column of failures.")
    for limit in (c for c in table.columns if c.says("allowed") and (table.labels(c) != "0").any()):
        if table.where(limit, r"\d+").all():
            table.caution(f"{limit} lets a lot pass with failures, but Pass was read as none.", Place(column=limit))
    table.note(f"In {table.use(column, 'failures')}, Pass was read as no failure.")
    return table.numbers(replace(column, role=table.roles.by_name["failures"]))


def check_passed(table: SourceTable, units: Array, failures: Array) -> None:
    """Units that neither passed nor failed were lost, or else one of the three counts is wrong."""
    column = table.find("passed")
    if column and not table.is_used(column) and table.gives_numbers(column):
        differ = np.abs(units - failures - table.numbers(column)) > 0
        table.set_aside(column, "It agrees with the units and the failures.")
        if differ.any():
            at, counted = differ.argmax(), table.used["failures"]
            text = (
                f"{table.cite_first(differ, column)} is not the {units[at]:g} units less the {failures[at]:g} that "
                "failed."
            )
            options = [
                Option.giving("Every unit that did not pass is a failure.", {counted.name: IGNORE}),
                Option.giving(f"The other units did not fail: {counted} is right.", {column.name: IGNORE}),
            ]
            table.ask(f"{text} Which count is right?", options, table.at(differ, column), "columns")
