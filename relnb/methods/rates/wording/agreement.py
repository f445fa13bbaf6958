"""Lots that disagree, in words."""

import math

from relnb.core.digits import count, percent, show
from relnb.core.result import Cell, Table
from relnb.methods.rates.agreement import FALSE_ALARMS, Disagreement, Group
from relnb.methods.rates.table_checks import row_names

COMPARED = (
    "Before pooling, the failures are compared with the accelerated hours, by process, temperature, voltage, "
    f"device and lot. If the lots are alike, this check gives a false alarm in at most {percent(FALSE_ALARMS)} of "
    "tables. Few failures cannot show a difference. A row that holds only failed units is not a lot by itself: it "
    "counts with the lot whose name it has."
)
_ADVICE = {
    "temperature": "The activation energy may be wrong, or another mechanism may rule at one temperature.",
    "voltage": "Voltage may speed these failures.",
}


def name(group: Group) -> str:
    """Fit for the middle of a sentence."""
    first = group.anchor.lots.iloc[0]
    if group.side in ("up to", "above"):
        heat = f"{show(first['junction_c'])} °C"
        return f"the tests at {heat} and below" if group.side == "up to" else f"the tests above {heat}"
    own = _own_name(group)
    return own if group.side == "in" else f"the lots other than {own}"


def _own_name(group: Group) -> str:
    lots, kind = group.anchor.lots, group.kind
    first, members = lots.iloc[0], list(dict.fromkeys(row_names(lots[:1000])))
    if kind == "lot":
        return _lot_name(group, members[0])
    if kind == "temperature":
        own = f"the tests at {show(first['junction_c'])} °C"
    elif kind == "voltage":
        own = "the tests " + ("with no voltage" if math.isnan(first["voltage"]) else f"at {show(first['voltage'])} V")
    else:
        own = f"the {kind} “{first[kind]}”" if first[kind] else f"the lots with no {kind} named"
    named = first["lot"] or (first["device"] and kind != "device")
    return f"{own} ({members[0]})" if named and len(members) == 1 else own


def _lot_name(group: Group, own: str) -> str:
    """A file's lines are numbered otherwise than the table's rows, so a lot without a name is described too."""
    first = group.anchor.lots.iloc[0]
    about = [f"process “{first['process']}”"] if first["process"] else []
    if not first["lot"]:
        units = group.anchor.lots["units"].to_numpy().sum()
        size = f"{show(group.anchor.exposure[1].sum())} device-hours" if math.isnan(units) else count(units, "unit")
        about.append(f"{size} at {show(first['junction_c'])} °C")
    return f"{own} ({', '.join(about)})" if about else own


def label(text: str) -> str:
    """A name that stands alone. A device's own spelling is kept."""
    return text[0].upper() + text[1:] if text.startswith(("the ", "row ", "lot ")) else text


def headline(found: Disagreement, own_fit: float, where: str, confidence: float) -> str:
    return (
        f"The lots disagree, so no one rate holds for them all. For {name(found.odd)} alone, the rate {where} "
        f"is at most {show(own_fit)} FIT, with {percent(confidence)} confidence."
    )


def caution(found: Disagreement, whose: str = "The lots") -> str:
    odd = found.odd
    energy = "" if found.ea is None else f" at {show(found.ea)} eV"
    advice = _ADVICE.get(odd.kind, "Look for what sets them apart.")
    return (
        f"{whose} differ by more than chance explains. Of {count(found.total, 'failure')}{energy}, {odd.seen:,} "
        f"came from {name(odd)}, where one common rate would give {show(odd.expected, 2)}. {advice} "
        "Do not quote the pooled figure: judge each group on its own tests."
    )


def table(found: Disagreement, junction_c: float, confidence: float) -> Table:
    energy = "" if found.ea is None else f" at {show(found.ea)} eV"
    rows: list[list[Cell]] = [
        [label(name(g)), g.seen, g.expected, float(g.pool.safe_fit(junction_c, confidence))] for g in found.peers
    ]
    columns = "Group", f"Failures{energy}", "Expected at one rate", "Own bound (FIT)"
    return Table("The groups with the most failures for their hours", columns, rows)
