"""The products that a user keeps. One is open, and the others wait as plain state."""

import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar

from relnb.core.checks import InputError
from relnb.reports import read_study
from relnb.reports.settings import NO_SETTINGS, settings_of
from relnb.tables import MAX_BYTES
from relnb.widgets import changes
from relnb.widgets.history import History
from relnb.widgets.kept.dashboards import placed
from relnb.widgets.kept.keeper import UNREADABLE, Keeper, Parts, ShelfKeeper
from relnb.widgets.kept.notebook_output import publish
from relnb.widgets.kept.panels import joined, under
from relnb.widgets.panel import Panel
from relnb.widgets.product import SUMMARY, ProductState, ProductWork, is_untouched, renamed, with_settings

UNNAMED = "Unnamed product"


def link_to(file: bytes) -> str:
    """From a lesson to the dashboards, with one more product. A browser sends no server what follows the #."""
    return f"../dashboards/product.ipynb#open={urlsafe_b64encode(zlib.compress(file)).decode()}"


class Shelf:
    """It opens at `tab`. A shelf that `is_shared` is the one that the browser keeps for all the dashboards' pages."""

    make_view: ClassVar[Callable[["Shelf"], Any]]

    def __init__(self, product: ProductWork, tab: str = SUMMARY, *, is_shared: bool = False) -> None:
        self.product, self.tab, self._is_shared = product, tab, is_shared
        self._states, self.at = [product.state], 0
        self._first_settings = product.settings
        self.history = History(lambda: (self.states, self.at), lambda state: self._put(*state))
        product.use_history(self.history)

    @property
    def states(self) -> list[ProductState]:
        return [self.product.state if at == self.at else state for at, state in enumerate(self._states)]

    @property
    def names(self) -> list[str]:
        """Each is unlike the others."""
        names = [self.product.name_in(state) or UNNAMED for state in self.states]
        return [f"{name} ({n + 1})" if (n := names[:at].count(name)) else name for at, name in enumerate(names)]

    @property
    def _blank(self) -> ProductState:
        """A new product starts with the settings of the open one, or else with the latest."""
        held = self.product.settings, *(state[SUMMARY].settings for state in self.states[::-1]), self._first_settings
        return with_settings(self.product.blank, next((each for each in held if each != NO_SETTINGS), NO_SETTINGS))

    def load_settings(self, data: bytes, *, is_logo: bool = False) -> list[str]:
        """For the open product. It returns any cautions."""
        settings = self.product.settings.with_logo(data) if is_logo else settings_of(data)
        self.history.remember("the settings")
        self.product.use_settings(settings)
        lacking = (
            f"A page cannot fetch the logo “{settings.logo_file}” from your disk. Load it as you did the settings."
        )
        return [lacking] if settings.logo_file else []

    def switch(self, at: int) -> None:
        self._put(self.states, at)

    def new(self) -> None:
        self._add("the new product", partial(self.product.restore, self._blank))

    def show_example(self, panel: Panel, preset: str) -> list[str]:
        """It is another product, so that it takes the place of nobody's work. This says where that has gone."""

        def fill() -> None:
            if panel is self.product.facts:
                self.product.show_example()
            else:
                self.product.restore(with_settings(self.product.opening, self.product.settings))
                panel.load(preset)

        name, is_own = self.names[self.at], not is_untouched(self.product.state, self.product.settings)
        self._add("the example", fill)
        return [f"Your work is in “{name}”, in the menu of products at the top left."] if is_own else []

    def copy(self) -> None:
        self._add(
            "the copy", partial(self.product.restore, renamed(self.product.state, f"Copy of {self.names[self.at]}"))
        )

    def delete(self) -> None:
        self.history.remember("the deletion")
        self._put([state for at, state in enumerate(self.states) if at != self.at] or [self._blank], 0)

    def open(self, data: bytes) -> list[str]:
        """A product's file or a study, as one more product. It returns any cautions."""
        if (state := self.product.read(data)) is not None:
            return self._add("opening the file", partial(self.product.restore, state))
        study = read_study(data)
        for key, tab in self.product.tabs.items():
            try:
                placed(study, tab.dashboard.every_panel)
            except InputError:
                continue
            said = self._add("opening the file", partial(self.product.take_in, partial(tab.dashboard.open, study)))
            self.product.set(name=study.cover.part.strip() or study.title)
            self.tab = key
            return said
        raise InputError("No tab here has all of this study's results. Open it on the page that saved it.")

    def open_link(self, packed: str) -> list[str]:
        """The file that `link_to` put into an address. It returns any cautions."""
        try:
            return self.open(zlib.decompressobj().decompress(urlsafe_b64decode(packed), MAX_BYTES))
        except (InputError, *UNREADABLE):
            return ["The product in this link could not be opened. Download its file, and open that."]

    def take_earlier(self, pages: Sequence[Mapping[str, Parts]]) -> list[str]:
        """The work that the separate dashboards of an earlier release kept. Each entry becomes one product."""

        def fill(work: Mapping[str, Parts]) -> list[str]:
            found = {tab: self.product.earlier_state(tab, parts) for tab, parts in work.items()}
            for tab, (state, _) in found.items():
                self.product[tab].restore(state)
            return [problem for _, problems in found.values() for problem in problems]

        said = []
        for number, work in reversed(list(enumerate(pages, 1))):
            said += self._add("the import", partial(self.product.take_in, partial(fill, work)))
            self.product.set(name="Earlier work" if number == 1 else f"Earlier work, copy {number}")
        return said

    def _add(self, cause: str, fill: Callable[[], list[str] | None]) -> list[str]:
        """A product that nobody has touched gives way. If the new one is refused, nothing changes."""
        before = self.states, self.at
        with changes.together(), self.history.paused():
            try:
                said = fill()
            except Exception:
                self._put(*before)
                raise
            spare = self._first_settings if self.product.settings == NO_SETTINGS else self.product.settings
            kept = [state for state in before[0] if not is_untouched(state, spare)]
            self._states, self.at = [*kept, self.product.state], len(kept)
        self.history.remember(cause, before)
        self.product.facts.tell()
        return said or []

    def _put(self, states: Sequence[ProductState], at: int) -> None:
        self._states, self.at = list(states), range(len(states))[at]
        self.product.restore(states[at])

    def watch(self, changed: Callable[[], object]) -> None:
        for tab in self.product.tabs.values():
            tab.dashboard.kept.watch(changed)

    def kept(self) -> dict[str, Any]:
        each = {f"{at}/": self.product.packed(state) for at, state in enumerate(self.states)}
        return joined(each) | {"shelf": {"products": len(each), "open": self.at}}

    def bring_back(self, parts: Parts) -> list[str]:
        found = [self.product.unpacked(under(f"{at}/", parts)) for at in range(parts["shelf"]["products"])]
        self._put([state for state, _ in found], parts["shelf"]["open"])
        return [problem for _, problems in found for problem in problems]

    @property
    def dashboard(self) -> Any:
        return self.product[self.tab]

    @cached_property
    def widget(self) -> Any:
        return Shelf.make_view(self)

    def _ipython_display_(self) -> None:
        keeper = ShelfKeeper(self, "products") if self._is_shared else Keeper(self, "product")
        publish(keeper.box, self.product.tabs[self.tab].label, self.dashboard.every_panel)
