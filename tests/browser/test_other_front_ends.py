"""A copy of a notebook by itself: under plain Voila, and in a static viewer."""

import os
import shutil
import sys

import nbformat
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from relnb.app.template import FOLDER
from tests.every_panel import PAGES
from tests.serving import free_port, running, until
from tests.travelling import make_whole

DIAGRAMS = ".jp-RenderedMarkdown img"


def lesson():
    return make_whole(nbformat.read(PAGES["02-poisson-confidence"], as_version=4))


def widths(pictures):
    return pictures.evaluate_all("all => Promise.all(all.map((one) => one.decode().then(() => one.naturalWidth)))")


def test_a_lesson_by_itself_under_plain_voila_and_in_a_static_viewer(tab, tmp_path):
    notebook, port = lesson(), free_port()
    diagrams = [720] * sum(cell.source.count("<img") for cell in notebook.cells)
    assert len(diagrams) >= 2
    tab.set_content(HTMLExporter(template_name="basic").from_notebook_node(notebook)[0])
    assert widths(tab.locator(".text_cell img")) == diagrams

    nbformat.write(notebook, tmp_path / "02-poisson-confidence.ipynb")
    shutil.copytree(FOLDER, tmp_path / "share/voila/templates/relnb")  # An editable install's copy may be old.
    command = [sys.executable, "-m", "voila", "02-poisson-confidence.ipynb", "--no-browser", f"--port={port}"]
    with running(command, cwd=tmp_path, env=os.environ | {"JUPYTER_PATH": str(tmp_path / "share")}) as voila:
        assert until(lambda: f":{port}/" in voila.output()), voila.output()
        tab.goto(f"http://localhost:{port}/")
        tab.locator("[data-cell]:has(.rn-kept)").first.scroll_into_view_if_needed()
        expect(tab.locator(".rn-pane").first).to_be_attached()
        assert widths(tab.locator(DIAGRAMS)) == diagrams
        expect(tab.locator(".rn-python").first).to_contain_text("import numpy")
        expect(tab.locator("#rn-page")).not_to_contain_text("Run All Cells")
        expect(tab.locator("a[href*='.ipynb']")).to_have_count(0)
        tab.goto("about:blank")
