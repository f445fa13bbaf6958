"""What a user has decided about a table, and the questions that ask them to."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any, NamedTuple

from relnb.core.checks import InputError


@dataclass(frozen=True)
class Choices:
    """`columns` gives headers their roles. `answers` settles the other questions, each by its topic.

    `header_line` is the line of the header, or 0 for a table that has none.
    """

    sheet: str | int | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    skip_lines: Sequence[int] = ()
    keep_lines: Sequence[int] = ()
    answers: Mapping[str, str] = field(default_factory=dict)
    temp_c: float | None = None
    total_hours: float | None = None
    header_line: int | None = None

    @classmethod
    def of(cls, **given: Any) -> "Choices":
        choices = cls(**{name: value for name, value in given.items() if value is not None})
        if choices.decimal not in (None, ".", ","):
            raise InputError(f'must be "." or ","; got {choices.decimal!r:.40}.', "decimal")
        if not isinstance(choices.columns, Mapping):
            raise InputError('must map headers to roles, as {"Qty": "units"} does.', "columns")
        if not isinstance(choices.answers, Mapping):
            raise InputError("must map each question's topic to an answer, as the question shows.", "answers")
        if choices.header_line is not None and not isinstance(choices.header_line, Integral):
            raise InputError("must be the number of the header's line, or 0 for none.", "header_line")
        return replace(choices, skip_lines=_lines(choices.skip_lines), keep_lines=_lines(choices.keep_lines))

    def adding(self, more: Mapping[str, Any]) -> "Choices":
        """These choices and some more. An empty role or answer takes the earlier one back."""
        changes = dict(more)
        for name in {"columns", "answers"} & more.keys():
            changes[name] = {key: value for key, value in {**getattr(self, name), **more[name]}.items() if value}
        for name, opposite in (("skip_lines", "keep_lines"), ("keep_lines", "skip_lines")):
            lines = {*getattr(self, name), *more.get(name, ())} - set(more.get(opposite, ()))
            changes[name] = tuple(sorted(lines))
        return replace(self, **changes)


def _lines(given: object) -> tuple[int, ...]:
    lines: list[Any] = list(given) if isinstance(given, Iterable) else [None]
    if not all(isinstance(line, Integral) for line in lines):
        raise InputError("The lines to leave out or to keep must be a list of line numbers, such as [4, 7].")
    return tuple(map(int, lines))


# The choices that are a number to type, each with its label.
TYPED = {"temp_c": "Test temperature (°C)", "total_hours": "Hours in all"}


class Option(NamedTuple):
    """One answer in the user's words, and the reader's arguments that give it."""

    label: str
    choices: Mapping[str, Any]

    @classmethod
    def giving(cls, label: str, roles: Mapping[str, str]) -> "Option":
        """An answer that gives roles to columns, by their headers."""
        return cls(label, {"columns": roles})


class Question(InputError):
    """A doubt that one choice settles. `text` is for a page; the message adds how to answer in Python.

    `field` is the argument that answers it, where that is not a matter of lines or topics.
    """

    def __init__(self, text: str, options: Iterable[Option] = (), field: str | None = None) -> None:
        self.text, self.options = text, tuple(options)
        ways = [f"\n  {_arguments(option.choices)}  # {option.label}" for option in self.options]
        typed = f" Give it as {field}=..." if field in TYPED else ""
        super().__init__(text + typed + (" To answer, read the table again with:" + "".join(ways) if ways else ""))
        self.field = field


def _arguments(choices: Mapping[str, Any]) -> str:
    def spelt(value: Any) -> str:
        if isinstance(value, list) and len(value) > 8 and value[-1] - value[0] == len(value) - 1:
            return f"range({value[0]}, {value[-1] + 1})"
        return repr(value) if len(repr(value)) < 1000 else repr(value)[:1000] + "..."

    return ", ".join(f"{name}={spelt(value)}" for name, value in choices.items())
