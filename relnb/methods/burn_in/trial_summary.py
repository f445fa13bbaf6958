"""A fitted trial as the units, failures, hours and conditions that a burn-in plan asks for."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from relnb.core.checks import REAL, Array
from relnb.methods.acceleration.fitted_draws import coefficients_at
from relnb.methods.life.engine.fit_inputs import LAWS
from relnb.methods.life.fit import LifeModel
from relnb.methods.life.table_checks import life_columns


def equivalent_hours(hours: Array, units: Array, shape: float) -> float:
    """t = (Σ n tᵢ^m / N)^(1/m): the one time that ages N units as much as their own times do.

    >>> round(equivalent_hours(np.array([1, 9]), np.array([50, 50]), shape=0.5), 6)
    4.0
    """
    longest = hours.max()
    return float(longest * (units @ (hours / longest) ** shape / units.sum()) ** (1 / shape))


class TrialSummary(NamedTuple):
    """The leg with the most failures, out of `legs`. A condition that the table does not give is None."""

    units: int
    failures: int
    hours: float
    temp_c: float | None
    voltage: float | None
    legs: int


def summary_of(model: LifeModel) -> TrialSummary:
    problem = model.estimate.problem
    time, _, failed, count = life_columns(problem.table)
    names = list(dict.fromkeys(["temp_c", "voltage", *problem.laws]))
    levels = np.column_stack([REAL.column(problem.table, name, blank=True) for name in names])
    _, leg = np.unique(np.nan_to_num(levels), axis=0, return_inverse=True)
    # Units settle a tie in failures.
    scores = np.bincount(leg.ravel(), count * (failed + 0.5 / count.sum()))
    own = (leg.ravel() == scores.argmax()) & (count > 0)
    # F = f / N counts a failed unit as if it had been there to the end.
    hours = equivalent_hours(np.where(failed, time[own].max(), time)[own], count[own], 1 / model.sigma)
    temp_c, volts = (None if np.isnan(level) else float(level) for level in levels[own][0, :2])
    units, failures = int(count[own].sum()), int(count[own & failed].sum())
    return TrialSummary(units, failures, hours, temp_c, abs(volts) if volts else None, len(scores))


def as_tabled(table: pd.DataFrame, units: float, failures: float, hours: float, temp_c: float) -> TrialSummary | None:
    """What the table says of a trial that was entered so, with the failures up to `hours`. None if it is another.

    It is the table's leg at that temperature, or else the whole table, if it has about those units or those failures.
    """
    time, _, failed, count = life_columns(table)
    temps = REAL.column(table, "temp_c", blank=True)
    for own in temps == temp_c, count > 0:
        size, lost = count[own].sum(), count[own & failed].sum()
        if own.any() and (abs(units - size) <= max(lost, 0.01 * size) or failures == lost):
            by_then, hottest = count[own & failed & (time <= 1.001 * hours)].sum(), np.fmax.reduce(temps[own])
            return TrialSummary(
                int(size), int(by_then), time[own].max(), None if np.isnan(hottest) else hottest, None, 1
            )
    return None


def beta_of(model: LifeModel) -> float | None:
    """The voltage coefficient, if it was fitted by the exponential law."""
    found = coefficients_at(model.estimate, model.estimate.theta[None])
    return float(found["beta"][0]) if "beta" in found else None


def options_of(model: LifeModel) -> dict[str, Any]:
    """The `fitted_with` that repeats this fit."""
    problem = model.estimate.problem
    names = {law.term: name for name, law in LAWS.items()}
    laws = {column: names.get(law.term, "power") for column, law in problem.laws.items()}
    shape = None if problem.sigma is None else 1 / problem.sigma
    held = {"shape": shape, "ea": problem.ea, "exponents": problem.coefficients or None}
    return {"stresses": laws} | {name: value for name, value in held.items() if value is not None}
