"""Exercises on what a failure rate means: lesson 1."""

from random import Random

from relnb.core.digits import percent
from relnb.core.result import Figure
from relnb.course.exercises.marking import Exercise, Problem
from relnb.methods.teaching.ageing import lifetime
from relnb.methods.teaching.basics import convert_rate, fleet


def _allowance(dice: Random) -> Problem:
    ppm = dice.randrange(20, 400)
    result = convert_rate(value=ppm, unit="ppm_per_year")
    return Problem(
        text=f"A router maker's contract allows {ppm} ppm of your parts to fail each year. The "
        "routers are never switched off. What constant failure rate does that allow?",
        answer=result.fit,
        unit="FIT",
        slips={"thousand": result.fit / 1000, "ppm as FIT": ppm},
        steps=["1 ppm a year is 10⁹ × 10⁻⁶ / 8,760 h = 0.114155 FIT."],
        hint="Divide the ppm by 10⁶ and by the 8,760 hours of a year. Then multiply by 10⁹.",
        solution=[result],
    )


def _returns(dice: Random) -> Problem:
    cars, each, fit = dice.randrange(120, 900, 10) * 1000, dice.randint(2, 8), dice.randint(8, 60)
    years, hours = dice.randint(3, 8), dice.randrange(400, 900, 50)
    result = fleet(units=cars * each, fit=fit, years=years, duty=hours / 8760)
    return Problem(
        text=f"{cars:,} cars each carry {each} of your sensors, rated at {fit} FIT while powered. "
        "A "
        f"car is driven {hours} h a year. How many sensor failures should you budget for in "
        f"{years} years of warranty?",
        answer=result.expected,
        unit="failures",
        slips={
            "duty": result.expected * 8760 / hours,
            "one in each": result.expected / each,
            "device-hours": result.expected / (cars * each),
            "one year": result.expected / years,
        },
        steps=[
            f"The fleet has {cars:,} × {each} × {years} × {hours} = {cars * each * years * hours:,} powered "
            f"device-hours. The working below writes the {hours} h as a share of the 8,760 h in a year."
        ],
        hint="Add up the powered device-hours of the whole fleet, and multiply by FIT / 10⁹.",
        solution=[result],
    )


def _brochure(dice: Random) -> Problem:
    mttf, need = dice.randrange(800, 6000, 100), dice.randint(12, 25)
    wear = dice.choice([need - dice.randint(3, 6), need * dice.randint(4, 6)])
    worn, safe = "Most will wear out before then", "Nearly all will last"
    trust = "The MTTF alone settles it"
    return Problem(
        text=f"A laser's data sheet gives an MTTF of {mttf:,} years. Its wear-out study gives a "
        f"median life of {wear} years, and most parts fail near that age. Your link must run for "
        f"{need} years. Divide that by the age which decides the matter, and give the ratio. "
        "What do you tell your manager?",
        answer=worn if wear < need else safe,
        options={
            trust: "An MTTF describes the flat part of the bathtub. It cannot see wear-out.",
            worn: f"Half wear out by {wear} years. Compare that with the {need} years that you need.",
            safe: f"That holds only if wear-out, at {wear} years, is far past your {need} years.",
        },
        evidence=Figure("Years needed ÷ the age that decides", need / wear),
        slips={
            "You divided by the MTTF. It sets the yearly returns, and cannot say when the parts wear out.": need / mttf,
            "The ratio is upside down. Divide the years that you need by the wear-out life.": wear / need,
        },
        steps=[
            f"Take the steep rise of step 6. Worn out by year {need}: 1 − exp[−ln 2 × ({need} / {wear})⁵] = "
            f"{percent(1 - 0.5 ** ((need / wear) ** 5), 3)}.",
            f"Random failures add about {need} / {mttf:,} = {percent(need / mttf, 2)}.",
        ],
        hint="Which of the two figures says when wear-out begins?",
        solution=[lifetime(mttf_years=mttf, wear_years=wear, wear_shape=5)],
    )


LESSONS = {
    1: (
        Exercise("A contract in ppm", _allowance),
        Exercise("Warranty returns", _returns),
        Exercise("Read a data sheet", _brochure),
    )
}
