"""A chart's marks as matplotlib artists."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from relnb.core.checks import Array
from relnb.plots.axes import Ruler
from relnb.plots.chart import Band, Bars, Line, Mark, Note, Points, Rule

FONT = 10
# Kind, label, colour, and line style or marker: all that a legend needs to know.
Key = tuple[type, str, str, str, bool]


def flat(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=float).ravel()


def extent(mark: Mark) -> tuple[Array, Array]:
    """The x and y values that the axes must hold."""
    x, y = flat(mark.x), flat(mark.y)
    if not isinstance(mark, Band | Bars):
        return x, y
    across, along = (y, x) if mark.sideways else (x, y)
    if isinstance(mark, Bars):
        across = np.r_[across - mark.width / 2, across + mark.width / 2]
    along = np.r_[along, flat(mark.base)]
    return (along, across) if mark.sideways else (across, along)


def key(mark: Mark) -> Key:
    look = getattr(mark, "style", getattr(mark, "marker", "--"))
    return type(mark), mark.label, mark.colour, look, getattr(mark, "hollow", False)


def sample(entry: Key) -> Artist:
    """What stands beside a label in the legend."""
    kind, _, colour, look, hollow = entry
    if kind in (Band, Bars):
        return Patch(facecolor=colour, alpha=0.2 if kind is Band else 1)
    if kind is Points:
        return _dots(Points((), (), colour=colour, marker=look, hollow=hollow))
    return Line2D([], [], color=colour, linestyle=look, linewidth=2)  # type: ignore[arg-type]


def artists(marks: Sequence[Mark], x: Ruler, y: Ruler, axes: Axes) -> list[Artist]:
    made = [_artist(mark, x, y) for mark in marks if not isinstance(mark, Note)]
    for artist in made:
        artist.set_transform(axes.transData)
    if notes := [mark for mark in marks if isinstance(mark, Note)]:
        curves = [a for a in made if isinstance(a, Line2D) and a.get_linestyle() != "None"]
        inked = np.concatenate([np.empty((0, 2)), *(_trace(curve, axes) for curve in curves)])
        made += [_note(note, x, y, axes, inked) for note in notes]
    return made


def _artist(mark: Mark, x: Ruler, y: Ruler) -> Artist:
    made: Artist
    if isinstance(mark, Points):
        made = _dots(mark)
    elif isinstance(mark, Band | Bars):
        made = _area(mark, x if mark.sideways else y)
    elif isinstance(mark, Rule):
        made = _rule(mark, x, y)
    else:
        style, width = (mark.style, mark.width) if isinstance(mark, Line) else ("-", 2)
        made = Line2D(flat(mark.x), flat(mark.y), color=mark.colour, ls=style, lw=width)
    return made


def _dots(mark: Points) -> Line2D:
    face = "white" if mark.hollow else mark.colour
    look = {"marker": mark.marker, "color": mark.colour, "ms": 0.8 * mark.size, "mfc": face, "mec": mark.colour}
    return Line2D(flat(mark.x), flat(mark.y), ls="", **look)  # type: ignore[arg-type]


def _rule(mark: Rule, x: Ruler, y: Ruler) -> Line2D:
    lines = [[(v, y.limits[0]), (v, y.limits[1]), (np.nan, np.nan)] for v in flat(mark.x)]
    lines += [[(x.limits[0], v), (x.limits[1], v), (np.nan, np.nan)] for v in flat(mark.y)]
    xs, ys = np.reshape(lines, (-1, 2)).T
    return Line2D(xs, ys, color=mark.colour, ls="--", lw=1.3)


def _area(mark: Band | Bars, along_axis: Ruler) -> PathPatch:
    """One path for all the bars: an artist for each would take most of a redraw."""
    across, along = (mark.y, mark.x) if mark.sideways else (mark.x, mark.y)
    at, top, base = np.broadcast_arrays(flat(across), flat(along), flat(mark.base))
    top, base = _within([top, base], along_axis)
    if isinstance(mark, Bars):
        left, right = at - mark.width / 2, at + mark.width / 2
        shapes = np.transpose([[left, left, right, right], [base, top, top, base]], (2, 1, 0))
    else:
        shapes = np.transpose([np.r_[at, at[::-1]], np.r_[top, base[::-1]]])[None]
        shapes = shapes[:, np.isfinite(shapes[0]).all(axis=1)]
    shapes = shapes[..., ::-1] if mark.sideways else shapes
    path = Path.make_compound_path_from_polys(shapes) if shapes.size else Path(np.empty((0, 2)))
    return PathPatch(path, facecolor=mark.colour, lw=0, alpha=0.2 if type(mark) is Band else 1)


def _within(values: ArrayLike, axis: Ruler) -> Array:
    return np.asarray(np.clip(values, min(axis.limits), max(axis.limits)))


def _trace(curve: Line2D, axes: Axes) -> Array:
    """Points along a line, in hundredths of an inch."""
    points = axes.transData.transform(np.asarray(curve.get_xydata())) * 100 / axes.figure.dpi
    known, wanted = np.linspace(0, 1, len(points)), np.linspace(0, 1, 150)
    return np.transpose([np.interp(wanted, known, p) for p in points.T]) if len(points) else points


def _note(mark: Note, x: Ruler, y: Ruler, axes: Axes, inked: Array) -> Text:
    """Written in the corner where it stays within the plot and crosses the fewest lines."""
    at = float(_within(flat(mark.x)[0], x)), float(_within(flat(mark.y)[0], y))
    scale = 100 / axes.figure.dpi
    spot, frame = axes.transData.transform(at) * scale, axes.bbox.get_points() * scale
    size = np.array([8.2 * len(mark.label) + 6, 22])

    def clutter(side: tuple[int, int]) -> float:
        far, gaps = spot + side * size, (inked - spot) * side
        outside = (far < frame[0]).any() or (far > frame[1] + (25, 6)).any()
        return float(1000 * outside + ((gaps > 3) & (gaps < size)).all(axis=1).sum())

    right, up = min(((1, 0), (-1, 0)) if mark.level else ((1, 1), (-1, 1), (1, -1), (-1, -1)), key=clutter)
    sides = {"ha": "left" if right > 0 else "right", "va": {1: "bottom", 0: "center", -1: "top"}[up]}
    note = Text(*at, mark.label, color=mark.colour, fontsize=FONT, parse_math=False, clip_on=False)
    gap = ScaledTranslation(0.06 * right, 0.05 * up, axes.figure.dpi_scale_trans)
    note.update(sides | {"transform": axes.transData + gap})
    if mark.level or clutter((right, up)):
        note.set_bbox({"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1})
    return note
