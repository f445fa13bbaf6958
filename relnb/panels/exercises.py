"""The questions that a lesson's cells ask."""

from collections.abc import Callable, Mapping, Sequence
from random import Random
from typing import Any

from relnb.core.checks import InputError
from relnb.course.exercises import LESSONS, marking
from relnb.course.exercises.marking import EXERCISE, PREDICTION, RECALL, Problem
from relnb.widgets.questions.cards import ExerciseCards


class Exercise(ExerciseCards):
    """`make` takes dice that the trainee's name has seeded, and returns a `Problem`."""

    def __init__(self, title: str, make: Callable[[Random], Problem]) -> None:
        super().__init__(0, [_question(title, make, EXERCISE)])


class Exercises(ExerciseCards):
    """Those of one of our lessons, by its number, or a course's own, or both."""

    def __init__(self, lesson: int | Exercise, *more: Exercise) -> None:
        if isinstance(lesson, Exercise):
            number, first = 0, lesson.exercises
        elif lesson in LESSONS:
            number, first = lesson, LESSONS[lesson]
        else:
            raise InputError(f"must be a number from 1 to {len(LESSONS)}; got {lesson!r}.", "lesson")
        super().__init__(number, [*first, *(exercise for each in more for exercise in each.exercises)])


class Predict(ExerciseCards):
    """A question that is answered once, and then explained. The panel in the next cell waits for it.

    Each of the `options` may map to what is said of it. In place of the `text`, a function may draw a `Problem`.
    """

    kind = PREDICTION

    def __init__(
        self,
        title: str,
        text: str | Callable[[Random], Problem],
        options: Sequence[str] | Mapping[str, str] = (),
        *,
        answer: str | float = "",
        why: str = "",
    ) -> None:
        fixed = Problem(text=text, options=options, answer=answer, why=why) if isinstance(text, str) else None
        if not fixed and (options or answer or why):
            raise InputError("Where a function draws the problem, give its options, answer and why in that Problem.")
        make = text if callable(text) else lambda _: fixed
        super().__init__(0, [_question(title, make, self.kind)], is_drawn=not fixed)


class Recall(Predict):
    """A question on an earlier lesson. No panel waits for it."""

    kind = RECALL


def _question(title: str, make: Callable[[Random], Any], kind: str) -> marking.Exercise:
    if not isinstance(title, str) or not title.strip() or not callable(make):
        raise InputError("A question needs a title first, and then its text or the function that makes its problem.")
    return marking.Exercise(title.strip(), make, kind)
