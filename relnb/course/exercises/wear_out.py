"""Exercises on wear-out plans: lesson 7."""

from random import Random
from typing import Any

from relnb.core.digits import show
from relnb.core.result import Figure
from relnb.course.exercises.marking import Exercise, Problem
from relnb.methods.wear_out.area_scaling import area_scaling
from relnb.methods.wear_out.plans import plan_hours, plan_units
from relnb.methods.wear_out.risks import Misjudged, misjudged_plan


def _target(dice: Random) -> tuple[dict[str, Any], str]:
    shape, factor, years = (dice.choice([2, 2.5, 3, 4]), dice.randrange(200, 900, 10), dice.choice([10, 12, 15]))
    return {"shape": shape, "acceleration": factor, "life_hours": 8760 * years}, (
        f"You must show that at most 0.1 % of the parts wear out in {years} years, with 60 % confidence. They are "
        f"always powered. The Weibull shape is {shape}, and the acceleration factor of the test is {factor}."
    )


def _hours(dice: Random) -> Problem:
    (target, story), units = _target(dice), dice.choice([22, 30, 45, 60, 77])
    result = plan_hours(units=units, **target)
    flat: dict[str, Any] = target | {"shape": 1}
    return Problem(
        text=f"{story} How long must {units} units run without a failure?",
        answer=result.hours,
        unit="h",
        slips={
            "power": plan_hours(units=units, **target | {"shape": 1 / target["shape"]}).hours,
            "one life": result.life_on_test,
            "no root": plan_hours(units=units, **flat).hours,
            "field hours": result.hours * target["acceleration"],
            "percent target": plan_hours(units=units, fraction=0.1, **target).hours,
            "inverted": result.hours * target["acceleration"] ** 2,
        },
        fair=result.hours > 110,
        is_plan=True,
        hint="A year has 8,760 h. Divide the life by AF, and multiply by [ln(1 − g) / (n ln(1 − F₀))]^(1/m).",
        solution=[result],
    )


def _units(dice: Random) -> Problem:
    (target, story), hours = _target(dice), dice.choice([168, 240, 336])
    result = plan_units(hours=hours, failures=1, **target)
    return Problem(
        text=f"{story} You can have the oven for {hours} h, and the plan must allow one failure. "
        "How many units do you need?",
        answer=result.units,
        unit="units",
        slips={"no failure": plan_units(hours=hours, **target).units},
        fair=110 < result.units < 5000 and hours > result.life_on_test,
        is_plan=True,
        hint="Find how many lives the test lasts. If the product just meets the target, the share that fails on test "
        "is F = 1 − 0.999^(lives^m). Round 2.023 / F up. Or press Reset in the panel “Units from hours”, and enter "
        "these numbers, most of them under More inputs.",
        solution=[result],
    )


def _new_evidence(dice: Random) -> Problem:
    shape, ea = dice.choice([2, 2.5, 3.5, 4]), dice.choice([0.55, 0.6, 0.65, 0.75, 0.8, 0.85])
    units = dice.choice([22, 45, 77])

    def shown(true_shape: float, true_ea: float) -> Misjudged:
        return misjudged_plan(
            true_shape=true_shape, true_ea=true_ea, shape=3, ea=0.7, units=units, use_c=70, stress_c=125,
            life_hours=87_600, other_acceleration=36.6,
        )  # fmt: skip

    result = shown(shape, ea)
    stands, falls = "The claim still stands", "The claim no longer stands"
    answer = stands if result.passed else falls
    return Problem(
        text=f"Your parts passed this lesson's oxide test with {units} units. It was planned for m = 3 and 0.7 eV, "
        f"and you claimed at most 0.1 % failed in ten years. The foundry now reports m = {shape} and {ea} eV. "
        "What share failed does the test now show, and what do you tell the customer?",
        answer=answer,
        evidence=Figure("Failed in ten years, at most", 100 * result.shown, "%"),
        slips={
            "You changed only the shape. The energy has changed too.": 100 * shown(shape, 0.7).shown,
            "You changed only the energy. The shape has changed too.": 100 * shown(3, ea).shown,
        },
        options=dict.fromkeys((stands, falls), "The claim stands only if the test still shows at most 0.1 %."),
        fair=abs(result.shown / 0.001 - 1) > 0.15,
        hint="Press Reset in the panel “If the assumptions are wrong”. Enter the foundry's values as the true ones, "
        "and the units under More inputs.",
        solution=[result],
    )


def _area(dice: Random) -> Problem:
    small, large = dice.choice([0.001, 0.002, 0.005, 0.01]), dice.choice([2, 4, 5, 8, 12, 20])
    shape, years = dice.choice([1.2, 1.5, 1.8, 2, 2.5]), dice.randrange(2000, 9001, 500)
    ratio = large / small
    result = area_scaling(area_ratio=ratio, shape=shape, structure_years=years)
    return Problem(
        text=f"A test capacitor has {small} mm² of gate oxide, and your chip has {large} mm² of the same oxide. "
        f"In use, 0.1 % of the capacitors would fail in {years:,} years. The Weibull shape is {shape}. "
        "In how many years do 0.1 % of the chips fail?",
        answer=result.years,
        unit="years",
        slips={
            "area alone": years / ratio,
            "area inverted": years / result.life_ratio,
            "area ignored": years,
            "power": years / ratio**shape,
        },
        steps=[f"The area ratio is {large} / {small} = {show(ratio)}."],
        hint="Find the area ratio A. Then divide the capacitor's life by A^(1/m).",
        solution=[result],
    )


LESSONS = {
    7: (
        Exercise("Hours for the oven", _hours),
        Exercise("A plan with room for bad luck", _units),
        Exercise("New data from the foundry", _new_evidence),
        Exercise("Optional: From the capacitor to the chip", _area),
    )
}
