"""A mechanism's acceleration from one use condition."""

import math
from collections.abc import Mapping
from itertools import product
from typing import Annotated, Any

import numpy as np

from relnb.core.checks import Array
from relnb.core.content import ASSUMED, USUAL
from relnb.core.declarations import Like, declarations
from relnb.core.digits import show, span
from relnb.core.result import Figure, Ground, Headline, Result, Words, method
from relnb.methods.acceleration import doubts, grounds
from relnb.methods.acceleration import quantities as q
from relnb.methods.acceleration.models import (
    ARGUMENTS,
    CYCLES,
    MECHANISMS,
    Condition,
    Factor,
    Levels,
    Mechanism,
    Setting,
    condition,
    ending,
    factor_of,
    setting_of,
    whole_ageing,
)
from relnb.methods.acceleration.voltage_credit import credit_of, without_credit
from relnb.methods.conventions import IEC
from relnb.methods.laws.voltage_law import disbelief
from relnb.methods.quantities import Constants, Energy

USE_HEAT_ALONE = "Until then, plan with the figure for heat alone."
# By a term's symbol: the coefficient's name and unit.
_SYMBOLS = {
    "ea": ("Ea", "eV"),
    "beta": ("β", "per volt"),
    "gamma": ("γ", "cm/MV"),
    "exponent": ("power n", ""),
    "dwell": ("cycle-time exponent", ""),
}


def _in_use(label: str) -> Like:
    return Like(label=f"Use {label}", help="")


def factor_range(mechanism: Mechanism, use: Condition, test: Condition, conventions: str) -> tuple[Array, Array]:
    """The lowest and the highest AF, over every corner of the published ranges."""
    ends = [[(term, mechanism.published[term.coefficient][i]) for i in (0, 2)] for term in mechanism.terms]
    factors = [1 / whole_ageing(corner, use, test, conventions) for corner in product(*ends)]
    return np.min(factors, axis=0), np.max(factors, axis=0)


class Acceleration(Result):
    """`parts` is each term's factor, and `span` the factor's ends over the published ranges.

    `curves` is the factor, its lowest and its highest, as the test's `stress` takes `levels`.
    `heat_alone` is the factor without a credit for voltage that is not believed, and else None.
    """

    factor: float
    heat_alone: float | None = None
    parts: tuple[float, ...]
    span: tuple[float, float]
    stress: str
    level: float
    levels: Array
    curves: Array


@method("Acceleration factor", IEC, unchecked=ARGUMENTS)
def acceleration(
    *,
    mechanism: q.MechanismKey = "tddb",
    ea: Energy | None = None,
    exponent: q.Exponent = None,
    dwell: q.Dwell = None,
    use_c: Annotated[q.StressHeat, _in_use("temperature")] = None,
    stress_c: q.StressHeat = None,
    use_voltage: Annotated[q.StressVoltage, _in_use("voltage")] = None,
    stress_voltage: q.StressVoltage = None,
    use_field: Annotated[q.StressField, _in_use("field")] = None,
    stress_field: q.StressField = None,
    use_current: Annotated[q.StressCurrent, _in_use("current")] = None,
    stress_current: q.StressCurrent = None,
    use_humidity_pct: Annotated[q.StressHumidity, _in_use("humidity")] = None,
    stress_humidity_pct: q.StressHumidity = None,
    use_swing_c: Annotated[q.StressSwing, _in_use("swing")] = None,
    stress_swing_c: q.StressSwing = None,
    use_cycles_per_day: Annotated[q.StressCycles, _in_use("cycles a day")] = None,
    stress_cycles_per_day: q.StressCycles = None,
    conventions: Constants = "exact",
) -> Acceleration:
    """The factor for one of `MECHANISMS`. Give the conditions that its model needs.

    A coefficient left out takes the mechanism's usual value.

    >>> round(acceleration(mechanism="wire", use_swing_c=85, stress_swing_c=215).factor, 1)
    40.9
    """
    chosen = MECHANISMS[mechanism]
    in_use = Levels(use_c, use_voltage, use_field, use_current, use_humidity_pct, use_swing_c, use_cycles_per_day)
    on_test = Levels(
        stress_c,
        stress_voltage,
        stress_field,
        stress_current,
        stress_humidity_pct,
        stress_swing_c,
        stress_cycles_per_day,
    )
    use, test = condition("use", chosen, in_use), condition("stress", chosen, on_test)
    setting = setting_of(chosen, {"ea": ea, "exponent": exponent, "dwell": dwell})
    factor = factor_of(setting, use, test, conventions)
    credit = credit_of(setting, use, test)
    alone = None if credit.believed else factor_of(setting, without_credit(use, test), test, conventions).whole
    stress = chosen.terms[0].columns[-1]
    levels = _levels(stress, use[stress], test[stress])
    # The test's own level goes first, so one sweep gives both the span and the curves.
    swept = test | {stress: np.r_[test[stress], levels]}
    own = 1 / whole_ageing(setting, use, swept, conventions)
    lowest, highest = factor_range(chosen, use, swept, conventions)
    label, quoted = ("Acceleration factor", factor.whole) if alone is None else ("Acceleration by heat alone", alone)
    return Acceleration(
        headline=Headline(label, quoted, "times"),
        findings=[
            *disbelief(credit, USE_HEAT_ALONE),
            *doubts.on_conditions(chosen, setting, use, test, factor.whole, conventions),
        ],
        words=lambda result: _words(result, chosen, setting, factor),
        factor=factor.whole,
        heat_alone=alone,
        parts=factor.parts,
        span=(float(lowest[0]), float(highest[0])),
        stress=stress,
        level=test[stress],
        levels=levels,
        curves=np.array([own, lowest, highest])[:, 1:],
    )


def _levels(stress: str, use: float, test: float) -> Array:
    """From use to past the test, in steps that hold still while the test's level moves."""
    if stress == "humidity_pct":
        return np.linspace(min(use, test), 100, 40)
    step = 50 if stress in ("temp_c", "swing_c") else 10 ** math.floor(math.log10(max(use, test)))
    return np.linspace(min(use, test), step * (max(use, test) // step + 1), 40)


def _words(result: Acceleration, mechanism: Mechanism, setting: Setting, factor: Factor) -> Words:
    unit, (low, high) = "cycle" if mechanism.clock == CYCLES else "hour", result.span
    worth = f"{unit} on test is worth {grounds.headline(result).number} {unit}s in use."
    if result.heat_alone is not None:
        answer = (
            f"By heat alone, one {worth} The model gives {show(factor.whole)} with the voltage, "
            "which is not to be believed."
        )
    elif low < high and not doubts.THICK_OXIDE.among(result.findings):
        answer = f"One {worth} With other published coefficients, the factor could be {span(low, high, 3)}."
    else:
        answer = f"One {worth}"
    names = (term.name.partition(",")[0] for term in mechanism.terms)
    published = ((mechanism.range_of(term.coefficient), *_SYMBOLS[term.symbol]) for term in mechanism.terms)
    return Words(
        answer=answer,
        figures=[
            *(Figure(name, part, "times") for name, part in zip(names, factor.parts, strict=True)),
            *(Figure(f"Published {name}", ends, unit) for ends, name, unit in published),
        ],
        grounds=model_grounds(result, mechanism, setting),
        working=factor.steps,
        assumptions=[grounds.SAME_MECHANISM],
    )


def model_grounds(result: Result, mechanism: Mechanism, setting: Setting) -> list[Ground]:
    """The law with its coefficients. A value that was given, but that this law does not read, says so."""
    given: Mapping[str, Any] = result.call.inputs if result.call else {}
    read = {*mechanism.published, *(f"{at}_{ending(name)}" for at in ("use", "stress") for name in mechanism.columns)}
    rows = [
        grounds.coefficient(t.symbol, value, USUAL if given.get(t.coefficient) is None else ASSUMED, t.coefficient)
        for t, value in setting
    ]
    idle = [name for name in sorted(ARGUMENTS - read) if given.get(name) is not None]
    labels = {name: each.arg.label for name, each in declarations(acceleration).items()}
    return [*grounds.law(mechanism), *rows, *(Ground(labels[n], "not used by this law", name=n) for n in idle)]
