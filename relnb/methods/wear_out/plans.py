"""Test plans that show a wear-out life (5.4, 6.2). The formulas are in `target`."""

from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, TypeAlias

import numpy as np

from relnb.core.checks import NOT_NEGATIVE, Array
from relnb.core.content import ASSUMED, FITTED
from relnb.core.declarations import Arg
from relnb.core.digits import count, percent, round_up, show
from relnb.core.findings import Finding, note, warning
from relnb.core.result import Figure, Ground, Headline, Result, Step, Words, method
from relnb.methods.acceleration import doubts, grounds
from relnb.methods.acceleration.coefficients import IN_CYCLES, coefficients_of
from relnb.methods.acceleration.models import CYCLES
from relnb.methods.acceleration.quantities import FittedFrom, FittedWith, LifeHours, PlanHours, Speed
from relnb.methods.conventions import IEC, YEAR
from relnb.methods.laws.hazards import fraction_failed
from relnb.methods.laws.voltage_law import disbelief
from relnb.methods.quantities import Confidence, Constants, Fraction, Shape, Units
from relnb.methods.wear_out import wording
from relnb.methods.wear_out.fitted_target import with_doubt
from relnb.methods.wear_out.plan_acceleration import PlanAcceleration, plan_acceleration
from relnb.methods.wear_out.sampling import PlanAllowed
from relnb.methods.wear_out.target import Target, weibull_failed

SCREENING_ALONE = warning("screening-alone", "The credit for screening leaves no test to run.")
SCREENING_COUNTS = note("screening-counts", "Screening counts toward a test only if no unit wore out during it.")
TOO_LARGE = warning("plan-too-large", "A plan needs over two years, or over 100,000 units.")

_CREDIT = "This is the burn-in that the parts have had, converted to hours in use."
ScreeningCredit: TypeAlias = Annotated[float, Arg(NOT_NEGATIVE, "Screening credit", "h", _CREDIT)]
SpeedFrom: TypeAlias = Annotated[Mapping[str, Any] | None, Arg(None, "The acceleration's model")]


class Plan(Result):
    """`hours` is unrounded; the answer rounds it up.

    `line` is the target on Weibull paper, and `trade` the hours against units: x, then y.
    """

    units: int
    hours: float
    test_fraction: float
    fraction: float
    life_on_test: float
    aged_hours: float
    line: Array
    trade: Array


@method("Test hours for a wear-out target", IEC)
def plan_hours(
    *,
    units: Units,
    shape: Shape | None = None,
    acceleration: Speed | None = None,
    life_hours: LifeHours,
    fraction: Fraction = 0.001,
    confidence: Confidence = 0.6,
    failures: PlanAllowed = 0,
    screened_hours: ScreeningCredit = 0,
    conventions: Constants = "exact",
    fitted_from: FittedFrom = None,
    fitted_with: FittedWith = None,
    acceleration_from: SpeedFrom = None,
) -> Plan:
    """How long `units` must run to show that at most `fraction` fail by `life_hours`.

    With life data as `fitted_from`, leave out `shape`: it is fitted, and the confidence includes its
    uncertainty. So it does for Ea and β, if `acceleration_from` gives the conditions in place of
    `acceleration`, as arguments of `relnb.acceleration`.

    >>> round(plan_hours(units=77, shape=3, acceleration=966, life_hours=87600).hours)
    207
    """
    basis = coefficients_of({"shape": shape}, fitted_from, fitted_with)
    speed = plan_acceleration(acceleration, acceleration_from, basis)
    target = _target(speed, life_hours, fraction, confidence, failures, screened_hours, conventions)
    test = target.test_of(target.sample(units))
    lost = test.fraction if target is target.as_known else fraction_failed(target.hazard_at(test.hours))
    headline = Headline("Test time", round_up(test.hours), "h", needed=True)
    return _plan(headline, target, speed, units, test.hours, lost, lambda: wording.hours_working(target, test))


@method("Sample size for a wear-out target", IEC)
def plan_units(
    *,
    hours: PlanHours,
    shape: Shape | None = None,
    acceleration: Speed | None = None,
    life_hours: LifeHours,
    fraction: Fraction = 0.001,
    confidence: Confidence = 0.6,
    failures: PlanAllowed = 0,
    screened_hours: ScreeningCredit = 0,
    conventions: Constants = "exact",
    fitted_from: FittedFrom = None,
    fitted_with: FittedWith = None,
    acceleration_from: SpeedFrom = None,
) -> Plan:
    """How many units must run for `hours` to show the same.

    >>> plan_units(hours=100, shape=3, acceleration=966, life_hours=87600).units
    683
    """
    basis = coefficients_of({"shape": shape}, fitted_from, fitted_with)
    speed = plan_acceleration(acceleration, acceleration_from, basis)
    target = _target(speed, life_hours, fraction, confidence, failures, screened_hours, conventions)
    units, lost = target.units(hours), fraction_failed(target.hazard_at(hours))
    headline = Headline("Sample size", units, "unit" if units == 1 else "units", needed=True)
    return _plan(headline, target, speed, units, hours, lost, lambda: wording.units_working(target, units, hours, lost))


def _target(speed: PlanAcceleration, *terms: Any) -> Target:
    """`terms` are the fields of `Target` from `life_hours` on."""
    return with_doubt(Target(speed.basis.values["shape"], speed.factor, *terms), speed.basis, speed.drawn)


def _plan(
    headline: Headline,
    target: Target,
    speed: PlanAcceleration,
    units: int,
    hours: float,
    fraction: float,
    working: Callable[[], list[Step]],
) -> Plan:
    lives = target.lives(hours)
    points = 60 if target is target.as_known else 16  # With a fit, each takes a search.
    sizes = np.unique(np.geomspace(min(units, 5), max(units, 1000), points).round())
    # Smaller samples than the plan's own may be too few for its failures.
    sizes = sizes[sizes >= min(units, 2 * target.failures + 5)]
    ends = target.life_on_test * np.array([min(0.3, lives / 1.5), max(8, 1.5 * lives)])
    times = np.geomspace(max(ends[0], 1e-300), ends[1], 40)
    with np.errstate(over="ignore"):
        trade = np.array([sizes, target.hours(sizes)])
    return Plan(
        headline=headline,
        findings=[*_on_speed(speed), *wording.target_findings(target), *_on_plan(target, units, hours)],
        words=lambda result: _words(result, target, speed, working()),
        units=units,
        hours=hours,
        test_fraction=fraction,
        fraction=target.fraction,
        life_on_test=target.life_on_test,
        aged_hours=hours + target.credit,
        line=np.array([times, weibull_failed(target.hazard, target.shape, times / target.life_on_test)]),
        trade=trade,
    )


def _on_speed(speed: PlanAcceleration) -> Iterator[Finding]:
    yield from disbelief(speed.credit, "This plan is sized for heat alone.")
    if (model := speed.model) is None:
        yield from doubts.on_bare_factor(speed.factor)
    else:
        assumed = [pair for pair in model.setting if pair[0].symbol not in speed.basis.fitted]
        yield from doubts.on_conditions(
            model.mechanism, assumed, model.use, model.test, model.factor, model.conventions
        )
        if model.mechanism.clock == CYCLES:
            yield IN_CYCLES(
                "This mechanism ages by cycles, so its factor is not one of hours. Give the life in cycles, "
                "and read cycles wherever this result says hours."
            )
    yield from doubts.on_trial(speed.basis)


def _on_plan(target: Target, units: int, hours: float) -> Iterator[Finding]:
    yield from wording.few_units(units)
    if not hours and target.credit:
        yield SCREENING_ALONE(
            "With this many units, the screening alone shows the target. Check the credit before you drop the test."
        )
    if target.credit:
        yield SCREENING_COUNTS("The screening counts toward the test only if no unit of the sample wore out during it.")
    if (lives := target.lives(hours)) < 1:
        yield wording.UNDER_ONE_LIFE(
            f"The test covers only {percent(lives, 3)} of one life. If the true shape is steeper "
            "than assumed, wear-out could begin after it ends. Test fewer units for longer, if you can."
        )
    if hours > 2 * YEAR or units > 1e5:
        yield TOO_LARGE("This plan is too large to run. Use a harsher test, or choose an easier target.")


def _words(plan: Plan, target: Target, speed: PlanAcceleration, steps: list[Step]) -> Words:
    needed = grounds.headline(plan)
    size = f"{needed.text} for {show(round_up(plan.hours))} h"
    size = f"{count(plan.units, 'unit')} for {needed.text}" if needed.unit == "h" else size
    allowed = f"at most {count(target.failures, 'failure')}" if target.failures else "no failure"
    return Words(
        answer=f"Test {size}. With {allowed}, that shows at most {percent(target.fraction)} failed by "
        f"{show(target.life_hours)} h in use, with {percent(target.confidence)} confidence.",
        figures=[
            Figure("One life, on test", target.life_on_test, "h"),
            Figure("The test lasts", target.lives(plan.hours), "lives"),
            Figure("Failed on test, if just on target", 100 * plan.test_fraction, "%"),
            *grounds.in_full(needed),
        ],
        grounds=[
            *_speed_grounds(plan, speed),
            *grounds.fitted(speed.basis),
            *grounds.trial(speed.basis),
            wording.WEIBULL,
        ],
        working=[wording.life_step(target), *steps],
        assumptions=[
            *([grounds.WITH_FIT] if speed.basis.fitted else []),
            "Every unit runs for the whole test, and none is replaced.",
        ],
    )


def _speed_grounds(plan: Plan, speed: PlanAcceleration) -> Iterator[Ground]:
    label, name, model = "The acceleration's model", "acceleration_from", speed.model
    if model is None:
        if plan.call and plan.call.inputs[name] is not None:
            yield Ground(label, "not used, as it gives another factor", name=name)
        return
    origin = FITTED if set(speed.basis.fitted) - {"shape"} else ASSUMED
    yield Ground("Acceleration", speed.factor, "", origin, "acceleration")
    law = model.name if speed.credit.believed else "heat alone"
    yield Ground(label, f"{law}, from {grounds.levels(model.use)} to {grounds.levels(model.test)}", name=name)
    usual = [term.symbol for term, value in model.setting if value == model.mechanism.published[term.coefficient][1]]
    for term, value in model.setting:
        yield grounds.coefficient(term.symbol, value, grounds.origin_of(term.symbol, speed.basis, usual), term.symbol)
