"""A chart's marks as matplotlib artists."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Transform
from numpy.typing import ArrayLike

from relnb.methods.checks import Array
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


def artist(mark: Mark, x: Ruler, y: Ruler, to_pixels: Transform) -> Artist:
    made: Artist
    if isinstance(mark, Note):
        return _note(mark, x, y, to_pixels)
    if isinstance(mark, Points):
        made = _dots(mark)
    elif isinstance(mark, Band | Bars):
        made = _area(mark, x if mark.sideways else y)
    elif isinstance(mark, Rule):
        made = _rule(mark, x, y)
    else:
        style, width = (mark.style, mark.width) if isinstance(mark, Line) else ("-", 2)
        made = Line2D(flat(mark.x), flat(mark.y), color=mark.colour, ls=style, lw=width)
    made.set_transform(to_pixels)
    return made


def _dots(mark: Points) -> Line2D:
    face = "white" if mark.hollow else mark.colour
    look = {"marker": mark.marker, "ms": 0.8 * mark.size, "mfc": face, "mec": mark.colour}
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


def _note(mark: Note, x: Ruler, y: Ruler, to_pixels: Transform) -> Text:
    corners = to_pixels.transform(np.transpose([x.limits, y.limits]))
    spot = float(_within(flat(mark.x)[0], x)), float(_within(flat(mark.y)[0], y))
    right, up = (to_pixels.transform(spot) - corners[0]) / (corners[1] - corners[0])
    flip_x, flip_y = right > 0.65, up > 0.88
    gap = (corners[1, 1] - corners[0, 1]) / 45
    note = Text(
        *spot,
        mark.label,
        color=mark.colour,
        fontsize=FONT,
        ha="right" if flip_x else "left",
        va="top" if flip_y else "bottom",
        parse_math=False,
    )
    note.set_transform(
        to_pixels + Affine2D().translate(-gap if flip_x else gap, -gap if flip_y else gap)
    )
    return note
