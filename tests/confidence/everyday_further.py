"""Sound inputs for the further jobs, and the same with a fault planted."""

import numpy as np
import pandas as pd

from tests.confidence import further
from tests.confidence.faults import Fault


def two_lots(dice, shapes=(2, 2)):
    each = zip("AB", (1000, dice.uniform(600, 1600)), shapes, strict=True)
    return {"data": pd.concat(further.lives(dice, [scale] * 30, 2000, shape, lot=lot) for lot, scale, shape in each)}


def with_long_tests(dice, failures, early=4):
    long = pd.DataFrame({"lot": ["H"], "units": 231, "hours": 1000, "temp_c": 125, "failures": failures})
    return {"tests": pd.concat([further.early_lots(dice)["tests"][:early], long], ignore_index=True)}


def board(dice, **changes):
    parts = pd.DataFrame({"part": list("ABCDEF"), "quantity": dice.integers(1, 30, 6), "fit": dice.lognormal(1, 1, 6)})
    parts = parts.assign(temp_c=55, ea=0.7, rise_c=dice.uniform(0, 40, 6))
    return {"parts": parts.assign(**changes), "use_c": dice.choice([40, 70, 85])}


def over_hot_junctions(dice):
    profile = pd.DataFrame({"hours": [8000], "temp_c": 105, "ambient_c": 55})
    return board(dice, rise_c=0) | {"use_c": None, "profile": profile}


def stress_limit(dice):
    """A life that the test comes near, so that the choice of law matters little."""
    return further.oxide(dice) | {"life_hours": dice.choice([500, 1000])}


SOUND = {
    "compare_life": two_lots,
    "compare_rates": further.two_processes,
    "rate_trend": lambda dice: further.monitor(dice, np.full(8, dice.uniform(0.2, 3))),
    "early_life_rate": lambda dice: with_long_tests(dice, 0),
    "board_rate": board,
    "stress_limit": stress_limit,
    "plan_life_test": further.a_plan,
}
FAULTS = [
    Fault("Shapes of 1.5 and 4", "compare_life", lambda d: two_lots(d, (1.5, 4)), "group-shapes-differ", 0.95),
    Fault("A wrong shape held", "compare_life", lambda d: two_lots(d) | {"shape": 5, "least_ratio": 0.1}, "no pass", 1),
    Fault("Two voltages", "compare_rates", lambda d: further.two_processes(d, (3.6, 4)), "group-tests-differ", 1),
    Fault("One bad lot", "compare_rates", lambda d: further.two_processes(d, bad=16), "lots-disagree", 0.9),
    Fault("One bad quarter", "rate_trend", lambda d: further.monitor(d, [1, 1, 1, 15, 1, 1]), "periods-scatter", 0.9),
    Fault("Only HTOL", "early_life_rate", lambda d: with_long_tests(d, 0, 0), "no-early-life-test", 1),
    Fault(
        "Failures in unnamed long tests", "early_life_rate", lambda d: with_long_tests(d, 2), "early-rows-guessed", 1
    ),
    Fault("A blank figure", "board_rate", lambda d: board(d, fit=[1, 2, 3, 4, 5, None]), "part-without-figure", 1),
    Fault("An energy with a digit lost", "board_rate", lambda d: board(d, ea=0.07), "odd-energy", 1),
    Fault("Junctions only in the profile", "board_rate", over_hot_junctions, "junctions-not-used", 1),
    Fault("A junction given as the rise", "board_rate", lambda d: board(d, rise_c=115), "part-very-hot", 1),
    Fault("A leg at 85 °C", "plan_life_test", lambda d: further.a_plan(d, 85), "leg-without-failure", 1),
]
