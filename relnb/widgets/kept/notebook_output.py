"""What a notebook stores for a widget: its plots for static viewers, its numbers for nbval.

A front end shows one form of each output. Every output here carries a widget, so a live
page shows only those, and all but the first are hidden.
"""

import functools
import io
from collections.abc import Sequence
from typing import Any

import ipywidgets
from IPython.display import display
from PIL import Image

from relnb.core.result import Result
from relnb.plots.canvas import picture
from relnb.widgets.panel import Panel
from relnb.widgets.views.html_widget import is_served

VIEW = "application/vnd.jupyter.widget-view+json"


def publish(widget: ipywidgets.Widget, text: str, panels: Sequence[Panel] = (), **about: Any) -> None:
    """`about` is stored as the metadata of the output, for whatever reads a notebook without running it."""
    outputs: list[dict[str, Any]] = [{"text/plain": text}]
    # Voila stores nothing, so it need not wait for this.
    for panel in () if is_served() else panels:
        result = panel.outcome
        heading = f"{panel.title}\n" if panels[1:] else ""
        for chart in panel.plots(result) if isinstance(result, Result) else ():
            outputs.append({"text/plain": chart.about, "image/png": _small(picture(chart))})
        outputs.append({"text/plain": heading + (panel.problem or repr(result))})
    for output in outputs:
        view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
        display(output | {VIEW: view}, raw=True, metadata={"relnb": about} if about else None)  # type: ignore[no-untyped-call]
        widget = _hidden()


@functools.cache
def _hidden() -> ipywidgets.Widget:
    return ipywidgets.Box(layout={"display": "none"})


def _small(png: bytes) -> bytes:
    out = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").quantize(96, Image.Quantize.MAXCOVERAGE).save(out, "png")
    return out.getvalue()
