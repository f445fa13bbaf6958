"""What a result holds, apart from how it is shown."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Required, Self, TypedDict, dataclass_transform

from relnb.core.digits import precise, show, three_digits
from relnb.core.findings import Finding
from relnb.core.phrases import with_unit
from relnb.core.verdicts import Verdict

Cell = float | str
MEASURED, FITTED, ENTERED, ASSUMED, USUAL = "measured", "fitted", "entered", "assumed", "usual"
DERIVED = "derived"  # Worked out from the inputs, and so no surer than they are.
EXAMPLE = "the example's"
_frozen = dataclass(frozen=True, kw_only=True, eq=False, repr=False)


class Figure(NamedTuple):
    """One number, with its name."""

    label: str
    value: Cell
    unit: str = ""


class Headline(Figure):
    """The one figure that was asked for. `value` is unrounded, and `text` has three digits.

    What is `needed`, a time or a sample, rounds up, and what is `allowed` rounds down.
    Rounding never crosses the `target`.

    >>> Headline("Life", 247_383, "h").text, Headline("Test time", 206.2, "h", needed=True).text
    ('247,000 h', '207 h')
    """

    number: str

    def __new__(
        cls,
        label: str,
        value: Cell,
        unit: str = "",
        *,
        needed: bool = False,
        allowed: bool = False,
        target: float | None = None,
    ) -> Self:
        headline = super().__new__(cls, label, value if isinstance(value, str) else float(value), unit)
        headline.number = (
            value if isinstance(value, str) else three_digits(value, up=needed, down=allowed, target=target)
        )
        return headline

    @property
    def text(self) -> str:
        return f"{self.number} {self.unit}".rstrip()


@dataclass(frozen=True)
class Ground:
    """One thing that the answer rests on. `name` is the argument that gave it, if one did."""

    label: str
    value: Cell
    unit: str = ""
    origin: str = field(default=ASSUMED, compare=False)
    name: str = field(default="", compare=False)

    @property
    def heading(self) -> str:
        return with_unit(self.label, self.unit)

    @property
    def number(self) -> str:
        """An argument keeps the digits that it was given with."""
        is_given = self.name and self.origin != FITTED
        return self.value if isinstance(self.value, str) else precise(self.value) if is_given else show(self.value)

    @property
    def text(self) -> str:
        return f"{self.number} {self.unit}".rstrip()


class Step(NamedTuple):
    """One line of working: a formula with the numbers put in, and its value."""

    label: str
    formula: str
    value: Cell
    unit: str = ""

    def __str__(self) -> str:
        value = self.value if isinstance(self.value, str) else precise(self.value)
        return f"{self.formula} = {value} {self.unit}".rstrip()


class Table(NamedTuple):
    """Rows of a result. A `folded` table is detail, which a panel shows on request."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    folded: bool = False
    digits: int = 4


class Call(NamedTuple):
    """How a result was made: enough to make it again."""

    function: Callable[..., Any]
    title: str
    source: str
    inputs: Mapping[str, Any]


class Words(TypedDict, total=False):
    """The part of a result that people read."""

    answer: Required[str]
    figures: Sequence[Figure]
    grounds: Sequence[Ground]
    tables: Sequence[Table]
    working: Sequence[Step]
    assumptions: Sequence[str]


WORDED = tuple(Words.__annotations__)


@dataclass_transform(frozen_default=True, kw_only_default=True, eq_default=False)
class _Frozen:
    def __init_subclass__(cls) -> None:
        _frozen(cls)


class Content(_Frozen):
    """`passed` follows from the `verdict`, and `cautions` are those `findings` that are warnings.

    `words` builds the answer, and the other parts that people read, from the finished result when one is first read.
    `provisional` describes, by name, the inputs that came from an example and that the user has not yet accepted.
    `overridden` has the label of each input that does not follow the product, a link or the company.
    """

    answer: str = ""
    headline: Headline | None = None
    verdict: Verdict | None = None
    findings: Sequence[Finding] = ()
    grounds: Sequence[Ground] = ()
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    working: Sequence[Step] = ()
    assumptions: Sequence[str] = ()
    cautions: Sequence[str] = ()
    passed: bool | None = None
    words: Callable[[Any], Words] | None = None
    call: Call | None = None
    provisional: Mapping[str, str] | None = None
    overridden: Sequence[str] = ()
