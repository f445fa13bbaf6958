"""Failure rates of groups. Given the failures of two groups together, one's own count is binomial."""

import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np
from scipy import special

from relnb.core.arguments import LifeTests, MissionProfile
from relnb.core.checks import Array, InputError
from relnb.core.declarations import Like
from relnb.core.digits import percent, precise, show
from relnb.core.findings import Finding, note, warning
from relnb.core.phrases import quoted
from relnb.core.result import Figure, Ground, Step, Table, Words, method
from relnb.core.user_columns import others_of
from relnb.methods.groups import ratios
from relnb.methods.groups.ratios import Compared, Groups, Ratio
from relnb.methods.life.arguments import Confidence
from relnb.methods.rates import quantities as q
from relnb.methods.rates.agreement import FALSE_ALARMS, chance_of_at_least, disagreeing, disagreement
from relnb.methods.rates.pooled_in_use import pool_in_use
from relnb.methods.rates.pooling import Pool
from relnb.methods.rates.table_checks import early_rows
from relnb.methods.rates.use_conditions import place, with_usual_temperature
from relnb.methods.rates.wording.pooling import CONSTANT_RATE, evidence, place_grounds, pool_findings

SOURCE = "The exact conditional test of two Poisson rates: Przyborowski and Wilenski, Biometrika 31 (1940)"
ON_ENERGY = note("ratio-rests-on-energy", "The groups ran at different temperatures, so their ratio rests on Ea.")
TESTS_DIFFER = warning("group-tests-differ", "The groups had different kinds of test, or voltages with no β.")


def rate_ratio(failures: Array, hours: Array, confidence: float) -> Ratio:
    """The second rate over the first. Its limits are Clopper and Pearson's on the second's share of the failures.

    >>> [round(x, 4) for x in rate_ratio(np.array([1, 3]), np.array([693_000, 231_000]), 0.9)]
    [9.0, 0.9926, 232.4519]
    """
    (first, second), tail, scale = failures.tolist(), (1 - confidence) / 2, float(hours[0] / hours[1])

    def least_odds(own: float, other: float) -> float:
        share = float(special.betaincinv(own, other + 1, tail)) if own else 0
        return share / (1 - share)

    value = scale * second / first if first else math.inf if second else None
    return Ratio(value, scale * least_odds(second, first), scale / least_odds(first, second) if first else math.inf)


def chance_if_alike(failures: Array, hours: Array) -> float:
    """Twice the smaller binomial tail. With over two groups, the least of each against the rest, × their number."""
    total, share = failures.sum(), hours / hours.sum()
    tails = chance_of_at_least(failures, total, share), chance_of_at_least(total - failures, total, 1 - share)
    return min(1.0, 2 * float(np.min(tails)) * (len(hours) if len(hours) > 2 else 1))


class RatesCompared(Compared):
    """For each group, the reference first, `fits` has its rate in use and that rate's two limits."""

    failures: Array
    use_hours: Array
    fits: Array
    where: str


@method("Failure rates compared", SOURCE, with_usual_temperature)
def compare_rates(
    tests: LifeTests,
    *,
    by: ratios.By = None,
    ea: q.DefaultEnergy = 0.7,
    confidence: Annotated[Confidence, Like(label="Confidence of the limits")] = 0.9,
    least_ratio: ratios.LeastRatio = None,
    reference: ratios.Reference = None,
    use_c: q.AirOrJunction | None = None,
    profile: MissionProfile | None = None,
    use_rise_c: q.UseRise = 0,
    test_rise_c: q.RiseOnTest = 0,
    use_voltage: q.UseVoltage | None = None,
    beta: q.Beta | None = None,
) -> RatesCompared:
    """Each group's failure rate over that of the `reference`, or of the first, with exact two-sided limits.

    `by` is a role or your own header. `least_ratio` is of lives, as in `compare_life`: at 0.5, a group passes if its
    rate is shown to be at most twice the reference's. The other arguments are those of `failure_rate`.
    """
    pool, junction = pool_in_use(
        Pool.of(tests, ea, use_rise_c, test_rise_c, "exact"), use_c, profile, use_voltage, beta
    )
    likely = "process", *others_of(tests), "lot", "device", "temp_c"
    groups = ratios.groups_in(tests.reset_index(drop=True).iloc[pool.lots.index], by, reference, likely, least_ratio)
    if not pool.failures:
        raise InputError("No unit failed in any group, so the rates have no ratio. A FIT table gives each one's bound.")
    energy = pool.rate(junction, confidence).leading_ea
    failures = np.bincount(groups.codes, pool.lots["failures"])
    hours = np.bincount(groups.codes, pool.lots["device_hours"] * pool.factors(energy, junction))
    found = {
        name: rate_ratio(failures[[0, at]], hours[[0, at]], confidence) for at, name in enumerate(groups.names) if at
    }
    worst = ratios.worst_of({name: ratio.inverse for name, ratio in found.items()}, least_ratio)
    doubts, chance = list(_doubts(pool, groups, energy)), chance_if_alike(failures, hours)
    tails = (1 - confidence) / 2, (1 + confidence) / 2
    ends = np.nan_to_num(special.gammaincinv(failures, tails[0])), special.gammaincinv(failures + 1, tails[1])
    is_doubted = pool.is_storage or any(doubt.code != ON_ENERGY.name for doubt in doubts)
    grounds = [*groups.grounds(reference), *evidence(pool, None), *place_grounds(pool, junction)]
    return RatesCompared(
        headline=ratios.headline("Rate", worst, groups.names[0], found[worst], least_ratio and 1 / least_ratio),
        verdict=ratios.verdict_on(found[worst].inverse, least_ratio, doubted=is_doubted),
        findings=[*doubts, *pool_findings(pool, junction, 0.5)],
        words=lambda r: _words(r, worst, confidence, [*grounds, Ground("Energy for all failures", energy, "eV")]),
        by=by or groups.column,
        reference=groups.names[0],
        ratios=found,
        p_value=chance,
        differs=chance < 1 - confidence,
        least_ratio=least_ratio,
        failures=failures,
        use_hours=hours,
        fits=np.transpose(1e9 * np.array([failures, *ends]) / hours),
        where=place(pool.use, junction, use_rise_c),
    )


def _doubts(pool: Pool, groups: Groups, energy: float) -> Iterator[Finding]:
    pools = [pool.only(groups.codes == at) for at in range(len(groups.names))]
    for name, own in zip(groups.names, pools, strict=True):
        yield from disagreeing(disagreement(own, FALSE_ALARMS / len(pools)), f"The lots of {quoted(name)}")
    if len({tuple(own.exposure[0]) for own in pools}) > 1:
        yield ON_ENERGY(
            f"The groups ran at different temperatures, so the ratio holds only if Ea is {show(energy)} eV."
        )
    volts = {frozenset(own.lots["voltage"].dropna().abs()) for own in pools} - {frozenset()}
    if len(volts) > 1 and pool.use.beta is None and groups.column != "voltage":
        yield TESTS_DIFFER(
            "The groups ran at different voltages, so a difference may come from the voltage. If they are used at one "
            "voltage, give it, with its coefficient β."
        )
    early, is_named = early_rows(pool.lots)
    if (
        is_named
        and groups.column != "test"
        and len({frozenset(early[groups.codes == at]) for at in range(len(pools))}) > 1
    ):
        yield TESTS_DIFFER(
            "Not every group had the same mix of early-life tests and long tests. Young parts fail faster, so a "
            "difference may come from the test. Compare the rows of one kind of test."
        )


def _words(r: RatesCompared, worst: str, confidence: float, grounds: list[Ground]) -> Words:
    own = np.column_stack([r.failures, r.use_hours, r.fits[:, 0]]).tolist()
    columns = "Group", "Failures", "Device-hours in use", "Estimate (FIT)", "Ratio of rates", "Lower", "Upper"
    (first, first_hours, _), (second, hours, _) = own[0], own[1 + list(r.ratios).index(worst)]
    ratio = f"({second:g} / {precise(hours)}) / ({first:g} / {precise(first_hours)})"
    needed = f"a rate of at most {show(1 / (r.least_ratio or 1))} times"
    return Words(
        answer=ratios.answer(r, worst, "{} has {} the failure rate of {}", confidence, needed),
        figures=[Figure("p-value", r.p_value), Figure("Groups", len(own)), Figure("Failures", r.failures.sum())],
        grounds=grounds,
        tables=[Table(f"Each group {r.where}, with {percent(confidence)} limits", columns, ratios.ratio_rows(r, own))],
        working=[
            Step(f"The rate of {quoted(worst)} over the reference's", ratio, r.ratios[worst].cells[0]),
            Step(
                "If the rates are alike, the failures fall to each group in proportion to its hours in use",
                "p = 2 × the smaller binomial tail" + (f" of any group × {len(own)}" if own[2:] else ""),
                r.p_value,
            ),
        ],
        assumptions=[
            *CONSTANT_RATE,
            "The limits are exact and two-sided, for each group by itself. The p-value is twice the smaller tail, "
            "which agrees with them. Some programs use another rule, and give a smaller one.",
        ],
    )
