"""A fit in words and formulas."""

from collections.abc import Mapping, Sequence

from relnb.core.digits import count, precise, show
from relnb.core.result import Figure, Step, Table
from relnb.methods.conventions import BOLTZMANN
from relnb.methods.life import confidence_limits
from relnb.methods.life.fit_inputs import Problem
from relnb.methods.life.maximum_likelihood import Estimate
from relnb.methods.life.wording.grounds import SYMBOLS, coefficient_unit, grounds, place, shown_sign, stress_name

Row = tuple[str, str, float, float]


def naming(problem: Problem, name: str) -> tuple[str, str]:
    """A parameter's label and unit."""
    logged = problem.family.logged
    if name == problem.thermal and logged:
        return "Ea", "eV"
    if name in problem.laws:
        law = problem.laws[name]
        symbol = f" {SYMBOLS[law.name]}" if logged else ""
        return f"{stress_name(name)} {law.coefficient}{symbol}", coefficient_unit(name, law.name) * logged
    return name.replace("_", " "), "h" if name == "sigma" and not logged else ""


def rows_of(problem: Problem, found: Mapping[str, tuple[float, float]]) -> list[Row]:
    """A Weibull shows its shape in place of σ."""
    return [
        (*naming(problem, name), shown_sign(problem, name) * value, error)
        for name, (value, error) in found.items()
        if name != "sigma" or "shape" not in found
    ]


def tables(rows: Sequence[Row]) -> list[Table]:
    return [Table("Estimates", ("Parameter", "Unit", "Estimate", "Standard error"), rows)] if rows else []


def capital(text: str) -> str:
    return text if "_" in text else text[0].upper() + text[1:]


def answer(fit: Estimate, slopes: Mapping[str, float], label: str) -> str:
    problem = fit.problem
    units = count(problem.units, "unit")
    if fit.is_bound:
        hours = confidence_limits.life(fit, problem.levels[-1], 0.01).at(fit)[0]
        return (
            f"With no failure in {units}, it takes at least {show(hours)} h for 1 % to fail at "
            f"{place(problem, problem.levels[-1])} ({label}). {grounds(fit, slopes)}"
        )
    median = _median(fit)
    return (
        f"The best fit to {count(problem.failures, 'failure')} in {units} has a m{median.label[1:]} of "
        f"{show(float(median.value))} h (an estimate, without limits). {grounds(fit, slopes)}"
    )


def figures(fit: Estimate, rows: Sequence[Row], loglik: float, aicc: float | None) -> list[Figure]:
    if fit.is_bound:
        return [Figure("Units", fit.problem.units), Figure("Failures", 0)]
    first = [Figure(capital(label), value, unit) for label, unit, value, _ in rows[:2]]
    quality = Figure("AICc", "too few units" if aicc is None else aicc)
    return [*(first or [_median(fit)]), Figure("Log-likelihood", loglik), quality]


def _median(fit: Estimate) -> Figure:
    levels = fit.problem.levels[-1]
    label = "Median life of the weak units" if fit.likelihood.weak else "Median life"
    at = f" at {fit.problem.describe(levels)}" if len(levels) else ""
    return Figure(label + at, confidence_limits.life(fit, levels, fit.weak_fraction / 2).at(fit)[0], "h")


def location(problem: Problem, b0: float, slopes: Mapping[str, float], at: Sequence[str]) -> str:
    """The formula for μ, with `at` written in place of each stress."""
    text = precise(b0, 8)
    for (name, law), level in zip(problem.laws.items(), at, strict=True):
        sign = "−" if slopes[name] < 0 else "+"
        text += f" {sign} {precise(abs(slopes[name]), 8)} {law.text.format(level)}"
    return text


def working(
    fit: Estimate, b0: float, slopes: Mapping[str, float], loglik: float, size: int, aicc: float | None
) -> list[Step]:
    problem, family = fit.problem, fit.problem.family
    weak = f"{precise(fit.weak_fraction)} × " if fit.likelihood.weak else ""
    z = f"({'ln t' if family.logged else 't'} − μ) / {precise(fit.sigma)}"
    divisor = f", where {precise(fit.sigma)} is 1 / shape" if family.spread == "shape" else ""
    life = "the median life" if family.spread == "sigma" else "the age by which 63 % fail"
    meaning = "the logarithm of " * family.logged + life + " among the weak units" * bool(weak)
    steps = [
        Step(f"Fraction failed, {family.name}{divisor}", "F(t)", weak + family.standard.cdf_text.format(z)),
        Step(f"μ is {meaning}", "μ", location(problem, b0, slopes, list(map(stress_name, problem.laws)))),
    ]
    if fit.is_bound:
        return [*steps, Step("The bound on μ", "Σ ln[1 − F(t)] = ln(1 − confidence)", loglik)]
    parts = (
        "(sum of ln f(t), the curve's height, for exact failures) + (sum of ln[F(t) − F(readout before)] for "
        "failures found at a readout) + (sum of ln[1 − F(t)] for survivors)"
    )
    steps.append(Step("Log-likelihood, the logarithm of the record's chance, at its maximum", parts, loglik))
    if aicc is not None:
        n = precise(problem.units)
        formula = f"−2 × {precise(loglik)} + 2 × {size} × {n} / ({n} − {size} − 1)"
        label = f"AICc, a score to compare fits (lower is better), for {count(size, 'fitted number')}"
        steps.append(Step(label, formula, aicc))
    return steps


def assumptions(fit: Estimate) -> list[str]:
    problem = fit.problem
    notes = [
        f"Units fail independently, by one mechanism, with {problem.family.name} lives.",
        "Times are in hours. No unit was taken off test because it seemed about to fail.",
    ]
    if problem.laws:
        notes.append("The stress is constant for each unit. It changes the typical life (μ), but not the spread (σ).")
    if problem.family.logged:
        notes += [_factor(name, law.name) for name, law in problem.laws.items() if name != problem.thermal]
    if problem.thermal:
        notes.append(f"Temperatures are those of the junction or channel; k = {BOLTZMANN} eV/K.")
    if problem.sigma is not None and problem.family.spread:
        notes.append(f"The limits allow for no error in the {_spread(fit)}.")
    if problem.ea is not None:
        notes.append(f"The limits allow for no error in Ea, held at {show(problem.ea)} eV.")
    notes += [f"The limits allow for no error in the effect of {stress_name(name)}." for name in problem.coefficients]
    if fit.likelihood.weak:
        notes.append("The same weak fraction holds in every leg, and the other units never fail.")
    return notes


def _factor(name: str, law: str) -> str:
    factor = {"power": "(test / use)^n", "reciprocal": "exp[G × (1 / use − 1 / test)]"}.get(
        law, "exp[β × (test − use)]"
    )
    return (
        f"The acceleration by {stress_name(name)} is {factor}. "
        "A level that is negative in every leg counts by its size."
    )


def _spread(fit: Estimate) -> str:
    name = fit.problem.family.spread or "shape"
    return f"{name} held at {show(1 / fit.sigma if name == 'shape' else fit.sigma)}"
