"""A mechanism's acceleration, for one use condition or for a whole mission profile."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from relnb.methods.checks import Array, InputError, choose
from relnb.methods.digits import percent, precise, round_up, show
from relnb.methods.iec.models import (
    COEFFICIENTS,
    CYCLES,
    MECHANISMS,
    POWERED,
    Condition,
    Mechanism,
    Term,
    ageing,
    condition,
)
from relnb.methods.missions import check_profile
from relnb.methods.result import Cell, Figure, Result, Step, Table, method
from relnb.methods.sources import IEC, conventions_of
from relnb.methods.thermal import kelvin_slip

SAME_MECHANISM = "The test brings the same mechanism as use, and its model holds all the way."
_NAMES = {
    "ea": "Ea",
    "exponent": "coefficient",
    "dwell": "cycle-time exponent",
}

Setting = Sequence[tuple[Term, float]]


def _setting(mechanism: Mechanism, given: Mapping[str, Any]) -> tuple[Setting, list[str]]:
    """Each term with its coefficient, and a caution for any outside the published range."""
    setting = []
    for term in mechanism.terms:
        name = term.coefficient
        usual = mechanism.published[name][1]
        value = usual if given[name] is None else COEFFICIENTS[name](name, given[name])
        setting.append((term, value))
    return setting, outside_range(mechanism, setting)


def outside_range(mechanism: Mechanism, setting: Setting) -> list[str]:
    spans = ((t.coefficient, value, mechanism.published[t.coefficient]) for t, value in setting)
    return [
        f"The {_NAMES[name]} {show(value)} is outside the published {mechanism.range_of(name)} for "
        f"“{mechanism.label}”. Have your own measurements ready."
        for name, value, (low, _, high) in spans
        if not low - 0.004 <= value <= high + 0.004
    ]


def _ends(mechanism: Mechanism) -> list[Setting]:
    """Every corner of the published ranges."""
    ends = [[(t, mechanism.published[t.coefficient][i]) for i in (0, 2)] for t in mechanism.terms]
    return list(product(*ends))


def factor_steps(setting: Setting, use: Condition, test: Condition, conventions: str) -> list[Step]:
    """A step for each term, and last the whole factor."""
    steps = [
        Step(
            t.name,
            t.formula(c, use, test, conventions),
            float(1 / ageing(t, c, use, test, conventions)),
        )
        for t, c in setting
    ]
    factors = [float(step.value) for step in steps]
    whole = Step("The factors multiply", " × ".join(map(precise, factors)), float(np.prod(factors)))
    return [*steps, whole] if steps[1:] else steps


class Acceleration(Result):
    """`parts` is each term's factor, and `span` the factor's ends over the published ranges.

    `curves` is the factor, its lowest and its highest, as the test's `stress` takes `levels`.
    """

    factor: float
    parts: tuple[float, ...]
    span: tuple[float, float]
    stress: str
    level: float
    levels: Array
    curves: Array


@method("Acceleration factor", IEC)
def acceleration(
    *,
    mechanism: str = "tddb",
    ea: float | None = None,
    exponent: float | None = None,
    dwell: float | None = None,
    use_c: float | None = None,
    stress_c: float | None = None,
    use_voltage: float | None = None,
    stress_voltage: float | None = None,
    use_field: float | None = None,
    stress_field: float | None = None,
    use_current: float | None = None,
    stress_current: float | None = None,
    use_humidity_pct: float | None = None,
    stress_humidity_pct: float | None = None,
    use_swing_c: float | None = None,
    stress_swing_c: float | None = None,
    use_cycles_per_day: float | None = None,
    stress_cycles_per_day: float | None = None,
    conventions: str = "exact",
) -> Acceleration:
    """The factor for one of `MECHANISMS`. Give the conditions that its model needs.

    A coefficient left out takes the mechanism's usual value.

    >>> round(acceleration(mechanism="wire", use_swing_c=85, stress_swing_c=215).factor, 1)
    40.9
    """
    given = dict(locals())
    chosen = choose("mechanism", mechanism, MECHANISMS)
    use, test = condition("use", chosen, given), condition("stress", chosen, given)
    setting, cautions = _setting(chosen, given)
    steps = factor_steps(setting, use, test, conventions)
    factor, parts = float(steps[-1].value), [float(s.value) for s in steps[: len(setting)]]
    stress = chosen.terms[0].columns[-1]
    levels = _levels(stress, use[stress], test[stress])
    swept = test | {stress: np.r_[test[stress], levels]}
    own, *corners = (
        np.divide(1, math.prod(ageing(t, value, use, swept, conventions) for t, value in each))
        for each in (setting, *_ends(chosen))
    )
    curves = np.array([own, np.min(corners, axis=0), np.max(corners, axis=0)])
    _, low, high = map(float, curves[:, 0])
    unit = "cycle" if chosen.clock == CYCLES else "hour"
    spread = f" The published coefficients give {show(low)} to {show(high)}." if low < high else ""
    if factor < 1:
        cautions.append("The factor is below 1: this test ages the mechanism more slowly than use.")
    names = (term.name.partition(",")[0] for term in chosen.terms)
    return Acceleration(
        answer=f"One {unit} on test is worth {show(factor)} {unit}s in use.{spread}",
        figures=[
            *(Figure(name, part, "times") for name, part in zip(names, parts, strict=True)),
            *(
                Figure(f"Published {_NAMES[n]}", chosen.range_of(n), "eV" * (n == "ea"))
                for n in chosen.published
            ),
        ],
        working=steps,
        assumptions=[f"The model is {chosen.model}, and it counts {chosen.clock}.", SAME_MECHANISM],
        cautions=[*cautions, *_slips(use_c, stress_c), *conventions_of(conventions).cautions],
        factor=factor,
        parts=tuple(parts),
        span=(low, high),
        stress=stress,
        level=test[stress],
        levels=levels,
        curves=curves[:, 1:],
    )


def _levels(stress: str, use: float, test: float) -> Array:
    """From use to past the test, in steps that hold still while the test's level moves."""
    if stress == "humidity_pct":
        return np.linspace(min(use, test), 100, 40)
    step = 50 if stress in ("temp_c", "swing_c") else 10 ** math.floor(math.log10(max(use, test)))
    return np.linspace(min(use, test), step * (max(use, test) // step + 1), 40)


def _slips(use_c: float | None, stress_c: float | None) -> list[str]:
    return kelvin_slip("use temperature", use_c or 0) + kelvin_slip(
        "test temperature", stress_c or 0
    )


class Exposure(NamedTuple):
    """For each row of a profile: the hours or cycles that count, and their worth on test."""

    counted: Array
    on_test: Array
    working: list[Step]


def counted(rows: pd.DataFrame, clock: str) -> Array:
    amount = rows["cycles" if clock == CYCLES else "hours"].to_numpy()
    return np.asarray(amount * rows["powered"].to_numpy() if clock == POWERED else amount)


def exposure(
    rows: pd.DataFrame, clock: str, setting: Setting, test: Condition, conventions: str
) -> Exposure:
    """Damage adds up over the rows: each brings its hours or cycles over its acceleration."""
    amount = counted(rows, clock)
    live = amount > 0
    if not live.any():
        raise InputError(f"The profile has no {clock}, and this mechanism ages by them.")
    use = {column: rows[column].to_numpy()[live] for term, _ in setting for column in term.columns}
    for column, values in use.items():
        if np.isnan(values).any():
            row = int(np.flatnonzero(live)[np.isnan(values).argmax()])
            raise InputError(f"is blank, and this model needs it for {clock}.", column, row)
    on_test = np.zeros(len(rows))
    rates = [ageing(term, value, use, test, conventions) for term, value in setting]
    on_test[live] = amount[live] * np.prod(rates, axis=0)
    if not on_test.any():
        raise InputError("No row of the profile ages this mechanism: its stress is 0 in each.")
    working, ageing_rows = [], np.flatnonzero(on_test)
    for row in ageing_rows[:12]:
        one = {column: float(rows[column].iloc[row]) for column in use}
        steps = factor_steps(setting, one, test, conventions)
        working += [
            s._replace(label=f"{rows['label'].iloc[row]}: {s.label[0].lower()}{s.label[1:]}")
            for s in steps
        ]
    sums = [f"{precise(amount[i])} / {precise(amount[i] / on_test[i])}" for i in ageing_rows[:12]]
    total = " + ".join(sums) + (" + … (each row alike)" if len(ageing_rows) > 12 else "")
    return Exposure(amount, on_test, [*working, Step("One life, on test", total, on_test.sum())])


class Mission(Result):
    """`on_test` is in hours, or in cycles for a mechanism that counts them."""

    on_test: float
    factor: float
    labels: tuple[str, ...]
    time_shares: Array
    damage_shares: Array


@method("A mission profile on test", IEC)
def equivalent_test(
    profile: pd.DataFrame,
    *,
    mechanism: str = "tddb",
    ea: float | None = None,
    exponent: float | None = None,
    dwell: float | None = None,
    stress_c: float | None = None,
    stress_voltage: float | None = None,
    stress_field: float | None = None,
    stress_current: float | None = None,
    stress_humidity_pct: float | None = None,
    stress_swing_c: float | None = None,
    stress_cycles_per_day: float | None = None,
    conventions: str = "exact",
) -> Mission:
    """The test time that ages a mechanism as much as the whole profile does."""
    given = dict(locals())
    chosen, rows = choose("mechanism", mechanism, MECHANISMS), check_profile(profile)
    setting, cautions = _setting(chosen, given)
    test = condition("stress", chosen, given)
    amount, on_test, working = exposure(rows, chosen.clock, setting, test, conventions)
    total, unit = float(on_test.sum()), "cycles" if chosen.clock == CYCLES else "h"
    whole = counted(rows, chosen.clock) if chosen.clock == CYCLES else rows["hours"].to_numpy()
    labels, worst = rows["label"].tolist(), int(on_test.argmax())
    table: list[list[Cell]] = [
        [label, a, a / t if t else "–", t, 100 * t / total]
        for label, a, t in zip(labels, amount, on_test, strict=True)
    ]
    columns = "Row", chosen.clock.capitalize(), "Acceleration", f"On test ({unit})", "Share (%)"
    drawn = np.sort(np.argsort(-on_test, kind="stable")[:10])
    hottest = float(np.nan_to_num(rows["temp_c"].to_numpy()).max())
    return Mission(
        answer=f"The profile equals {show(total)} {unit} on test. “{labels[worst]}” dominates, "
        "with "
        f"{percent(on_test[worst] / total, 3)} of the ageing.",
        figures=[
            Figure("One life, rounded up", round_up(total), unit),
            Figure(chosen.clock.capitalize(), amount.sum()),
            Figure("Mean acceleration", amount.sum() / total),
        ],
        tables=[Table("Row by row", columns, table, folded=True)],
        working=working,
        assumptions=[
            f"The model is {chosen.model}, and it counts {chosen.clock}.",
            "Damage adds up over the rows, in any order.",
            SAME_MECHANISM,
        ],
        cautions=[*cautions, *_slips(hottest, stress_c), *conventions_of(conventions).cautions],
        on_test=total,
        factor=amount.sum() / total,
        labels=tuple(labels[i] for i in drawn),
        time_shares=whole[drawn] / whole.sum(),
        damage_shares=on_test[drawn] / total,
    )
