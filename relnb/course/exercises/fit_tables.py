"""Exercises on the evidence behind a FIT figure, and on the use that it is for: lesson 3."""

import math
from random import Random

import pandas as pd

from relnb.core.digits import count, percent, show
from relnb.course.exercises.marking import Exercise, Problem
from relnb.methods.rates.rate_in_use import failure_rate


def as_read(table: pd.DataFrame) -> pd.DataFrame:
    """An exercise's own table leaves nothing to ask, and to read it would take most of a draw's time."""
    table.attrs["notes"] = ()
    return table


def _lots(*rows: tuple[float, float, float, int]) -> pd.DataFrame:
    return as_read(pd.DataFrame(rows, columns=["units", "hours", "temp_c", "failures"]))


def _report(dice: Random) -> Problem:
    each, hours, seen = dice.choice([77, 80, 116, 154]), dice.choice([500, 1000]), dice.randint(0, 1)
    stored, damp, wet = dice.randrange(45, 140, 5), 77 * dice.randint(1, 3), dice.randint(1, 2)
    use = dice.randrange(45, 75, 5)
    life, storage, humid = (3 * each, hours, 125, seen), (stored, 1000, 150, 0), (damp, 1000, 85, wet)

    def fit(*rows: tuple[float, float, float, int]) -> float:
        return failure_rate(_lots(*rows), use_c=use).fit

    result = failure_rate(_lots(life), use_c=use)
    return Problem(
        text=f"A report lists three tests. Operating life had 3 lots of {each} powered units for {hours:,} h at "
        f"125 °C, with {count(seen, 'failure')} in all. Storage had {stored} units without power for 1,000 h at "
        f"150 °C, and none failed. Damp heat had {damp} units for 1,000 h at 85 °C, and {wet} corroded. All "
        f"temperatures are the junction's. What rate can you quote at {use} °C, with 0.7 eV and 60 % confidence?",
        answer=result.fit,
        unit="FIT",
        slips={
            "storage row": fit(life, storage),
            "damp row": fit(life, humid),
            "damp failures": fit((*life[:3], seen + wet)),
            "every row": fit(life, storage, humid),
            "one lot": 3 * result.fit,
            "device-hours": 3 * each * result.fit,
        },
        steps=[f"Only the operating life counts. It has 3 × {each} × {hours:,} = {3 * each * hours:,} device-hours."],
        hint="Keep only the test in which the parts were powered, dry and at a steady temperature.",
        solution=[result],
    )


def _new_process(dice: Random) -> Problem:
    new, seen = 77 * dice.randint(3, 8), dice.randint(3, 5)
    old, old_seen = dice.randrange(12_000, 30_000, 500), dice.randint(1, 2)
    result = failure_rate(_lots((new, 1000, 125, seen)))
    return Problem(
        text=f"A new process had {seen} failures among {new} units. The old process had {old_seen} among {old:,} "
        "units. Every unit ran for 1,000 h at a junction of 125 °C. Your customer will get the new process. "
        "What rate can you quote at a junction of 55 °C, with 0.7 eV and 60 % confidence?",
        answer=result.fit,
        unit="FIT",
        slips={
            "pooled": failure_rate(_lots((new + old, 1000, 125, seen + old_seen))).fit,
            "point": result.point_fit,
            "device-hours": new * result.fit,
        },
        steps=[
            f"The new process has {percent(new / (new + old), 2)} of the device-hours, but {seen} of the "
            f"{seen + old_seen} failures. Chance does not explain that, so it must stand on its own test."
        ],
        hint="Compare the new process's share of the failures with its share of the device-hours.",
        solution=[result],
    )


def _to_quote(dice: Random) -> Problem:
    units, lowest, use = 77 * dice.randint(6, 40), dice.choice([0.3, 0.4, 0.5]), dice.randrange(45, 75, 5)
    tests = _lots((units, 1000, 125, 0))
    result = failure_rate(tests, lowest_ea=lowest, use_c=use)
    return Problem(
        text=f"{units:,} units ran for 1,000 h at a junction of 125 °C, and none failed. The vendor assumes 0.7 eV, "
        f"but this process can have oxide defects with {lowest} eV. What rate should you quote at a junction of "
        f"{use} °C, with 60 % confidence?",
        answer=result.safe_fit,
        unit="FIT",
        slips={"unseen": result.fit, "device-hours": units * result.safe_fit},
        steps=["The only failure in the gamma bound is the one that we did not see, so it has the lowest energy."],
        hint="With no failure, the gamma bound is the formula of step 1 at the lowest energy.",
        solution=[failure_rate(tests, ea=lowest, use_c=use)],
    )


def _unseen(dice: Random) -> Problem:
    units, seen, lowest = 77 * dice.randint(3, 30), dice.randint(1, 2), dice.choice([0.3, 0.4, 0.5])
    tests = _lots((units, 1000, 125, seen)).assign(mechanism="ions", ea=1.0)
    result = failure_rate(tests, lowest_ea=lowest, confidence=0.9)
    return Problem(
        text=f"{units:,} units ran for 1,000 h at a junction of 125 °C, with {count(seen, 'failure')} from mobile "
        f"ions (1 eV). This process can also have oxide defects ({lowest} eV), but none appeared. What rate at a "
        "junction of 55 °C can you quote, so that it really has 90 % confidence?",
        answer=result.safe_fit,
        unit="FIT",
        slips={
            "summed": result.fit,
            "unseen": failure_rate(tests, confidence=0.9).safe_fit,
            "level": failure_rate(tests, lowest_ea=lowest).safe_fit,
            "device-hours": units * result.safe_fit,
        },
        hint="Use the panel of step 6. Edit its table, and set the lowest energy and the confidence.",
        solution=[result],
    )


def _raised_voltage(dice: Random) -> Problem:
    units, hours, seen = dice.randrange(800, 3000, 100), dice.choice([48, 96, 168]), dice.randint(0, 2)
    volts, beta = dice.choice([1.4, 1.5, 1.6]), dice.choice([4, 4.5, 5, 5.5, 6])
    tests = _lots((units, hours, 125, seen)).assign(voltage=volts)
    result, alone = failure_rate(tests, use_voltage=1.2, beta=beta), failure_rate(tests)
    credit, heat = math.exp(beta * (volts - 1.2)), float(alone.working[0].value)
    return Problem(
        text=f"{units:,} units ran for {hours} h at a junction of 125 °C and at {volts} V, with "
        f"{count(seen, 'failure')}. In use the junction is at 55 °C and the supply is 1.2 V. On this process, β was "
        f"measured as {beta} per volt. With 0.7 eV and 60 % confidence, what rate can you quote?",
        answer=result.fit,
        unit="FIT",
        slips={
            "heat alone": alone.fit,
            "factors summed": alone.fit * heat / (heat + credit),
            "inverted": alone.fit * credit,
            "device-hours": units * result.fit,
        },
        hint="The factor for voltage is exp[β × (test voltage − use voltage)]. Multiply it by the factor for heat.",
        solution=[result],
    )


def _profile(dice: Random) -> Problem:
    units, share = 77 * dice.randint(3, 30), dice.randrange(10, 35, 5)
    cool, hot = dice.randrange(40, 65, 5), dice.randrange(95, 125, 5)
    tests, mean_c = _lots((units, 1000, 125, 0)), cool + (hot - cool) * share / 100
    profile = as_read(pd.DataFrame({"hours": [40 * (100 - share), 40 * share], "temp_c": [cool, hot]}))
    result = failure_rate(tests, profile=profile)
    low, high = (failure_rate(tests, use_c=temp).fit for temp in (cool, hot))
    return Problem(
        text=f"{units:,} units ran for 1,000 h at a junction of 125 °C, and none failed. In use the junction is at "
        f"{hot} °C for {share} % of the powered time, and at {cool} °C for the rest. With 0.7 eV and 60 % "
        "confidence, what is the mean failure rate for a powered hour?",
        answer=result.fit,
        unit="FIT",
        slips={
            "mean temperature": failure_rate(tests, use_c=mean_c).fit,
            "equal shares": (low + high) / 2,
            "hottest row": high,
            "device-hours": units * result.fit,
        },
        steps=[
            f"The rate is {show(low)} FIT at {cool} °C and {show(high)} FIT at {hot} °C. The mean is "
            f"{show(1 - share / 100)} × {show(low)} + {show(share / 100)} × {show(high)} = {show(result.fit)} FIT."
        ],
        hint="Find the rate at each temperature. Multiply each rate by its share of the time, and add the two.",
        solution=[result],
    )


EXERCISES = (
    Exercise("Read a qualification report", _report),
    Exercise("A new process and an old", _new_process),
    Exercise("The bound to quote", _to_quote),
    Exercise("Optional: A mechanism that did not fail", _unseen),
    Exercise("Optional: Credit for voltage", _raised_voltage),
    Exercise("Optional: FIT over a profile", _profile),
)
