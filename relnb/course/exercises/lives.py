"""Exercises on acceleration and life data: lessons 4 and 5."""

from random import Random
from typing import Any

import pandas as pd

from relnb.course.exercises.problem import Exercise, Problem
from relnb.methods.digits import show
from relnb.methods.iec.acceleration import acceleration
from relnb.methods.iec.mission import equivalent_test
from relnb.methods.life import median_and_mean, median_limits
from relnb.methods.result import Result
from relnb.methods.sources import ZERO_C
from relnb.methods.thermal import arrhenius, arrhenius_step


def _oxide(dice: Random) -> Problem:
    use, volts = dice.randrange(55, 105, 5), dice.choice([1.8, 2.5, 3.3])
    more, beta = round(volts + dice.randint(4, 10) / 10, 1), dice.choice([3, 4, 5])
    given: dict[str, Any] = {"use_voltage": volts, "stress_voltage": more, "exponent": beta}
    result = acceleration(use_c=use, stress_c=135, **given)
    return Problem(
        text=f"A gate oxide works at {volts} V and {use} °C. You will test it at {more} V and "
        f"135 °C. With β = {beta} per volt and 0.7 eV, what is the acceleration factor?",
        answer=result.factor,
        slips={
            "added": sum(result.parts),
            "inverted": 1 / result.factor,
            "kelvin": acceleration(use_c=use - ZERO_C, stress_c=135 - ZERO_C, **given).factor,
        },
        hint="Find exp[β (V on test − V in use)] and the Arrhenius factor apart, then combine them.",
        solution=[result],
    )


def _profile(dice: Random) -> Problem:
    mild, hot = dice.randrange(5000, 9000, 100), dice.randrange(300, 1200, 50)
    cool, peak = dice.randrange(60, 90, 5), dice.randrange(120, 145, 5)

    def on_test(hours: list[int], temps: list[float]) -> Any:
        rows = pd.DataFrame({"hours": hours, "temp_c": temps, "current": 1})
        return equivalent_test(rows, mechanism="migration_cu", stress_c=150, stress_current=1)

    result = on_test([mild, hot], [cool, peak])
    mean = (mild * cool + hot * peak) / (mild + hot)
    return Problem(
        text=f"A motor driver's copper runs for {mild:,} h at {cool} °C and {hot:,} h at {peak} "
        "°C. "
        "Electromigration has 0.9 eV. At the same current, how long at 150 °C equals that life?",
        answer=result.on_test,
        unit="h",
        slips={"mean heat": on_test([mild + hot], [mean]).on_test},
        hint="Divide each row's hours by its own factor up to 150 °C, and add.",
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
        f"{life:,} cycles of {swing} °C. The exponent for gold wire is published as 4 to 7. Is one "
        "life covered?",
        answer=answer,
        options={v: reason if v == answer else "Try both ends of the range." for v in verdicts},
        fair=min(abs(least / life - 1), abs(most / life - 1)) > 0.1,
        hint="Multiply the test's cycles by (215 / swing)ⁿ, for n = 4 and for n = 7.",
        solution=results,
    )


def _channel(dice: Random) -> Problem:
    median, plate, use = (dice.randrange(400, 3000, 50), dice.randrange(190, 230, 5), dice.randrange(70, 105, 5))
    watts, theta, ea = (dice.choice([0.6, 0.8, 1.2]), dice.randrange(40, 75, 5), dice.choice([1.3, 1.5, 1.7]))
    rise = watts * theta
    step = arrhenius_step(ea, use + rise, plate + rise)
    factor = float(step.value)
    return Problem(
        text=f"A GaAs amplifier has a median life of {median:,} h on a base plate at {plate} °C. "
        "It "
        f"dissipates {watts} W through {theta} °C/W, on test and in use. With {ea} eV, by what "
        "factor "
        f"is its life longer with the base plate at {use} °C?",
        answer=factor,
        slips={
            "ambient": arrhenius(ea=ea, use_c=use, stress_c=plate),
            "one heated": arrhenius(ea=ea, use_c=use + rise, stress_c=plate),
            "inverted": 1 / factor,
        },
        hint="Add power × thermal resistance to both base plates before you use Arrhenius.",
        steps=[f"The channel is {watts} × {theta} = {rise:g} °C above the base plate, both times."],
        solution=[Result(answer=f"{show(factor)} times.", working=[step])],
    )


def _mean(dice: Random) -> Problem:
    median, sigma = dice.randrange(120, 990, 10) * 1000, dice.randint(5, 14) / 10
    result = median_and_mean(median_hours=median, sigma=sigma)
    return Problem(
        text="A satellite maker's form asks for the mean life. Your lognormal fit gives a median "
        "of "
        f"{median:,} h and a sigma of {sigma}. What do you enter?",
        answer=result.mean_hours,
        unit="h",
        slips={"median": median},
        hint="The long right-hand tail pulls the mean up, by exp(σ²/2).",
        solution=[result],
    )


def _margin(dice: Random) -> Problem:
    units, sigma, median = (dice.randint(6, 16), dice.randint(6, 12) / 10, dice.randrange(1100, 2200, 10))
    result = median_limits(median_hours=median, sigma=sigma, units=units)
    yes, no = "Yes: the lower limit is above 1,000 h", "No: the lower limit is below 1,000 h"
    answer = yes if result.low_hours > 1000 else no
    return Problem(
        text=f"A process change is approved if the 90 % two-sided limits on the median life lie "
        f"above 1,000 h. All {units} units failed, with a median of {median:,} h and a sigma of "
        f"{sigma}. Do you sign?",
        answer=answer,
        options={yes: "The limits need σ/√N, not σ/N.", no: "The limits need σ/√N, not σ/N."}
        | {answer: f"With σ/√N the lower limit is {show(result.low_hours)} h."},
        fair=abs(result.low_hours / 1000 - 1) > 0.04,
        hint="The lower limit is the median × exp(−t σ / √N). The limits panel gives it.",
        solution=[result],
    )


LESSONS = {
    4: (
        Exercise("Voltage and heat together", _oxide),
        Exercise("A two-row mission", _profile),
        Exercise("Is the cycling enough?", _which_exponent),
    ),
    5: (
        Exercise("Median to mean", _mean),
        Exercise("From the hot plate to orbit", _channel),
        Exercise("Sign off a process change", _margin),
    ),
}
