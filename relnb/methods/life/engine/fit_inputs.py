"""A table and a choice of model, checked, and put on scales that suit the engine."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from relnb.core.checks import CELSIUS, POSITIVE, REAL, Array, InputError, Range, check_table, choose, refuse_rows
from relnb.core.digits import show
from relnb.methods.conventions import BOLTZMANN, ZERO_C
from relnb.methods.life.arguments import SPREAD
from relnb.methods.life.engine.likelihood import Likelihood, Lives
from relnb.methods.life.families import FAMILIES, Family
from relnb.methods.life.mechanism_rows import column_of, labels_of, named
from relnb.methods.life.table_checks import LIFE_COLUMNS, life_columns, time_unit


class Law(NamedTuple):
    """How a stress enters ln(life): as a coefficient times `term`."""

    name: str
    allowed: Range
    term: Callable[[Array], Array]
    text: str
    coefficient: str

    def __reduce__(self) -> tuple[Callable[[str, bool], "Law"], tuple[str, bool]]:
        return _law, (self.name, self.allowed is _NEGATIVE)


LAWS = {
    law.name: law
    for law in (
        Law("arrhenius", CELSIUS, lambda c: 1 / (BOLTZMANN * (c + ZERO_C)), "/ (k × ({} + 273.15))", "coefficient"),
        Law("power", POSITIVE, np.log, "× ln({})", "exponent"),
        Law("exponential", REAL, np.asarray, "× {}", "coefficient"),
        Law("reciprocal", POSITIVE, lambda level: 1 / np.abs(level), "/ |{}|", "coefficient"),
    )
}
_NEGATIVE = Range("below 0, like the levels that were tested", high=0, open_high=True)
_OF_SIZE = {
    "power": Law("power", _NEGATIVE, lambda level: np.log(-level), "× ln|{}|", "exponent"),
    "reciprocal": LAWS["reciprocal"]._replace(allowed=_NEGATIVE),
}


def _law(name: str, negative: bool) -> Law:
    return (_OF_SIZE if negative else LAWS)[name]


def law_for(table: pd.DataFrame, name: str, law: Law) -> Law:
    """A power or reciprocal law acts on the size of a stress that is negative throughout, such as a gate voltage."""
    if law.name not in _OF_SIZE:
        return law
    levels = REAL.column(table, name)
    if levels.min() < 0 < levels.max():
        problem = f"has both signs, and a {law.name} law cannot join them. Fit each polarity by itself."
        raise InputError(problem, name, int((levels * levels[0] < 0).argmax()))
    refuse_rows(levels == 0, name, f"is 0, where a {law.name} law has no value. Choose the exponential law.")
    return _law(law.name, levels[0] < 0)


class FitInputs:
    """What is to be fitted. A leg is one combination of the stresses, a row of `levels`.

    `sigma` and `ea` are the values held fixed, or None. `coefficients` holds other stresses' n, β or G
    fixed, and `held` has every fixed coefficient of ln(life). Times and stress terms are centred on
    the failures and scaled, so no result depends on their units.
    """

    def __init__(
        self,
        data: object,
        distribution: str,
        stresses: Mapping[str, str] | None = None,
        *,
        shape: float | None = None,
        sigma: float | None = None,
        ea: float | None = None,
        coefficients: Mapping[str, float] | None = None,
    ) -> None:
        self.table = check_table("data", data)
        self.family, self.unit = FAMILIES[distribution], time_unit(self.table)
        self.sigma = _held_sigma(self.family, shape, sigma)
        self.ea = ea
        self.laws = _laws(self.table, self.family, stresses, self.ea is not None)
        self.thermal = next((n for n, law in self.laws.items() if law is LAWS["arrhenius"]), None)
        self.times, self.levels = _read(self.table, self.laws)
        self.coefficients = _held_coefficients(coefficients, self.laws.keys() - {self.thermal})
        self.held = {name: -self.polarity(name) * size for name, size in self.coefficients.items()}
        if self.thermal and self.ea is not None:
            self.held[self.thermal] = self.ea
        self.free = [name for name in self.laws if name not in self.held]
        failed = np.isfinite(self.times.high)
        self.leg_failures = np.bincount(self.times.leg, self.times.weight * failed)
        self.units, self.failures = float(self.times.weight.sum()), float(self.leg_failures.sum())
        self._scale(failed if self.failures else ~failed)

    @property
    def has_readouts(self) -> bool:
        return bool(((self.times.low < self.times.high) & np.isfinite(self.times.high)).any())

    @cached_property
    def mechanisms(self) -> list[str]:
        return named(labels_of(self.table)) if column_of(self.table) else []

    def under(self, stress: str, law: str) -> "FitInputs":
        """The same problem, with another law for one stress."""
        return self._again({stress: law}, self.ea, self.coefficients)

    def freeing(self, stress: str) -> "FitInputs":
        """The same problem, with this stress's effect to be fitted."""
        others = {name: size for name, size in self.coefficients.items() if name != stress}
        return self._again({}, None if stress == self.thermal else self.ea, others)

    def _again(self, new_laws: Mapping[str, str], ea: float | None, coefficients: Mapping[str, float]) -> "FitInputs":
        laws = {name: own.name for name, own in self.laws.items()} | dict(new_laws)
        spread = self.family.spread
        held = {spread: 1 / self.sigma if spread == "shape" else self.sigma} if spread and self.sigma else {}
        return FitInputs(self.table, self.family.name.lower(), laws, ea=ea, coefficients=coefficients, **held)

    def _scale(self, anchor: NDArray[np.bool_]) -> None:
        start, end, weight, leg = self.times
        terms, shift = self._terms(self.levels)
        low, high = np.where(start > 0, self.family.stretch(start), -np.inf), self.family.stretch(end)
        if self.held:
            low, high = low - shift[leg], high - shift[leg]
        last = np.where(np.isinf(high), low, high)
        share = weight * anchor / (weight.dot(anchor))
        self.centre = float(share.dot(last))
        self.spread = self.sigma or float(np.abs(last - self.centre).sum()) / len(last) or 1.0
        self.term_centre = np.bincount(leg, share) @ terms
        widths = terms.max(axis=0) - terms.min(axis=0)
        self.term_spread = widths + (widths == 0)
        self.x, self.origins = self._placed(terms, shift)
        low, high = (low - self.centre) / self.spread, (high - self.centre) / self.spread
        if not math.isfinite(self.spread + self.centre + self.x.sum()):
            raise OverflowError
        self.rows = Lives(low, high, weight, leg)
        self.leg_ends = self.rows.ends(len(self.x))

    def _terms(self, levels: Array) -> tuple[Array, Array]:
        """The terms whose coefficients are fitted, and the part of μ that is held."""
        terms = {n: law.term(levels[:, i]) for i, (n, law) in enumerate(self.laws.items())}
        free = np.array([terms[name] for name in self.free]).reshape(-1, len(levels)).T
        return free, sum((b * terms[name] for name, b in self.held.items()), np.zeros(len(levels)))

    def place(self, levels: Array) -> tuple[Array, Array]:
        """For each row of stresses, the engine's x, and the ln t at which its y is 0."""
        return self._placed(*self._terms(levels))

    def _placed(self, terms: Array, shift: Array) -> tuple[Array, Array]:
        x = np.ones((len(terms), 1 + len(self.free)))
        x[:, 1:] = (terms - self.term_centre) / self.term_spread
        return x, shift + self.centre

    def condition(self, given: Mapping[str, object]) -> Array:
        """A row of stresses from a caller's keywords, which must name each one."""
        for name in given.keys() - self.laws.keys():
            raise InputError("is not a stress in this model. Fit it with `stresses`.", name)
        return np.array([law.allowed(n, given.get(n)) for n, law in self.laws.items()])

    def polarity(self, name: str) -> int:
        """−1 if the law's term falls as the stress grows in size, as a negative voltage itself does."""
        negative = self.levels[:, list(self.laws).index(name)].max() <= 0
        law = self.laws[name].name
        return -1 if law == "reciprocal" or (negative and law == "exponential") else 1

    def describe(self, levels: Array) -> str:
        return ", ".join(self.describe_each(levels))

    def describe_each(self, levels: Array) -> list[str]:
        forms = {self.thermal: "{1} °C", "voltage": "{1} V", "humidity_pct": "{1} % humidity"}
        forms |= {"swing_c": "ΔT {1} °C", "cycles_per_day": "{1} cycles/day"}
        pairs = zip(self.laws, map(show, levels), strict=True)
        return [forms.get(name, "{} {}").format(name, level) for name, level in pairs]

    def likelihood(self, *, weak: bool = False) -> Likelihood:
        held = self.sigma is not None
        return Likelihood(self.family.standard, self.rows, self.x, held=held, weak=weak)

    def jacobian(self) -> float:
        """What turns the engine's log-likelihood into that of the times themselves."""
        exact = self.times.weight * (self.rows.low == self.rows.high)
        logs = exact.dot(np.log(np.where(exact, self.times.high, 1))) if self.family.logged else 0
        return float(-logs - exact.sum() * math.log(self.spread))


def _held_sigma(family: Family, shape: float | None, sigma: float | None) -> float | None:
    for name, value in (("shape", shape), ("sigma", sigma)):
        if value is not None and name != family.spread:
            problem = f"does not apply to the {family.name} distribution. Leave it blank."
            raise InputError(problem, name)
    if shape is not None:
        return 1 / SPREAD("shape", shape)
    if sigma is not None:
        return (SPREAD if family.logged else POSITIVE)("sigma", sigma)
    return None if family.spread else 1.0


def _held_coefficients(given: object, stresses: set[str]) -> dict[str, float]:
    if not isinstance(given, Mapping | None) or not set(given or ()) <= stresses:
        raise InputError("must pair stresses of the model, other than temperature, with numbers.", "exponents")
    return {name: REAL("exponents", size) for name, size in (given or {}).items()}


def _laws(table: pd.DataFrame, family: Family, stresses: object, has_ea: bool) -> dict[str, Law]:
    if not isinstance(stresses, Mapping | None):
        raise InputError('must pair columns with laws, as in {"temp_c": "arrhenius"}.', "stresses")
    laws = {name: choose("stresses", law, LAWS) for name, law in (stresses or {}).items()}
    for name in laws:
        if not isinstance(name, str) or name not in table.columns or name in LIFE_COLUMNS:
            raise InputError(f"names {name!r:.40}, which is not a stress column.", "stresses")
    laws = {name: law_for(table, name, law) for name, law in laws.items()}
    thermal = sum(law is LAWS["arrhenius"] for law in laws.values())
    if thermal > 1:
        raise InputError("can hold only one Arrhenius term.", "stresses")
    if has_ea and not family.logged:
        raise InputError("does not apply to the normal distribution. Leave it blank.", "ea")
    if has_ea and not thermal:
        if "temp_c" not in table.columns or "temp_c" in laws:
            problem = "needs the test's temperature as an Arrhenius stress: add a column of junction temperatures."
            raise InputError(problem, "ea")
        return {"temp_c": LAWS["arrhenius"]} | laws
    return laws


def _read(table: pd.DataFrame, laws: Mapping[str, Law]) -> tuple[Lives, Array]:
    """The rows that hold units, in the table's own time, and the stresses of each leg."""
    time, start, failed, count = life_columns(table)
    keep = slice(None) if np.count_nonzero(count) == len(count) else count > 0
    low, high = np.fmin(start, time)[keep], np.where(failed, time, np.inf)[keep]
    leg, levels = np.zeros(len(low), dtype=np.intp), np.empty((1, 0))
    for name, law in laws.items():
        values = law.allowed.column(table, name)[keep]
        seen = np.unique(values)
        if not levels.size:
            leg, levels = seen.searchsorted(values), seen[:, None]
            continue
        codes = leg * len(seen) + seen.searchsorted(values)
        used = np.unique(codes)
        leg, levels = used.searchsorted(codes), np.column_stack([levels[used // len(seen)], seen[used % len(seen)]])
    return Lives(low, high, count[keep], leg), levels
