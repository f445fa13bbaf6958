"""What nbval alone would miss."""

import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from tests.every_panel import PAGES, panels, tagged
from tests.refresh import refresh


def read(page):
    return nbformat.read(PAGES[page], as_version=4)


def test_a_changed_number_fails_nbval_in_a_lesson_and_in_a_dashboard(tmp_path):
    """Each copy moves one input by 0.1 %, in a panel that is not the page's first."""
    edits = {
        "01-basics": ("basics.fleet()", "basics.fleet().set(fit=57.057)"),
        "failure-rate": (
            'product.page("failure-rate")',
            'page = product.page("failure-rate")\npage.dashboard.panels[1].set(other_confidence=0.9009)\npage',
        ),
    }
    for page, (old, new) in edits.items():
        notebook = read(page)
        for cell in notebook.cells:
            cell.source = cell.source.replace(old, new)
        nbformat.write(notebook, tmp_path / f"{page}.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-q", "-rN", "--color=no"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace")
    assert re.search(r"\b2 failed, \d+ passed", run.stdout), run.stdout[-2000:]
    assert run.stdout.count("mismatch 'text/plain'") == 2


def test_refresh_leaves_an_unchanged_notebook_alone_and_mends_a_stale_one(tmp_path):
    copy = tmp_path / "copy.ipynb"
    shutil.copy(PAGES["failure-rate"], copy)
    good = copy.read_bytes()
    assert refresh(copy) is None
    assert copy.read_bytes() == good
    copy.write_bytes(good.replace(b"46.1 FIT", b"46.2 FIT"))
    assert any("46.1 FIT" in line for line in refresh(copy))
    assert b"46.2 FIT" not in copy.read_bytes()


@pytest.mark.parametrize("page", PAGES)
def test_a_static_viewer_shows_every_number_and_plot(page):
    notebook = read(page)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code" and not tagged(cell, "in-python")]
    assert all(cell.execution_count and len(cell.source.splitlines()) <= 14 for cell in cells)
    assert "widgets" not in notebook.metadata
    outputs = [output["data"] for cell in cells for output in cell.outputs]
    assert all(set(data) <= {"text/plain", "image/png"} for data in outputs)
    results = [(panel, panel.result) for panel in panels(page)]
    text = "".join(data["text/plain"] for data in outputs)
    assert all(result.answer in text for _, result in results)
    assert sum("image/png" in data for data in outputs) == sum(len(p.plots(r)) for p, r in results)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_pages(page):
    links = [link for cell in read(page).cells for link in re.findall(r"\]\(([^)]+)\)", cell.source)]
    assert links
    assert all((PAGES[page].parent / (link.partition("#")[0] or PAGES[page].name)).is_file() for link in links)


@pytest.mark.parametrize("page", [page for page in PAGES if page[0] == "0"])
def test_a_lesson_stores_only_the_titles_of_its_exercises(page):
    (cell,) = (cell for cell in read(page).cells if cell.source == f"Exercises({page[1]})")
    (output,) = cell.outputs
    assert re.fullmatch(r"\D+(\n  \d\.\d [^\n]+){3,}", output["data"]["text/plain"])
