"""The failure rate that a table of life tests shows. The two bounds themselves are in `pooling`."""

import pandas as pd

from relnb.core.arguments import LifeTests, MissionProfile
from relnb.core.checks import Array
from relnb.core.digits import show
from relnb.core.findings import Finding, note, warning
from relnb.core.frames import FIGURES
from relnb.core.result import Headline, method
from relnb.core.verdicts import PASS, judge
from relnb.methods.conventions import INTERSIL, YEAR
from relnb.methods.laws.arrhenius import temperatures_around
from relnb.methods.laws.hazards import mttf_of
from relnb.methods.quantities import Confidence, Constants
from relnb.methods.rates import quantities as q
from relnb.methods.rates.agreement import bound_label, disagreeing, disagreement, group_name, highest_own_bound
from relnb.methods.rates.pooled_in_use import Service, pool_in_use, service
from relnb.methods.rates.pooling import Pool
from relnb.methods.rates.rate_over_use import UseFigures, use_figures
from relnb.methods.rates.table_checks import early_rows
from relnb.methods.rates.use_conditions import with_usual_temperature
from relnb.methods.rates.wording.pooling import pool_findings, ppm_findings, summed_note
from relnb.methods.rates.wording.rate_in_use import Judgement, words

PROCESS_SHORT = warning("process-short-of-target", "Pooled processes meet the target, but one by itself does not.")
WITH_EARLY = note("early-life-pooled", "Early-life tests are pooled with long ones, at one constant rate.")


def least_shown(pool: Pool, junction_c: float, confidence: float) -> tuple[str, float] | None:
    """Of several processes, the one with the least time on test, and the bound that its own lots show."""
    names = pool.lots["process"].to_numpy()
    worth = pd.Series(pool.lots["device_hours"].to_numpy() * pool.pace(pool.ea)).groupby(names).sum()
    if len(worth := worth.drop("", errors="ignore")) < 2:
        return None
    return str(worth.idxmin()), pool.only(names == worth.idxmin()).rate(junction_c, confidence).safe_fit


def against_target(target_fit: float, whole: Service, own: Service | None) -> Judgement:
    """Lots that disagree, with `own` as the odd group, are judged group by group."""
    pool, junction, confidence, fit = whole.pool, whole.rate.junction_c, whole.rate.confidence, whole.rate.safe_fit
    if own:
        fit = max(fit, own.rate.safe_fit, highest_own_bound(pool, junction, confidence))
    verdict = judge(fit <= target_fit, doubted=pool.is_storage or (pool.use.beta is None and pool.runs_below_use))
    least = least_shown(pool, junction, confidence) if verdict == PASS else None
    short = least if least and least[1] > target_fit else None
    return Judgement(verdict, target_fit, fit, needs_credit=(whole.heat_alone or 0) > target_fit, short=short)


def _short_of_target(name: str, fit: float) -> Finding:
    return PROCESS_SHORT(
        f"The target is met by the processes together: “{name}” by itself shows only {show(fit)} FIT. "
        "Check that they are made alike, or quote each one from its own tests."
    )


def with_early_life(pool: Pool, period_hours: float | None) -> list[Finding]:
    early, is_named = early_rows(pool.lots)
    said = WITH_EARLY(
        "Early-life tests are pooled here with long ones, as vendors do for a FIT. A constant rate from long tests "
        "understates the first year: for that, use the early-life failure rate (ELFR)."
    )
    return [said] if early.any() and not early.all() and (is_named or period_hours) else []


class FailureRate(UseFigures):
    """`safe_fit` is the gamma bound, which holds its confidence. `fit` and `mttf_hours` are by Eq. 6.

    Where the lots disagree, `odd_group` names those that stand out and `odd_fit` is their own gamma bound.
    Both are None otherwise.

    `field_years` is the use that the longest-tested units have seen, for the mechanism
    with the largest share, or None if the table gives only device-hours.

    `heat_alone` is the gamma bound with no regard to voltage, or None without `beta`.
    Over a profile every rate is the mean for a powered hour, but the curves are for a steady temperature.
    """

    main_table = FIGURES  # Its tables are by Eq. 6, which is not the figure to quote.
    fit: float
    safe_fit: float
    heat_alone: float | None
    odd_group: str | None
    odd_fit: float | None
    point_fit: float
    mttf_hours: float
    failures: int
    device_hours: float
    field_years: float | None
    shares: tuple[tuple[str, float], ...]
    temps_c: Array
    fits: Array
    safe_fits: Array
    parts: Array


@method("Failure rate from life tests", INTERSIL, with_usual_temperature)
def failure_rate(
    tests: LifeTests,
    *,
    use_c: q.AirOrJunction | None = None,
    confidence: Confidence = 0.6,
    ea: q.DefaultEnergy = 0.7,
    use_rise_c: q.UseRise = 0,
    test_rise_c: q.RiseOnTest = 0,
    target_fit: q.Target | None = None,
    conventions: Constants = "exact",
    lowest_ea: q.LowestEnergy | None = None,
    use_voltage: q.UseVoltage | None = None,
    beta: q.Beta | None = None,
    profile: MissionProfile | None = None,
    period_hours: q.Period | None = None,
) -> FailureRate:
    """The upper bound on the failure rate in use, in FIT.

    Use is at `use_c` or over a `profile`, and with neither at 55 °C. `period_hours` asks for ppm in that time.
    With `beta`, per volt, each lot is credited for its own voltage over `use_voltage`, or over the profile's voltages.
    `ea` serves failures that have no energy of their own, and tests without failures.
    `use_rise_c` is added to each temperature in use, and `test_rise_c` to rows without a `rise_c`.
    `lowest_ea` is the lowest energy of any mechanism that the part may have, seen or not.
    A target is judged on `safe_fit`. If the lots disagree, each group with a failure must also meet it by itself.
    Rows at 0 V are left out.

    >>> lot = pd.DataFrame({"units": [231], "hours": [1000], "temp_c": [125], "failures": [0]})
    >>> round(failure_rate(lot).fit, 1)
    51.1
    """
    lots = Pool.of(tests, ea, use_rise_c, test_rise_c, conventions, lowest_ea)
    pool, junction = pool_in_use(lots, use_c, profile, use_voltage, beta)
    whole, found = service(pool, junction, confidence), disagreement(pool)
    own = service(found.odd.pool, junction, confidence) if found else None
    judged = None if target_fit is None else against_target(target_fit, whole, own)
    rate, steady, quoted = whole.rate, pool.steady(), own or whole
    hottest = junction - use_rise_c if use_c is None else use_c
    temps = temperatures_around(hottest)
    parts, shares = rate.bound * steady.weights(temps + use_rise_c), rate.weights / rate.weights.sum()
    return FailureRate(
        headline=Headline(bound_label(found), quoted.rate.safe_fit, "FIT", target=target_fit),
        verdict=judged.verdict if judged else None,
        findings=[
            *disagreeing(found),
            *([_short_of_target(*judged.short)] if judged and judged.short else []),
            *pool_findings(pool, junction, confidence),
            *ppm_findings(quoted, period_hours),
            *with_early_life(pool, period_hours),
            *([summed_note(f"{show(rate.fit)} FIT")] if rate.differs else []),
        ],
        words=lambda result: words(result.headline, judged, whole, found, own, period_hours),
        **use_figures(pool.use, hottest, rate.safe_fit, whole.shares, period_hours),
        fit=rate.fit,
        safe_fit=rate.safe_fit,
        heat_alone=whole.heat_alone,
        odd_group=group_name(found.odd) if found else None,
        odd_fit=own.rate.safe_fit if own else None,
        point_fit=rate.point_fit,
        mttf_hours=mttf_of(rate.fit),
        failures=pool.failures,
        device_hours=pool.exposure[1].sum(),
        field_years=float(whole.covered.max() / YEAR) if whole.covered.size else None,
        shares=tuple((m.name, float(share)) for m, share in zip(rate.mechanisms, shares, strict=True)),
        temps_c=temps,
        fits=parts.sum(axis=0),
        safe_fits=steady.safe_fit(temps + use_rise_c, confidence),
        parts=parts,
    )
