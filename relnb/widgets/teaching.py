"""What a lesson shows of a panel: a few controls, one figure, one sentence and one plot."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from relnb.core.checks import InputError, choose
from relnb.core.phrases import with_unit
from relnb.core.result import Figure, Headline, Result
from relnb.plots.chart import INK, RED, Axis, Chart, Line, Mark, Points, Rule, further_charts
from relnb.widgets.fields import Number, plain
from relnb.widgets.whose_values import is_same

if TYPE_CHECKING:
    from relnb.widgets.panel import Panel

EXAMPLES = "example"  # in place of an input's name, the list of examples
MOST_CONTROLS, _MOST_POINTS = 3, 24


@dataclass
class Teaching:
    panel: "Panel"
    controls: Sequence[str]
    figure: str | Callable[[Any], Figure] | None
    say: str | Callable[[Any], str] | None
    plot: int | str | Callable[[Any], Chart]
    against: str
    target: str
    _kept: tuple[list[object], dict[float, float]] = field(default_factory=lambda: ([], {}))

    def __post_init__(self) -> None:
        if len(self.controls) > MOST_CONTROLS:
            raise InputError(f"A teaching view has at most {MOST_CONTROLS} controls; got {len(self.controls)}.")
        for name in self.controls:
            choose("An input's name", name, {**self.panel.fields, EXAMPLES: None})
        for name in filter(None, (self.against, self.target)):
            self._number(name)
        if self.against and not self._number(self.against).slider:
            raise InputError(f"must name an input that has a slider; got {self.against!r}.", "against")

    def told(self, result: Result) -> Result:
        """The same result with this step's figure and sentence. A verdict stays only beside the words that give it."""
        told = replace(result, headline=self._figure(result))
        if self.say is None:
            return told
        return replace(told, answer=self.say(result) if callable(self.say) else self.say, verdict=None, passed=None)

    def chart(self, result: Result) -> Chart:
        if self.against:
            return self._curve(result)
        if callable(self.plot):
            return self.plot(result)
        every = [*self.panel.draw(result), *further_charts(result)]
        if isinstance(self.plot, int):
            return every[self.plot]
        return choose("plot", self.plot, {chart.name: chart for chart in every})

    def _figure(self, result: Result) -> Headline | None:
        if self.figure is None:
            return result.headline
        if callable(self.figure):
            found = self.figure(result)
        else:
            found = choose("figure", self.figure, {each.label: each for each in result.figures})
        return found if isinstance(found, Headline) else Headline(*found)

    def _number(self, name: str) -> Number:
        return choose("A number's name", name, {n: f for n, f in self.panel.fields.items() if isinstance(f, Number)})

    def _curve(self, result: Result) -> Chart:
        """The figure at each stop of a slider, with a dot for the present value."""
        moved, figure, typed = self._number(self.against), self._figure(result), self.panel.typed
        if figure is None:
            raise InputError("This result has no figure to draw.")
        now = {}
        if typed[moved.name].strip() and not isinstance(figure.value, str):
            now[moved.shown(typed[moved.name])] = figure.value
        points = dict(sorted((self._at_each_stop(moved) | now).items()))
        marks: list[Mark] = [Line([*points], [*points.values()]), Points([*now], [*now.values()], colour=INK, size=11)]
        heights = [*points.values()]
        if self.target and typed[self.target].strip():
            heights.append(self._number(self.target).shown(typed[self.target]))
            marks.append(Rule(y=heights[-1], label=self._number(self.target).label, colour=RED))
        is_log = min(heights, default=0) > 0 and max(heights) > 30 * min(heights)
        label = with_unit(figure.label, figure.unit)
        up = Axis(label, "log") if is_log else Axis(label, low=None if min(heights, default=0) < 0 else 0)
        stops = moved.slider
        low, high = min([*stops, *now]), max([*stops, *now])
        is_geometric = low > 0 and stops[-1] - stops[-2] > 4 * (stops[1] - stops[0])
        room = (high - low) / 50  # for the dot at either end
        ends = (low / 1.08, high * 1.08) if is_geometric else (low - room, high + room)
        across = Axis(moved.heading, "log" if is_geometric else "linear", *ends)
        about = f"A curve of “{label}” against “{moved.heading}”. A dot marks the present value."
        return Chart(about, across, up, marks)

    def _at_each_stop(self, moved: Number) -> dict[float, float]:
        """It is kept while only that slider moves. Where the method refuses a value, the curve has no point."""
        panel = self.panel
        others: list[object] = [value for name, value in panel.typed.items() if name != moved.name]
        if not self._kept[0] or not all(map(is_same, others, self._kept[0])):
            points = {}
            for stop in (*moved.slider[:: 1 + len(moved.slider) // _MOST_POINTS], moved.slider[-1]):
                with suppress(InputError):
                    figure = self._figure(panel.function(**panel.inputs_from(panel.typed | {moved.name: plain(stop)})))
                    if figure and not isinstance(figure.value, str):
                        points[stop] = figure.value
            self._kept = others, points
        return self._kept[1]
