"""Findings on a fit that exists, but that may not deserve trust."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from relnb.core.digits import count, p_text, percent, show
from relnb.core.findings import Finding, note, warning
from relnb.core.phrases import listed
from relnb.methods.laws.arrhenius import energy_slip, kelvin_slip
from relnb.methods.life.engine.confidence_limits import drop
from relnb.methods.life.engine.fit_inputs import FitInputs
from relnb.methods.life.engine.held_values import held_effect_test, held_spread_test
from relnb.methods.life.engine.leg_agreement import MOST_LEGS, leg_tests
from relnb.methods.life.engine.lot_agreement import lot_test
from relnb.methods.life.engine.maximum_likelihood import Estimate
from relnb.methods.life.engine.nominal_limits import FEW_FAILURES, mechanisms
from relnb.methods.life.fit_grounds import stress_name
from relnb.methods.life.mechanism_rows import column_of
from relnb.methods.life.table_checks import LIFE_COLUMNS, swing_column

# The two tests of the legs share a budget of false alarms with the other warnings.
SIGNIFICANT = 0.02
NO_EFFECT = 1.645  # standard errors
USUAL_EA = 0.7

FEW = warning("few-failures", f"A life fit rests on fewer than {FEW_FAILURES} failures.")
BOUND = note("no-failure-bound", "No unit failed, so the life is a bound that rests on the values given as known.")
SEVERAL_MECHANISMS = warning("several-mechanisms", "The table names several mechanisms, which are fitted as one.")
STRESS_POOLED = warning("stress-pooled", "A column that looks like a stress varies, but is not in the model.")
NORMAL_WITH_STRESS = warning("normal-with-stress", "In a normal fit a stress adds hours, which holds only on test.")
UNDETERMINED = warning("effect-undetermined", "Chance alone could give a stress's fitted effect.")
VOLTAGE_LENGTHENS = warning("voltage-lengthens-life", "In the fit, a higher voltage gives a longer life.")
ENTANGLED = warning("stresses-entangled", "The stresses change almost together, so their effects are mixed.")
NO_LEVELLING = warning("no-levelling-off", "A weak fraction was asked for, but the best fit lets every unit fail.")
WEAK_UNPROVEN = warning("weak-fraction-unproven", "One population fits nearly as well as a weak fraction.")
SECOND_PEAK = warning("second-peak", "A quite different weak fit suits the data nearly as well.")
LEGS_MISS_LAW = warning("legs-miss-law", "The legs of a life test do not follow the stress law.")
SPREADS_DIFFER = warning("leg-spreads-differ", "The legs of a life test have different shapes or sigmas.")
RULED_OUT = warning("trial-rules-out", "The data of a life test or a trial rules out an assumed value.")
LEGS_UNTESTED = note("legs-untested", f"With a weak fraction or over {MOST_LEGS} legs, the legs are not compared.")
LOTS_DIFFER = warning("life-lots-differ", "The lots of a life test differ, but are fitted as one population.")


def doubts(fit: Estimate, found: dict[str, tuple[float, float]], weak: bool, among: int = 1) -> list[Finding]:
    """`found` holds each fitted parameter with its standard error. `among` fits share the budget of false alarms."""
    problem, level = fit.problem, SIGNIFICANT / among
    said = [*_mechanisms(problem), *_ignored(problem), *_stresses(problem, found), *(_weak(fit) if weak else ())]
    tested = () if fit.is_bound else (*_held_spread(fit, level), *_legs(fit, level), *_lots(fit, level))
    return [*said, *_evidence(problem), *tested]


def _evidence(problem: FitInputs) -> Iterator[Finding]:
    if not problem.failures:
        yield BOUND(
            "No unit failed, so this is a bound, not an estimate. It is only as good as the values that you "
            "gave as known. Try the least favourable values that you could believe."
        )
    elif problem.failures < FEW_FAILURES:
        yield FEW(
            f"The fit rests on only {count(problem.failures, 'failure')}: the estimates are rough, and the limits "
            "hold less often than their confidence says. Test more units, or for longer."
        )
    if not problem.family.logged and problem.laws:
        yield NORMAL_WITH_STRESS(
            "With the normal distribution a stress adds hours to life instead of multiplying "
            "it, so there is no activation energy. Do not carry this fit beyond the test."
        )


def _mechanisms(problem: FitInputs) -> Iterator[Finding]:
    if len(names := mechanisms(problem)) > 1:
        yield SEVERAL_MECHANISMS(
            f"The table names {len(names)} failure mechanisms ({listed(names, most=4)}), but they are fitted as one "
            "population. The stated confidence does not hold, and the life in use can be many times too long. For a "
            "life in use, fit each mechanism by itself and add their hazards, as “Life at use conditions” does by "
            "default."
        )


def _ignored(problem: FitInputs) -> Iterator[Finding]:
    """Columns that look like stresses, and vary, but are not in the model."""
    peak = ["high_c"] if swing_column(problem.table) in problem.table else []  # The swing stands for both ends.
    for name in problem.table.columns.tolist():
        if name in (*LIFE_COLUMNS, "lot", *peak) or name in problem.laws or name == column_of(problem.table):
            continue
        column, known = problem.table[name], name in ("temp_c", "voltage")
        if known or pd.api.types.is_numeric_dtype(column):
            levels = column.nunique()
            if levels > 1 and (known or levels <= min(MOST_LEGS, len(column) / 2)):
                what = "temperatures" if name == "temp_c" else f"levels of {stress_name(name)}"
                how = "" if known else " To do so, give its name as another stress column."
                yield STRESS_POOLED(
                    f"The data holds {levels} {what}, but the fit pools them, as if they were the same. If they affect "
                    f"life, the result holds at none of them. In that case, model the column as a stress.{how}"
                )


def _stresses(problem: FitInputs, found: dict[str, tuple[float, float]]) -> Iterator[Finding]:
    if problem.thermal:
        coolest = problem.levels[:, list(problem.laws).index(problem.thermal)].min()
        yield from kelvin_slip("lowest test temperature", coolest)
        if problem.family.logged and "cycles_per_day" not in problem.laws:  # Solder's energy is low by nature.
            ea, error = found.get(problem.thermal, (problem.ea or 0, 0))
            # An estimate is unusual only if chance cannot explain it.
            if energy_slip(min(max(USUAL_EA, ea - NO_EFFECT * error), ea + NO_EFFECT * error)):
                yield from energy_slip(ea)
    for name in problem.free:
        value, error = found[name]
        if abs(value) < NO_EFFECT * error:
            yield UNDETERMINED(
                f"The effect of {stress_name(name)} is barely determined: chance alone could give an effect of this "
                "size. Quote the limits, and not the estimate."
            )
        elif name == "voltage" and value * problem.polarity(name) > 0:
            yield VOLTAGE_LENGTHENS(
                "In this fit, a higher voltage gives a longer life, which is unusual. Check the voltage column."
            )
    if len(problem.free) > 1 and np.linalg.cond(problem.x[problem.leg_failures > 0]) > 50:
        yield ENTANGLED(
            "Among the legs with failures the stresses change almost together, so the fit can "
            "hardly tell their effects apart. Add a leg that changes only one of them."
        )


def _weak(fit: Estimate) -> Iterator[Finding]:
    if not fit.likelihood.weak:
        yield NO_LEVELLING(
            "The failures do not level off: the best fit has every unit able to fail. The "
            "results and limits are those of one population."
        )
        return
    if fit.top - fit.plain_top < drop(0.9):
        yield WEAK_UNPROVEN(
            "One population fits nearly as well, so the data does not show that the failures "
            f"stop at {percent(fit.weak_fraction, 3)}. Test for longer before you rely on it."
        )
    if len(fit.rivals) and (fit.likelihood(fit.rivals)[0] > fit.top - drop(0.9)).any():
        yield SECOND_PEAK(
            "A quite different fit suits the data nearly as well: the likelihood has a second peak. "
            "The answer uses the higher peak. Test for longer before you rely on it."
        )


def _held_spread(fit: Estimate, level: float) -> Iterator[Finding]:
    chance, sigma = held_spread_test(fit)
    if chance < level:
        name = fit.problem.family.spread
        held, own = (show(each if name == "sigma" else 1 / each, 3) for each in (fit.sigma, sigma))
        what = f"a {name} of {held}" if name else "a constant failure rate"
        step = f"Leave the known {name} blank, so that it is fitted." if name else "Choose the Weibull distribution."
        yield RULED_OUT(
            f"The data rules out {what} (likelihood-ratio test, {p_text(chance)}), and gives a {name or 'shape'} "
            f"of {own}. {step}"
        )


def _legs(fit: Estimate, level: float) -> Iterator[Finding]:
    follows, same = leg_tests(fit)
    if follows < level:
        yield LEGS_MISS_LAW(
            f"The legs do not follow the stress model (likelihood-ratio test, {p_text(follows)}). "
            "The leg with the highest stress may fail by another mechanism. Fit again without that leg."
        )
    if same < level:
        yield SPREADS_DIFFER(
            f"The legs' {fit.problem.family.spread}s disagree (likelihood-ratio test, {p_text(same)}), "
            "although the model uses one value for all legs. The legs may fail by different mechanisms. "
            "Look at the plot, and fit each leg by itself."
        )
    if len(fit.problem.x) > 1 and (fit.likelihood.weak or len(fit.problem.x) > MOST_LEGS):
        yield LEGS_UNTESTED(
            f"Whether the legs agree is not tested with a weak fraction, or with over "
            f"{MOST_LEGS} legs. Judge it from the plot."
        )
        # Elsewhere the test of the law covers a held effect.
        yield from _held_effects(fit, level)


def _held_effects(fit: Estimate, level: float) -> Iterator[Finding]:
    for name in fit.problem.held:
        if (chance := held_effect_test(fit, name)) < level:
            yield RULED_OUT(
                f"The data rules out the effect of {stress_name(name)} that was given as known (likelihood-ratio test, "
                f"{p_text(chance)}). Leave it blank, so that it is fitted."
            )


def _lots(fit: Estimate, level: float) -> Iterator[Finding]:
    if (chance := lot_test(fit)) < level:
        yield LOTS_DIFFER(
            f"The lots differ by more than chance explains (likelihood-ratio test, {p_text(chance)}), but they are "
            "fitted as one population. The life of the worst lot is shorter than this answer. Fit each lot by itself."
        )
