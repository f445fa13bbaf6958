"""Exercises on qualification plans: lesson 8."""

from random import Random
from typing import Any

from relnb.core.digits import count, percent, round_up
from relnb.core.result import Figure
from relnb.course.exercises.marking import Exercise, Problem
from relnb.course.standard_tests import GRADES
from relnb.methods.rates.poisson import poisson_bound
from relnb.methods.wear_out.fixed_life_test import fixed_life_test
from relnb.methods.wear_out.plans import plan_hours
from relnb.methods.wear_out.sampling import ltpd_plan, ltpd_units


def _strength(dice: Random) -> Problem:
    share, accept = dice.randint(15, 90) / 1000, dice.randint(1, 3)
    result = ltpd_plan(ltpd=share, accept=accept)
    return Problem(
        text=f"A customer's solderability specification asks for an LTPD of {percent(share)}, at 90 % "
        f"confidence. It allows {count(accept, 'failure')} in the sample. How many units does the exact binomial need?",
        answer=result.units,
        unit="units",
        slips={
            "no failure": ltpd_units(ltpd=share),
            "poisson": round_up(poisson_bound(failures=accept, confidence=0.9) / share),
            "level": ltpd_units(ltpd=share, accept=accept, confidence=0.6),
        },
        exact=True,
        hint="The panel “LTPD sampling” finds the smallest sample with which such a lot passes only one time in ten.",
        solution=[result],
    )


def _budget(dice: Random) -> Problem:
    factor, hours, ways = dice.randrange(20, 90), dice.randrange(500, 900, 50), dice.randint(3, 5)
    given: dict[str, Any] = {"units": 231, "shape": 3, "acceleration": factor}
    result = plan_hours(**given, life_hours=15 * hours, fraction=0.001 / ways)
    return Problem(
        text=f"A part in a car is powered for {hours} h a year, for 15 years. Its {ways} mechanisms share a budget of "
        f"0.1 % equally. Oxide wear has m = 3, and the operating life test accelerates it by {factor}. "
        "How long must 231 units run, with no failure and 60 % confidence?",
        answer=result.hours,
        unit="h",
        is_plan=True,
        slips={
            "whole budget": plan_hours(**given, life_hours=15 * hours).hours,
            "one life": result.life_on_test,
            "field hours": result.hours * factor,
            "duty": plan_hours(**given, life_hours=15 * 8760, fraction=0.001 / ways).hours,
            "power": plan_hours(
                units=231, shape=1 / 3, acceleration=factor, life_hours=15 * hours, fraction=0.001 / ways
            ).hours,
        },
        steps=[
            f"The oxide is powered for 15 × {hours} = {15 * hours:,} h, and its share is 0.1 % / "
            f"{ways} = {percent(0.001 / ways, 3)}."
        ],
        hint="Oxide wears only while powered. Use this mechanism's share as the fraction.",
        solution=[result],
    )


def _standard_qual(dice: Random) -> Problem:
    what, life = dice.choice(
        [("A charger", 40_000), ("A meter", 131_400), ("An inverter", 25_000), ("A tractor", 12_000)]
    )
    factor = dice.randrange(15, 200, 5)
    result = plan_hours(units=231, shape=3, acceleration=factor, life_hours=life)
    yes, no = "Yes, it is enough", "No, the test must be longer"
    answer = yes if result.hours <= 1000 else no
    return Problem(
        text=f"{what} will be powered for {life:,} h. Its chip passed the usual test of 3 × 77 units for 1,000 h. "
        f"The acceleration factor from your conditions to that test is {factor}, and m = 3. Does the test show that "
        "at most 0.1 % fail from this one mechanism by the end of life, with 60 % confidence? Give also the time "
        "on test that shows it.",
        answer=answer,
        options=dict.fromkeys((yes, no), "Compare that time with the 1,000 h that were run.") | {answer: ""},
        evidence=Figure("Time that shows the target", result.hours, "h"),
        slips={"one life": result.life_on_test},
        fair=0.1 < abs(result.hours / 1000 - 1) < 0.6,
        hint="Covering one life is not enough: 231 units must run for about 1.6 lives.",
        solution=[result],
    )


def _grade(dice: Random) -> Problem:
    grade, rise = dice.choice([0, 1, 2]), dice.choice([5, 10, 15, 20])
    air, life = GRADES[grade][0], dice.randrange(6000, 15_001, 1000)
    use = air - dice.randrange(20, 50, 5)
    given: dict[str, Any] = {"use_c": use, "life_hours": life, "air_c": air, "test_rise_c": rise, "ea": 0.7, "shape": 3}
    result = fixed_life_test(**given)
    return Problem(
        text=f"A chip is sold as grade {grade}. Its operating life test ran 3 lots of 77 units in air at {air} °C, "
        f"with {rise} °C of self-heating. Your mission is {life:,} powered hours at a junction of {use} °C, at the "
        "same voltage. Take 0.7 eV and m = 3. How long must that test run, with no failure, to show at most 0.1 % "
        "failed from this one mechanism, with 60 % confidence?",
        answer=result.needed,
        unit="h",
        is_plan=True,
        slips={
            "one life": result.one_life,
            "oven air": fixed_life_test(**given | {"test_rise_c": 0}).needed,
            "77 units": fixed_life_test(**given, units=77).needed,
            "no root": fixed_life_test(**given | {"shape": 1}).needed,
        },
        hint="Find the junction on test, then the acceleration, then one life on test. Then allow for the sample size.",
        solution=[result],
    )


LESSONS = {
    8: (
        Exercise("A strength sample", _strength),
        Exercise("Share the budget", _budget),
        Exercise("Is the standard qualification enough?", _standard_qual),
        Exercise("Optional: A grade against your mission", _grade),
    )
}
