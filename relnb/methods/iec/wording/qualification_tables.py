"""A qualification plan's figures, tables and working."""

from collections.abc import Sequence

from relnb.core.checks import Array
from relnb.core.digits import percent, precise, round_up, show
from relnb.core.result import Cell, Figure, Step, Table
from relnb.methods.iec.planned_tests import NAMES
from relnb.methods.iec.qualification_stresses import LifeTest, Ranges, Stress
from relnb.methods.iec.wear_out_target import SizedTest, Target
from relnb.methods.iec.wording import grounds
from relnb.methods.iec.wording.qualification import MOST_IN_ANSWER, RANGES, Verdict, coefficients, law, levels
from relnb.methods.iec.wording.wear_out import fitted_step, hours_working


def figures(tests: list[LifeTest]) -> list[Figure]:
    counted = [test for test in tests if test.counts]
    return [
        *(Figure(f"{t.name} needs", round_up(t.enough), t.unit) for t in counted),
        *(Figure(f"{t.name}: one life", t.one_life, t.unit) for t in counted),
    ]


def planned(tests: list[LifeTest]) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{t.name} ({t.unit})",
            t.units,
            t.target.life_hours,
            t.target.acceleration,
            t.one_life,
            round_up(t.enough),
            t.planned,
            1e6 * t.fraction_shown,
        ]
        for t in tests
    ]
    times = "Equals one life", "Shows the target", "Planned"
    columns = "Test", "Units", "In use", "Acceleration", *times, "The planned test shows (ppm)"
    return Table("The time that each test needs, beside the planned time", columns, rows)


def by_size(tests: Sequence[LifeTest], sizes: list[int], needed: Array, share: float) -> Table:
    rows: list[list[Cell]] = [
        [f"{t.name} ({t.unit})", *map(round_up, times)] for t, times in zip(tests, needed, strict=True)
    ]
    title = f"Time needed to show {percent(share, 3)} for each mechanism, by sample size"
    return Table(title, ("Test", *(f"{n} units" for n in sizes)), rows)


def conditions(stresses: list[Stress], tests: list[LifeTest], verdict: Verdict) -> Table:
    rows: list[list[Cell]] = [
        [s.name, NAMES[s.row.mechanism], levels(s), law(s, credit), coefficients(s, credit), test.target.failures]
        for s, test, credit in zip(stresses, tests, verdict.credits, strict=True)
    ]
    columns = "Test", "Mechanism", "Conditions", "Law", "Coefficients", "Failures allowed"
    return Table("What each test rests on", columns, rows, folded=len(rows) <= MOST_IN_ANSWER)


def at_ends(ranges: Ranges, verdict: Verdict) -> Table:
    cases = [(f"{end.test}, with {grounds.value_of(end.symbol, end.value)}", end.shown) for end in ranges.ends]
    rows: list[list[Cell]] = [
        [name, 100 * shown, "met" if shown <= verdict.fraction * (1 + 1e-9) else "missed"]
        for name, shown in (*cases, ("All of these at their worst ends", ranges.worst))
    ]
    return Table(
        f"The plan at the ends of {RANGES}", ("If the truth is", "The plan shows (%)", "Target"), rows, digits=3
    )


def stress_working(stress: Stress, exposure: list[Step], target: Target, test: SizedTest, shown: float) -> list[Step]:
    ratio = f"({precise(target.life_on_test)} / {precise(stress.planned)})^{precise(target.shape)}"
    label = "Hazard in life that the planned test rules out"
    ruled_out = Step(label, f"H = {precise(test.hazard)} × {ratio}", shown)
    steps = [
        *([_heating(stress.condition["temp_c"], stress.rise)] if stress.rise else []),
        *exposure,
        *(step._replace(unit="") for step in hours_working(target, test)),
        ruled_out if target is target.as_known else fitted_step(target, label, "hazard", shown),
    ]
    return [step._replace(label=f"{stress.name}. {step.label}") for step in steps]


def working(tests: list[LifeTest], verdict: Verdict) -> list[Step]:
    hazards = [precise(test.hazard_shown) for test in tests if test.counts]
    together = f"({' + '.join(hazards)})" if verdict.shared else f"max({', '.join(hazards)})"
    steps = [step for test in tests for step in test.working]
    return [*steps, Step(f"Shown for {verdict.scope}", f"1 − exp[−{together}]", verdict.shown)]


def _heating(junction_c: float, rise_c: float) -> Step:
    return Step(
        "Junction on test: the air plus self-heating", f"{show(junction_c - rise_c)} + {show(rise_c)}", junction_c, "°C"
    )
