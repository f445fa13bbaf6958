"""The failure rate on test, with no acceleration."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from relnb.core.arguments import LifeTests
from relnb.core.checks import Array
from relnb.core.digits import count, precise, show
from relnb.core.findings import Finding, warning
from relnb.core.phrases import capital
from relnb.core.result import Figure, Headline, Result, Step, Words, method
from relnb.methods.conventions import ELANTEC, INTERSIL, conventions_of
from relnb.methods.laws.hazards import rate_in_fit
from relnb.methods.quantities import Confidence, Constants
from relnb.methods.rates.agreement import Disagreement, bound_label, disagreeing, disagreement, odd_clause
from relnb.methods.rates.poisson import bound_step, confidence_slip, mean_bounds
from relnb.methods.rates.pooling import Pool, worst_loss
from relnb.methods.rates.table_checks import label, row_names
from relnb.methods.rates.use_conditions import at_most
from relnb.methods.rates.wording.pooling import CONSTANT_RATE, evidence, heavy_loss, repeats
from relnb.methods.rates.wording.voltage import voltage_findings

ZERO_RATE = warning("zero-rate", "No unit failed and no confidence was given, so the point estimate is 0 FIT.")
MIXED_HEAT = warning("mixed-test-temperatures", "Hours at different temperatures are added, with no acceleration.")


class ObservedRate(Result):
    """The `quoted` values are those of the answer: the odd group's if the lots disagree, and else the pooled ones."""

    headline: Headline
    device_hours: float
    point_fit: float
    fit: float | None
    confidence: float | None
    lots: tuple[str, ...]
    lot_hours: Array
    lot_failures: Array
    levels: Array
    fits: Array
    quoted_point_fit: float
    quoted_fit: float | None
    quoted_fits: Array


@method("Failure rate on test", f"{ELANTEC}; {INTERSIL}")
def observed_rate(
    tests: LifeTests, *, confidence: Confidence | None = None, conventions: Constants = "exact"
) -> ObservedRate:
    """Failures over device-hours, with no acceleration; with `confidence`, the bound too."""
    pool = Pool.of(tests, 0, 0, 0, conventions)
    lots, levels = pool.lots, np.linspace(0.5, 0.99, 50)
    # With no acceleration, an energy in the table plays no part.
    found = disagreement(replace(pool, lots=lots.assign(ea=0.0)))
    quoted = found.odd.pool if found else pool
    (point, fit), (own_point, own_fit) = _on_test(pool, confidence), _on_test(quoted, confidence)
    return ObservedRate(
        headline=Headline("Point estimate on test", own_point, "FIT")
        if own_fit is None
        else Headline(bound_label(found, "on test"), own_fit, "FIT"),
        findings=[*disagreeing(found), *repeats(pool), *_findings(pool, confidence)],
        words=lambda result: _words(result, pool, found),
        device_hours=_hours(pool),
        point_fit=point,
        fit=fit,
        confidence=confidence,
        lots=tuple(map(label, row_names(lots[:12]))),
        lot_hours=lots["device_hours"].to_numpy()[:12],
        lot_failures=lots["failures"].to_numpy()[:12],
        levels=levels,
        fits=rate_in_fit(mean_bounds(pool.failures, levels), np.asarray(_hours(pool))),
        quoted_point_fit=own_point,
        quoted_fit=own_fit,
        quoted_fits=rate_in_fit(mean_bounds(quoted.failures, levels), np.asarray(_hours(quoted))),
    )


def _hours(pool: Pool) -> float:
    return float(pool.lots["device_hours"].to_numpy().sum())


def _on_test(pool: Pool, level: float | None) -> tuple[float, float | None]:
    """The point estimate, and the bound if there is a `level`."""
    point = float(rate_in_fit(pool.failures, np.float64(_hours(pool))))
    return point, None if level is None else rate_in_fit(pool.bound(level), _hours(pool))


def _findings(pool: Pool, level: float | None) -> Iterator[Finding]:
    yield from heavy_loss(worst_loss(pool.lots["units"], pool.lots["failures"]))
    yield from conventions_of(pool.conventions).cautions
    if level is not None:
        yield from confidence_slip(level)
    elif not pool.failures:
        yield ZERO_RATE("No failures does not mean a rate of zero. Quote a confidence bound.")
    if len(pool.exposure[0]) > 1:
        yield MIXED_HEAT(
            "The lots ran at different temperatures, and their hours are only added. Take one temperature at a time, "
            "or find the failure rate in use."
        )
    yield from voltage_findings(pool)


def _words(r: ObservedRate, pool: Pool, found: Disagreement | None) -> Words:
    quoted = found.odd.pool if found else pool
    seen, total, point = quoted.failures, _hours(quoted), r.quoted_point_fit
    figures = [Figure("Point estimate", point, "FIT")]
    working = [
        Step("Device-hours", "Σ units × hours", total, "h"),
        Step("Point estimate", f"λ = 10⁹ × {seen} / {precise(total)}", point, "FIT"),
    ]
    if r.confidence is None or r.quoted_fit is None:
        rate = f"{r.headline.text}, as a point estimate"
        figures += [Figure("Per million hours", point / 1e3), Figure("MTBF", total / seen, "h")] if seen else []
    else:
        rate, mean = at_most(r.headline, r.confidence), quoted.bound(r.confidence)
        figures += [Figure("Upper bound", r.quoted_fit, "FIT"), Figure("MTBF at least", total / mean, "h")]
        bound = Step("Upper bound", f"λ = 10⁹ × {precise(mean)} / {precise(total)}", r.quoted_fit, "FIT")
        working += [bound_step(seen, r.confidence, pool.conventions), bound]
    said = f"from {count(seen, 'failure')} in {show(total)} device-hours, the rate on test is {rate}"
    return Words(
        answer=f"{capital(odd_clause(found, 'on test', rate) if found else said)}.",
        figures=[*figures, Figure("Pooled (do not quote)", r.fit or r.point_fit, "FIT")] if found else figures,
        grounds=evidence(pool, found),
        working=working,
        assumptions=CONSTANT_RATE,
    )
