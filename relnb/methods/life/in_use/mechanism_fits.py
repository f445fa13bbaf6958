"""A fit for each mechanism that the table names, under the user's choices, and the product that they make."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from relnb.core.checks import ENERGY, NOT_NEGATIVE, POSITIVE, Array, InputError
from relnb.core.digits import count
from relnb.core.findings import warning
from relnb.core.phrases import listed, quoted
from relnb.methods.life.arguments import AREA as AREA
from relnb.methods.life.arguments import Known
from relnb.methods.life.engine.fit_inputs import FitInputs
from relnb.methods.life.engine.maximum_likelihood import Estimate, estimate
from relnb.methods.life.engine.nominal_limits import Claim, claim_of, shortfall
from relnb.methods.life.families import Family
from relnb.methods.life.fit import LifeModel, fitted
from relnb.methods.life.in_use.other_failures import seen_by
from relnb.methods.life.in_use.product import Product
from relnb.methods.life.in_use.use_conditions import Conditions
from relnb.methods.life.mechanism_rows import UNNAMED, column_of, key_of, labels_of, named
from relnb.methods.life.table_checks import life_columns

_SYMBOLS = {"n": "power", "beta": "exponential", "g": "reciprocal"}
KNOWN = {
    "shape": POSITIVE,
    "sigma": POSITIVE,
    "ea": ENERGY,
    **dict.fromkeys(_SYMBOLS, NOT_NEGATIVE),
    "area_ratio": AREA,
}
ONE_ONLY = warning("one-mechanism-only", "A fit counts only one of the mechanisms that its trial showed.")
_ROUNDS = 6
MOST_MECHANISMS = 8


class Unfitted(InputError):
    """A mechanism with no fit. `reason` leaves out the way forward, which names inputs and so suits no report."""

    reason: str


class Causes:
    """The table's mechanisms. `kept` and `left_out` give each one's failures, and `known` its own values.

    With under two mechanisms and no choice made, `kept` is empty: the table is one population.
    """

    def __init__(
        self, data: Any, known: Known, leave_out: Sequence[str] | None, unnamed: str | None, *, pooled: bool
    ) -> None:
        if pooled and (known or leave_out or unnamed):
            raise InputError("fits one population, so it cannot go with a choice for one mechanism.", "pooled")
        self.labels: Array = labels_of(data) if column_of(data) and not pooled else np.empty(0, dtype=object)
        units = life_columns(data)[3] if len(self.labels) else np.empty(0)
        self.unnamed = float(units[self.labels == UNNAMED].sum())
        self.named = named(self.labels)
        self.unnamed_as = UNNAMED if unnamed is None else self._find("unnamed", unnamed)
        self.labels[self.labels == UNNAMED] = self.unnamed_as
        self.known = self._known({} if known is None else known)
        dropped = [leave_out] if isinstance(leave_out, str) else [] if leave_out is None else leave_out
        if not isinstance(dropped, list | tuple):
            raise InputError("must be a list of mechanisms' names.", "leave_out")
        names = self._names
        failures = {name: float(units[self.labels == name].sum()) for name in names}
        self.left_out = {name: failures[name] for name in (self._find("leave_out", each) for each in dropped)}
        apart = (
            len(self.named) > 1 or self.known or self.left_out or (unnamed is not None and self.unnamed_as == UNNAMED)
        )
        self.kept = {name: failures[name] for name in names if apart and name not in self.left_out}
        if apart and not self.kept:
            raise InputError("names every mechanism, so nothing is left to fit. Keep at least one.", "leave_out")
        if len(self.kept) > MOST_MECHANISMS:
            raise InputError(
                f"The table names {len(self.kept)} failure mechanisms, and at most {MOST_MECHANISMS} can be fitted. "
                "Give like failures one name, or fit them as one population under “Several mechanisms” (pooled=True)."
            )

    @property
    def has_ea(self) -> bool:
        return any("ea" in values for name, values in self.known.items() if name in self.kept)

    def suited_to(self, family: Family) -> "Causes":
        """Without the known shapes or sigmas that this distribution does not have."""
        other, foreign = copy(self), {"shape", "sigma"} - {family.spread if family.logged else None}
        other.known = {name: {k: v for k, v in own.items() if k not in foreign} for name, own in self.known.items()}
        return other

    @property
    def _names(self) -> list[str]:
        return [*self.named, UNNAMED] if UNNAMED in self.labels else [*self.named]

    def _find(self, field: str, name: object) -> str:
        names = self._names
        if (found := next((n for n in names if key_of(n) == key_of(name)), None)) is None:
            has = listed([quoted(n) for n in names[:12]]) or "none"
            raise InputError(f"names “{name!s:.40}”, which is not a mechanism of the table. It has {has}.", field)
        return found

    def _known(self, known: object) -> dict[str, dict[str, float]]:
        if not isinstance(known, Mapping) or not all(isinstance(values, Mapping) for values in known.values()):
            raise InputError('must give values by mechanism, as in {"oxide": {"shape": 2, "ea": 0.7}}.', "known")
        found = {}
        for name, values in known.items():
            for key in values.keys() - set(KNOWN):
                raise InputError(f"has “{key!s:.40}”, but it takes only {listed(list(KNOWN))}.", "known")
            if (own := self._find("known", name)) in found:
                raise InputError(f"names {quoted(own)} twice. Give its values once.", "known")
            try:
                found[own] = {key: KNOWN[key](key, value) for key, value in values.items() if value is not None}
            except InputError as error:
                raise InputError(f"for {quoted(own)}: {error}", "known") from None
        return found


class Fits(NamedTuple):
    """`models` are in the order of `product.fits`. One population has the name ""."""

    models: dict[str, LifeModel]
    product: Product
    causes: Causes

    def claim(self, limits: str, doubt: str = "") -> Claim:
        """What the limits may claim: no more than those of the mechanism with the least to go on."""
        name, model = min(self.models.items(), key=lambda pair: not shortfall(pair[1].estimate, limits))
        if name and self.causes.unnamed:
            doubt = "the table names no mechanism for some failures"
        elif len(self.models) > 1 and limits == "wald":
            doubt = "Wald limits overlook every mechanism but the leading one"
        return claim_of(model.estimate, model.confidence, limits, doubt, name)

    def leader(self, hours: float) -> str:
        """The mechanism that has done the most harm in use by that age."""
        return list(self.models)[self.product.shares(hours).argmax() if len(self.models) > 1 else 0]


def fit_each(
    conditions: Conditions,
    causes: Causes,
    distribution: str,
    *,
    area_ratio: float | None,
    confidence: float,
    weak: bool,
    held: Mapping[str, float | None],
) -> Fits:
    """`area_ratio`, and the `held` shape, sigma and Ea, serve each mechanism that has no known value of its own."""
    area = 1.0 if area_ratio is None else area_ratio
    # The whole table first, so that a bad cell is named by its own row.
    whole = FitInputs(conditions.table, distribution, conditions.stresses, coefficients=conditions.exponents, **held)
    if weak and len(causes.kept) > 1:
        problem = "cannot be a weak fraction with several mechanisms. Keep one, or fit them as one population."
        raise InputError(problem, "weak")
    if not causes.kept:
        models, areas = {"": fitted(whole, confidence, weak)}, [area]
    else:
        problems = _problems(whole, causes, held)
        models = {name: _fitted(problems[name], name, confidence, weak, len(causes.kept)) for name in causes.kept}
        areas = [causes.known.get(name, {}).get("area_ratio", area) for name in causes.kept]
    product = Product([model.estimate for model in models.values()], whole.condition(conditions.use), areas)
    return Fits(models, product, causes)


def _problems(whole: FitInputs, causes: Causes, held: Mapping[str, float | None]) -> dict[str, FitInputs]:
    """With readouts, each round of fits tells the next when the others' failures came. Those left out help too."""
    names = [*causes.kept, *(causes.left_out if whole.has_readouts else ())]
    problems = {name: _problem(whole, causes, name, held, ()) for name in names}
    for _ in range(_ROUNDS if whole.has_readouts else 0):
        fits = {}
        for name, problem in problems.items():
            with suppress(InputError):  # The last fit says why.
                fits[name] = estimate(problem, 0.5)
        for name, fit in fits.items():
            problems[name] = _problem(whole, causes, name, held, [fit, *(f for f in fits.values() if f is not fit)])
        if all(problems[name].table.equals(fit.problem.table) for name, fit in fits.items()):
            break
    return problems


def _problem(
    whole: FitInputs, causes: Causes, name: str, held: Mapping[str, Any], fits: Sequence[Estimate]
) -> FitInputs:
    laws, known = {stress: law.name for stress, law in whole.laws.items()}, causes.known.get(name, {})
    table = seen_by(whole.table, causes.labels == name, list(laws), fits)
    # The note follows the table into any plan that is made from this fit.
    said = ONE_ONLY(f"The fitted trial counts only the failures of {quoted(name)}. Other mechanisms are not covered.")
    table.attrs["notes"] = (*table.attrs.get("notes", ()), said.stored)
    own = {**held, **{key: known[key] for key in known.keys() & {"shape", "sigma", "ea"}}}
    try:
        coefficients = {_stress_of(symbol, laws): known[symbol] for symbol in known.keys() & _SYMBOLS.keys()}
        return FitInputs(table, whole.family.name.lower(), laws, coefficients=whole.coefficients | coefficients, **own)
    except InputError as error:
        raise InputError(f"for {quoted(name)}: {error}", "known") from None


def _stress_of(symbol: str, laws: Mapping[str, str]) -> str:
    """The first stress whose law has this coefficient."""
    if (stress := next((name for name, law in laws.items() if law == _SYMBOLS[symbol]), None)) is None:
        raise InputError(f"belongs to the {_SYMBOLS[symbol]} law, which no stress of this fit follows.", symbol)
    return stress


def _fitted(problem: FitInputs, name: str, confidence: float, weak: bool, among: int) -> LifeModel:
    unknowns = 1 + len(problem.free) + (problem.sigma is None)
    why = f"That is too few to find {unknowns} parameters."
    try:
        if problem.failures >= unknowns:
            return fitted(problem, confidence, weak, among)
    except InputError as error:
        if error.field:
            raise
        why = error.problem.partition(". ")[0].rstrip(".").replace("temp_c", "temperature") + "."
    reason = f"The mechanism {quoted(name)} has {count(problem.failures, 'failure')}, and no fit of its own. {why}"
    refusal = Unfitted(f"{reason} {_way_forward(problem, name)}")
    refusal.reason = reason
    raise refusal


def _way_forward(problem: FitInputs, name: str) -> str:
    symbols = {law: symbol for symbol, law in _SYMBOLS.items()} | {"arrhenius": "ea"}
    spread = [problem.family.spread] if problem.sigma is None else []
    keys = [*spread, *(symbols[problem.laws[s].name] for s in problem.free)]
    typed, code = ", ".join(f"{key} …" for key in keys), ", ".join(f'"{key}": …' for key in keys)
    give = (
        f"Under “Known values by mechanism”, enter values that you trust, in the form {name}: {typed} "
        f'(in Python, known={{"{name}": {{{code}}}}}).'
    )
    ways = [give] if keys else []
    if name == UNNAMED:
        ways.append("Or choose a mechanism for them under “Count unnamed failures as” (unnamed=…).")
    ways.append(f'Or name it under “Mechanisms to leave out” (leave_out=["{name}"]), and the answer will say so.')
    return " ".join(ways)
