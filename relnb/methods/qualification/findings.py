"""A qualification plan's findings."""

from collections.abc import Iterator, Sequence

import numpy as np

from relnb.core.digits import show
from relnb.core.findings import Finding, note, warning
from relnb.core.phrases import listed, quoted
from relnb.methods.acceleration import doubts, grounds
from relnb.methods.acceleration.models import CYCLES, POWERED
from relnb.methods.laws.arrhenius import kelvin_slip
from relnb.methods.laws.voltage_law import disbelief, overdriven
from relnb.methods.profile_checks import Profile
from relnb.methods.qualification.planned_tests import COLUMNS, ELECTRICAL, NAMES
from relnb.methods.qualification.stresses import LifeTest, Stress, by_mechanism
from relnb.methods.qualification.verdict import PlanVerdict
from relnb.methods.wear_out.wording import UNDER_ONE_LIFE, few_units, target_findings

NOT_JUDGED = warning("test-not-judged", "The profile lacks the stress that a planned test is for.")
BORROWS = note("budget-borrowed", "A test takes more than its equal share of the failure budget.")
ONE_MECHANISM = note("tests-of-one-mechanism", "Several tests are of one mechanism, and one of them speaks for it.")
RIVALS = warning("rival-coefficients", "Two tests give one mechanism different coefficients, so it counts twice.")
TYPICAL = note("typical-coefficients", "A blank coefficient or shape took a typical value.")
CELL_UNUSED = warning("cell-not-used", "A test has a coefficient or a stress that its law does not read.")
NO_CREDIT = note(
    "level-not-credited", "A test's bias or rate of cycling plays no part in its law, and earns no credit."
)
NO_HEATING = warning("no-self-heating", "A plan misses its target with no self-heating given for a powered test.")
AS_AIR = note("junction-as-air", "A plan meets its target even with no self-heating on test.")
HEATING_UNUSED = warning("self-heating-not-added", "A self-heating was given, but no test has only an air temperature.")
TRIAL_UNUSED = warning("trial-not-used", "A fitted trial was given to a plan that judges no operating-life test.")
UNTESTED = warning("stress-not-tested", "The profile has powered hours, humidity or cycles that no test covers.")
CYCLES_SPREAD = note("cycles-spread", "The profile's cycles were spread over all its hours, which is the slowest rate.")
HEATED_ON_TEST = warning("self-heating-only-on-test", "Self-heating is added on test, but the profile has none.")
VOLTAGES_UNUSED = warning("voltages-not-counted", "The profile has several voltages, but a test counts heat alone.")


def on_verdict(stresses: Sequence[Stress], tests: Sequence[LifeTest], verdict: PlanVerdict) -> Iterator[Finding]:
    for name, why in verdict.left_out.items():
        yield NOT_JUDGED(f"{name} is not judged: the profile has no {why}. Complete the profile, or delete the test.")
    for stress, test, credit in zip(stresses, tests, verdict.credits, strict=True):
        assumed = [pair for pair in stress.setting if pair[0].symbol not in stress.basis.fitted]
        yield from disbelief(credit, f"{stress.name} is judged by heat alone.")
        yield from doubts.on_trial(stress.basis)
        yield from target_findings(test.target)
        yield from few_units(test.units, f"{stress.name}: ") if test.counts else ()
        yield from doubts.outside_range(stress.row.law, assumed, np.max(stress.use.get("voltage", 0)))
        for column in ("temp_c", "ambient_c"):
            yield from kelvin_slip(f"temperature of “{stress.name}”", stress.row.cells.get(column, 0))
        # A plan that misses its target claims nothing by the shape. Its figures name every short test.
        if test.counts and verdict.met and test.planned < test.one_life:
            yield UNDER_ONE_LIFE(
                f"{stress.name}: the planned test is shorter than one life, so it relies heavily on the shape. "
                "Lengthen it, or measure the shape."
            )
        if test.counts and verdict.met and test.planned < test.needed * (1 - 1e-9):
            yield BORROWS(
                f"{test.name} takes more than an equal share of the budget, which the other tests leave to it. "
                "If one of them is cut, it must run longer."
            )
    yield from _on_mechanisms(stresses, tests)


def _on_mechanisms(stresses: Sequence[Stress], tests: Sequence[LifeTest]) -> Iterator[Finding]:
    rivals: dict[str, list[str]] = {}
    for group in by_mechanism(stresses):
        best = next(at for at in group if tests[at].counts)
        rivals.setdefault(NAMES[stresses[best].row.mechanism].lower(), []).append(quoted(tests[best].name))
        if others := [at for at in group if at not in tests[best].lots]:
            yield ONE_MECHANISM(
                f"{listed(quoted(tests[at].name) for at in (best, *others))} test one mechanism, which has one "
                f"share of the budget. The verdict rests on “{tests[best].name}”, {_why(best, group, tests)}."
            )
    for mechanism, names in rivals.items():
        if names[1:]:
            yield RIVALS(
                f"{listed(names)} give {mechanism} different coefficients or shapes, so each counts as a "
                "mechanism of its own. If they test the same one, give them the same values."
            )


def _why(best: int, group: list[int], tests: Sequence[LifeTest]) -> str:
    if tests[best].hazard_shown == min(tests[at].hazard_shown for at in group):
        return "which shows the most, so that test must be run"
    if tests[best].target.failures:
        return "whose failures the others cannot cancel"
    return "since the better tests do not stress the parts in the same way"


def on_cells(stresses: Sequence[Stress], rise: float | None, *, is_met: bool, has_trial: bool) -> Iterator[Finding]:
    """What was blank in the table of tests, and what was given but not used."""
    if blanks := [s for s in stresses if s.typical]:
        each = (f"{s.name}: {listed(grounds.value_of(n, s.basis.values[n]) for n in s.typical)}" for s in blanks)
        yield TYPICAL(f"Blank cells took typical values, and the verdict rests on them. {'. '.join(each)}.")
    for stress in (stress for stress in stresses if stress.unused):
        unused = listed(f"the {COLUMNS[column][1]} ({show(stress.row.cells[column])})" for column in stress.unused)
        said = f"{stress.name}: the law ({stress.row.law.model}) takes no account of {unused}."
        is_usual = set(stress.unused) <= {*ELECTRICAL, "cycles_per_day"}
        yield NO_CREDIT(said) if is_usual else CELL_UNUSED(f"{said} Check the test's mechanism.")
    in_air = [s.name for s in stresses if s.clock == POWERED and s.rise is not None and "rise_c" not in s.row.cells]
    if in_air and rise is None:
        yield (AS_AIR if is_met else NO_HEATING)(
            f"No self-heating is given for {listed(in_air)}, so the junction is taken to be at the air's "
            "temperature. Enter the self-heating on test if the part dissipates power."
        )
    if rise and not in_air:
        yield HEATING_UNUSED("The self-heating on test was not added: no powered test gives only an air temperature.")
    if has_trial and not any(stress.basis.units for stress in stresses):
        yield TRIAL_UNUSED("The fitted trial was not used: it serves an operating-life test, and the plan judges none.")


def on_profile(rows: Profile, stresses: Sequence[Stress], daily: float | None, *, has_air: bool) -> Iterator[Finding]:
    powered = rows["powered"] & (rows["hours"] > 0)
    driven = {stress.clock for stress in stresses} | {"humidity" for s in stresses if "humidity_pct" in s.condition}
    has = {POWERED: powered.any(), "humidity": (rows["humidity_pct"] > 0).any(), CYCLES: rows["cycles"].any()}
    if untested := [name for name, there in has.items() if there and name not in driven]:
        yield UNTESTED(f"The profile has {listed(untested)}, for which the plan has no test.")
    if daily is not None and any("cycles_per_day" in stress.condition for stress in stresses):
        yield CYCLES_SPREAD(
            f"The profile does not give its cycles a day, so they were spread over all its hours: {show(daily)} a day. "
            "Slower cycles do solder more harm. Add a column “Cycles a day” if that rate is wrong."
        )
    is_as_air = has_air and (rows["temp_c"] == rows["ambient_c"])[powered].all()
    if is_as_air and any(s.rise for s in stresses):
        yield HEATED_ON_TEST(
            "Self-heating is added on test, but the profile's junction is no hotter than its air. "
            "That makes the test look stronger than it is: add the self-heating in use too."
        )
    volts = {level for level in rows["voltage"][powered].tolist() if level > 0}
    for stress in stresses:
        if stress.row.mechanism == "heat" and len(volts) > 1:
            yield VOLTAGES_UNUSED(
                f"{stress.name} is judged by heat alone, so the profile's different voltages play no part in it."
            )
        yield from overdriven(max(volts, default=None), stress.condition.get("voltage"))
    yield from kelvin_slip("profile's hottest row", float(np.nan_to_num(rows["temp_c"]).max()))
