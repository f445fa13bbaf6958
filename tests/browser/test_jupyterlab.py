"""The notebooks in JupyterLab and Notebook 7. They share one server, whose scripts are slow to load."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.grids import cell, paste
from tests.browser.test_kept_work import answer, solve, stored, use_at
from tests.browser.test_one_screen import go
from tests.browser.test_other_front_ends import DIAGRAMS, lesson, widths
from tests.browser.test_pages import practise, serious_faults
from tests.own_pages import write_page
from tests.refresh import without_widgets
from tests.serving import new_tab, serve, until
from tests.widgets.test_product import PROFILE

IN_LAB = "from relnb.panels import Exercises, rates\nrates.failure_rate().set(use_c=85)", "Exercises(1)"


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder, own_trust = tmp_path_factory.mktemp("mine"), tmp_path_factory.mktemp("data")
    with serve("lab", folder, env={"JUPYTER_DATA_DIR": str(own_trust)}) as server:
        server.folder = folder
        yield server


@pytest.fixture
def lab(running, tab):
    yield running
    end_the_kernels(tab, running)
    tab.goto(f"{running.url}/api")
    tab.evaluate("localStorage.clear()")


def end_the_kernels(tab, lab):
    tab.goto("about:blank")
    for session in tab.request.get(f"{lab.url}/api/sessions?token={lab.token}").json():
        assert tab.request.delete(f"{lab.url}/api/sessions/{session['id']}?token={lab.token}").ok


def run_all(tab):
    expect(tab.get_by_text(re.compile(r"\| Idle"))).to_be_visible()
    press_run_all(tab)


def press_run_all(tab):
    tab.get_by_role("menuitem", name="Run", exact=True).click()
    tab.locator(".lm-Menu-itemLabel").get_by_text("Run All Cells", exact=True).click()


def test_a_lesson_runs_in_jupyterlab(tab, lab):
    tab.goto(f"{lab.url}/lab/tree/lessons/02-poisson-confidence.ipynb?token={lab.token}&reset")
    expect(tab.locator(".jp-NotebookPanel:visible h1")).to_contain_text("From two failures")
    run_all(tab)
    notebook = tab.locator(".jp-NotebookPanel:visible")
    expect(notebook.get_by_label("Your name or code")).to_be_attached()
    practise(notebook)
    assert notebook.locator(".jp-MarkdownCell img").first.evaluate("picture => picture.naturalWidth") == 720
    notebook.locator(".jp-WindowedPanel-outer").evaluate("box => box.scrollTo(0, 0)")
    panel = notebook.locator(".rn-panel").first
    expect(panel.locator(".rn-answer")).to_have_css("opacity", "0")
    notebook.get_by_role("button", name="Zero", exact=True).click()
    expect(panel.locator(".rn-answer")).to_have_css("opacity", "1")
    panel.get_by_role("button", name="Use my own table").click()
    cells = notebook.locator(".jp-Cell").count()
    paste(panel, "Units\tHours\tTj\tFailures\n100\t1000\t125\t1")
    expect(panel.locator(".rn-answer")).to_contain_text("10,000 FIT")
    # JupyterLab would take these keys as commands: 2 makes a heading, and the arrows move between its cells.
    cell(panel, 2, 1).click()
    tab.keyboard.press("ArrowRight")
    tab.keyboard.type("2000\n")
    expect(panel.locator(".rn-answer")).to_contain_text("5,000 FIT")
    tab.keyboard.press("Control+z")
    expect(panel.locator(".rn-answer")).to_contain_text("10,000 FIT")
    assert notebook.locator(".jp-Cell").count() == cells
    expect(notebook.locator(".jp-RenderedText:not([data-mime-type$=stdout]):visible")).to_have_count(0)


def test_in_jupyterlab_the_cell_wins_and_what_was_kept_is_offered(tab, lab):
    write_page(lab.folder / "own.ipynb", *IN_LAB)
    tab.goto(f"{lab.url}/lab/tree/own.ipynb?token={lab.token}&reset")
    run_all(tab)
    expect(answer(tab)).to_contain_text("85 °C")
    use_at(tab, 61)
    tab.get_by_label("Your name or code").fill("Ann")
    tab.get_by_label("Your name or code").press("Enter")
    solve(tab, 1, "Ann")
    run_all(tab)
    expect(answer(tab)).to_contain_text("85 °C")
    tab.get_by_role("button", name="Bring my inputs back").click()
    expect(answer(tab)).to_contain_text("61 °C")
    expect(tab.get_by_label("Your name or code")).to_have_value("Ann")
    tab.get_by_role("button", name="Clear everything").first.click()
    tab.get_by_role("button", name="Yes, clear everything").click()
    expect(tab.get_by_label("Your name or code")).to_have_value("")
    expect(tab.locator(".rn-solved")).to_have_count(0)
    assert "Ann" not in str(stored(tab))


def test_a_notebook_saved_in_jupyterlab_is_live_with_its_kernel_and_shows_what_it_stored_without(tab, lab):
    tab = new_tab(tab.context)  # For Notebook 7, as below.
    sources = [
        "from relnb.panels import basics, product\nprint('My own line')\nbasics.survival()",
        'product.page("failure-rate")',
    ]
    notebook, path = lesson(), lab.folder / "alone/own.ipynb"
    diagram = next(cell for cell in notebook.cells if "<img" in cell.source)
    notebook.cells = [diagram, *map(nbformat.v4.new_code_cell, sources)]
    path.parent.mkdir()
    nbformat.write(notebook, path)
    page = tab.locator(".jp-NotebookPanel:visible")
    outputs = page.locator(".jp-OutputArea")

    def open_it(lab, address):
        tab.goto(f"{lab.url}/{address}?token={lab.token}&reset")
        assert until(lambda: page.locator(DIAGRAMS).count())
        assert widths(page.locator(DIAGRAMS)) == [720]

    def is_live():
        expect(page.locator(".rn-kept .rn-answer")).to_have_count(2)
        expect(outputs.first.locator("img:visible")).to_have_count(1)
        expect(outputs.locator("pre:visible")).to_have_text(["My own line"])

    def shows_what_it_stored():
        expect(outputs).to_have_count(2)
        for area, code, number in zip(outputs.all(), saved.cells[1:], ("60.7 %", "46.1 FIT"), strict=True):
            plots = sum("image/png" in output.get("data", ()) for output in code.outputs)
            assert plots
            expect(area.locator("img:visible")).to_have_count(plots)
            expect(area.locator("pre:visible", has_text=number).first).to_be_visible()
            assert not re.search("model not found|Loading widget|jp-OutputArea", area.inner_text())

    tab.set_viewport_size({"width": 1366, "height": 4000})
    open_it(lab, "lab/tree/alone/own.ipynb")
    run_all(tab)
    expect(page.locator(".rn-stored")).to_have_count(2)
    is_live()
    tab.keyboard.press("Control+s")
    assert until(lambda: path.read_text(encoding="utf-8").count('class=\\"rn-stored') == 2)
    expect(tab.locator(".jp-mod-dirty.lm-TabBar-tab")).to_have_count(0)
    open_it(lab, "lab/tree/alone/own.ipynb")
    is_live()
    outputs.first.get_by_role("textbox", name="Age").fill("10")
    expect(outputs.first.locator(".rn-answer")).to_contain_text("36.8 %")
    end_the_kernels(tab, lab)

    saved = nbformat.read(path, as_version=4)
    saved.metadata.title = "Changed elsewhere, and so not trusted"
    nbformat.write(saved, path.with_stem("sent"))
    for address in "lab/tree/alone/own.ipynb", "notebooks/alone/own.ipynb":
        open_it(lab, address)
        expect(outputs.first).to_contain_text("model not found")  # It has come, and must be out of sight.
        shows_what_it_stored()
    open_it(lab, "notebooks/alone/sent.ipynb")
    expect(outputs.locator(".jp-RenderedImage").first).to_be_visible()
    shows_what_it_stored()

    forms = {form for cell in without_widgets(saved).cells[1:] for out in cell.outputs for form in out.get("data", ())}
    assert forms == {"text/plain", "image/png"}


def test_the_product_in_jupyterlab_in_both_themes(tab, lab):
    def is_legible(*themes):
        for theme in themes:
            if tab.locator("body").get_attribute("data-jp-theme-name") != f"JupyterLab {theme}":
                tab.get_by_role("menuitem", name="Settings", exact=True).click()
                for label in "Theme", f"JupyterLab {theme}":
                    tab.locator(".lm-Menu-itemLabel").get_by_text(label, exact=True).click()
                expect(tab.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
                expect(tab.locator("#jupyterlab-splash")).to_have_count(0)
            assert serious_faults(tab, ".rn-app") == {}, theme

    tab.goto(f"{lab.url}/lab/tree/dashboards/product.ipynb?token={lab.token}&reset")
    run_all(tab)
    expect(tab.locator(".rn-headline")).to_contain_text("3 of 3")
    is_legible("Light", "Dark")
    go(tab, "Qualification")
    tab.locator(".rn-grid td[id]:not(.rn-tick)").first.click()
    tab.evaluate("text => navigator.clipboard.writeText(text)", PROFILE)
    tab.keyboard.press("Control+v")
    expect(tab.locator(".rn-needed")).to_contain_text("Planned tests")
    is_legible("Dark", "Light")


def test_a_dashboard_runs_in_notebook_7(tab, lab):
    page = new_tab(tab.context)  # Not the usual tab, since Notebook 7 raises a script error of its own as it starts.
    page.goto(f"{lab.url}/notebooks/dashboards/failure-rate.ipynb?token={lab.token}")
    page.wait_for_selector(".jp-Notebook-ExecutionIndicator[data-status=idle]")
    # The indicator says idle before the kernel is connected, and a run that comes so early does nothing.
    for _ in range(20):
        press_run_all(page)
        if until(page.locator(".rn-answer, .jp-InputPrompt:has-text('*')").count, 3):
            break
    use_at(page, 71)
