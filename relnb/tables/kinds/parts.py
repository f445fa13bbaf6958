"""A board's parts: one row for each kind of part."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from relnb.core.checks import Array
from relnb.tables.meaning.roles import roles_of, temperature_in
from relnb.tables.meaning.vocabulary import all_tokens, hints, words
from relnb.tables.structure.account import Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import ask_if_hinted, ask_role, need
from relnb.tables.structure.notes import notes_of
from relnb.tables.structure.rows import check_widths
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import summed

ROLES = roles_of("parts")
# In a rate's header: a confidence, the FIT's own unit, or a footnote's mark.
_HARMLESS = re.compile(r"\d+ ?%|(10\^9|10⁹|1e\+?0?9|billion)[ a-z-]*|[(\[]\d[)\]]", re.I)
_UNREAD = re.compile(r"\d|%|million|(/|per) ?h", re.I)
_ENERGY = re.compile(r"(\d*\.?\d+) ?ev\b", re.I)
# In a note or a remark. A unit matters whatever was read.
_STATED = {
    "temp_c": r"(\bat|[@=(]) ?\+?\d+ ?(°|º|deg\w*)? ?c\b",
    "ea": _ENERGY.pattern,
    "unit": r"\bfpmh\b|per million|^(years?|yrs?|days?|k ?hrs?)$",
}


def prepare(table: SourceTable) -> None:
    """A list may also give the temperature of a part's use or of its test, and neither may pass for the quoted one."""
    check_widths(table)
    for column in table.columns:
        is_other = words("header_words.of_use_or_test").within(" ".join(all_tokens(column.name)))
        is_degrees = column.key == "temp_c" or (column.key == "harmless" and column.says("temperature"))
        if is_other and is_degrees and not column.chosen:
            table.recast(column, None)
    unsure = [c for c in table.find_all("temp_c") if not c.chosen and not c.says("quoted") and c.name != "temp_c"]
    in_header = any(c.at_c is not None for slot in ("fit", "mttf_hours") for c in table.find_all(slot))
    for column in unsure:
        if in_header or len(table.find_all("temp_c")) > len(unsure):
            table.recast(column, None)
        else:
            text = f"{column} is taken as the temperature at which each figure is quoted, and not as that in your use."
            table.caution(f"{text} If that is right, name the column “Quoted at”.", Place(column=column))


def build(table: SourceTable) -> pd.DataFrame:
    found: dict[str, Any] = {}
    if names := [column for column in table.find_all("part") if not table.blank(column).all()][:2]:
        first, *second = (table.labels(table.use(column, f"part{' ' * at}")) for at, column in enumerate(names))
        found["part"] = (first + " " + second[0]).str.strip().array if second else first.array
    ask_if_hinted(table, "quantity")
    if counted := table.find("quantity"):
        found["quantity"] = summed(table, counted)
    else:
        table.caution("No column gives the quantity, so each row counts as one part. Add such a column.", Place())
    if not table.find("fit") and not table.find("mttf_hours"):
        for rate in (column for column in table.columns if column.says(hints("parts", "fit")) and not column.chosen):
            ask_role(table, rate, "fit", "per_million_hours")
        need(table, "fit")
    for slot in ("fit", "mttf_hours", "temp_c", "ea", "rise_c"):
        if column := table.find(slot):
            found[slot] = _numbers(table, table.use(column)) * (1000 if column.key == "per_million_hours" else 1)
            if column.at_c is not None and slot in ("fit", "mttf_hours") and not table.find("temp_c"):
                table.note(f"Took the quoted temperature from the header {column}.")
                found["temp_c"] = np.where(np.isnan(found[slot]), found.get("temp_c", np.nan), column.at_c)
    for column in (c for c in table.used.values() if c.slot in ("fit", "mttf_hours") and "ea" not in found):
        if energy := _ENERGY.search(column.name):
            table.note(f"Took the activation energy from the header {column}.")
            found["ea"] = np.full(len(table), float(energy[1]))
    _doubt_what_is_stated(table, found.keys())
    return pd.DataFrame(found)


def _doubt_what_is_stated(table: SourceTable, read: Collection[str]) -> None:
    """A temperature, an energy or a unit that stands beside the figures, and that nothing took, changes them all."""
    advice = "Give the figures in FIT, with columns for the quoted temperature and the energy."
    for column in (c for c in table.used.values() if c.key in ("fit", "mttf_hours") and c.unit.scale == 1):
        if not table.settled and _UNREAD.search(_HARMLESS.sub("", _ENERGY.sub("", temperature_in(column.name)[0]))):
            table.caution(f"The header {column} says more than was read from it. {advice}", Place(column=column))
    stated = re.compile("|".join(pattern for slot, pattern in _STATED.items() if slot not in read))
    for note in (note for note in notes_of(table) if stated.search(note.text)):
        table.caution(f"{note.quoted}, which was not used. {advice}", note.place)
    for column in (c for c in table.columns if not table.is_used(c) and not c.chosen):
        if (found := table.each(column, stated.search)).any():
            table.caution(f"{table.cite_first(found, column)} was not used. {advice}", table.at(found, column))


def _numbers(table: SourceTable, column: Column) -> Array:
    """A word such as "TBD" gives no figure. The method then names the part."""
    worded, values = table.where(column, r"[^\d#]*"), np.full(len(table), np.nan)
    for at, form in table.forms(column) if column.slot == "fit" else ():
        if form and form.unit.name not in ("", "fit", "fits"):
            table.refuse(table.rows[at], column, "is not a plain number of FIT. Convert it.")
    values[~worded] = table.numbers(column, table.rows[~worded])
    return values
