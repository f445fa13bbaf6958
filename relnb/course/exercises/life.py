"""Exercises on life data: lesson 5."""

import math
from functools import partial
from random import Random

import numpy as np

from relnb.core.digits import count, precise, show
from relnb.core.result import Figure, Result, Step, Table
from relnb.course.exercises.marking import TOLERANCE, Exercise, Problem
from relnb.methods.conventions import BOLTZMANN, ZERO_C
from relnb.methods.laws.arrhenius import arrhenius, arrhenius_step
from relnb.methods.life import life_at_use, median_and_mean, median_limits
from relnb.methods.life.gaas_experiment import lognormal_leg
from relnb.methods.life.simulated_data import per_kt, simulated_legs
from relnb.methods.life.two_mechanisms import joint_life
from relnb.plots.chart import Axis, Chart
from relnb.plots.life import leg_marks, paper_axis


def _channel(dice: Random) -> Problem:
    median, plate, use = (dice.randrange(400, 3000, 50), dice.randrange(190, 230, 5), dice.randrange(70, 105, 5))
    watts, theta, ea = (dice.choice([0.6, 0.8, 1.2]), dice.randrange(40, 75, 5), dice.choice([1.3, 1.5, 1.7]))
    rise = watts * theta
    step = arrhenius_step(ea, use + rise, plate + rise)
    factor = float(step.value)
    return Problem(
        text=f"A GaAs amplifier for a satellite has a median life of {median:,} h on a hot base plate, "
        f"at {plate} °C. It turns {watts} W into heat, and its thermal resistance is {theta} °C/W, "
        f"both on test and in use. The activation energy is {ea} eV. By what factor "
        f"is its life longer with the base plate at {use} °C?",
        answer=factor,
        slips={
            "base plate": arrhenius(ea=ea, use_c=use, stress_c=plate),
            "test heated": arrhenius(ea=ea, use_c=use, stress_c=plate + rise),
            "life for factor": median * factor,
            "one heated": arrhenius(ea=ea, use_c=use + rise, stress_c=plate),
            "inverted": 1 / factor,
            "kelvin": math.exp(ea / BOLTZMANN * (1 / (use + rise) - 1 / (plate + rise))),
        },
        hint="Add power × thermal resistance to both base plates before you use Arrhenius.",
        steps=[f"The channel is {watts} × {theta} = {rise:g} °C above the base plate, on test and in use."],
        solution=[Result(answer=f"{show(factor)} times.", working=[step])],
    )


def _mean(dice: Random) -> Problem:
    median, sigma = dice.randrange(120, 990, 10) * 1000, dice.randint(5, 14) / 10
    result = median_and_mean(median_hours=median, sigma=sigma)
    slips: dict[str, float] = {"median": median}
    for slip, power in {"sigma unhalved": sigma**2, "sigma unsquared": sigma / 2}.items():
        # At some sigmas a slip gives the answer, or another slip's number, and so cannot be named.
        wrong = median * math.exp(power)
        if not any(math.isclose(wrong, n, rel_tol=4 * TOLERANCE) for n in (result.mean_hours, *slips.values())):
            slips[slip] = wrong
    return Problem(
        text="A satellite maker's form asks for the mean life. Your lognormal fit gives a median of "
        f"{median:,} h and a sigma of {sigma}. What do you enter?",
        answer=result.mean_hours,
        unit="h",
        slips=slips,
        hint="A few very long lives pull the mean above the median. Multiply the median by exp(σ²/2).",
        solution=[Result(answer=f"{show(result.mean_hours)} h.", working=result.working[:1])],
    )


def _margin(dice: Random) -> Problem:
    units, sigma, median = (dice.randint(5, 8), dice.randint(6, 12) / 10, dice.randrange(1300, 2900, 10))
    result = median_limits(median_hours=median, sigma=sigma, units=units)
    known_sigma = median * math.exp(-1.645 * sigma / math.sqrt(units))
    yes, no = "Yes: the lower limit is above 1,000 h", "No: the lower limit is below 1,000 h"
    answer = yes if result.low_hours > 1000 else no
    advice = "The lower limit decides, and not the median. Compare it with 1,000 h."
    return Problem(
        text=f"A process change is approved if both of the 90 % two-sided limits on the median life lie "
        f"above 1,000 h. All {units} units failed, with a median of {median:,} h and a sigma of "
        f"{sigma}. Give the lower limit. Do you approve the change?",
        answer=answer,
        options={yes: advice, no: advice} | {answer: ""},
        evidence=Figure("Lower limit of the median", result.low_hours, "h"),
        slips={
            "That is the upper limit. Use the minus sign for the lower one.": result.high_hours,
            "That uses 1.645. Sigma is only an estimate, so use Student's t.": known_sigma,
        },
        fair=abs(result.low_hours / 1000 - 1) > 0.04,
        hint="The lower limit is the median × exp(−Student's t × σ / √N). The panel “Limits on a median” gives it.",
        solution=[result],
    )


def _on_paper(dice: Random, medians: dict[int, int]) -> Chart:
    legs = []
    for temp_c, median in medians.items():
        logs = np.array([dice.gauss(0, 0.4) for _ in range(15)])
        legs.append(lognormal_leg(f"{temp_c} °C", math.log(median) + logs - logs.mean()))
    ticks = {float(t): f"{t:,}" for t in (20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 30_000)}
    x, y = Axis("Time (h)", "log", 20, 30_000, ticks), paper_axis("lognormal", [0.01, 0.99])
    read = " and ".join(f"{median:,} h" for median in medians.values())
    return Chart(f"Two legs on lognormal paper. Their lines cross 50 % at {read}.", x, y, leg_marks(legs))


def _fit_table(dice: Random) -> Problem:
    use, ea, median = dice.randrange(55, 90, 5), dice.uniform(0.7, 0.9), dice.randrange(1200, 2000, 50)
    data = simulated_legs(dice.randrange(10**6), ea=ea, median_hours=median)
    fit = partial(life_at_use, distribution="lognormal", use_c=use, fraction=0.01)
    result, cells = fit(data), data[["temp_c", "start", "time", "status", "count"]].itertuples(index=False)
    # As text, with no mark for thousands, so that a paste is read in only one way.
    rows = [[c if isinstance(c, str) else "" if math.isnan(c) else f"{c:.0f}" for c in row] for row in cells]
    columns = "Temperature (°C)", "Last good readout (h)", "Time (h)", "Status", "Count"
    return Problem(
        text="A lab sends you this table. Select it with its header, and copy it. In the panel below the exercises, "
        "open “Use my own table” and paste it into the first cell. With lognormal lives, what is the lower 90 % "
        f"limit of the life to 1 % failed at {use} °C?",
        answer=result.intervals["life"][0],
        unit="h",
        table=Table("Simulated data", columns, rows),
        within=0.02,
        slips={
            "That is the estimate. The question asks for its lower limit.": result.hours or 0,
            "That is the upper limit. A promise rests on the lower one.": result.intervals["life"][1],
            "That is a Weibull fit. Choose lognormal.": fit(data, distribution="weibull").intervals["life"][0],
        },
        fair=not result.cautions and not result.is_nominal,
        hint="After the paste, enter the use temperature. The sentence under the large number gives both limits.",
        solution=[result],
    )


def _two_legs(dice: Random) -> Problem:
    cool, hot = dice.randrange(180, 230, 5), dice.randrange(250, 290, 5)
    long, short = dice.randrange(3000, 9000, 100), dice.randrange(100, 400, 10)
    gap, log = 1 / (cool + ZERO_C) - 1 / (hot + ZERO_C), math.log(long / short)
    ea = BOLTZMANN * log / gap
    heat = dict(zip((cool, hot), per_kt(np.array([cool, hot])).tolist(), strict=True))
    working = [
        Step("The logarithm of the ratio of the lives", f"ln({long:,} / {short})", log),
        *(Step(f"1/(kT) at {c} °C", f"1 / (8.6173×10⁻⁵ × {c + ZERO_C:g})", x) for c, x in heat.items()),
        Step("Activation energy", f"{precise(log)} / ({precise(heat[cool])} − {precise(heat[hot])})", ea, "eV"),
    ]
    return Problem(
        text=f"The plot shows two simulated legs, at channel temperatures of {cool} and {hot} °C. Read the median of "
        "each leg from its line. What is the activation energy?",
        answer=ea,
        unit="eV",
        plot=_on_paper(dice, {cool: long, hot: short}),
        within=0.08,
        slips={"kelvin": BOLTZMANN * log / (1 / cool - 1 / hot), "log ten": ea / math.log(10)},
        fair=1.2 < ea < 1.9,
        hint="Each line crosses 50 % at its median. Divide ln(ratio of the medians) by the difference in 1/(kT). "
        "Use kelvin, and keep five digits in 1/(kT).",
        steps=[f"The lines cross 50 % at {long:,} h and at {short} h."],
        solution=[Result(answer=f"{show(ea)} eV.", working=working)],
    )


def _likelihood(dice: Random) -> Problem:
    first, second, alive = dice.randrange(200, 600, 50), dice.randint(1, 2), dice.randint(2, 3)
    low, high = dice.randrange(10, 26), dice.randrange(35, 56)
    between, beyond = (high - low) / 100, 1 - high / 100
    chance = 100 * between**second * beyond**alive
    formula = f"100 × {between:g}^{second} × {beyond:g}^{alive}"
    return Problem(
        text=f"All units of a small test worked at {first} h. At {2 * first} h, the test found "
        f"{count(second, 'failure')} and {alive} survivors, and it stopped. Under your guess, {low} % fail by "
        f"the first readout and {high} % by the second. What is the likelihood of this guess, in percent?",
        answer=chance,
        unit="%",
        slips={
            "survivors dropped": 100 * between**second,
            "by then": 100 * (high / 100) ** second * beyond**alive,
            "one survivor": 100 * between**second * beyond,
            "fraction": chance / 100,
        },
        hint="Each failure has the chance F(second readout) − F(first readout). Each survivor has 1 − F(second "
        "readout). Multiply the chances of all the units, and then multiply by 100.",
        solution=[Result(answer=f"{show(chance)} %.", working=[Step("The chances multiply", formula, chance, "%")])],
    )


def _two_mechanisms(dice: Random) -> Problem:
    metal, oxide, use = dice.randrange(100, 300, 10), dice.randrange(300, 900, 10), dice.randrange(85, 115, 5)
    high, low = dice.choice([0.8, 0.9, 1.0]), dice.choice([0.4, 0.5])
    heat = [arrhenius_step(ea, use, 150) for ea in (high, low)]
    lives = [hours * float(step.value) for hours, step in zip((metal, oxide), heat, strict=True)]
    life = joint_life(lives, 2)
    working = [
        heat[0]._replace(label="Acceleration of the metal"),
        heat[1]._replace(label="Acceleration of the oxide"),
        Step("Metal alone, in use", f"{metal} × {precise(float(heat[0].value))}", lives[0], "h"),
        Step("Oxide alone, in use", f"{oxide} × {precise(float(heat[1].value))}", lives[1], "h"),
        Step("Both together", f"1 / √(1 / {precise(lives[0])}² + 1 / {precise(lives[1])}²)", life, "h"),
    ]
    return Problem(
        text=f"A test shows two mechanisms, both with a Weibull shape of 2. At a junction temperature of 150 °C, the "
        f"metal alone gives a life of {metal} h to 0.1 % failed, and it has {high} eV. The oxide alone gives "
        f"{oxide} h, and it has {low} eV. With both at work, what is the life to that same share at {use} °C?",
        answer=life,
        unit="h",
        slips={
            "oven leader": lives[0],
            "one mechanism": lives[1],
            "one energy": joint_life([metal, oxide], 2) * float(heat[0].value),
            "no shape": joint_life(lives, 1),
        },
        fair=lives[1] < lives[0],
        hint="Multiply each life by its own Arrhenius factor. Then combine the two lives: 1/t² = 1/t₁² + 1/t₂².",
        solution=[Result(answer=f"{show(life)} h.", working=working)],
    )


LESSONS = {
    5: (
        Exercise("Sign off a process change", _margin),
        Exercise("An energy from two legs", _two_legs),
        Exercise("The likelihood of a guess", _likelihood),
        Exercise("Fit a lab's table", _fit_table),
        Exercise("Median to mean", _mean, is_extra=True),
        Exercise("From the hot plate to orbit", _channel, is_extra=True),
        Exercise("Optional: Metal in the oven, oxide in use", _two_mechanisms),
    )
}
