"""Life, fraction failed and failure rate at the conditions of use, with their limits.

The formulas are in `confidence_limits` and `product`.
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple, TypeAlias, TypedDict

import numpy as np

from relnb.core.arguments import LifeData
from relnb.core.checks import POSITIVE, Array, InputError, check_table
from relnb.core.declarations import Arg
from relnb.core.digits import percent, show
from relnb.core.findings import Finding, note
from relnb.core.result import Result, method
from relnb.methods.conventions import YEAR
from relnb.methods.life import arguments as args
from relnb.methods.life.engine import confidence_limits
from relnb.methods.life.engine.confidence_limits import Quantity
from relnb.methods.life.engine.interval import Interval
from relnb.methods.life.fit import SOURCE, LifeModel, finite
from relnb.methods.life.fit_grounds import with_sign_remark
from relnb.methods.life.in_use import cycling, probability_plot, rival_laws, stress_plot, wording
from relnb.methods.life.in_use.each_mechanism import Estimates
from relnb.methods.life.in_use.findings import use_findings
from relnb.methods.life.in_use.mechanism_fits import Causes, Fits, fit_each
from relnb.methods.life.in_use.probability_plot import Series
from relnb.methods.life.in_use.product import Product
from relnb.methods.life.in_use.rival_laws import Rival
from relnb.methods.life.in_use.use_conditions import Conditions
from relnb.methods.quantities import UseC

Age: TypeAlias = Annotated[
    float, Arg(POSITIVE, "Service life", "h", "The share failed and the FIT are given at this age.")
]
NEGLIGIBLE_FIT = 1e-3
NEGLIGIBLE = note("negligible-rate", "The tested mechanism's rate is under 0.001 FIT, so others will matter more.")
FALLING_RATE = note("falling-rate", "The Weibull shape is surely below 1, so these are early failures.")


class Mechanism(NamedTuple):
    """`hours` is the life with this mechanism alone, and `share` its part of the hazard in use at the whole's life."""

    model: LifeModel
    failures: float
    area_ratio: float
    hours: float
    share: float


class LifeAtUse(Result):
    """`hours` is the life to `fraction` failed, or None if a weak subpopulation never gets there.

    `failed` and `hazard_fit` hold at the age `life_hours`. All three are the product's if `is_scaled`, while
    `model` and `legs` are always the test structure's. `band` has four rows: the hours and fractions of one edge,
    then of the other. `laws` has the life under each stress law; `rivals` are those that the data allows, where
    their life is very different. If `is_nominal`, the limits may not reach their confidence.

    With several `mechanisms`, `model` is that of the one that leads in use, and `shape`, `eta` and `ea` are None.
    `eta` is the test structure's Weibull scale in use.

    Every time is in `unit`, "h" or "cycles". In cycles, `failed` is None without a service life, and `years` and
    `hazard_fit` are None without the cycles that a year brings.
    """

    model: LifeModel
    in_use: Product
    shape: float | None
    ea: float | None
    fraction: float
    hours: float | None
    failed: float | None
    hazard_fit: float | None
    intervals: dict[str, Interval]
    is_nominal: bool
    is_scaled: bool
    mechanisms: dict[str, Mechanism]
    leads_in_use: str | None
    leads_on_test: str | None
    legs: tuple[Series, ...]
    span: Array
    use_line: tuple[Array, Array]
    other_lines: dict[str, tuple[Array, Array]]
    band: Array
    arrhenius: stress_plot.Slope | None
    stress_curves: tuple[stress_plot.StressCurve, ...]
    laws: tuple[Rival, ...]
    rivals: tuple[Rival, ...]
    eta: float | None = None
    unit: str = "h"
    years: float | None = None


class _Paper(TypedDict):
    legs: tuple[Series, ...]
    span: Array
    use_line: tuple[Array, Array]
    other_lines: dict[str, tuple[Array, Array]]


@method("Life at use conditions", SOURCE)
def life_at_use(
    data: LifeData,
    *,
    distribution: args.Distribution = "weibull",
    use_c: UseC | None = 55,
    use_voltage: args.UseVoltage = None,
    voltage_model: args.VoltageLaw = "power",
    stress: args.OtherStress = None,
    stress_model: args.OtherLaw = "power",
    use_stress: args.OtherLevel = None,
    fraction: args.ShareFailed = 0.01,
    life_hours: Age = cycling.USUAL_LIFE_HOURS,
    confidence: args.Confidence = 0.9,
    limits: args.Limits = "likelihood",
    shape: args.KnownShape = None,
    sigma: args.KnownSigma = None,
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
    life_cycles: cycling.LifeCycles = None,
    cycles_per_year: cycling.PerYear = None,
) -> LifeAtUse:
    """The time to `fraction` failed in use, and the fraction failed and FIT at `life_hours`.

    Temperature is modelled if it varies or `ea` is given, voltage if it varies, and one more
    column if `stress` names it. `area_ratio` is the product's area over the test structure's.

    Each mechanism in the table is fitted by itself, and their hazards add. `known` holds one's own values, as in
    `{"oxide": {"shape": 2, "ea": 0.7}}`. `leave_out` names those that the answer is not to cover, and `unnamed`
    the one to which failures with no name belong. `pooled` fits them all as one population instead.
    `exponent` holds the n or β of the swing, or else of the other stress, or else of the voltage.

    A table in cycles is answered in cycles. `use_swing_c` carries it to the field by the `cycling_model`, and the
    arguments that begin with `stress_` give what the table does not. Its service life is `life_cycles`, or else
    `life_hours` of the calendar at `cycles_per_year`. The other arguments are those of `fit_life`.
    """
    causes = Causes(check_table("data", data), known, leave_out, unnamed, pooled=pooled)
    on_test = stress_swing_c, stress_peak_c, stress_cycles_per_day
    cycles = cycling.Cycling(cycling_model, use_swing_c, use_peak_c, use_cycles_per_day, *on_test, dwell)
    ea = cycles.energy(ea)
    conditions = Conditions(data, use_c, ea is not None or causes.has_ea, cycles, exponent)
    conditions.add_stresses(voltage_model, use_voltage, stress, stress_model, use_stress)
    held = {"shape": shape, "sigma": sigma, "ea": ea}
    age = cycling.service_age(data, life_hours, life_cycles, cycles_per_year)
    with np.errstate(all="ignore"):
        fits = fit_each(
            conditions, causes, distribution, area_ratio=area_ratio, confidence=confidence, weak=weak, held=held
        )
        return at_use(fits, conditions, fraction, age, limits, cycles_per_year)


def at_use(
    fits: Fits, conditions: Conditions, fraction: float, age: float | None, limits: str, per_year: float | None = None
) -> LifeAtUse:
    product, names, claim = fits.product, list(fits.models), fits.claim(limits)
    wanted = _wanted(product, fraction, age, per_year)
    values = {name: finite(name, quantity.at(product.fit)[0]) for name, quantity in wanted.items()}
    hours, paper = values.get("life"), _paper(fits, fraction)
    if (when := hours or age) is None:
        raise InputError(f"is needed, since only {percent(product.most)} can ever fail.", "life_cycles")
    model = fits.models[leader := fits.leader(when)]
    grid, edges = probability_plot.band(product, paper["use_line"])
    *ends, band = product.limits([*wanted.values(), edges], fraction, model.confidence, limits)
    intervals = {
        n: with_sign_remark(product.fit.problem, n, Interval.of(e, claim, wanted[n]))
        for n, e in zip(wanted, ends, strict=True)
    }
    laws, drawn = (rival_laws.side_by_side(product, fraction, hours), fraction) if hours else ([], product.most / 2)
    rivals, axis = rival_laws.rivals(laws, hours or 0), f"{wording.life_label(product, drawn)} ({product.unit})"
    apart = dict(zip(names, _apart(fits, fraction, limits), strict=True)) if len(names) > 1 else {}
    found = wording.Found(
        fits, conditions, fraction, age, limits, claim, values, dict(intervals), laws, apart, per_year
    )
    return LifeAtUse(
        headline=wording.headline(product, fraction, hours),
        findings=[
            *conditions.findings,
            *use_findings(fits, fraction, max(age or 0, when)),
            *rival_laws.findings(rivals, hours or 0, product.unit),
            *claim.findings,
            *_on_the_rate(found),
        ],
        words=lambda _: wording.words(found),
        **paper,
        model=model,
        in_use=product,
        shape=model.shape if len(names) == 1 else None,
        eta=model.estimate.eta(product.use) if len(names) == 1 else None,
        ea=model.ea if len(names) == 1 else None,
        fraction=fraction,
        hours=hours,
        failed=values.get("fraction_failed"),
        hazard_fit=values.get("hazard_fit"),
        unit=product.unit,
        years=hours / per_year if hours and per_year else None,
        intervals=intervals,
        is_nominal=claim.is_nominal,
        is_scaled=product.is_scaled,
        mechanisms=_mechanisms(fits, drawn, when),
        leads_in_use=leader or None,
        leads_on_test=max(fits.causes.kept, key=fits.causes.kept.__getitem__, default=None),
        band=np.array([grid, band[0], grid, band[1]] if product.is_weak else [band[0], grid, band[1], grid]),
        arrhenius=stress_plot.slope(product, names, drawn, axis),
        stress_curves=stress_plot.stress_curves(product, names, drawn, axis, laws),
        laws=tuple(laws),
        rivals=tuple(rivals),
    )


def _wanted(product: Product, fraction: float, age: float | None, per_year: float | None) -> dict[str, Quantity]:
    wanted = {"life": product.life(fraction)} if fraction < product.most else {}
    if age:
        wanted["fraction_failed"] = product.fraction_failed(age)
    if age and (product.unit == "h" or per_year):
        rate, per_hour = product.hazard_fit(age), (per_year or YEAR) / YEAR
        wanted["hazard_fit"] = rate._replace(restore=lambda g: per_hour * rate.restore(g))
    if len(product.fits) > 1:
        return wanted
    known = _parameters(product)
    # The fourth figure is the parameter that matters most.
    return wanted | {n: known[n] for n in ("weak_fraction", *product.fit.problem.free, *known) if n in known}


def _parameters(lone: Product) -> dict[str, Quantity]:
    """A Weibull shows its shape in place of σ."""
    known = confidence_limits.parameters(lone.fit)
    return {name: quantity for name, quantity in known.items() if name != "sigma" or "shape" not in known}


def _apart(fits: Fits, fraction: float, limits: str) -> Iterator[Estimates]:
    """Each mechanism's life by itself, and its parameters."""
    claim = fits.claim(limits)
    for part in fits.product.parts():
        wanted = {"life": part.life(fraction)} | _parameters(part)
        every = zip(wanted.items(), part.limits(list(wanted.values()), fraction, claim.confidence, limits), strict=True)
        yield {name: (float(own.at(part.fit)[0]), Interval.of(ends, claim, own)) for (name, own), ends in every}


def _on_the_rate(found: wording.Found) -> Iterator[Finding]:
    if found.is_early:
        shape = f"{show(found.values['shape'])} ({found.intervals['shape'].text()}; {found.claim.title})"
        yield FALLING_RATE(
            f"The fitted Weibull shape is {shape}, so these are early failures, whose rate falls with age."
        )
    if found.values.get("hazard_fit", np.inf) < NEGLIGIBLE_FIT:
        yield NEGLIGIBLE(
            "A rate this small says only that the mechanism tested is negligible at that age. "
            "Other mechanisms will cause more failures, so do not quote it as the product's failure rate."
        )


def _mechanisms(fits: Fits, fraction: float, hours: float) -> dict[str, Mechanism]:
    if not fits.causes.kept:
        return {}
    each = zip(fits.models.items(), fits.product.parts(), fits.product.shares(hours).tolist(), strict=True)
    return {
        name: Mechanism(model, fits.causes.kept[name], part.areas[0], float(part.life(fraction).at(part.fit)[0]), share)
        for (name, model), part, share in each
    }


def _paper(fits: Fits, fraction: float) -> _Paper:
    """One mechanism shows each leg. Several show each mechanism, with its failures moved to use."""
    product, line = fits.product, probability_plot.line
    tested = {name: Product([model.estimate], product.use) for name, model in fits.models.items()}
    if len(tested) == 1:
        points = probability_plot.leg_points(product.fit, product.use)
    else:
        points = [(n, *probability_plot.positions(probability_plot.moved(p.fit, p.use))) for n, p in tested.items()]
    span = probability_plot.span(np.concatenate([[fraction], *(leg[2] for leg in points)]))
    if len(tested) == 1:
        legs = probability_plot.legs(product.fit, points, span)
        others = {"Test structure in use": next(iter(tested.values()))}
    else:
        legs = tuple(Series(*leg, *line(tested[leg[0]], span)) for leg in points)
        others = {f"{name}, product": part for name, part in zip(tested, product.parts(), strict=True)}
    lines = {label: line(other, span) for label, other in others.items() if product.is_scaled}
    return _Paper(legs=legs, span=span, use_line=line(product, span), other_lines=lines)
