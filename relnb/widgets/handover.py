"""One panel's result as other panels' input, at the press of a button."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import Any, NamedTuple, Protocol

import pandas as pd

from relnb.core.result import Result
from relnb.reports.inputs import same_cells
from relnb.widgets.fields import Choice, Field, plain


class Party(Protocol):
    """What a handover needs of a panel."""

    function: Callable[..., Result]
    fields: dict[str, Field]
    presets: dict[str, Mapping[str, Any]]
    watchers: list[Callable[[], object]]
    examples: Any

    @property
    def outcome(self) -> Result | Exception: ...
    def written(self, values: Mapping[str, Any]) -> dict[str, Any]: ...
    def receive(self, typed: Mapping[str, Any], giver: Any) -> None: ...
    def holds(self, typed: Mapping[str, Any]) -> bool: ...
    def tell(self) -> None: ...


@dataclass(frozen=True, eq=False)
class Parcel:
    """A carried value. Tables are alike if their cells are, as after saving and opening."""

    value: Any

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Parcel):
            return False
        tables = [value for value in (self.value, other.value) if isinstance(value, pd.DataFrame)]
        return len(tables) == 2 and same_cells(*tables) if tables else bool(self.value == other.value)


@dataclass(frozen=True)
class Carried(Field):
    """An input with no control: it comes with a button's values, and says where they are from."""

    value: Any = None

    def read(self, typed: Parcel) -> Any:
        return typed.value

    def write(self, value: Any) -> Parcel:
        return value if isinstance(value, Parcel) else Parcel(value)


class Extras(NamedTuple):
    """What goes with the named values. In `values`, None clears what the giver does not know.

    `suggested` replace only an example's values. `words` go on the button.
    """

    values: Mapping[str, Any] = {}
    suggested: Mapping[str, Any] = {}
    words: str = ""


@singledispatch
def extras(result: object, taker: Callable[..., Result]) -> Extras:
    """Register a kind of result here, to send more with it to the panels of the method `taker`."""
    return Extras()


class Handover:
    """`offer` holds the named values that the button would give, by the input's name."""

    def __init__(self, giver: Party, takers: Sequence[Party], names: Mapping[str, str]) -> None:
        self._giver, self._takers, self._names = giver, takers, names
        self._refresh()
        # First, so that the giver's view shows the new offer.
        giver.watchers.insert(0, self._refresh)
        for taker in takers:
            taker.watchers.append(self._check)

    @property
    def words(self) -> str:
        names = {name: name.rpartition("_")[2].replace("ea", "Ea") for name in self.offer}
        parts = [f"{names[n]} {plain(v)}" if isinstance(v, float) else "these times" for n, v in self.offer.items()]
        *first, last = *parts, *dict.fromkeys(more.words for more in self._extras if more.words)
        return f"{', '.join(first)} and {last}" if first else last

    def give(self) -> None:
        for taker, more in zip(self._takers, self._extras, strict=True):
            suggested = {name: value for name, value in more.suggested.items() if _is_example(taker, name)}
            taker.receive(_typed(taker, {**suggested, **more.values, **self.offer}), self._giver)

    def _refresh(self) -> None:
        outcome = self._giver.outcome
        found = {to: getattr(outcome, name, None) for name, to in self._names.items()}
        found |= {name: float(f"{v:.4g}") for name, v in found.items() if isinstance(v, float)}
        self.offer: dict[str, Any] = {name: v for name, v in found.items() if v is not None}
        self._extras = [extras(outcome, taker.function) for taker in self._takers]
        # What was cleared is the user's to fill in, and the handover stands when they do.
        self._kept = [
            (taker, _typed(taker, {name: v for name, v in more.values.items() if v is not None} | self.offer))
            for taker, more in zip(self._takers, self._extras, strict=True)
        ]
        self.done = self._taken()

    def _taken(self) -> bool:
        return bool(self.offer) and all(taker.holds(typed) for taker, typed in self._kept)

    def _check(self) -> None:
        if self._taken() != self.done:
            self._giver.tell()


def _typed(taker: Party, values: Mapping[str, Any]) -> dict[str, Any]:
    return taker.written({name: value for name, value in values.items() if name in taker.fields})


def _is_example(taker: Party, name: str) -> bool:
    """Whether an input holds its declared value, or one that a preset or a drop-down enters."""
    if name not in taker.fields or name in taker.examples.accepted:
        return False
    loads = (values for f in taker.fields.values() if isinstance(f, Choice) for values in f.loads.values())
    examples = [{name: taker.fields[name].value}, *taker.presets.values(), *loads]
    return any(taker.holds(taker.written({name: values[name]})) for values in examples if name in values)
