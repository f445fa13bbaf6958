"""A panel on the screen."""

import ipywidgets as w

from relnb.methods import markup
from relnb.methods.result import Result
from relnb.panels.controls import ChoiceControl, Control, TextControl, make
from relnb.panels.fields import Choice, Field, plain
from relnb.panels.pane import Pane, alert, button
from relnb.panels.panel import Panel
from relnb.panels.sheet import Rows
from relnb.panels.table_control import TableControl
from relnb.plots import canvas
from relnb.reports import FORMATS, Study, export

_OWN = "Your own inputs"


class PanelView:
    def __init__(self, panel: Panel) -> None:
        self.panel, self.size, self.zoom = panel, canvas.WIDE, 1
        self.controls = [_control(panel, f) for f in panel.fields.values() if panel.owns(f)]
        self.pane = Pane({"press": self._press, "screen": self._screen})
        self.presets = None
        head = [make(w.HTML, "rn-title", value=markup.escape(panel.title))]
        if len(panel.presets) > 1 and not panel.leader:
            self.presets = make(w.Dropdown, description="Example", options=[*panel.presets, _OWN])
            self.presets.observe(self._load, "value")
            head.append(self.presets)
        if self.controls:
            head.append(make(w.Button, description="Reset"))
            head[-1].on_click(lambda _: panel.reset())
        inputs = [widget for c in self.controls if not c.field.more for widget in c.widgets]
        if more := [widget for c in self.controls if c.field.more for widget in c.widgets]:
            folded = [make(w.Box, "rn-inputs", children=more)]
            inputs.append(make(w.Accordion, children=folded, titles=["More inputs"]))
        wide = ["rn-wide"] if any(isinstance(c, TableControl) for c in self.controls) else []
        parts = [
            make(w.Box, "rn-head", children=head),
            make(w.Box, "rn-inputs", *wide, children=inputs),
            self.pane,
        ]
        self.box = make(w.Box, "relnb", "rn-panel", children=parts)
        panel.watchers.append(self.show)
        self.show()

    def show(self) -> None:
        self._show_answer()
        for control in self.controls:
            control.show()
        if self.presets:
            self.presets.value = self.panel.preset or _OWN

    def _show_answer(self) -> None:
        result = self.panel.outcome
        if not isinstance(result, Result):
            self.pane.show(alert(self.panel.problem))
            return
        try:
            charts = self.panel.draw(result)
            pictures = [(c.about, canvas.picture(c, self.size, self.zoom)) for c in charts]
            trouble = ""
        except Exception as error:  # The numbers still stand, and the old plot must go.
            pictures, trouble = [], alert(f"The plot could not be drawn ({error}).")
        below = (
            trouble + self._offer() + markup.detail(result) + self._saves(result, bool(pictures))
        )
        self.pane.show(markup.headline(result) + markup.cautions(result.cautions), pictures, below)

    def _offer(self) -> str:
        if not (offer := self.panel.offer()):
            return ""
        words = (
            f"{name.rpartition('_')[2].replace('ea', 'Ea')} {plain(value)}"
            if isinstance(value, int | float)
            else "these times"
            for name, value in offer.items()
        )
        what = " and ".join(words)
        if self.panel.handed_over:
            return f'<p role="status">✓ The other panels now use {what}.</p>'
        return f'<p class="rn-buttons">{button("hand_over", f"Use {what} on this page")}</p>'

    def _saves(self, result: Result, drawn: bool) -> str:
        kinds = [k for k in FORMATS if drawn or k not in ("png", "svg")]
        if result.call is None:  # Only a method can be made again from a file.
            kinds = [k for k in kinds if k not in ("json", "py")]
        buttons = "".join(button(kind, FORMATS[kind].label) for kind in kinds)
        return markup.fold("Save this result", f'<div class="rn-buttons">{buttons}</div>')

    def _press(self, key: str) -> tuple[str, bytes] | None:
        if key != "hand_over":
            return export(Study(self.panel.title, (self.panel.result,), self.panel.draw), key)
        self.panel.hand_over()
        return None

    def _screen(self, narrow: bool, zoom: int) -> None:
        self.size, self.zoom = canvas.NARROW if narrow else canvas.WIDE, 2 if zoom == 2 else 1
        self._show_answer()

    def _load(self, change: dict[str, str]) -> None:
        if change["new"] not in (_OWN, self.panel.preset):
            self.panel.load(change["new"])


def _control(panel: Panel, field: Field) -> Control:
    if isinstance(field, Rows):
        return TableControl(panel, field)
    return ChoiceControl(panel, field) if isinstance(field, Choice) else TextControl(panel, field)
