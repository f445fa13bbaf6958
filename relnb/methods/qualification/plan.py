"""Whether a table of life tests covers a mission profile, by the method of the standard's Table 4."""

from dataclasses import replace
from types import EllipsisType
from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from relnb.core.arguments import MissionProfile, PlannedTests
from relnb.core.checks import Array, InputError
from relnb.core.declarations import Arg
from relnb.core.result import Result, method
from relnb.methods.acceleration import grounds
from relnb.methods.acceleration.coefficients import Coefficients, coefficients_of, drawn_factors
from relnb.methods.acceleration.mission_profile import damp_at_junction, exposure, unit_of
from relnb.methods.acceleration.quantities import Budget, FittedFrom, FittedWith, SelfHeating
from relnb.methods.acceleration.voltage_credit import credit_of, without_credit
from relnb.methods.conventions import IEC
from relnb.methods.laws.hazards import cumulative_hazard, fraction_failed
from relnb.methods.laws.voltage_law import Credit
from relnb.methods.profile_checks import Profile, check_same_units, like_shares, profile_columns, shares_as_hours
from relnb.methods.qualification import findings, wording
from relnb.methods.qualification.flat_arguments import FLAT, as_flat, rows_named, with_flat
from relnb.methods.qualification.planned_stresses import daily_cycles, lacking, stress_of
from relnb.methods.qualification.planned_tests import COLUMNS, Row, check_planned_tests, failed_tests
from relnb.methods.qualification.stresses import LifeTest, Stress, by_lots, by_mechanism, deciding, hurdles
from relnb.methods.qualification.trial_forecast import failed_by_trial
from relnb.methods.qualification.verdict import PlanVerdict, fraction_shown, ranges_of
from relnb.methods.quantities import Confidence, Constants, Fraction
from relnb.methods.rates.table_checks import repeated_lots, repeated_rows
from relnb.methods.wear_out.fitted_target import with_doubt
from relnb.methods.wear_out.target import Target

SIZES = 11, 22, 45, 77, 154, 231
# A flat argument that is left out, as `...`, leaves its cell as it is. None clears the cell.
Flat: TypeAlias = Annotated[float | EllipsisType | None, Arg(None, "A cell of the planned tests")]


def equal_share(fraction: float, mechanisms: int) -> float:
    """1 − (1 − F)^(1/k): what each of k mechanisms may fail, if together they may fail F.

    >>> round(equal_share(0.19, mechanisms=2), 6)
    0.1
    """
    return fraction_failed(cumulative_hazard(fraction) / mechanisms)


class Qualification(Result):
    """`shown` is the fraction failed in life that the planned tests rule out.

    `worst_shown` is the same with every coefficient at the least favourable end of Table 8's range.
    `units` is the largest sample, and `needed` has each test's times for the usual sample sizes.
    """

    tests: tuple[LifeTest, ...]
    shown: float
    worst_shown: float
    units: int
    needed: Array
    stresses: tuple[Stress, ...]
    verdict: PlanVerdict


class _Terms(NamedTuple):
    fraction: float
    confidence: float
    shared: bool
    conventions: str


def _in_table_form(given: dict[str, Any]) -> dict[str, Any]:
    table = with_flat(given["tests"], {name: given[name] for name in FLAT if given[name] is not ...})
    return {name: value for name, value in given.items() if name not in FLAT} | {"tests": table}


@method("Qualification plan", IEC, recorded=_in_table_form)
def qualification_plan(
    profile: MissionProfile,
    *,
    tests: PlannedTests | None = None,
    test_rise_c: SelfHeating | None = None,
    fraction: Fraction = 0.001,
    confidence: Confidence = 0.6,
    budget: Budget = "shared",
    units: Flat = ...,
    failures: Flat = ...,
    operating_hours: Flat = ...,
    operating_c: Flat = ...,
    operating_voltage: Flat = ...,
    operating_ea: Flat = ...,
    operating_beta: Flat = ...,
    operating_shape: Flat = ...,
    humidity_hours: Flat = ...,
    humidity_c: Flat = ...,
    humidity_pct: Flat = ...,
    humidity_exponent: Flat = ...,
    humidity_shape: Flat = ...,
    cycling_cycles: Flat = ...,
    cycling_swing_c: Flat = ...,
    cycling_exponent: Flat = ...,
    cycling_shape: Flat = ...,
    storage_hours: Flat = ...,
    storage_c: Flat = ...,
    storage_ea: Flat = ...,
    storage_shape: Flat = ...,
    conventions: Constants = "exact",
    fitted_from: FittedFrom = None,
    fitted_with: FittedWith = None,
) -> Qualification:
    """For each of the `tests`, the time that equals one life and the time that shows `fraction` over the profile.

    `tests` comes from `read_planned_tests` or `aec_q100`. Without it they are the four of the standard's Table 4,
    with 231 units each. `units` and `failures` set every row, and the other flat arguments each set one cell.
    `test_rise_c` is the self-heating of a powered test whose row gives only the air's temperature.
    With a "shared" `budget` the mechanisms together may reach `fraction`; with "each", every one may.
    With life data as `fitted_from`, a blank shape, Ea or β of the operating-life test is fitted, and the confidence
    includes its uncertainty.
    """
    operating = operating_hours, operating_c, operating_voltage, operating_ea, operating_beta, operating_shape
    humidity = humidity_hours, humidity_c, humidity_pct, humidity_exponent, humidity_shape
    cycling = cycling_cycles, cycling_swing_c, cycling_exponent, cycling_shape
    cells = units, failures, *operating, *humidity, *cycling, storage_hours, storage_c, storage_ea, storage_shape
    flat = {name: value for name, value in zip(FLAT, cells, strict=True) if value is not ...}
    rows = profile_columns(profile)
    if (daily := daily_cycles(rows)) is not None:
        rows["cycles_per_day"] = np.nan_to_num(rows["cycles_per_day"], nan=daily)
    if isinstance(tests, pd.DataFrame):
        check_same_units(profile, tests)
    table, terms = with_flat(tests, flat), _Terms(fraction, confidence, budget == "shared", conventions)
    trial = coefficients_of({}, fitted_from, fitted_with)
    claimed, left_out = _stresses(rows, table, trial, test_rise_c, is_own=tests is not None)
    share = equal_share(fraction, len(by_mechanism(claimed))) if terms.shared else fraction
    stresses, credits = map(list, zip(*map(_believed, claimed), strict=True))
    judged = _tests(rows, stresses, share, terms)
    forecasts = (failed_by_trial(rows, s, fitted_from) for s in claimed if s.basis.fitted and fitted_from is not None)
    verdict = PlanVerdict(
        shown=_shown(judged, terms),
        fraction=fraction,
        shared=terms.shared,
        left_out=left_out,
        credits=credits,
        shares=shares_as_hours(rows),
        refuted=_refuted(rows, claimed, terms),
        mixed=any(stress.basis.unsound for stress in claimed),
        by_trial=max(forecasts, default=0),
        failed=tuple(failed_tests(table)),
    )
    judged = [test._replace(enough=_enough(test, judged, verdict)) for test in judged]
    ranges = ranges_of(stresses, judged, terms.shared)
    sizes = [n for n in SIZES if n > 2 * max(test.target.failures for test in judged) + 4]
    return Qualification(
        headline=grounds.shown(min(verdict.shown, fraction) if verdict.met else verdict.shown, fraction),
        verdict=verdict,
        findings=[
            *like_shares(verdict.shares),
            *repeated_lots(f"row {at + 1}" for at in np.flatnonzero(repeated_rows(table))),
            *findings.on_verdict(stresses, judged, verdict),
            *findings.on_cells(stresses, test_rise_c, is_met=verdict.met, has_trial=fitted_from is not None),
            *findings.on_profile(rows, stresses, daily, has_air="ambient_c" in profile),
            *(damp_at_junction(profile, rows) if any("humidity_pct" in s.condition for s in stresses) else ()),
        ],
        words=lambda result: wording.words(result, rows, ranges, sizes),
        tests=tuple(judged),
        shown=verdict.shown,
        worst_shown=ranges.worst,
        units=max(test.units for test in judged),
        needed=np.array([test.target.hours(sizes) for test in judged]),
        stresses=tuple(stresses),
    )


def _stresses(
    profile: Profile, table: pd.DataFrame, trial: Coefficients, rise: float | None, *, is_own: bool
) -> tuple[list[Stress], dict[str, str]]:
    """The tests that the profile can judge, and what it lacks for each of the others."""
    rows: list[Row] = []
    try:
        rows = check_planned_tests(table)
        left_out = {row.name: why for row in rows if (why := lacking(profile, row))}
        fitted = [rows[at].mechanism for at in rows_named("operating_shape", [row.mechanism for row in rows])]
        kept = [
            (row, trial if row.mechanism in fitted else Coefficients({})) for row in rows if row.name not in left_out
        ]
        stresses = [stress_of(profile, row, basis, rise) for row, basis in kept]
    except InputError as error:
        if not is_own:
            raise as_flat(error) from None
        if error.row is None or not rows:
            raise
        name = next(row.name for row in rows if row.at == error.row)
        raise InputError(f"In “{name}”, the {COLUMNS[str(error.field)][1]} {error.problem}") from None
    if not rows:
        raise InputError("has no test that ages the part.", "tests")
    if not stresses:
        raise InputError(
            f"fits none of the tests: it has no {' and no '.join(dict.fromkeys(left_out.values()))}.", "profile"
        )
    return stresses, left_out


def _shown(tests: list[LifeTest], terms: _Terms) -> float:
    return fraction_shown([test.hazard_shown for test in tests if test.counts], terms.shared)


def _tests(rows: Profile, stresses: list[Stress], share: float, terms: _Terms) -> list[LifeTest]:
    """Each row with the lots that stand behind it, and whether it speaks for its mechanism."""
    tests = [_test(rows, stress, [stress], share, terms)._replace(lots=(at,)) for at, stress in enumerate(stresses)]
    lives = [test.planned / test.one_life for test in tests]
    for lots in by_lots(stresses):
        for at in lots:
            if (behind := tuple(other for other in lots if lives[other] >= lives[at] * (1 - 1e-9)))[1:]:
                pooled = _test(rows, stresses[at], [stresses[other] for other in behind], share, terms)
                tests[at] = pooled._replace(lots=behind)
    hazards = {at: test.hazard_shown for at, test in enumerate(tests)}
    leaders = {deciding(hurdles(group, stresses, tests), hazards) for group in by_mechanism(stresses)}
    return [test._replace(counts=at in leaders) for at, test in enumerate(tests)]


def _believed(stress: Stress) -> tuple[Stress, Credit]:
    """The use to judge. Raised to the test's voltage, it gets no credit for that."""
    credit = credit_of(
        stress.setting, stress.use, stress.condition, stress.amount, measured="beta" in stress.basis.fitted
    )
    return stress if credit.believed else stress._replace(use=without_credit(stress.use, stress.condition)), credit


def _refuted(rows: Profile, stresses: list[Stress], terms: _Terms) -> bool:
    """Whether the target is missed with the trial's own values in place of assumed ones that it rules out."""

    def corrected(stress: Stress) -> Stress:
        basis = stress.basis.corrected()
        return stress._replace(basis=basis, setting=basis.in_setting(stress.setting))

    if not any(stress.basis.contradicted for stress in stresses):
        return False
    own = [_believed(corrected(stress) if stress.basis.contradicted else stress)[0] for stress in stresses]
    return _shown(_tests(rows, own, terms.fraction, terms), terms) > terms.fraction


def _enough(test: LifeTest, tests: list[LifeTest], verdict: PlanVerdict) -> float:
    """The time for the test's own share or, if the plan passes with less, for what the others leave."""
    if not (verdict.met and verdict.shared and test.counts) or test.planned >= test.needed:
        return test.needed
    others = sum(other.hazard_shown for other in tests if other.counts and other is not test)
    left = max(cumulative_hazard(verdict.fraction) - others, test.hazard_shown)
    return min(float(replace(test.target, fraction=fraction_failed(left)).hours(test.units)), test.planned)


def _test(rows: Profile, stress: Stress, lots: list[Stress], fraction: float, terms: _Terms) -> LifeTest:
    units, failures = (int(sum(lot.row.cells.get(name, 0) for lot in lots)) for name in ("units", "failures"))
    aged = exposure(rows, stress.clock, stress.setting, stress.condition, terms.conventions, stress.use)
    shape, life = stress.basis.values["shape"], float(aged.counted.sum())
    target = Target(shape, life / aged.on_test.sum(), life, fraction, terms.confidence, failures, 0, terms.conventions)
    factors = drawn_factors(stress.basis, stress.setting, stress.use, stress.condition, stress.amount)
    target = with_doubt(target, stress.basis, factors)
    needed, shown = float(target.hours(units)), target.hazard_in_life(units, stress.planned)
    return LifeTest(
        stress.name, unit_of(stress.clock), target, stress.planned, needed, shown, aged, stress, units=units
    )
