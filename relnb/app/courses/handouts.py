"""Pages for the instructor to print: the lessons, and the answer key. Both come from running the lessons."""

import codecs
import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import mistune
from markupsafe import Markup, escape
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import math_to_image

from relnb.app.courses.check import Tried, tried, where
from relnb.app.courses.links import LINK, Links, data_address
from relnb.app.courses.notebooks import Renderer, has_tag, html_of, in_optional_steps, is_prose, ours, title_of
from relnb.app.courses.running import Wanted
from relnb.core.checks import InputError, Range, read_file
from relnb.course.folder import GLOSSARY, Course
from relnb.reports.files import write_file
from relnb.reports.html_report import render

_SETS = Range("a whole number from 1 to 20", 1, 20, whole=True)
_HANDOUT = "handout"


def read_names(path: str) -> list[str]:
    """A wrongly decoded name would get another person's numbers, so nothing is guessed."""
    data = read_file(path)
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        lines = data.decode("utf-16" if wide else "utf-8-sig").splitlines()
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8, one name on each line.") from None
    if not (names := [line.strip() for line in lines if line.strip()]):
        raise InputError(f"{path} has no names. Write one on each line.")
    return names


def answer_key(names: Sequence[str], path: str, sets: int = 1, course: Course | None = None) -> Path:
    """A sheet for each name, with the problems that the lessons give to that name.

    A lesson with a fault is left out, and named in the key and then in an error.
    """
    course, wanted = course or ours(), Wanted(list(dict.fromkeys(names)), int(_SETS("--sets", sets)))
    company, lessons = course.settings, list(tried(course, [lesson.file for lesson in course.lessons], wanted))
    rows = [(title_of(course, each.page), None if each.faults else each.questions) for each in lessons]
    page = render("answer-key.html", course=course, company=company, names=wanted.names, lessons=rows)
    written = write_file(Path(path), page)
    _refuse(f"Wrote {written}, without each lesson that has a fault.", lessons)
    return written


def handouts(folder: str, course: Course | None = None) -> list[Path]:
    """Each lesson and the glossary as one file. One with a fault is not written, and is named in an error."""
    course = course or ours()
    company, written, pages = course.settings, [], []
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {folder} could not be made: {error.strerror}.") from None
    printed = [page for page in course.pages if course.number(page) or page == GLOSSARY]
    for each in tried(course, printed, Wanted([_HANDOUT], panels=True)):
        pages.append(each)
        parts, title, number = [*_parts(course, each)], title_of(course, each.page), course.number(each.page)
        if not each.faults:
            about = {"course": course, "company": company, "title": title, "number": number, "name": _HANDOUT}
            page = render("handout.html", parts=parts, **about)
            written.append(write_file(Path(folder, f"{Path(each.page).stem}.html"), page))
    _refuse(f"Wrote {len(written)} of the {len(pages)} handouts to {folder}. These faults stopped the rest.", pages)
    return written


def _refuse(lead: str, pages: Sequence[Tried]) -> None:
    if faults := [fault for page in pages for fault in page.faults]:
        raise InputError("\n".join([lead, *faults]))


def _parts(course: Course, page: Tried) -> Iterator[dict[str, Any]]:
    """A picture that is missing is added to the page's faults."""
    is_optional = in_optional_steps([cell for cell, _ in page.cells])
    for at, (cell, ran) in enumerate(page.cells):
        if has_tag(cell, "notebook-only"):
            continue
        parts = [{"printed": ran.printed}, *ran.parts] if ran.printed.strip() else [*ran.parts]
        if has_tag(cell, "in-python"):
            parts.insert(0, {"python": cell.source})
        elif is_prose(cell):
            links = Links(course, page.page, cell, html_of(cell.source, _OnPaper), alone=True)
            page.faults.extend(f"{where(course, page.page, at)}: {fault}" for fault in links.missing_pictures)
            # On paper a link leads nowhere, and a fold cannot be opened.
            parts = [{"html": Markup(LINK.sub(r"\2", links.html).replace("<details", "<details open"))}]
        yield from (part | {"in_optional_step": is_optional[at]} for part in parts)


class _OnPaper(Renderer):
    """Formulas are drawn by matplotlib, since a printed page must need no MathJax."""

    heading = mistune.HTMLRenderer.heading  # with no sign for a link to it

    def block_math(self, body: str) -> str:
        return _formula(body.replace(r"\frac", r"\dfrac"), "formula", 12)

    def inline_math(self, body: str) -> str:
        return _formula(body, "in-line", 10)


def _formula(tex: str, look: str, size: int) -> str:
    out, font = io.BytesIO(), FontProperties(size=size, math_fontfamily="cm")
    try:
        math_to_image(f"${' '.join(tex.split())}$", out, font, format="svg")
    except ValueError:  # matplotlib knows only a part of TeX.
        return f"<code>${escape(tex)}$</code>"
    return f'<img class="{look}" src="{data_address("image/svg+xml", out.getvalue())}" alt="{escape(tex)}">'
