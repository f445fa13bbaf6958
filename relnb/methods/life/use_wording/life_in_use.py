"""Life at the conditions of use, in words."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from relnb.core.digits import percent, precise, show
from relnb.core.result import Cell, Figure, Step, Table
from relnb.methods.life.confidence_limits import drop
from relnb.methods.life.fit import LifeModel
from relnb.methods.life.interval import Interval
from relnb.methods.life.maximum_likelihood import Estimate
from relnb.methods.life.mechanism_fits import Fits
from relnb.methods.life.product import Product, scaled_fraction
from relnb.methods.life.rival_laws import Rival
from relnb.methods.life.use_wording import mechanisms, stress_laws
from relnb.methods.life.wording.fit import capital, location, naming
from relnb.methods.life.wording.grounds import place, shown_sign
from relnb.methods.words import Words


class Found(NamedTuple):
    """What the fits give in use."""

    fits: Fits
    fraction: float
    age: float
    values: dict[str, float]
    intervals: dict[str, Interval]
    laws: Sequence[Rival]
    rivals: Sequence[Rival]

    @property
    def product(self) -> Product:
        return self.fits.product

    @property
    def fit(self) -> Estimate:
        return self.fits.product.fit


def words(found: Found, cautions: Sequence[str], limits: str) -> Words:
    """The models' own working and cautions come first."""
    fits, rows, hours = found.fits, rows_of(found), found.values.get("life", 0)
    model, several = next(iter(fits.models.values())), len(fits.models) > 1
    leaders = [mechanisms.leaders(fits, hours)] if several else []
    others = map(stress_laws.other_life, found.rivals)
    return Words(
        answer=" ".join([*_falling_rate(found), _life(found), *leaders, mechanisms.grounds(fits), *others]),
        figures=[*figures(rows), *([Figure("Leads in use", fits.leader(hours))] if several else [])],
        tables=[
            table(found.fit, found.intervals["hazard_fit"].label, rows),
            *(mechanisms.tables(fits, found.fraction, hours, limits) if several else ()),
            *stress_laws.tables(found.product, found.laws, found.fraction),
        ],
        working=[
            *mechanisms.model_working(fits),
            *(mechanisms.working(fits, found.fraction, found.age, found.values) if several else working(found, model)),
            limits_step(found.fit, found.product.loglik, model.confidence, limits),
        ],
        assumptions=mechanisms.assumptions(fits),
        cautions=[
            *cautions,
            *mechanisms.cautions(fits, found.fraction, max(found.age, hours)),
            *stress_laws.doubts(found.rivals, hours),
            *negligible(found.values["hazard_fit"]),
        ],
    )


def life_axis(product: Product, fraction: float) -> str:
    return f"{'Product life' if product.is_scaled else 'Life'} to {percent(fraction)} failed (h)"


def _falling_rate(found: Found) -> list[str]:
    """For early failures the shape is the news, and a life to a small fraction says little."""
    ends = found.intervals.get("shape")
    if ends is None or ends[1] >= 1:
        return []
    shape = f"{show(found.values['shape'])} ({ends.text()}; {ends.label})"
    return [f"The fitted Weibull shape is {shape}, so these are early failures, whose rate falls with age."]


def _life(found: Found) -> str:
    at, whose = place(found.fit.problem, found.product.use), " of products" * found.product.is_scaled
    if "life" not in found.values:
        ends = found.intervals["fraction_failed"]
        return (
            f"At {at}, {percent(found.values['fraction_failed'])}{whose} fail by {show(found.age)} h "
            f"({ends.text(' %', 100)}; {ends.label}), and the best fit levels off before {percent(found.fraction)}."
        )
    ends = found.intervals["life"]
    life = f"{show(found.values['life'])} h for {percent(found.fraction)}{whose} to fail{mechanisms.scope(found.fits)}"
    at += stress_laws.named(found.fit.problem)
    if found.fit.is_bound:
        return f"At {at}, it takes at least {life} ({ends.label})."
    return f"At {at}, it takes {life} ({ends.text(' h')}; {ends.label})."


def rows_of(found: Found) -> list[list[Cell]]:
    names = {
        "life": (f"Life to {percent(found.fraction)} failed", "h"),
        "fraction_failed": (f"Failed by {show(found.age)} h", "%"),
        "hazard_fit": (f"Failure rate at {show(found.age)} h", "FIT"),
        "weak_fraction": ("Weak fraction", "%"),
    }
    rows: list[list[Cell]] = []
    for name, value in found.values.items():
        label, unit = names.get(name) or naming(found.fit.problem, name)
        scale = 100 if unit == "%" else 1
        if found.fit.is_bound:
            label += ", at least" if name == "life" else ", at most"
        if found.product.is_scaled:
            is_own = name in ("life", "fraction_failed", "hazard_fit")
            label = f"Product: {label[0].lower()}{label[1:]}" if is_own else f"Test structure: {label}"
        sign = shown_sign(found.fit.problem, name)
        rows.append([capital(label), unit, sign * scale * value, *found.intervals[name].cells(sign * scale)[::sign]])
    return rows


def figures(rows: list[list[Cell]]) -> list[Figure]:
    return [Figure(str(label), value, str(unit)) for label, unit, value, *_ in rows[:4]]


def table(fit: Estimate, label: str, rows: list[list[Cell]]) -> Table:
    columns = "Quantity", "Unit", "Bound" if fit.is_bound else "Estimate", "Lower", "Upper"
    return Table(f"Limits at {label.partition(';')[0]}", columns, rows)


def working(found: Found, model: LifeModel) -> list[Step]:
    fit, family, use = found.fit, found.product.family, found.product.use
    centre = float(fit.location(use[None])[0])
    mu, sigma, at = precise(centre), precise(fit.sigma), [precise(level) for level in use]
    weak, area = precise(fit.weak_fraction) if fit.likelihood.weak else "", found.product.areas[0]
    z = f"({'ln ' * family.logged}{precise(found.age)} − {mu}) / {sigma}"
    failed, rate = found.values["fraction_failed"], found.values["hazard_fit"]
    cdf, share = f"{weak}{' × ' * bool(weak)}{family.standard.cdf_text.format(z)}", precise(found.fraction)
    density = (
        f"{precise(rate * (1 - failed) / 1e9)} / (1 − {precise(failed)})" if failed < 0.9999 else "f(t) / [1 − F(t)]"
    )
    formula = location(fit.problem, model.intercept, model.coefficients, at)
    steps = [Step("μ in use", f"μ = {formula}" if at else "μ", centre)]
    if area != 1:
        own = float(scaled_fraction(found.fraction, 1 / area))
        formula = f"1 − (1 − {share})^(1 / {precise(area)})"
        steps.append(Step("The weakest link: the fraction of test structures at the product's life", formula, own))
        cdf, share = f"1 − (1 − {cdf})^{precise(area)}", precise(own)
    whose = " of the product" * (area != 1)
    steps.append(Step(f"Fraction failed{whose}", f"F = {cdf}", failed))
    steps.append(Step(f"Failure rate{whose}: the density over the survivors", f"10⁹ × {density}", rate, "FIT"))
    if "life" in found.values:
        y = f"{mu} + {sigma} × {family.standard.quantile_text.format(share + (weak and f' / {weak}'))}"
        steps.append(Step(f"Life{whose}", f"t = exp({y})" if family.logged else f"t = {y}", found.values["life"], "h"))
    return steps


def limits_step(fit: Estimate, loglik: float, confidence: float, limits: str) -> Step:
    level = precise(confidence)
    if fit.is_bound:
        return Step("The chance of no failure at the bound", f"1 − {level}", 1 - confidence)
    if limits == "wald":
        label = "Wald limits: standard errors on each side (of the logarithm, for a life)"
        return Step(label, f"Φ⁻¹((1 + {level}) / 2)", math.sqrt(2 * drop(confidence)))
    label = "Each limit is where the best log-likelihood that allows it falls to"
    return Step(label, f"{precise(loglik)} − χ²({level}, 1) / 2", loglik - drop(confidence))


def negligible(rate: float) -> list[str]:
    text = (
        "A rate this small says only that the mechanism tested is negligible at that age. "
        "Other mechanisms will cause more failures, so do not quote it as the product's failure rate."
    )
    return [text] if rate < 1e-3 else []
