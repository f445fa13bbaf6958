"""The early-life failure rate (ELFR) that an oven test shows, in ppm over a period of use."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np
from scipy.special import gammainc

from relnb.core.arguments import LifeTests, MissionProfile
from relnb.core.checks import POSITIVE, Array, InputError, Range
from relnb.core.content import MEASURED
from relnb.core.declarations import Arg, Like, assumed
from relnb.core.digits import count, percent, precise, show, span
from relnb.core.findings import Finding, note, warning
from relnb.core.phrases import capital
from relnb.core.result import Figure, Ground, Headline, Result, Step, Table, Words, method
from relnb.core.verdicts import FAIL, PASS, judge
from relnb.methods.quantities import Confidence
from relnb.methods.rates import quantities as q
from relnb.methods.rates.agreement import Disagreement, disagreeing, disagreement, group_name
from relnb.methods.rates.poisson import bound_step
from relnb.methods.rates.pooled_in_use import pool_in_use
from relnb.methods.rates.pooling import Pool
from relnb.methods.rates.table_checks import LIFE_TEST, LONGEST_EARLY, early_rows, kinds_of_test, label, row_names
from relnb.methods.rates.use_conditions import place, with_usual_temperature
from relnb.methods.rates.wording.pooling import HEAVY_LOSS, place_grounds, pool_findings
from relnb.methods.rates.wording.voltage import voltage_assumption, voltage_grounds

SOURCE = "A Weibull law of known shape, as for early failures in IEC 60749-43, 5.2, with the chi-square bound"
APART = note("long-tests-apart", "Life tests other than early-life tests are left out of the ELFR.")
GUESSED = warning("early-rows-guessed", "Rows are left out of the ELFR whose failures may be early ones.")
NO_EARLY = warning("no-early-life-test", "An ELFR rests on long life tests, whose parts may have been screened.")
_SHAPE = assumed(
    Range("a Weibull shape from 0.01 to 1", 0.01, 1),
    "Early shape m",
    help="Below 1, the rate falls with age. At 1 it is constant. Use a value from your own readouts, if you have some.",
)
_TARGET = Arg(POSITIVE, "Target for early failures", "ppm", "Leave it blank if you need no verdict.")
_MOST_ROWS = 60
_RARE = 0.02  # the chance of so many failures in the other tests


def worth(units: Array, use_hours: Array, period_hours: float, shape: float | Array) -> Array:
    """units × (hours × AF / period)^shape: the units, watched for the whole period, that each row is worth.

    >>> round(float(worth(np.array(2400), np.array(48 * 77.645), 8760, 0.5)))
    1565
    """
    return np.asarray(units * (use_hours / period_hours) ** shape)


class EarlyLife(Result):
    """`ppm` is the upper bound over `period_hours`, and `fit` its mean rate. `ppms` has it at each of `shapes`.

    If the lots disagree, every figure is that of the odd group alone.
    """

    ppm: float
    fit: float
    shape: float
    period_hours: float
    target_ppm: float | None
    units: float
    failures: int
    shapes: Array
    ppms: Array


@method("Early-life failure rate (ELFR)", SOURCE, with_usual_temperature)
def early_life_rate(
    tests: LifeTests,
    *,
    shape: Annotated[float, _SHAPE] = 0.5,
    period_hours: Annotated[q.Period, Like(label="Early period", help="Give it in powered hours.")] = 8760,
    use_c: q.AirOrJunction | None = None,
    ea: q.DefaultEnergy = 0.7,
    confidence: Confidence = 0.6,
    target_ppm: Annotated[float | None, _TARGET] = None,
    profile: MissionProfile | None = None,
    use_rise_c: q.UseRise = 0,
    test_rise_c: q.RiseOnTest = 0,
    use_voltage: q.UseVoltage | None = None,
    beta: q.Beta | None = None,
) -> EarlyLife:
    """The upper bound on the share that fails in the first `period_hours` of use, in ppm.

    It takes the rows that are named as early-life tests, and burn-ins or unnamed lots of up to 168 hours.
    If there are none, it takes all.
    The other arguments are those of `failure_rate`.

    >>> import pandas as pd
    >>> round(early_life_rate(pd.DataFrame({"units": [2400], "hours": 48, "temp_c": 125, "failures": 0})).ppm)
    585
    """
    whole = Pool.of(tests, ea, use_rise_c, test_rise_c, "exact")
    early, _ = early_rows(whole.lots)
    pool, junction = pool_in_use(whole.only(early) if early.any() else whole, use_c, profile, use_voltage, beta)
    units, hours = (pool.lots[name].to_numpy() for name in ("units", "hours"))
    if np.isnan(units * hours).any():
        raise InputError("An ELFR needs each lot's units and its hours. Device-hours do not say how old the units got.")
    # The least favourable of the energies that the table allows keeps the confidence.
    energy = min(
        pool.credible(), key=lambda e: worth(units, hours * pool.factors(e, junction), period_hours, shape).sum()
    )
    factors, shapes = pool.factors(energy, junction), np.linspace(0.1, 1, 19)
    each = worth(units, hours * factors, period_hours, shape)
    # Failures are expected in proportion to each row's worth, so that stands in for its hours.
    odd = disagreement(replace(pool, ea=energy, lots=pool.lots.assign(device_hours=each / factors, ea=np.nan)))
    is_missed = target_ppm is not None and min(1e6 * pool.bound(confidence) / each.sum(), 1e6) > target_ppm
    own = pool.lots.index.isin((odd.odd.pool if odd else pool).lots.index)
    quoted, (units, hours, factors, each) = pool.only(own), (part[own] for part in (units, hours, factors, each))
    bound = quoted.bound(confidence)

    def allowed(others: Pool) -> float:
        others, _ = pool_in_use(others, use_c, profile, use_voltage, beta)
        ages = others.lots["hours"].to_numpy() * others.factors(energy, junction)
        return float(bound / each.sum() * worth(others.lots["units"].to_numpy(), ages, period_hours, shape).sum())

    choice = list(_choice(whole, early, allowed))
    ppm = float(min(1e6 * bound / each.sum(), 1e6))
    name = f"Failed in the first {show(period_hours)} h{', in the odd group' if odd else ''}, at most"
    is_doubted = (
        bool(odd)
        or pool.is_storage
        or (beta is None and pool.runs_below_use)
        or GUESSED.among(choice)
        or NO_EARLY.among(choice)
    )
    return EarlyLife(
        headline=Headline(name, ppm, "ppm", target=target_ppm),
        verdict=None if target_ppm is None else judge(not is_missed, doubted=is_doubted),
        findings=[
            *choice,
            *disagreeing(odd),
            *(f for f in pool_findings(pool, junction, confidence) if f.code != HEAVY_LOSS.name),
        ],
        words=lambda result: _words(result, quoted, odd, junction, energy, factors, each, confidence),
        ppm=ppm,
        fit=1e9 * bound / each.sum() / period_hours,
        shape=shape,
        period_hours=period_hours,
        target_ppm=target_ppm,
        units=units.sum(),
        failures=quoted.failures,
        shapes=shapes,
        ppms=1e6 * np.minimum([bound / worth(units, hours * factors, period_hours, m).sum() for m in shapes], 1),
    )


def _choice(whole: Pool, early: Array, allowed: Callable[[Pool], float]) -> Iterator[Finding]:
    """`allowed` gives the early failures that the bound allows in other tests, or NaN if their ages are unknown."""
    if (longest := whole.lots["hours"][early].max()) > LONGEST_EARLY:
        yield NO_EARLY(
            f"A row of {show(longest)} h counts as an early-life test, by its own name or by the one above it. "
            "If it is a life test, the ppm is too low: name it HTOL."
        )
    if not early.any():
        yield NO_EARLY(
            "No row is known to be an early-life test, so all rows were used. "
            "Parts for a life test are often screened first, which hides early failures. If these were not, name "
            "the test ELFR."
        )
    elif not early.all():
        left = whole.only(~early)
        by_length = kinds_of_test(left.lots) != LIFE_TEST
        why = f"longer than {LONGEST_EARLY} h" if by_length.all() else "not named as an early-life test"
        said = f"Left out as {why}: {count(len(left.lots), 'row')}, with {count(left.failures, 'failure')}."
        step = "Name each row's test, as ELFR or HTOL." if by_length.any() else "Find out when and why they failed."
        advice = f"If those were early failures, the ppm is too low. {step}"
        is_excess = left.failures and gammainc(left.failures, allowed(left)) < _RARE
        yield GUESSED(f"{said} {advice}") if is_excess or left.lots["failures"][by_length].any() else APART(said)


def _words(
    r: EarlyLife,
    pool: Pool,
    odd: Disagreement | None,
    junction_c: float,
    energy: float,
    factors: Array,
    each: Array,
    confidence: float,
) -> Words:
    assert r.headline is not None
    lots, where = pool.lots[:_MOST_ROWS], place(pool.use, junction_c, pool.use_rise_c, brief=True)
    where = f"in the odd group, {where}" if odd else where
    said = (
        f"{where}, at most {r.headline.text} fail in the first {show(r.period_hours)} h, with {percent(confidence)} "
        f"confidence and a Weibull shape of {show(r.shape)}."
    )
    if r.verdict:
        does = {PASS: "meets", FAIL: "misses"}.get(r.verdict, "does not yet show")
        said = f"{r.verdict.word}: {said} That {does} the target of {show(r.target_ppm or 0, 6)} ppm."
    numbers = np.column_stack(
        [lots[["units", "hours", "junction_c", "failures"]], factors[:_MOST_ROWS], each[:_MOST_ROWS]]
    )
    rows = [[label(name), *row] for name, row in zip(row_names(lots), numbers.tolist(), strict=True)]
    terms = [
        f"{precise(n)} × ({precise(h)} × {precise(af)} / {precise(r.period_hours)})^{precise(r.shape)}"
        for n, h, _, _, af, _ in numbers[:6]
    ]
    bound, columns = (
        bound_step(r.failures, confidence, "exact"),
        ("Lot", "Units", "Hours", "Junction (°C)", "Failures", "AF", "Worth in units"),
    )
    return Words(
        answer=capital(said),
        figures=[
            Figure(f"Upper bound, {percent(confidence)}", r.ppm, "ppm"),
            Figure("Mean rate in the period", r.fit, "FIT"),
            Figure("Units", r.units),
            Figure("Failures", r.failures),
            Figure("At a constant rate", r.ppms[-1], "ppm"),
        ],
        grounds=[
            Ground(
                "Early-life tests",
                f"{count(len(pool.lots), 'row')}, of {span(pool.lots['hours'].min(), pool.lots['hours'].max())} h",
                origin=MEASURED,
            ),
            *([Ground("Lots quoted", f"{group_name(odd.odd)} alone", origin=MEASURED)] if odd else []),
            q.ARRHENIUS,
            Ground("Energy for all failures", energy, "eV"),
            *voltage_grounds(pool),
            *place_grounds(pool, junction_c),
        ],
        tables=[
            Table(
                f"The rows that count{f', up to the first {_MOST_ROWS}' if len(each) > _MOST_ROWS else ''}",
                columns,
                rows,
            )
        ],
        working=[
            Step(
                "The tests' worth, in units that ran for the period",
                " + ".join([*terms, *(["…"] if each[6:].size else [])]),
                each.sum(),
            ),
            bound,
            Step(
                "The hazard over the period, which the share that fails never exceeds",
                f"10⁶ × {precise(float(bound.value))} / {precise(each.sum())}",
                r.ppm,
                "ppm",
            ),
        ],
        assumptions=[
            "The tested parts had the same factory tests and burn-in as those that are shipped, and no more.",
            "The hazard grows as the age to the power of the shape. The confidence allows for no error in the shape.",
            voltage_assumption(pool),
        ],
    )
