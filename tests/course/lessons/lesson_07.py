"""What lesson 7 says, against the methods. test_prose.py and test_exercises.py read these."""

CLAIMS = [
    ("luck-panel", "", {"units": 20}, "12.2 %"),
    ("luck-panel", "", {"units": 77, "fraction": 0.01}, "46.1 %"),
    ("bound-panel", "", {}, "1.183 %"),
    ("bound-panel", "", {"units": 916}, "916 units"),
    ("one-life-panel", "", {}, "966|36.6|26.4"),
    ("one-life-panel", "", {"stress_voltage": 3}, "195"),
    ("hours-panel", "", {}, "207 h|2.28"),
    ("hours-panel", "22 units", {}, "315 h"),
    ("hours-panel", "22 units", {"conventions": "iec"}, "317 h"),
    ("hours-panel", "", {"shape": 1}, "1,079 h"),
    ("units-panel", "100 hours", {}, "683 units"),
    ("units-panel", "100 hours", {"conventions": "iec"}, "687 units"),
    ("units-panel", "", {"hours": 181.3664596273292}, "115 units"),
    ("binomial-panel", "", {}, "73.6 %"),
    ("binomial-panel", "", {"units": 20}, "39.2 %"),
    ("good-part-panel", "", {"margin": 2}, "89.2 %"),
    ("good-part-panel", "", {"margin": 2, "failures": 2}, "313 h|99.3 %"),
    ("misjudged-panel", "", {}, "208 h|0.227 %"),
    ("misjudged-panel", "", {"true_shape": 3, "true_ea": 0.6}, "0.403 %"),
    ("trade-panel", "", {"units": 154}, "165 h"),
    ("trade-panel", "", {"screened_hours": 9660}, "220 h"),
    ("trade-panel", "", {"screened_hours": 70000}, "300 h"),
    ("area-panel", "", {}, "0.002154|10,000 years|21.54 years"),
    ("area-panel", "", {"shape": 3}, "0.04642"),
]
ANSWERS = {}
SOLVERS = {}
