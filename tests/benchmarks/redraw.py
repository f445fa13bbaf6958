"""Each panel's redraw beside the same plot done with `interact` and pyplot, in a real kernel."""

import gc
import json
import statistics
import time

import ipywidgets
import nbformat
import numpy as np
from nbclient import NotebookClient

from relnb.methods.laws.probability_scales import PAPERS
from relnb.plots.chart import Band, Bars, Line, Note, Points, Rule
from relnb.widgets import Number
from relnb.widgets.fields import plain
from tests.every_panel import PAGES, panels

MOVES = 10


def with_pyplot(charts):
    """The charts as a notebook's author would draw them, at the same size."""
    import matplotlib.pyplot as plt

    _, grid = plt.subplots(len(charts), squeeze=False, figsize=(6.8, 3.2 * len(charts)), dpi=100)
    for chart, axes in zip(charts, grid.flat, strict=True):
        for mark in chart.marks:
            _draw(axes, mark, {"color": mark.colour, "label": mark.label or None})
        for name, axis in (("x", chart.x), ("y", chart.y)):
            if axis.scale in PAPERS:
                getattr(axes, f"set_{name}scale")("function", functions=PAPERS[axis.scale])
            elif axis.scale == "log":
                getattr(axes, f"set_{name}scale")("log")
            if axis.ticks:
                getattr(axes, f"set_{name}ticks")(list(axis.ticks), list(axis.ticks.values()))
            axes.set(**{f"{name}label": axis.label, f"{name}lim": (axis.low, axis.high)})
        axes.grid(True)
        if axes.get_legend_handles_labels()[0]:
            axes.legend()
    plt.show()


def _draw(axes, mark, look):
    x, y = np.ravel(mark.x), np.ravel(mark.y)
    if isinstance(mark, Note):
        axes.annotate(mark.label, (x[0], y[0]))
    elif isinstance(mark, Rule):
        (axes.axvline if x.size else axes.axhline)(np.r_[x, y][0], ls="--", **look)
    elif isinstance(mark, Points):
        axes.plot(x, y, mark.marker, **look)
    elif isinstance(mark, Bars) and mark.sideways:
        axes.barh(y, x - mark.base, mark.width, mark.base, **look)
    elif isinstance(mark, Bars):
        axes.bar(x, y - mark.base, mark.width, mark.base, **look)
    elif isinstance(mark, Band):
        fill = axes.fill_betweenx if mark.sideways else axes.fill_between
        fill(*((y, x) if mark.sideways else (x, y)), mark.base, alpha=0.2, **look)
    elif isinstance(mark, Line):
        axes.plot(x, y, ls=mark.style, **look)


def first_slider(panel):
    """Of those that are in sight."""
    names = panel.teaching.controls if panel.teaching else panel.fields
    fields = (panel.fields.get(name) for name in names)
    return next((f for f in fields if isinstance(f, Number) and f.slider and panel.typed[f.name].strip()), None)


def race(panel):
    """Mean seconds for a step of the first slider: ours, then theirs. No step is a repeat."""
    field = first_slider(panel)
    now = field.shown(panel.typed[field.name])
    above, below = [s for s in field.slider if s > now], [s for s in field.slider if s < now]
    stops = [plain(stop) for stop in max(above, below[::-1], key=len)[:MOVES]]
    inputs, _ = panel.inputs, panel.widget

    def redraw(step):
        moved = inputs | {field.name: field.read(stops[step - 1])}
        with_pyplot(panel.plots(panel.function(**moved)))

    slider = ipywidgets.interactive(redraw, step=(0, len(stops))).children[0]
    slider.value = 0
    # This kernel holds every page, and a collection over all of them would cost one side half a second by chance.
    gc.unfreeze()
    gc.collect()
    gc.freeze()
    times = np.zeros(2)
    for step, stop in enumerate(stops, 1):
        start = time.perf_counter()
        panel.enter(**{field.name: stop})
        middle = time.perf_counter()
        slider.value = step
        times += middle - start, time.perf_counter() - middle
    assert not panel.problem
    return (times / len(stops)).tolist()


def measure():
    found = {}
    for page in PAGES:
        for place, panel in enumerate(panels(page), 1):
            panel.leader, panel.followed = None, ()  # Each is timed alone, as its baseline is.
            panel.watchers.clear()
            panel.readers.clear()
            if first_slider(panel) and panel.plots(panel.result):
                found[f"{page[:10]:11}{place:2} {panel.title[:40]}"] = race(panel)
    return json.dumps(found)


def main():
    code = "from tests.benchmarks.redraw import measure\nreport = measure()"
    cells = [nbformat.v4.new_code_cell(source) for source in (code, "print(report)")]
    notebook = NotebookClient(nbformat.v4.new_notebook(cells=cells), timeout=1200).execute()
    times = json.loads(notebook.cells[1].outputs[0].text)
    print("\nRedraw in the kernel: relnb, interact with pyplot, ratio")
    for name, (ours, theirs) in times.items():
        print(f"  {name:56}{1e3 * ours:6.1f} ms{1e3 * theirs:7.0f} ms{theirs / ours:6.1f} x")
    ratios = [theirs / ours for ours, theirs in times.values()]
    print(
        f"  {len(ratios)} panels. Median {statistics.median(ratios):.1f} x (target 12), least "
        f"{min(ratios):.1f} x (target 6)"
    )


if __name__ == "__main__":
    main()
