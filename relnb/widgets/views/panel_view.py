"""A panel in a notebook: its inputs beside its whole answer or, in a lesson, beside one figure and one plot."""

import logging
from functools import cached_property

import ipywidgets as w

from relnb.core import markup
from relnb.core.result import Result
from relnb.plots import canvas
from relnb.widgets.history import EDIT
from relnb.widgets.panel import Panel
from relnb.widgets.tables.table_field import Rows
from relnb.widgets.teaching import EXAMPLES
from relnb.widgets.views import answer
from relnb.widgets.views.controls import fold_button, make
from relnb.widgets.views.html_widget import HtmlWidget, alert
from relnb.widgets.views.inputs import Inputs

_OWN = "Your own inputs"


class PanelView:
    def __init__(self, panel: Panel) -> None:
        self.panel, self.size, self.zoom = panel, canvas.WIDE, 1
        self.inputs = Inputs(panel)
        self.pane = HtmlWidget({"press": lambda key: answer.press(panel, key), "screen": self._screen})
        self.presets, teaching = None, panel.teaching
        # Where each table has its own list of examples, one list for all would replace the user's other table.
        has_list = len(panel.presets) > 1 and not panel.leader and not self.inputs.pickers
        if EXAMPLES in teaching.controls if teaching else has_list:
            look = ["rn-line"] if teaching else []
            self.presets = make(w.Dropdown, *look, description="Example", options=[*panel.presets, _OWN])
            self.presets.observe(self._load, "value")
        self._ways: dict[str, w.Button] = {}
        self.head, self.box = self._head(), make(w.Box, "relnb", "rn-panel", *(["rn-teaching"] if teaching else []))
        self._tables = [field for field in self.inputs.fields if isinstance(field, Rows)]
        self._table_fold = fold_button("Use my own table", self.show) if teaching and self._tables else None
        self._working = fold_button("Working", self._show_answer) if teaching else None
        self._table_mattered = False
        panel.watchers.append(self.show)
        self.show()

    def show(self) -> None:
        self._show_answer()
        self._open_tables_if_they_matter()
        # A table gets the panel's whole width.
        is_open = not self._table_fold or self._table_fold.value
        across = [widget for _, table in self.inputs.tables() for widget in table] if is_open else []
        if self._working:
            self._across.children = across
            self.box.children = [self.head, self.inputs.column, *([self._across] if across else []), self.pane]
            table_fold = self._table_fold if any(map(self.panel.shows, self._tables)) else None
            self.inputs.first = [*filter(None, [self.presets])]
            self.inputs.last = [*filter(None, [table_fold, self._working])]
        else:
            self.box.children = [self.head, *across, self.inputs.column, self.pane]
        self.inputs.show()
        self._show_history()
        self.head.children[0].value = markup.escape(self._title)
        if self.presets:
            self.presets.value = self.panel.preset or _OWN

    @cached_property
    def _across(self) -> w.Box:
        return make(w.Box, "rn-across")

    def _open_tables_if_they_matter(self) -> None:
        """The reader's own table is never out of sight unless they fold it. One from a list is not their own."""
        state, before = self.panel.state, self._table_mattered
        picked = {table for table, picker in self.inputs.every_picker.items() if self.panel.typed[picker.name]}
        is_entered = any(f.name in state.entered.keys() - picked for f in self._tables)
        self._table_mattered = state.is_own or state.is_edited or is_entered
        if self._table_fold and self._table_mattered and not before:
            self._table_fold.value = True

    @property
    def _title(self) -> str:
        """An example's name says whose its data is, so it shows where the list is absent, or may cut a credit short."""
        panel = self.panel
        has_data = any(isinstance(field, Rows) for field in panel.fields.values())
        is_named = panel.teaching and has_data and len(panel.presets) > 1 and panel.is_example
        return f"{panel.title} · {panel.state.preset}" if is_named and panel.state.preset else panel.title

    def _head(self) -> w.Widget:
        head = [make(w.HTML, "rn-title", value=markup.escape(self._title))]
        head += [self.presets] if self.presets and not self.panel.teaching else []
        if self.inputs.fields:
            head.append(make(w.Button, description="Reset"))
            head[-1].on_click(self._reset)
        return make(w.Box, "rn-head", children=head)

    def _reset(self, _: object) -> None:
        self.panel.history.remember("the reset")
        self.panel.reset()

    def _show_history(self) -> None:
        """A button stands here only after a step that replaced many inputs at once."""
        offers = {way: cause for way, cause in self.panel.history.offers.items() if cause != EDIT}
        for way, cause in offers.items():
            if way not in self._ways:
                self._ways[way] = make(w.Button)
                self._ways[way].on_click(lambda _, way=way: self.panel.history.step(way))
            self._ways[way].description = f"{way} {cause}"
        title, *rest = (part for part in self.head.children if part not in self._ways.values())
        self.head.children = [title, *(self._ways[way] for way in offers), *rest]

    def _show_answer(self) -> None:
        panel, links = self.panel, answer.links_to(self.panel)
        if not isinstance(result := panel.outcome, Result):
            self.pane.show(answer.no_answer(panel) + links)
            return
        shown, is_working = panel.shown, not self._working or self._working.value
        try:
            charts = [*panel.plots(result), *(panel.draw(result) if panel.teaching and is_working else ())]
            each = {chart.about: chart for chart in charts}.values()
            pictures, trouble = [answer.picture(chart, self.size, self.zoom) for chart in each], ""
        except Exception as error:  # The numbers still stand, and the old plot must go.
            pictures, trouble = [], alert(f"The plot could not be drawn ({error}).")
        notices = answer.what_is_left(panel) + links + markup.cautions(result.cautions)
        below = trouble + answer.links_from(panel)
        if not panel.teaching:
            self.pane.show(markup.headline(shown) + notices, pictures, below + _detail(shown, bool(pictures)))
            return
        try:
            above = markup.headline(panel.teaching.told(shown), with_figures=False)
        except Exception as error:  # A step's own words may not suit the reader's own table.
            logging.getLogger("relnb").debug("Not told: %s", error)
            above = markup.headline(shown, with_figures=False)
        if is_working:
            said = f"<p>{markup.sentence(shown.answer)}</p>" if panel.teaching.say else ""
            below += said + markup.figure_row(shown.figures) + _detail(shown, bool(pictures), is_open=True)
        self.pane.show(above, pictures, notices + below)

    def _screen(self, narrow: bool, zoom: int, *_: object) -> None:
        self.size, self.zoom = canvas.NARROW if narrow else canvas.WIDE, 2 if zoom == 2 else 1
        self._show_answer()

    def _load(self, change: dict[str, str]) -> None:
        if change["new"] not in (_OWN, self.panel.preset):
            self.panel.history.remember("the example")
            self.panel.load(change["new"])


def _detail(result: Result, is_drawn: bool, *, is_open: bool = False) -> str:
    saves = answer.saves(answer.kinds_of_file(result, is_drawn=is_drawn))
    return markup.detail(result, is_open=is_open) + markup.fold("Save this result", saves)
