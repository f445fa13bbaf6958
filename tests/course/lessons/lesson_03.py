"""What lesson 3 says, against the methods. test_prose.py and test_exercises.py read these."""

from tests.course.lessons.checks import nearest, rate, way

UNNAMED, CLEAN_NEW = "The same rows without their test names", "A new process with no failure (made up)"

CLAIMS = [
    ("one-test-panel", "", {"confidence": 0.9}, "1,070 FIT"),
    ("one-test-panel", "Each unit for 10,000 h", {}, "621 FIT"),
    ("size-panel", "", {}, "143 °C"),
    ("table-panel", "", {}, "4.828|38.4|127.4|10.5|83.54|277.2|51.09|406.3|1,348"),
    ("size-panel", "", {"stress_c": 125, "units": 119}, "119 units"),
    ("rows-panel", "", {}, "51.1 FIT"),
    ("rows-panel", "The same rows without their test names", {}, "30.3 FIT"),
    ("pooling-panel", "", {}, "4.005 FIT|351 FIT"),
    ("pooling-panel", "A new process with no failure (made up)", {}, "51.1 FIT"),
    ("mechanisms-panel", "", {}, "137.1 FIT|198 FIT"),
    ("self-heating-panel", "", {"use_rise_c": 20}, "212 FIT"),
    ("self-heating-panel", "", {"use_rise_c": 20, "test_rise_c": 20}, "79.8 FIT"),
    ("self-heating-panel", "", {"test_rise_c": 20}, "19.3 FIT"),
    ("sweep-panel", "", {"ea": 0.6}, "95.1"),
    ("sweep-panel", "", {"ea": 1}, "7.91 FIT"),
    ("missed-panel", "", {}, "42.5 %"),
    ("missed-panel", "", {"low_mean": 3}, "82.1 %"),
    ("gamma-panel", "231 units, one failure at 1 eV", {}, "17.46 FIT|62 FIT"),
    ("gamma-panel", "231 units, no failure", {}, "51.1"),
    ("gamma-panel", "231 units, no failure", {"lowest_ea": 0.3}, "614 FIT"),
    ("voltage-panel", "", {}, "90.7 FIT|818.4 FIT|26.35|9.025"),
    ("voltage-panel", "", {"beta": 3}, "247 FIT"),
    ("profile-panel", "", {}, "862 FIT"),
    ("profile-panel", "Their mean temperature, by mistake", {}, "335 FIT|82 °C"),
    ("any-m-panel", "", {"last": 5}, "0.916|2.022|3.105|4.175|5.237|6.292|2.303|3.89|5.322|6.681|7.994|9.275"),
    ("any-m-panel", "", {"confidences": [0.99]}, "4.605"),
]


def best_change(at):
    changes = {"Twenty times the units": {"units": 1000}, "Twenty times the hours": {"hours": 40_000}}
    changes["An oven at 125 °C"] = {"stress_c": 125}
    return min(changes, key=lambda option: at("size-panel", **changes[option]).fit)


def clean_new_process(at):
    pooled = at("pooling-panel", CLEAN_NEW)
    assert pooled.passed
    return "No" if "process-short-of-target" in [finding.code for finding in pooled.findings] else "Yes"


ANSWERS = {
    "Which vendor tested better?": lambda at: way(
        at("one-test-panel"), at("one-test-panel", confidence=0.9), ("A's", "They are equal", "B's")
    ),
    "When the times are unknown": lambda at: way(
        at("one-test-panel"),
        at("one-test-panel", "Each unit for 10,000 h"),
        ("It rises by about a third", "It changes by less than 1 %", "It falls by about a third"),
    ),
    "Units, hours or heat": best_change,
    "Counting every row": lambda at: nearest(
        1 - at("rows-panel", UNNAMED).fit / at("rows-panel").fit,
        {"It looks about 5 % better": 0.05, "It looks about 40 % better": 0.4},
    ),
    "A new process with no failure": clean_new_process,
    "Which mechanism matters in use?": lambda at: nearest(
        dict(at("mechanisms-panel").shares)["ions"], {"About 1 %": 0.01, "About a third": 1 / 3}
    ),
    "A failure that helps": lambda at: way(at("gamma-panel", "231 units, no failure").fit, at("gamma-panel").fit),
    "Self-heating on test": lambda at: way(at("self-heating-panel"), at("self-heating-panel", test_rise_c=20)),
    "The worst row of the table": lambda at: max(at("table-panel").bounds, key=lambda row: row[1])[0],
}
SOLVERS = {
    "Find the error in a report": lambda units, hours, oven, seen, rise, air, *_: (
        rate(1, 1, 0, 0, 0) / rate(1, 1, oven + rise, 0, air + rise)
    ),
    "The bound to quote": lambda units, hours, oven, _, lowest, use, __: rate(units, hours, oven, 0, use, lowest),
}
