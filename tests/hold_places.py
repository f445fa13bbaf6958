"""Measure each panel in Chromium and store its height in its cell: python -m tests.hold_places [NOTEBOOK ...]

A served page holds that much room from the start, so that it keeps still when the panel arrives.
"""

import sys
from pathlib import Path

import nbformat

from relnb.course.notebook_paths import NOTEBOOKS
from tests.every_panel import PAGES
from tests.serving import build_every_panel, chromium, serve

WIDTHS = 1366, 390
HEIGHTS = """() => Object.fromEntries([...document.querySelectorAll("[data-cell]:has(.rn-kept)")]
  .map((cell) => [cell.dataset.cell, Math.ceil(cell.firstElementChild.getBoundingClientRect().height) + 1]))"""


def measure(page):
    """At each width, by the cell's id."""
    found = []
    for width in WIDTHS:
        page.set_viewport_size({"width": width, "height": 768})
        build_every_panel(page)
        page.wait_for_timeout(800)  # Plots are drawn again for a narrow screen.
        found.append(page.evaluate(HEIGHTS))
    return {cell: [heights[cell] for heights in found] for cell in found[0]}


def main():
    with serve() as server, chromium(lambda found, why: found or sys.exit(why)) as browser:
        page = browser.new_page()
        for path in [Path(name).resolve() for name in sys.argv[1:]] or PAGES.values():
            notebook = nbformat.read(path, as_version=4)
            page.goto(f"{server.url}/voila/render/{path.relative_to(NOTEBOOKS).as_posix()}")
            heights = measure(page)
            for cell in notebook.cells:
                cell.metadata.pop("relnb", None)
                cell.metadata |= {"relnb": {"heights": heights[cell.id]}} if cell.id in heights else {}
            nbformat.write(notebook, path)
            print(f"{path.name}: {len(heights)} places")


if __name__ == "__main__":
    main()
