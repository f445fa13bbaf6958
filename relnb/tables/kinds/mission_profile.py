"""Mission profiles: one row a condition, over the whole life."""

import numpy as np
import pandas as pd

from relnb.core.checks import POSITIVE, Array
from relnb.methods.conventions import YEAR
from relnb.methods.profile_checks import looks_like_shares, whole_life_note
from relnb.tables.formats.cells import Flags, quote
from relnb.tables.kinds.profile_cycles import RATES, cycles_from_rates
from relnb.tables.kinds.stresses import humidity, level_in_own_unit, one_unit, swing, temperatures
from relnb.tables.kinds.times import find_unit_column, times
from relnb.tables.meaning.roles import roles_of
from relnb.tables.structure.account import Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.leftovers import ask_if_hinted, ask_role, hinted, need
from relnb.tables.structure.notes import stated_in_headings
from relnb.tables.structure.rows import check_widths
from relnb.tables.structure.table import SourceTable
from relnb.tables.structure.totals import check_totals, leave_out_sums

ROLES = roles_of("profile")
_PERIODS = {"hours_per_day": 24, "hours_per_year": YEAR}


def prepare(table: SourceTable) -> None:
    check_widths(table)
    _keep_one_profile(table)
    find_unit_column(table)
    for column in table.find_all("hours"):
        if not column.chosen and not column.unit.name and table.where(column, ".*%").any():
            table.recast(column, "share")
    for column in table.find_all("powered"):
        if not column.chosen and ({"w", "mw"} & set(column.words) or _has_fractions(table, column)):
            table.recast(column, None)  # It gives watts.


def _has_fractions(table: SourceTable, column: Column) -> bool:
    return bool((pd.to_numeric(table.labels(column), errors="coerce") % 1 > 0).any())


def _ask_swing_or_rise(table: SourceTable) -> None:
    """With no cycles to go with it, a ΔT is likely to be the self-heating."""
    delta, heated = table.find("swing_c"), table.find("temp_c") or table.find("ambient_c")
    if not delta or not heated or heated.says("junction") or delta.chosen or "swing" in delta.words:
        return
    if not any(map(table.find, ("cycles", *RATES, "rise_c"))) and not table.blank(delta).all():
        ask_role(table, delta, "rise_c", "swing_c")


def build(table: SourceTable) -> pd.DataFrame:
    if not table.find("share"):
        ask_if_hinted(table, "hours", "share")
    ask_if_hinted(table, "cycles", "cycles_per_year", "cycles_per_day")
    for slot in ("swing_c", "temp_c"):
        ask_if_hinted(table, slot)
    for unknown in [] if table.find("powered") else hinted(table, "powered"):
        ask_role(table, unknown, "share" if table.where(unknown, r".*(%|\d[.,]?\d).*").any() else "powered")
    _ask_swing_or_rise(table)
    if sizes := [c for slot in ("hours", "share", "cycles") if (c := table.find(slot))]:
        degrees = table.find("temp_c") or sizes[0]
        amounts = np.column_stack([table.numbers(c) for c in sizes])
        if table.blank(degrees).any() or table.find("label"):
            leave_out_sums(
                table, amounts, np.where(table.blank(degrees), np.nan, table.codes(degrees))[:, None], chance=True
            )
    found = _amounts(table) | _temperatures(table) | humidity(table)
    for slot in ("ambient_c", "voltage", "field", "current", "swing_c", "cycles_per_day"):
        if column := table.find(slot):
            free = table.use(column).role.measure == "free"
            read = level_in_own_unit if slot in ("field", "current") else one_unit
            found[slot] = read(table, column) if free else table.numbers(column)
    cycles = cycles_from_rates(table, found)
    found = {name: found[name] for name in ("hours",) if name in found} | cycles | found | cycles
    found |= _from_ends(table, found)
    named = {"label": table.labels(table.use(label))} if (label := table.find("label")) else {}
    return pd.DataFrame(named | found).assign(powered=_powered(table))


def _from_ends(table: SourceTable, found: dict[str, Array]) -> dict[str, Array]:
    """Tmin and Tmax give a cycle's swing. The higher is also the temperature of a row that has no other."""
    if not (ends := swing(table)):
        return {}
    blank, high = np.full(len(table), np.nan), table.used["high_c"]
    own, degrees = found.get("swing_c", blank), found.get("temp_c", blank)
    table.refuse_any(np.abs(own - ends["swing_c"]) > 1e-6, high, "disagrees with the swing in its row.")
    if (lacking := np.isnan(degrees) & ~table.blank(high) & (found.get("hours", blank) > 0)).any():
        table.caution(f"The hours on {table.lines(table.rows[lacking])} were all taken to be at {high}.")
    cycled = (found.get("cycles", blank) > 0) & (ends["swing_c"] > 0)
    swings = {"swing_c": np.where(cycled, ends["swing_c"], own)} if cycled.any() else {}
    return swings | {"temp_c": np.where(np.isnan(degrees), table.numbers(high), degrees)}


def _temperatures(table: SourceTable) -> dict[str, Array]:
    found = temperatures(table)
    if "temp_c" in found and "rise_c" in found:
        table.note(f"Added {table.used['rise_c']} to {table.used['temp_c']}.")
        return {"temp_c": found["temp_c"] + np.nan_to_num(found["rise_c"])}
    return {"temp_c": found["temp_c"]} if "temp_c" in found else {}


def _amounts(table: SourceTable) -> dict[str, Array]:
    """The hours and the cycles of each row, over the whole life."""
    found, share = {}, table.find("share")
    if not share and not any(map(table.find, ("cycles", *RATES))):
        need(table, "hours")
    for slot in ("hours", "cycles"):
        if column := table.find(slot):
            found[slot] = times(table, column) if slot == "hours" else table.numbers(column)
            check_totals(table, table.use(column), found[slot])
    if share:
        found["hours"] = _shared_out(table, share, found.get("hours"))
    elif "hours" in found and not table.find("repeats"):
        found["hours"] = _whole_life(table, _own_hours(table, found["hours"]))
    if repeats := table.find("repeats"):
        found = _repeated(table, repeats, found)
    if table.choices.total_hours is not None and "total" not in table.used and not any(map(table.find, RATES)):
        table.caution("The table's own hours were used, not the total that was given with it.")
    return found


def _shared_out(table: SourceTable, column: Column, hours: Array | None) -> Array:
    shares = _shares(table, table.use(column))
    if hours is None:
        return shares * _total_hours(table, column)
    life = table.used["hours"]
    if np.allclose(shares, hours / np.nansum(hours), atol=0.006, equal_nan=True) and np.ptp(hours[~np.isnan(hours)]):
        table.note(f"{column} agrees with {life}, which was used.")
        return hours
    same, whole = len(np.unique(hours)) == 1, np.isclose(np.nansum(shares), 1, atol=0.011)
    # Equal shares of equal hours may be either: the life repeated on each row, or each row's own hours.
    if column.key == "share" and not column.chosen and not (same and whole and np.ptp(shares)):
        text = f"The table has both {life} and {column}. Does the share multiply the time in its row?"
        answers = {
            "no": f"No: {life} already gives each row's own time.",
            "yes": "Yes: each row has that share of its time.",
        }
        if table.choose("share", text, answers, Place(column=column)) == "no":
            return hours
    table.note(f"Multiplied {life} by {column}.")
    return np.asarray(hours * shares)


def _shares(table: SourceTable, column: Column) -> Array:
    """From 0 to 1. Without a percent sign, the sum shows which was meant."""
    values = table.numbers(column)
    check_totals(table, column, values)
    if column.key in _PERIODS:
        whole = _PERIODS[str(column.key)]
    else:
        signed = "pct" in column.words or table.where(column, ".*%").any()
        whole = 100 if (signed and not np.isclose(np.nansum(values), 1)) or np.nanmax(values, initial=0) > 1 else 1
    table.refuse_any((values < 0) | (values > whole), column, f"must be from 0 to {whole:,g}.")
    total = np.nansum(values) / whole
    if not table.find("hours") and (total > 1.011 or (total < 0.989 and column.key == "share")):
        text = (
            f"The shares in {column} add up to {100 * total:.4g} % of the time, and not to 100 %. "
            "Correct them if that is wrong."
        )
        table.choose("sum of shares", text, {"as given": "Use the shares as they are."}, Place(table.rows, column))
    return values / whole


def _total_hours(table: SourceTable, column: Column) -> float:
    given = table.choices.total_hours
    if (
        given is None
        and (stated := stated_in_headings(table, "life" if column.key in _PERIODS else "duration")) is not None
    ):
        given = stated[0]
    if given is None:
        life = "the whole life, powered or not" if column.key in _PERIODS else "all the rows together"
        table.ask(
            f"The column {column} gives only a share of the time. How many hours are there in {life}?",
            [],
            Place(column=column),
            "total_hours",
        )
    total = POSITIVE("total_hours", given)
    table.note(f"Each row has its share, in {table.use(column, 'total')}, of {total:,.12g} hours.")
    table.use(column, "hours")
    return total


def _own_hours(table: SourceTable, hours: Array) -> Array:
    column = table.used["hours"]
    if not column.says("cumulative") or len(hours) < 2 or not (np.diff(hours) > 0).all():
        return hours
    text = f"{table.cite(table.rows[1], column)} may include the hours of the row above. Are these running totals?"
    answers = {"own": "No: each row has only its own hours.", "running": "Yes: take away the hours of the row above."}
    running = table.choose("running hours", text, answers, Place(table.rows, column)) == "running"
    return np.diff(hours, prepend=0) if running else hours


def _keep_one_profile(table: SourceTable) -> None:
    """Two profiles of one life, such as a typical and a worst case, do not add up."""
    for column in [c for c in table.columns if c.says("profiles") and not c.holds_values and not c.chosen]:
        names = table.labels(column)
        if 1 < names.nunique() <= len(table) / 2:
            text = f"The column {column} names several profiles. Are they parts of one life, or different lives?"
            one = [table.line_option(f"Use only {quote(n)}.", table.rows[names != n]) for n in names.unique()[:8]]
            answers = {"parts": "They are parts of one life: add them."}
            table.choose("profiles", text, answers, Place(column=column), "parts", also=one)


def _whole_life(table: SourceTable, hours: Array) -> Array:
    """Hours that add up to 100, or to a day, a week or a month, may be shares of a longer life."""
    column, total, given = table.used["hours"], float(np.nansum(hours)), table.choices.total_hours
    if given is not None and np.isclose(POSITIVE("total_hours", given), total):
        table.use(column, "total")
        table.note(whole_life_note(total))
    elif not table.settled and looks_like_shares(total):
        text = (
            f"The numbers in {column} add up to just {total:g}. Are they the hours of the whole life, or shares of it?"
        )
        answers = {"hours": "They are the hours of the whole life.", "percent": "They are shares of a longer life."}
        assume = "hours" if given is None else "percent"
        if table.choose("hours or percent", text, answers, Place(table.rows, column), assume) == "percent":
            return hours / total * _total_hours(table, column)
        if "hours or percent" in table.answered:
            table.note(whole_life_note(total))
    return hours


def _repeated(table: SourceTable, column: Column, found: dict[str, Array]) -> dict[str, Array]:
    slot = "cycles" if "cycles" in found and "hours" not in found else "hours"
    amount = table.used.get(slot) or need(table, slot)
    if amount.says("total") and not column.chosen:
        text = f"The table has both {amount} and {column}. Is the first the time of one occurrence, or of them all?"
        answers = {"all": "It is the time of them all.", "one": "It is the time of one: multiply."}
        if table.choose("repeats", text, answers, Place(column=table.use(column)), "all") == "all":
            return found
    repeats = table.numbers(table.use(column))
    table.refuse_any(np.isnan(repeats) & (found[slot] > 0), column, "gives no number of times. Write 1 for once.")
    table.note(f"Multiplied {amount} by {column}.")
    return found | {slot: found[slot] * repeats}


def _powered(table: SourceTable) -> Flags:
    if column := table.find("powered"):
        on = table.is_word(table.use(column), "cells.on")
        table.refuse_any(~on & ~table.is_word(column, "cells.off"), column, "is not yes or no.")
        return on
    powered = np.ones(len(table), bool)
    if (label := table.find("label")) and (table.find("hours") or table.find("share")):
        idle = table.has_word(label, "cells.idle")
        if volts := table.find("voltage"):
            idle &= table.numbers(volts) != 0
        if idle.any():
            text = (
                f"{table.cite_first(idle, label)} may be a time without power, but no column says which rows are "
                "powered. Is it?"
            )
            answers = {
                "on": f"The part is powered on {table.lines(table.rows[idle])} too.",
                "off": "The part is not powered then.",
            }
            powered[idle] = table.choose("powered", text, answers, table.at(idle, label), "on") == "on"
    return powered
