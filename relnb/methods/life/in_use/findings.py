"""Findings on a life in use: how far it lies from the test, and which mechanisms it covers."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

import numpy as np

from relnb.core.checks import Array
from relnb.core.digits import count, percent, show
from relnb.core.findings import Finding, note, warning
from relnb.core.phrases import listed, quoted
from relnb.methods.life.engine.early_tail import early_excess
from relnb.methods.life.engine.maximum_likelihood import Estimate
from relnb.methods.life.engine.nominal_limits import FEW_FAILURES, origins
from relnb.methods.life.in_use.mechanism_fits import Fits
from relnb.methods.life.in_use.probability_plot import moved
from relnb.methods.life.in_use.product import scaled_fraction
from relnb.methods.life.mechanism_rows import UNNAMED

Text = TypeVar("Text", bound=str)

# Most accelerated tests extrapolate. The first of each pair gets a note, and the second a warning.
FAR_ACCELERATION, EXTREME_ACCELERATION = 1e3, 1e6
BEYOND_TIME, FAR_TIME = 3, 10
TAIL_UNITS, DEEP_UNITS = 0.1, 0.01  # the units of the sample that the fraction stands for
_TOO_SOON = 0.002  # a small part of the budget of false alarms

ACCELERATED = note("high-acceleration", "The life in use is over 1,000 times that in the nearest leg of the test.")
OVER_ACCELERATED = warning("extreme-acceleration", "The life in use is over a million times that in the nearest leg.")
BEYOND_TEST = note("beyond-test-time", f"An age in use is over {BEYOND_TIME} times what the test is worth.")
FAR_BEYOND_TEST = warning("far-beyond-test-time", f"An age in use is over {FAR_TIME} times what the test is worth.")
IN_TAIL = note("in-tail", "The share failed is less than a tenth of one unit of the sample.")
DEEP_IN_TAIL = warning("deep-in-tail", "The share failed is less than a hundredth of one unit of the sample.")
EARLY_EXCESS = warning("failures-before-the-fit", "The first failures came far sooner than the fit allows.")
LEFT_OUT = warning("mechanism-left-out", "A mechanism was left out, so the life is not that of the whole part.")
UNNAMED_FAILURES = warning("unnamed-failures", "Failures with no named mechanism are fitted as one more mechanism.")
THIN = warning("thin-mechanism", "One mechanism has few failures, or has them in only one leg.")


def use_findings(fits: Fits, fraction: float, hours: float) -> Iterator[Finding]:
    """`hours` is the greatest age at which anything is asked."""
    product, causes = fits.product, fits.causes
    if causes.left_out:
        yield LEFT_OUT(
            f"Failures from {listed(map(quoted, causes.left_out))} count as survivors here, so this is not the life of "
            "the whole part. The whole part has a shorter life, unless what was left out cannot happen in use."
        )
    if UNNAMED in causes.kept:
        yield UNNAMED_FAILURES(
            f"The table names no mechanism for {count(causes.unnamed, 'failure')}, fitted here as one more mechanism. "
            "If that is wrong, the life can be too long. Name the mechanism in the table, or try counting them as "
            "each mechanism in turn."
        )
    own = {
        name: [*model.findings, *_too_soon(fit), *_extrapolation(fit, product.use, hours), *_tail(fit, fraction, area)]
        for (name, model), fit, area in zip(fits.models.items(), product.fits, product.areas, strict=True)
    }
    yield from (finding.reworded(text) for finding, text in by_mechanism(own))
    if few := [quoted(name) for name, model in fits.models.items() if name and _is_thin(model.estimate)]:
        yield THIN(
            f"The test says little about {listed(few)}. If you know the shape or the acceleration from other work, "
            "give it as a known value for that mechanism."
        )


def _is_thin(fit: Estimate) -> bool:
    """Few failures, or failures in one leg only, with more to fit than the scale."""
    problem = fit.problem
    few = problem.failures < FEW_FAILURES and problem.sigma is None
    return few or (bool(problem.free) and (problem.failures < FEW_FAILURES or (problem.leg_failures > 0).sum() == 1))


def by_mechanism(said: Mapping[str, Sequence[Text]]) -> Iterator[tuple[Text, str]]:
    """Each text, and how to say it: what holds for all once, and the rest under its mechanism's name."""
    shared = [text for text in next(iter(said.values())) if all(text in own for own in said.values())]
    yield from ((text, text) for text in shared)
    yield from ((text, f"{quoted(name)}: {text}") for name, own in said.items() for text in own if text not in shared)


def stress_gap(fit: Estimate, use: Array) -> float:
    """min |μ(use) − μ(leg)|, over the legs with failures: ln AF, if the distribution is of ln t."""
    problem = fit.problem
    seen = problem.levels[problem.leg_failures > 0] if problem.failures else problem.levels
    return float(np.abs(fit.location(use[None]) - fit.location(seen)).min())


def longest_in_use(fit: Estimate, use: Array) -> float:
    """max(time × AF), over the rows: the most that the test is worth in use."""
    rows = moved(fit, use)
    return float(np.where(np.isinf(rows.high), rows.low, rows.high).max())


def _too_soon(fit: Estimate) -> Iterator[Finding]:
    if not fit.is_bound and (excess := early_excess(fit)).chance < _TOO_SOON:
        yield EARLY_EXCESS(
            f"{count(excess.seen, 'unit')} had failed by an age at which the fit expects {show(excess.expected, 2)}, "
            "so the life to a small share failed is too long. They may be weak parts. Look at the plot, and name "
            "their mechanism or choose another distribution."
        )


def _extrapolation(fit: Estimate, use: Array, hours: float) -> Iterator[Finding]:
    problem, factor, longest = fit.problem, np.exp(stress_gap(fit, use)), longest_in_use(fit, use)
    if problem.family.logged and factor > FAR_ACCELERATION:
        said = (
            f"This is a far extrapolation: life in use differs by a factor of {show(factor, 3)} from the life in the "
            f"nearest leg{' that had failures' if problem.failures else ''}. "
            "The limits assume that the same mechanism and law hold all the way from the test to use."
        )
        advice = "Check the conditions of use, and add a leg nearer to them if you can."
        yield OVER_ACCELERATED(f"{said} {advice}") if factor > EXTREME_ACCELERATION else ACCELERATED(said)
    if hours > BEYOND_TIME * longest > 0:
        is_drift = origins(problem.table)
        worth = "Even the longest time on a fitted path is worth" if is_drift else "The test is worth at most"
        said = (
            f"{worth} {show(longest)} {problem.unit} in use, so figures at {show(hours)} {problem.unit} are an "
            "extrapolation in time. A mechanism that starts later would not have shown in this test."
        )
        advice = "Test for longer or harder before you quote them."
        yield FAR_BEYOND_TEST(f"{said} {advice}") if hours > FAR_TIME * longest else BEYOND_TEST(said)


def _tail(fit: Estimate, fraction: float, area: float) -> Iterator[Finding]:
    problem, own = fit.problem, float(scaled_fraction(fraction, 1 / area))
    if own * problem.units >= TAIL_UNITS:
        return
    if area == 1:
        why = f"{count(problem.units, 'unit')} cannot show what happens at {percent(fraction)} failed. That life"
    else:
        why = (
            f"{percent(fraction)} of products is {percent(own)} of test structures, which is too few for the test to "
            "show. The product's life"
        )
    # The weakest link itself leads to a Weibull tail, so a large area adds no doubt about that distribution.
    share = max(own, fraction) if problem.family.spread == "shape" else own
    yield (DEEP_IN_TAIL if share * problem.units < DEEP_UNITS else IN_TAIL)(
        f"{why} is an extrapolation along the distribution's tail, so it depends on which distribution you chose. "
        "Compare it with the life from other distributions."
    )
