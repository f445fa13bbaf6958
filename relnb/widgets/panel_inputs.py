"""A panel's inputs: what each is now, whose it is, and the ways to change it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

from relnb.core.checks import choose
from relnb.core.content import ENTERED, EXAMPLE, USUAL
from relnb.reports.settings import COMPANY, NO_SETTINGS, Settings
from relnb.tables import Choices
from relnb.widgets import changes
from relnb.widgets.fields import Choice, Field, Loader, Switch
from relnb.widgets.history import History
from relnb.widgets.links import Carried, Link
from relnb.widgets.released_examples import Examples
from relnb.widgets.tables.cell_names import CellName
from relnb.widgets.tables.table_field import Rows, Sheet
from relnb.widgets.whose_values import LINKED, PRODUCT, Given, State, Values, is_same


class Surroundings:
    """What a panel stands in. A dashboard and a product each put their own in its place."""

    counts_any_input = False  # In a lesson a number is only something tried, and a table alone is data.

    @property
    def settings(self) -> Settings:
        return NO_SETTINGS

    def usual(self, panel: Any) -> Mapping[str, Any]:
        """The company's values, as typed. They give way to all others."""
        return {}

    def given(self, panel: Any, typed: Mapping[str, Any]) -> Mapping[str, Given]:
        return {}

    def share(self, typed: Mapping[str, Any]) -> None:
        """Take values that were typed over the product's."""

    def was_entered(self, panel: Any) -> None:
        """A person has typed into this panel."""

    def became_own(self, panel: Any, kept: Mapping[str, Any] | None) -> None:
        """A panel has left its example. It must go on showing the values that are `kept`."""


class PanelInputs:
    """`state` is all that it holds. Its values are worked out from that when they are wanted, so none goes stale."""

    def __init__(self, fields: Sequence[Field], presets: Mapping[str, Mapping[str, Any]] | None) -> None:
        self.fields = {field.name: field for field in fields}
        self.presets = dict(presets or {})
        self.watchers: list[Callable[[], object]] = []
        self.leader: Any = None
        self.followed: set[str] = set()  # the inputs that are the leader's
        self.links: list[Link] = []  # those that lead here, on or not
        self.readers: list[PanelInputs] = []  # the panels that read this one
        self.surroundings = Surroundings()
        self.history = History(lambda: self.state, self.restore)
        self._cell_names = {field.name: field for field in fields if isinstance(field, CellName)}
        self._starts: dict[tuple[int, bool], tuple[object, dict[str, Any]]] = {}
        self._values: tuple[int, Values] | None = None
        self.state: State
        self.reset()

    @property
    def values(self) -> Values:
        if self._values is None or self._values[0] != changes.count:
            self._values = changes.count, self._worked_out()
        return self._values[1]

    @property
    def typed(self) -> dict[str, Any]:
        return self.values.typed

    @property
    def preset(self) -> str:
        """The example that it shows, if it shows one unchanged."""
        return "" if self.state.is_touched or self.state.is_own else self.state.preset

    @property
    def snapshot(self) -> State:
        """For `restore`."""
        return self.state

    @property
    def links_on(self) -> list[Link]:
        return [link for at, link in enumerate(self.links) if at in self.state.links]

    @property
    def in_use(self) -> list[Field]:
        return [f for f in self.fields.values() if f.is_argument and self.shows(f)]

    @property
    def example_values(self) -> list[Field]:
        """The inputs in use that hold a value of the example's."""
        typed, origins, _ = self.values
        return [f for f in self.in_use if origins[f.name] == EXAMPLE and f.says_something(typed[f.name])]

    @property
    def overrides(self) -> dict[str, Given]:
        """What the product or a link gives for each input in use that has a value of its own, or the leader's."""
        typed, _, given = self.values
        held = (name for name in given if self.is_overridden(name) and self.shows(self.fields[name]))
        own = {name: given[name] for name in held if not given[name].is_blank and typed[name] != given[name].typed}
        return (
            {n: each for n, each in self.leader.overrides.items() if n in self.followed} | own if self.leader else own
        )

    @property
    def has_own_data(self) -> bool:
        state, tables = self.state, (f.name for f in self.fields.values() if isinstance(f, Rows))
        own = state.is_touched if self.surroundings.counts_any_input else not state.entered.keys().isdisjoint(tables)
        return own or any(other.has_own_data for other in self._sources)

    @property
    def examples(self) -> Examples:
        return Examples(self)

    @property
    def has_own_table(self) -> bool:
        has_table = any(isinstance(field, Rows) for field in self.fields.values())
        return has_table and self.has_own_data and not self.examples.has_example_table(self.typed)

    @property
    def _sources(self) -> list[Any]:
        return [*filter(None, [self.leader]), *(link.giver for link in self.links_on)]

    def is_overridden(self, name: str) -> bool:
        return self._stands_against(name, self.values.given.get(name, Given()))

    def _stands_against(self, name: str, given: Given) -> bool:
        """What was typed before the product had a value stays too, since nobody chose to replace it."""
        is_typed = name in self.state.entered and self.fields[name].says_something(self.state.entered[name])
        return name in self.state.overrides or (is_typed and given.origin == PRODUCT and not given.is_blank)

    def override(self, name: str) -> None:
        """Hold this input at its present value, or let it follow again. A switch takes along what it chooses from."""
        field = self.fields[name]
        names = (name, field.on, field.off) if isinstance(field, Switch) else (name,)
        own = self.state.entering({n: self.typed[n] for n in names}, overriding=names)
        self.restore(self.state.without(*names) if self.is_overridden(name) else own)

    def owns(self, field: Field) -> bool:
        return field.name not in self.followed

    def shows(self, field: Field) -> bool:
        return field.when is None or field.when(self.typed)

    def holds(self, typed: Mapping[str, Any]) -> bool:
        return all(self.typed[name] == value for name, value in typed.items())

    def set(self, **values: Any) -> Self:
        """Set inputs from code: `panel.set(use_c=70, confidence=0.9)`. It changes this panel alone."""
        return self._take(values, shared=False)

    def enter(self, **typed: Any) -> Self:
        """Set inputs as a person typed them. A value that the product holds is changed there."""
        return self._take(typed, shared=True)

    def receive(self, typed: Mapping[str, Any], giver: "PanelInputs") -> None:
        """Take a copy of values from another panel. They are the user's own only if that panel's data is."""
        self.history.remember("the values from another panel")
        if giver.has_own_data and not giver.examples.has_example_table(giver.typed):
            self.set(**typed)
        else:
            held = self._in_cells(self.typed, self.written(typed))
            self.restore(self.state._replace(start={**self.state.start, **held}, is_edited=True).without(*held))

    def edit(self, name: str, sheet: Sheet) -> None:
        """An example's table stays the example's, however it is edited, until it is adopted."""
        if self.values.origins[name] == EXAMPLE and name not in self.values.given:
            self.restore(self.state._replace(start={**self.state.start, name: sheet}, is_edited=True))
        else:
            self.enter(**{name: sheet})

    def load(self, preset: str) -> Self:
        self.restore(State(self.start_of(preset), preset))
        return self

    def reset(self) -> Self:
        return self.load(next(iter(self.presets), ""))

    def start(self, **values: Any) -> Self:
        """Make these inputs the only preset: the panel opens on them, and resets to them."""
        self.presets = {"Start": values}
        return self.reset()

    def use_own(self) -> Self:
        """Clear the example's values. What the user has entered stays."""
        if not self.state.is_own or self.example_values:
            with changes.together():
                self.leave_example()
                self.surroundings.became_own(self, None)
        return self

    def clear(self) -> None:
        """Begin the user's own work anew."""
        with changes.together():
            self.restore(State(self.state.start))
            self.use_own()

    def drop_carried(self) -> None:
        """Forget what came with a link that is no longer there."""
        names = [name for name, field in self.fields.items() if isinstance(field, Carried) and field.is_argument]
        start = {**self.state.start, **{name: self.fields[name].when_own for name in names}}
        self.restore(self.state._replace(start=start).without(*names))

    def accept(self, *names: str) -> Self:
        """Adopt the example's values of these inputs as the user's own, or all that are left."""
        left = [field.name for field in self.example_values]
        names, before = tuple(choose("An input's name", name, self.fields).name for name in names), dict(self.typed)
        with changes.together():
            if self.leader and (not names or (theirs := self.leader.fields.keys() & set(names))):
                self.leader.accept(*(theirs if names else ()))
            for link in () if names else self.links_on:
                link.giver.accept()
            own = (n for n in names or left if self.owns(self.fields[n]) and not self._is_linked(n))
            self.restore(self.state.entering({name: before[name] for name in own}))
            if not names:
                self.leave_example()
                self.surroundings.became_own(self, before)
        return self

    def restore(self, state: State) -> None:
        self.state = state
        self.tell()

    def tell(self) -> None:
        changes.made(watcher for panel in self._reached({}) for watcher in panel.watchers)

    def start_of(self, preset: str, *, own: bool = False) -> dict[str, Any]:
        """Every input as an example has it, or as the user's `own` work begins. A table is written only once."""
        values = choose("preset", preset, self.presets) if preset and not own else None
        if (id(values), own) not in self._starts:
            fields = [field for field in self.fields.values() if field.name not in self._cell_names]
            start = {field.name: field.when_own if own else field.write(field.value) for field in fields}
            chosen = {} if own else {f.name: f.value for f in fields if isinstance(f, Choice)} | dict(values or {})
            self._starts[id(values), own] = values, self._in_cells(start, start | self.written(chosen))
        return self._starts[id(values), own][1]

    def written(self, values: Mapping[str, Any]) -> dict[str, Any]:
        typed: dict[str, Any] = {}
        for switch in (field for field in self.fields.values() if isinstance(field, Switch)):
            values = switch.settled(values)
        for name, value in values.items():
            field = choose("An input's name", name, self.fields)
            typed[name] = field.write(value)
            if isinstance(field, Choice) and value in field.loads:
                loads = {k: v for k, v in field.loads[value].items() if k not in values}
                typed |= self.written({k: v for k, v in loads.items() if k in self.fields})
        return typed

    def _reached(self, found: dict["PanelInputs", None]) -> Iterable["PanelInputs"]:
        found[self] = None
        for reader in self.readers:
            if reader not in found:
                reader._reached(found)
        return found

    def _is_linked(self, name: str) -> bool:
        return name in self.values.given and self.values.given[name].origin == LINKED

    def leave_example(self) -> None:
        self.restore(self.state._replace(start=self.start_of("", own=True), preset="", is_own=True, is_edited=False))
        for follower in (reader for reader in self.readers if reader.leader is self):
            follower.leave_example()

    def _take(self, values: Mapping[str, Any], *, shared: bool) -> Self:
        (_, origins, given), typed, state = self.values, self.written(values), self.state
        # What a choice fills in is no word of the user's, and gives way to what they have entered.
        for field in (self.fields[name] for name in values):
            if type(field) is Choice and values[field.name] in field.loads:
                loads = {n: typed.pop(n) for n in field.loads[values[field.name]] if n in typed and n not in values}
                state = state._replace(start={**state.start, **loads}).without(*loads.keys() & set(field.redefines))
        cells = {name: typed[name] for name in self._cell_names if name in typed}
        tables = {self._cell_names[name].cells.table for name in cells} - typed.keys()
        typed = {n: v for n, v in self._in_cells(self.typed, typed).items() if self.owns(self.fields[n])}
        if edited := {name: typed.pop(name) for name in tables & typed.keys() if origins[name] == EXAMPLE}:
            state = state._replace(start={**state.start, **edited}, is_edited=True)
        theirs = {n for n in typed if shared and n in given and given[n].field and not self.is_overridden(n)}
        own = {n: v for n, v in typed.items() if n not in theirs and not self._only_loads(n)}
        overriding = (n for n in (*own, *cells) if n in given and not (shared and given[n].is_blank))
        with changes.together():
            self.restore(state.without(*theirs).entering(own, overriding=overriding))
            if theirs:
                self.surroundings.share({given[name].field: typed[name] for name in theirs})
            if shared:
                self.surroundings.was_entered(self)
        return self

    def _only_loads(self, name: str) -> bool:
        return isinstance(field := self.fields[name], Loader) and bool(field.loads)

    def _in_cells(self, held: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
        """The `new` inputs, with the named cells among them written into their tables."""
        typed = {name: value for name, value in new.items() if name not in self._cell_names}
        for cells in {self._cell_names[name].cells for name in new.keys() - typed.keys()}:
            named = {n: new[n].value for n, field in self._cell_names.items() if n in new and field.cells is cells}
            typed[cells.table] = cells.written(typed.get(cells.table, held[cells.table]), named)
        return typed

    def _worked_out(self) -> Values:
        state = self.state
        typed = {**state.start, **state.entered}
        origins = {name: ENTERED if name in state.entered else "" for name in self.fields}
        values = Values(typed, origins, {})
        for name in self.followed:
            typed[name], origins[name] = self.leader.typed[name], self.leader.values.origins[name]
        usual = self.surroundings.usual(self)
        self._lay_over(values, {name: Given(value, COMPANY) for name, value in usual.items()}, COMPANY)
        for link in self.links_on:
            linked, suggested = link.values(self)
            linked = {name: value for name, value in suggested.items() if name not in state.entered} | linked
            origin = EXAMPLE if link.giver.example_values else LINKED
            self._lay_over(values, {name: Given(value, LINKED) for name, value in linked.items()}, origin)
        shared = self.surroundings.given(self, typed)
        unlinked = {n: v for n, v in shared.items() if n not in values.given or not v.is_blank}
        self._lay_over(values, unlinked, PRODUCT if state.is_own else EXAMPLE)
        for name, field in self.fields.items():
            if name in self._cell_names and name not in typed:
                cells = self._cell_names[name].cells
                typed[name] = field.write(cells.held(typed[cells.table]).get(name))
            elif not origins[name] or (origins[name] == USUAL and field.needed_with):
                is_needed = bool(field.needed_with and typed[field.needed_with].strip())
                typed[name] = "" if is_needed and state.is_own else typed[name]
                origins[name] = USUAL if _is_usual(field, typed[name], is_needed=is_needed) else EXAMPLE
        for name, loader in self._loaders():
            fitting = (key for key, loads in loader.loads.items() if _all_same(typed, self.written(loads)))
            typed[name] = next(fitting, "")
        return values

    def _lay_over(self, values: Values, given: Mapping[str, Given], origin: str) -> None:
        values.given.update(given)
        for name, each in given.items():
            if not self._stands_against(name, each) and not each.is_blank:
                values.typed[name], values.origins[name] = each.typed, origin

    def _loaders(self) -> Iterator[tuple[str, Loader]]:
        return ((name, f) for name, f in self.fields.items() if isinstance(f, Loader) and f.loads)


def _is_usual(field: Field, typed: Any, *, is_needed: bool) -> bool:
    if isinstance(field, Rows):
        return typed is field.when_own
    return isinstance(field, Choice) or typed == "" or (not is_needed and typed == field.when_own)


def _all_same(typed: Mapping[str, Any], others: Mapping[str, Any]) -> bool:
    """Tables are compared by their text, which spares reading them."""
    return all(is_same(*(_text_of(value) for value in (typed[name], others[name]))) for name in others)


def _text_of(value: Any) -> Any:
    return value.source if isinstance(value, Sheet) and value.choices == Choices() else value
