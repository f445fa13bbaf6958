"""What every lesson has: pictures, plain Python that agrees with its panels, and a way around."""

import ast
import base64
import contextlib
import io
import re
from xml.etree import ElementTree

import nbformat
import pytest

import relnb
from relnb.app.courses.place import stored_questions
from relnb.course.notebook_paths import NOTEBOOKS
from tests.every_panel import PAGES, shown_by_cell, tagged
from tests.glossary_links import link_terms

pytestmark = pytest.mark.parametrize("page", [page for page in PAGES if page[0] == "0"])
NUMBER = re.compile(r"(?<![\w.])(\d[\d,]*(?:\.\d+)?)(?:e([-+]?\d+)|×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)| ([mb])illion)?")
LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def read(page):
    return nbformat.read(PAGES[page], as_version=4)


def numbers(text):
    """Each one's value, and half a unit of its last digit."""
    for digits, power, raised, word in NUMBER.findall(text):
        scale = 10.0 ** int(power or raised.translate(LOWERED) or {"m": 6, "b": 9, "": 0}[word])
        yield float(digits.replace(",", "")) * scale, 0.501 * scale / 10 ** len(digits.partition(".")[2])


def printed_by(cell):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        exec(cell.source, {})
    return out.getvalue()


def test_plain_python_reaches_the_number_of_the_panel_above_it(page):
    """Every number in the last line that a cell prints is one that the panel shows."""
    things, panel, steps = shown_by_cell(page), None, set()
    for cell in read(page).cells:
        panel = things.get(cell.id, panel)
        if tagged(cell, "in-python") and not tagged(cell, "own-table"):
            imports = (
                node for node in ast.walk(ast.parse(cell.source)) if isinstance(node, ast.Import | ast.ImportFrom)
            )
            assert {(getattr(i, "module", "") or i.names[0].name).split(".")[0] for i in imports} <= {"numpy", "scipy"}
            assert len(cell.source.splitlines()) <= 20
            ours, last = list(numbers(repr(panel.result))), printed_by(cell).splitlines()[-1]
            assert any(half < 0.03 * value for value, half in numbers(last)), f"{cell.id} prints too few digits"
            for value, half in numbers(last):
                assert any(abs(value - other) <= max(half, min(rest, 1e-3 * other)) for other, rest in ours), cell.id
            steps.add(panel)
    assert len(steps) >= 3


def test_the_last_cell_of_code_works_on_the_reader_s_own_table(page):
    last = [cell for cell in read(page).cells if tagged(cell, "in-python")][-1]
    assert tagged(last, "own-table")
    assert "relnb.read_" in last.source
    assert set(re.findall(r"relnb\.(\w+)", last.source)) <= set(relnb.__all__)
    assert printed_by(last) == "".join(output.text for output in last.outputs)


def test_diagrams_equal_their_source_and_have_their_size_a_background_and_a_text_alternative(page):
    pictures = re.findall(r"<img [^>]*>", "".join(cell.source for cell in read(page).cells))
    assert len(pictures) >= 2
    for tag in pictures:
        given = dict(re.findall(r'([\w-]+)="([^"]*)"', tag))
        assert "data-picture" in given, "Run python -m tests.refresh"
        drawing = base64.b64decode(given["src"].removeprefix("data:image/svg+xml;base64,")).decode()
        source = NOTEBOOKS / "pictures" / given["data-picture"]
        assert drawing == source.read_text(encoding="utf-8"), "Run python -m tests.refresh"
        svg = ElementTree.fromstring(drawing)
        assert svg.get("viewBox") == f"0 0 {given['width']} {given['height']}"
        assert svg.find("{*}rect").get("fill") == "#fff", "A dark theme would show through."
        assert len(given["alt"].split()) >= 12


def test_the_top_says_how_to_make_the_panels_live(page):
    top = read(page).cells[0]
    assert tagged(top, "notebook-only")
    assert "Run All Cells" in top.source


def test_each_term_s_first_use_leads_to_the_glossary(page):
    assert link_terms(read(page)) == read(page), "Run python -m tests.glossary_links"
    assert "glossary.ipynb#" in str(read(page))


def test_the_questions_that_it_stores_are_those_that_it_asks(page):
    """The progress is counted against these."""
    asked = [each for thing in shown_by_cell(page).values() for each in getattr(thing, "exercises", ())]
    expected = [{"title": each.title, "kind": each.kind, "optional": each.is_optional} for each in asked]
    stored = [question for cell in stored_questions(f"lessons/{page}.ipynb") for question in cell]
    assert stored == expected, "Run python -m tests.refresh --plots"
