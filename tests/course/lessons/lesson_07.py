"""What lesson 7 says, against the methods. test_prose.py and test_exercises.py read these."""

import math
from itertools import count

from relnb.methods.rates.poisson import poisson_bound
from tests.course.lessons.checks import nearest

CLAIMS = [
    ("luck-panel", "", {"units": 20}, "12.2 %"),
    ("luck-panel", "", {"units": 77, "fraction": 0.01}, "46.1 %"),
    ("bound-panel", "", {}, "1.183 %"),
    ("bound-panel", "", {"units": 916}, "916 units"),
    ("one-life-panel", "", {}, "966|36.6|26.4|90.7 h"),
    ("one-life-panel", "", {"stress_voltage": 3}, "195|449 h"),
    ("hours-panel", "", {}, "207 h|2.28"),
    ("hours-panel", "", {"units": 22}, "315 h"),
    ("hours-panel", "", {"units": 22, "conventions": "iec"}, "317 h"),
    ("hours-panel", "", {"shape": 1}, "1,079 h|1,080 h"),
    ("units-panel", "", {"hours": 100}, "683 units"),
    ("units-panel", "", {"hours": 100, "conventions": "iec"}, "687 units"),
    ("units-panel", "", {"hours": 181.3664596273292}, "115 units"),
    ("units-panel", "", {}, "86 units"),
    ("luck-panel", "", {}, "34.9 %"),
    ("good-luck-panel", "", {"fraction": 0.0015}, "89.1 %"),
    ("early-years-panel", "", {}, "27 ppm|125 ppm"),
    ("early-years-panel", "", {"shape": 1}, "300 ppm"),
    ("binomial-panel", "", {}, "73.6 %"),
    ("binomial-panel", "", {"units": 20}, "39.2 %"),
    ("good-part-panel", "", {"margin": 2}, "89.2 %"),
    ("good-part-panel", "", {"margin": 2, "failures": 2}, "313 h|99.3 %"),
    ("misjudged-panel", "", {"true_shape": 2}, "208 h|0.227 %"),
    ("misjudged-panel", "", {"true_shape": 3, "true_ea": 0.6}, "0.403 %"),
    ("trade-panel", "", {"units": 154}, "165 h"),
    ("trade-panel", "", {"screened_hours": 9660}, "220 h"),
    ("trade-panel", "", {"screened_hours": 70000}, "300 h"),
    ("area-panel", "", {}, "0.002154|10,000 years|21.54 years"),
    ("area-panel", "", {"shape": 3}, "0.04642"),
]


def _times(cell, options, **move):
    """The option that says what a move multiplies a headline by."""
    return lambda at: nearest(at(cell, **move).headline.value / at(cell).headline.value, options)


def _who_gains(at):
    on_target, better = (
        at("good-part-panel", margin=margin, failures=2).chance > at("good-part-panel", margin=margin).chance + 0.01
        for margin in (1, 2)
    )
    return {(True, True): "Both", (False, True): "Only the better one", (False, False): "Neither"}[on_target, better]


ANSWERS = {
    "Recall: the bound after a clean test": lambda _: f"{poisson_bound(failures=0, confidence=0.6):.3f}",
    "Recall: what a shape of 3 means": lambda at: nearest(
        1000 / at("early-years-panel").ppm[1], {f"It is {n} times as large": n for n in (2, 6, 8)}
    ),
    "Twice the sample": lambda at: f"About {at('luck-panel', units=20).chance * 100:.0f} % of the time",
    "Units for one in a thousand": lambda at: nearest(
        next(n for n in count(100, 50) if at("bound-panel", units=n).fraction <= 0.001),
        {"About 150": 150, "About 900": 900, "About 10,000": 10_000},
    ),
    "A gentler test voltage": lambda at: nearest(
        at("one-life-panel").factor / at("one-life-panel", stress_voltage=3).factor,
        {"It gets shorter": 0.88, "It is 13 % longer": 1.13, "It is five times as long": 5},
    ),
    "Only 22 units": _times("hours-panel", {f"{n} times as long": n for n in (1.5, 3.5, 43)}, units=22),
    "Half the time in the oven": _times("units-panel", {f"{n} times as many": n for n in (2, 4, 8)}, hours=100),
    "The price of one allowed failure": lambda at: next(
        f"{n} units" for n in count(2) if at("binomial-panel", units=n).chance <= 0.4
    ),
    "Bad luck for a good product": lambda at: nearest(
        1 - at("good-luck-panel", fraction=0.0015).chance, {f"About 1 time in {n}": 1 / n for n in (10, 100, 700)}
    ),
    "Who gains from allowed failures": _who_gains,
    "An energy that is a little lower": lambda at: nearest(
        at("misjudged-panel", true_ea=0.6), {f"At most {share} %": share for share in (0.06, 0.16, 0.4)}
    ),
}


def _foundry(units, shape, ea, percent, true_shape, true_ea):
    def life(energy):
        return 87_600 / 36.6 / math.exp(energy / 8.617333262e-5 * (1 / 343.15 - 1 / 398.15))

    hours = math.ceil(life(ea) * (math.log(0.4) / units / math.log(1 - percent / 100)) ** (1 / shape))
    shown = 100 * (1 - 0.4 ** ((life(true_ea) / hours) ** true_shape / units))
    return {"answer": shown, "choice": "The claim still stands" if shown <= percent else "The claim no longer stands"}


SOLVERS = {"New data from the foundry": _foundry}
