"""The highest stress that may be allowed: `life_at_use` turned around.

The level is where the fitted life equals the one wanted. The safe level is where the life's lower limit does.
"""

import math
import re
from collections.abc import Callable
from functools import cache
from typing import Annotated

import numpy as np

from relnb.core.arguments import LifeData
from relnb.core.checks import REAL, InputError, check_table
from relnb.core.content import FITTED
from relnb.core.declarations import Arg, Like
from relnb.core.digits import percent, show
from relnb.core.phrases import capital, with_unit
from relnb.core.result import Cell, Figure, Ground, Headline, Result, Step, Table, Words, method
from relnb.methods.conventions import ZERO_C
from relnb.methods.laws.roots import falling_root
from relnb.methods.life import arguments as args
from relnb.methods.life.fit import SOURCE
from relnb.methods.life.fit_grounds import followed, stress_name, stress_unit
from relnb.methods.life.in_use import cycling
from relnb.methods.life.in_use.each_mechanism import who_fails
from relnb.methods.life.in_use.life_in_use import NEGLIGIBLE, Age, LifeAtUse, at_use
from relnb.methods.life.in_use.mechanism_fits import Causes, fit_each
from relnb.methods.life.in_use.product import Product
from relnb.methods.life.in_use.rival_laws import SHORTER, TITLES, Rival, is_allowed
from relnb.methods.life.in_use.use_conditions import Conditions, other_column
from relnb.methods.life.table_checks import further_stresses, swing_column, time_unit
from relnb.methods.quantities import UseC

_WHICH = Arg(
    None, "Stress to limit", help="Type voltage, temperature, current, swing or a header. Blank takes one that varies."
)
_OWN = {"temperature": "temp_c", "temp_c": "temp_c", "tj": "temp_c", "voltage": "voltage", "swing": "swing_c"}
_REACH = 14  # The search covers levels within a factor of e¹⁴, about a million, of the test's.


class StressLimit(Result):
    """`level` is the best estimate. At `safe_level` the life's lower limit is the one wanted: see `at_safe_level`."""

    stress: str
    level: float
    safe_level: float
    life: float
    is_nominal: bool
    at_safe_level: LifeAtUse


@method("Highest stress for a life", SOURCE)
def stress_limit(
    data: LifeData,
    *,
    stress: Annotated[str | None, _WHICH] = None,
    life_hours: Annotated[Age, Like(help="The part must last this long.")] = cycling.USUAL_LIFE_HOURS,
    fraction: Annotated[args.ShareFailed, Like(label="Share that may fail")] = 0.001,
    distribution: args.Distribution = "weibull",
    use_c: UseC | None = 55,
    use_voltage: args.UseVoltage = None,
    voltage_model: args.VoltageLaw = "power",
    stress_model: args.OtherLaw = "power",
    use_stress: args.OtherLevel = None,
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
) -> StressLimit:
    """The level of one stress at which `fraction` fail by `life_hours`, with the other stresses as in use.

    `stress` is "voltage", "temperature", "current", "swing" or a header. A current under the power law, with the
    temperature, is Black's law. The other arguments are those of `life_at_use`, whose limits are two-sided.
    """
    causes = Causes(check_table("data", data), known, leave_out, unnamed, pooled=pooled)
    if (life := cycling.service_age(data, life_hours, life_cycles, cycles_per_year)) is None:
        raise InputError("is needed, or else the cycles that a year brings.", "life_cycles")
    if distribution == "normal":
        raise InputError("cannot be normal here, since such a fit holds only within the test.", "distribution")
    on_test = stress_swing_c, stress_peak_c, stress_cycles_per_day
    cycles = cycling.Cycling(cycling_model, use_swing_c, use_peak_c, use_cycles_per_day, *on_test, dwell)
    name, ea = _limited(data, stress, cycles), cycles.energy(ea)

    def conditions(level: float) -> Conditions:
        swung = cycles._replace(use_swing_c=level) if name == "swing_c" else cycles
        swung = swung._replace(use_peak_c=level) if name == "temp_c" and cycles.is_solder else swung
        own = Conditions(data, level if name == "temp_c" else use_c, ea is not None or causes.has_ea, swung, exponent)
        other = (None, use_stress) if name in _OWN.values() else (name, level)
        own.add_stresses(voltage_model, level if name == "voltage" else use_voltage, other[0], stress_model, other[1])
        if name not in own.stresses:
            known = "the activation energy" if name == "temp_c" else "its exponent"
            raise InputError(
                f"The data does not show the effect of {stress_name(name)}. Test at a second level, or give {known} "
                "as known."
            )
        return own

    tested = REAL.column(data, name, blank=True)
    start = 100.0 if np.isnan(tested).all() else float(max(tested, key=abs))
    zero = ZERO_C if name == "temp_c" else 0
    held = {"shape": shape, "sigma": sigma, "ea": ea}
    with np.errstate(all="ignore"):
        fits = fit_each(
            conditions(start), causes, distribution, area_ratio=area_ratio, confidence=confidence, weak=weak, held=held
        )
        column = list(fits.product.fit.problem.laws).index(name)

        def at(product: Product, log: float) -> Product:
            use = product.use.copy()
            use[column] = (start + zero) * math.exp(log) - zero
            return Product(product.fits, use, product.areas)

        def fitted(product: Product) -> Callable[[float], float]:
            return lambda log: float(np.log(product.lives_at(at(product, log).use[None], fraction)[0] / life))

        @cache
        def least(log: float) -> float:
            own = at(fits.product, log)
            return float(np.log(own.limits([own.life(fraction)], fraction, confidence, limits)[0].min() / life))

        best = _best(fitted(fits.product), name, fraction < fits.product.most)
        step = min(1.5e-3 * abs(least(best) / fitted(fits.product)(best - 1e-3)), 0.5)  # A near guess saves searches.
        if not math.isfinite(safe := falling_root(least, best, max(step, 1e-6), 1.5 if zero else _REACH)):
            raise InputError(
                f"No level of {stress_name(name)} is shown to be safe, though the best estimate is "
                f"{show(at(fits.product, best).use[column], 3)}{stress_unit(name)}. Add failures at a lower level."
            )
        level, safe_level = (float(at(fits.product, log).use[column]) for log in (best, safe))
        there = at_use(
            fits._replace(product=at(fits.product, safe)),
            conditions(safe_level),
            fraction,
            life,
            limits,
            cycles_per_year,
        )
        laws = [law for law in there.laws if law.stress == name and law.product]
        roots = ((law, falling_root(fitted(law.product), best, 0.02, _REACH)) for law in laws if law.product)
        rows = [_law_row(law, start * math.exp(log), laws) for law, log in roots]
    # Another law is no danger if the life wanted is met under it too.
    idle = [NEGLIGIBLE.name, *([] if any(rival.hours < life for rival in there.rivals) else [SHORTER.name])]
    what, unit = _named(name)
    is_negative = start < 0 and not zero
    return StressLimit(
        headline=Headline(f"Highest safe {what}", safe_level, unit, needed=is_negative, allowed=not is_negative),
        findings=[finding for finding in there.findings if finding.code not in idle],
        words=lambda result: _words(result, who_fails(fits, percent(fraction)), column, rows),
        stress=name,
        level=level,
        safe_level=safe_level,
        life=life,
        is_nominal=there.is_nominal,
        at_safe_level=there,
    )


def _limited(data: LifeData, stress: str | None, cycles: cycling.Cycling) -> str:
    """The column of the stress that is to be limited."""
    marked = further_stresses(data) or further_stresses(data, 1)
    if stress is None:
        varied = (name for name in ("voltage", *marked, "temp_c") if name in data and data[name].nunique() > 1)
        stress = "swing" if cycles.is_asked else next(varied, next(iter(marked), "temp_c"))
    if (own := _OWN.get(str(stress).casefold())) is not None:
        return own
    densities = [name for name in marked if name.casefold().startswith("j") or "current" in name.casefold()]
    name = densities[0] if str(stress).casefold() == "current" and len(densities) == 1 else other_column(data, stress)
    return "swing_c" if name == swing_column(data) and time_unit(data) != "h" else name


def _best(gap: Callable[[float], float], name: str, is_reached: bool) -> float:
    """`gap` is ln(fitted life / life wanted), at the test's highest level × exp(its argument)."""
    what = stress_name(name)
    if not is_reached:
        raise InputError(
            "is never reached, since only a weak fraction can fail. No stress is too high for it.", "fraction"
        )
    if not gap(-0.01) > gap(0):
        raise InputError(
            f"In this fit, life does not fall as the {what} rises, so there is no highest level. Check that column."
        )
    if not math.isfinite(best := falling_root(gap, 0, 0.02, 1 if name == "temp_c" else _REACH)):
        which = "No level" if best < 0 else "Every level"
        raise InputError(
            f"{which} of {what} gives that life, by this fit. Check the life, the share and the other stresses."
        )
    return best


def _named(column: str) -> tuple[str, str]:
    """A stress in words, and its unit, which a header such as "J (MA/cm²)" gives."""
    parts = re.fullmatch(r"(.+?) ?[(\[](.+)[)\]]", column)
    return (parts[1], parts[2]) if parts else (stress_name(column), stress_unit(column).strip())


def _law_row(law: Rival, level: float, laws: list[Rival]) -> list[Cell]:
    found: Cell = level if 0 < abs(level) < math.inf else "none"
    return [TITLES[law.law], found, "Possible" if is_allowed(law, laws) else "Unlikely"]


def _words(r: StressLimit, share: str, column: int, by_law: list[list[Cell]]) -> Words:
    assert r.headline is not None
    there, model, (what, unit) = r.at_safe_level, r.at_safe_level.model, _named(r.stress)
    others = [part for at, part in enumerate(model.estimate.problem.describe_each(there.in_use.use)) if at != column]
    sure = percent(model.confidence)
    start = f"At {', '.join(others)}, keep" if others else "Keep"
    side = "within" if r.safe_level < 0 and r.stress != "temp_c" else "at or below"
    said = (
        f"{start} the {what} {side} {r.headline.text} for at most {share} to fail in {show(r.life)} {there.unit} "
        f"({f'nominal {sure}' if r.is_nominal else f'{sure} confidence or more'})."
    )
    best = [] if model.is_bound else [Figure("Best estimate", r.level, unit)]
    argument = {"temp_c": "use_c", "voltage": "use_voltage", "swing_c": "use_swing_c"}.get(r.stress, "use_stress")
    laws = "Law", with_unit(capital(what), unit), "What the data says"
    return Words(
        answer=followed(said, *(f"The best estimate is {Headline(*figure).text}." for figure in best)),
        figures=[
            *best,
            *(
                Figure(row.label, row.value, row.unit)
                for row in there.grounds
                if row.origin == FITTED and not isinstance(row.value, str) and "η" not in row.label
            ),
        ],
        grounds=[Ground("", "", name="stress_model"), *there.grounds, Ground("", "", name=argument)],
        tables=[
            *([Table("The best estimate under each law", laws, by_law)] if by_law else []),
            *(table._replace(title=f"At the safe level: {table.title}", folded=True) for table in there.tables),
        ],
        working=[
            Step("The level at which the fitted life is the one wanted", "level", r.level, unit),
            Step("The level at which its lower limit is. The rest is worked there", "safe level", r.safe_level, unit),
            *there.working,
        ],
        assumptions=[
            "The safe level is the cautious one of two limits.",
            *there.assumptions,
            "The level is constant in use. Add any heat that it brings to the use.",
        ],
    )
