"""Exercises on failure rates from life tests: lessons 2 and 3."""

from random import Random

import pandas as pd

from relnb.core.digits import count, percent, show
from relnb.core.result import Figure, Result
from relnb.course.exercises import fit_tables
from relnb.course.exercises.marking import Exercise, Problem
from relnb.methods.conventions import ZERO_C
from relnb.methods.laws.arrhenius import arrhenius
from relnb.methods.rates.demonstration import demonstrate
from relnb.methods.rates.rate_in_use import FailureRate, failure_rate
from relnb.methods.teaching.junction_temperature import system_mtbf


def _lot(units: int, hours: int, temp_c: int, failures: int, **options: float) -> FailureRate:
    row = {"units": units, "hours": hours, "temp_c": temp_c, "failures": failures}
    return failure_rate(fit_tables.as_read(pd.DataFrame([row])), **options)  # type: ignore[arg-type]


def _first_fit(dice: Random) -> Problem:
    units, hours, seen = (77 * dice.randint(4, 30), dice.choice([500, 1000, 2000]), dice.randint(1, 4))
    use, ea = dice.randrange(40, 75, 5), dice.choice([0.5, 0.6, 0.7])
    result = _lot(units, hours, 125, seen, use_c=use, ea=ea)
    factor = arrhenius(ea=ea, use_c=use, stress_c=125)
    return Problem(
        text=f"A life test ran {units:,} units for {hours:,} h at a junction of 125 °C, "
        f"and {seen} failed. The activation energy is {ea} eV. What failure rate can you quote at a junction of "
        f"{use} °C, with 60 % confidence?",
        answer=result.fit,
        unit="FIT",
        slips={
            "2r": _lot(units, hours, 125, seen - 1, use_c=use, ea=ea).fit,
            "next row": _lot(units, hours, 125, seen + 1, use_c=use, ea=ea).fit,
            "half": 2 * result.fit,
            "point": result.point_fit,
            "device-hours": units * result.fit,
            "no oven": result.fit * factor,
            "inverted": result.fit * factor**2,
            "kelvin": result.fit * factor / arrhenius(ea=ea, use_c=use - ZERO_C, stress_c=125 - ZERO_C),
        },
        hint="Take M from the table of M. Then divide 10⁹ × M by (units × hours × acceleration factor).",
        solution=[_up_to_the_rate(result)],
    )


def _up_to_the_rate(result: Result, whose: str = "") -> Result:
    """Without the last step, the MTTF, which nobody asked for."""
    return Result(answer=result.answer, working=[s._replace(label=whose + s.label) for s in result.working[:-1]])


def _warm_board(dice: Random) -> Problem:
    mtbf, parts = dice.randrange(200, 900, 10) * 1000, dice.randrange(20, 200, 4)
    air, rise, oven_rise = dice.randrange(40, 75, 5), dice.randint(25, 45), dice.randint(8, 22)

    def system(use_c: float, stress_c: float) -> float:
        return system_mtbf(mtbf_hours=mtbf, stress_c=stress_c, use_c=use_c, ea=0.8, parts=parts).system_hours

    use, test = air + rise, 125 + oven_rise
    result = system_mtbf(mtbf_hours=mtbf, stress_c=test, use_c=use, ea=0.8, parts=parts)
    return Problem(
        text=f"A line driver showed an MTBF of {mtbf:,} h in a 125 °C oven, where it heats itself "
        f"by {oven_rise} °C. Your rack holds {parts} of them in {air} °C air, each heating itself "
        f"by {rise} °C. With 0.8 eV, what is the rack's MTBF?",
        answer=result.system_hours,
        unit="h",
        slips={
            "ambient": system(air, 125),
            "one heated": system(use, 125),
            "one part": result.part_hours,
            "times parts": result.part_hours * parts,
            "inverted": system(test, use),
        },
        steps=[f"The junctions are {air} + {rise} = {use} °C, and 125 + {oven_rise} = {test} °C."],
        hint="Find both junction temperatures first. Multiply the MTBF by the acceleration factor between them, "
        "and divide by the number of parts.",
        solution=[result],
    )


def _two_vendors(dice: Random) -> Problem:
    names = ["Vendor A", "Vendor B"]
    terms = [(25, 0.6, 0.7), (55, 0.9, 0.7), (55, 0.6, 1.0), (70, 0.6, 0.7)]
    claims, common, told = [], [], []
    for name, (use, level, ea) in zip(names, dice.sample(terms, 2), strict=True):
        lot = 77 * dice.randint(3, 40), 1000, dice.choice([125, 150]), dice.randint(0, 2)
        claims.append(_lot(*lot, use_c=use, confidence=level, ea=ea).fit)
        common.append(_lot(*lot))
        told.append(
            f"{name} claims {show(claims[-1], 2)} FIT at {use} °C, {percent(level)} and {ea} eV, "
            "from "
            f"{lot[0]:,} units for 1,000 h at {lot[2]} °C with {count(lot[3], 'failure')}."
        )
    fits = [result.fit for result in common]
    best, misled = fits.index(min(fits)), claims.index(min(claims)) != fits.index(min(fits))
    return Problem(
        text=f"{' '.join(told)} Both parts are made in the same way, and all temperatures are the junction's. "
        "Whose tests show the lower rate on "
        "equal terms: 55 °C, 60 % and 0.7 eV? Give the lower rate too.",
        answer=names[best],
        evidence=Figure("The lower rate, on equal terms", fits[best], "FIT"),
        slips={"That is the higher of the two rates.": fits[1 - best]},
        options={
            names[best]: f"On equal terms A shows {show(fits[0], 3)} FIT and B {show(fits[1], 3)} FIT.",
            names[1 - best]: "On equal terms, the lower rate is the other vendor's.",
            "They cannot be compared": "They can be compared, because both vendors give their test results.",
        },
        fair=max(fits) > 1.3 * min(fits) and (misled or dice.random() < 0.15),
        steps=["Work out each rate again from its test, on the same terms."],
        hint="Work out each vendor's FIT afresh from its raw test.",
        solution=[_up_to_the_rate(result, f"{name}. ") for name, result in zip(names, common, strict=True)],
    )


def _sample(dice: Random) -> Problem:
    target, hours = dice.randint(4, 25), dice.choice([500, 1000])
    use, oven = dice.randrange(55, 90, 5), dice.choice([125, 135, 150])

    def plan(use_c: float = use, stress_c: float = oven, confidence: float = 0.9) -> int:
        return demonstrate(
            units=1, hours=hours, stress_c=stress_c, use_c=use_c, target_fit=target, confidence=confidence
        ).needed_units

    units = plan()
    return Problem(
        text=f"A customer wants {target} FIT shown at a junction of {use} °C, with 90 % "
        "confidence. "
        f"You can have {hours:,} h at a junction of {oven} °C. With 0.7 eV and no failure, how "
        "many "
        "units must you test?",
        answer=units,
        is_plan=True,
        unit="units",
        slips={
            "half": 2 * units,
            "level": plan(confidence=0.6),
            "inverted": plan(oven, use),
            "not units": units * hours,
            "no oven": plan(use, use),
        },
        steps=[
            f"Units = 10⁹ × 2.303 / ({target} × {hours:,} × "
            f"{show(arrhenius(ea=0.7, use_c=use, stress_c=oven))}), rounded up. As a check:"
        ],
        hint="Solve FIT = 10⁹ M / (units × hours × AF) for the units. M is 2.303.",
        solution=[demonstrate(units=units, hours=hours, stress_c=oven, use_c=use, target_fit=target, confidence=0.9)],
    )


def _two_mechanisms(dice: Random) -> Problem:
    first, second, seen = (dice.randrange(300, 2000, 50), dice.randrange(200, 900, 50), dice.randint(1, 3))
    low, high = dice.choice([0.3, 0.4]), dice.choice([0.9, 1.0])
    rows = {"units": [first, second], "hours": 1000, "temp_c": [125, 150], "failures": [1, seen]}
    tests = fit_tables.as_read(pd.DataFrame(rows | {"mechanism": ["oxide", "ions"], "ea": [low, high]}))
    result, apart = failure_rate(tests), sum(failure_rate(tests[at : at + 1]).point_fit for at in (0, 1))
    return Problem(
        text=f"Lot 1: {first:,} units for 1,000 h at 125 °C, with 1 oxide failure ({low} eV). Lot "
        "2: "
        f"{second} units for 1,000 h at 150 °C, with {count(seen, 'failure')} from mobile ions "
        f"({high} eV). What combined rate does Eq. 6 give at 55 °C, for 60 % confidence?",
        answer=result.fit,
        unit="FIT",
        slips={
            "half": 2 * result.fit,
            "point": result.point_fit,
            "device-hours": failure_rate(tests.assign(units=10, hours=100)).fit,
            "own lot": apart * result.fit / result.point_fit,
            "gamma": result.safe_fit,
        },
        fair=result.odd_group is None,
        steps=[f"Eq. 6 gives {show(result.fit)} FIT. To a customer, quote the gamma bound of step 6."],
        hint="The device-hours of both lots count for both mechanisms. Add the two rates, then multiply by M / r.",
        solution=[result],
    )


def _audit(dice: Random) -> Problem:
    units, seen, rise = 77 * dice.randint(3, 30), dice.randint(1, 3), dice.randint(12, 30)

    def lot(failures: int = seen, use: int = rise, test: int = rise) -> FailureRate:
        return _lot(units, 1000, 125, failures, use_rise_c=use, test_rise_c=test)

    right = lot()
    faults = {
        "It took χ² with 2r degrees of freedom": lot(seen - 1).fit,
        "It forgot to halve χ²": 2 * right.fit,
        "It used hours in place of device-hours": units * right.fit,
        "It used air temperatures on both sides": lot(use=0, test=0).fit,
        "It added the self-heating on test only": lot(use=0).fit,
        "Nothing is wrong": right.fit,
    }
    fault = dice.choice(list(faults))
    return Problem(
        text=f"A supplier's report reads: “{units:,} units, 1,000 h in a 125 °C oven, "
        f"{count(seen, 'failure')}. Self-heating is {rise} °C on test and in use. In air at 55 °C, with "
        f"0.7 eV and 60 % confidence, the rate is {show(faults[fault], 3)} FIT.” "
        "Find the right acceleration factor. What, if anything, did the report do wrong?",
        answer=fault,
        evidence=Figure("Acceleration factor", arrhenius(ea=0.7, use_c=55 + rise, stress_c=125 + rise)),
        slips={
            "ambient": arrhenius(ea=0.7, use_c=55, stress_c=125),
            "test heated": arrhenius(ea=0.7, use_c=55, stress_c=125 + rise),
        },
        options={name: f"That gives {show(fit, 3)} FIT." for name, fit in faults.items()},
        fair=sum(abs(fit / faults[fault] - 1) < 0.05 for fit in faults.values()) == 1,
        steps=["The right calculation is as follows."],
        hint="Work it out yourself, then look at the ratio of their figure to yours.",
        solution=[right],
    )


LESSONS = {
    2: (
        Exercise("Quote a FIT figure", _first_fit),
        Exercise("A warm rack", _warm_board),
        Exercise("Two vendors' claims", _two_vendors),
    ),
    3: (
        Exercise("Size a test", _sample),
        Exercise("Find the error in a report", _audit),
        *fit_tables.EXERCISES,
        Exercise("Two mechanisms", _two_mechanisms, is_extra=True),
    ),
}
