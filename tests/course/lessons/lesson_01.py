"""What lesson 1 says, against the methods. test_prose.py and test_exercises.py read these."""

CLAIMS = [
    ("survival-panel", "", {}, "60.65"),
    ("units-panel", "A buyer's 50 ppm a year", {}, "5.71 FIT"),
    ("units-panel", "A data sheet's 0.002 % per 1,000 h", {}, "20 FIT"),
    ("lifetime-panel", "", {}, "29.4"),
    ("lifetime-panel", "", {"mttf_years": 20000}, "29.6 years"),
    ("lifetime-panel", "", {"wear_years": 60}, "58.4 years"),
    ("fleet-panel", "Cars, 500 h a year", {}, "2.85|from 0 to 6"),
]
ANSWERS = {}
SOLVERS = {}
