"""What every method returns. Panels, reports and stored outputs show it; none computes."""

import functools
import inspect
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, ClassVar, ParamSpec, Self, TypeVar

import numpy as np
import pandas as pd

from relnb.core import markup
from relnb.core.arguments import Door
from relnb.core.checks import InputError
from relnb.core.console import printable
from relnb.core.content import EXAMPLE, WORDED, Call, Cell, Content, Figure, Ground, Headline, Step, Table, Words
from relnb.core.declarations import grounds_of
from relnb.core.findings import WARNING, as_finding, findings_in, warning
from relnb.core.frames import FIGURES, frame_of
from relnb.core.verdicts import PASS, reconciled

__all__ = ["Call", "Cell", "Figure", "Ground", "Headline", "Result", "Step", "Table", "Words", "method"]

PROVISIONAL = warning("provisional", "The answer is that of the example, changed: some of its values are not your own.")


class Result(Content):
    """One number, a short answer, and what they rest on. Subclasses add numbers and curves."""

    main_table: ClassVar[int | str] = 0
    chooses: ClassVar[tuple[str, ...]] = ()  # arguments that may be left to it, and that its call then remembers

    def __post_init__(self) -> None:
        state = vars(self)
        for name, value in state.items():
            if isinstance(value, list):
                state[name] = tuple(value)
            elif isinstance(value, np.ndarray):
                state[name] = view = value.view()
                view.flags.writeable = False
            elif isinstance(value, float):
                if math.isnan(value):
                    raise FloatingPointError(f"{name} is not a number")
                state[name] = float(value)
        if self.words is not None:
            for name in WORDED:
                if not state[name]:
                    del state[name]
        verdict = reconciled(self.verdict, self.passed)
        state.update(verdict=verdict, passed=None if verdict is None else verdict == PASS)
        self._keep_findings(*self.findings, *self.cautions)

    def _keep_findings(self, *given: str) -> None:
        findings = tuple(dict.fromkeys(map(as_finding, given)))
        vars(self).update(findings=findings, cautions=tuple(f for f in findings if f.level == WARNING))

    def worded(self) -> Self:
        """Build the words now, and not when they are first read."""
        if self.words is not None:
            with _within_range():
                words: dict[str, Any] = dict.fromkeys(WORDED, ()) | dict(self.words(self))
                words |= {name: value for name, value in vars(self).items() if name in WORDED}
                _check_finite(words)
                words["grounds"] = _with_call(words["grounds"], self.call)
            vars(self).update({k: v if isinstance(v, str) else tuple(v) for k, v in words.items()}, words=None)
        return self

    def to_frame(self, table: int | str | None = None) -> pd.DataFrame:
        """The main table as plain, unrounded numbers, with units in the headers. Where there is no number, NaN.

        A result with no table gives its figures, as one row. `table` chooses another: "figures", a place in
        `tables`, or the start of a title. The warnings are not in it: `relnb.summary` has those.
        """
        return frame_of(self, table if table is not None else self.main_table if self.tables else FIGURES)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self.worded())

    def resting_on(self, examples: Mapping[str, str]) -> Self:
        """The same result, provisional on these inputs in place of any others. Its first warning names them."""
        if not examples and not self.provisional:
            return self
        said = PROVISIONAL(f"This is the example, changed. These are still its values: {'; '.join(examples.values())}.")
        others = [finding for finding in self.findings if finding.code != said.code]
        origins = {ground.name: ground.origin for ground in _with_call((), self.call)}
        origins = {name: origins[name] for name in self.provisional or () if name in origins}
        origins |= dict.fromkeys(examples, EXAMPLE)
        grounds = [replace(ground, origin=origins.get(ground.name, ground.origin)) for ground in self.grounds]
        findings = [said, *others] if examples else others
        return replace(self, provisional=dict(examples) or None, findings=findings, cautions=(), grounds=grounds)

    def with_origins(self, origins: Mapping[str, str], overridden: Sequence[str] = ()) -> Self:
        """The same result, saying whose these arguments are."""
        if not origins and not overridden:
            return self
        grounds = [replace(g, origin=origins.get(g.name, g.origin)) for g in self.grounds]
        return replace(self, grounds=grounds, overridden=overridden or self.overridden)

    def __eq__(self, other: object) -> bool:
        """Alike in every number that is shown, the working's six digits included."""
        if not isinstance(other, Result) or type(other) is not type(self):
            return False
        return markup.text(other, origins=False) == markup.text(self, origins=False)

    def __hash__(self) -> int:
        return hash(self.answer)

    def __repr__(self) -> str:
        return markup.text(self)

    def __str__(self) -> str:
        return printable(repr(self))

    def _repr_html_(self) -> str:
        return markup.page(self)


class _Worded:
    """Stands behind a field that `words` has yet to fill."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, result: Result | None, owner: type) -> Any:
        return self if result is None else vars(result.worded())[self.name]


for _name in WORDED:
    setattr(Result, _name, _Worded(_name))

P = ParamSpec("P")
R = TypeVar("R", bound=Result)


def method(
    title: str,
    source: str,
    recorded: Callable[[dict[str, Any]], dict[str, Any]] = dict,
    *,
    unchecked: Collection[str] = (),
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Mark a function as a method: its arguments are checked, and its result is finite and remembers the call.

    Reports, saved studies and generated Python are built from that call, so arguments
    are plain data: numbers, text, flags, None, lists or dicts of them, and DataFrames.
    Where arguments can say one thing in two ways, `recorded` gives the form to remember.
    `unchecked` names those that some calls do not read. The method checks each of them where it reads it.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        defaults = {name: p.default for name, p in inspect.signature(function).parameters.items()}
        door = Door(function, unchecked)

        @functools.wraps(function)
        def run(*args: P.args, **kwargs: P.kwargs) -> R:
            given = door.admit(args, kwargs)
            with _within_range():
                result: R = door.call(given)
            inputs = recorded(defaults | given) | {name: getattr(result, name) for name in result.chooses}
            # Nobody else holds this result yet, so it may still be finished.
            state, is_deferred = vars(result), result.words is not None
            state.update(call=Call(run, title, source, inputs), words=result.words or _no_more_words)
            if from_tables := _findings_of_tables(inputs):
                result._keep_findings(*from_tables, *result.findings)
            numbers = [value for value in (*state.values(), *(result.headline or ())) if isinstance(value, float)]
            is_safe = all(map(math.isfinite, numbers)) and not any(map(_is_extreme, given.values()))
            return result if is_deferred and is_safe else result.worded()

        run.__dict__["is_method"] = True
        return run

    return decorate


def _is_extreme(value: Any) -> bool:
    """The working may then overflow, and that refusal must come from the call."""
    return isinstance(value, float) and value != 0 and not 1e-50 < abs(value) < 1e50


def _no_more_words(_: Result) -> Words:
    return Words(answer="")


@contextmanager
def _within_range() -> Iterator[None]:
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except ArithmeticError as error:
        raise InputError(
            "These inputs are too extreme: the answer is beyond the range of a "
            "number. Check the size and the unit of each one."
        ) from error


def _with_call(own: Any, call: Call | None) -> list[Ground]:
    """A row for each argument, then the method's own. One of those may replace the row that it names, or blank it."""
    rows = grounds_of(call.function, call.inputs) if call else []
    return [row for row in {row.name or row.label: row for row in (*rows, *own)}.values() if row.value != ""]


def _findings_of_tables(inputs: Mapping[str, Any]) -> Sequence[str]:
    """A doubt from reading a file follows its table into every result."""
    return findings_in(note for value in inputs.values() for note in getattr(value, "attrs", {}).get("notes", ()))


def _check_finite(words: Mapping[str, Any]) -> None:
    cells = [row.value for name in ("figures", "working", "grounds") for row in words[name]]
    cells += [cell for table in words["tables"] for row in table.rows for cell in row]
    if not all(isinstance(cell, str) or math.isfinite(cell) for cell in cells):
        raise FloatingPointError("not a finite number")
