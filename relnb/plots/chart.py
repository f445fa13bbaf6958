"""A plot described as data, so that a redraw can tell what has changed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import singledispatch
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from relnb.core.result import Result

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = COLOURS = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9",
)  # fmt: skip
INK, GREY = "#1F2933", "#7B8794"
MARKERS = "osD^vP"
Style = Literal["-", "--", ":", "-."]
STYLES: tuple[Style, ...] = "-", "--", "-.", ":"


@dataclass(frozen=True)
class Axis:
    """A labelled axis. A limit left as None snaps to a round number that holds the marks.

    A "count" is linear with whole ticks. The "weibull" and "normal" scales are probability
    paper: they take fractions and show percent. `ticks` maps a position to its label.
    """

    label: str
    scale: Literal["linear", "count", "log", "weibull", "normal"] = "linear"
    low: float | None = None
    high: float | None = None
    ticks: Mapping[float, str] | None = None


@dataclass(frozen=True, eq=False)
class Mark:
    """Something drawn at (x, y). A label puts it in the legend.

    Keep changing numbers out of labels: a new legend costs a full redraw. Those go in `detail`, which only
    `relnb.plot` adds to the label.
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: str = BLUE
    detail: str = field(default="", kw_only=True)


@dataclass(frozen=True, eq=False)
class Line(Mark):
    _: KW_ONLY
    style: Style = "-"
    width: float = 2


@dataclass(frozen=True, eq=False)
class Points(Mark):
    _: KW_ONLY
    marker: str = "o"
    size: float = 8
    hollow: bool = False


@dataclass(frozen=True, eq=False)
class Band(Mark):
    """The area from `base` up to y or, if `sideways`, from `base` across to x."""

    _: KW_ONLY
    base: ArrayLike = 0
    sideways: bool = False


@dataclass(frozen=True, eq=False)
class Bars(Mark):
    """Bars from `base` up to y or, if `sideways`, from `base` across to x."""

    _: KW_ONLY
    base: ArrayLike = 0
    width: float = 0.8
    sideways: bool = False


@dataclass(frozen=True, eq=False)
class Rule(Mark):
    """A dashed line right across the plot: give x or y."""

    x: ArrayLike = ()
    y: ArrayLike = ()
    colour: str = GREY


@dataclass(frozen=True, eq=False)
class Note(Mark):
    """The label, written beside (x, y) on the side that has room. It is `level` with a bar that it ends."""

    colour: str = INK
    level: bool = field(default=False, kw_only=True)


@dataclass(frozen=True, eq=False)
class Chart:
    """`about` says in a sentence what the plot shows; it is the text alternative. `name` chooses it among several."""

    about: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    name: str = ""


def here(x: float, y: float, text: str) -> list[Mark]:
    """The reader's own point on a curve."""
    return [Points(x, y, colour=INK, size=10), Note(x, y, text)]


def lines(x: ArrayLike, curves: Iterable[tuple[str, ArrayLike]]) -> list[Mark]:
    """Named curves, told apart by dash as well as by colour."""
    return [
        Line(x, y, name, COLOURS[i % len(COLOURS)], style=STYLES[i % len(STYLES)]) for i, (name, y) in enumerate(curves)
    ]


def paired_bars(first: tuple[str, ArrayLike], second: tuple[str, ArrayLike]) -> list[Mark]:
    """Two named bars in each row of a `names` axis."""
    rows = np.arange(np.size(first[1]))
    return [
        Bars(lengths, rows + shift, name, colour, sideways=True, width=0.38)
        for (name, lengths), shift, colour in ((first, -0.2, SKY), (second, 0.2, ORANGE))
    ]


def names(labels: Sequence[str]) -> Axis:
    """An axis of rows 0, 1, 2 and so on, from the top down."""
    return Axis("", low=len(labels) - 0.4, high=-0.6, ticks=dict(enumerate(labels)))


@singledispatch
def charts(result: Result) -> Sequence[Chart]:
    """The charts of a result, the main one first. Register one function for each type."""
    return ()


@singledispatch
def further_charts(result: Result) -> Sequence[Chart]:
    """Those that a page or a report shows only when asked. `relnb.plot` offers them after the others."""
    return ()
