import math
import re
from collections import Counter
from functools import cache

import pytest
from scipy import optimize, stats

from relnb.course.exercises import LESSONS
from relnb.course.exercises.marking import SLIPS
from tests.course.lessons.checks import LESSON_PAGES, of_lesson

EXERCISES = {exercise.title: exercise for lesson in LESSONS.values() for exercise in lesson}
NAMES = [f"trainee{n:02}" for n in range(40)]


@cache
def problem_for(title, name):
    return EXERCISES[title].problem(name)


def test_each_lesson_has_calculations_and_a_judgement():
    assert list(LESSONS) == list(range(1, 9))
    for exercises in LESSONS.values():
        judgements = [bool(e.problem("a").options) for e in exercises]
        assert judgements.count(False) >= 2
        assert judgements.count(True) >= 1


@pytest.mark.parametrize("title", EXERCISES)
def test_over_many_seeds(title):
    problems = [problem_for(title, name) for name in NAMES]
    assert len({(problem.text, problem.figure) for problem in problems}) >= 25
    for problem in problems:
        assert problem.hint
        assert all(result.working for result in problem.solution)
        assert problem.mark("").right is None
        assert problem.figure, "A choice with no figure to go with it could be guessed."
        value = problem.figure.value

        def marked(number, choice=problem.answer, problem=problem):
            return problem.mark(choice, number) if problem.options else problem.mark(number)

        assert [option for option in problem.options if marked(repr(value), option).right] in ([], [problem.answer])
        assert marked(f"{value * (1.005 if problem.is_plan else 1):.3g}").right
        assert marked(f"{value * (1.0001 if problem.is_plan else 1):.4e}".replace(".", ",")).right
        assert marked(f"{value * (1.01 + 2 * problem.within) + problem.is_plan}").right is False
        assert not problem.is_plan or marked(f"{value * 0.998}").right is False
        for said, slip in problem.slips_said.items():
            assert marked(f"{slip:.3g}")[:2] == (False, f"Not yet. {said}")
    if problems[0].options:
        assert Counter(problem.answer for problem in problems).most_common(1)[0][1] <= 32


def test_every_known_slip_is_set_somewhere():
    assert {slip for title in EXERCISES for slip in problem_for(title, "a").slips} >= set(SLIPS)


def test_a_name_gives_the_same_set_again_and_another_set_differs():
    exercise = EXERCISES["Quote a FIT figure"]
    assert exercise.problem("Trainee  07 ").text == exercise.problem("trainee 07").text
    assert exercise.problem("trainee 07", 2).text != exercise.problem("trainee 07").text


def heat(ea, use, test, zero=273.15):
    return math.exp(ea / 8.617333262e-5 * (1 / (use + zero) - 1 / (test + zero)))


def bound(failures, level=0.6, extra=2):
    return stats.chi2.ppf(level, 2 * failures + extra) / 2


def first_fit(units, hours, oven, seen, ea, use, _):
    per_failure = 1e9 / (units * hours * heat(ea, use, oven))
    return {
        "answer": bound(seen) * per_failure,
        "2r": bound(seen, extra=0) * per_failure,
        "half": 2 * bound(seen) * per_failure,
        "device-hours": 1e9 * bound(seen) / (hours * heat(ea, use, oven)),
        "kelvin": 1e9 * bound(seen) / (units * hours * heat(ea, use, oven, 0)),
        "inverted": 1e9 * bound(seen) / (units * hours * heat(ea, oven, use)),
    }


def rack(mtbf, oven, oven_rise, parts, air, rise, ea):
    answer = mtbf * heat(ea, air + rise, oven + oven_rise) / parts
    return {"answer": answer, "ambient": mtbf * heat(ea, air, oven) / parts}


def oven_hours(percent, years, _, shape, factor, units):
    ratio = math.log(0.4) / (units * math.log(1 - percent / 100))
    life = 8760 * years / factor
    answer = life * ratio ** (1 / shape)
    return {"answer": answer, "power": life * ratio**shape, "one life": life, "field hours": answer * factor}


def chip_years(small, large, _, years, shape, __):
    """The chip's fraction is the least of large / small capacitors' lives."""
    law, ratio = stats.weibull_min(shape), large / small
    answer = years * law.ppf(-math.expm1(math.log(0.999) / ratio)) / law.ppf(0.001)
    slips = {"area alone": years / ratio, "area inverted": years * ratio ** (1 / shape), "area ignored": years}
    return {"answer": answer, "power": years * ratio**-shape} | slips


def grade_hours(_, lots, each, air, rise, life, use, ea, shape, percent, __):
    def hours(junction=air + rise, units=lots * each, m=shape):
        return oven_hours(percent, life / 8760, 0, m, heat(ea, use, junction), units)["answer"]

    slips = {"oven air": hours(junction=air), "77 units": hours(units=each), "no root": hours(m=1)}
    return {"answer": hours(), "one life": life / heat(ea, use, air + rise)} | slips


def two_mechanisms(_, n1, t1, c1, x1, ea1, __, n2, t2, c2, x2, ea2, _equation, use, ___):
    def summed(*exposures):
        each = zip((x1, x2), (ea1, ea2), exposures, strict=True)
        rates = (x / (a * t1 * heat(ea, use, c1) + b * t2 * heat(ea, use, c2)) for x, ea, (a, b) in each)
        return 1e9 * bound(x1 + x2) / (x1 + x2) * sum(rates)

    return {
        "answer": summed((n1, n2), (n1, n2)),
        "device-hours": summed((1, 1), (1, 1)),
        "own lot": summed((n1, 0), (0, n2)),
    }


def report(lots, each, hours, oven, seen, stored, t2, c2, damp, t3, c3, wet, use, ea, _):
    life, storage, humid = (
        h * heat(ea, use, c) for h, c in ((lots * each * hours, oven), (stored * t2, c2), (damp * t3, c3))
    )
    return {
        "answer": 1e9 * bound(seen) / life,
        "storage row": 1e9 * bound(seen) / (life + storage),
        "damp row": 1e9 * bound(seen + wet) / (life + humid),
        "every row": 1e9 * bound(seen + wet) / (life + storage + humid),
    }


def new_process(seen, new, old_seen, old, hours, oven, use, ea, _):
    each = 1e9 / (hours * heat(ea, use, oven))
    return {"answer": each * bound(seen) / new, "pooled": each * bound(seen + old_seen) / (new + old)}


def unseen(units, hours, oven, seen, ea, lowest, use, _):
    w, heaviest = (1e9 / (units * hours * heat(e, use, oven)) for e in (ea, lowest))
    m, v = seen * w + heaviest, seen * w**2 + heaviest**2
    return {"answer": stats.gamma.ppf(0.9, m**2 / v, scale=v / m), "summed": bound(seen, 0.9) * w}


def raised_voltage(units, hours, oven, volts, seen, use, supply, beta, ea, _):
    rate, hot, credit = 1e9 * bound(seen) / (units * hours), heat(ea, use, oven), math.exp(beta * (volts - supply))
    return {"answer": rate / (hot * credit), "heat alone": rate / hot, "factors summed": rate / (hot + credit)}


def over_profile(units, hours, oven, hot, percent, cool, ea, _):
    share, mean = percent / 100, cool + (hot - cool) * percent / 100
    low, high, middle = (1e9 * bound(0) / (units * hours * heat(ea, c, oven)) for c in (cool, hot, mean))
    return {"answer": (1 - share) * low + share * high, "mean temperature": middle}


def metal_and_oxide(shape, oven, metal, percent, high, oxide, low, use):
    """Each mechanism is a Weibull law, and a part survives only if it survives both."""

    def life(*each, shape=shape):
        laws = [stats.weibull_min(shape, scale=t / stats.weibull_min.ppf(percent / 100, shape)) for t in each]
        return optimize.brentq(lambda t: math.prod(law.sf(t) for law in laws) - 1 + percent / 100, 1, min(each) + 1)

    first, second = metal * heat(high, use, oven), oxide * heat(low, use, oven)
    return {
        "answer": life(first, second),
        "oven leader": first,
        "one mechanism": second,
        "one energy": life(first, oxide * heat(high, use, oven)),
        "no shape": life(first, second, shape=1),
    }


def field_ppm(failures, units, shape, tested, age):
    gained = ((age + 8760) ** shape - age**shape) / tested**shape
    return 1e6 * (1 - (1 - bound(failures) / units) ** gained)


def first_year(tested, failures, units, shape, age, _):
    return {
        "answer": field_ppm(failures, units, shape, tested, age),
        "trial as screening": field_ppm(failures, units, shape, tested, tested),
        "not subtracted": 1e6 * (1 - (1 - bound(failures) / units) ** (((age + 8760) / tested) ** shape)),
    }


def shape_of(_, early, first, late, more):
    return {
        "answer": math.log(1 + more / first, late / early),
        "new failures": math.log(more / first, late / early),
        "no logarithms": (first + more) * early / (first * late),
    }


def burn_in(trial, oven, failures, units, shape, use, ea, _, __, target):
    factor = heat(ea, use, oven)

    def hours(af):
        return next(t for t in range(1, 1000) if field_ppm(failures, units, shape, trial * af, t * af) <= target)

    return {
        "answer": hours(factor),
        "field hours": hours(factor) * factor,
        "voltage left": hours(factor * math.exp(3.6)),
    }


def oxide(v1, c1, v2, c2, beta, ea):
    volts, warm = math.exp(beta * (v2 - v1)), heat(ea, c1, c2)
    return {"answer": volts * warm, "voltage only": volts, "heat only": warm}


def two_rows(t1, c1, t2, c2, ea, oven):
    mild, hot = heat(ea, c1, oven), heat(ea, c2, oven)
    return {"answer": t1 / mild + t2 / hot, "hot row": t2 / hot, "rows multiplied": t1 * mild + t2 * hot}


def least_units(allowed, lost, risk):
    return next(n for n in range(2, 10_000) if stats.binom.cdf(allowed, n, lost) <= risk)


# Each calculation, solved from the numbers in its text alone, in the order that they come.
SOLVERS = {
    "A contract in ppm": lambda ppm: ppm * 1000 / 8760,
    "Warranty returns": lambda cars, each, fit, hours, years: cars * each * fit * hours * years / 1e9,
    "Quote a FIT figure": first_fit,
    "A warm rack": rack,
    "Size a test": lambda fit, use, _, hours, oven, ea: math.ceil(
        1e9 * bound(0, 0.9) / (fit * hours * heat(ea, use, oven))
    ),
    "Two mechanisms": two_mechanisms,
    "Read a qualification report": report,
    "A new process and an old": new_process,
    "Optional: A mechanism that did not fail": unseen,
    "Optional: Credit for voltage": raised_voltage,
    "Optional: FIT over a profile": over_profile,
    "Voltage and heat together": oxide,
    "A two-row mission": two_rows,
    "Median to mean": lambda median, sigma: {"answer": stats.lognorm(sigma, scale=median).mean(), "median": median},
    "The likelihood of a guess": lambda _, __, failed, alive, low, high: (
        100 * math.prod([(high - low) / 100] * int(failed) + [1 - high / 100] * int(alive))
    ),
    "Optional: Metal in the oven, oxide in use": metal_and_oxide,
    "From the hot plate to orbit": lambda _, plate, watts, theta, ea, use: heat(
        ea, use + watts * theta, plate + watts * theta
    ),
    "Read the shape": shape_of,
    "First-year ppm": first_year,
    "Set the burn-in": burn_in,
    "Hours for the oven": oven_hours,
    "A plan with room for bad luck": lambda p, years, _, shape, factor, hours: least_units(
        1, 1 - (1 - p / 100) ** ((hours * factor / years / 8760) ** shape), 0.4
    ),
    "Optional: From the capacitor to the chip": chip_years,
    "Optional: A grade against your mission": grade_hours,
    "A strength sample": lambda ltpd, _, accept: least_units(accept, ltpd / 100, 0.1),
    "Share the budget": lambda hours, years, ways, p, shape, factor, units, _: oven_hours(
        p / ways, years * hours / 8760, 0, shape, factor, units
    ),
}


SOLVERS |= {title: solver for page in LESSON_PAGES for title, solver in of_lesson(page).SOLVERS.items()}


@pytest.mark.parametrize("title", EXERCISES)
def test_an_exercise_can_be_solved_from_what_it_shows(title):
    for name in NAMES[:10]:
        problem = problem_for(title, name)
        numbers = re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", problem.text)
        shown = {name: thing for name in ("table", "chart") if (thing := getattr(problem, name))}
        solved = SOLVERS[title](*(float(number.replace(",", "")) for number in numbers), **shown)
        ours = {"answer": problem.figure.value, "choice": problem.answer, **problem.slips}
        for key, value in (solved if isinstance(solved, dict) else {"answer": solved}).items():
            assert ours[key] == (value if isinstance(value, str) else pytest.approx(value, rel=1e-6, abs=0))
