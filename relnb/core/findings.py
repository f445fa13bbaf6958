"""What a result has to say beside its answer. Code goes by a finding's code and level, and never by its words."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

WARNING, NOTE = "warning", "note"
ORIGIN = "Origin: "  # It begins a table's note that its numbers were worked out, and not observed.
TITLE = "This is a title above the header."  # why a line was left out of a table
CODES: dict[str, "Code"] = {}
_PREFIXES = {WARNING: "Caution: ", NOTE: "Note: "}
_NAME = "[a-z][a-z0-9]*(?:-[a-z0-9]+)*"
_STORED = re.compile(rf"(Caution|Note): ?(.*?)(?: \[({_NAME})\])?", re.DOTALL)


class Finding(str):
    """A sentence or two, with a stable `code` and a `level`."""

    code: str
    level: str

    def __new__(cls, text: str, code: str = "caution", level: str = WARNING) -> Self:
        finding = super().__new__(cls, text)
        finding.code, finding.level = code, level
        return finding

    def reworded(self, text: str) -> "Finding":
        return Finding(text, self.code, self.level)

    @property
    def labelled(self) -> str:
        """With its level in front, for a reader."""
        return _PREFIXES[self.level] + self

    @property
    def stored(self) -> str:
        """As plain text, which is how a table's notes carry it. The reader's usual doubt needs no code."""
        is_plain = self.code == TABLE_DOUBT.name and not self.endswith("]")
        return self.labelled if is_plain else f"{self.labelled} [{self.code}]"


@dataclass(frozen=True)
class Code:
    """One kind of finding. `meaning` is its line in the manual. Call it with the words for the case at hand."""

    name: str
    level: str
    meaning: str

    def __post_init__(self) -> None:
        if not re.fullmatch(_NAME, self.name):
            raise ValueError(f"The code {self.name} must be lower-case words with hyphens between them.")
        if CODES.setdefault(self.name, self) != self:
            raise ValueError(f"The code {self.name} is declared twice.")

    def __call__(self, text: str) -> Finding:
        return Finding(text, self.name, self.level)

    def among(self, findings: Iterable[Finding]) -> bool:
        return any(finding.code == self.name for finding in findings)


def warning(name: str, meaning: str) -> Code:
    """The number may be materially wrong, and the user can do something about it first."""
    return Code(name, WARNING, meaning)


def note(name: str, meaning: str) -> Code:
    """It is true of most sound work."""
    return Code(name, NOTE, meaning)


UNCODED = warning("caution", "A method of your own gave a warning as plain text.")
TABLE_DOUBT = warning("table-doubt", "A cell, a column or a note of a table may mean something else than was read.")


def as_finding(text: str) -> Finding:
    return text if isinstance(text, Finding) else UNCODED(text)


def finding_in(stored: str) -> Finding | None:
    """The finding that one of a table's notes carries, if any. The reader's doubts name no code.

    >>> found = finding_in("Note: The test is short. [short-test]")
    >>> found, found.code, found.level, finding_in("Caution: Line 2 is odd.").code, finding_in("Read as hours.")
    ('The test is short.', 'short-test', 'note', 'table-doubt', None)
    """
    if not (parts := _STORED.fullmatch(stored)):
        return None
    return Finding(parts[2], parts[3] or TABLE_DOUBT.name, WARNING if parts[1] == "Caution" else NOTE)


def findings_in(notes: Iterable[str]) -> list[Finding]:
    return [found for found in map(finding_in, notes) if found]


def without_code(stored: str) -> str:
    """One of a table's notes, for a reader."""
    return found.labelled if (found := finding_in(stored)) else stored
