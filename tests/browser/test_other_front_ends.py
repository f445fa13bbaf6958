"""A copy of a notebook by itself: under plain Voila, in a static viewer, and saved in JupyterLab."""

import os
import re
import shutil
import sys

import nbformat
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from relnb.app.template import FOLDER
from tests.every_panel import PAGES
from tests.refresh import without_widgets
from tests.serving import free_port, running, serve, until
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


def test_a_notebook_saved_in_jupyterlab_is_live_with_its_kernel_and_shows_what_it_stored_without(browser, tmp_path):
    tab = browser.new_page()  # Not the usual tab, since Notebook 7 raises a script error of its own as it starts.
    tab.set_default_timeout(60_000)
    sources = [
        "from relnb.panels import basics, product\nprint('My own line')\nbasics.survival()",
        'product.page("failure-rate")',
    ]
    notebook, path = lesson(), tmp_path / "alone/own.ipynb"
    diagram = next(cell for cell in notebook.cells if "<img" in cell.source)
    notebook.cells = [diagram, *map(nbformat.v4.new_code_cell, sources)]
    path.parent.mkdir()
    nbformat.write(notebook, path)
    page = tab.locator(".jp-NotebookPanel:visible")
    outputs = page.locator(".jp-OutputArea")

    def open_it(lab, address):
        tab.goto(f"{lab.url}/{address}?token={lab.token}")
        assert until(lambda: page.locator(DIAGRAMS).count())
        assert widths(page.locator(DIAGRAMS)) == [720]

    def is_live():
        expect(page.locator(".rn-kept .rn-answer")).to_have_count(2)
        expect(outputs.first.locator("img:visible")).to_have_count(1)
        expect(outputs.locator("pre:visible")).to_have_text(["My own line"])

    def shows_what_it_stored():
        expect(outputs).to_have_count(2)
        for area, stored, number in zip(outputs.all(), saved.cells[1:], ("60.7 %", "46.1 FIT"), strict=True):
            plots = sum("image/png" in output.get("data", ()) for output in stored.outputs)
            assert plots
            expect(area.locator("img:visible")).to_have_count(plots)
            expect(area.locator("pre:visible", has_text=number).first).to_be_visible()
            assert not re.search("model not found|Loading widget|jp-OutputArea", area.inner_text())

    tab.set_viewport_size({"width": 1366, "height": 4000})
    own_trust = {"JUPYTER_DATA_DIR": str(tmp_path / ".data")}
    with serve("lab", tmp_path, env=own_trust) as lab:
        open_it(lab, "lab/tree/alone/own.ipynb")
        expect(tab.get_by_text(re.compile(r"\| Idle"))).to_be_visible()
        tab.get_by_role("menuitem", name="Run", exact=True).click()
        tab.locator(".lm-Menu-itemLabel").get_by_text("Run All Cells", exact=True).click()
        expect(page.locator(".rn-stored")).to_have_count(2)
        is_live()
        tab.keyboard.press("Control+s")
        assert until(lambda: path.read_text(encoding="utf-8").count('class=\\"rn-stored') == 2)
        expect(tab.locator(".jp-mod-dirty.lm-TabBar-tab")).to_have_count(0)
        open_it(lab, "lab/tree/alone/own.ipynb")
        is_live()
        outputs.first.get_by_role("textbox", name="Age").fill("10")
        expect(outputs.first.locator(".rn-answer")).to_contain_text("36.8 %")
        tab.goto("about:blank")

    saved = nbformat.read(path, as_version=4)
    saved.metadata.title = "Changed elsewhere, and so not trusted"
    nbformat.write(saved, path.with_stem("sent"))
    with serve("lab", tmp_path, env=own_trust) as lab:
        for address in "lab/tree/alone/own.ipynb", "notebooks/alone/own.ipynb":
            open_it(lab, address)
            expect(outputs.first).to_contain_text("model not found")  # It has come, and must be out of sight.
            shows_what_it_stored()
        open_it(lab, "notebooks/alone/sent.ipynb")
        expect(outputs.locator(".jp-RenderedImage").first).to_be_visible()
        shows_what_it_stored()
        tab.goto("about:blank")

    forms = {form for cell in without_widgets(saved).cells[1:] for out in cell.outputs for form in out.get("data", ())}
    assert forms == {"text/plain", "image/png"}
