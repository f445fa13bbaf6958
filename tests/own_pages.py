"""Small notebooks, for tests that need some page and not a particular one."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

ONE_PANEL = "one-panel"
ONE_PANEL_CODE = """
from relnb.panels import rates
from relnb.widgets import Dashboard

presets = {"Eight lots": {}, "One lot": {"tests": "Tj,Hours,Qty,Fails\\n125,1000,500,1"}}
Dashboard("Failure rate", [rates.failure_rate(presets, in_service=True)])
"""


def write_page(path, *code):
    prose = new_markdown_cell("# A page to test\n\n[Lesson 2](lessons/02-poisson-confidence.ipynb)")
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(new_notebook(cells=[prose, *map(new_code_cell, code)], metadata={"kernelspec": kernel}), path)
    if (listing := path.with_name("course.toml")).exists():
        text = listing.read_text(encoding="utf-8")
        listing.write_text(text.replace("pages = [", f'pages = [\n  "{path.name}",'), encoding="utf-8")
