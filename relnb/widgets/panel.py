"""The one mechanism behind every panel: fields, a function and a drawing."""

import logging
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Protocol, Self

from relnb.core.checks import InputError
from relnb.core.content import EXAMPLE
from relnb.core.findings import as_finding
from relnb.core.phrases import listed
from relnb.core.result import Figure, Result
from relnb.plots import charts
from relnb.plots.chart import Chart
from relnb.reports import Cover
from relnb.reports.settings import COMPANY
from relnb.widgets import changes
from relnb.widgets.argument_fields import fields_of
from relnb.widgets.fields import Field
from relnb.widgets.links import Carried, Link
from relnb.widgets.panel_inputs import PanelInputs
from relnb.widgets.tables.cell_names import CellName
from relnb.widgets.tables.table_field import Rows
from relnb.widgets.teaching import Teaching
from relnb.widgets.whose_values import LINKED, PRODUCT, is_same

_FOR_PYTHON = re.compile(r" \((?:in Python, )?[a-z_]+=(?:True|…|[{\[].*?[}\]])\)")  # A page has fields for these.


class View(Protocol):
    """All that a panel knows of whatever shows it."""

    box: Any


class Needed(InputError):
    """The user's work lacks these inputs."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self.fields = fields
        super().__init__(f"Still needed: {listed(field.label for field in fields)}.")


class _Inputs(dict[str, Any]):
    """A function's arguments. A named cell, or an input that is out of sight, can be looked up too."""

    def __init__(self, arguments: Mapping[str, Any], fields: Mapping[str, Field], typed: Mapping[str, Any]) -> None:
        super().__init__(arguments)
        self._fields, self._typed = fields, typed

    def __missing__(self, name: str) -> Any:
        return self._fields[name].read(self._typed[name])


class Panel(PanelInputs):
    """Inputs on the left; the answer, plot, cautions and working on the right.

    `function` takes one keyword for each field, and any in `fixed`, and returns a `Result`.
    `presets` are named sets of inputs, laid over the fields' own; the first is the start.
    A `complete` panel also has a folded field for each declared argument that `fields` leaves out.
    """

    make_view: ClassVar[Callable[["Panel"], View]]
    publish: ClassVar[Callable[["Panel"], None]]

    def __init__(
        self,
        title: str,
        function: Callable[..., Result],
        fields: Sequence[Field],
        *,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        draw: Callable[[Any], Sequence[Chart]] = charts,
        fixed: Mapping[str, Any] | None = None,
        complete: bool = False,
    ) -> None:
        self.title, self.function, self.draw, self.fixed = title, function, draw, dict(fixed or {})
        self.tab: str = title
        self.folds: Mapping[str, Sequence[str]] = {}
        self.table_tabs: Mapping[str, tuple[str, ...]] = {}
        self.is_wanted: Callable[[], bool] = lambda: (
            self.state.is_touched
        )  # in a report, if it is one of a dashboard's other jobs
        self.teaching: Teaching | None = None
        self.handover: Link | None = None  # the last link that leads from here
        self.cover: Callable[[], Cover] = Cover  # of its dashboard, if it is on one
        self._outcome: Result | Exception | None = None
        self._reason: list[object] = []  # all that the outcome rests on
        self._checked = -1
        super().__init__(fields_of(function, fields, unlisted=complete, fixed=fixed or ()), presets)

    def on_screen(
        self, tab: str, folds: Mapping[str, Sequence[str]] = {}, table_tabs: Mapping[str, tuple[str, ...]] = {}
    ) -> Self:
        """For a dashboard: a short name, and titles under which inputs are folded. Those under "" come first.

        Each of `table_tabs` shows the tables whose titles start so. The first of them leads, in place of the plot.
        """
        self.tab, self.folds, self.table_tabs = tab, folds, table_tabs
        return self

    def teach(
        self,
        *controls: str,
        figure: str | Callable[[Any], Figure] | None = None,
        say: str | Callable[[Any], str] | None = None,
        plot: int | str | Callable[[Any], Chart] = 0,
        against: str = "",
        target: str = "",
    ) -> Self:
        """For a lesson: show these inputs, one figure and one plot, and fold the rest. "example" is the list of those.

        `figure` is the label of the one to show in place of the headline, and `say` replaces the answer's sentence.
        `plot` is the place or the name of one of the result's. Each of the three may be a function of the result.
        With `against`, the plot is the figure along that input's slider, and the input `target` is a line across it.
        """
        self.teaching = Teaching(self, controls, figure, say, plot, against, target)
        vars(self).pop("_view", None)
        return self

    def plots(self, result: Result) -> Sequence[Chart]:
        """Those that are in sight."""
        return [self.teaching.chart(result)] if self.teaching else self.draw(result)

    @property
    def outcome(self) -> Result | Exception:
        """It is found when it is wanted, and again only when something that it rests on has changed."""
        if self._checked != changes.count or self._outcome is None:
            reason = self._rests_on()
            if len(reason) != len(self._reason) or not all(map(is_same, reason, self._reason)):
                self._outcome, self._reason = self._compute(), reason
            self._checked = changes.count
        assert self._outcome is not None
        return self._outcome

    @property
    def inputs(self) -> dict[str, Any]:
        """The arguments that the function gets."""
        return self.inputs_from(self.typed)

    def inputs_from(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        arguments = (f for f in self.fields.values() if f.is_argument and (f.when is None or f.when(typed)))
        return _Inputs(self.fixed | {f.name: f.read(typed[f.name]) for f in arguments}, self.fields, dict(typed))

    @property
    def result(self) -> Result:
        """The current result. While an input is bad, this raises its `InputError`."""
        if isinstance(outcome := self.outcome, Exception):
            raise outcome
        return self._marked(outcome)

    @property
    def is_example(self) -> bool:
        """Whether it shows an example, with nothing of the user's own."""
        return not self.has_own_data and not (self.leader or self).state.is_own

    @property
    def provisional(self) -> dict[str, str]:
        """What is left of the example in an answer that also has the user's own data."""
        left = () if self.is_example else self.example_values
        return {field.name: field.described(self.typed[field.name]) for field in left}

    @property
    def shown(self) -> Result:
        """The result as a page or a report gives it, with the origins that only the panel knows."""
        result, (_, origins, given) = self.result.resting_on(self.provisional), self.values
        source = self.leader.values.given | given if self.leader else given
        known = {name: source[name].how or origin for name, origin in origins.items() if origin in (PRODUCT, COMPANY)}
        known |= {field.name: EXAMPLE for field in self.example_values if not isinstance(field, Carried)}
        return self._marked(result.with_origins(known))

    def _marked(self, result: Result) -> Result:
        """Saying which inputs do not follow the product, a link or the company."""
        overrides = self.overrides
        known = {name: f"entered, in place of {each.origin} value" for name, each in overrides.items()}
        return result.with_origins(known, [self.fields[name].label for name in overrides])

    @property
    def judges(self) -> bool:
        return getattr(self.outcome, "passed", None) is not None

    @property
    def problem(self) -> str:
        """Why there is no result, in the panel's own labels."""
        error = self.outcome
        if isinstance(error, Result):
            return ""
        if not isinstance(error, InputError):
            return f"No answer: the calculation failed ({type(error).__name__}: {error})."
        columns = {
            role: label for f in self.fields.values() if isinstance(f, Rows) for role, label in f.kind.roles.items()
        }
        if error.row is not None and error.field in columns:
            return f"Row {error.row + 1}: “{columns[error.field]}” {error.problem}"
        said = f"{self.fields[self.faulty].label} {error.problem}" if self.faulty else str(error)
        return (
            _FOR_PYTHON.sub("", said).replace("; got nothing", ", but it is blank").replace("; got ", ", but it is ", 1)
        )

    @property
    def faulty(self) -> str | None:
        """The name of the input that is wrong, if one is."""
        error = self.outcome
        named = error.field if isinstance(error, InputError) and error.row is None else None
        return named if named in self.fields else None

    def refuse(self, error: Exception) -> None:
        """Blank the answer until the next change, and leave the inputs as they are."""
        with changes.together():
            self.tell()
            self._outcome, self._reason, self._checked = error, [], changes.count

    def follow(self, leader: "Panel", apart: Sequence[str] = ()) -> Self:
        """Take the inputs that both panels have from `leader`, but for those `apart`, and show only the rest."""
        self.leader, self.followed = leader, (self.fields.keys() & leader.fields.keys()) - set(apart)
        leader.readers.append(self)
        self.tell()
        return self

    def feeds(self, *panels: "Panel", **names: str) -> Self:
        """Offer a link by which other panels follow parts of the result.

        `names` maps the result's name to the input's. Without any, it is shape and Ea.
        """
        self.handover = Link(self, panels, names or {"shape": "shape", "ea": "ea"})
        for panel in panels:
            panel.links.append(self.handover)
            self.readers.append(panel)
            panel.readers.append(self)  # Its view says whether the link is on.
        self.tell()
        return self

    @cached_property
    def _view(self) -> View:
        return Panel.make_view(self)

    @property
    def widget(self) -> Any:
        return self._view.box

    def _ipython_display_(self) -> None:
        Panel.publish(self)

    def _rests_on(self) -> list[object]:
        typed, _, given = self.values
        others = [other.outcome for other in self._sources]
        own = [value for name, value in typed.items() if not isinstance(self.fields[name], CellName)]
        links = [bool(link.giver.example_values) for link in self.links_on]
        problems = [each.problem for each in given.values()]
        return [
            self.state.is_own,
            self.surroundings.settings,
            *sorted(self.state.overrides),
            *own,
            *others,
            *links,
            *problems,
        ]

    def _compute(self) -> Result | Exception:
        try:
            self._check_sources()
            typed, _, given = self.values
            if self.state.is_own and (blank := [f for f in self.in_use if f.is_missing(typed)]):
                raise Needed(blank)
            # A link's value for a named cell goes beside the table, which stays as the user gave it.
            cells = (n for n in self._cell_names if n in given and n not in self.state.overrides)
            linked = {name: typed[name].value for name in cells if given[name].origin == LINKED}
            inputs, settings = self.inputs | linked, self.surroundings.settings
            inputs = settings.with_energies(self.function, inputs) if self.state.is_own else inputs
            result = self.function(**inputs).worded()
            notes = [note for field in self.in_use for note in field.cautions(typed[field.name])]
            return replace(result, findings=[*map(as_finding, notes), *result.findings]) if notes else result
        except Exception as error:  # An observer's exception would appear nowhere.
            logging.getLogger("relnb").debug("No result", exc_info=True)
            return error

    def _check_sources(self) -> None:
        if self.leader and isinstance(self.leader.outcome, Exception):
            raise InputError(f"No answer until “{self.leader.title}” has one.")
        for link in self.links_on:
            link.check(self)
        for name, each in self.values.given.items():
            if each.problem and not self.is_overridden(name) and self.shows(self.fields[name]):
                raise InputError(each.problem)
