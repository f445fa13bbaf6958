"""Exercises on acceleration: lesson 4."""

from random import Random
from typing import Any

import pandas as pd

from relnb.core.digits import show
from relnb.core.result import Figure
from relnb.course.exercises.marking import Exercise, Problem
from relnb.methods.acceleration.factor import acceleration
from relnb.methods.acceleration.mission_profile import equivalent_test
from relnb.methods.conventions import ZERO_C


def _oxide(dice: Random) -> Problem:
    use, volts = dice.randrange(55, 105, 5), dice.choice([1.8, 2.5, 3.3])
    more, beta = round(volts + dice.randint(4, 10) / 10, 1), dice.choice([3, 4, 5])
    given: dict[str, Any] = {"use_voltage": volts, "stress_voltage": more, "exponent": beta}
    result = acceleration(use_c=use, stress_c=135, **given)
    return Problem(
        text=f"A gate oxide works at {volts} V and {use} °C. You will test it at {more} V and "
        f"135 °C. With β = {beta} per volt and an activation energy of 0.7 eV, what is the acceleration factor?",
        answer=result.factor,
        slips={
            "added": sum(result.parts),
            "voltage only": result.parts[0],
            "heat only": result.parts[1],
            "inverted": 1 / result.factor,
            "kelvin": acceleration(use_c=use - ZERO_C, stress_c=135 - ZERO_C, **given).factor,
        },
        fair=not result.cautions,
        hint="Work out the voltage factor, exp[β × (V on test − V in use)], and the Arrhenius factor. "
        "Then multiply them.",
        solution=[result],
    )


def _profile(dice: Random) -> Problem:
    mild, hot = dice.randrange(5000, 9000, 100), dice.randrange(300, 1200, 50)
    cool, peak = dice.randrange(60, 90, 5), dice.randrange(120, 145, 5)

    def on_test(hours: list[int], temps: list[float]) -> Any:
        rows = pd.DataFrame({"hours": hours, "temp_c": temps, "current": 1})
        return equivalent_test(rows, mechanism="migration_cu", stress_c=150, stress_current=1)

    result = on_test([mild, hot], [cool, peak])
    mild_on_test, hot_on_test = on_test([mild], [cool]).on_test, on_test([hot], [peak]).on_test
    mean = (mild * cool + hot * peak) / (mild + hot)
    return Problem(
        text=f"A motor driver's copper runs for {mild:,} h at {cool} °C and {hot:,} h at {peak} °C. "
        "Electromigration has an activation energy of 0.9 eV. The current on test is the same as in use. "
        "How many hours at 150 °C do the same damage as that life?",
        answer=result.on_test,
        unit="h",
        slips={
            "mean heat": on_test([mild + hot], [mean]).on_test,
            "hot row": hot_on_test,
            "rows multiplied": mild**2 / mild_on_test + hot**2 / hot_on_test,
        },
        hint="Find the Arrhenius factor from each row's temperature to 150 °C. "
        "Divide the row's hours by it, and add the two.",
        solution=[result],
    )


def _which_exponent(dice: Random) -> Problem:
    swing, life = dice.randrange(60, 110, 5), dice.randrange(6000, 16_000, 500)
    run = dice.choice([30, 50, 100, 200, 300, 500, 1000])
    results = [acceleration(mechanism="wire", exponent=n, use_swing_c=swing, stress_swing_c=215) for n in (4, 7)]
    least, most = (run * result.factor for result in results)
    verdicts = ("Covered for any exponent from 4 to 7", "It depends on the exponent", "Not covered for any of them")
    reason = f"The test equals {show(least, 3)} cycles in use at n = 4, and {show(most, 3)} at n = 7."
    answer = verdicts[(least < life) + (most < life)]
    return Problem(
        text=f"A supplier ran {run:,} cycles with a swing of 215 °C and says that this covers your "
        f"{life:,} cycles of {swing} °C. The exponent n for gold wire is published as 4 to 7. Does the "
        "test do at least as much damage as your product's life? Give the cycles in use that it equals at n = 4 too.",
        evidence=Figure("Cycles in use that the test equals at n = 4", least),
        slips={
            "That is for n = 7. The question asks for n = 4.": most,
            "That is the factor. Multiply it by the test's cycles.": least / run,
        },
        answer=answer,
        options={v: reason if v == answer else "Try both ends of the range." for v in verdicts},
        fair=min(abs(least / life - 1), abs(most / life - 1)) > 0.1,
        hint="Multiply the test's cycles by (215 / swing)ⁿ, for n = 4 and for n = 7.",
        solution=results,
    )


LESSONS = {
    4: (
        Exercise("Voltage and heat together", _oxide),
        Exercise("A two-row mission", _profile),
        Exercise("Is the cycling enough?", _which_exponent),
    )
}
