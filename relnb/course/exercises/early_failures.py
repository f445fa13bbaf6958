"""Exercises on early failures and burn-in: lesson 6."""

import math
from random import Random
from typing import Any

from relnb.core.digits import round_up, show
from relnb.core.result import Figure, Result
from relnb.course.exercises.marking import Exercise, Problem
from relnb.methods.burn_in.plan import burn_in
from relnb.methods.laws.hazards import fraction_failed
from relnb.methods.teaching.weak_parts import FirstYear, failed_by_age, first_year

_LINES = (
    "The first line below gives the acceleration factor. The last line is the formula of step 4, with both values "
    "of H written out in one bracket."
)
_PANEL = "In the burn-in panel, start from the example “Heat alone”."


def _trial(dice: Random) -> dict[str, Any]:
    shape = dice.choice([0.05, 0.1, 0.15, 0.2])
    return {"shape": shape, "units": dice.randrange(3000, 9000, 100), "failures": dice.randint(4, 12)}


def _read_shape(dice: Random) -> Problem:
    units, first, more = dice.randrange(50_000, 90_000, 1000), dice.randint(60, 120), dice.randint(15, 45)
    early, late = dice.choice([1, 2, 4]), dice.choice([48, 96, 168])
    total = first + more
    shape = math.log(total / first) / math.log(late / early)
    return Problem(
        text=f"You burn in {units:,} parts. After {early} h, {first} have failed. When you look again at {late} h, "
        f"{more} more have failed. What is the Weibull shape m? Give three significant digits.",
        answer=shape,
        slips={
            "new failures": math.log(more / first) / math.log(late / early),
            "no logarithms": (total / first) / (late / early),
        },
        hint="Add up the failures so far at each age. Then m = log(ratio of the failures) / log(ratio of the ages).",
        steps=[
            f"By {late} h, {first} + {more} = {total} parts have failed.",
            f"m = log({total} / {first}) / log({late} / {early}) = {show(shape)}.",
            f"As a check, this shape leads back from the later count to the earlier one. The share in the last line, "
            f"times {units:,} parts, is the {first} that were counted.",
        ],
        solution=[failed_by_age(shape=shape, units=units, failures=total, tested_hours=late, hours=early)],
    )


def _first_year(dice: Random) -> Problem:
    trial, tested = _trial(dice), dice.randrange(40_000, 90_000, 1000)
    screened = dice.randrange(5000, 30_000, 1000)

    def shipped_at(age: float, confidence: float | None = 0.6) -> FirstYear:
        return first_year(**trial, tested_hours=tested, screened_hours=age, confidence=confidence)

    result = shipped_at(screened)
    return Problem(
        text=f"In a trial worth {tested:,} field hours, {trial['failures']} of {trial['units']:,} units failed. "
        f"The shape is {trial['shape']}. In production, every part is screened for {screened:,} field hours, and "
        "the customer keeps it always on. How many ppm fail in the first year, with 60 % confidence?",
        answer=result.first_year_ppm,
        unit="ppm",
        slips={
            "point": shipped_at(screened, None).first_year_ppm,
            "unscreened": shipped_at(0).first_year_ppm,
            "half": 2 * result.first_year_ppm,
            "not subtracted": 1e6 * fraction_failed(result.year_hazards[-1]),
            "trial as screening": shipped_at(tested).first_year_ppm,
        },
        hint="At the end of the trial, H = −ln(1 − M/N). Multiply it by (age / trial)^m to get H at shipment, and H "
        "8,760 h later. Subtract the first from the second. The panel of step 5 gives M under Working.",
        solution=[result],
    )


def _oven(dice: Random) -> tuple[dict[str, Any], str]:
    given = _trial(dice) | {"trial_hours": 168, "use_c": dice.randrange(45, 75, 5), "stress_c": 140}
    return given, (
        f"In a 168 h trial at a junction temperature of 140 °C, {given['failures']} of {given['units']:,} units "
        f"failed. The shape is {given['shape']}. In use, the part is always on, with its junction at "
        f"{given['use_c']} °C. Take an activation energy of 0.7 eV, no voltage acceleration and 60 % confidence."
    )


def _burn_in_time(dice: Random) -> Problem:
    (given, story), target = _oven(dice), dice.randrange(30, 120, 5)
    result = burn_in(**given, target_ppm=target)
    hours = result.hours or 0

    def needed(**changes: Any) -> int:
        return round_up(burn_in(**given, target_ppm=target, **changes).hours or 0)

    return Problem(
        text=f"{story} How many oven hours of burn-in at 140 °C bring the first year down to {target} ppm? {_PANEL}",
        answer=round_up(hours),
        unit="h",
        slips={
            "point": needed(confidence=None),
            "field hours": round_up(hours) * result.acceleration,
            "voltage left": needed(use_voltage=2.5, stress_voltage=3.4),
        },
        fair=110 < hours < 500,
        is_plan=True,
        hint="In the panel of step 8, pick the example “Heat alone”, and enter the target. The use temperature, "
        "the units, the failures and the shape are under More inputs.",
        steps=[f"No formula gives the time, so try several. The shortest that will do is {round_up(hours)} h.", _LINES],
        solution=[_up_to_the_first_year(result)],
    )


def _promise(dice: Random) -> Problem:
    (given, story), target = _oven(dice), dice.choice([1, 2, 50, 100, 300, 500])
    result = burn_in(**given, target_ppm=target, planned_hours=24)
    choices = ("Accept: 24 h will do", "Accept, but with a longer burn-in", "Decline: 1,000 h would not do")
    hours = result.hours
    answer = choices[2 if hours is None else int(hours > 24)]
    why = f"The promise needs {'more than 1,000' if hours is None else round_up(hours)} h of burn-in."
    now = f"24 h of burn-in gives {show(result.first_year_ppm)} ppm, against the {target} ppm that sales wants."
    tried = burn_in(**given, target_ppm=target, planned_hours=1000 if hours is None else round_up(hours))
    then = f"Try longer times in the same way: {show(tried.judged_hours)} h gives {show(tried.first_year_ppm)} ppm."
    return Problem(
        text=f"{story} The factory now burns in for 24 h at 140 °C. Sales wants to promise at most {target} ppm "
        f"in the first year. How many ppm fail with today's burn-in, and what is your advice? {_PANEL}",
        answer=answer,
        evidence=Figure("First year with today's burn-in", result.first_year_ppm, "ppm"),
        slips={"point": burn_in(**given, target_ppm=target, planned_hours=24, confidence=None).first_year_ppm},
        options={
            choices[0]: f"After 24 h, more than {target} ppm still fail in the first year.",
            choices[1]: "24 h is already enough." if answer == choices[0] else "No practical burn-in is enough.",
            choices[2]: "A burn-in of less than 1,000 h reaches this target. Find how long it must be.",
            answer: why,
        },
        fair=hours is None or not (20 < hours < 30 or hours > 800),
        hint="In the panel of step 8, pick the example “Heat alone”, and enter these numbers under More inputs. Give "
        "24 h as the planned burn-in to get the ppm. Then leave that box blank to get the burn-in that is needed.",
        steps=[f"{now} The working below shows this.", *([] if answer == choices[0] else [then]), _LINES],
        solution=[_up_to_the_first_year(result)],
    )


def _up_to_the_first_year(result: Result) -> Result:
    """The mean rate, the fallout and the wear were not asked for."""
    last = next(at for at, step in enumerate(result.working) if step.unit == "ppm")
    return Result(answer=result.answer, working=result.working[: last + 1])


LESSONS = {
    6: (
        Exercise("Read the shape", _read_shape),
        Exercise("First-year ppm", _first_year),
        Exercise("Set the burn-in", _burn_in_time),
        Exercise("A promise from sales", _promise),
    )
}
