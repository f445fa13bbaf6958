"""A monitor's failure rate, period by period. The trend is Poisson regression: rate = a × growth^period."""

import math
from typing import Annotated, NamedTuple

import numpy as np
from scipy import special

from relnb.core.arguments import LifeTests, MissionProfile
from relnb.core.checks import Array, InputError, Range
from relnb.core.content import MEASURED
from relnb.core.declarations import Arg
from relnb.core.digits import count, p_text, percent, precise, show, three_digits
from relnb.core.findings import warning
from relnb.core.phrases import capital
from relnb.core.result import Figure, Ground, Headline, Result, Step, Table, Words, method
from relnb.core.verdicts import FAIL, PASS, judge
from relnb.methods.groups.periods import Periods, periods_in
from relnb.methods.groups.ratios import Ratio
from relnb.methods.laws.roots import falling_root
from relnb.methods.life.engine.confidence_limits import drop
from relnb.methods.quantities import Confidence
from relnb.methods.rates import quantities as q
from relnb.methods.rates.agreement import log_scatter_odds
from relnb.methods.rates.pooled_in_use import pool_in_use
from relnb.methods.rates.pooling import Pool
from relnb.methods.rates.rate_in_use import with_early_life
from relnb.methods.rates.use_conditions import at_most, place, with_usual_temperature
from relnb.methods.rates.wording.pooling import place_grounds, pool_findings, pool_grounds

SOURCE = "Poisson regression, with a likelihood-ratio test: McCullagh and Nelder, Generalized Linear Models (1989)"
LEVEL, LEAST_FAILURES, MOST_PERIODS = 0.95, 3, 400
UNEVEN = warning("periods-scatter", "A monitor's periods scatter about the trend by more than chance explains.")
_LENGTHS = {None: "As the table suggests"} | {name: capital(name) for name in ("month", "quarter", "half-year", "year")}
_WINDOW = Arg(Range("a whole number from 1 to 100", 1, 100, whole=True), "Periods in the rolling figure")
_BY = Arg(None, "Periods in", help="Give the header of the column of dates, date codes or quarters.")


class Trend(NamedTuple):
    """`shares` are each period's part of the failures, by the fitted trend."""

    growth: Ratio
    rise: float
    shares: Array


def trend_of(failures: Array, hours: Array, at: Array) -> Trend:
    """Given their total, the failures fall to each period in proportion to hours × growth^period."""
    total, mean = failures.sum(), failures @ at / failures.sum()

    def log_shares(slope: float) -> Array:
        logs = np.log(hours) + slope * at
        return np.asarray(logs - np.logaddexp.reduce(logs))

    def loglik(slope: float) -> float:
        return float(failures @ log_shares(slope))

    # With every failure in the first period or in the last, a steeper trend always fits better.
    edge = math.inf if failures[-1] == total else -math.inf if failures[0] == total else 0
    slope = edge or falling_root(lambda b: mean - np.exp(log_shares(b)) @ at, 0, 0.1, 100)
    top = loglik(best := float(np.clip(slope, -100, 100)))
    # With few failures the plain limits are too narrow, so they take a factor like Bartlett's.
    floor = top - drop(LEVEL) * (1 + 1 / total)
    low, high = (
        best + side * falling_root(lambda gap, s=side: loglik(best + s * gap) - floor, 0, 0.1, 300)  # type: ignore[misc]
        for side in (-1, 1)
    )
    return Trend(Ratio(*np.exp([slope, low, high]).tolist()), max(top - loglik(0), 0), np.exp(log_shares(best)))


class RateTrend(Result):
    """`growth` is the factor on the rate for each period, with 95 % `growth_limits`. It is None with no failure.

    `trend` is "rising", "falling" or None. `fits` has each period's upper bound and `point_fits` its estimate.
    `rolling_fits` pools each period with those before it in the window, and `fit` is the last of them.
    """

    chooses = ("by",)
    by: str
    growth: float | None
    growth_limits: tuple[float, float]
    p_value: float
    trend: str | None
    fit: float
    target_fit: float | None
    period: str
    labels: tuple[str, ...]
    numbers: Array
    fits: Array
    point_fits: Array
    rolling_fits: Array


@method("Trend of a monitor", SOURCE, with_usual_temperature)
def rate_trend(
    tests: LifeTests,
    *,
    by: Annotated[str | None, _BY] = None,
    ea: q.DefaultEnergy = 0.7,
    use_c: q.AirOrJunction | None = None,
    confidence: Confidence = 0.6,
    target_fit: q.Target | None = None,
    period: Annotated[str | None, Arg(_LENGTHS, "Period")] = None,
    window: Annotated[int, _WINDOW] = 4,
    profile: MissionProfile | None = None,
    use_rise_c: q.UseRise = 0,
    test_rise_c: q.RiseOnTest = 0,
    use_voltage: q.UseVoltage | None = None,
    beta: q.Beta | None = None,
) -> RateTrend:
    """Each period's FIT, a rolling FIT over the last `window` periods, and whether the rate has a trend.

    `by` names the column of dates, date codes or quarters, if its header does not show it. `period` gathers them by
    "month", "quarter", "half-year" or "year". A rising trend holds a Pass back. The rest is as in `failure_rate`.
    """
    lots = Pool.of(tests, ea, use_rise_c, test_rise_c, "exact")
    pool, junction = pool_in_use(lots, use_c, profile, use_voltage, beta)
    periods = periods_in(tests.reset_index(drop=True).iloc[pool.lots.index], by, period)
    at, code = np.unique(periods.numbers, return_inverse=True)
    if not 3 <= len(at) <= MOST_PERIODS:
        raise InputError(f"The table covers {count(len(at), periods.length)}, and a trend needs 3 to {MOST_PERIODS}.")
    energy = pool.rate(junction, confidence).leading_ea
    failures = np.bincount(code, pool.lots["failures"])
    hours = np.bincount(code, pool.lots["device_hours"] * pool.factors(energy, junction))
    order = np.argsort(code, kind="stable")
    first, after = np.searchsorted(code[order], at.searchsorted([at - window + 1, at + 1]))

    def bounds(starts: Array) -> Array:
        each = (pool.only(order[start:end]) for start, end in zip(starts, after, strict=True))
        return np.array([own.safe_fit(junction, confidence) for own in each])

    found = trend_of(failures, hours, at) if pool.failures else Trend(Ratio(None, 0, math.inf), 0, hours / hours.sum())
    chance, rolling = float(special.chdtrc(1, 2 * found.rise)), bounds(first)
    is_trend = pool.failures >= LEAST_FAILURES and not found.growth.low <= 1 <= found.growth.high
    trend = ("rising" if found.growth.low > 1 else "falling") if is_trend else None
    is_uneven = bool(pool.failures) and log_scatter_odds(failures, found.shares) > -math.log(1 - LEVEL)
    odd = periods.labels[at[np.argmax(special.kl_div(failures, pool.failures * found.shares) * (failures > 0))]]
    said = (
        f"The periods scatter by more than chance explains, most of all {odd}. Look there for a bad lot: it can make "
        "a trend appear, or hide one."
    )
    doubted = trend == "rising" or is_uneven or pool.is_storage or (beta is None and pool.runs_below_use)
    grounds = [
        Ground("Periods in", f"{periods.header}, read as {periods.read}", origin=MEASURED, name="by"),
        *pool_grounds(pool, None, junction),
        *place_grounds(pool, junction),
    ]
    where, rolled = place(pool.use, junction, use_rise_c, brief=True), min(window, int(at[-1]) + 1)
    last = f"the {periods.length if rolled == 1 else count(rolled, periods.length) + ' to'} {periods.labels[at[-1]]}"
    what = f"{where}, {last} {'shows' if rolled == 1 else 'show'}"
    return RateTrend(
        headline=Headline(f"Upper bound for {last}", rolling[-1], "FIT", target=target_fit),
        verdict=None if target_fit is None else judge(rolling[-1] <= target_fit, doubted=doubted),
        findings=[
            *([UNEVEN(said)] if is_uneven else []),
            *with_early_life(pool, None),
            *pool_findings(pool, junction, confidence),
        ],
        words=lambda r: _words(r, periods, failures, hours, found, what, confidence, grounds),
        by=periods.header,
        growth=found.growth.value,
        growth_limits=found.growth[1:],
        p_value=chance,
        trend=trend,
        fit=rolling[-1],
        target_fit=target_fit,
        period=periods.length,
        labels=tuple(periods.labels[number] for number in at),
        numbers=at,
        fits=bounds(np.append(0, after[:-1])),
        point_fits=1e9 * failures / hours,
        rolling_fits=rolling,
    )


def _trend_sentence(r: RateTrend, failures: float) -> str:
    if failures < LEAST_FAILURES:
        return f"A trend needs {LEAST_FAILURES} failures, and the table has {show(failures) if failures else 'none'}."
    if r.trend is None:
        return f"No trend was found ({p_text(r.p_value)})."
    pace = f"{three_digits(r.growth, target=1)} times a {r.period}" if r.growth and r.growth < math.inf else "steeply"
    return f"The rate is {r.trend}, {pace} ({p_text(r.p_value)})."


def _words(
    r: RateTrend,
    periods: Periods,
    failures: Array,
    hours: Array,
    found: Trend,
    what: str,
    confidence: float,
    grounds: list[Ground],
) -> Words:
    assert r.headline is not None
    said = f"{what} {at_most(r.headline, confidence)}"
    if r.verdict:
        side = {PASS: "within", FAIL: "above"}.get(r.verdict, "against")
        said = f"{r.verdict.word}: {said}, {side} the target of {show(r.target_fit or 0, 6)}"
    growth, low, high = found.growth.cells
    ends = " to ".join(end if isinstance(end, str) else show(end, 3) for end in (low, high))
    numbers = np.transpose([failures, hours, r.point_fits, r.fits, r.rolling_fits]).tolist()
    columns = "Period", "Failures", "Device-hours in use", "Estimate (FIT)", "Upper bound (FIT)", "Rolling bound (FIT)"
    return Words(
        answer=f"{capital(said)}. {_trend_sentence(r, failures.sum())}",
        figures=[
            Figure(f"Growth in a {periods.length}", growth, "" if isinstance(growth, str) else "times"),
            Figure(f"Its {percent(LEVEL)} limits", ends),
            Figure("p-value", r.p_value),
            Figure("Failures", failures.sum()),
        ],
        grounds=grounds,
        tables=[Table("Each period", columns, [[name, *row] for name, row in zip(r.labels, numbers, strict=True)])],
        working=[
            Step("Each bound, from its own failures and hours", "λ", "10⁹ × M / device-hours in use"),
            Step("The log-likelihood that a trend adds", "ln L(a × growth^period) − ln L(a)", found.rise),
            Step("The chance of so much, with no trend", f"P(χ²(1) > 2 × {precise(found.rise)})", r.p_value),
        ],
        assumptions=[
            "Within a period the rate is constant. A trend multiplies it by one factor from each period to the next.",
            "A trend is claimed where the 95 % limits of the growth exclude 1. Few failures widen them a little.",
            "Where no trend is found, a slow one may still be hidden. The limits of the growth say how large.",
            "The verdict is on the last rolling bound. A rising trend holds a Pass back, since that bound lags behind.",
        ],
    )
