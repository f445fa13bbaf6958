"""`panel.examples`, which only programs of the second release use."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from relnb.core.content import EXAMPLE, USUAL
from relnb.widgets.tables.table_field import Rows

if TYPE_CHECKING:
    from relnb.widgets.panel_inputs import PanelInputs


class Examples:
    """Which of a panel's values are still its example's, as programs of the second release ask it."""

    def __init__(self, panel: "PanelInputs") -> None:
        self._panel, self.accept = panel, panel.accept

    @property
    def accepted(self) -> set[str]:
        return set(self._panel.state.entered)

    @property
    def any_input(self) -> bool:
        return self._panel.surroundings.counts_any_input

    def is_example(self, name: str, typed: Any) -> bool:
        return self._panel.values.origins[name] in (EXAMPLE, USUAL) and bool(typed == self._panel.typed[name])

    def has_example_table(self, typed: Mapping[str, Any]) -> bool:
        return any(isinstance(f, Rows) and self.is_example(f.name, typed[f.name]) for f in self._panel.example_values)

    def has_own_data(self, typed: Mapping[str, Any]) -> bool:
        return self._panel.has_own_data
