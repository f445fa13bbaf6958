"""The conditions of planned tests: in columns of their own, or together in a cell such as "85 °C / 85 % RH"."""

import re

import numpy as np

from relnb.core.checks import Array
from relnb.tables.kinds.stresses import cells_say, humidity
from relnb.tables.layout.columns import Column
from relnb.tables.layout.table import Table
from relnb.tables.layout.vocabulary import header_words, tokens

_NUMBER, _DEGREES = r"[-+]?\d+(?:\.\d{1,2})?", r" ?(?:°|deg\.?)? ?c\b"
# A slash or a dash parts two temperatures only after a negative one: 85/85 is a humidity test.
_ENDS = rf"(?P<low_c>{_NUMBER})(?:{_DEGREES}| ?°)? ?(?P<to>to|~|\.\.+|…|↔|[-—/]) ?(?P<temp_c>{_NUMBER})(?:{_DEGREES})?"
_LENGTH = r"\d{1,3}(?:,\d{3})+|\d+(?:\.\d{1,2})?"
_PARTS = (
    rf"(?P<temp_c>{_NUMBER})(?:{_DEGREES})? ?/ ?(?P<humidity_pct>\d+) ?(?:%|rh)",
    r"(?P<humidity_pct>\d+(?:\.\d+)?) ?(?:%|rh)",
    r"(?P<voltage>\d+(?:\.\d+)?) ?v\b(?!cc|dd)",
    rf"(?P<hours>{_LENGTH}) ?(?:h|hrs?|hours)\b",
    rf"(?P<cycles>{_LENGTH}) ?(?:cy|cyc|cycles)\b(?! ?(?:/|per|an?\b))",
    _ENDS,
    rf"ta ?=? ?(?P<ambient_c>{_NUMBER}){_DEGREES}",
    rf"(?:tj ?=? ?)?(?P<temp_c>{_NUMBER}){_DEGREES}",
)
_NOT_CELSIUS = r"(?:\d ?|° ?|deg\.? ?|\()[fk]\b(?! ?(?:h|cy))|fahrenheit|kelvin|℉"
_UNREAD = "cannot be read in full. Write it as in 130 °C, 85 % RH, 3.6 V, or give each condition a column of its own."


def conditions(table: Table) -> dict[str, Array]:
    found, named, rise = humidity(table), table.find("temp_c"), table.find("rise_c")
    if named and rise and (named.says("junction") or named.name == "temp_c") and not table.find("ambient_c"):
        table.set_aside(rise, f"{named} is the junction's temperature already, so self-heating is not added to it.")
    for slot in ("low_c", "swing_c", "voltage", "rise_c"):
        if column := table.find(slot):
            found[slot] = table.numbers(table.use(column))
    for slot in ("temp_c", "high_c", "ambient_c"):
        if column := table.find(slot):
            # A temperature that has self-heating beside it is the air's.
            heated = "rise_c" in found and not table.find("ambient_c")
            name = "ambient_c" if slot == "ambient_c" or heated else "temp_c"
            low, high = _temperatures(table, table.use(column, name))
            # What a cell says of itself, as in "Tj = 140 °C", outranks its column.
            of_air = cells_say(table, column, "ambient") | (name == "ambient_c")
            of_air &= ~cells_say(table, column, "junction")
            sides = {"ambient_c": np.where(of_air, high, np.nan), "temp_c": np.where(of_air, np.nan, high)}
            _add(table, found, column, {"low_c": low} | {n: v for n, v in sides.items() if not np.isnan(v).all()})
    if column := table.find("conditions"):
        cells = [_parts(table, column, at, text) for at, text in enumerate(table.grid.tidied[table.codes(column)])]
        names = {name for cell in cells for name in cell}
        _add(table, found, table.use(column), {n: np.array([cell.get(n, np.nan) for cell in cells]) for n in names})
    return found


def _add(table: Table, found: dict[str, Array], column: Column, more: dict[str, Array]) -> None:
    for name, values in more.items():
        had = found.get(name, values)
        table.refuse_any(np.abs(had - values) > 1e-6, column, "disagrees with another cell of its row.")
        found[name] = np.where(np.isnan(had), values, had)
        table.used.setdefault(name, column)


def _is_range(found: re.Match[str] | None) -> bool:
    return bool(found and (found["to"] not in "-—/" or found["low_c"].startswith("-")))


def _temperatures(table: Table, column: Column) -> tuple[Array, Array]:
    """The two ends of each cell such as "-55 to 150". A steady temperature has no low end."""
    matches = [re.fullmatch(_ENDS, text) for text in table.grid.tidied[table.codes(column)]]
    ranged = np.array([_is_range(found) for found in matches], bool)
    ends = np.full((len(table), 2), np.nan)
    if not table.blank(column)[~ranged].all():
        ends[~ranged, 1] = table.numbers(column, table.rows[~ranged])
    for at, found in enumerate(matches):
        if found and ranged[at]:
            both = np.sort([float(found["low_c"]), float(found["temp_c"])])
            ends[at] = both if found[0].endswith("c") else column.unit.convert(both, "temp")
    return ends[:, 0], ends[:, 1]


def _parts(table: Table, column: Column, at: int, text: str) -> dict[str, float]:
    """Every number in the cell must be understood, and no condition may come twice."""
    parts: dict[str, float] = {}
    if re.search(_NOT_CELSIUS, f"{text} ; {column.name.lower()}"):
        table.refuse(table.rows[[at]], column, "is not in °C. Write its temperatures in °C, or give them a column.")
    for pattern in _PARTS:
        found = re.search(rf"(?<![\d.])(?<!\d,){pattern}", text)
        if found and (pattern is not _ENDS or _is_range(found)):
            numbers = {n: float(value.replace(",", "")) for n, value in found.groupdict().items() if n != "to"}
            if not parts.keys() & numbers:
                parts |= numbers
                text = f"{text[: found.start()]} ; {text[found.end() :]}"
    if re.search(r"\d|δ|∆|delta|\bdt\b", text):
        table.refuse(table.rows[[at]], column, _UNREAD)
    if "temp_c" in parts and "ambient_c" not in parts and header_words("ambient").within(" ".join(tokens(text))):
        parts["ambient_c"] = parts.pop("temp_c")
    return parts
