"""What heads a dashboard's report, and which of its panels go into it."""

import html
from collections.abc import Callable, Sequence
from functools import cached_property

from relnb.core import markup
from relnb.reports import Cover
from relnb.reports.cover import TEXTS
from relnb.reports.settings import NO_SETTINGS
from relnb.widgets import changes
from relnb.widgets.panel import Panel
from relnb.widgets.views.html_widget import HtmlWidget

_LABELS = {"title": "Title of the report", "document": "Document number", "approver": "To be approved by"}


class ReportForm:
    def __init__(self, title: str, panels: Callable[[], Sequence[Panel]]) -> None:
        self.title, self.cover = title, Cover()
        self.settings = NO_SETTINGS  # A product's summary holds the company's.
        self.ticks: dict[int, bool] = {}  # those that the user has set, by the panel's place
        self.watchers: list[Callable[[], object]] = []
        self.beneath: Callable[[], Cover] = Cover  # the product's details, for those that are blank here
        self._panels = panels

    @property
    def whole_cover(self) -> Cover:
        return Cover(*(own if own.strip() else other for own, other in zip(self.cover, self.beneath(), strict=True)))

    def includes(self, panel: Panel) -> bool:
        """A verdict on the example stays in where several make one decision, and is marked there."""
        if (at := (panels := self._panels()).index(panel)) in self.ticks:
            return self.ticks[at]
        if panel.has_own_data or (panel.is_example and not any(other.has_own_data for other in panels)):
            return True
        if panel.state.is_own:
            return not at and not any(other.has_own_data for other in panels)
        return panel.judges and sum(other.judges for other in panels) > 1

    def fill(self, cover: Cover, ticks: dict[int, bool], title: str | None = None) -> None:
        self.title, self.cover, self.ticks = self.title if title is None else title, cover, ticks
        changes.made(self.watchers)

    def choose(self, key: str, value: str | bool) -> None:
        value = ("counted" if value else "printed") if key == "left_out" else value
        cover = self.cover.filled_in(**{key: value}) if key in Cover._fields else self.cover
        ticks = self.ticks | ({int(key): bool(value)} if key.isdecimal() else {})
        self.fill(cover, ticks, str(value) if key == "title" else None)

    @cached_property
    def widget(self) -> HtmlWidget:
        """The form by itself, for a program's own layout."""
        form = HtmlWidget({"choose": self.choose}, self.as_html())
        for watchers in self.watchers, *(panel.watchers for panel in self._panels()):
            watchers.append(lambda: form.show(self.as_html()))
        return form

    def as_html(self) -> str:
        hints = self.beneath()._replace(date=self.beneath().date or "Today, if this is blank")._asdict()
        boxes = []
        for name, text in ({"title": self.title} | {name: getattr(self.cover, name) for name in TEXTS}).items():
            common, shown = (
                f'data-live data-key="{name}" placeholder="{html.escape(hints.get(name, ""))}"',
                html.escape(text),
            )
            box = f'<input type="text" {common} value="{shown}">'
            box = f'<textarea {common} rows="2">{shown}</textarea>' if name == "notes" else box
            boxes.append(f"<label><span>{_LABELS.get(name, name.capitalize())}</span>{box}</label>")
        ticks = "".join(
            f'<label><input type="checkbox" data-key="{at}"{" checked" if self.includes(panel) else ""}> '
            f"{markup.escape(panel.title)}</label>"
            for at, panel in enumerate(self._panels())
        )
        choice = f'<div class="rn-ticks"><b>Include in the report:</b>{ticks}</div>' if self._panels()[1:] else ""
        tick = f'<input type="checkbox" data-key="left_out"{" checked" if self.whole_cover.counts_left_out else ""}>'
        left_out = f'<div class="rn-ticks"><label>{tick} Only count the rows that were left out</label></div>'
        return f'<div class="rn-cover">{"".join(boxes)}</div>{left_out}{choice}'
