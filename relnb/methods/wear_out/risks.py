"""What a wear-out plan leaves open: the early years, bad luck, and wrong assumptions."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from relnb.core.checks import POSITIVE, Array
from relnb.core.declarations import Arg, Like
from relnb.core.digits import count, percent, precise, round_up, show
from relnb.core.result import Figure, Ground, Headline, Result, Step, Table, Words, method
from relnb.core.verdicts import judge
from relnb.methods.acceleration import grounds
from relnb.methods.acceleration.doubts import on_bare_factor
from relnb.methods.acceleration.quantities import LifeHours, Speed
from relnb.methods.conventions import IEC
from relnb.methods.laws.arrhenius import arrhenius, arrhenius_step, thermal_slips
from relnb.methods.laws.hazards import cumulative_hazard, fraction_failed, fractions_failed
from relnb.methods.laws.voltage_law import Credit, disbelief
from relnb.methods.quantities import Confidence, Energy, Fraction, Shape, StressC, Units, UseC, Years
from relnb.methods.wear_out.sampling import PlanAllowed, pass_chance
from relnb.methods.wear_out.target import SizedTest, Target, weibull_failed
from relnb.methods.wear_out.wording import WEIBULL, hours_step, life_step, shown_step, target_findings

_MARGIN = "At 1, the product only just meets the target. At 2, it lives twice as long."


def worn_ppm(hazard: float, shape: float, part_of_life: Array) -> Array:
    """10⁶ × (1 − exp[−H₀ × (t / life)^m]): Table 2."""
    return 1e6 * fractions_failed(hazard * part_of_life**shape)


def passing(target: Target, units: int, hours: float, margin: Array) -> Array:
    """The binomial chance to pass with F = 1 − exp[−H₀ × (lives / margin)^m]."""
    return pass_chance(units, target.failures, fractions_failed(target.hazard_at(hours / margin)))


def whole_hours(hours: float) -> int:
    """The time that a plan is run for: rounded up, and at least 1."""
    return max(1, round_up(hours))


class EarlyWear(Result):
    """`ppm` is for three, five and seven tenths of the life."""

    ppm: tuple[float, ...]
    ages: Array
    curves: tuple[tuple[str, Array], ...]


@method("Wear-out before the end of life", IEC)
def early_wear(*, shape: Shape, fraction: Fraction = 0.001, years: Years = 10) -> EarlyWear:
    """The standard's Table 2, with a row for `shape`."""
    hazard, marks, ages = cumulative_hazard(fraction), np.array([0.3, 0.5, 0.7]), np.linspace(0, 1, 60)
    ppms = {m: worn_ppm(hazard, m, marks) for m in sorted({1, 2, 3, 5, shape})}
    drawn = ("Your shape", shape), ("m = 1", 1), ("m = 5", 5)
    half = Headline("Failed at half the life", ppms[shape][1], "ppm")

    def words(_: EarlyWear) -> Words:
        columns = "Shape m", *(f"Year {show(years * x)}" for x in marks)
        formula = f"10⁶ × (1 − exp[−{precise(hazard)} × 0.5^{precise(shape)}])"
        return Words(
            answer=f"If {percent(fraction)} of the parts fail in {count(years, 'year')}, and the shape is "
            f"{show(shape)}, then {half.text} have failed by year {show(years / 2)}.",
            tables=[Table("Failed, in ppm", columns, [[m, *row] for m, row in ppms.items()])],
            working=[Step("At half the life", formula, half.value, "ppm")],
            assumptions=["The lives follow a Weibull distribution, and the part only just meets the target."],
        )

    return EarlyWear(
        headline=half,
        words=words,
        ppm=tuple(ppms[shape].tolist()),
        ages=years * ages,
        curves=tuple((name, worn_ppm(hazard, m, ages)) for name, m in drawn),
    )


class PassChance(Result):
    """`margins` is true life over wanted life; `chances` has the chance to pass at each."""

    chance: float
    hours: int
    margin: float
    margins: Array
    chances: Array
    strict_chances: Array


@method("The chance that a part passes", IEC)
def chance_to_pass(
    *,
    margin: Annotated[float, Arg(POSITIVE, "True life ÷ target", help=_MARGIN)],
    units: Units,
    shape: Shape,
    acceleration: Speed,
    life_hours: LifeHours,
    fraction: Fraction = 0.001,
    confidence: Confidence = 0.6,
    failures: PlanAllowed = 0,
) -> PassChance:
    """Plan the test, then try it on a part whose true life is `margin` × the target."""
    target = Target(shape, acceleration, life_hours, fraction, confidence, failures)
    test, strict = target.test_of(target.sample(units)), replace(target, failures=0)
    hours, strict_hours = whole_hours(test.hours), whole_hours(float(strict.hours(units)))
    chance = float(passing(target, units, hours, np.array(margin)))
    margins = np.geomspace(min(0.5, margin), max(5, margin), 80)
    return PassChance(
        headline=Headline("Chance to pass", 100 * chance, "%"),
        findings=[*target_findings(target), *on_bare_factor(acceleration)],
        words=lambda result: _chance_words(result, target, test),
        chance=chance,
        hours=hours,
        margin=margin,
        margins=margins,
        chances=passing(target, units, hours, margins),
        strict_chances=passing(strict, units, strict_hours, margins),
    )


def _chance_words(result: PassChance, target: Target, test: SizedTest) -> Words:
    hours, margin, failures = result.hours, result.margin, target.failures
    lost, at_target = fraction_failed(target.hazard_at(hours / margin)), passing(target, test.units, hours, np.ones(1))
    ratio = f"({hours} / ({precise(margin)} × {precise(target.life_on_test)}))^{precise(target.shape)}"
    return Words(
        answer=f"The plan is {count(test.units, 'unit')} for {show(hours)} h, allowing {count(failures, 'failure')}. "
        f"A product with {show(margin)} × the target life passes it {grounds.headline(result).text} of the time.",
        figures=[
            Figure("A product exactly at the target passes", 100 * float(at_target[0]), "%"),
            Figure("Failures to expect on test", test.units * lost),
        ],
        grounds=[WEIBULL],
        working=[
            life_step(target),
            shown_step(target, test),
            hours_step(target, test),
            Step("Chance that one unit fails on test", f"1 − exp[−{precise(target.hazard)} × {ratio}]", lost),
            Step("Chance to pass", f"Binomial P({failures} or fewer of {test.units})", result.chance),
        ],
    )


class Misjudged(Result):
    """`curves` has the fraction shown against the true shape: at the assumed Ea, then the true."""

    shown: float
    fraction: float
    true_shape: float
    shapes: Array
    curves: Array


@method("What the plan shows if the assumptions are wrong", IEC)
def misjudged_plan(
    *,
    true_shape: Annotated[Shape, Like(label="True shape", help="This is the shape that the oxide really has.")],
    true_ea: Annotated[Energy, Like(label="True energy", help="This is its real activation energy.")],
    shape: Annotated[Shape, Like(label="Assumed shape", help="The test was planned with this shape.")],
    ea: Annotated[Energy, Like(label="Assumed energy", help="The test was planned with this energy.")],
    units: Units,
    use_c: UseC,
    stress_c: StressC,
    life_hours: LifeHours,
    other_acceleration: Annotated[Speed, Like(label="Voltage acceleration")] = 1,
    fraction: Fraction = 0.001,
    confidence: Confidence = 0.6,
) -> Misjudged:
    """Plan with `shape` and `ea`, then read the passed test with the true values."""
    heat, true_heat = (arrhenius(ea=energy, use_c=use_c, stress_c=stress_c) for energy in (ea, true_ea))
    assumed = Target(shape, other_acceleration * heat, life_hours, fraction, confidence, 0)
    true = replace(assumed, shape=true_shape, acceleration=other_acceleration * true_heat)
    test, credit = assumed.test_of(units), Credit(other_acceleration)
    hours = whole_hours(test.hours)
    shown = fraction_failed(true.hazard_in_life(units, hours))
    believed = true if credit.believed else replace(true, acceleration=true_heat)
    judged = fraction_failed(believed.hazard_in_life(units, hours))
    shapes = np.linspace(min(1, true_shape), max(6, true_shape), 40)
    lives = np.array([[assumed.lives(hours)], [true.lives(hours)]])
    headline, verdict = grounds.shown(judged, fraction), judge(judged <= fraction)

    def words(_: Misjudged) -> Words:
        formula = f"1 − exp[−{precise(test.hazard)} × ({precise(true.life_on_test)} / {hours})^{precise(true.shape)}]"
        values = "the true values" if credit.believed else "the true values and heat alone"
        return Words(
            answer=f"{verdict.word}: with {values}, the test of {show(hours)} h shows at most {headline.text} failed "
            f"in life, with {percent(confidence)} confidence. It was planned to show {percent(fraction)}.",
            figures=[
                Figure("Shown ÷ target", judged / fraction, "times"),
                Figure("Assumed acceleration", assumed.acceleration),
                Figure("True acceleration", true.acceleration),
            ],
            grounds=[Ground("Law", "Arrhenius × the voltage acceleration"), WEIBULL, Ground("Failures on test", 0)],
            working=[
                hours_step(assumed, test),
                arrhenius_step(true_ea, use_c, stress_c)._replace(label="True thermal acceleration"),
                life_step(true),
                Step("Fraction shown at the end of life", formula, shown),
            ],
        )

    return Misjudged(
        headline=headline,
        verdict=verdict,
        findings=[
            *target_findings(assumed),
            *disbelief(credit, "The plan is judged by heat alone."),
            *thermal_slips(ea, use_c, stress_c),
        ],
        words=words,
        shown=shown,
        fraction=fraction,
        true_shape=true_shape,
        shapes=shapes,
        # One life is 1 / lives of the test, so the power is negative.
        curves=weibull_failed(test.hazard, -shapes, lives),
    )
