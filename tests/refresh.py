"""Run notebooks and store their outputs: python -m tests.refresh [NOTEBOOK ...]

A notebook whose text outputs are unchanged keeps its stored plots, unless --plots is given.
That also redraws the landing page's plots. Each lesson gets a fresh copy of its diagrams.
"""

import argparse
import copy
import difflib
import io
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

from relnb.course.notebook_paths import NOTEBOOKS
from relnb.plots import canvas
from relnb.widgets.kept.notebook_output import VIEW
from tests.every_panel import panels
from tests.travelling import make_whole


def stored_text(notebook):
    return [
        line
        for cell in notebook.cells
        if cell.cell_type == "code"
        for output in cell.outputs or [{"text": f"(count {cell.execution_count})"}]
        for line in output.get("data", {}).get("text/plain", output.get("text", "")).splitlines()
    ]


def without_widgets(notebook):
    """Only the plots and the text stay, which every viewer can show."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if set(output.get("data", ())) != {"text/html"}]
            for output in cell.outputs:
                output.get("data", {}).pop(VIEW, None)
    return notebook


def refresh(path, plots=False):
    """The lines that changed, or None if the file was left alone."""
    found = nbformat.read(path, as_version=4)
    old = make_whole(without_widgets(copy.deepcopy(found)))
    notebook = copy.deepcopy(old)
    NotebookClient(notebook, coalesce_streams=True, record_timing=False, store_widget_state=False).execute()
    notebook.metadata = old.metadata
    changes = list(difflib.unified_diff(stored_text(old), stored_text(notebook), lineterm="", n=0))[2:]
    new = without_widgets(notebook) if changes or plots else old
    if new == found:
        return None
    nbformat.write(new, path)
    return changes


def draw_landing_pictures():
    """Each dashboard's first plot, for the landing page."""
    for path in (NOTEBOOKS / "dashboards").glob("*.ipynb"):
        if path.stem == "product":
            continue
        panel = panels(path.stem)[0]
        drawn = Image.open(io.BytesIO(canvas.picture(panel.draw(panel.result)[0], canvas.NARROW, 2)))
        drawn.convert("RGB").quantize(64, Image.Quantize.MAXCOVERAGE).save(NOTEBOOKS / f"pictures/{path.stem}.png")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path)
    parser.add_argument("--plots", action="store_true", help="store new plots too")
    given = parser.parse_args()
    if given.plots and not given.notebooks:
        draw_landing_pictures()
    for path in given.notebooks or sorted(NOTEBOOKS.rglob("[!.]*.ipynb")):
        changes = refresh(path, given.plots)
        print(f"{path.name}: {'unchanged' if changes is None else 'rewritten'}")
        for line in changes or ():
            print(f"    {line}")


if __name__ == "__main__":
    main()
