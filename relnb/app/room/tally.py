"""What the room's browsers have reported. Their words are not kept: only marks, to match with the course's own."""

import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple

MOST_BROWSERS, MOST_FACTS = 400, 500
BURST = 20  # reports that one browser may send at once; after those, one a second


class Fact(NamedTuple):
    """Its subject is a lesson's number or a question's title. Its detail is an option, an outcome or a slip."""

    kind: str
    subject: int
    detail: int


def read_report(report: Any) -> list[Fact]:
    """A report is a list of facts, each of three texts. Anything else is a ValueError."""
    match report:
        case [*facts]:
            return [_read_fact(each) for each in facts]
    raise ValueError("not a list")


def _read_fact(fact: Any) -> Fact:
    match fact:
        case ["opened" | "chose" | "judged" | "solved" | "slip" as kind, str(subject), str(detail)]:
            return Fact(kind, hash(subject), hash(detail))
    raise ValueError("not a fact")


@dataclass
class Browser:
    """It only gains facts, so a report that comes again changes nothing."""

    facts: dict[Fact, float] = field(default_factory=dict)  # with the time when each first came
    _paid_until: float = 0

    def may_report(self) -> bool:
        now = time.monotonic()
        if allowed := self._paid_until <= now + BURST - 1:
            self._paid_until = max(self._paid_until, now) + 1
        return allowed

    def add(self, facts: list[Fact]) -> None:
        now = time.monotonic()
        for fact in facts:
            if len(self.facts) < MOST_FACTS:
                self.facts.setdefault(fact, now)


class Tally:
    def __init__(self) -> None:
        self.browsers: dict[str, Browser] = {}

    @property
    def is_full(self) -> bool:
        return len(self.browsers) >= MOST_BROWSERS

    def browser(self, code: str) -> Browser | None:
        """None for a newcomer to a full room."""
        return self.browsers.get(code) if self.is_full else self.browsers.setdefault(code, Browser())
