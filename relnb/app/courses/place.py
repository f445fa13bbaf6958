"""What the page template learns of a notebook's course, under our server and under any other Voila."""

import asyncio
import functools
import posixpath
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

from relnb.app.courses.links import Links, as_text
from relnb.app.courses.notebooks import Renderer, cells_of, has_tag, headings, in_optional_steps, ours, title_of
from relnb.app.courses.running import Wanted, code_of, run_page, side_by_side
from relnb.core.checks import InputError
from relnb.course.folder import LANDING, Course, folder_around, read_course

_TABLE = re.compile(r"(?:^\|.*\n?)+|\Z", re.M)
_RUNNERS = side_by_side()
_Questions = list[dict[str, Any]]


def for_template() -> Any:
    """The template's conf.json names this as a preprocessor, which is the one way for it to reach our Python."""
    return lambda notebook, resources: (notebook, {**resources, "place": Place})


class Place:
    """A notebook outside any course has a place too, with no way around."""

    def __init__(self, renderer: Any, notebook: Any) -> None:
        renderer.exporter.markdown_renderer_class = Renderer
        path = Path(renderer.contents_manager.root_dir, renderer.notebook_path.strip("/")).absolute()
        folder = folder_around(path.parent)
        self.page, self.trouble = path.relative_to(folder or path.parent).as_posix(), ""
        try:
            self.course = read_course(folder) if folder else None
        except InputError as error:  # To raise it would leave the page waiting for ever.
            self.course, self.trouble = None, str(error)
        self.number = self.course.number(self.page) if self.course else 0
        if self.course and self.page == LANDING:
            make_landing(self.course, notebook)
        # A lesson that began as a copy of another still has that one's title in its metadata.
        if self.number or (self.course and self.page == LANDING):
            notebook.metadata["title"] = next((text for cell in notebook.cells for text in headings(cell)), path.stem)
        self.is_folded = in_optional_steps(notebook.cells)

    @property
    def brand(self) -> str:
        """The course's title as far as its colon, as HTML."""
        return as_text(self.course.title.partition(":")[0]) if self.course else ""

    def link(self, page: str) -> str:
        return quote(posixpath.relpath(f"/{page}", posixpath.dirname(f"/{self.page}")))

    def lesson(self, step: int) -> tuple[str, str] | None:
        """The address and the HTML of a link to the lesson before or after."""
        if not (self.course and self.number and 0 < (number := self.number + step) <= len(self.course.lessons)):
            return None
        page = self.course.lessons[number - 1].file
        return self.link(page), f"{number}. {as_text(title_of(self.course, page))}"

    def mended(self, html: str, cell: Any) -> str:
        is_listed = self.course and self.page in self.course.pages
        return Links(self.course if is_listed else None, self.page, cell, html).html

    async def questions(self) -> list[_Questions | None]:
        """For each lesson whose progress this page shows."""
        course = self.course
        if course is None:
            return []
        loop, pages = asyncio.get_running_loop(), [lesson.file for lesson in course.lessons]
        shown = pages if self.page == LANDING else [self.page] if self.number else []
        return await asyncio.gather(*(loop.run_in_executor(_RUNNERS, questions_of, course, page) for page in shown))


def make_landing(course: Course, notebook: Any) -> None:
    """Its first heading becomes the course's title, and its table of lessons that of the course file."""
    prose = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
    for cell in prose[:1]:
        cell.source = re.sub(r"(?m)^# .*", lambda _: f"# {as_text(course.title)}", cell.source, count=1)
    for cell in [cell for cell in prose if has_tag(cell, "lessons")][:1] or prose[-1:]:
        cell.source = _TABLE.sub(lambda _: f"\n\n{table_of_lessons(course)}\n\n", cell.source, count=1)


def table_of_lessons(course: Course) -> str:
    lessons = course.lessons
    titles = (as_text(title_of(course, lesson.file)) for lesson in lessons)
    links = (f'<a href="{quote(lesson.file)}">{at}. {next(titles)}</a>' for at, lesson in enumerate(lessons, 1))
    columns = {"Lesson": [*links], "The question": [as_text(lesson.question) for lesson in lessons]}
    columns["Minutes"] = [str(lesson.minutes or "") for lesson in lessons]
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    rows = ("".join(f"<td>{cell}</td>" for cell in row) for row in zip(*columns.values(), strict=True))
    head, body = "".join(f"<th>{name}</th>" for name in columns), "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table id="rn-course"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'


def questions_of(course: Course, page: str) -> _Questions | None:
    """The title and kind of each, and whether it or its step is optional. None if the lesson cannot be run.

    A notebook's stored outputs may be older than its code. Only ours are tested, so any other code is run.
    """
    try:
        code, is_optional = _live_code(course, page), in_optional_steps(cells_of(course, page))
        is_ours = page in ours().pages and [*code.values()] == [*_live_code(ours(), page).values()]
        stored = stored_questions(page) if is_ours else []
        by_cell = stored if any(stored) else _found_by_running(course, page, tuple(code.items()))
    except InputError:
        return None
    asked = ((at, question) for at, questions in zip(code, by_cell, strict=True) for question in questions)
    return [{"title": q["title"], "kind": q["kind"], "optional": q["optional"] or is_optional[at]} for at, q in asked]


def stored_questions(page: str) -> list[_Questions]:
    """Those of one of our lessons, by cell."""
    cells = (cells_of(ours(), page)[at] for at in _live_code(ours(), page))
    notes = ([output.get("metadata", {}).get("relnb", {}) for output in cell.outputs] for cell in cells)
    return [[question for note in each for question in note.get("questions", ())] for each in notes]


def _live_code(course: Course, page: str) -> dict[int, str]:
    return {at: source for at, source, is_plain in code_of(course, page) if source.strip() and not is_plain}


@functools.lru_cache(256)
def _found_by_running(course: Course, page: str, code: tuple[tuple[int, str], ...]) -> list[_Questions]:
    ran = run_page(course, page, Wanted(patience=60))
    # An error is not remembered, so a table that is put back is enough to mend the lesson.
    if any(each.faults for each in ran.values()) or tuple(_live_code(course, page).items()) != code:
        raise InputError(f"{page} has a fault, or was saved while it ran.")
    return [ran[at].questions for at, _ in code]
