"""A qualification plan's answer, figures and grounds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from relnb.core.content import DERIVED, ENTERED
from relnb.core.digits import count, percent, round_up, show
from relnb.core.phrases import listed, quoted
from relnb.core.result import Figure, Ground, Words
from relnb.core.verdicts import FAIL, INCOMPLETE, NOT_PROVEN, is_within
from relnb.methods.acceleration import grounds
from relnb.methods.acceleration.mission_profile import counted
from relnb.methods.acceleration.models import CALENDAR, CATALOGUE, CYCLES, POWERED
from relnb.methods.conventions import YEAR
from relnb.methods.profile_checks import Profile
from relnb.methods.qualification import tables
from relnb.methods.qualification.planned_tests import NAMES
from relnb.methods.qualification.stresses import LifeTest, Ranges, Stress, by_lots, by_mechanism
from relnb.methods.qualification.verdict import PlanVerdict
from relnb.methods.wear_out.wording import WEIBULL

if TYPE_CHECKING:
    from relnb.methods.qualification.plan import Qualification

_LOTS = (
    "Rows with one name are lots of one test. Each is judged with the units and the failures of every such lot that "
    "aged at least as much. A lot with far more than its share of the failures is judged alone."
)
_FAMILIES = CATALOGUE["families"]


def words(plan: Qualification, rows: Profile, ranges: Ranges, sizes: list[int]) -> Words:
    verdict, tests, stresses = plan.verdict, plan.tests, plan.stresses
    hours, powered, cycles = (float(counted(rows, clock).sum()) for clock in (CALENDAR, POWERED, CYCLES))
    life = f"{show(hours)} h" if hours else count(cycles, "cycle")
    weakest = max((test for test in tests if test.counts), key=lambda test: test.hazard_shown).name
    answer = f"{verdict.word}: {reason(verdict)}{claim(plan, f' in {life} from {_scope(stresses, verdict)}')}"
    if plan.passed and any(set(stress.typical) - {"shape"} for stress in stresses):
        answer = answer.removesuffix(".") + ", if typical coefficients hold."
    if plan.passed and (allowed := sum(stress.row.cells.get("failures", 0) for stress in stresses)):
        answer += f" That allows for {count(allowed, 'failure')}."
    if verdict == FAIL and not verdict.failed and tests[1:]:
        answer += f" {grounds.named([weakest], 6)} is weakest."
    fares = "within" if is_within(plan.worst_shown, verdict.fraction) else "above"
    return Words(
        answer=answer,
        figures=[
            *needs(tests),
            *(Figure(f"{t.name}: one life", t.one_life, t.unit) for t in tests if t.counts),
            *shortfalls(plan),
            Figure(f"At the worst published coefficients, {fares} the target", 100 * plan.worst_shown, "%"),
        ],
        grounds=[
            Ground("Life judged", _life(hours, powered, cycles), origin=ENTERED),
            *_coverage(stresses),
            *([Ground("Weakest test", weakest, origin=DERIVED)] if tests[1:] else []),
            *_coefficients(stresses, verdict),
        ],
        tables=[
            tables.planned(tests),
            tables.by_size(tests, sizes, plan.needed),
            tables.conditions(stresses, tests, verdict),
            tables.at_ends(ranges, verdict),
        ],
        working=tables.working(tests, verdict),
        assumptions=list(_assumptions(stresses, tests[0].target.fraction)),
    )


def claim(plan: Qualification, scope: str = "") -> str:
    confidence = percent(plan.tests[0].target.confidence)
    return (
        f"the tests would show at most {grounds.headline(plan).text} failed{scope} "
        f"(target: {percent(plan.verdict.fraction)}), with {confidence} confidence per test."
    )


def reason(verdict: PlanVerdict) -> str:
    """What stands before the claim, in 16 words at most."""
    if verdict.failed:
        return f"{grounds.named(verdict.failed, 11)} failed. Had every test passed, "
    if verdict == INCOMPLETE:
        return f"the profile cannot judge {grounds.named(list(verdict.left_out), 8)}. For the rest, "
    if verdict != NOT_PROVEN:
        return "" if all(credit.believed for credit in verdict.credits) else "with no credit for voltage, "
    if verdict.shares:
        return "the profile's hours look like percentages, or one short period. Taken as a whole life, "
    if verdict.by_trial > verdict.fraction:
        return f"about {percent(verdict.by_trial, 2)} of the fitted trial's parts would fail in use. For better parts, "
    if verdict.mixed:
        return "several mechanisms of the trial were fitted as one. Only with that fit, "
    return "the trial's own data rules out an assumed value. Only with that value, "


def needs(tests: Sequence[LifeTest]) -> list[Figure]:
    return [Figure(f"{t.name} needs", round_up(t.enough), t.unit) for t in tests if t.counts]


def shortfalls(plan: Qualification) -> Iterator[Figure]:
    """Every test that failed, and every one that is shorter than one life, whether or not it decides the verdict."""
    if plan.verdict.failed:
        yield Figure("Tests that failed", listed(map(quoted, plan.verdict.failed)))
    if short := [t for t in plan.tests if t.planned < t.one_life]:
        each = (f"{quoted(t.name)} (one life is {show(t.one_life)} {t.unit})" for t in short)
        yield Figure("Shorter than one life", listed(each))


def _scope(stresses: Sequence[Stress], verdict: PlanVerdict) -> str:
    if (many := len(by_mechanism(stresses))) == 1:
        return NAMES[stresses[0].row.mechanism].lower()
    return f"{many} mechanisms" if verdict.shared else f"each of {many} mechanisms"


def _life(hours: float, powered: float, cycles: float) -> str:
    years = f" ({count(float(f'{hours / YEAR:.3g}'), 'year')})" if hours >= YEAR else ""
    parts = [f"{show(powered)} h powered", *([count(cycles, "cycle")] if cycles else [])]
    return f"{show(hours)} h{years}, with {listed(parts)}"


def _coverage(stresses: Sequence[Stress]) -> list[Ground]:
    tested = {stress.row.mechanism for stress in stresses}
    return [
        Ground("Covered", listed(dict.fromkeys(map(_covers, stresses))), origin=DERIVED),
        Ground(
            "Not covered", listed(name for name, own in _FAMILIES.items() if tested.isdisjoint(own)), origin=DERIVED
        ),
    ]


def _covers(stress: Stress) -> str:
    if stress.row.mechanism not in ("heat", "storage_heat"):
        return NAMES[stress.row.mechanism].lower()
    return f"ageing by {NAMES[stress.row.mechanism].lower()} at {show(stress.basis.values['ea'])} eV"


def _coefficients(stresses: Sequence[Stress], verdict: PlanVerdict) -> Iterator[Ground]:
    for stress, credit in zip(stresses, verdict.credits, strict=True):
        for symbol in tables.symbols(stress, credit):
            origin = grounds.origin_of(symbol, stress.basis, stress.typical)
            yield grounds.coefficient(symbol, stress.basis.values[symbol], origin, whose=stress.name)
    bases = (stress.basis for stress in stresses)
    yield from grounds.trial(max(bases, key=lambda basis: (len(basis.fitted), basis.units)))
    yield WEIBULL


def _assumptions(stresses: Sequence[Stress], share: float) -> Iterator[str]:
    if fitted := [stress.name for stress in stresses if stress.basis.fitted]:
        yield f"For {listed(fitted)}: {grounds.WITH_FIT}"
    yield grounds.SAME_MECHANISM
    clocks: dict[str, list[str]] = {}
    for stress in stresses:
        clocks.setdefault(stress.clock, []).append(stress.name)
    yield " ".join(f"The profile's {clock} count for {listed(names)}." for clock, names in clocks.items())
    if any(lots[1:] for lots in by_lots(stresses)):
        yield _LOTS
    yield f"The times needed allow each mechanism {percent(share)}. Every test is run, on units of its own, and passes."
