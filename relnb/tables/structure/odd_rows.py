"""Rows that a word or a flag beside their numbers sets apart from the others."""

import numpy as np

from relnb.tables.formats.cells import Flags
from relnb.tables.meaning.roles import IGNORE
from relnb.tables.structure.account import LEAVE_COLUMN, Place
from relnb.tables.structure.choices import Option
from relnb.tables.structure.columns import Column
from relnb.tables.structure.table import SourceTable

USE_OR_NOT = "It belongs with the others: use the row.", "It does not: leave the row out."


def doubt_rows(
    table: SourceTable,
    found: Flags,
    column: Column,
    doubt: str,
    labels: tuple[str, str] = USE_OR_NOT,
    *,
    firm: bool = False,
) -> None:
    """Ask whether these rows count. `doubt` follows the quoted cell, and `labels` say yes and no."""
    if not (found := found & ~table.kept[table.rows]).any():
        return
    rows, text = table.rows[found], f"{table.cite_first(found, column)} {doubt}"
    options = [table.line_option(labels[0], rows, keep=True), table.line_option(labels[1], rows)]
    if firm:
        table.ask(text, options, Place(rows, column))
    table.doubt(text, options, Place(rows, column), f"The numbers on {table.lines(rows)} were used.")


def doubt_odd_rows(table: SourceTable) -> None:
    """Call this last, when it is known which columns were used."""
    for column in table.columns:
        if column.key == IGNORE or (column.holds_values and table.is_used(column)) or table.settled:
            continue
        odd = table.is_word(column, "cells.controls") | table.has_word(column, "cells.set_apart")
        if not odd.all() and not any(mark.place.column == column for mark in table.marks):
            doubt_rows(table, odd, column, "suggests that this row does not belong with the others. Does it?")
        if column.key in (None, "harmless") and not table.is_used(column):
            _doubt_flags(table, column)


def _doubt_flags(table: SourceTable, column: Column) -> None:
    """A column of Yes and No may say which rows to use. One of 1 and 0 is asked about as numbers."""
    yes = table.is_word(column, "cells.yes") & ~table.where(column, r"\d.*")
    if not yes.any() or yes.all() or not (yes | table.is_word(column, "cells.no") | table.blank(column)).all():
        return
    said = table.cell(table.rows[np.argmax(yes)], column)
    options = [
        table.line_option(f"Use only the rows with {said}.", table.rows[~yes]),
        table.line_option(f"Leave out the rows with {said}.", table.rows[yes]),
        Option.giving(LEAVE_COLUMN, {column.name: IGNORE}),
    ]
    text = f"The column {column} marks some rows with {said}. Does it say which rows to use?"
    table.doubt(text, options, table.at(yes, column), "Every row was used.")
