"""`fit_life`, and the fitted model that answers questions."""

import math
from collections.abc import Mapping
from typing import Annotated

import numpy as np

from relnb.core.arguments import LifeData, plain_arguments
from relnb.core.checks import FRACTION, POSITIVE, InputError
from relnb.core.declarations import Arg
from relnb.core.digits import percent
from relnb.core.result import Result, method
from relnb.methods.conventions import GAAS
from relnb.methods.life import fit_wording as wording
from relnb.methods.life.arguments import CONFIDENCE, Confidence, Distribution, KnownEnergy, KnownShape, KnownSigma, Weak
from relnb.methods.life.engine import confidence_limits
from relnb.methods.life.engine.confidence_limits import Quantity
from relnb.methods.life.engine.fit_inputs import FitInputs
from relnb.methods.life.engine.interval import Interval
from relnb.methods.life.engine.maximum_likelihood import Estimate, estimate
from relnb.methods.life.engine.nominal_limits import claim_of, shortfall
from relnb.methods.life.fit_findings import doubts
from relnb.methods.life.fit_grounds import shown_sign, with_sign_remark

SOURCE = f"Maximum likelihood for censored data; the Arrhenius model as in {GAAS}"
_LAWS_BY_SYMBOL = {"n": "power", "beta": "exponential"}


def aicc_of(loglik: float, parameters: int, units: float) -> float | None:
    """AICc = −2 ln L + 2kn / (n − k − 1), or None with too few units.

    >>> aicc_of(-10, parameters=2, units=13)
    25.2
    """
    spare = units - parameters - 1
    return -2 * loglik + 2 * parameters * units / spare if spare > 0 else None


def size_of(fit: Estimate, weak: bool) -> int:
    """The number of fitted parameters. A weak fraction counts even where it came out as 1."""
    return len(fit.theta) - fit.likelihood.held + (weak and not fit.likelihood.weak)


def intercept_of(fit: Estimate, slopes: Mapping[str, float]) -> float:
    """b₀ = μ − Σ b × term(stress), taken at the first leg."""
    problem = fit.problem
    terms = zip(problem.laws.values(), slopes.values(), problem.levels[0], strict=True)
    return float(fit.location()[0] - sum(b * law.term(x) for law, b, x in terms))


class LifeModel(Result):
    """A fitted distribution. Its methods take each stress of the model as a keyword.

    `shape` is None unless Weibull, `ea` unless Arrhenius, and `aicc` with too few units. If
    `is_bound`, no unit failed, and every answer is the one-sided bound at `confidence`. `errors` are the fitted
    parameters' standard errors. If `is_nominal`, likelihood limits may not reach their confidence.

    `n` and `beta` have the sign that the answer shows. `coefficients` has each stress's b in ln(life), often −n or −β.
    """

    estimate: Estimate
    distribution: str
    loglik: float
    aicc: float | None
    sigma: float
    shape: float | None
    ea: float | None
    intercept: float
    coefficients: dict[str, float]
    weak_fraction: float
    errors: dict[str, float]
    is_bound: bool
    is_nominal: bool
    confidence: float

    @property
    def eta(self) -> float | None:
        """The Weibull scale η. With stresses it is None: `life(0.632, ...)` gives it at any level."""
        return None if self.coefficients else self.estimate.eta(np.empty(0))

    @property
    def n(self) -> float | None:
        """The exponent of the one stress that has a power law. It is positive if more stress shortens life."""
        return self._shown("n")

    @property
    def beta(self) -> float | None:
        """The same for the one stress that has an exponential law."""
        return self._shown("beta")

    def _shown(self, symbol: str) -> float | None:
        name = self._stress_of(symbol)
        return shown_sign(self.estimate.problem, name) * self.coefficients[name] if name else None

    def _stress_of(self, symbol: object) -> str | None:
        laws = self.estimate.problem.laws
        found = [name for name, law in laws.items() if law.name == _LAWS_BY_SYMBOL.get(str(symbol))]
        return found[0] if len(found) == 1 else None

    @plain_arguments
    def life(self, fraction: float, /, **stresses: float) -> float:
        """The time by which `fraction` of all units fail."""
        return self._value("life", fraction, stresses)

    @plain_arguments
    def fraction_failed(self, hours: float, /, **stresses: float) -> float:
        """The fraction of all units that have failed at that age."""
        return self._value("fraction_failed", hours, stresses)

    @plain_arguments
    def hazard_fit(self, hours: float, /, **stresses: float) -> float:
        """The failure rate of the survivors at that age, in FIT. A fit in cycles has none."""
        return self._value("hazard_fit", hours, stresses)

    @np.errstate(all="ignore")
    def interval(
        self,
        name: str,
        at: float | None = None,
        *,
        confidence: float | None = None,
        limits: str = "likelihood",
        **stresses: float,
    ) -> Interval:
        """Two-sided limits, by likelihood ratio or "wald", at the model's confidence by default.

        `name` is "ea", "n", "beta", "shape", "sigma" or "weak_fraction", with the sign that the answer shows;
        a stress column, for its b in `coefficients`; or else "life", "fraction_failed" or "hazard_fit", with that
        method's arguments after it.
        """
        level = self.confidence if confidence is None else CONFIDENCE("confidence", confidence)
        problem, stress = self.estimate.problem, self._stress_of(name)
        if stress is None or name in problem.laws:
            return with_sign_remark(problem, name, self._limits(self._quantity(name, at, stresses), level, limits))
        ends = self._limits(self._quantity(stress, at, stresses), level, limits)
        return ends if shown_sign(problem, stress) > 0 else ends.negated()

    @np.errstate(all="ignore")
    def life_with_limits(self, fraction: float, limits: str, use: Mapping[str, float]) -> tuple[float, Interval]:
        wanted = self._quantity("life", fraction, use)
        return finite("life", wanted.at(self.estimate)[0]), self._limits(wanted, self.confidence, limits)

    def _limits(self, wanted: Quantity, level: float, limits: str) -> Interval:
        claim = claim_of(self.estimate, level, limits)
        (ends,) = confidence_limits.limits_of(self.estimate, [wanted], level, limits)
        return Interval.of(ends, claim, wanted)

    @np.errstate(all="ignore")
    def _value(self, name: str, at: float, stresses: Mapping[str, float]) -> float:
        return finite(name, self._quantity(name, at, stresses).at(self.estimate)[0])

    def _quantity(self, name: str, at: float | None, stresses: Mapping[str, float]) -> Quantity:
        fit, problem = self.estimate, self.estimate.problem
        if name == "life":
            if (share := FRACTION("fraction", at)) >= self.weak_fraction:
                problem_text = f"is never reached: only {percent(self.weak_fraction)} can fail."
                raise InputError(problem_text, "fraction")
            return confidence_limits.life(fit, problem.condition(stresses), share)
        if name == "fraction_failed":
            return confidence_limits.fraction_failed(fit, problem.condition(stresses), POSITIVE("hours", at))
        if name == "hazard_fit":
            if problem.unit != "h":
                raise InputError("A fit in cycles has no FIT. Give life_at_use the cycles_per_year to get one.")
            return confidence_limits.hazard_fit(fit, problem.condition(stresses), POSITIVE("hours", at))
        known = confidence_limits.parameters(fit)
        if problem.thermal in known and self.ea is not None:
            known["ea"] = known[str(problem.thermal)]
        if not isinstance(name, str) or name not in known:
            names = ", ".join(
                [*known, *filter(self._stress_of, _LAWS_BY_SYMBOL), "life", "fraction_failed", "hazard_fit"]
            )
            raise InputError(f"{name!r:.40} was not fitted, so it has no limits. Ask for {names}.")
        return known[name]


def finite(name: str, value: float) -> float:
    if not math.isfinite(value) or (name == "life" and value <= 0):
        raise InputError(
            f"The fitted {name.replace('_', ' ')} there is "
            f"{'not above zero' if value <= 0 else 'beyond the range of a number'}. Ask nearer "
            "to what was tested, or choose another distribution."
        )
    return float(value)


@method("Life-data fit", SOURCE)
def fit_life(
    data: LifeData,
    *,
    distribution: Distribution = "weibull",
    stresses: Annotated[Mapping[str, str] | None, Arg(None, "Stresses in the model")] = None,
    shape: KnownShape = None,
    sigma: KnownSigma = None,
    ea: KnownEnergy = None,
    exponents: Annotated[Mapping[str, float] | None, Arg(None, "Assumed n, β or G")] = None,
    weak: Weak = False,
    confidence: Confidence = 0.9,
) -> LifeModel:
    """Fit a life distribution by maximum likelihood, or say why there is no maximum.

    `stresses` gives each column's law: "arrhenius", "power", "exponential" or "reciprocal". A `shape`,
    `sigma` or `ea` is held fixed, and so is the n, β or G that `exponents` gives for a column.
    With `weak`, only a fitted fraction of the units can fail.
    With no failures and all else held fixed, the model is the bound at `confidence`.

    An exponential's mean life is the total time over the failures, here 2,400 h / 2:

    >>> import pandas as pd
    >>> data = pd.DataFrame({"time": [500, 900, 1000], "status": ["failed", "failed", "censored"]})
    >>> round(fit_life(data, distribution="exponential").hazard_fit(100))
    833333
    """
    # The search tries values that overflow, and rejects them.
    with np.errstate(all="ignore"):
        problem = FitInputs(data, distribution, stresses, shape=shape, sigma=sigma, ea=ea, coefficients=exponents)
        model = fitted(problem, confidence, weak)
    require_finite(*model.errors.values())
    return model


def require_finite(*numbers: float) -> None:
    """Words are built later, so a number that they could not show is refused now."""
    if not all(map(math.isfinite, numbers)):
        raise FloatingPointError("not a finite number")


def fitted(problem: FitInputs, confidence: float, weak: bool, among: int = 1) -> LifeModel:
    fit = estimate(problem, confidence, weak=weak)
    found = confidence_limits.estimates(fit)
    slopes = {name: found[name][0] if name in found else problem.held[name] for name in problem.laws}
    intercept, loglik = intercept_of(fit, slopes), fit.loglik
    require_finite(intercept, loglik, fit.sigma, *(value for value, _ in found.values()))
    size, levels = size_of(fit, weak), problem.levels[-1]
    aicc = aicc_of(loglik, size, problem.units) if problem.failures else None
    z = problem.family.standard.quantile(0.01 if fit.is_bound else 0.5)
    hours = float(problem.family.unstretch(fit.location()[-1] + fit.sigma * z))
    return LifeModel(
        headline=wording.headline(fit, levels, hours),
        findings=doubts(fit, found, weak, among),
        words=lambda model: wording.words(model, found, size),
        estimate=fit,
        distribution=problem.family.name.lower(),
        loglik=loglik,
        aicc=aicc,
        sigma=fit.sigma,
        shape=1 / fit.sigma if problem.family.spread == "shape" else None,
        ea=slopes[problem.thermal] if problem.thermal and problem.family.logged else None,
        intercept=intercept,
        coefficients=slopes,
        weak_fraction=fit.weak_fraction,
        errors={name: error for name, (_, error) in found.items()},
        is_bound=fit.is_bound,
        is_nominal=bool(shortfall(fit, "likelihood")),
        confidence=confidence,
    )
