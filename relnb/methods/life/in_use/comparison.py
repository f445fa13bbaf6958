"""The same data and the same question, under each distribution."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from relnb.core.arguments import LifeData
from relnb.core.checks import Array, InputError, check_table
from relnb.core.content import FITTED
from relnb.core.digits import percent, show, three_digits
from relnb.core.findings import Finding, note, warning
from relnb.core.phrases import capital, listed
from relnb.core.result import Cell, Figure, Ground, Result, Table, Words, method
from relnb.methods.life import arguments as args
from relnb.methods.life import fit_grounds as grounds
from relnb.methods.life.engine.interval import Interval
from relnb.methods.life.engine.nominal_limits import Claim
from relnb.methods.life.families import FAMILIES
from relnb.methods.life.fit import SOURCE, LifeModel, aicc_of, finite, size_of
from relnb.methods.life.in_use import cycling, each_mechanism, probability_plot, rival_laws
from relnb.methods.life.in_use import wording as at_use
from relnb.methods.life.in_use.findings import use_findings
from relnb.methods.life.in_use.mechanism_fits import Causes, Fits, Unfitted, fit_each
from relnb.methods.life.in_use.use_conditions import Conditions
from relnb.methods.life.table_checks import life_columns
from relnb.methods.quantities import UseC

# An AICc within this of the lowest is too close to rule out.
CLOSE = 4
# Close fits whose lives differ by the first factor get a note. A best fit that flatters by the second gets a warning.
DIFFERENT, FLATTERS = 2, 3
UNRANKED = warning("too-few-to-rank", "There are too few units to rank the distributions.")
DISAGREE = warning(
    "distributions-disagree", "A fit that is nearly as good as the best gives under a third of its life."
)
DIFFER = note("close-fits-differ", "Distributions that fit about equally well differ more than twofold in life.")
MAIN_UNFITTED = warning("main-distribution-unfitted", "The Weibull or the lognormal gives no life to compare.")
UNFITTED = note("distribution-unfitted", "The normal or the exponential gives no life to compare.")

# A log-likelihood with its AICc, and a life with its limits.
Quality = tuple[float, float | None]
Life = tuple[float, Interval]


class _Tried(NamedTuple):
    """By distribution. One that has a fit may still give no life."""

    fits: dict[str, Fits]
    qualities: dict[str, Quality]
    lives: dict[str, Life]
    refused: dict[str, str]


def scores(qualities: Mapping[str, Quality], ranked: bool) -> dict[str, float]:
    """Each fit's AICc if `ranked`, and else −2 ln L. Lower is better."""
    return {n: aicc if ranked and aicc is not None else -2 * loglik for n, (loglik, aicc) in qualities.items()}


class Comparison(Result):
    """`models` run from best to worst. `refused` says why each other distribution is absent.

    With several mechanisms, `hours` and `lines` are theirs together, and a model is that of the one that leads in use.
    If `is_nominal`, the best fit's limits may not reach their confidence.
    """

    best: str
    models: dict[str, LifeModel]
    hours: dict[str, float]
    refused: dict[str, str]
    fraction: float
    span: Array
    points: tuple[Array, Array]
    lines: dict[str, tuple[Array, Array]]
    is_scaled: bool
    is_nominal: bool


@method("Distributions compared", SOURCE)
def compare_distributions(
    data: LifeData,
    *,
    use_c: UseC | None = 55,
    use_voltage: args.UseVoltage = None,
    voltage_model: args.VoltageLaw = "power",
    stress: args.OtherStress = None,
    stress_model: args.OtherLaw = "power",
    use_stress: args.OtherLevel = None,
    fraction: args.ShareFailed = 0.01,
    confidence: args.Confidence = 0.9,
    limits: args.Limits = "likelihood",
    ea: args.KnownEnergy = None,
    weak: args.Weak = False,
    area_ratio: args.AreaRatio = None,
    known: args.Known = None,
    leave_out: args.LeftOut = None,
    unnamed: args.Unnamed = None,
    pooled: args.Pooled = False,
    exponent: args.KnownExponent = None,
    cycling_model: cycling.Law = "coffin-manson",
    use_swing_c: cycling.UseSwing = None,
    use_peak_c: cycling.UsePeak = None,
    use_cycles_per_day: cycling.UseRate = None,
    stress_swing_c: cycling.StressSwing = None,
    stress_peak_c: cycling.StressPeak = None,
    stress_cycles_per_day: cycling.StressRate = None,
    dwell: cycling.Dwell = None,
) -> Comparison:
    """Each distribution's AICc and life to `fraction` failed. Arguments are as in `life_at_use`.

    A mechanism's known shape or sigma serves only the distribution that has one.
    """
    causes = Causes(check_table("data", data), known, leave_out, unnamed, pooled=pooled)
    on_test = stress_swing_c, stress_peak_c, stress_cycles_per_day
    cycles = cycling.Cycling(cycling_model, use_swing_c, use_peak_c, use_cycles_per_day, *on_test, dwell)
    ea = cycles.energy(ea)
    conditions = Conditions(data, use_c, ea is not None or causes.has_ea, cycles, exponent)
    conditions.add_stresses(voltage_model, use_voltage, stress, stress_model, use_stress)
    fits, lives, errors = {}, {}, {}
    with np.errstate(all="ignore"):
        for name in FAMILIES:
            try:
                own = causes.suited_to(FAMILIES[name])
                found = fit_each(
                    conditions, own, name, area_ratio=area_ratio, confidence=confidence, weak=weak, held={"ea": ea}
                )
                if not found.product.fit.is_bound:
                    fits[name] = found
                    lives[name] = _life(found, fraction, confidence, limits)
            except InputError as error:
                errors[name] = error
        if not lives:
            raise next(iter(errors.values()))
        refused = {name: _refusal(error) for name, error in errors.items()}
        units = float(life_columns(data)[3].sum())
        sizes = {name: sum(size_of(fit, weak) for fit in each.product.fits) for name, each in fits.items()}
        qualities = {
            n: (each.product.loglik, aicc_of(each.product.loglik, sizes[n], units)) for n, each in fits.items()
        }
        return _compared(_Tried(fits, qualities, lives, refused), conditions, fraction, limits)


def _life(fits: Fits, fraction: float, confidence: float, limits: str) -> Life:
    product, claim = fits.product, fits.claim(limits)
    if fraction >= product.most:
        raise InputError(f"is never reached: only {percent(product.most)} can fail.", "fraction")
    wanted = product.life(fraction)
    hours = finite("life", wanted.at(product.fit)[0])
    return hours, Interval.of(product.limits([wanted], fraction, confidence, limits)[0], claim, wanted)


def _compared(tried: _Tried, conditions: Conditions, fraction: float, limits: str) -> Comparison:
    fits, qualities, lives, refused = tried
    ranked = all(aicc is not None for _, aicc in qualities.values())
    score = scores(qualities, ranked)
    order = sorted(fits, key=score.__getitem__)
    best = next(name for name in order if name in lives)
    models = {n: fits[n].models[fits[n].leader(lives.get(n, lives[best])[0])] for n in order}
    product, hours = fits[best].product, lives[best][0]
    near = {n: lives[n][0] for n in lives if score[n] < score[best] + CLOSE or not ranked}
    close, shortest = list(near.values()), _shortest_rival(near, fits)
    points = probability_plot.positions(probability_plot.moved(models[best].estimate, product.use))
    span = probability_plot.span(np.r_[fraction, points[1]])
    claim = fits[best].claim(limits, "another distribution fits nearly as well" if len(close) > 1 else "")
    rivals = rival_laws.rivals(rival_laws.side_by_side(product, fraction, hours), hours)
    in_order = tried._replace(fits={name: fits[name] for name in order})
    return Comparison(
        headline=at_use.headline(product, fraction, hours),
        findings=[
            *conditions.findings,
            *_findings(hours > FLATTERS * shortest, close, ranked, refused),
            *use_findings(fits[best], fraction, hours),
            *rival_laws.findings(rivals, hours, product.unit),
            *claim.findings,
        ],
        words=lambda result: _words(result, in_order, close, conditions, claim, limits),
        is_nominal=claim.is_nominal,
        best=best,
        models=models,
        hours={name: life[0] for name, life in lives.items()},
        refused=dict(refused),
        fraction=fraction,
        span=span,
        # One mechanism's failures say nothing of the lines for all together.
        points=points if len(product.fits) == 1 else (np.empty(0), np.empty(0)),
        lines={name: probability_plot.line(fits[name].product, span) for name in lives},
        is_scaled=product.is_scaled,
    )


def _shortest_rival(close: Mapping[str, float], fits: Mapping[str, Fits]) -> float:
    """The exponential is the Weibull with a shape of 1, so a close Weibull whose shape is fitted speaks for both.

    The gap between those two is doubt about the shape, which the Weibull's limits cover at their confidence.
    """
    is_nested = "weibull" in close and all(fit.problem.sigma is None for fit in fits["weibull"].product.fits)
    return min(hours for name, hours in close.items() if not (is_nested and name == "exponential"))


def _refusal(error: InputError) -> str:
    """Why a distribution gives no life, with no argument's name."""
    if isinstance(error, Unfitted):
        return error.reason
    if error.field in ("ea", "known"):
        return "It cannot take the values that were given as known."
    names = {"fraction": "The share asked for", "weak": "A weak fraction", "limits": "Its limits"}
    return f"{names[error.field]} {error.problem}" if error.field in names else str(error)


def _findings(flatters: bool, close: list[float], ranked: bool, refused: Mapping[str, str]) -> Iterator[Finding]:
    if not ranked:
        yield UNRANKED("There are too few units for AICc, the score that ranks the fits, so their order means little.")
    if (spread := max(close) / min(close)) > DIFFERENT:
        yield (DISAGREE if flatters else DIFFER)(
            f"Distributions that fit about equally well differ in life by a factor of {show(spread, 3)}. The data "
            "cannot choose between them. Use the one that is known to suit the mechanism, or quote the shortest life."
        )
    for why in dict.fromkeys(refused.values()):
        names = [name for name in refused if refused[name] == why]
        code = MAIN_UNFITTED if {"weibull", "lognormal"} & set(names) else UNFITTED
        yield code(f"No life from the {listed(FAMILIES[name].name for name in names)}: {why}")


def _words(
    result: Comparison, tried: _Tried, close: list[float], conditions: Conditions, claim: Claim, limits: str
) -> Words:
    fits, (hours, ends) = tried.fits[result.best], tried.lives[result.best]
    name, among = (
        fits.product.family.name,
        "" if result.best == next(iter(tried.fits)) else " of those that give a life",
    )
    unit = fits.product.unit
    shorter = f"The real confidence may be lower: a close fit gives {three_digits(min(close))} {unit}."
    spread = [
        Figure(f"Shortest {'product ' if result.is_scaled else ''}life of the close fits", min(close), unit),
        Figure("Longest life of the close fits", max(close), unit),
    ]
    columns = "Distribution", "Log-likelihood", "AICc", f"Life ({unit})", "Lower", "Upper"
    rows = [_row(each, tried.qualities.get(each), tried.lives.get(each)) for each in tried.fits | tried.refused]
    return Words(
        answer=grounds.followed(
            f"{capital(name)} fits best{among}: {at_use.life_clause(fits, result.fraction, hours, claim, ends)}.",
            *([shorter] if hours > DIFFERENT * min(close) else []),
            *grounds.doubt_sentences(claim)[-1:],
        ),
        figures=[
            Figure("Best fit", capital(name)),
            *(spread if len(close) > 1 else [Figure("Other fits that are close", "None")]),
            *each_mechanism.weibull_parameters(tried.fits.get("weibull")),
        ],
        grounds=[
            Ground("Distribution", capital(name), origin=FITTED),
            *each_mechanism.grounds(fits, conditions),
            at_use.limits_ground(claim, limits),
        ],
        tables=[Table(f"{at_use.life_label(fits.product, result.fraction)}; a lower AICc is better", columns, rows)],
        working=[
            step._replace(label=f"{capital(each)}: {step.label}")
            for each, own in tried.fits.items()
            for step in each_mechanism.model_working(own)
        ],
        assumptions=[
            f"A fit is close if its AICc is within {CLOSE} of the best. AICc ranks these "
            "distributions against each other; it does not show that any is right.",
            *each_mechanism.assumptions(fits),
        ],
    )


def _row(name: str, fit: Quality | None, life: Life | None) -> list[Cell]:
    quality: list[Cell] = ["no fit", ""]
    if fit is not None:
        loglik, aicc = fit
        quality = [loglik, "too few units" if aicc is None else aicc]
    return [capital(name), *quality, *([life[0], *life[1].cells()] if life else ["none", "", ""])]
