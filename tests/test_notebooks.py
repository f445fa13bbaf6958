"""What nbval alone would miss."""

import base64
import re
import shutil
import sys

import nbformat
import nbval.kernel
import nbval.plugin
import pytest
from jupyter_client.kernelspec import KernelSpecManager

from relnb.course.notebook_paths import NOTEBOOKS
from tests.every_panel import PAGES, panels_to_read, tagged
from tests.refresh import refresh
from tests.travelling import make_whole


def read(page):
    return nbformat.read(PAGES[page], as_version=4)


def test_a_changed_number_fails_nbval_in_a_lesson_and_in_a_dashboard(tmp_path, capsys, monkeypatch):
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
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    options = "--nbval --nbval-current-env -q -rN --color=no --assert=plain --capture=no -p no:unraisableexception"
    pytest.main([str(tmp_path), *options.split()], plugins=[nbval.plugin])
    said = capsys.readouterr().out
    assert re.search(r"\b2 failed, \d+ passed", said), said[-2000:]
    assert said.count("mismatch 'text/plain'") == 2


def test_refresh_leaves_an_unchanged_notebook_alone_and_mends_a_stale_one(tmp_path, monkeypatch):
    if sys.platform == "linux":  # where nbval's kernels are forked
        monkeypatch.setattr(KernelSpecManager, "get_kernel_spec", nbval.kernel.NbvalKernelspecManager.get_kernel_spec)
    copy = tmp_path / "copy.ipynb"
    shutil.copy(PAGES["failure-rate"], copy)
    good = copy.read_bytes()
    assert refresh(copy) is None
    assert copy.read_bytes() == good
    copy.write_bytes(good.replace(b"46.1 FIT", b"46.2 FIT"))
    assert any("46.1 FIT" in line for line in refresh(copy))
    assert b"46.2 FIT" not in copy.read_bytes()


def test_a_diagram_moves_into_a_cell_of_its_own_once_and_follows_its_source():
    picture = '<p><img src="../pictures/bell-curve.svg" width="720" height="290" alt="A bell."></p>'
    source = f"Above.\n\n{picture}\n\nBelow.\n\n<details>\n\n{picture}\n\n</details>\n\n{picture}"
    cells = [nbformat.v4.new_markdown_cell(text, id=name) for name, text in (("step", source), ("step-2", "Next."))]
    notebook = make_whole(nbformat.v4.new_notebook(cells=cells))
    drawing = base64.b64encode((NOTEBOOKS / "pictures/bell-curve.svg").read_text(encoding="utf-8").encode()).decode()
    held = '<p><img width="720" height="290" alt="A bell." data-picture="bell-curve.svg" '
    held += f'src="data:image/svg+xml;base64,{drawing}"></p>'
    assert [(cell.id, cell.source) for cell in notebook.cells] == [
        ("step", "Above."),
        ("step-3", held),
        ("step-4", f"Below.\n\n<details>\n\n{held}\n\n</details>"),
        ("step-5", held),
        ("step-2", "Next."),
    ]
    text = nbformat.writes(notebook)
    for later in text, text.replace(drawing, "c3RhbGU="):
        assert make_whole(nbformat.reads(later, as_version=4)) == notebook


@pytest.mark.parametrize("page", PAGES)
def test_a_static_viewer_shows_every_number_and_plot(page):
    notebook = read(page)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code" and not tagged(cell, "in-python")]
    assert all(cell.execution_count and len(cell.source.splitlines()) <= 14 for cell in cells)
    assert "widgets" not in notebook.metadata
    outputs = [output["data"] for cell in cells for output in cell.outputs]
    assert all(set(data) <= {"text/plain", "image/png"} for data in outputs)
    results = [(panel, panel.result) for panel in panels_to_read(page)]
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
