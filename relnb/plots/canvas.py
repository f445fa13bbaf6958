"""Charts to pictures.

Axes, ticks and legend take most of matplotlib's time, so they are drawn once and kept.
A redraw copies that background and draws only the marks.
"""

import functools
import io
import struct
import textwrap
import warnings
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure, FigureBase
from matplotlib.ticker import NullLocator

from relnb.methods.laws.probability_scales import PAPERS
from relnb.plots import marks
from relnb.plots.axes import Ruler, ruler
from relnb.plots.chart import INK, Chart, Note

WIDE, NARROW = (680, 320), (360, 320)
_TEXT: dict[str, Any] = {"parse_math": False, "fontsize": marks.FONT, "color": INK}
EDITABLE_TEXT: Any = {"svg.fonttype": "none"}
_LETTER, _ROW = 8.2, 20  # pixels that a letter and a line of the legend take


class Frame(NamedTuple):
    """All of a picture but its marks."""

    x: Ruler
    y: Ruler
    legend: tuple[marks.Key, ...]
    size: tuple[int, int]


def frame_of(chart: Chart, size: tuple[int, int] = WIDE) -> Frame:
    extents = [marks.extent(mark) for mark in chart.marks if not isinstance(mark, Note)]
    xs, ys = (np.concatenate([np.empty(0), *(e[i] for e in extents)]) for i in (0, 1))
    keys = (marks.key(m) for m in chart.marks if m.label and not isinstance(m, Note))
    x = ruler(chart.x, xs, size[0] // 85)
    return Frame(x, ruler(chart.y, ys, 6), tuple(dict.fromkeys(keys))[:12], size)


def picture(chart: Chart, size: tuple[int, int] = WIDE, zoom: int = 1, frame: Frame | None = None) -> bytes:
    """A PNG, made fast. `zoom` is the number of device pixels to a screen pixel."""
    frame = frame or frame_of(chart, size)
    with quiet():
        background, axes = _background(frame, zoom), _stage(frame, zoom)
        renderer = _renderer(size, zoom)
        _paste(background, renderer)
        for artist in marks.artists(chart.marks, frame.x, frame.y, axes):
            artist.set_figure(axes.figure)
            artist.set_clip_box(axes.bbox)
            artist.draw(renderer)
    return _png(_pixels(renderer))


def figure(*charts: Chart, size: tuple[int, int] = WIDE) -> Figure:
    """An ordinary matplotlib figure, to save or to draw more on. Its charts are stacked."""
    page = Figure((size[0] / 100, len(charts) * size[1] / 100), dpi=100, facecolor="white")
    for chart, part in zip(charts, page.subfigures(len(charts), squeeze=False).flat, strict=True):
        frame = frame_of(chart, size)
        axes = _axes(frame, part)
        for artist in marks.artists(chart.marks, frame.x, frame.y, axes):
            axes.add_artist(artist).set_zorder(3)
    return page


def image(kind: str, *charts: Chart, titles: Sequence[str] = (), editable: bool = False) -> bytes:
    """A "png" or an "svg" file, for print. Unless it is `editable`, text is outlines, which need no font."""
    out, about = io.BytesIO(), " ".join(chart.about for chart in charts)
    metadata = {"Title": about} | ({"Date": None} if kind == "svg" else {})
    with quiet(), mpl.rc_context(EDITABLE_TEXT) if editable else nullcontext():
        page = figure(*charts)
        for axes, title in zip(page.axes, titles, strict=False):
            axes.text(0.01, 0.99, _short(title, 60), transform=axes.transAxes, va="top", weight="bold", **_TEXT)
        page.savefig(out, format=kind, dpi=250, metadata=metadata)
    return out.getvalue()


@functools.lru_cache(maxsize=2)  # Each takes one to four megabytes, in every trainee's kernel.
def _background(frame: Frame, zoom: int) -> bytes:
    return zlib.decompress(_packed_background(frame, zoom), bufsize=4 * frame.size[0] * frame.size[1] * zoom**2)


@functools.lru_cache(maxsize=32)
def _packed_background(frame: Frame, zoom: int) -> bytes:
    """Letters are slow to draw, so new limits draw only the ticks again."""
    axes, renderer = _stage(frame, zoom), _renderer(frame.size, zoom)
    _tick(axes, frame)
    lettering = vars(axes).setdefault("lettering", {})
    if (area := plot_area(frame)) not in lettering:
        _pixels(renderer)[:] = 255
        for artist in *axes.figure.legends, axes.xaxis.label, axes.yaxis.label:
            artist.set_visible(True)
            artist.draw(renderer)
            artist.set_visible(False)
        lettering[area] = zlib.compress(_pixels(renderer).data, 1)
    _paste(zlib.decompress(lettering[area]), renderer)
    for part in axes.xaxis, axes.yaxis, *axes.spines.values():
        part.draw(renderer)
    return zlib.compress(_pixels(renderer).data, 1)


def _pixels(renderer: RendererAgg) -> np.ndarray:
    return np.asarray(renderer.buffer_rgba())  # type: ignore[no-untyped-call]


def _paste(pixels: bytes, renderer: RendererAgg) -> None:
    _pixels(renderer).reshape(-1)[:] = np.frombuffer(pixels, np.uint8)


def _stage(frame: Frame, zoom: int) -> Axes:
    """Frames that differ only in their limits share axes: to make new ones takes longer than to draw them."""
    x, y = (Ruler(ruler.label, ruler.scale, (0.1, 0.9), ()) for ruler in (frame.x, frame.y))
    axes = _kept_axes(frame._replace(x=x, y=y), zoom)
    if vars(axes).get("frame") != frame:
        vars(axes)["frame"] = frame
        axes.set_position(plot_area(frame))
        axes.set_xlim(frame.x.limits)
        axes.set_ylim(frame.y.limits)
    return axes


@functools.lru_cache(maxsize=6)
def _kept_axes(frame: Frame, zoom: int) -> Axes:
    return _axes(frame, Figure((frame.size[0] / 100, frame.size[1] / 100), dpi=100 * zoom, facecolor="white"))


@functools.cache
def _renderer(size: tuple[int, int], zoom: int) -> RendererAgg:
    return RendererAgg(size[0] * zoom, size[1] * zoom, 100 * zoom)  # type: ignore[no-untyped-call]


def _axes(frame: Frame, page: FigureBase) -> Axes:
    x, y, labels, columns, box = _layout(frame)
    axes = page.add_axes(box, facecolor="white", axisbelow=True)
    _rule(axes, "x", x)
    _rule(axes, "y", y)
    _tick(axes, frame)
    axes.spines[["top", "right"]].set_visible(False)
    if labels:
        samples = [marks.sample(entry) for entry in frame.legend]
        # A sample and its gaps take the five letters that `_layout` allows for them.
        tight = {"borderaxespad": 0, "columnspacing": 1, "handlelength": 1.6, "handletextpad": 0.4, "labelspacing": 0.3}
        legend = page.legend(samples, labels, loc="upper center", ncols=columns, frameon=False, **tight)
        for text in legend.get_texts():
            text.set(parse_math=False, color=INK, fontsize=marks.FONT)
    return axes


@functools.lru_cache(maxsize=12)
def _layout(frame: Frame) -> tuple[Ruler, Ruler, list[str], int, tuple[float, float, float, float]]:
    """Margins are reckoned from the text: a layout engine would double the time."""
    width, height = frame.size
    room = int(width / _LETTER)
    y_ticks = [(at, _short(label, room * 2 // 5)) for at, label in frame.y.ticks]
    x_label, y_label = textwrap.fill(frame.x.label, room), textwrap.fill(frame.y.label, 32)
    labels = [_short(entry[1], room - 8) for entry in frame.legend]
    columns = max(1, min(len(labels), room // (max(map(len, labels), default=0) + 5)))
    if sum(len(label) + 5 for label in labels) <= room:
        columns = max(1, len(labels))
    left = 20 + 18 * len(y_label.splitlines())
    left += int(_LETTER * max((len(label) + label.count("m") / 2 for _, label in y_ticks), default=0))
    top, bottom = 12 + _ROW * -(-len(labels) // columns), 31 + 17 * len(x_label.splitlines())
    box = left / width, bottom / height, 1 - (left + 32) / width, 1 - (top + bottom) / height
    return frame.x._replace(label=x_label), frame.y._replace(label=y_label, ticks=tuple(y_ticks)), labels, columns, box


def plot_area(frame: Frame) -> tuple[float, float, float, float]:
    """Left, bottom, width and height, as fractions of the picture."""
    return _layout(frame)[-1]


def _rule(axes: Axes, which: str, ruler: Ruler) -> None:
    axis = getattr(axes, f"{which}axis")
    if ruler.scale in PAPERS:
        getattr(axes, f"set_{which}scale")("function", functions=PAPERS[ruler.scale])
    elif ruler.scale == "log":
        getattr(axes, f"set_{which}scale")("log")
    axis.set_minor_locator(NullLocator())
    getattr(axes, f"set_{which}lim")(ruler.limits)
    axis.set_label_text(ruler.label, **_TEXT)
    axis.grid(True, color="#E4E7EB", linewidth=0.8)


def _tick(axes: Axes, frame: Frame) -> None:
    x, y, _, _, (left, bottom, width, height) = _layout(frame)
    axes.xaxis.set_label_coords(0.5, ((4 + 17 * len(x.label.splitlines())) / frame.size[1] - bottom) / height)
    axes.yaxis.set_label_coords(((6 + 18 * len(y.label.splitlines())) / frame.size[0] - left) / width, 0.5)
    for axis, own in (axes.xaxis, x), (axes.yaxis, y):
        axis.set_ticks([at for at, _ in own.ticks], [label for _, label in own.ticks], **_TEXT)
    axes.set(xlim=frame.x.limits, ylim=frame.y.limits)  # A tick may have widened them.


def _short(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"


@contextmanager
def quiet() -> Iterator[None]:
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        # A part may be named in a script that the plot's font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _png(pixels: np.ndarray) -> bytes:
    """Pillow tries five filters on each row, which would take most of a redraw."""
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)
    rows[:, 1:] = pixels.reshape(height, -1)
    header = struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.data, 1), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
