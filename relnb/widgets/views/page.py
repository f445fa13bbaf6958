"""The page around a dashboard's screen: its bar of tabs and menus, for one dashboard or for a shelf of products."""

from functools import partial
from typing import TYPE_CHECKING

import ipywidgets as w

from relnb.core import markup
from relnb.core.checks import InputError
from relnb.reports import FORMATS, read_study
from relnb.reports.settings import NO_SETTINGS
from relnb.widgets.panel import Panel
from relnb.widgets.views import answer
from relnb.widgets.views.controls import fold_button, make
from relnb.widgets.views.html_widget import HtmlWidget, button, menu
from relnb.widgets.views.result_tabs import strip
from relnb.widgets.views.screen import Screen, decision
from relnb.widgets.views.script_widget import is_served
from relnb.widgets.views.upload import uploader

if TYPE_CHECKING:
    from relnb.widgets.dashboard import Dashboard
    from relnb.widgets.shelf import Shelf

_WHOLE, _OF_ONE = ("pdf", "html", "xlsx", "json", "py"), ("csv", "png", "svg")


class Bar:
    """Saves and opens a dashboard's files, and holds the details of its report."""

    def __init__(self, dashboard: "Dashboard") -> None:
        self.dashboard, self._said = dashboard, ""
        self.pane = HtmlWidget({"press": self._press, "choose": self._choose, "upload": self._upload})
        self.pane.add_class("rn-bar")

    def show(self) -> None:
        ways = "".join(button(way, f"{way} {cause}") for way, cause in self.dashboard.history.offers.items())
        details = markup.fold("Details for the report", self.dashboard.report.as_html())
        files = "".join(button(kind, FORMATS[kind].label) for kind in _WHOLE) + uploader("Open a study")
        self.pane.show(f'<div class="rn-buttons">{files}{ways}</div>{details}{self._said}')

    def _press(self, key: str) -> tuple[str, bytes] | None:
        self._said = ""
        if key in FORMATS:
            return self.dashboard.export(key)
        self.dashboard.history.step(key)
        self.show()
        return None

    def _choose(self, key: str, value: str | bool) -> None:
        self.dashboard.report.choose(key, value)

    def _upload(self, name: str, data: bytes) -> None:
        try:
            self._said = markup.cautions(self._open(name, data))
        except InputError as error:
            raise InputError(f"{name} was not opened, and nothing has changed. {error}") from None
        self.show()

    def _open(self, name: str, data: bytes) -> list[str]:
        return self.dashboard.open(read_study(data))


class Page(Bar):
    def __init__(self, dashboard: "Dashboard") -> None:
        super().__init__(dashboard)
        self.screen = Screen(self._go_to)
        self.box = make(w.Box, "relnb", "rn-app", children=[self.pane, self.screen.box])
        self._watch()
        self.show()

    def show(self) -> None:
        self.screen.show(self.dashboard)
        history, job = self.dashboard.history.offers, self.screen.job
        undo = [
            button(way, f"{way} {history.get(way, '')}".strip(), enabled=way in history) for way in ("Undo", "Redo")
        ]
        examples = [button(f"example:{at}", name) for at, name in enumerate(self._examples())]
        more = menu("More", *undo, button("clear", f"Clear “{job.tab}”"), "<p>Show an example</p>", *examples)
        statement = button("statement", "Statement (one-page PDF)")
        export = menu("Export", statement, *self._files(), self.dashboard.report.as_html(), look="rn-export")
        self.pane.show(f'<div class="rn-menus">{self._start()}{more}<i></i>{self._links()}{export}</div>{self._said}')

    def _examples(self) -> list[str]:
        return list(self.screen.job.presets) or ["The example"]

    def _show_example(self, job: Panel, preset: str) -> None:
        job.history.remember("the example")
        job.load(preset)

    def _watch(self) -> None:
        self.dashboard.kept.watch(self.show)

    def _start(self) -> str:
        return f'<p class="rn-brand">{markup.escape(self.dashboard.title)}</p>'

    def _links(self) -> str:
        return button("help", "Help")

    def _files(self) -> list[str]:
        return [*(button(kind, FORMATS[kind].label) for kind in (*_WHOLE, *_OF_ONE)), uploader("Open a study")]

    def _go_to(self, tab: str) -> None:
        """Only a product has tabs."""

    def _press(self, key: str) -> tuple[str, bytes] | None:
        (action, _, rest), job = key.partition(":"), self.screen.job
        if key == "statement":
            return self.dashboard.statement(self.screen.panel)
        if key in _OF_ONE:
            return answer.saved(self.screen.panel, key)
        if action == "example":
            self._show_example(job, list(job.presets)[int(rest)] if job.presets else "")
        elif action == "clear":
            job.history.remember("the clearing")
            job.clear()
        elif action == "help":
            self.screen.show_help()
            self.show()
        else:
            return super()._press(key)
        return None


class ProductPage(Page):
    def __init__(self, shelf: "Shelf") -> None:
        self.shelf = shelf
        super().__init__(shelf.dashboard)

    def show(self) -> None:
        self.dashboard = self.shelf.dashboard
        super().show()

    @property
    def _is_summary(self) -> bool:
        return self.dashboard.panels[0] is self.shelf.product.facts

    def _show_example(self, job: Panel, preset: str) -> None:
        self._said = "".join(answer.line(markup.escape(text)) for text in self.shelf.show_example(job, preset))
        self.show()

    def _watch(self) -> None:
        self.shelf.watch(self.show)

    def _start(self) -> str:
        shelf, tabs = self.shelf, {key: tab.label for key, tab in self.shelf.product.tabs.items()}
        names = [button(f"product:{at}", name, current=at == shelf.at) for at, name in enumerate(shelf.names)]
        jobs = {"new": "New product", "copy": "Copy it", "tab:product": "Go to its name and use", "delete": "Delete it"}
        files = button("save", "Save it to a file"), uploader("Open a product or a study"), "<hr>", *self._company()
        products = menu(
            shelf.names[shelf.at], *names, "<hr>", *map(button, jobs, jobs.values()), "<hr>", *files, key="products"
        )
        brand = '<a class="rn-brand" href="../index.ipynb">relnb</a>' if is_served() else ""
        return f"<h1>{tabs[shelf.tab]}</h1>{brand}{products}{strip('tab', tabs, shelf.tab, 'The analyses')}"

    def _company(self) -> list[str]:
        settings, load = self.shelf.product.settings, uploader("Load a company's settings or logo")
        if settings == NO_SETTINGS:
            return [load]
        profiles = (button(f"profile:{at}", f"Use the profile “{name}”") for at, name in enumerate(settings.profiles))
        whose = f"<p>The settings of {markup.escape(settings.name or 'your company')}</p>"
        return [whose, *profiles, load, button("unset", "Remove the settings")]

    def _links(self) -> str:
        return ('<a href="../index.ipynb#Learn-a-method">Lessons</a>' if is_served() else "") + super()._links()

    def _files(self) -> list[str]:
        kinds = ("pdf", "html", "xlsx", *_OF_ONE) if self._is_summary else (*_WHOLE, *_OF_ONE)
        labels = {kind: FORMATS[kind].label for kind in kinds} | ({"pdf": "Dossier (PDF)"} if self._is_summary else {})
        return [*map(button, labels, labels.values()), button("save", "Save the product")]

    def _go_to(self, tab: str) -> None:
        self.shelf.tab = tab if tab in self.shelf.product.tabs else self.shelf.tab
        self.show()

    def _open(self, name: str, data: bytes) -> list[str]:
        if (ending := name.lower().rpartition(".")[2]) in ("toml", "png", "jpg", "jpeg", "svg"):
            return self.shelf.load_settings(data, is_logo=ending != "toml")
        return self.shelf.open(data)

    def _press(self, key: str) -> tuple[str, bytes] | None:
        (action, _, rest), shelf, self._said = key.partition(":"), self.shelf, ""
        if key == "save" or (self._is_summary and key in _WHOLE):
            return shelf.product.export("json" if key == "save" else key)
        if action == "unset":
            shelf.history.remember("the removal")
            shelf.product.use_settings(NO_SETTINGS)
        elif action == "profile":
            shelf.history.remember("the profile")
            shelf.product.facts.use_own()
            shelf.product.set(profile=list(shelf.product.settings.profiles)[int(rest)])
        elif action == "product":
            shelf.switch(int(rest))
        elif action == "tab":
            self._go_to(rest)
        elif action in ("new", "copy", "delete"):
            {"new": shelf.new, "copy": shelf.copy, "delete": shelf.delete}[action]()
            self._go_to(shelf.tab if action == "delete" else "product")
        else:
            return super()._press(key)
        return None


def product_page(shelf: "Shelf") -> w.Widget:
    return ProductPage(shelf).box


def dashboard_page(dashboard: "Dashboard") -> w.Widget:
    return _one_below_the_other(dashboard) if dashboard.lesson else Page(dashboard).box


def _one_below_the_other(dashboard: "Dashboard") -> w.Widget:
    bar, decided = Bar(dashboard), make(w.HTML)

    def show() -> None:
        decided.value = decision(dashboard)
        bar.show()

    dashboard.kept.watch(show)
    show()
    parts = [*(panel.widget for panel in dashboard.unfolded), decided, bar.pane]
    parts += [_folded(panel.title, partial(getattr, panel, "widget")) for panel in dashboard.optional]
    return make(w.Box, "relnb", "rn-dashboard", children=parts)


def _folded(title: str, inside: partial[w.Widget]) -> w.Widget:
    def show() -> None:
        box.children = [toggle, inside()] if toggle.value else [toggle]

    toggle = fold_button(title, show)
    box = make(w.Box, "rn-dashboard", children=[toggle])
    return box
