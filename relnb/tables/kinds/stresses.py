"""Columns that several kinds of table share: temperatures, voltages and other stresses."""

import re

import numpy as np

from relnb.core.checks import Array
from relnb.methods.life.table_checks import stress_note, swing_note
from relnb.methods.profile_checks import unit_note
from relnb.tables.formats.cells import listed
from relnb.tables.meaning.conditions import TEMPERATURES as DEGREES
from relnb.tables.meaning.vocabulary import header_words, tokens
from relnb.tables.structure.account import Place
from relnb.tables.structure.columns import Column
from relnb.tables.structure.condition_cells import settle_leftovers, stated, states, steady_degrees
from relnb.tables.structure.leftovers import ask_role, doubt_column, hinted, is_running_number, need
from relnb.tables.structure.table import SourceTable


def cells_say(table: SourceTable, column: Column, which: str) -> Array:
    return table.each(column, lambda text: header_words(which).within(" ".join(tokens(text))))


def _is_junction(table: SourceTable, column: Column) -> bool:
    return column.says("junction") or bool(
        table.where(column, ".*[tj].*").any() and cells_say(table, column, "junction").any()
    )


def temperature_column(table: SourceTable) -> Column | None:
    """The junction's, or else the nearest thing to it that the table has."""
    named = [*table.find_all("temp_c"), *table.find_all("ambient_c")]
    within = [
        column
        for column in (*table.find_all("conditions"), *table.find_all("test"))
        if (table.has_form(column) | states(table, column, *DEGREES)).any()
    ]
    columns = [c for c in named if not table.blank(c).all()] + within or named
    whole = (c for c in columns if _is_junction(table, c) and (c in named or cells_say(table, c, "junction").all()))
    best = next(iter(columns), None) if columns and columns[0].chosen else next(whole, next(iter(columns), None))
    if best and not best.chosen and not _is_junction(table, best):
        for column in hinted(table, "temp_c"):
            if column.says("junction") and not column.says("rise"):
                ask_role(table, column, "temp_c")
    return best


def temperatures(table: SourceTable) -> dict[str, Array]:
    """`temp_c` and, if that is not yet the junction's, the `rise_c` to add to it."""
    column, rise = temperature_column(table), table.find("rise_c")
    for unknown in [] if rise else hinted(table, "rise_c"):
        ask_role(table, unknown, "rise_c")
    if column and rise and _is_junction(table, column) and not rise.chosen:
        table.set_aside(rise, f"{column} is the junction's temperature already, so self-heating is not added to it.")
        rise = None
    found = {"rise_c": table.numbers(table.use(rise))} if rise else {}
    if not column:
        return found
    if not rise and not _is_junction(table, column):
        _caution_ambient(table, column)
    elif rise and column.key == "temp_c":
        column = table.recast(column, "ambient_c")
    return {"temp_c": steady_degrees(table, table.use(column, "temp_c"))} | found


def _caution_ambient(table: SourceTable, column: Column) -> None:
    in_cells = table.where(column, ".*[a-z]{2}.*").any() and cells_say(table, column, "ambient").any()
    if column.key == "ambient_c" or column.says("ambient") or in_cells:
        table.caution(
            f"{column} gives an ambient or case temperature. The junction is taken to be at that temperature, "
            "plus any self-heating that you give. Check that you have given it, if the parts dissipate power.",
            Place(column=column),
        )


def junction_temperature(table: SourceTable) -> dict[str, Array]:
    found = temperatures(table)
    return {"temp_c": found["temp_c"] + np.nan_to_num(found.get("rise_c", 0))} if "temp_c" in found else {}


def humidity(table: SourceTable) -> dict[str, Array]:
    if not (column := table.find("humidity_pct")):
        return {}
    values = table.numbers(table.use(column))
    sure = column.chosen or column.name == "humidity_pct" or table.where(column, ".*%.*").any()
    if not sure and 0 < np.nan_to_num(values).max() <= 1:
        ask_role(table, column, "humidity_fraction", "humidity_pct")
    return {"humidity_pct": values}


def optional_voltages(table: SourceTable, column: Column) -> Array:
    """Where the answer does not need them. Words such as "Vcc max" only describe a test, and give NaN."""
    plain, volts = table.has_form(column), np.full(len(table), np.nan)
    volts[plain] = table.numbers(column, table.rows[plain])
    if (bad := ~plain & table.where(column, r"#.*|.*\d.*") & plain.any()).any():
        text = f"{table.cite_first(bad, column)} is not one voltage, so that row is taken to give none. Correct it."
        table.caution(text, table.at(bad, column))
    return volts


def voltage(table: SourceTable) -> dict[str, Array]:
    """From its column, or else from the conditions if they give several levels."""
    column = table.find("voltage")
    if column and (column.chosen or table.gives_numbers(column)):
        return {"voltage": table.numbers(table.use(column))}
    for column in table.find_all("conditions") + table.find_all("test"):
        volts = stated(table, column, "voltage")
        if len(np.unique(volts[~np.isnan(volts)])) > 1:
            if np.isfinite(volts).all():
                table.use(column, "voltage")
                return {"voltage": volts}
            text = f"{column} names several voltages, which were not used. Give the voltage a column of its own."
            table.caution(text, Place(column=column))
    return {}


def swing(table: SourceTable) -> dict[str, Array]:
    """From the two ends of a cycle."""
    if not table.find("low_c") or not table.find("high_c"):
        return {}
    low, high = (table.numbers(need(table, end)) for end in ("low_c", "high_c"))
    table.refuse_any(low > high, table.used["low_c"], f"is above {table.used['high_c']}.")
    table.note(f"The temperature swing is {table.used['high_c']} less {table.used['low_c']}.")
    table.use(table.used["high_c"], "swing_c")
    return {"swing_c": high - low}


def _cycle(table: SourceTable) -> dict[str, Array]:
    """Its swing, its peak and its rate: from their own columns, or from cells such as "-40 to 125 °C, 2 cph"."""
    found = swing(table)
    if peak := table.find("high_c"):
        found["high_c"] = table.numbers(table.use(peak))
    for column in [] if found else (c for slot in ("conditions", "temp_c", "test") for c in table.find_all(slot)):
        if states(table, column, "low_c").all():
            low, high, rate = (stated(table, column, *names) for names in (["low_c"], DEGREES, ["cycles_per_day"]))
            table.refuse_any(~np.isfinite(high - low), column, "is not one cycle, such as -40 to 125 °C.")
            settle_leftovers(table, table.use(column, "swing_c"))
            table.set_aside(column, "It gives the two ends of a cycle.")
            found = {"swing_c": high - low, "high_c": high, "cycles_per_day": rate}
            break
    if often := table.find("cycles_per_day"):
        found["cycles_per_day"] = one_unit(table, table.use(often)) * (24 if often.key == "cycles_per_hour" else 1)
    return found


def stresses(table: SourceTable, *likely: str) -> dict[str, Array]:
    """Temperature, voltage and humidity, then every other column of numbers by its header.

    `likely` are other roles that a column with an unknown header may have.
    """
    cycle = _cycle(table)
    found = junction_temperature(table) | voltage(table) | humidity(table) | cycle
    found = {name: values for name, values in found.items() if not np.isnan(values).all()}
    if "swing_c" in found:
        table.note(stress_note("swing_c"))
    for column in table.columns:
        spare = column.key is None and column.words and not table.is_used(column) and table.is_numeric(column)
        if column.key == "stress" or (spare and not is_running_number(table, column, 4)):
            name = column.name
            if name in table.used or name in table.roles.by_name:
                name += " (stress)"
            if spare:
                doubt_column(table, column, [*likely, "stress"], "It was kept as another stress, which a fit may use.")
            else:
                table.note(stress_note(name))
                if column.says("swing") and "f" not in column.words and "swing_c" not in found:
                    table.note(swing_note(name))
            found[name] = one_unit(table, table.use(column, name))
    return found


def level_in_own_unit(table: SourceTable, column: Column) -> Array:
    """Its unit is noted as written, since mA is not MA, for whatever joins two tables."""
    cells = (re.sub(r"^[-+\d\s.,]*(e[-+]?\d+)?", "", word) for word in table.grid.words[table.codes(column)])
    in_header = re.findall(r"[(\[]([^)\]]+)[)\]]|[ _,]([mµμunkM]?[AV](?:/\S+)?)$", column.name[:200])
    if unit := next(filter(None, (*cells, *map("".join, in_header))), ""):
        table.note(unit_note(str(column.slot), unit))
    return one_unit(table, column)


def one_unit(table: SourceTable, *columns: Column) -> Array:
    """Numbers in any unit, so long as all cells have the same. Several columns are interleaved."""
    cells = [(int(at[0]), f.unit.name, c) for c in columns for at, f in table.forms(c) if f]
    cells.sort(key=lambda cell: cell[0])
    for first, name, column in cells:
        if name != cells[0][1]:
            problem = "is not in the unit of the cells before it. Use one unit throughout."
            table.refuse(table.rows[[first]], column, problem)
    if cells and cells[0][1]:
        table.note(f"The numbers in {listed(columns)} were kept in the unit of their cells.")
    return np.column_stack([table.numbers(column) for column in columns]).ravel()
