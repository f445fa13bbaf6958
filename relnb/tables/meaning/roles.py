"""What a column can hold, and which of those things a header names."""

import re
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files
from typing import Any

from relnb.tables.formats.numerals import parse_number
from relnb.tables.meaning.units import is_unit
from relnb.tables.meaning.vocabulary import FILLERS, HeaderRule, Tokens, all_tokens, header_rules, header_words, tokens

IGNORE = "ignore"
_DECLARED = tomllib.loads(files(__package__).joinpath("roles.toml").read_text(encoding="utf-8"))
_VAGUE = {(word,) for word in ("n", "r", "s", "t", "min", "total", "days", "weeks", "months", "years")}
_READOUTS = "at_readout", "value_at_time"
BRACKETS = r"\([^)]*\)|\[[^]]*\]"
_TEMPERATURE = re.compile(
    r"(?:(?:@|\bat\b) ?)?(?:\bt[aj] ?[=≥>]+ ?)?(?<![\w.])([-+]?\d+(?:\.\d+)?) ?(?:[°º]|deg\.?)? ?c\b", re.I
)


@dataclass(frozen=True)
class Role:
    """Its headers are in the vocabulary, under the role's name."""

    label: str
    measure: str  # a key of SIZES, or "free", "text", "flag" or "result"
    slot: str = ""  # shared by roles that fill one column of the result
    unit: str = ""  # set where choosing the role chooses the unit
    adds: bool = False  # a total row sums it, and a merged cell cannot be shared out
    many: bool = False  # several columns may have it
    styles: tuple[str, ...] = ()  # the ways to write a cell that it takes, beside one plain number
    named_by: Callable[[str], bool] | None = None  # for a header that holds a value, such as "168 h"
    weak: bool = False  # a row of data could hold its header, so that alone marks no header row


NOT_USED = " (not used)"  # It ends the header of a kept column that would else be read for a role.
UNKNOWN = Role("", "free", styles=("times", "list", "marked"))


@dataclass(frozen=True, eq=False)
class Roles:
    """One kind of table's roles. Where two fit a header equally well, the first wins."""

    kind: str  # its section of the vocabulary
    by_name: Mapping[str, Role]
    least: int  # the fewest columns that such a table has
    life_tests_only: bool = False
    has_bare_names: bool = False  # a name with no number beside it is a row of data, and no heading
    usual: tuple[str, ...] = ()  # the roles that a question about an unknown column offers, if its cells suit them
    needed: tuple[str, ...] = ()  # of those, the ones that it cannot do without
    likely: tuple[str, ...] = ()  # the roles that an unknown column of numbers may have
    name: str = ""  # the kind's, in a sentence
    template: str = ""  # a small table to start from

    def score(self, cells: Sequence[str]) -> int:
        """How many roles these cells name, if they can be a header."""
        bare = [readings[0] for cell in cells if (readings := parse_number(cell))]
        # Bare numbers are the times of readouts only if they rise.
        named = cells if bare == sorted(set(bare)) else [cell for cell in cells if not parse_number(cell)]
        roles = [role_of(cell, self) for cell in named]
        keys = Counter(name for name in roles if name and name != "harmless")
        # A single "1000 h" or "125 °C" is more likely a value than a header.
        found = {key for key in keys if keys[key] > 1 or not self.by_name[key].named_by or key == "result"}
        # Several times that each name their unit, in rising order, are the headers of readouts.
        pairs = zip(named, roles, strict=True)
        timed = [cell for cell, name in pairs if name in _READOUTS and re.search(r"[^\W\d]", cell[:200])]
        times = [int(re.sub(r"\D", "", cell)[:12] or 0) for cell in timed]
        if len(times) > 2 and times == sorted(set(times)):
            return max(len(found), 2)
        return 0 if all(self.by_name[name].weak for name in found) else len(found)


def roles_of(kind: str, **named_by: Callable[[str], bool]) -> Roles:
    """As `roles.toml` declares them."""

    def frozen(entry: Mapping[str, Any]) -> dict[str, Any]:
        return {key: tuple(value) if isinstance(value, list) else value for key, value in entry.items()}

    entry = frozen(_DECLARED[kind])
    known = _DECLARED["shared"] | entry.pop("own")
    by_name = {name: Role(**frozen(known[name]), named_by=named_by.get(name)) for name in entry.pop("roles")}
    return Roles(kind, by_name, **entry)


def temperature_in(header: str) -> tuple[str, float | None]:
    """A header without the one temperature that it names, and that temperature.

    >>> temperature_in("Device hours at +150°C")
    ('Device hours', 150.0)
    """
    found = _TEMPERATURE.findall(header)
    return (_TEMPERATURE.sub(" ", header).strip(), float(found[0])) if len(found) == 1 else (header, None)


@lru_cache(maxsize=4096)
def role_of(cell: str, roles: Roles) -> str | None:
    cell = cell[:200]
    if cell in ("", "S", "C", "s", "c"):  # a status, though also a unit
        return None
    for name, role in roles.by_name.items():
        if cell == role.label or (role.named_by and role.named_by(cell)):
            return name
    rest, degrees = temperature_in(cell)
    timed = [name for name, role in roles.by_name.items() if role.measure == "time" and degrees is not None]
    aside = " ".join(tokens(" ".join(re.findall(BRACKETS, cell))))
    qualified = re.search(r"\d", aside) or header_words("qualifiers").within(aside)
    # After a time, an unknown word in brackets is likely to be an unknown unit.
    bare = [
        name
        for name, role in roles.by_name.items()
        if role.measure in ("flag", "text", "result") or not (qualified or role.measure == "time")
    ]
    tries = (cell, list(roles.by_name)), (rest, timed), (re.sub(BRACKETS, " ", cell), bare)
    return next(filter(None, (_best(text, names, roles) for text, names in tries)), None) or _of_names(cell, roles)


def _of_names(cell: str, roles: Roles) -> str | None:
    """A header such as "Date code/Product/Lot" lists names, of which the lot is the finest. "Rel lot #" is one."""
    if tokens(cell)[-2:] in (("lot", "number"), ("lot", "id")) and "lot" in roles.by_name:
        return "lot"
    keys = [role_of(part.strip(), roles) for part in cell.split("/")] if "/" in cell else [None]
    if not all(key in ("lot", "device", "process", "harmless") for key in keys):
        return None
    return min(keys, key=("lot", "device", "process", "harmless").index)


def suggests(cell: str, key: str, roles: Roles) -> bool:
    """Whether an unknown header holds a name of this role, and no word that could make it something else."""
    rules = header_rules(roles.kind, key)
    rests = [
        rest for rule in rules for name, rest in names_in(cell[:200], rule) if name not in _VAGUE and not rule.needs
    ]
    if not rests:
        return False
    measure, rest = roles.by_name[key].measure, min(rests, key=len)
    strange = [word for word in rest if not any(all_beside((word,), rule, measure) for rule in rules)]
    others = (role_of(word, roles) for word in strange if len(word) > 1)
    said = " ".join(rest)
    return not (
        header_words("qualifiers").within(said)
        or header_words("changes_meaning").within(said)
        or any(map(str.isdecimal, rest))
        or any(other and roles.by_name[other].measure != "text" for other in others)
    )


def _best(text: str, names: Sequence[str], roles: Roles) -> str | None:
    words, sizes = all_tokens(text), dict[str, int]()
    for name in names:
        for rule in () if roles.by_name[name].named_by else header_rules(roles.kind, name):
            if not rule.first_words.isdisjoint(words):
                sizes[name] = max(sizes.get(name, 0), _fits(text, rule, roles.by_name[name].measure))
    # A header is harmless only if it is nothing else.
    best = max(sizes, key=lambda name: (sizes[name] > 0, name != "harmless", sizes[name]), default=None)
    return best if best and sizes[best] else None


def _fits(text: str, rule: HeaderRule, measure: str) -> int:
    """The number of words in the longest name of the rule that fits the whole header."""
    if rule.needs and rule.needs.isdisjoint(tokens(text)):
        return 0
    return max((len(name) for name, rest in names_in(text, rule) if all_beside(rest, rule, measure)), default=0)


def names_in(text: str, rule: HeaderRule) -> Iterator[tuple[Tokens, Tokens]]:
    """Each name of the rule that the header holds, with the header's other words."""
    with_fillers, without = all_tokens(text), tokens(text)
    for name in () if rule.first_words.isdisjoint(with_fillers) else rule.names:
        header = without if FILLERS.isdisjoint(name) else with_fillers
        for at in range(len(header) - len(name) + 1) if name[0] in header else ():
            if header[at : at + len(name)] == name:
                yield name, tuple(w for w in header[:at] + header[at + len(name) :] if w not in FILLERS)


def all_beside(rest: Tokens, rule: HeaderRule, measure: str) -> bool:
    def allowed(word: str, following: str) -> bool:
        unit = following if word == "per" else word
        return word in rule.beside or is_unit(unit, measure) or (rule.numbers and word.isdecimal())

    return all(map(allowed, rest, (*rest[1:], "")))


def numbered(kind: str, role: str) -> Callable[[str], bool]:
    """Whether a header is one of the role's names with a number or a letter, as "Lot 2" is."""

    def fits(cell: str) -> bool:
        for rule in header_rules(kind, role):
            for _, rest in (*names_in(cell, rule), *names_in(re.sub(BRACKETS, " ", cell), rule)):
                own = [word for word in rest if word not in rule.beside]
                if len(own) == 1 and (own[0].isdecimal() or re.search(r"\w\w[ -][A-Z]\b", cell)):
                    return True
        return False

    return fits
