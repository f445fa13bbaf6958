"""Every fault of a course, by its page and cell."""

import re
from collections.abc import Iterator, Sequence
from html import unescape
from typing import Any, NamedTuple
from urllib.parse import unquote

from relnb.app.courses.links import Links
from relnb.app.courses.notebooks import cells_of, has_tag, headings, html_of, is_prose, ours, title_of
from relnb.app.courses.running import Ran, Wanted, run_page, side_by_side
from relnb.core.checks import InputError
from relnb.core.phrases import listed
from relnb.course.folder import FILE, Course

TRIALS = 200  # made-up names, for each exercise
_TWICE = [f"Trainee {letter}" for letter in "ABCD"]
_STALE = "What it prints is not what the notebook has stored, and trainees see what is stored. Run it, and save."

_TO_PRODUCT = '<a href="../dashboards/product.ipynb">the dashboards</a>'
_NO_PRODUCT = "Its review opens ../dashboards/product.ipynb, which is not among the course's pages."


class Tried(NamedTuple):
    """One page after its cells have run. `faults` are sentences that say where."""

    page: str
    cells: Sequence[tuple[Any, Ran]]
    faults: list[str]

    @property
    def questions(self) -> list[dict[str, Any]]:
        return [question for _, ran in self.cells for question in ran.questions]


def tried(course: Course, pages: Sequence[str], wanted: Wanted) -> Iterator[Tried]:
    def one(page: str) -> Tried:
        try:
            ran = run_page(course, page, wanted)
        except InputError as error:
            return Tried(page, [], [str(error)])
        cells = [(cell, ran.get(at, Ran())) for at, cell in enumerate(cells_of(course, page))]
        faults = ((at, fault) for at, each in ran.items() for fault in each.faults)
        return Tried(page, cells, [f"{where(course, page, at)}: {fault}" for at, fault in faults])

    runners = side_by_side()
    try:
        yield from runners.map(one, pages)
    finally:
        runners.shutdown(cancel_futures=True)


def name_of(course: Course, page: str) -> str:
    return f"Lesson {number} ({page})" if (number := course.number(page)) else page


def where(course: Course, page: str, at: int) -> str:
    """JupyterLab counts cells from 1, in the bar at its foot."""
    above = [text for cell in cells_of(course, page)[: at + 1] for text in headings(cell)]
    return f"{name_of(course, page)}, cell {at + 1}" + (f", under “{above[-1]}”" if above else "")


def check(course: Course, names: Sequence[str] = ()) -> int:
    """Print what is found as each page ends, and count the faults."""
    count, titles, left_out = 0, dict[str, str](), set[str]()
    for fault in _file_faults(course):
        count += 1
        print(f"{FILE}: {fault}")
    wanted = Wanted([*names, *_TWICE], trials=TRIALS, panels=True)
    for page, cells, unread in tried(course, course.pages, wanted):
        faults = [] if cells else unread
        again = run_page(course, page, Wanted(_TWICE)) if any(ran.questions for _, ran in cells) else {}
        for at, (cell, ran) in enumerate(cells):
            found = [*ran.faults, *_unsteady(ran, again.get(at, Ran())), *_unshown(cell)]
            if is_prose(cell):
                links = Links(course, page, cell, html_of(cell.source))
                found += [*links.missing_pictures, *links.dead, *_missing_places(course, links)]
                left_out |= links.left_out
            if has_tag(cell, "in-python") and not ran.faults and ran.printed.split() != _stored(cell).split():
                found.append(_STALE)
            if any(draws[0]["lines"] for question in ran.questions for draws in question["problems"].values()):
                links = Links(course, page, cell, _TO_PRODUCT)
                if links.dead or links.left_out:
                    found.append(_NO_PRODUCT)
            for title in (question["title"] for question in ran.questions):
                if title in titles:
                    found.append(f"The title “{title}” is taken, in {titles[title]}. Each question needs its own.")
                titles.setdefault(title, f"{page}, cell {at + 1}")
            faults += [f"{where(course, page, at)}: {fault}" for fault in found]
        count += len(faults)
        print("\n".join(faults) or f"{name_of(course, page)} is sound.", flush=True)
    if left_out:
        dropped = listed(f"“{title_of(ours() if page in ours().pages else course, page)}”" for page in sorted(left_out))
        print(f"The course leaves out {dropped}. Each link to there is shown as text, with “not in this course”.")
    return count


def _unsteady(ran: Ran, again: Ran) -> Iterator[str]:
    """The key and the page are made by two processes, so two must agree."""
    for first, second in zip(ran.questions, again.questions, strict=False):
        both = first["problems"].keys() & second["problems"].keys()
        pairs = ((first["problems"][name][0], second["problems"][name][0]) for name in both)
        if any(one[part] != other[part] for one, other in pairs for part in ("text", "stated")):
            yield f"“{first['title']}” gives one name other numbers each time. Draw every number from its dice."


def _unshown(cell: Any) -> Iterator[str]:
    if cell.cell_type == "code" and len(re.findall(r"^(?:Exercises?|Predict|Recall)\(", cell.source, re.M)) > 1:
        yield "A cell shows only its last question. Give each a cell, or write Exercises(Exercise(…), Exercise(…))."


def _file_faults(course: Course) -> Iterator[str]:
    if course.id == ours().id and course.title != ours().title:
        yield "It has the id of relnb's own course, so browsers would mix the work of the two. Give it another."
    try:
        _ = course.settings
    except InputError as error:
        yield f"The settings cannot be used. {error}"


def _missing_places(course: Course, links: Links) -> Iterator[str]:
    for page, place in links.places:
        try:
            html = "".join(html_of(cell.source) for cell in cells_of(course, page) if is_prose(cell))
        except InputError:  # That page's own turn names it.
            continue
        if place not in {unquote(unescape(name)) for name in re.findall(r'\s(?:id|name)="([^"]*)"', html)}:
            yield f"The link to “{place.replace('-', ' ')}” is dead: {page} has no such heading."


def _stored(cell: Any) -> str:
    return "".join(output.text for output in cell.get("outputs", ()) if output.get("name") == "stdout")
