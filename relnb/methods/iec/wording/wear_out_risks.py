"""What a wear-out plan leaves open, in words."""

from collections.abc import Mapping
from typing import NamedTuple

from relnb.core.checks import Array
from relnb.core.digits import count, percent, precise, show
from relnb.core.result import Figure, Step, Table
from relnb.methods.iec.voltage_credit import Credit
from relnb.methods.iec.wear_out_target import SizedTest, Target
from relnb.methods.iec.wording import grounds
from relnb.methods.iec.wording.wear_out import WEIBULL, hours_step, life_step, shown_step, target_cautions
from relnb.methods.words import Words


def early_wear(
    shape: float, fraction: float, years: float, *, hazard: float, marks: Array, ppms: Mapping[float, Array]
) -> Words:
    """`ppms` has a row for each shape, at the `marks` of the life. The middle one is a half."""
    half, formula = ppms[shape][1], f"10⁶ × (1 − exp[−{precise(hazard)} × 0.5^{precise(shape)}])"
    columns = "Shape m", *(f"Year {show(years * x)}" for x in marks)
    return Words(
        answer=f"If {percent(fraction)} of the parts fail in {count(years, 'year')}, and the shape is "
        f"{show(shape)}, then {show(half)} ppm have failed by year {show(years / 2)}.",
        tables=[Table("Failed, in ppm", columns, [[m, *row] for m, row in ppms.items()])],
        working=[Step("At half the life", formula, half, "ppm")],
        assumptions=["The lives follow a Weibull distribution, and the part only just meets the target."],
    )


class Odds(NamedTuple):
    """A part with this margin loses `lost` on test, and passes with `chance`."""

    margin: float
    lost: float
    chance: float
    at_target: float


def chance_to_pass(target: Target, test: SizedTest, odds: Odds, *, hours: int, failures: int) -> Words:
    ratio = f"({hours} / ({precise(odds.margin)} × {precise(target.life_on_test)}))^{precise(target.shape)}"
    return Words(
        answer=f"The plan is {count(test.units, 'unit')} for {show(hours)} h, allowing "
        f"{count(failures, 'failure')}. A part with {show(odds.margin)} × the target life passes it "
        f"{percent(odds.chance, 3)} of the time. "
        + grounds.assumed(
            [grounds.value_of("shape", target.shape), f"the acceleration of {show(target.acceleration)}"]
        ),
        figures=[
            Figure("A part exactly at the target passes", 100 * odds.at_target, "%"),
            Figure("Failures to expect on test", test.units * odds.lost),
        ],
        working=[
            life_step(target),
            shown_step(target, test),
            hours_step(target, test),
            Step("Chance that one unit fails on test", f"1 − exp[−{precise(target.hazard)} × {ratio}]", odds.lost),
            Step("Chance to pass", f"Binomial P({failures} or fewer of {test.units})", odds.chance),
        ],
        assumptions=[WEIBULL],
        cautions=[*target_cautions(target), *grounds.bare_factor(target.acceleration)],
    )


def disbelief(credit: Credit, shown_alone: float) -> list[str]:
    return grounds.disbelief(credit, f"By heat alone, passing shows only {percent(shown_alone, 3)}.")


def rests_on(assumed: Target, true: Target, eas: tuple[float, float], temps: tuple[float, float], other: float) -> str:
    return (
        f"The plan assumes a Weibull shape of {show(assumed.shape)} and {show(eas[0])} eV, but the true values are "
        f"{show(true.shape)} and {show(eas[1])} eV. Both use Arrhenius from {show(temps[0])} °C to "
        f"{show(temps[1])} °C, times {show(other)} for voltage."
    )


def misjudged_plan(
    assumed: Target,
    true: Target,
    test: SizedTest,
    *,
    hours: int,
    shown: float,
    heat: Step,
    slips: list[str],
    rests_on: str,
) -> Words:
    formula = f"1 − exp[−{precise(test.hazard)} × ({precise(true.life_on_test)} / {hours})^{precise(true.shape)}]"
    return Words(
        answer=f"With the true values, a pass shows at most {percent(shown, 3)} failed in life, with "
        f"{percent(assumed.confidence)} confidence. The test of {count(test.units, 'unit')} for {show(hours)} h was "
        f"planned to show {percent(assumed.fraction)}. " + rests_on,
        figures=[
            Figure("Shown ÷ target", shown / assumed.fraction, "times"),
            Figure("Assumed acceleration", assumed.acceleration),
            Figure("True acceleration", true.acceleration),
        ],
        working=[
            hours_step(assumed, test),
            heat._replace(label="True thermal acceleration"),
            life_step(true),
            Step("Fraction shown at the end of life", formula, shown),
        ],
        assumptions=["The lives follow a Weibull distribution, and no unit failed on test."],
        cautions=[*target_cautions(assumed), *slips],
    )
