"""The mechanisms and the area that make up a product, in words."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from relnb.core.content import ENTERED, FITTED, MEASURED
from relnb.core.digits import count, percent, precise, show
from relnb.core.phrases import capital, listed, quoted
from relnb.core.result import Cell, Figure, Ground, Step, Table
from relnb.methods.life import fit_wording
from relnb.methods.life.engine.fit_inputs import FitInputs
from relnb.methods.life.engine.interval import Interval
from relnb.methods.life.fit_grounds import (
    fit_grounds,
    naming,
    scale_figures,
    shared_grounds,
    shown_sign,
    weibull_figures,
)
from relnb.methods.life.in_use.findings import by_mechanism
from relnb.methods.life.in_use.mechanism_fits import Causes, Fits
from relnb.methods.life.in_use.probability_plot import MOST_LEGS
from relnb.methods.life.in_use.use_conditions import Conditions
from relnb.methods.life.mechanism_rows import UNNAMED

# By the name of a life or a parameter, its value and its limits.
Estimates = dict[str, tuple[float, Interval]]


def who_fails(fits: Fits, share: str) -> str:
    return f"{share} of products" if fits.product.is_scaled else share


def scope(fits: Fits) -> str:
    """What a headline's life covers."""
    kept = list(fits.causes.kept)
    if len(kept) > 1:
        return f" from {len(kept)} mechanisms together"
    return f" from {quoted(kept[0])} alone" if kept else ""


def grounds(fits: Fits, conditions: Conditions) -> list[Ground]:
    rows = [*conditions.grounds, *shared_grounds(fits.product.fit.problem, conditions.arguments)]
    for name, model in fits.models.items():
        own = fit_grounds(model.estimate, model.coefficients, fits.product.use)
        rows += [replace(row, label=f"{quoted(name)}: {row.label}", name="") for row in own] if name else own
    if len(set(areas := fits.product.areas)) > 1:
        each = listed(f"{show(area)} for {quoted(name)}" for name, area in zip(fits.models, areas, strict=True))
        rows.append(Ground("Area ratio", each, origin=ENTERED, name="area_ratio"))
    elif fits.product.is_scaled:
        rows.append(Ground("Area ratio", areas[0], origin=ENTERED, name="area_ratio"))
    return [*rows, *_choices(fits.causes)]


def weibull_parameters(fits: Fits | None) -> list[Figure]:
    """The shape, and η in use. Several mechanisms have them in their grounds and their table instead."""
    if fits is None or len(fits.models) > 1:
        return []
    whose = "Test structure: " if fits.product.is_scaled else ""
    return [f._replace(label=whose + f.label) for f in weibull_figures(fits.product.fit, fits.product.use)]


def field_factors(fits: Fits, conditions: Conditions) -> list[Figure]:
    """The acceleration of a cycling test, from its harshest leg to use."""
    fit = fits.product.fit
    if not conditions.cycling.is_asked or len(fits.models) > 1 or not fit.problem.family.logged:
        return []
    factor = float(np.exp(fit.location(fits.product.use[None])[0] - fit.location().min()))
    return [Figure("Acceleration" if len(fit.problem.levels) == 1 else "Acceleration of the harshest leg", factor)]


def _choices(causes: Causes) -> Iterator[Ground]:
    if causes.left_out:
        left = listed(f"{quoted(name)} ({count(n, 'failure')})" for name, n in causes.left_out.items())
        yield Ground("Mechanisms left out", left, origin=ENTERED, name="leave_out")
    failures = count(causes.unnamed, "failure")
    if causes.unnamed and causes.unnamed_as != UNNAMED:
        yield Ground("Unnamed failures", f"{failures}, as {quoted(causes.unnamed_as)}", origin=ENTERED, name="unnamed")
    elif causes.unnamed and causes.named and not causes.kept:
        yield Ground("Unnamed failures", f"{failures}, as {quoted(causes.named[0])}", name="unnamed")


def leaders(fits: Fits, hours: float) -> list[Ground]:
    failures, share = fits.causes.kept, percent(float(fits.product.shares(hours).max()), 3)
    most, total = max(failures.values()), sum(failures.values()) + sum(fits.causes.left_out.values())
    names = [quoted(name) for name in failures if failures[name] == most]
    tested = f"{show(most)}{' each' if len(names) > 1 else ''} of the {count(total, 'failure')}"
    return [
        Ground("Leads in use", f"{quoted(fits.leader(hours))}, with {share} of the failures by then", origin=FITTED),
        Ground("Leads on test", f"{listed(names)}, with {tested}", origin=MEASURED),
    ]


def assumptions(fits: Fits) -> list[str]:
    several = (
        "Units fail independently. Each mechanism has lives of its own, and acts independently of the others, so "
        "their hazards add. One that caused no failure on test is not covered."
    )
    own = {name: fit_wording.assumptions(model.estimate) for name, model in fits.models.items()}
    notes = [several if len(own) > 1 else fit_wording.ONE_MECHANISM, *(text for _, text in by_mechanism(own))]
    if fits.causes.kept:
        notes.append("In each mechanism's fit, a unit that failed from another is a survivor until it failed.")
        if any(fit.problem.has_readouts for fit in fits.product.fits):
            notes.append(
                "Some units failed from another mechanism between two readouts. They count as survivors until the "
                "earlier readout or the later one, according to when they are likely to have failed."
            )
    if fits.product.is_scaled:
        notes.append(
            "The product is many test structures that fail independently, all at the conditions of use, and it fails "
            "with the first of them. The fit and the plotted failures are the test structure's."
        )
    return notes


def tables(fits: Fits, apart: Mapping[str, Estimates], fraction: float, hours: float) -> list[Table]:
    product = fits.product
    lives: list[list[Cell]] = []
    estimates: list[list[Cell]] = []
    for (name, own), share in zip(apart.items(), product.shares(hours).tolist(), strict=True):
        life, *rest = _rows(fits.models[name].estimate.problem, own)
        lives.append([name, fits.causes.kept[name], round(100 * share, 2), *life[2:]])
        scale = scale_figures(fits.models[name].estimate, product.use)
        estimates += [[name, *row] for row in rest] + [[name, label, unit, eta, "", ""] for label, eta, unit in scale]
    alone = f"{'Product life' if product.is_scaled else 'Life'} alone ({product.unit})"
    columns = "Mechanism", "Failures on test", "Share in use (%)", alone, "Lower", "Upper"
    found = [Table(f"Each mechanism by itself, to {percent(fraction)} failed in use", columns, lives)]
    if estimates:
        title = f"Each mechanism's fit{' on the test structure' if product.is_scaled else ''}"
        found.append(Table(title, ("Mechanism", "Parameter", "Unit", "Estimate", "Lower", "Upper"), estimates, True))
    return found + _legs(fits)


def _rows(problem: FitInputs, estimates: Estimates) -> Iterator[list[Cell]]:
    for name, (value, ends) in estimates.items():
        (label, unit), sign = naming(problem, name), shown_sign(problem, name)
        yield [capital(label), unit, sign * value if math.isfinite(value) else "none", *ends.cells(sign)[::sign]]


def _legs(fits: Fits) -> list[Table]:
    legs: dict[tuple[float, ...], list[str]] = {}
    for name, model in fits.models.items():
        problem = model.estimate.problem
        for levels, failures in zip(problem.levels.tolist(), problem.leg_failures, strict=True):
            legs.setdefault(tuple(levels), []).extend([f"{name}: {show(failures)}"] if failures else [])
    if not 1 < len(legs) <= 2 * MOST_LEGS:
        return []
    describe = fits.product.fit.problem.describe
    rows = [[describe(np.array(levels)), "; ".join(legs[levels]) or "none"] for levels in sorted(legs)]
    return [Table("Failures in each leg of the test", ("Leg", "Failures by mechanism"), rows, folded=True)]


def model_working(fits: Fits) -> list[Step]:
    return [
        step._replace(label=f"{quoted(name)}: {step.label}") if name else step
        for name, model in fits.models.items()
        for step in model.working
    ]


def working(fits: Fits, fraction: float, age: float | None, values: Mapping[str, float]) -> list[Step]:
    product, family, life = fits.product, fits.product.family, values["life"]
    steps, at = [], [precise(level) for level in product.use]
    hazards = np.exp(np.minimum(product.log_hazards([life, age or life]).measure(product.fit.theta[None])[:, 0], 700))
    for (name, model), area, hazard in zip(fits.models.items(), product.areas, hazards[:, 0], strict=True):
        fit = model.estimate
        mu = float(fit.location(product.use[None])[0])
        formula = "μ = " + fit_wording.location(model, at)
        cdf = family.standard.cdf_text.format(
            f"({'ln ' if family.logged else ''}{precise(life)} − {precise(mu)}) / {precise(fit.sigma)}"
        )
        steps.append(Step(f"{quoted(name)}: μ in use", formula, mu))
        scaled = "" if area == 1 else f"{precise(area)} × "
        steps.append(Step(f"{quoted(name)}: hazard built up by the life", f"H = −{scaled}ln(1 − {cdf})", hazard))
    at_life, at_age = (" + ".join(map(precise, column)) for column in hazards.T)
    steps.append(Step("At the life, the hazards add up to the fraction asked for", f"1 − exp[−({at_life})]", fraction))
    if age:
        label = f"Fraction failed by {show(age)} {product.unit}"
        steps.append(Step(label, f"1 − exp[−({at_age})]", values["fraction_failed"]))
    if age and product.unit == "h":
        rates = " + ".join(precise(part.hazard_fit(age).at(part.fit)[0]) for part in product.parts())
        steps.append(Step("The failure rates add", rates, values["hazard_fit"], "FIT"))
    return steps
