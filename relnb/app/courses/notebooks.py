"""A course's notebooks, and their prose as HTML."""

import functools
import re
from collections.abc import Sequence
from typing import Any

import mistune
import nbformat
from markupsafe import Markup
from nbconvert.filters.markdown_mistune import MarkdownWithMath
from voila.exporter import VoilaMarkdownRenderer

from relnb.core.checks import InputError
from relnb.course.folder import Course, read_course
from relnb.course.notebook_paths import NOTEBOOKS

_HEADING = re.compile(r"<h(\d)\b[^>]*>(.*?)</h\1>", re.S)


class Renderer(VoilaMarkdownRenderer):  # type: ignore[misc]
    """Voila's own looks for a picture from the top folder and not from the page, and stops at a missing one."""

    image = mistune.HTMLRenderer.image


@functools.cache
def ours() -> Course:
    return read_course(NOTEBOOKS)


def cells_of(course: Course, page: str) -> list[Any]:
    """They are shared, and must not be changed."""
    if not course.holds(page):
        raise InputError(f"The course lists {page}, but there is no such notebook inside its folder.")
    try:
        return _cells((course.folder / page).read_bytes())
    except Exception:  # nbformat has no one error for a file that is no notebook.
        raise InputError(f"{page} cannot be read as a notebook. Open it in JupyterLab, and save it again.") from None


@functools.lru_cache(64)
def _cells(data: bytes) -> list[Any]:
    return list(nbformat.convert(nbformat.reader.reads(data.decode()), 4).cells)  # type: ignore[no-untyped-call]


def has_tag(cell: Any, tag: str) -> bool:
    return tag in cell.metadata.get("tags", ())


def is_prose(cell: Any) -> bool:
    return cell.cell_type == "markdown" and not has_tag(cell, "notebook-only")


def in_optional_steps(cells: Sequence[Any]) -> list[bool]:
    """For each cell, whether a served page folds it."""
    found, is_optional = [], False
    for cell in cells:
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            is_optional = cell.source.partition("\n")[0].rstrip().lower().endswith("(optional)")
        found.append(is_optional)
    return found


@functools.lru_cache(2048)
def html_of(markdown: str, renderer: type[Renderer] = Renderer) -> str:
    return MarkdownWithMath(renderer(None, escape=False)).render(markdown)


def headings(cell: Any) -> list[str]:
    found = _HEADING.findall(html_of(cell.source)) if is_prose(cell) else ()
    return [Markup(text).striptags().removesuffix("¶") for _, text in found]


def title_of(course: Course, page: str) -> str:
    """As the course file gives it, or else the page's first heading."""
    if given := next((lesson.title for lesson in course.lessons if lesson.file == page), ""):
        return given
    try:
        return next((text for cell in cells_of(course, page) for text in headings(cell)), page)
    except InputError:
        return page
