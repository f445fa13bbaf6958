"""A panel's inputs on the screen: its tables, and a column of boxes."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as w

from relnb.core.content import ENTERED
from relnb.widgets.fields import Choice, Field, Loader
from relnb.widgets.links import Carried
from relnb.widgets.panel import Needed, Panel
from relnb.widgets.tables.table_field import Rows
from relnb.widgets.views.controls import ChoiceControl, Control, TextControl, fold_button, make
from relnb.widgets.views.table_control import TableControl
from relnb.widgets.whose_values import LINKED, PRODUCT

_MORE, _HELP = "More inputs", "Show help and sliders"


class Inputs:
    """A control is made when it is first shown: each widget slows the page's opening.

    `on_screen`, as on a dashboard, a box says whose its value is, and has its help and slider only on request.
    """

    def __init__(self, panel: Panel, *, on_screen: bool = False) -> None:
        self.panel, self._on_screen = panel, on_screen
        self.controls: dict[str, Control] = {}
        self.fields = [field for field in panel.fields.values() if panel.owns(field) and not isinstance(field, Carried)]
        loaders = (field for field in self.fields if isinstance(field, Loader))
        self.pickers = self.every_picker = {table: f for f in loaders if (table := _table_picked(f, panel))}
        folds = {name: title for title, names in panel.folds.items() for name in names} if on_screen else {}
        if panel.teaching:
            folds = dict.fromkeys(panel.teaching.controls, "")
            self.pickers = {table: field for table, field in self.pickers.items() if field.name not in folds}
        boxes = [f for f in self.fields if not isinstance(f, Rows) and f not in self.pickers.values()]
        if on_screen:  # Its examples are in the page's own list, which never mixes them with the user's work.
            self.pickers = {t: f for t, f in self.pickers.items() if not f.loads.keys() <= panel.presets.keys()}
        self._groups: dict[str, list[Field]] = {title: [] for title in ("", *folds.values(), _MORE)}
        order = [*folds, *(field.name for field in boxes)]
        for field in sorted(boxes, key=lambda field: order.index(field.name)):
            self._groups[folds.get(field.name, _MORE if field.more or panel.teaching else "")].append(field)
        self._folds = {title: fold_button(title, self.show) for title, own in self._groups.items() if title and own}
        self._helping = fold_button(_HELP, self._redo) if on_screen and boxes else None
        self._opened: set[str] = set()
        self.column = make(w.Box, "rn-inputs")
        self.first: list[w.Widget] = []  # A layout may put widgets of its own at either end of the column.
        self.last: list[w.Widget] = []

    def tables(self) -> list[tuple[Rows, list[w.Widget]]]:
        """The widgets of each table in use, after its list of examples if it has one."""
        tables = (f for f in self.fields if isinstance(f, Rows) and self.panel.shows(f))
        return [(f, self._widgets([*filter(None, [self.pickers.get(f.name)]), f])) for f in tables]

    def show(self) -> None:
        children = [*self.first]
        for title, fields in self._groups.items():
            shown = [field for field in fields if self.panel.shows(field) and not self._is_product_s(field)]
            if title and shown:
                self._open_if_it_matters(title, shown)
                children.append(self._folds[title])
            if not title or (shown and self._folds[title].value):
                children += self._widgets(shown, has_help=bool(title) or not self.panel.teaching)
        self.column.children = [*children, *filter(None, [self._helping]), *self.last]

    def _open_if_it_matters(self, title: str, fields: Sequence[Field]) -> None:
        """A fold opens for an input that is wrong, lacking or asked for, or that is unusual and easily missed."""
        panel, names = self.panel, {field.name for field in fields}
        lacking = {field.name for field in panel.outcome.fields} if isinstance(panel.outcome, Needed) else set()
        origins = panel.values.origins
        set_here = {
            f.name for f in fields if origins[f.name] in (ENTERED, LINKED, PRODUCT) or f in panel.example_values
        }
        unusual = {name for name in set_here if self._on_screen and panel.typed[name] != panel.fields[name].when_own}
        unusual |= names & panel.state.entered.keys() if panel.teaching else set()
        named = {field.name for field in fields if f"“{field.label}”" in panel.problem}
        matter = names & {panel.faulty, *lacking} | named | unusual
        is_new, self._opened = bool(matter - self._opened), self._opened - names | matter
        if is_new:
            self._folds[title].value = True

    def _is_product_s(self, field: Field) -> bool:
        """A list that fills in values which the product holds is on the product's own tab."""
        loaded = {name for values in field.loads.values() for name in values} if isinstance(field, Loader) else set()
        return any(given.field for name, given in self.panel.values.given.items() if name in loaded)

    def _redo(self) -> None:
        self.controls = {
            name: control for name, control in self.controls.items() if not isinstance(control, TextControl)
        }
        self.show()

    def _widgets(self, fields: Sequence[Field], *, has_help: bool = True) -> list[w.Widget]:
        is_bare = bool(self._helping and not self._helping.value)
        controls = (self._control(field, is_bare) for field in fields)
        return [widget for control in controls for widget in control.in_sight(is_bare or not has_help)]

    def _control(self, field: Field, is_bare: bool) -> Control:
        if field.name not in self.controls:
            kinds: Any = {Rows: TableControl, Choice: ChoiceControl, Field: TextControl}
            kind = next(kinds[k] for k in kinds if isinstance(field, k))
            self.controls[field.name] = kind(self.panel, field, is_bare=is_bare)
            if field in self.pickers.values():
                self.controls[field.name].widgets[0].add_class("rn-picker")
        self.controls[field.name].show()
        return self.controls[field.name]


def _table_picked(field: Loader, panel: Panel) -> str:
    loaded = {name for values in field.loads.values() for name in values}
    return loaded.pop() if len(loaded) == 1 and isinstance(panel.fields.get(next(iter(loaded))), Rows) else ""
