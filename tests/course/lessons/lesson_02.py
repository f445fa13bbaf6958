"""What lesson 2 says, against the methods. test_prose.py and test_exercises.py read these."""

from relnb import poisson_bound
from relnb.methods.teaching.basics import fleet
from tests.course.lessons.checks import nearest, rate

NO_FAILURE = "If no unit had failed (made up)"
CLAIMS = [
    ("point-estimate-panel", "", {}, "2,310 FIT"),
    ("arrhenius-panel", "", {}, "17,600"),
    ("arrhenius-panel", "", {"conventions": "elantec"}, "17,598"),
    ("arrhenius-panel", "", {"ea": 0.5}, "133"),
    ("arrhenius-panel", "", {"ea": 0.7, "use_c": 55}, "77.6"),
    ("chance-panel", "", {"runs": 60}, "60 tests"),
    ("factor-table-panel", "", {"last": 5}, "0.916|2.022|3.105|4.175|5.237|6.292|2.303|3.89|5.322|6.681|7.994|9.275"),
    ("factor-table-panel", "", {"confidences": [0.8]}, "1.609"),
    ("quote-panel", "", {}, "279,360 h|3,580 FIT"),
    ("quote-panel", "", {"confidence": 0.9}, "6,140 FIT"),
    ("quote-panel", "", {"conventions": "elantec"}, "278,051 h"),
    ("junction-panel", "", {"theta_c_per_w": 50}, "94.4 °C"),
    ("system-panel", "", {}, "8.587"),
    ("power-panel", "", {"output_volts": 7.5}, "145 °C"),
    ("power-panel", "", {"rail_volts": 5}, "82.9 °C"),
]


def clean_tests(at):
    clean = [sum(at("chance-panel", runs=60, seed=seed).seen == 0) for seed in range(1, 21)]
    return nearest(sum(clean) / 20, {"About 8": 8, "About 30": 30})


def price_of_confidence(at):
    low, high = at("factor-table-panel", last=10).factors[-1]
    return nearest(high / low, {"About 1.3 times": 1.3, "About 2.5 times": 2.5, "About 5 times": 5})


def cooling(at):
    gain = at("system-panel", use_c=106).system_hours / at("system-panel").system_hours
    return "It more than doubles" if gain > 2 else "It grows by about half"


ANSWERS = {
    "What a FIT counts": lambda at: f"{fleet(units=10**6, fit=50, years=1000 / 8760).expected:.0f}",
    "A test with no failure": lambda at: {0: "Zero"}[at("point-estimate-panel", NO_FAILURE).point_fit],
    "Half the energy": lambda at: nearest(at("arrhenius-panel", ea=0.5), {"About 130": 130, "About 8,800": 8800}),
    "Lucky tests": clean_tests,
    "M with no failure": lambda at: nearest(
        poisson_bound(failures=0, confidence=0.6), {"About 0.9": 0.9, "About 2": 2}
    ),
    "The price of 90 %": price_of_confidence,
    "A cautious buyer": lambda at: nearest(
        at("quote-panel", confidence=0.9), {"About 4,000 FIT": 4000, "About 6,100 FIT": 6100}
    ),
    "How many bounds are wrong?": lambda at: nearest(
        1000 * (1 - at("confidence-panel").exact), {"About 40": 40, "About 400": 400, "About 600": 600}
    ),
    "From junction to junction": lambda at: nearest(
        at("junction-panel").test_c - at("junction-panel").use_c, {"About 30 °C": 30, "55 °C, as the air is": 55}
    ),
    "Ten degrees cooler": cooling,
}


def two_vendors(*numbers):
    """Each vendor's test is the last four of their eight numbers."""
    fits = [rate(*numbers[start : start + 4]) for start in (4, 12)]
    return {"answer": min(fits), "choice": "Vendor A" if fits[0] < fits[1] else "Vendor B"}


SOLVERS = {"Two vendors' claims": two_vendors}
