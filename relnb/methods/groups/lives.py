"""Lives of groups. Each group but one is one more term of ln(life), whose coefficient is the logarithm of its ratio."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from relnb.core.arguments import LifeData
from relnb.core.checks import REAL, Array, InputError, check_table
from relnb.core.digits import p_text, precise, span
from relnb.core.findings import Finding, note, warning
from relnb.core.phrases import listed, quoted
from relnb.core.result import Cell, Figure, Ground, Headline, Step, Table, Words, method
from relnb.core.user_columns import others_of
from relnb.core.verdicts import judge
from relnb.methods.groups import ratios
from relnb.methods.groups.ratios import Compared, Groups, Ratio
from relnb.methods.laws.arrhenius import KELVIN, ODD_ENERGY
from relnb.methods.laws.roots import falling_root
from relnb.methods.life import arguments as args
from relnb.methods.life import fit_findings as on_fit
from relnb.methods.life.engine import confidence_limits
from relnb.methods.life.engine.fit_inputs import FitInputs
from relnb.methods.life.engine.leg_agreement import spread_scale
from relnb.methods.life.engine.maximum_likelihood import Estimate, estimate
from relnb.methods.life.engine.nominal_limits import Claim, claim_of
from relnb.methods.life.fit_grounds import fit_grounds, stress_name
from relnb.methods.life.in_use import probability_plot as paper
from relnb.methods.life.in_use.product import Product
from relnb.methods.life.table_checks import LIFE_COLUMNS, further_stresses, life_columns

SOURCE = "Likelihood-ratio tests and limits: Meeker and Escobar, Statistical Methods for Reliability Data (1998), 17"
SHAPES_DIFFER = warning("group-shapes-differ", "The groups have different shapes or sigmas, so no one ratio holds.")
SHAPE_UNTESTED = note("group-shape-untested", "A group has too few failures to show a shape or sigma of its own.")
_SHAPE_LEVEL = 0.04
_TESTS = on_fit.LOTS_DIFFER, on_fit.LEGS_MISS_LAW, on_fit.RULED_OUT
_SPOILERS = on_fit.FEW, on_fit.SEVERAL_MECHANISMS, on_fit.STRESS_POOLED, *_TESTS
_KEPT = {code.name for code in (*_SPOILERS, on_fit.ENTANGLED, KELVIN, ODD_ENERGY)}


class Own(NamedTuple):
    """One group by itself, under the common stress laws. `gain` is the log-likelihood that a spread of its own adds."""

    units: float
    failures: float
    common: Estimate | None = None
    free: Estimate | None = None
    gain: float = 0


class LivesCompared(Compared):
    """`shape_p_value` tests that the groups share one shape or sigma, and is None if they cannot show that.

    If `shapes_differ`, each ratio is only that of a common shape, and holds at no share failed in particular.
    `series` has each group's points and line at the one condition `where`.
    """

    shape_p_value: float | None
    shapes_differ: bool
    is_nominal: bool
    distribution: str
    unit: str
    where: str
    series: tuple[paper.Series, ...]
    span: Array


class _Fitter(NamedTuple):
    table: pd.DataFrame
    groups: Groups
    distribution: str
    laws: dict[str, str]
    held: dict[str, Any]

    def term(self, at: int) -> str:
        return f"group {quoted(self.groups.names[at])}"

    def fit(self, among: Sequence[int], apart: Sequence[int] = (), **held: Any) -> Estimate:
        """To the groups `among`, with a term for each of those `apart`."""
        codes = self.groups.codes
        table = self.table.assign(**{self.term(at): (codes == at) * 1.0 for at in apart})[np.isin(codes, among)]
        laws = self.laws | {self.term(at): "exponential" for at in apart}
        return estimate(FitInputs(table, self.distribution, laws, **self.held | held), 0.5)

    def least_ratio(self, clean: int, failing: Sequence[int], top: float, confidence: float) -> float:
        """A group with no failure, over the first of the `failing`: where its record becomes as rare as one tail."""

        def too_short(log: float) -> float:
            fit = self.fit([*failing, clean], [*failing[1:], clean], coefficients={self.term(clean): -log})
            return top + math.log((1 - confidence) / 2) - fit.loglik

        return math.exp(falling_root(too_short, 0, 0.25, 50))


@method("Lives compared", SOURCE)
def compare_life(
    data: LifeData,
    *,
    by: ratios.By = None,
    distribution: args.Distribution = "weibull",
    confidence: args.Confidence = 0.9,
    least_ratio: ratios.LeastRatio = None,
    reference: ratios.Reference = None,
    voltage_model: args.VoltageLaw = "power",
    stress_model: args.OtherLaw = "power",
    shape: args.KnownShape = None,
    sigma: args.KnownSigma = None,
    ea: args.KnownEnergy = None,
) -> LivesCompared:
    """Each group's life over that of the `reference`, or of the first, with two-sided likelihood limits.

    `by` is a role or your own header. Every stress that varies is allowed for, with one law for all groups.
    With `least_ratio`, the verdict says whether every group is shown to live at least that many times as long.
    """
    if distribution == "normal":
        raise InputError("cannot be normal here, since that gives lives a difference and no ratio.", "distribution")
    table = check_table("data", data).reset_index(drop=True)
    _, _, failed, count = life_columns(table)
    table, failed, count = table[count > 0], failed[count > 0], count[count > 0]
    laws = {"temp_c": "arrhenius", "voltage": voltage_model}
    laws |= dict.fromkeys(["humidity_pct", *further_stresses(table)], stress_model)
    groups = ratios.groups_in(table, by, reference, ("lot", *others_of(table), *laws), least_ratio)
    if groups.column in (*LIFE_COLUMNS, "mechanism"):
        raise InputError("must name what the units were before the test, such as their lot.", "by")
    table = table.drop(columns=groups.column)
    laws = {name: law for name, law in laws.items() if name in table and np.ptp(REAL.column(table, name))}
    held = {"shape": shape, "sigma": sigma, "ea": ea if "temp_c" in laws else None}
    tally = np.transpose([np.bincount(groups.codes, each) for each in (count, count * failed)]).tolist()
    if not (failing := [at for at, (_, failures) in enumerate(tally) if failures]):
        raise InputError("No unit failed in any group, so the lives have no ratio. Test for longer or harder.")
    fitter = _Fitter(table, groups, distribution, laws, held)
    with np.errstate(all="ignore"):
        fit = fitter.fit(failing, failing[1:])
        found = confidence_limits.estimates(fit)
        slopes = {name: found[name][0] if name in found else fit.problem.held[name] for name in laws}
        each = [_own(fitter, fit, slopes, at, *counts) for at, counts in enumerate(tally)]
        lives = dict(zip(groups.names[1:], _ratios(fitter, fit, failing, confidence), strict=True))
        rise = fit.loglik - fitter.fit(range(len(tally))).loglik
        doubts = [finding for finding in on_fit.doubts(fit, found, False) if finding.code in _KEPT]
        shape_chance, shapes_differ = _shape_test(each)
        levels = fit.problem.levels[fit.problem.leg_failures.argmax(), : len(laws)]
        series, ends = _series(groups, each, levels, shapes_differ)
    chance, worst = float(chdtrc(len(lives), 2 * max(rise, 0))), ratios.worst_of(lives, least_ratio)
    claim = claim_of(fit, confidence, "likelihood")
    verdict = ratios.verdict_on(lives[worst], least_ratio, doubted=any(code.among(doubts) for code in _SPOILERS))
    headline = ratios.headline("Life", worst, groups.names[0], lives[worst], least_ratio)
    is_apart = any(not ratio.low <= 1 <= ratio.high for ratio in lives.values())
    grounds = [*groups.grounds(reference), *_grounds(fit, slopes, sum(own.units for own in each))]
    return LivesCompared(
        headline=Headline("Ratio of the lives", "No one ratio") if shapes_differ else headline,
        verdict=verdict and judge(True, doubted=True) if shapes_differ else verdict,
        findings=[*_on_shapes(fit, groups, each, shapes_differ), *doubts, *claim.findings],
        words=lambda result: _words(result, worst, fit, each, levels, claim, grounds, rise),
        by=by or groups.column,
        reference=groups.names[0],
        ratios=lives,
        p_value=chance,
        differs=chance < 1 - confidence and (is_apart or len(failing) > 2),
        least_ratio=least_ratio,
        shape_p_value=shape_chance,
        shapes_differ=shapes_differ,
        is_nominal=claim.is_nominal,
        distribution=distribution,
        unit=fit.problem.unit,
        where=next(own.common for own in each if own.common).problem.describe(levels),
        series=series,
        span=ends,
    )


def _ratios(fitter: _Fitter, fit: Estimate, failing: list[int], confidence: float) -> Iterator[Ratio]:
    top, terms = fit.loglik, confidence_limits.parameters(fit)
    for at in range(1, len(fitter.groups.names)):
        if failing[0] == 0 and at in failing:
            wanted = terms[fitter.term(at)]
            (ends,) = confidence_limits.limits_of(fit, [wanted], confidence, "likelihood")
            yield Ratio(*np.exp([*wanted.at(fit), *ends.ravel()]).tolist())
        elif failing[0] == 0:
            yield Ratio(math.inf, fitter.least_ratio(at, failing, top, confidence), math.inf)
        elif at in failing:
            yield Ratio(0, 0, 1 / fitter.least_ratio(0, sorted(failing, key=at.__ne__), top, confidence))
        else:
            yield Ratio(None, 0, math.inf)


def _own(fitter: _Fitter, fit: Estimate, slopes: dict[str, float], at: int, units: float, failures: float) -> Own:
    if not failures:
        return Own(units, 0)
    problem, spread = fit.problem, fit.problem.family.spread
    sizes = {name: -problem.polarity(name) * slope for name, slope in slopes.items() if name != problem.thermal}
    held: dict[str, Any] = {"ea": slopes.get("temp_c"), "coefficients": sizes}
    shared = {spread: 1 / fit.sigma if spread == "shape" else fit.sigma} if spread else {}
    common = fitter.fit([at], (), **held | shared)
    with suppress(InputError):
        if problem.sigma is None and failures > 2:
            free = fitter.fit([at], **held)
            return Own(units, failures, common, free, free.loglik - common.loglik)
    return Own(units, failures, common)


def _shape_test(each: Sequence[Own]) -> tuple[float | None, bool]:
    """The plain p-value, and the decision, which takes Bartlett's factor so that few failures raise no false alarm."""
    if len(free := [own for own in each if own.free]) < 2:
        return None, False
    statistic, scale = 2 * max(sum(own.gain for own in free), 0), spread_scale(np.array([own.failures for own in free]))
    return float(chdtrc(len(free) - 1, statistic)), bool(chdtrc(len(free) - 1, scale * statistic) < _SHAPE_LEVEL)


def _on_shapes(fit: Estimate, groups: Groups, each: Sequence[Own], differ: bool) -> Iterator[Finding]:
    spread = fit.problem.family.spread
    if differ:
        yield SHAPES_DIFFER(
            f"The groups' {spread}s differ by more than chance explains, so they may fail in different ways. "
            "Compare their lives at the share failed that matters to you."
        )
    few = [quoted(name) for name, own in zip(groups.names, each, strict=True) if not own.free]
    if few and fit.problem.sigma is None:
        yield SHAPE_UNTESTED(f"The failures of {listed(few)} cannot show a {spread}, so the common one is assumed.")


def _series(groups: Groups, each: Sequence[Own], levels: Array, apart: bool) -> tuple[tuple[paper.Series, ...], Array]:
    fits = [(own.free if apart else None) or own.common for own in each]
    none = np.empty(0), np.empty(0)
    points = [paper.positions(paper.moved(fit, levels)) if fit else none for fit in fits]
    ends = paper.span(np.concatenate([[0.02], *(fractions for _, fractions in points)]))
    lines = [paper.line(Product([fit], levels), ends) if fit else none for fit in fits]
    labels = [name if fit else f"{name}: no failure" for name, fit in zip(groups.names, fits, strict=True)]
    return tuple(paper.Series(label, *at, *line) for label, at, line in zip(labels, points, lines, strict=True)), ends


def _grounds(fit: Estimate, slopes: dict[str, float], units: float) -> list[Ground]:
    rows = [row for row in fit_grounds(fit, slopes)[1:] if "η" not in row.label]
    laws = {"voltage_model": "voltage" in slopes, "stress_model": slopes.keys() - {"temp_c", "voltage"}}
    rows += [Ground("", "", name=name) for name, is_used in laws.items() if not is_used]
    return [*rows, Ground("Stresses allowed for", listed(map(stress_name, slopes)) or "none varies")]


def _words(
    r: LivesCompared,
    worst: str,
    fit: Estimate,
    each: Sequence[Own],
    levels: Array,
    claim: Claim,
    grounds: list[Ground],
    rise: float,
) -> Words:
    spread = fit.problem.family.spread or "shape"

    def size(own: Estimate) -> float:
        return 1 / own.sigma if spread == "shape" else own.sigma

    def cells(own: Own) -> list[Cell]:
        best = (own.free if r.shapes_differ else None) or own.common
        lives = confidence_limits.life(best, levels, [0.01, 0.5]).at(best).tolist() if best else ["none"] * 2
        return [own.units, own.failures, size(own.free) if own.free else "none", *lives]

    columns = ["Group", "Units", "Failures", f"Own {spread}", f"Life to 1 % ({r.unit})", f"Median ({r.unit})"]
    rows, title = ratios.ratio_rows(r, [cells(own) for own in each]), f"Each group{r.where and ' at '}{r.where}"
    needed = f"a ratio of at least {precise(r.least_ratio or 1)}"
    said = ratios.answer(r, worst, "{} lives {} as long as {}", claim.confidence, needed, is_nominal=r.is_nominal)
    table = Table(f"{title}, with limits at {claim.level}", [*columns, "Ratio of lives", "Lower", "Upper"], rows)
    if r.shapes_differ:
        sizes = [size(own.free) for own in each if own.free]
        said = (
            f"{f'{r.verdict.word}. ' if r.verdict else ''}No one ratio describes these groups, because their {spread}s "
            f"differ ({span(min(sizes), max(sizes), 3)}; {p_text(r.shape_p_value or 0)}). The ratio of their lives "
            "changes with the share that has failed."
        )
        table = Table(f"{title}, with its own {spread}", columns, [row[:-3] for row in rows])
    tested = [] if r.shape_p_value is None else [Figure(f"p-value for one {spread}", r.shape_p_value)]
    return Words(
        answer=said,
        figures=[Figure("p-value for one life", r.p_value), *tested, Figure("Failures", fit.problem.failures)],
        grounds=[row for row in grounds if row.name != spread or not r.shapes_differ],
        tables=[table],
        working=[
            Step("The model, in which each ratio is exp(b)", "ln t", "μ(stresses) + b(group) + σ z"),
            Step("The log-likelihood that the groups' own terms add", "ln L(groups) − ln L(one life)", max(rise, 0)),
            Step(
                "The chance of so much, if the lives are alike",
                f"P(χ²({len(r.ratios)}) > 2 × {precise(max(rise, 0))})",
                r.p_value,
            ),
        ],
        assumptions=[
            f"Every group has {fit.problem.family.name} lives, and the same stress laws. A ratio needs one {spread}.",
            "The limits are two-sided, for each group by itself. A group with no failure has one limit only.",
        ],
    )
