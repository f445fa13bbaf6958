"""Exercises on screening and test plans: lessons 6 to 8."""

from random import Random
from typing import Any

from relnb.course.exercises.problem import Exercise, Problem
from relnb.methods.digits import percent, round_up, show
from relnb.methods.iec.burn import burn_in
from relnb.methods.iec.early import early_failure
from relnb.methods.iec.plans import plan_hours, plan_units
from relnb.methods.iec.risks import misjudged_plan
from relnb.methods.iec.sampling import ltpd_plan, ltpd_units
from relnb.methods.poisson import poisson_bound


def _trial(dice: Random) -> dict[str, Any]:
    shape = dice.choice([0.05, 0.1, 0.15, 0.2])
    return {"shape": shape, "units": dice.randrange(3000, 9000, 100), "failures": dice.randint(4, 12)}


def _first_year(dice: Random) -> Problem:
    trial, tested = _trial(dice), dice.randrange(40_000, 90_000, 1000)
    given = trial | {"tested_hours": tested, "screened_hours": dice.randrange(5000, 30_000, 1000)}
    result = early_failure(**given)
    return Problem(
        text=f"In a trial worth {tested:,} field hours, {trial['failures']} of {trial['units']:,} "
        "units "
        f"failed, with a shape of {trial['shape']}. Production screening is worth "
        f"{given['screened_hours']:,} field hours. What share of always-on parts fails in the "
        "first "
        "year, with 60 % confidence?",
        answer=result.first_year_ppm,
        unit="ppm",
        slips={
            "point": early_failure(**given, confidence=None).first_year_ppm,
            "unscreened": early_failure(**trial, tested_hours=tested).first_year_ppm,
            "half": 2 * result.first_year_ppm,
        },
        hint="H = −ln(1 − M/N) holds at the trial's end. Scale it by (age / trial)^m at two ages.",
        solution=[result],
    )


def _oven(dice: Random) -> tuple[dict[str, Any], str]:
    given = _trial(dice) | {"trial_hours": 168, "use_c": dice.randrange(45, 75, 5), "stress_c": 140}
    return given, (
        f"In a 168 h trial at a junction of 140 °C, {given['failures']} of {given['units']:,} "
        "units "
        f"failed, with a shape of {given['shape']}. The part is always on at {given['use_c']} °C. "
        "Take "
        "0.7 eV, no voltage acceleration and 60 % confidence."
    )


def _burn_in_time(dice: Random) -> Problem:
    (given, story), target = _oven(dice), dice.randrange(30, 120, 5)
    result = burn_in(**given, target_ppm=target)
    hours = result.hours or 0
    return Problem(
        text=f"{story} How long a burn-in at 140 °C brings the first year down to {target} ppm?",
        answer=round_up(hours),
        unit="h",
        slips={"point": round_up(burn_in(**given, target_ppm=target, confidence=None).hours or 0)},
        fair=110 < hours < 500,
        hint="Start from the burn-in panel's “Heat alone”. The use temperature is under More inputs.",
        solution=[result],
    )


def _promise(dice: Random) -> Problem:
    (given, story), target = _oven(dice), dice.choice([1, 2, 50, 100, 300, 500])
    result = burn_in(**given, target_ppm=target, planned_hours=24)
    choices = ("Accept: 24 h will do", "Accept, but with a longer burn-in", "Decline: 1,000 h would not do")
    hours = result.hours
    answer = choices[2 if hours is None else int(hours > 24)]
    return Problem(
        text=f"{story} Sales wants to promise {target} ppm in the first year, with the 24 h "
        "burn-in "
        "that the line has now. What is your advice?",
        answer=answer,
        options=dict.fromkeys(choices, "Find the burn-in time that the target needs.") | {answer: result.answer},
        fair=hours is None or not (20 < hours < 30 or hours > 800),
        hint="Each halving of the ppm takes roughly twice the burn-in. Use the burn-in panel.",
        solution=[result],
    )


def _target(dice: Random) -> tuple[dict[str, Any], str]:
    shape, factor, years = (dice.choice([2, 2.5, 3, 4]), dice.randrange(200, 900, 10), dice.choice([10, 12, 15]))
    return {"shape": shape, "acceleration": factor, "life_hours": 8760 * years}, (
        f"You must show at most 0.1 % worn out in {years} years, always on, with 60 % confidence. "
        "The "
        f"Weibull shape is {shape} and the test accelerates by {factor}."
    )


def _hours(dice: Random) -> Problem:
    (target, story), units = _target(dice), dice.choice([22, 30, 45, 60, 77])
    result = plan_hours(units=units, **target)
    return Problem(
        text=f"{story} How long must {units} units run without a failure?",
        answer=result.hours,
        unit="h",
        slips={
            "power": plan_hours(units=units, **target | {"shape": 1 / target["shape"]}).hours,
            "one life": result.life_on_test,
            "inverted": result.hours * target["acceleration"] ** 2,
        },
        fair=result.hours > 110,
        hint="One life on test is life / AF. Stretch it by [ln(1 − g) / (n ln(1 − F₀))]^(1/m).",
        solution=[result],
    )


def _units(dice: Random) -> Problem:
    (target, story), hours = _target(dice), dice.choice([168, 240, 336])
    result = plan_units(hours=hours, failures=1, **target)
    return Problem(
        text=f"{story} The oven is yours for {hours} h, and the plan must allow one failure. How "
        "many "
        "units do you need?",
        answer=result.units,
        unit="units",
        slips={"no failure": plan_units(hours=hours, **target).units},
        fair=110 < result.units < 5000 and hours > result.life_on_test,
        hint="Find the fraction that a part on target loses on test. Units × that must reach M = 2.02.",
        solution=[result],
    )


def _new_evidence(dice: Random) -> Problem:
    shape, ea = dice.choice([2, 2.5, 3.5, 4]), dice.choice([0.55, 0.6, 0.65, 0.75, 0.8, 0.85])
    units = dice.choice([22, 45, 77])
    result = misjudged_plan(
        true_shape=shape, true_ea=ea, shape=3, ea=0.7, units=units, use_c=70, stress_c=125,
        life_hours=87_600, other_acceleration=36.6,
    )  # fmt: skip
    stands, falls = "The claim still stands", "The claim no longer stands"
    answer = stands if result.passed else falls
    return Problem(
        text=f"You passed the standard's TDDB plan with {units} units, sized for m = 3 and 0.7 "
        "eV, and "
        f"claimed 0.1 % in ten years. The foundry now reports m = {shape} and {ea} eV. What do "
        "you tell "
        "the customer?",
        answer=answer,
        options=dict.fromkeys((stands, falls), "The two changes may pull against each other.")
        | {answer: f"The same test now shows {percent(result.shown, 3)}."},
        fair=abs(result.shown / 0.001 - 1) > 0.15,
        hint="Ea sets how many lives the test covered; m sets what each extra life is worth.",
        solution=[result],
    )


def _strength(dice: Random) -> Problem:
    share, accept = dice.randint(15, 90) / 1000, dice.randint(1, 3)
    result = ltpd_plan(ltpd=share, accept=accept)
    return Problem(
        text=f"A customer's solderability specification asks for an LTPD of {percent(share)}, at "
        "90 % "
        f"confidence, accepting on {accept}. How many units does the exact binomial need?",
        answer=result.units,
        unit="units",
        slips={
            "no failure": ltpd_units(ltpd=share),
            "poisson": round_up(poisson_bound(failures=accept, confidence=0.9) / share),
            "level": ltpd_units(ltpd=share, accept=accept, confidence=0.6),
        },
        exact=True,
        hint="Find the least sample that a lot at the LTPD passes only one time in ten.",
        solution=[result],
    )


def _budget(dice: Random) -> Problem:
    factor, hours, ways = dice.randrange(20, 90), dice.randrange(500, 900, 50), dice.randint(3, 5)
    given: dict[str, Any] = {"units": 231, "shape": 3, "acceleration": factor}
    result = plan_hours(**given, life_hours=15 * hours, fraction=0.001 / ways)
    return Problem(
        text=f"A car part is driven {hours} h a year for 15 years. {ways} mechanisms share a "
        "budget of "
        f"0.1 % equally. Oxide wear has m = 3, and operating life accelerates it by {factor}. How "
        "long "
        "must 231 units run, with no failure and 60 % confidence?",
        answer=result.hours,
        unit="h",
        slips={
            "whole budget": plan_hours(**given, life_hours=15 * hours).hours,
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
        text=f"{what} will be powered for {life:,} h. Its chip passed the usual 3 × 77 units for "
        "1,000 h, "
        f"at an acceleration of {factor} over your conditions. With m = 3, does that show 0.1 % "
        "at the "
        "end of life, with 60 % confidence?",
        answer=answer,
        options=dict.fromkeys((yes, no), "Work out the hours that 231 units need.")
        | {answer: f"231 units need {show(round_up(result.hours))} h."},
        fair=0.1 < abs(result.hours / 1000 - 1) < 0.6,
        hint="Covering one life is not enough: 231 units must run for about 1.6 lives.",
        solution=[result],
    )


LESSONS = {
    6: (
        Exercise("First-year ppm", _first_year),
        Exercise("Set the burn-in", _burn_in_time),
        Exercise("A promise from sales", _promise),
    ),
    7: (
        Exercise("Hours for the oven", _hours),
        Exercise("A plan with room for bad luck", _units),
        Exercise("New data from the foundry", _new_evidence),
    ),
    8: (
        Exercise("A strength sample", _strength),
        Exercise("Share the budget", _budget),
        Exercise("Is the standard qualification enough?", _standard_qual),
    ),
}
