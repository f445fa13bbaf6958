"""The course's questions, read from its lessons, so that no word on the projector comes from a trainee."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Question:
    """A prediction has `options`, and an exercise has `slips`."""

    title: str
    is_optional: bool = False
    text: str = ""
    options: tuple[str, ...] = ()
    answer: str = ""
    why: str = ""
    slips: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Lesson:
    number: int
    title: str
    questions: tuple[Question, ...] = ()
    fault: str = ""


class Reader:
    is_reading = False

    def lessons(self) -> list[Lesson]:
        return []
