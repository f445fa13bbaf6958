"""Every panel that the notebooks show, built by running their cells."""

import ast
from functools import cache

import nbformat

from relnb.course.notebook_paths import NOTEBOOKS
from relnb.widgets import Dashboard, Panel, Shelf

PAGES = {path.stem: path for path in sorted(NOTEBOOKS.rglob("[!.]*.ipynb")) if ".ipynb_checkpoints" not in path.parts}


def tagged(cell, tag):
    return tag in cell.metadata.get("tags", ())


def shown(page):
    """What each code cell of a page displays."""
    return list(shown_by_cell(page).values())


@cache
def _cells(page):
    return nbformat.read(PAGES[page], as_version=4).cells


def shown_by_cell(page):
    names, found = {}, {}
    for cell in _cells(page):
        if cell.cell_type == "code" and not tagged(cell, "in-python"):
            *before, last = ast.parse(cell.source).body
            is_value = isinstance(last, ast.Expr)
            exec(compile(ast.Module(before if is_value else [*before, last], []), page, "exec"), names)
            if is_value:
                found[cell.id] = eval(compile(ast.Expression(last.value), page, "eval"), names)
    return found


def panels(page):
    found = []
    for thing in shown(page):
        if isinstance(thing, Shelf):
            found += thing.dashboard.every_panel
        elif isinstance(thing, Dashboard):
            found += thing.every_panel
        elif isinstance(thing, Panel):
            found.append(thing)
    return found


@cache
def panels_to_read(page):
    """The tests that change no input share these, and so their results."""
    return panels(page)


def questions(page):
    return [question for thing in shown(page) for question in getattr(thing, "exercises", ())]
