"""Panels as work that the browser keeps."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from relnb.widgets import changes
from relnb.widgets.kept import inputs as kept_inputs
from relnb.widgets.kept.keeper import Keeper, Parts
from relnb.widgets.kept.notebook_output import publish
from relnb.widgets.panel import Panel
from relnb.widgets.whose_values import State


class KeptPanels:
    """Each panel's parts go under the name of its method, which no rewording changes."""

    def __init__(self, owner: Any, panels: Sequence[Panel]) -> None:
        self._owner, self._panels, seen = owner, {}, Counter[str]()
        for panel in panels:
            name = method_name(panel)
            seen[name] += 1
            self._panels[f"{name} {seen[name]}/"] = panel
        self._opening = [panel.state for panel in panels]

    @property
    def widget(self) -> Any:
        return self._owner.widget

    def watch(self, changed: Callable[[], object]) -> None:
        for panel in self._panels.values():
            panel.watchers.append(changed)

    def kept(self) -> dict[str, Any]:
        return self.packed([panel.state for panel in self._panels.values()])

    def bring_back(self, parts: Parts) -> list[str]:
        """All are read before any is restored, so that damage leaves no page half changed."""
        states, problems = self.unpacked(parts)
        with changes.together():
            for panel, state in zip(self._panels.values(), states, strict=True):
                panel.restore(state)
        return problems

    def packed(self, states: Sequence[State], *, for_file: bool = False) -> dict[str, Any]:
        each = zip(self._panels.items(), states, strict=True)
        return joined({prefix: kept_inputs.kept(panel, state, for_file=for_file) for (prefix, panel), state in each})

    def unpacked(self, parts: Parts) -> tuple[list[State], list[str]]:
        found = [
            kept_inputs.brought_back(panel, own, opening) if (own := under(prefix, parts)) else (opening, [])
            for (prefix, panel), opening in zip(self._panels.items(), self._opening, strict=True)
        ]
        return [state for state, _ in found], [problem for _, problems in found for problem in problems]


def joined(groups: Mapping[str, Parts]) -> dict[str, Any]:
    return {prefix + name: part for prefix, parts in groups.items() for name, part in parts.items()}


def under(prefix: str, parts: Parts) -> dict[str, Any]:
    return {name.removeprefix(prefix): part for name, part in parts.items() if name.startswith(prefix)}


def method_name(panel: Panel) -> str:
    return str(getattr(panel.function, "__name__", "panel"))


def publish_panel(panel: Panel) -> None:
    # A panel with no inputs is a table to look things up in, so the browser's Find must reach it.
    keeper = Keeper(KeptPanels(panel, [panel]), method_name(panel), at_once=not panel.fields)
    publish(keeper.box, panel.title, [panel])
