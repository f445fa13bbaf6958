"""What a notebook stores for a widget: its plots for static viewers, its numbers for nbval.

A front end shows one form of each output. Every output here carries a widget, so a live
page shows only those, and all but the first are hidden. JupyterLab chooses the widgets even
when their kernel has gone, so it also gets a copy that takes their place then.
"""

import functools
import io
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import display
from PIL import Image

from relnb.core.result import Result
from relnb.plots.canvas import picture
from relnb.widgets.panel import Panel
from relnb.widgets.views.script_widget import is_served

VIEW = "application/vnd.jupyter.widget-view+json"
# Each widget's output is an .lm-Panel, which holds only an error's text unless the widget is alive.
_WHEN_DEAD = """<style>
.jp-OutputArea:has(> * > .lm-Panel > *) > :has(.rn-stored),
.jp-OutputArea:has(.rn-stored):not(:has(> * > .lm-Panel > *)) > :has(> .lm-Panel) { display: none; }
.jp-OutputArea:has(> * > .lm-Panel) .rn-stored { display: block !important; }
.jp-OutputArea .rn-stored pre { margin: 8px 0; white-space: pre-wrap; }
</style>"""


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
    # Only an editor names the cell that it runs. nbval does not, and would compare the copy's plots byte by byte.
    if "cellId" in getattr(get_ipython(), "parent_header", {}).get("metadata", {}):
        display({"text/html": _stored_copy(outputs)}, raw=True)  # type: ignore[no-untyped-call]


def _stored_copy(outputs: Sequence[dict[str, Any]]) -> str:
    parts = ["<p><i>This was stored when the cell last ran. Run the notebook to make it live.</i></p>"]
    for output in outputs:
        text, png = escape(output["text/plain"]), b64encode(output.get("image/png", b"")).decode()
        parts.append(f'<img alt="{text}" src="data:image/png;base64,{png}">' if png else f"<pre>{text}</pre>")
    return f'{_WHEN_DEAD}<div class="rn-stored" style="display: none">{"".join(parts)}</div>'


@functools.cache
def _hidden() -> ipywidgets.Widget:
    return ipywidgets.Box(layout={"display": "none"})


def _small(png: bytes) -> bytes:
    out = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").quantize(96, Image.Quantize.MAXCOVERAGE).save(out, "png")
    return out.getvalue()
