"""The widgets for one field. Each reports a person's change, and shows the panel's."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import ipywidgets as w

from relnb.core.checks import InputError
from relnb.core.content import USUAL
from relnb.core.markup import escape
from relnb.reports.settings import COMPANY
from relnb.widgets.fields import Choice, Field, Number, Seed, plain
from relnb.widgets.history import EDIT
from relnb.widgets.panel import Needed, Panel
from relnb.widgets.views.script_widget import shared_layout
from relnb.widgets.whose_values import LINKED

_OVERRIDE = "Press to use another value in this analysis only."
_STYLES: dict[type, Any] = {}


def make(kind: Any, *classes: str, **traits: Any) -> Any:
    """A widget that shares its layout and style with its like; panel.css does the rest."""
    if "style" in kind.class_trait_names():
        traits["style"] = _STYLES.get(kind) or _STYLES.setdefault(kind, kind.style.klass())
    return kind(layout=shared_layout(), _dom_classes=classes, **traits)


class Control:
    """`widgets` go into the panel's column of inputs, in order. One that `is_bare` has no slider."""

    has_source = True

    def __init__(self, panel: Panel, field: Field, *, is_bare: bool = False) -> None:
        self.panel, self.field, self._is_bare = panel, field, is_bare
        self.widgets: list[Any] = []
        self._showing = False
        self._help: Any = None
        self._source: Any = None

    def in_sight(self, is_bare: bool) -> list[Any]:
        """A value from the product or a link has a button beside it, which overrides it or takes it again."""
        given, name = self.panel.values.given.get(self.field.name), self.field.name
        rest = [widget for widget in self.widgets[1:] if not (is_bare and widget is self._help)]
        is_own = self.panel.is_overridden(name)
        if given is None or (given.is_blank and not is_own) or not self.has_source:
            return [self.widgets[0], *rest]
        if self._source is None:
            self._source = make(w.Button, "rn-source")
            self._source.on_click(self._override)
        source = "the company" if COMPANY in (given.origin, given.how) else "the product"
        source = "the link" if given.origin == LINKED else source
        self._source.description = "only here ↺" if is_own else f"from {source}"
        self._source.tooltip = f"Take the value from {source} again" if is_own else f"{given.how} {_OVERRIDE}".strip()
        return [self.widgets[0], self._source, *rest]

    def _override(self, _: object) -> None:
        self.panel.history.remember("the override")
        self.panel.override(self.field.name)

    def show(self) -> None:
        self._showing = True
        try:
            self._show(self.panel.typed[self.field.name])
        finally:
            self._showing = False
        if self._help and self.field.help_for:
            self._help.value = escape(self.field.help_for(self.panel.typed))
        panel, name, box = self.panel, self.field.name, self.widgets[0]
        is_filled = (
            not isinstance(self.field, Choice) and isinstance(panel.typed[name], str) and bool(panel.typed[name])
        )
        marks = {
            "rn-bad": panel.faulty == name,
            "rn-lacking": isinstance(panel.outcome, Needed) and self.field in panel.outcome.fields,
            "rn-example": name in panel.provisional and name not in panel.values.given,
            "rn-usual": is_filled and panel.values.origins[name] == USUAL,
        }
        for mark, holds in marks.items():
            if holds != (mark in box._dom_classes):
                (box.add_class if holds else box.remove_class)(mark)

    def _show(self, typed: Any) -> None:
        self.widgets[0].value = typed

    def _add(self, widget: Any, changed: Callable[[Any], object]) -> None:
        def hear(change: Any) -> None:
            try:
                if not self._showing:
                    changed(change.new)
            except Exception as error:  # It would appear nowhere, and the old answer would stand.
                self.panel.refuse(error)

        widget.observe(hear, "value")
        self.widgets.append(widget)

    def _enter(self, typed: Any) -> None:
        self.panel.history.remember(run=(self.panel, self.field.name))
        self.panel.enter(**{self.field.name: typed})

    def _add_help(self) -> None:
        if (self.field.help or self.field.help_for) and not self._is_bare:
            self._help = make(w.HTML, "rn-help", value=escape(self.field.help))
            self.widgets.append(self._help)


class TextControl(Control):
    """`Text` with our parser: `FloatText` reads 1,5 as 15, and the bounded one clamps."""

    def __init__(self, panel: Panel, field: Field, *, is_bare: bool = False) -> None:
        super().__init__(panel, field, is_bare=is_bare)
        shape = "rn-box" if isinstance(field, Number) else "rn-line"
        self._add(make(w.Text, shape, description=field.heading, tooltip=field.help if is_bare else None), self._enter)
        self._stops: list[float] = []
        if isinstance(field, Number) and field.slider and not is_bare:
            start = [] if field.value is None else [field.shown(field.write(field.value))]
            self._stops = sorted({*field.slider, *start})
            slider = make(w.IntSlider, max=len(self._stops) - 1, readout=False)
            self._add(slider, lambda at: self._enter(plain(self._stops[at])))
            if field.plays:
                self.widgets.append(make(w.Button, "rn-again", "rn-play", description="Play from the start, or stop"))
        if isinstance(field, Seed):
            self.widgets.append(make(w.Button, "rn-again", description="Run it again"))
            self.widgets[-1].on_click(self._next_seed)
        self._add_help()

    def _show(self, typed: str) -> None:
        super()._show(typed)
        if self._stops and isinstance(self.field, Number):
            with suppress(InputError):
                number = self.field.shown(typed) if typed.strip() else self._stops[0]
                nearest = min(self._stops, key=lambda stop: abs(stop - number))
                self.widgets[1].value = self._stops.index(nearest)

    def _next_seed(self, _: object) -> None:
        typed = self.panel.typed[self.field.name].replace(" ", "")
        self._enter(str(int(typed) + 1) if typed.isdecimal() and len(typed) < 9 else "1")


class ChoiceControl(Control):
    def __init__(self, panel: Panel, field: Choice, *, is_bare: bool = False) -> None:
        super().__init__(panel, field)
        self._values = list(field.options)
        options = [(label, at) for at, label in enumerate(field.options.values())]
        box = make(w.Dropdown, "rn-line", description=field.label, options=options)
        self._add(box, lambda at: self._choose(field, self._values[at]))
        self._add_help()

    def _choose(self, field: Choice, value: Any) -> None:
        self.panel.history.remember("the choice" if field.loads.get(value) else EDIT)
        self.panel.enter(**{field.name: value})

    def _show(self, typed: Any) -> None:
        super()._show(self._values.index(typed))


def fold_button(label: str, changed: Callable[[], object]) -> Any:
    """In place of `Accordion`, which the keyboard cannot open."""
    toggle = make(w.ToggleButton, "rn-fold", description=label)
    toggle.observe(lambda _: changed(), "value")
    return toggle
