"""Who the trainee is, and what they have answered. One record serves every question on a page."""

import re
import secrets
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields
from itertools import chain
from typing import Any

from relnb.core.result import Cell, Result, Table
from relnb.course.exercises.marking import EXERCISE, Exercise, Problem, same_name
from relnb.widgets.kept.keeper import DAMAGED, Parts

UNSOLVED, SOLVED, SEEN = "not solved", "solved", "solved after seeing the solution"
WRONG, SKIPPED = "wrong", "skipped"
_GUEST = re.compile(r"guest \d{4}")
_ADDED = "guest", "kind", "figure", "checked_figure", "slip", "choice"  # An earlier release's record lacks these.


@dataclass
class Attempt:
    """One problem in the record. `exercise` is its title, which with the name and the set gives its numbers.

    `name` says whose it is. If they began it as a guest, then that code drew the numbers and is kept in `guest`.
    """

    name: str
    lesson: int
    exercise: str
    set: int
    typed: str = ""
    tries: int = 0
    checked: str = ""  # the answer that was last checked
    hinted: bool = False
    shown: bool = False
    outcome: str = UNSOLVED
    guest: str = ""
    kind: str = EXERCISE
    figure: str = ""  # the number that is given with a choice
    checked_figure: str = ""
    slip: str = ""
    choice: str = ""  # `checked` again if it is an option, since the room is told nothing that was typed

    @property
    def whose(self) -> str:
        return f"{self.name} (as {self.guest})" if self.guest else self.name

    @property
    def drawn_for(self) -> str:
        return same_name(self.guest or self.name)

    @property
    def begun(self) -> bool:
        return bool(self.typed or self.figure or self.hinted or self.shown or self.set > 1 or self.outcome != UNSOLVED)

    def check(self, problem: Problem) -> None:
        """The same answer again is no new try, and a problem that is settled takes no other."""
        if self.outcome != UNSOLVED or (self.checked, self.checked_figure) == (self.typed, self.figure):
            return
        self.checked, self.checked_figure = self.typed, self.figure
        mark = problem.mark(self.typed, self.figure)
        if mark.right is None:
            return
        self.tries, self.slip = self.tries + 1, mark.slip or self.slip
        self.choice = self.typed if problem.options else ""
        if mark.right:
            self.outcome = SEEN if self.shown else SOLVED
        elif mark.is_final or self.kind != EXERCISE:
            self.outcome = WRONG
        else:
            self.hinted = True


class Record:
    def __init__(self) -> None:
        self.name = self.guest = _guest_code()
        self.lesson = 0  # the page's number in its course, if the page knows it
        self.views: dict[str, Callable[[], object]] = {}  # by what they show, so that a cell run again replaces its own
        self.visit = ""  # the load of the page whose kept work it has taken
        self.in_browser: Parts = {}
        self._attempts: dict[str, Attempt] = {}  # of the whole course, and of everyone who used this browser

    @property
    def is_guest(self) -> bool:
        return _is_guest(self.name)

    def own(self, title: str = "") -> list[Attempt]:
        return [a for a in self._attempts.values() if a.name == self.name and title in ("", a.exercise)]

    def attempt(self, exercise: Exercise, lesson: int, *, another: bool = False, is_drawn: bool = True) -> Attempt:
        """The latest set under the present name, or one further. A guest's answer stands unless the name draws it."""
        own = self.own(exercise.title)
        made = [a for a in own if a.begun and not is_drawn] or [a for a in own if not a.guest]
        latest = max(made, key=lambda attempt: attempt.set, default=None)
        if latest is None or another:
            latest = Attempt(self.name, lesson, exercise.title, latest.set + 1 if latest else 1, kind=exercise.kind)
            self._attempts[f"{latest.exercise}/{latest.set}/{latest.drawn_for}"] = latest
        latest.lesson = lesson or latest.lesson
        return latest

    def as_result(self) -> Result:
        """Every problem that the present trainee tried in this browser, in any lesson."""
        tried = sorted((a for a in self.own() if a.tries or a.shown), key=lambda attempt: attempt.lesson)
        rows: list[list[Cell]] = [
            [a.whose, a.lesson or "", a.exercise, a.set, a.tries, a.outcome, a.kind] for a in tried
        ]
        columns = "Name", "Lesson", "Exercise", "Set", "Tries", "Outcome", "Kind"
        answer = f"Self-study record: {sum(a.outcome == SOLVED for a in tried)} solved of {len(rows)} tried."
        return Result(answer=answer, tables=[Table("Exercises", columns, rows)])

    def kept(self) -> Parts:
        return {"name": self.name} | {key: _written(a) for key, a in self._attempts.items() if a.begun}

    def bring_back(self, parts: Parts) -> list[str]:
        if parts == self.kept():
            return []
        found = {key: _read(part) for key, part in parts.items() if key != "name"}
        self._attempts = {key: attempt for key, attempt in found.items() if attempt}
        self._become(name if isinstance(name := parts.get("name"), str) else self.name)
        self._show()
        return [DAMAGED] if None in found.values() else []

    def rename(self, name: str) -> None:
        """A guest who gives a name keeps their work. Nothing ever passes from one name to another."""
        as_guest = [attempt for attempt in self.own() if attempt.begun] if self.is_guest else []
        self._become(name)
        if not self.is_guest:
            for attempt in as_guest:
                attempt.name, attempt.guest = self.name, attempt.name
        self._show()

    def _show(self) -> None:
        for show in self.views.values():
            show()

    def _become(self, name: str) -> None:
        """Their attempts take this spelling of the name, so that the page can find them with no rule of its own."""
        taken = {same_name(attempt.guest) for attempt in self._attempts.values() if attempt.guest}
        begun = (attempt.name for attempt in self._attempts.values() if attempt.begun)
        codes = chain([name, self.name], begun, [self.guest], iter(_guest_code, None))
        self.guest = next(same_name(code) for code in codes if _is_guest(code) and same_name(code) not in taken)
        self.name = name.strip() if name.strip() and not _is_guest(name) else self.guest
        for attempt in self._attempts.values():
            if same_name(attempt.name) == same_name(self.name):
                attempt.name = self.name


def _guest_code() -> str:
    return f"guest {secrets.randbelow(9000) + 1000}"


def _is_guest(name: str) -> bool:
    return bool(_GUEST.fullmatch(same_name(name)))


def _written(attempt: Attempt) -> dict[str, Any]:
    return {name: value for name, value in asdict(attempt).items() if value or name not in _ADDED}


def _read(part: Any) -> Attempt | None:
    kinds = {field.name: field.type for field in fields(Attempt)}
    is_whole = isinstance(part, dict) and dict.fromkeys(_ADDED, str) | {n: type(v) for n, v in part.items()} == kinds
    return Attempt(**part) if is_whole else None
