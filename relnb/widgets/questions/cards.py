"""The questions of one cell: what their buttons do. The answers stay in the kernel, and a notebook stores titles."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property

import ipywidgets as w

from relnb.core import markup
from relnb.core.result import Result
from relnb.course.exercises.marking import EXERCISE, Exercise, Problem
from relnb.course.exercises.review import Review
from relnb.reports import Study, export
from relnb.widgets.kept.keeper import CourseKeeper, Parts
from relnb.widgets.kept.notebook_output import publish
from relnb.widgets.questions import card_markup
from relnb.widgets.questions.record import SKIPPED, SOLVED, UNSOLVED, WRONG, Attempt, Record
from relnb.widgets.views.controls import make
from relnb.widgets.views.html_widget import HtmlWidget, alert, button

_ABOUT = (
    "First type your name and press Enter. It chooses the numbers in your exercises, and goes with you to the other "
    "lessons. Write any number with at least three significant digits."
)
_page_s_record = cache(Record)  # It is made late, or kernels that are forked would share a guest code.


class ExerciseCards:
    """`lesson` numbers the cards where the page does not say which lesson it is.

    Unless its problem is the same for everyone, and so not `is_drawn`, it asks for the trainee's name.
    """

    def __init__(self, lesson: int, exercises: Sequence[Exercise], *, is_drawn: bool = True) -> None:
        self._is_drawn = is_drawn
        self.lesson, self.exercises, self.answers = lesson, exercises, _page_s_record()
        self._drawn = cache(lambda at, name, number: exercises[at].problem(name, number))
        self._watchers: list[Callable[[], object]] = []
        self._asked: list[Attempt] = []  # those that were checked with no answer
        self._has_exercises = any(exercise.kind == EXERCISE for exercise in exercises)

    @cached_property
    def widget(self) -> w.Widget:
        self._pane = HtmlWidget({"press": self._press, "choose": self._choose})
        self.answers.views["/".join(exercise.title for exercise in self.exercises)] = self._show
        if self._is_drawn:
            self._box = make(w.Text, "rn-line", description="Your name or code", continuous_update=False)
            self._box.observe(lambda change: self._rename(change.new), "value")
        self._show()
        if not self._is_drawn:
            return self._pane
        return make(w.Box, "relnb", "rn-exercises", children=[self._box, self._pane])

    def record(self) -> Result:
        return self.answers.as_result()

    def kept(self) -> Parts:
        return self.answers.kept()

    def bring_back(self, parts: Parts) -> list[str]:
        return self.answers.bring_back(parts)

    def watch(self, changed: Callable[[], object]) -> None:
        self._watchers.append(changed)

    def _keep(self) -> None:
        for watcher in self._watchers:
            watcher()

    def _rename(self, name: str) -> None:
        if name != self._typed_name:
            self.answers.rename(name)
            self._keep()

    @property
    def _typed_name(self) -> str:
        """A guest code is only a placeholder, or a name that is typed would be added to it."""
        return "" if self.answers.is_guest else self.answers.name

    def _attempt(self, at: int, *, another: bool = False) -> Attempt:
        lesson = self.answers.lesson or self.lesson
        return self.answers.attempt(self.exercises[at], lesson, another=another, is_drawn=self._is_drawn)

    def _problem(self, at: int, attempt: Attempt) -> Problem:
        problem: Problem = self._drawn(at, attempt.drawn_for, attempt.set)
        return problem

    def _choose(self, key: str, value: str) -> None:
        """It draws nothing, as that would take away the button that the user is about to press."""
        box, at, *part = key.split(":")
        if (attempt := self._attempt(int(at))).outcome in (UNSOLVED, SKIPPED):
            if isinstance(problem := self._problem(int(at), attempt), Review):
                value = problem.choosing(attempt.typed, int(part[0]), value)
            setattr(attempt, "figure" if box == "figure" else "typed", value[:200])
            self._keep()

    def _press(self, key: str) -> tuple[str, bytes] | None:
        if key == "record":
            return export(Study(f"Course record {self.answers.name}", (self.record(),)), "csv")
        action, at, *option = key.split(":")
        attempt = self._attempt(int(at), another=action == "another")
        problem = self._problem(int(at), attempt)
        if action == "file" and isinstance(problem, Review):
            return problem.file()
        if action == "skip" and attempt.outcome == UNSOLVED:
            attempt.outcome = SKIPPED
        elif action in ("pick", "check") and attempt.outcome in (UNSOLVED, SKIPPED):
            attempt.typed = [*problem.options][int(option[0])] if option else attempt.typed
            attempt.outcome = UNSOLVED
            attempt.shown |= self._is_known(int(at), attempt)
            attempt.check(problem)
            self._asked.append(attempt)
        attempt.hinted |= action == "hint"
        attempt.shown |= action == "solution"
        self._show()
        self._keep()
        return None

    def _is_known(self, at: int, attempt: Attempt) -> bool:
        """Whether an earlier set gave this one away: it was the same problem, or a bare choice that was tried."""
        problem, own = self._problem(at, attempt), self.answers.own(attempt.exercise)
        spent = (self._problem(at, other) for other in own if other.outcome == WRONG or other.shown)
        is_bare = bool(problem.options) and not problem.figure
        return any(other.answer == problem.answer and (is_bare or other.text == problem.text) for other in spent)

    def _show(self) -> None:
        cards = [self._card(at) for at in range(len(self.exercises))]
        if self._is_drawn:
            self._box.placeholder, self._box.value = self.answers.guest, self._typed_name
        if not self._has_exercises:
            self._pane.show("".join(cards))
            return
        each = list(zip(cards, self.exercises, strict=True))
        core, optional = ("".join(card for card, e in each if e.is_optional == side) for side in (False, True))
        folded = markup.fold("Optional exercises", optional) if core and optional else optional
        record = f'<div class="rn-buttons">{button("record", "Download my record")}</div>'
        self._pane.show(f'<p class="rn-help">{_ABOUT}</p>{core}{folded}{record}')

    def _card(self, at: int) -> str:
        exercise, attempt = self.exercises[at], self._attempt(at)
        try:
            problem = self._problem(at, attempt)
        except Exception as error:  # One question of a course's own must not take the others with it.
            return alert(f"“{exercise.title}” could not be set. Please tell your instructor. ({error})")
        is_marked = bool(attempt.checked or attempt.checked_figure) or any(a is attempt for a in self._asked)
        if exercise.kind != EXERCISE:
            return card_markup.prediction(at, problem, attempt, is_marked=is_marked)
        solved = max((other.set for other in self.answers.own(exercise.title) if other.outcome == SOLVED), default=0)
        heading = f"{self._number(at)}{exercise.title}"
        return card_markup.exercise(at, problem, attempt, heading, is_marked=is_marked, solved_set=solved)

    def _number(self, at: int) -> str:
        lesson = self.answers.lesson or self.lesson
        return f"{lesson}.{at + 1} " if lesson and self.exercises[1:] else ""

    def _ipython_display_(self) -> None:
        if self._has_exercises:
            titles = (f"  {self._number(at)}{exercise.title}" for at, exercise in enumerate(self.exercises))
            text = "\n".join(["Run the notebook for your own numbers:", *titles])
        else:
            text = "\n".join(_as_text(exercise) for exercise in self.exercises)
        questions = [{"title": e.title, "kind": e.kind, "optional": e.is_optional} for e in self.exercises]
        publish(CourseKeeper(self, "exercises", questions=questions).box, text, questions=questions)


def _as_text(exercise: Exercise) -> str:
    problem = exercise.problem("handout")
    return "\n  ☐ ".join([f"{card_markup.LEADS[exercise.kind]} {problem.text}", *problem.options])
