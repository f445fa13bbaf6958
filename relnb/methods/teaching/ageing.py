"""Failure rates that change with age: the bathtub, wear-out, and drift."""

import math
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from scipy import special

from relnb.core.checks import FRACTION, POSITIVE, PPM, Array, Range
from relnb.core.declarations import Arg, Like
from relnb.core.digits import count, percent, precise
from relnb.core.result import Figure, Headline, Result, Step, Words, method
from relnb.methods.conventions import GAAS, YEAR
from relnb.methods.laws.hazards import Hours, cumulative_hazard, fraction_failed, rate_in_fit
from relnb.methods.quantities import RunNumber, Shape
from relnb.methods.rates.quantities import Fit

_FALLING = Range("a shape from 0.01 to 1", 0.01, 1)
_RISING = Range("a shape from 1 to 30", 1, 30)
_AGE = Range("from 0.001 to 1,000 years", 0.001, 1000)
_CHANCE = Range("from 0 to 1", 0, 1)
_WORN = cumulative_hazard(0.001)
_WearShape: TypeAlias = Annotated[Shape, Like(rule=_RISING, label="Wear-out shape")]


def early_fit(years: Array, hazard: float, shape: float) -> Array:
    """λ = 10⁹/8,760 × H × m × t^(m − 1), where H is the cumulative hazard at one year."""
    return 1e9 / YEAR * hazard * shape * years ** (shape - 1)


def wear_fit(years: Array, life: float, shape: float) -> Array:
    """λ = 10⁹/8,760 × H × m/life × (t/life)^(m − 1), where 0.1 % have worn out at `life`."""
    return 1e9 / YEAR * _WORN * shape / life * (years / life) ** (shape - 1)


def surviving_both(years: Array, mttf: float, median: float, shape: float) -> Array:
    """R = exp[−t/MTTF − ln 2 × (t/median)^m]: random failures and wear-out together."""
    return np.asarray(np.exp(-years / mttf - math.log(2) * (years / median) ** shape))


def mean_life(mttf: float, median: float, shape: float) -> float:
    """∫ R(t) dt. With a shape of 1 the rates add, so this is 1 / (1/10 + ln 2 / 10):

    >>> round(mean_life(mttf=10, median=10, shape=1), 2)
    5.91
    """
    # Past this age fewer than 1e-12 survive.
    grid = np.linspace(0, min(28 * mttf, median * 40 ** (1 / shape)), 4001)
    return float(np.trapezoid(surviving_both(grid, mttf, median, shape), grid))


def drift_percent(hours: Array, final: Array) -> Array:
    """100 × final × √(t / 1,000), where `final` is the drift at 1,000 h."""
    return np.asarray(100 * final * np.sqrt(hours / 1000))


def crossing_hours(limit: float, final: Hours) -> Hours:
    """t = 1,000 × (limit / final)²: when that drift reaches the limit."""
    return 1000 * (limit / final) ** 2


class _Causes(NamedTuple):
    early_hazard: float
    early_shape: float
    wear_years: float
    wear_shape: float
    random_fit: float

    def fits(self, years: Array) -> Array:
        early = early_fit(years, self.early_hazard, self.early_shape)
        return np.array(
            [early, np.full_like(years, self.random_fit), wear_fit(years, self.wear_years, self.wear_shape)]
        )


class Bathtub(Result):
    """`parts` holds the early, random and wear-out hazards in FIT, at each of `ages`."""

    headline: Headline
    fit: float
    years: float
    ages: Array
    parts: Array
    total: Array


@method("The bathtub curve", GAAS)
def bathtub(
    *,
    early_ppm: Annotated[float, Arg(PPM, "Early failures", "ppm", "These weak parts fail in the first year.")],
    early_shape: Annotated[float, Arg(_FALLING, "Early shape", "", "Below 1 the hazard falls with age.")],
    random_fit: Annotated[Fit, Like(label="Random failures", help="This rate is the same at every age.")],
    wear_years: Annotated[float, Arg(_AGE, "Age at 0.1 % worn out", "years", "Wear-out begins here.")],
    wear_shape: _WearShape,
    years: Annotated[float, Arg(_AGE, "Age", "years", "The plot marks this age.")],
) -> Bathtub:
    """Three hazards added: `early_ppm` fail in year one, and 0.1 % wear out by `wear_years`."""
    causes = _Causes(cumulative_hazard(early_ppm / 1e6), early_shape, wear_years, wear_shape, random_fit)
    ages = 25 * math.ceil(years / 25) * np.linspace(0.01, 1, 150) ** 2
    now, parts = causes.fits(np.array(years)), causes.fits(ages)
    return Bathtub(
        headline=Headline("Hazard", now.sum(), "FIT"),
        words=lambda result: _bathtub_words(result, causes, now),
        fit=now.sum(),
        years=years,
        ages=ages,
        parts=parts,
        total=parts.sum(axis=0),
    )


class Lifetime(Result):
    headline: Headline
    mean_years: float
    ages: Array
    promised: Array
    actual: Array


@method("An MTTF is not a lifetime", GAAS)
def lifetime(
    *,
    mttf_years: Annotated[
        float, Arg(POSITIVE, "Data-sheet MTTF", "years", "It describes only the floor of the bathtub.")
    ],
    wear_years: Annotated[float, Arg(_AGE, "Median wear-out life", "years", "Half have worn out by this age.")],
    wear_shape: _WearShape,
) -> Lifetime:
    """The true mean life of a part with a constant rate, of which half wear out by `wear_years`."""
    mean, ages = mean_life(mttf_years, wear_years, wear_shape), np.linspace(0, 100 * math.ceil(wear_years / 70), 150)
    return Lifetime(
        headline=Headline("Mean life", mean, "years"),
        words=lambda result: _lifetime_words(result, mttf_years, wear_years, wear_shape),
        mean_years=mean,
        ages=ages,
        promised=np.exp(-ages / mttf_years),
        actual=surviving_both(ages, mttf_years, wear_years, wear_shape),
    )


class Drift(Result):
    """`paths` is drift in percent, a row a unit. Failures are (hours, percent) rows."""

    headline: Headline
    limit: float
    hours: Array
    paths: Array
    degraded: Array
    dead: Array


@method("Two ways to fail (simulated)", GAAS)
def two_failures(
    *,
    limit: Annotated[float, Arg(FRACTION, "Failure limit", "%", "A unit fails when it loses this much gain.")],
    drift: Annotated[float, Arg(FRACTION, "Typical drift", "%", "Half of the units lose more than this in 1,000 h.")],
    sudden: Annotated[float, Arg(_CHANCE, "Sudden deaths", "%", "This is the chance that a unit stops completely.")],
    seed: RunNumber = 1,
) -> Drift:
    """Twenty units over 1,000 h. The median unit drifts by `drift`; `sudden` of them just stop."""
    draws = np.random.default_rng(seed).uniform(1e-9, 1, (3, 20))
    final = drift * np.exp(0.45 * special.ndtri(draws[0]))
    crosses = crossing_hours(limit, final)
    stops = np.where(draws[1] < sudden, 1000 * draws[2], np.inf)
    hours = 1000 * np.linspace(0, 1, 41) ** 2
    # Each path ends exactly where its unit stops.
    times = np.minimum(hours, stops[:, None])
    degraded, dead = crosses <= np.minimum(stops, 1000), stops < np.minimum(crosses, 1000)
    return Drift(
        headline=Headline("Drifted past the limit", degraded.sum(), "of 20 units"),
        words=lambda result: _drift_words(result, limit, drift),
        limit=100 * limit,
        hours=times,
        paths=drift_percent(times, final[:, None]),
        degraded=np.c_[crosses, np.full(20, 100 * limit)][degraded],
        dead=np.c_[stops, drift_percent(np.minimum(stops, 1000), final)][dead],
    )


def _bathtub_words(r: Bathtub, causes: _Causes, now: Array) -> Words:
    names = "early failures", "random failures", "wear-out"
    t, falling = precise(r.years), precise(causes.early_shape)
    life, rising = precise(causes.wear_years), precise(causes.wear_shape)
    early = f"10⁹/8,760 × {precise(causes.early_hazard)} × {falling} × {t}^({falling} − 1)"
    wear = f"10⁹/8,760 × {precise(_WORN)} × {rising}/{life} × ({t}/{life})^({rising} − 1)"
    return Words(
        answer=f"At an age of {count(r.years, 'year')} the hazard is {r.headline.text}. "
        f"The largest cause is {names[now.argmax()]}, at {percent(now.max() / now.sum(), 3)}.",
        figures=[Figure(n.capitalize(), h, "FIT") for n, h in zip(names, now, strict=True)],
        working=[
            Step("Early: a Weibull hazard, falling", early, now[0], "FIT"),
            Step("Wear-out: a Weibull hazard, rising", wear, now[2], "FIT"),
            Step("Hazards add", " + ".join(map(precise, now)), now.sum(), "FIT"),
        ],
        assumptions=["The three causes act independently, and the part is always powered."],
    )


def _lifetime_words(r: Lifetime, mttf: float, median: float, shape: float) -> Words:
    fit, yearly = rate_in_fit(1, mttf * YEAR), fraction_failed(1 / mttf)
    area = f"∫ exp[−t/{precise(mttf)} − ln 2 × (t/{precise(median)})^{precise(shape)}] dt"
    return Words(
        answer=f"The data sheet's MTTF is {count(mttf, 'year')}, yet the parts' mean life is {r.headline.text}.",
        figures=[Figure("The MTTF as a rate", fit, "FIT"), Figure("Random failures each year", 1e6 * yearly, "ppm")],
        working=[Step("Mean life: the area under R(t)", area, r.mean_years, "years")],
        assumptions=["Random failures and Weibull wear-out act independently."],
    )


def _drift_words(r: Drift, limit: float, drift: float) -> Words:
    degraded, dead = len(r.degraded), len(r.dead)
    formula = f"1,000 × ({precise(limit)} / {precise(drift)})²"
    return Words(
        answer=f"Of 20 simulated units, {r.headline.number} drifted past the {percent(limit)} limit "
        f"and {dead} failed outright before reaching it.",
        figures=[
            Figure("Degradation failures", degraded),
            Figure("Catastrophic failures", dead),
            Figure("Good at 1,000 h", 20 - degraded - dead),
        ],
        working=[Step("A typical unit reaches the limit at", formula, crossing_hours(limit, drift), "h")],
        assumptions=["Simulated: drift grows as the square root of time, and its speed differs from unit to unit."],
    )
