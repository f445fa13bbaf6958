"""Make a lesson whole by itself, so that a copy of it needs no other file. `tests.refresh` does this.

Attachments will not do: JupyterLab refuses one that is SVG, and Voila does not look for one in an <img>.
"""

import base64
import copy
import itertools
import re

from relnb.course.notebook_paths import NOTEBOOKS
from tests.every_panel import tagged

PICTURE = re.compile(r'<img\b[^>]*?\s(?:src="\.\./pictures/|data-picture=")([\w-]+\.svg)"[^>]*>')
ALONE = re.compile(r"^(<p><img\b[^>]*\sdata-picture=[^>]*></p>)$", re.M)


def with_its_drawing(tag):
    """The long part goes last, after all that a person would read or change."""
    drawing = (NOTEBOOKS / "pictures" / tag[1]).read_text(encoding="utf-8")
    start = re.sub(r'\s+(?:src|data-picture)="[^"]*"|\s*/?>$', "", tag[0])
    address = "data:image/svg+xml;base64," + base64.b64encode(drawing.encode()).decode()
    return f'{start} data-picture="{tag[1]}" src="{address}">'


def pieces(source):
    """Each picture apart from the prose, which stays easy to edit. A fold or a box cannot be cut."""
    found = [""]
    for part in ALONE.split(source):
        is_open = len(re.findall(r"<(?:details|div)\b", found[-1])) > len(re.findall(r"</(?:details|div)>", found[-1]))
        if is_open:
            found[-1] += part
        else:
            found.append(part)
    return [piece.strip("\n") for piece in found if piece.strip()]


def fold_in_jupyter(cell):
    """As on the served page: an optional step is closed, and a question's cell does not show its answer."""
    cell.metadata.pop("jp-MarkdownHeadingCollapsed", None)
    if re.match(r"## .*\(optional\)$", cell.source, re.M):
        cell.metadata["jp-MarkdownHeadingCollapsed"] = True
    if re.match(r"(Predict|Recall)\(", cell.source):
        cell.metadata["jupyter"] = {"source_hidden": True}


def make_whole(notebook):
    cells, taken = [], {cell.id for cell in notebook.cells}
    for cell in notebook.cells:
        cells.append(cell)
        if cell.cell_type == "markdown" and PICTURE.search(cell.source):
            cell.source, *rest = pieces(PICTURE.sub(with_its_drawing, cell.source))
            for piece in rest:
                cells.append(more := copy.deepcopy(cell))
                more.id = next(name for n in itertools.count(2) if (name := f"{cell.id}-{n}") not in taken)
                more.source = piece
                taken.add(more.id)
    notebook.cells = cells
    for cell in cells:
        fold_in_jupyter(cell)
    # Voila's own template would hide the Python, and show what it prints with nothing to explain it.
    if any(tagged(cell, "in-python") for cell in cells):
        notebook.metadata["voila"] = {"template": "relnb"}
    return notebook
