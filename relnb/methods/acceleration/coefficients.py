"""The shape, Ea and β on which a plan rests: each is fitted, with its uncertainty, or else assumed."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from relnb.core.checks import ENERGY, REAL, SHAPE, Array, InputError, check_table
from relnb.core.findings import WARNING, Finding, warning
from relnb.methods.acceleration.fitted_draws import Draws, coefficients_at, draws_of
from relnb.methods.acceleration.models import EXPONENT, Condition, Setting, whole_ageing
from relnb.methods.life.engine.nominal_limits import mechanisms
from relnb.methods.life.fit import fit_life

_RULES = {"shape": SHAPE, "ea": ENERGY, "beta": EXPONENT}
IN_CYCLES = warning("times-in-cycles", "A plan that counts hours rests on a trial or a mechanism that counts cycles.")
_OPTIONS = "stresses", "shape", "ea", "exponents"
_USUAL_LAWS = {"temp_c": "arrhenius", "voltage": "exponential"}
# A value outside the middle 99 % of the draws is contradicted.
_TAIL = 0.005


def alike(value: float, other: float) -> bool:
    """Equal to three digits, as when a result is copied from the page."""
    return value == other or float(f"{other:.3g}") == value or math.isclose(value, other, rel_tol=6e-4)


@dataclass(frozen=True, eq=False)
class Coefficients:
    """`values` are those in use, and `best` those that the trial gives. One counts as fitted while the two agree."""

    values: Mapping[str, float]
    best: Mapping[str, float] = field(default_factory=dict)
    draws: Draws | None = None
    units: float = 0
    failures: float = 0
    longest_hours: float = 0
    findings: Sequence[Finding] = ()
    mixed: bool = False  # the trial names several mechanisms, which one fit cannot describe
    free: "Coefficients | None" = None  # the same trial with its held values free, if it has any
    table: pd.DataFrame | None = None

    @property
    def cautions(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == WARNING]

    @property
    def unsound(self) -> bool:
        return self.mixed and bool(self.fitted)

    @property
    def fitted(self) -> list[str]:
        return [name for name, value in self.values.items() if name in self.best and alike(value, self.best[name])]

    @property
    def unheld(self) -> "Coefficients":
        """A value that was held in the fit is judged by the data too."""
        return self.free or self

    @property
    def contradicted(self) -> list[str]:
        """The assumed values that the trial rules out."""
        if (draws := self.unheld.draws) is None:
            return []
        assumed = [name for name in self.values if name in self.unheld.best and name not in self.fitted]
        below = {name: draws.weights @ (draws.values[name] < self.values[name]) for name in assumed}
        return [name for name in assumed if not _TAIL < below[name] < 1 - _TAIL]

    def corrected(self) -> "Coefficients":
        """With the trial's values in place of those that it rules out."""
        own = {name: self.unheld.best[name] for name in (*self.fitted, *self.contradicted)}
        return replace(self.unheld, values={**self.values, **own})

    def adding(self, values: Mapping[str, float]) -> "Coefficients":
        return replace(self, values={**self.values, **values})

    def without(self, name: str) -> "Coefficients":
        return replace(self, values={other: value for other, value in self.values.items() if other != name})

    def drawn(self, name: str) -> Array:
        """A value for each draw. An assumed one is the same in all."""
        assert self.draws is not None
        return self.draws.values[name] if name in self.fitted else np.full(len(self.draws.weights), self.values[name])

    def in_setting(self, setting: Setting, *, drawn: bool = False) -> list[tuple[Any, Any]]:
        """A model's terms with these values, or with a row for each draw."""
        names = [term.symbol for term, _ in setting]
        return [
            (term, own if name not in self.values else self.drawn(name)[:, None] if drawn else self.values[name])
            for name, (term, own) in zip(names, setting, strict=True)
        ]


def coefficients_of(
    given: Mapping[str, float | None], table: object, options: object, *, early: bool = False
) -> Coefficients:
    """Check the `given` values against the trial in `table`, if there is one. A value of None takes the trial's."""
    trial = Coefficients({}) if table is None else _fitted(_request(check_table("fitted_from", table), options), early)
    values = {name: trial.best.get(name) if value is None else value for name, value in given.items()}
    return replace(trial, values={name: _RULES[name](name, value) for name, value in values.items()})


@dataclass(frozen=True)
class _Request:
    """A fit to make. Equal keys give equal fits, so a panel's redraw need not repeat one."""

    key: tuple[bytes, str]
    table: pd.DataFrame = field(compare=False)
    options: Mapping[str, Any] = field(compare=False)


def _request(table: pd.DataFrame, options: object) -> _Request:
    if not isinstance(options, Mapping | None) or not set(options or ()) <= set(_OPTIONS):
        raise InputError(f"must hold only these options of the fit: {', '.join(_OPTIONS)}.", "fitted_with")
    varied = {name: law for name, law in _USUAL_LAWS.items() if name in table and np.ptp(REAL.column(table, name))}
    chosen: dict[str, Any] = {"stresses": varied, **(options or {})}
    cells = pd.util.hash_pandas_object(table.astype({n: str for n in table if table[n].dtype == object}), index=False)
    return _Request((cells.to_numpy().tobytes(), repr((table.dtypes.to_dict(), table.attrs, chosen))), table, chosen)


@lru_cache(maxsize=4)
def _fitted(request: _Request, early: bool) -> Coefficients:
    model, table = fit_life(request.table, **request.options), request.table
    fit, problem = model.estimate, model.estimate.problem
    best = {name: float(value[0]) for name, value in coefficients_at(fit, fit.theta[None]).items()}
    draws = draws_of(fit, early=early) if best else None
    # Early failures have many causes by their nature, and one shape is meant to cover them. One Ea is not.
    mixed = len(mechanisms(problem)) > 1 and not (early and set(best) <= {"shape"})
    longest = float(table["time"].max())
    free = _freed(request, early)
    said = IN_CYCLES("The trial's times are in cycles. Read cycles wherever this result says hours.")
    findings = (*model.findings, *([] if problem.unit == "h" else [said]))
    return Coefficients({}, best, draws, problem.units, problem.failures, longest, findings, mixed, free, table)


def _freed(request: _Request, early: bool) -> Coefficients | None:
    """The same fit with as many of its held values free as the data can give."""
    for name in "exponents", "ea", "shape":
        if request.options.get(name) is not None:
            with suppress(InputError):
                return _fitted(_request(request.table, {**request.options, name: None}), early).unheld
    return None


def drawn_factors(basis: Coefficients, setting: Setting, use: Condition, test: Condition, hours: Any = 1) -> Any:
    """Each draw's acceleration over the one in use. `use` and `hours` may have a value for each row."""
    if not set(basis.fitted) - {"shape"}:
        return 1
    with np.errstate(all="ignore"):
        own = np.sum(hours * whole_ageing(setting, use, test, "exact"))
        drawn = np.sum(hours * whole_ageing(basis.in_setting(setting, drawn=True), use, test, "exact"), axis=-1)
        return np.clip(own / drawn, 1e-30, 1e30)
