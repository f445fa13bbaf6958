"""What both comparisons share: the groups, each one's ratio to the reference, the verdict and the sentence."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from relnb.core.checks import POSITIVE, Array, InputError
from relnb.core.content import ENTERED, MEASURED, USUAL
from relnb.core.declarations import Arg
from relnb.core.digits import p_text, percent, three_digits
from relnb.core.phrases import MOST_WORDS, capital, listed, quoted, word_count
from relnb.core.result import Cell, Ground, Headline, Result
from relnb.core.user_columns import column_named, group_names, headers_of
from relnb.core.verdicts import FAIL, NOT_PROVEN, PASS, Verdict, judge

MOST_GROUPS = 12
_TELLING = re.compile("lot|process|fab|material|group|supplier|vendor|package|site|family", re.IGNORECASE)
_NEW = re.compile(r"\b(new|after|post|proposed|changed|candidate)\b")
_OLD = re.compile(r"\b(old|ref|reference|control|baseline|por|before|pre|current|existing|original|standard)\b")
_UNITS = {"temp_c": " °C", "voltage": " V"}
_LEAST = "At 0.8, each group must be shown to live at least 0.8 times as long as the reference. Blank gives no verdict."

By: TypeAlias = Annotated[str | None, Arg(None, "Groups in", help="Give the header of the column that names them.")]
Reference: TypeAlias = Annotated[str | None, Arg(None, "Reference group", help="Blank means the first in the table.")]
LeastRatio: TypeAlias = Annotated[float | None, Arg(POSITIVE, "Least ratio of lives", help=_LEAST)]


class Groups(NamedTuple):
    """`codes` gives each row its place in `names`, of which the first is the reference."""

    column: str
    header: str
    names: list[str]
    codes: Array

    def grounds(self, reference: str | None) -> list[Ground]:
        return [
            Ground("Groups in", self.header, origin=MEASURED, name="by"),
            Ground("Reference group", self.names[0], origin=ENTERED if reference else USUAL, name="reference"),
        ]


def header_of(table: pd.DataFrame, column: str) -> str:
    return next((header for header, name in headers_of(table).items() if name == column), column)


def groups_in(
    table: pd.DataFrame, by: str | None, reference: object, likely: Iterable[str], least_ratio: float | None
) -> Groups:
    """Without `by`, the likeliest column that has a few groups. Letter case does not part two names."""
    ranked = sorted(likely, key=lambda name: not _TELLING.search(name))
    fitting = (name for name in ranked if name in table and 1 < table[name].nunique(dropna=False) <= MOST_GROUPS)
    if (column := next(fitting, None) if by is None else column_named(table, by)) is None:
        raise InputError(f"must name a column with 2 to {MOST_GROUPS} groups, and the table shows none. Add one.", "by")
    cells, header = group_names(table[column]), header_of(table, column)
    if column in _UNITS:
        cells = (cells + _UNITS[column]).where(cells != "", "")
    if (blank := (cells == "").to_numpy()).any():
        raise InputError(f"Row {cells.index[int(blank.argmax())] + 1} names no group in {quoted(header)}. Give it one.")
    codes, keys = pd.factorize(cells.str.casefold())
    names = cells.iloc[np.unique(codes, return_index=True)[1]].tolist()
    if not 1 < len(names) <= MOST_GROUPS:
        has = f"{len(names):,} group{'s' if names[1:] else ''}"
        raise InputError(f"gives {has} in {quoted(header)}. A comparison takes 2 to {MOST_GROUPS}.", "by")
    is_backward = _NEW.search(keys[0]) or (not _OLD.search(keys[0]) and any(map(_OLD.search, keys)))
    if least_ratio and reference is None and is_backward:  # A Pass would say that the old is as good as the new.
        raise InputError(
            f"is needed for a verdict, since the first group, {quoted(names[0])}, may not be it.", "reference"
        )
    key = keys[0] if reference is None else str(reference).strip().casefold()
    if (key := key if key in keys else key + _UNITS.get(column, "").casefold()) not in keys:
        raise InputError(f"must be one of {listed(map(quoted, names))}; got {reference!r:.40}.", "reference")
    order = sorted(range(len(names)), key=lambda at: keys[at] != key)
    return Groups(column, header, [names[at] for at in order], np.argsort(order)[codes])


class Ratio(NamedTuple):
    """Where a group has no failure, `value` is 0 or infinite, and only one limit is known. With none in both, None."""

    value: float | None
    low: float
    high: float

    @property
    def inverse(self) -> "Ratio":
        value, high, low = (x if x is None else 1 / x if x else math.inf for x in self)
        return Ratio(value, low or 0, high or 0)

    @property
    def cells(self) -> list[Cell]:
        return [x if x and x < math.inf else "none" for x in self]


class Compared(Result):
    """`ratios` has each other group's ratio to the `reference`, with its limits. `ratio` is the second group's.

    `p_value` tests that all the groups are alike. `differs` says whether they differ at the confidence.
    """

    chooses = ("by",)
    by: str
    reference: str
    ratios: dict[str, Ratio]
    p_value: float
    differs: bool
    least_ratio: float | None

    @property
    def ratio(self) -> float | None:
        return next(iter(self.ratios.values())).value

    @property
    def ratio_limits(self) -> tuple[float, float]:
        return next(iter(self.ratios.values()))[1:]


def worst_of(lives: Mapping[str, Ratio], least_ratio: float | None) -> str:
    """The group that decides the verdict, or else the one that seems to live least."""
    if least_ratio is None:
        return min((ratio.value, ratio.high, name) for name, ratio in lives.items() if ratio.value is not None)[2]
    return min(lives, key=lambda name: (lives[name].high >= least_ratio, lives[name].low))


def verdict_on(life: Ratio, least_ratio: float | None, *, doubted: bool) -> Verdict | None:
    """Limits that straddle the least ratio prove nothing, either way."""
    return None if least_ratio is None else judge(life.high >= least_ratio, doubted=doubted or life.low < least_ratio)


def headline(what: str, name: str, reference: str, ratio: Ratio, target: float | None) -> Headline:
    label = f"{what} of {quoted(name)} over that of {quoted(reference)}"
    if ratio.value is None:
        return Headline(label, "No ratio")
    if 0 < ratio.value < math.inf:
        return Headline(label, ratio.value, "times", target=target)
    side, limit = ("at least", ratio.low) if ratio.value else ("at most", ratio.high)
    return Headline(f"{label}, {side}", limit, "times", target=target)


def answer(r: Compared, name: str, claim: str, confidence: float, needed: str, *, is_nominal: bool = False) -> str:
    """`claim` has places for the group, the ratio and the reference. `needed` is the least ratio in words."""
    assert r.headline is not None
    ratio, text, nominal = r.ratios[name], r.headline.text, "nominal " if is_nominal else ""
    if side := {0: "at most", math.inf: "at least"}.get(ratio.value or 0):
        text, limits = (
            f"{side} {text}",
            f"{percent((1 + confidence) / 2)}{'' if is_nominal else ' confidence'}, one-sided",
        )
    else:
        limits = (
            f"{percent(confidence)} limits: {three_digits(ratio.low, target=1)} to {three_digits(ratio.high, target=1)}"
        )
    seconds = {
        None: "No difference was found, but the truth may lie anywhere within the limits.",
        PASS: f"That shows {needed}.",
        FAIL: f"That rules out {needed}.",
        NOT_PROVEN: f"The tests do not prove {needed}.",
    }
    second = f"The groups differ ({p_text(r.p_value)})." if r.differs and not r.verdict else seconds[r.verdict]

    def worded(group: str, reference: str) -> str:
        first = f"{'at worst, ' if len(r.ratios) > 1 else ''}{claim.format(group, text, reference)} ({nominal}{limits})"
        if ratio.value is None:
            first = f"neither {group} nor {reference} had a failure. No ratio can be given"
        return f"{r.verdict.word}: {first}. {second}" if r.verdict else f"{capital(first)}. {second}"

    full = worded(quoted(name), quoted(r.reference))
    return full if word_count(full) <= MOST_WORDS else worded("one group", "the reference")


def ratio_rows(r: Compared, own: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    ratios: list[list[Cell]] = [[1, "", ""], *(ratio.cells for ratio in r.ratios.values())]
    return [[name, *cells, *ratio] for name, cells, ratio in zip((r.reference, *r.ratios), own, ratios, strict=True)]
