"""Giving each column its role, by its header or by the user's choice."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from relnb.core.checks import InputError
from relnb.tables.formats.cells import Flags, options, quote
from relnb.tables.meaning.roles import BRACKETS, IGNORE, NOT_USED, UNKNOWN, Role, Roles, role_of, temperature_in
from relnb.tables.meaning.units import CONVERTED, STRANGE, Unit, unit_in
from relnb.tables.meaning.vocabulary import Phrases, Tokens, header_rules, header_words, tokens
from relnb.tables.structure.headers import Header


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    words: Tokens
    key: str | None  # the role's name, IGNORE, or None where the header is not known
    role: Role
    chosen: bool = False
    stated_unit: Unit | None = None  # from a title, a note or the user
    strange_words: Tokens = ()  # in brackets, where a unit would stand

    @property
    def slot(self) -> str | None:
        return self.role.slot or self.key

    @property
    def unit(self) -> Unit:
        if self.role.unit:
            return Unit(self.role.unit)
        found = self.stated_unit or unit_in(self.words, self.role.measure)
        return Unit(STRANGE) if self.strange_words and found == Unit() and not self.stated_unit else found

    @property
    def at_c(self) -> float | None:
        """The temperature that the header names, as in "Hours at 125 °C"."""
        return temperature_in(self.name)[1]

    @property
    def holds_values(self) -> bool:
        return self.key not in (None, IGNORE) and self.role.measure != "text"

    def says(self, listed: str | Phrases | None) -> bool:
        """Whether the header holds one of these words, or of the list of that name."""
        found = header_words(listed) if isinstance(listed, str) else listed
        return bool(found and found.within(" ".join(self.words)))

    def __str__(self) -> str:
        return quote(self.name)


def assign(header: Header, roles: Roles, choices: Mapping[str, str], filled: Flags) -> list[Column]:
    chosen = {name: "harmless" for name in header.names if name.endswith(NOT_USED)} | _chosen(header, roles, choices)
    columns = []
    for index, (name, cell) in enumerate(zip(header.names, header.cells, strict=True)):
        key = chosen.get(name) or (cell if cell in _own_names(roles) else role_of(cell, roles))
        if cell or key or filled[index]:
            role = roles.by_name.get(key or "", UNKNOWN)
            columns.append(
                Column(index, name, tokens(cell), key, role, name in chosen, None, _strange_words(cell, key, roles))
            )
    return columns


def as_role(column: Column, key: str, roles: Roles) -> Column:
    return replace(column, key=key, role=roles.by_name[key], strange_words=_strange_words(column.name, key, roles))


def _strange_words(cell: str, key: str | None, roles: Roles) -> Tokens:
    if not key or key == IGNORE or roles.by_name[key].measure not in CONVERTED or cell == roles.by_name[key].label:
        return ()
    inside = " ".join(re.findall(BRACKETS, re.sub(r"\([a-e]\)", "", cell[:200])))  # (a) is a footnote's mark.
    said = header_words("no_units").finder.sub("", " ".join(tokens(inside)))
    return tuple(word for word in said.split() if word not in _known_words(roles) and not word.isdecimal())


@cache
def _known_words(roles: Roles) -> set[str]:
    rules = [rule for name in roles.by_name for rule in header_rules(roles.kind, name) if name != "harmless"]
    return {word for rule in rules for name in (rule.beside, *rule.names) for word in name if len(word) > 1}


def _own_names(roles: Roles) -> list[str]:
    """Headers such as `ambient_c`, which nobody writes but to name that role."""
    return [name for name in roles.by_name if "_" in name]


def _chosen(header: Header, roles: Roles, choices: Mapping[str, str]) -> dict[str, str]:
    names = {name.casefold(): name for name in header.names} | {n: n for n in header.names}
    chosen = {}
    for given, key in choices.items():
        text = " ".join(str(given).split())
        name = names.get(str(given)) or names.get(text.casefold())
        if name is None:
            raise InputError(f"must name headers of the table ({options(header.names)}); got {given!r}.", "columns")
        if not isinstance(key, str) or (key != IGNORE and key not in roles.by_name):
            known = ", ".join([*roles.by_name, IGNORE])
            raise InputError(f"must give {quote(name)} one of {known}; got {key!r}.", "columns")
        chosen[name] = key
    return chosen
