"""The course's questions, found by running its lessons, so that no word on the projector comes from a trainee."""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from relnb.app.courses.copies import data_saved
from relnb.app.courses.notebooks import cells_of, in_optional_steps, title_of
from relnb.app.courses.running import Wanted, run_page
from relnb.core.checks import InputError
from relnb.course.folder import Course, read_course

# A slip or an option may belong to some draws only.
_DRAWS = Wanted([f"Trainee {number}" for number in range(6)], patience=60)
_JUDGED = {"solved": "Right", "wrong": "Not right"}
_VARIES = " (This is one example. Each trainee has a question of their own.)"


@dataclass(frozen=True)
class Question:
    """An exercise has `slips`. A prediction has `options`, by what a browser reports in a fact of its `kind`."""

    title: str
    is_optional: bool
    kind: str = "solved"
    text: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    answer: str = ""
    why: str = ""
    slips: frozenset[str] = frozenset()


class Lesson(NamedTuple):
    number: int
    file: str
    title: str
    questions: tuple[Question, ...] = ()
    has_fault: bool = False


class Reader:
    """It runs one lesson at a time while the instructor's page is open, and again when it or any table is saved."""

    def __init__(self, course: Course) -> None:
        self._course, self._thread = course, threading.Thread()
        self._found: dict[str, tuple[object, tuple[Question, ...], bool]] = {}
        self.is_reading = False

    def lessons(self, is_in_use: Callable[[str], bool]) -> list[Lesson]:
        """As far as they are known. Those that are in use are run first."""
        with suppress(InputError):  # The lessons' own pages name a fault of the course file.
            self._course = read_course(self._course.folder)
        course, data, lessons, due = self._course, data_saved(self._course), [], []
        for number, page in enumerate((lesson.file for lesson in course.lessons), 1):
            then, questions, has_fault = self._found.get(page, (None, (), False))
            lessons.append(Lesson(number, page, title_of(course, page), questions, has_fault))
            if then != (saved := (_saved(course.folder / page), data)):
                due.append((not is_in_use(page), number, page, saved))
        self.is_reading = bool(due)
        if due and not self._thread.is_alive():
            self._thread = threading.Thread(target=self._read, args=(course, *min(due)[2:]), daemon=True)
            self._thread.start()
        return lessons

    def _read(self, course: Course, page: str, saved: object) -> None:
        try:
            is_folded = dict(enumerate(in_optional_steps(cells_of(course, page))))
            cells = run_page(course, page, _DRAWS)
        except (InputError, OSError):
            self._found[page] = saved, (), True
            return
        found = ((each, is_folded.get(at)) for at, ran in cells.items() for each in ran.questions if each["problems"])
        questions = (_question(each, is_optional=folded or each["optional"]) for each, folded in found)
        self._found[page] = saved, tuple(questions), any(ran.faults for ran in cells.values())


def _saved(path: Path) -> float:
    return path.stat().st_mtime if path.exists() else 0


def _question(found: dict[str, Any], *, is_optional: bool) -> Question:
    draws, known = [draw for (draw,) in found["problems"].values()], (found["title"], is_optional)
    if found["kind"] == "exercise":
        return Question(*known, slips=frozenset(said for draw in draws for said in draw["known_slips"]))
    first = draws[0]
    same = {name for name in first if all(draw[name] == first[name] for draw in draws)}
    text = first["text"] + ("" if "text" in same else _VARIES)
    if first["options"] and {"options", "answer"} <= same:
        options = {option: option for option in first["options"]}
        return Question(*known, "chose", text, options, first["answer"], first["why"])
    # A typed number stays in the browser, and a choice means nothing where the right one differs.
    why = f"{first['stated']}. {first['why']}" if not first["options"] else first["stated"]
    return Question(*known, "judged", text, _JUDGED, "solved", f"The answer is: {why}")
