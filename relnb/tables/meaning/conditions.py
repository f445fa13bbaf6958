"""The one grammar for a text that gives several quantities, such as "Tj = 125 °C, 3.6 V, 1000 h"."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

import numpy as np

from relnb.tables.formats.numerals import marks, plain
from relnb.tables.meaning.units import SIZES, Unit, unit_in
from relnb.tables.meaning.vocabulary import header_words, tokens, words

TEMPERATURES = "junction_c", "temp_c", "ambient_c"
IDLE, UNREAD = "idle", "unread"
_MEASURES = {"hours": "time", "cycles": "time", "voltage": "volt"}
_DRIEST_C, _HOTTEST_C = 30, 350  # of the first number in 85/85, and of the second in -55/150
_UNIT = (
    r" ?(?:°|deg(?:rees?|\.)?) ?(?:[cfk](?![a-z]))?| ?%(?: ?rh(?![a-z]))?"
    r"| ?(?!(?:to|and|for|at)(?![a-z]))(?:k )?[^\W\d_]++(?! ?[=:≥≤<>])"
    r"(?: ?(?:/|per |an? ) ?(?:h|d|y|we|mo|cy|[cmuμn]m\^?2?)[a-z]*+)?"
)
_TOLERANCE = r"(?:(?:±|\+/?-) ?\d[\d.]*+|\+\d ?/ ?-\d\b)"
_NO_QUANTITY = "|".join(
    (
        r"(?<![^\W_])(?!(?:t[a-z]{0,3}|rh|v[a-z]{0,3}|x)\d++(?! ?=))[a-z]++\d++(?! ?°)[\w.-]*+",  # jesd22-a108
        rf"(?<![^\W\d_]){words('cells.methods').pattern}\W{{0,3}}\d[\d.-]*+(?! ?(?:°|%|[cv]\b|h))[a-z]?",
        rf"(?<![^\W\d_]){words('cells.measuring').pattern}[^.;]*+",
        r"\(\d\d? ?min\w*+\.?\)",  # the dwell at one end of a cycle
        r"\*\d\b|\(\d\)|\[\d\]|\^\d\b",  # a footnote's mark
        rf"{_TOLERANCE}(?: ?(?:°? ?c\b|°|%))?",
    )
)
# An atomic group, since before Python 3.11.5 a group with *+ keeps part of a failed repeat.
_DIGITS = r"\d++(?>(?:[.,]\d++)*)(?: 0\d\d\b)?|(?<![\w.])\.\d++"
_QUANTITY = re.compile(rf"{_NO_QUANTITY}|(?P<digits>{_DIGITS})(?: ?{_TOLERANCE})?(?P<unit>{_UNIT})?")
_RANGE = re.compile(r" ?(to|~|/|\.\.+|…|↔|⇔|→|<?->|<=?>|[-—÷]) ?(?P<sign>[-+]?) ?")
_LIST = re.compile(r" ?(?:[/,;&]|,? ?and) ?")
_UNIT_AHEAD = re.compile(r"[(\[](° ?[cf]|h|hrs|hours|days|years|v)[)\]][ :=|]*$")  # as in "Life (years): 15"
_LABEL = re.compile(r"[^,;/]{0,24}$")
_AFTER = re.compile(r"[ (]{0,2}([^\W\d_]++)(?! ?[=:≥≤<>]| ?[-+]?\d)")


@dataclass
class Conditions:
    """`values` are in °C, hours, volts and percent. A "percent" may be a humidity.

    `idle` quantities change no answer, as a dwell does not, while `unread` ones might. A `doubtful` value needs a
    decimal mark. `words` is the text without its quantities.
    """

    values: dict[str, list[float]] = field(default_factory=dict)
    idle: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    doubtful: set[str] = field(default_factory=set)
    words: str = ""

    def one(self, *names: str) -> float:
        """Of the first name that is given: NaN for none, and infinite for several different values."""
        found = next((set(self.values[name]) for name in names if name in self.values), {np.nan})
        return np.inf if len(found) > 1 else found.pop()


@dataclass
class _Term:
    text: str
    digits: str
    unit: tuple[str, ...]
    before: str  # all since the last term
    then: str  # the next few letters
    is_first: bool
    name: str = ""
    sign: int = 1

    @property
    def after(self) -> str:
        """The next word, unless it is the label of the next term."""
        return found[1] if (found := _AFTER.match(self.then)) else ""

    @property
    def label(self) -> str:
        return " ".join(tokens(found[0])) if (found := _LABEL.search(self.before[-24:])) else ""

    def says(self, listed: str, *, following: bool = True) -> bool:
        near = " ".join([*self.label.split()[-3:], *(tokens(self.after) if following else ())])
        return bool(header_words(listed).within(near))

    @property
    def size(self) -> float:
        return self.sign * float(plain(self.digits, marks(self.digits)[0]))


@lru_cache(maxsize=4096)
def conditions_in(text: str, mark: str | None = None, degrees: str = "") -> Conditions:
    """`text` is tidy. `mark` is the table's decimal mark, and `degrees` the unit of a temperature that names none.

    >>> conditions_in("htol per jesd22-a108, tj = 257 °f, 168/500/1,000 hrs").values
    {'junction_c': [125.0], 'hours': [1000.0]}
    >>> found = conditions_in("-55°c / +150°c, 2 cycles/hour, 15 min dwell")
    >>> found.values, found.idle
    ({'low_c': [-55.0], 'temp_c': [150.0], 'cycles_per_day': [48.0]}, ['15 min'])
    """
    text = text.replace("_", " ").replace("r.h", "rh")
    terms, found = list(_terms(text)), Conditions(words=_QUANTITY.sub(lambda m: " " if m["digits"] else m[0], text))
    for term in terms:
        term.name = _name(term) if marks(term.digits) else UNREAD
    for first, second in reversed(list(pairwise(terms))):
        _join_times(first, second)
    for first, second in pairwise(terms):
        others = any(t.name in TEMPERATURES for t in terms[:8] if t is not first and t is not second)
        _join_temperatures(first, second, np.inf if degrees else _HOTTEST_C, others=others)
    _keep_extremes(terms)
    for term in terms:
        if term.name in (IDLE, UNREAD, ""):
            (found.idle if term.name == IDLE else found.unread).append(term.text)
        elif term.name != "readout":
            found.values.setdefault(term.name, []).append(_value(term, found, mark, degrees))
    return found


def _terms(text: str) -> Iterator[_Term]:
    end, before, is_first = 0, "", True
    for found in _QUANTITY.finditer(text):
        before, end = before + text[end : found.start()], found.end()
        if not found["digits"]:
            before += "" if found[0][0] in "(*[^±+" else "#"  # A name parts two numbers, and a mark does not.
        else:
            ahead = _UNIT_AHEAD.search(before[-16:])
            unit, then = found["unit"] or (ahead[1] if ahead else ""), text[found.end() : found.end() + 24]
            spelt = tokens(unit) or (("deg",) if re.match(" ?(°|deg)", unit) else ())
            term = _Term(found[0].strip(), found["digits"], spelt, before, then, is_first)
            # After a word or a quantity, a dash may only part the two.
            minus = re.search(r"[ ,;:=(/~≥>≤<]-$|[,;:=(] ?- $", ("," if term.is_first else "") + term.before[-4:])
            term.sign, before, is_first = -1 if minus else 1, "", False
            yield term


def _name(term: _Term) -> str:
    """What a term is, by its unit or else by its label."""
    unit, bounded = term.unit, bool(re.search(r"[<≤]=? ?[-+]?$", term.before[-5:]))
    if _is_degrees(term):
        return UNREAD if bounded else _temperature_name(term)
    if "rh" in unit or (unit in ((), ("pct",)) and term.says("humidity")):
        return IDLE if bounded else "humidity_pct"
    if unit == ("pct",):
        return UNREAD if term.says("part_time") else IDLE if term.after or term.says("voltage") else "percent"
    if " ".join(unit) in SIZES["volt"] or (not unit and term.says("voltage", following=False)):
        return IDLE if not unit and term.then.lstrip().startswith("*") else "voltage"  # as in "Vcc = 1.1 * Vnom"
    if unit == ("cph",) or (unit[:1] == ("cycles",) and unit[-1] in ("h", "days")):
        return "cycles_per_day"
    if unit and set(unit) <= {"k", *SIZES["time"]} and unit != ("k",):
        if term.says("part_time"):
            return UNREAD
        in_a_cycle = term.says("dwell") or SIZES["time"][unit[-1] if unit[-1] != "k" else "h"] < 1
        return "cycles" if "cycles" in unit else IDLE if in_a_cycle else "hours"
    if unit in (("failures",), ("failed",)):
        return "failures"
    if " ".join(unit) in SIZES["count"] or (not unit and term.says("sample", following=False)):
        return "units"
    return IDLE if unit or re.search(r"[a-z] ?[=:] ?[-+]?$|[x*] ?$", term.before[-5:]) else ""


def _is_degrees(term: _Term) -> bool:
    if term.unit in (("c",), ("deg",)):
        return True
    if term.unit in (("k",), ("f",)):  # 10k is a resistor or a count, and 1f a failure.
        return "°" in term.text or (200 <= term.size <= 800 if term.unit == ("k",) else len(term.digits) > 1)
    return not term.unit and term.says("temperature", following=False)


def _temperature_name(term: _Term) -> str:
    names = {"swing": "swing_c", "of_use": IDLE, "lowest": "low_c", "junction": "junction_c", "ambient": "ambient_c"}
    # At the start of a text, TC is the name of a test and not the case's temperature.
    named = term.label == "tc" and not re.search("[=:≥>]", term.before)
    return next((name for listed, name in names.items() if term.says(listed) and not named), "temp_c")


def _join_times(first: _Term, second: _Term) -> None:
    """In "168/500/1000 h" all but the last are readouts."""
    listed = second.name in ("hours", "cycles", "readout") and _LIST.fullmatch(second.before)
    alike = first.name == "" or (first.name in ("hours", "cycles") and first.unit == second.unit)
    # The second number of "60/90, 1000 h" goes with the first.
    paired = first.before.strip() == "/" != second.before.strip() and not first.is_first
    if listed and alike and not paired and 0 <= first.size < second.size:
        first.name, first.unit = "readout", second.unit


def _join_temperatures(first: _Term, second: _Term, hottest: float, *, others: bool) -> None:
    """Two numbers may be the ends of a range, or a temperature and a humidity. `others` are temperatures too."""
    if not (link := _RANGE.fullmatch(second.before)) or first.name not in ("", *TEMPERATURES):
        return
    name = next((term.name for term in (first, second) if term.name in TEMPERATURES), "" if others else "temp_c")
    if link[1] == "/" and second.name in ("percent", "humidity_pct") and name:
        first.name, second.name = name, "humidity_pct"
    elif second.name in ("", *TEMPERATURES) and name:
        second.sign = -1 if link["sign"] == "-" else 1
        if link[1] == "/" and not second.name and first.size >= _DRIEST_C and 0 < second.size <= 100:
            first.name, second.name = name, "percent"
        elif re.search(r"- $", first.before[-2:]) and first.sign > 0:
            first.name = UNREAD  # It may be a dash or a minus.
        elif second.name or second.size <= hottest:
            first.sign = -1 if first.before.endswith("-") else first.sign
            first.unit, second.unit = first.unit or second.unit, second.unit or first.unit
            low, high = sorted((first, second), key=lambda term: term.size)
            low.name, high.name = "low_c", name


def _keep_extremes(terms: list[_Term]) -> None:
    """A cycle such as "-40 ~ 25 ~ 100 ~ 25 °C" passes through the temperatures between its ends."""
    steps = [term for term in terms if term.name in ("low_c", "temp_c")]
    chained = all(_RANGE.fullmatch(term.before.lstrip("#")) and "/" not in term.before for term in steps[1:])
    if len(steps) > 2 and chained and len({term.unit for term in steps}) == 1:
        low, *between, high = sorted(steps, key=lambda term: term.size)
        low.name, high.name = "low_c", "temp_c"
        for term in between:
            term.name = IDLE


def _value(term: _Term, found: Conditions, mark: str | None, degrees: str) -> float:
    allowed, counted = marks(term.digits), term.name in ("hours", "cycles", "failures", "units")
    if len(allowed) == 2 and (seen := re.search("[.,]", term.digits)):
        # Only a voltage is as often written with thousands as with decimals.
        usual = "." if seen[0] == ("," if counted else ".") else None if counted or term.name == "voltage" else ","
        allowed = (mark if counted or term.name == "voltage" else None) or usual or "."
        found.doubtful |= set() if mark or usual else {term.name}
    number = np.array(term.sign * float(plain(term.digits, allowed[0])))
    if term.name.endswith("_c"):
        unit = unit_in(term.unit, "temp").name or degrees
        return float(Unit(unit).convert(number, "rise" if term.name == "swing_c" else "temp"))
    if term.name == "cycles_per_day":
        return float(number * (1 if term.unit[-1] == "days" else 24))
    measure = _MEASURES.get(term.name)
    return float(unit_in(term.unit, measure).convert(number, measure) if measure else number)
