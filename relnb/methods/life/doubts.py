"""Cautions about a fit that exists, but that may not deserve trust."""

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from relnb.methods.digits import count, percent, show
from relnb.methods.life.climb import summit
from relnb.methods.life.data import LIFE_COLUMNS
from relnb.methods.life.estimate import Estimate
from relnb.methods.life.existence import leg_ends
from relnb.methods.life.likelihood import Likelihood, Rows
from relnb.methods.life.problem import Problem
from relnb.methods.life.quantities import drop
from relnb.methods.thermal import energy_slip, kelvin_slip

FEW_FAILURES = 10
MOST_LEGS = 12
SIGNIFICANT = 0.05
# A test statistic needs two digits, not fourteen.
ROUGH = 1e-3


def doubts(fit: Estimate, found: dict[str, tuple[float, float]], weak: bool) -> list[str]:
    """`found` holds each fitted parameter with its standard error."""
    problem = fit.problem
    cautions = [*_ignored(problem), *_stresses(problem, found), *(_weak(fit) if weak else ())]
    if fit.is_bound:
        cautions.append(
            "No unit failed, so this is a bound, not an estimate, and it is only as good as the "
            "values held fixed. Try the least favourable that you could believe."
        )
    elif problem.failures < FEW_FAILURES:
        cautions.append(
            f"The fit rests on only {count(problem.failures, 'failure')}: the estimates are "
            "rough, and the limits hold less often than their confidence says."
        )
    if not problem.family.logged and problem.laws:
        cautions.append(
            "With the normal distribution a stress adds hours to life instead of multiplying "
            "it, so there is no activation energy. Do not carry this fit beyond the test."
        )
    if 1 < len(problem.x) <= MOST_LEGS and problem.failures and not fit.likelihood.weak:
        cautions += _legs(fit)
    return cautions


def _ignored(problem: Problem) -> list[str]:
    """Columns that look like stresses, and vary, but are not in the model."""
    cautions = []
    for name in problem.table.columns:
        if name in LIFE_COLUMNS or name in problem.laws:
            continue
        column, known = problem.table[name], name in ("temp_c", "voltage")
        if known or pd.api.types.is_numeric_dtype(column):
            levels = column.nunique()
            if levels > 1 and (known or levels <= min(MOST_LEGS, len(column) / 2)):
                what = "temperatures (temp_c)" if name == "temp_c" else f"levels of {name}"
                cautions.append(
                    f"The data holds {levels} {what}, but the fit pools them. If that affects "
                    "life, the result holds at none of them: model it as a stress."
                )
    return cautions


def _stresses(problem: Problem, found: dict[str, tuple[float, float]]) -> list[str]:
    cautions = []
    if problem.thermal:
        coolest = problem.levels[:, list(problem.laws).index(problem.thermal)].min()
        cautions += kelvin_slip("lowest test temperature", coolest)
        if problem.family.logged:
            cautions += energy_slip(found.get(problem.thermal, (problem.ea or 0,))[0])
    for name in problem.free:
        value, error = found[name]
        if abs(value) < 1.645 * error:
            cautions.append(
                f"The effect of {name} is barely determined: the estimate is within 1.645 "
                "standard errors of no effect at all. Quote limits, not the estimate."
            )
        elif name == "voltage" and value > 0:
            cautions.append("The fit has life growing with voltage. Check the voltage column.")
    if len(problem.free) > 1 and np.linalg.cond(problem.x[problem.leg_failures > 0]) > 50:
        cautions.append(
            "Among the legs with failures the stresses change almost together, so the fit can "
            "hardly tell their effects apart. Add a leg that changes only one of them."
        )
    return cautions


def _weak(fit: Estimate) -> list[str]:
    if not fit.likelihood.weak:
        return [
            "The failures do not level off: the best fit has every unit able to fail. The "
            "results and limits are those of one population."
        ]
    cautions = []
    if fit.top - fit.plain_top < drop(0.9):
        cautions.append(
            "One population fits nearly as well, so the data does not show that the failures "
            f"stop at {percent(fit.weak_fraction, 3)}. Test for longer before you rely on it."
        )
    if len(fit.rivals) and (fit.likelihood(fit.rivals)[0] > fit.top - drop(0.9)).any():
        cautions.append("The likelihood has a second peak nearly as high. This is the higher.")
    return cautions


def _legs(fit: Estimate) -> list[str]:
    """Two likelihood-ratio tests: against a location for each leg, then a spread for each too."""
    problem = fit.problem
    standard, held = problem.family.standard, fit.likelihood.held
    alive, dead = leg_ends(problem.rows, len(problem.x))
    # A leg with no failure, or none but at its first readout, fits perfectly by itself.
    located = np.isfinite(alive) & np.isfinite(dead)
    if not located.any():
        return []
    rows, x = problem.rows.where(located[problem.rows.leg]), np.eye(len(located))[:, located]
    start = np.array([[fit.theta[0], *problem.x[located] @ fit.theta[1:]]])
    common, _ = summit(Likelihood(standard, rows, x, held=held), start, ROUGH)
    cautions = []
    spare = len(problem.x) - problem.x.shape[1]
    if (chance := _chance(common.loglik[0] - fit.top, spare)) < SIGNIFICANT:
        cautions.append(
            f"The legs do not follow the stress model (likelihood-ratio test, p = {show(chance, 2)}"
            "). The harshest may fail by another mechanism: fit again without it."
        )
    spread = alive > dead
    if held or spread.sum() < 2:
        return cautions
    starts = np.column_stack([np.full(len(x), common.theta[0, 0]), x @ common.theta[0, 1:]])
    if (chance := _same_spread(problem, rows, spread, starts)) < SIGNIFICANT:
        cautions.append(
            f"The legs' {problem.family.spread}s disagree (likelihood-ratio test, p = "
            f"{show(chance, 2)}), though the model gives them one. They may fail by different "
            "mechanisms: look at the plot, and fit them apart."
        )
    return cautions


def _same_spread(problem: Problem, rows: Rows, spread, starts) -> float:
    standard, legs = problem.family.standard, np.flatnonzero(spread)
    x = np.eye(len(spread))[:, spread]
    pooled = Likelihood(standard, rows.where(spread[rows.leg]), x, held=False)
    rise = -summit(pooled, np.array([[starts[0, 0], *starts[legs, 1]]]), ROUGH)[0].loglik[0]
    for leg in legs:
        alone = Likelihood(standard, rows.where(rows.leg == leg), problem.x[:, :1], held=False)
        rise += summit(alone, starts[leg, None], ROUGH)[0].loglik[0]
    return _chance(rise, len(legs) - 1)


def _chance(rise: float, freedom: int) -> float:
    return float(chdtrc(freedom, 2 * rise)) if freedom and rise > 0 else 1.0
