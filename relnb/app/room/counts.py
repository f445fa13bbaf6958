"""The counts that the instructor's page shows. Every word in them is the course's own."""

from collections import Counter, defaultdict
from typing import Any, TypeVar

from relnb.app.room.questions import Lesson, Question, Reader
from relnb.app.room.tally import Tally

_Name = TypeVar("_Name")
_RECENT_SECONDS, _SHOWN_SLIPS = 20, 5
_UNLISTED = "Other slips, whose words differ from one trainee to the next."


class Counts:
    def __init__(self, tally: Tally, reader: Reader) -> None:
        self._heard: dict[tuple[str, int], list[tuple[str, int, float]]] = defaultdict(list)
        for code, browser in tally.browsers.items():
            for fact, when in browser.facts.items():
                self._heard[fact.kind, fact.subject].append((code, fact.detail, when))
        self._lessons = reader.lessons(lambda file: bool(self._who("opened", file)))

    def lessons(self) -> list[dict[str, Any]]:
        return [self._lesson(lesson) for lesson in self._lessons]

    def latest(self) -> str | None:
        """The title of the prediction that the room is at."""
        questions = (question for lesson in self._lessons for question in lesson.questions)
        return _most_of_the_last([(when, q.title) for q in questions for _, when in self._choices(q).values()])

    def slipping(self) -> int | None:
        """The number of the lesson in which slips are being made."""
        questions = ((lesson.number, question) for lesson in self._lessons for question in lesson.questions)
        return _most_of_the_last([(when, at) for at, q in questions for *_, when in self._heard["slip", hash(q.title)]])

    def _slips(self, lesson: Lesson) -> list[dict[str, Any]]:
        """The most common first. A browser counts once for each slip in each exercise."""
        made: set[tuple[str, str, str]] = set()
        for exercise in (question for question in lesson.questions if not question.options):
            known, heard = {hash(slip): slip for slip in exercise.slips}, self._heard["slip", hash(exercise.title)]
            made |= {(exercise.title, known.get(slip, _UNLISTED), code) for code, slip, _ in heard}
        common = Counter((title, said) for title, said, _ in sorted(made)).most_common(_SHOWN_SLIPS)
        return [{"exercise": title, "said": said, "count": count} for (title, said), count in common]

    def _lesson(self, lesson: Lesson) -> dict[str, Any]:
        core = [question for question in lesson.questions if not question.is_optional]
        done = {question.title: self._done(question) for question in lesson.questions}
        # An exercise decides when a lesson is finished, as it does on the trainee's own pages.
        needed = [done[question.title] for question in [q for q in core if not q.options] or core]
        return {
            "number": lesson.number,
            "title": lesson.title,
            "hasFault": lesson.has_fault,
            "began": len(self._who("opened", lesson.file).union(*done.values())),
            "finished": len(set.intersection(*needed)) if needed else None,
            "slips": self._slips(lesson),
            "questions": [self._question(q, len(done[q.title])) for q in lesson.questions if q.options or q in core],
        }

    def _question(self, question: Question, done: int) -> dict[str, Any]:
        split = Counter(option for option, _ in self._choices(question).values())
        options = [
            {"said": said, "count": split[option], "right": option == question.answer}
            for option, said in question.options.items()
        ]
        return {"title": question.title, "text": question.text, "why": question.why, "options": options, "done": done}

    def _done(self, question: Question) -> set[str]:
        return set(self._choices(question)) if question.options else self._who("solved", question.title)

    def _who(self, kind: str, subject: str) -> set[str]:
        return {code for code, _, _ in self._heard[kind, hash(subject)]}

    def _choices(self, question: Question) -> dict[str, tuple[str, float]]:
        """Each browser's first, since a trainee who chooses again has seen the answer."""
        known = {hash(option): option for option in question.options}
        heard = reversed(self._heard[question.kind, hash(question.title)])
        return {code: (known[option], when) for code, option, when in heard if option in known}


def _most_of_the_last(events: list[tuple[float, _Name]]) -> _Name | None:
    """Not the very last, or one quick trainee would take the screen. In a tie, the later one wins."""
    events = sorted(events, key=lambda event: event[0])
    recent = Counter(name for when, name in reversed(events) if when > events[-1][0] - _RECENT_SECONDS)
    return recent.most_common(1)[0][0] if recent else None
