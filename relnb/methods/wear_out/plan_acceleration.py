"""A wear-out plan's acceleration: a bare number, or a model between two conditions."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from relnb.core.checks import POSITIVE, InputError, choose
from relnb.methods.acceleration.coefficients import Coefficients, alike, drawn_factors
from relnb.methods.acceleration.models import (
    ARGUMENTS,
    MECHANISMS,
    POWERED,
    VOLTAGE,
    Condition,
    Levels,
    Mechanism,
    Setting,
    condition,
    factor_of,
    setting_of,
)
from relnb.methods.acceleration.voltage_credit import credit_of, without_credit
from relnb.methods.conventions import conventions_of
from relnb.methods.laws.voltage_law import Credit

HEAT_ALONE = Mechanism("Heat alone", "Arrhenius", POWERED, {"ea": MECHANISMS["tddb"].published["ea"]})
_DEFAULTS: dict[str, Any] = {"mechanism": "tddb", "conventions": "exact"} | dict.fromkeys(ARGUMENTS)


class Model(NamedTuple):
    mechanism: Mechanism
    setting: Setting
    use: Condition
    test: Condition
    conventions: str

    @property
    def name(self) -> str:
        return self.mechanism.model

    @property
    def factor(self) -> float:
        return factor_of(self.setting, self.use, self.test, self.conventions).whole


class PlanAcceleration(NamedTuple):
    """`factor` leaves out a credit that is not believed. `drawn` is each draw's factor over it."""

    factor: float
    basis: Coefficients
    model: Model | None = None
    credit: Credit = Credit()
    drawn: Any = 1


def plan_acceleration(factor: float | None, source: object, basis: Coefficients) -> PlanAcceleration:
    """`source` holds arguments of `acceleration`. It counts only while it gives `factor`, or that is None.

    Where its voltage credit is not believed, no `factor` above that of heat alone is either.
    """
    model = None if source is None else _model(source, basis.best)
    if model is None:
        return PlanAcceleration(POSITIVE("acceleration", factor), basis)
    named = {term.symbol: value for term, value in model.setting}
    own, basis = basis, basis.adding({name: named[name] for name in ("ea", "beta") if name in named})
    credit = credit_of(model.setting, model.use, model.test, measured="beta" in basis.fitted)
    judged = model if credit.believed else model._replace(use=without_credit(model.use, model.test))
    takes_the_credit = not credit.believed and (factor or 0) > judged.factor
    if factor is not None and not (takes_the_credit or alike(factor, model.factor) or alike(factor, judged.factor)):
        return PlanAcceleration(POSITIVE("acceleration", factor), own)
    drawn = drawn_factors(basis, judged.setting, judged.use, judged.test)
    return PlanAcceleration(factor if factor and credit.believed else judged.factor, basis, model, credit, drawn)


def _model(source: object, fitted: Mapping[str, float]) -> Model:
    if not isinstance(source, Mapping) or not set(source) <= set(_DEFAULTS):
        problem = 'must hold arguments of relnb.acceleration, as in {"use_c": 55, "stress_c": 125}.'
        raise InputError(problem, "acceleration_from")
    given = _DEFAULTS | dict(source)
    is_heat = "mechanism" not in source and given["use_voltage"] is None and given["stress_voltage"] is None
    chosen = HEAT_ALONE if is_heat else choose("mechanism", given["mechanism"], MECHANISMS)
    from_fit = {"ea": fitted.get("ea"), "exponent": fitted.get("beta") if VOLTAGE in chosen.terms else None}
    given |= {name: value for name, value in from_fit.items() if given[name] is None}
    levels = {at: Levels(*(given[f"{at}_{end}"] for end in Levels._fields)) for at in ("use", "stress")}
    use, test = (condition(at, chosen, own) for at, own in levels.items())
    conventions_of(given["conventions"])  # It refuses an unknown one.
    return Model(chosen, setting_of(chosen, given), use, test, given["conventions"])
