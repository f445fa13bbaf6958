"""What lesson 3 says, against the methods. test_prose.py and test_exercises.py read these."""

from tests.course.lessons.checks import way

CLAIMS = [
    ("one-test-panel", "", {"confidence": 0.9}, "1,070 FIT"),
    ("size-panel", "", {}, "9,163|143 °C"),
    ("size-panel", "", {"stress_c": 125, "units": 119}, "119 units"),
    ("rows-panel", "", {}, "51.1 FIT"),
    ("rows-panel", "The same rows without their test names", {}, "30.3 FIT"),
    ("pooling-panel", "", {}, "4.005 FIT|351 FIT"),
    ("pooling-panel", "A new process with no failure (made up)", {}, "shows only 51.09 FIT"),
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
    ("any-m-panel", "", {}, "0.916|2.022|3.105|4.175|5.237|6.292|2.303|3.89|5.322|6.681|7.994|9.275"),
    ("any-m-panel", "", {"confidences": [0.99]}, "4.605"),
]
ANSWERS = {"Self-heating on test": lambda at: way(at("self-heating-panel"), at("self-heating-panel", test_rise_c=10))}
SOLVERS = {}
