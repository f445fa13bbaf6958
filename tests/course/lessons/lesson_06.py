"""What lesson 6 says, against the methods. test_prose.py and test_exercises.py read these."""

CLAIMS = [
    ("watch-panel", "", {}, "94|358"),
    ("watch-panel", "", {"screened_hours": 1000}, "192"),
    ("shape-panel", "", {"shape": 1}, "20.2"),
    ("shape-panel", "", {"shape": 0.03}, "187|1.07"),
    ("hazard-panel", "", {}, "0.04031|395"),
    ("hazard-panel", "", {"hours": 100000}, "0.08043|773"),
    ("first-year-panel", "", {}, "0.04868|37,999 ppm|8,340 ppm"),
    ("first-year-panel", "", {"screened_hours": 20000}, "5,700 ppm"),
    ("first-year-panel", "", {"screened_hours": 25000}, "4,990 ppm"),
    ("confidence-panel", "", {}, "52.49"),
    ("confidence-panel", "", {"failures": 2}, "3.105"),
    ("confidence-panel", "", {"failures": 10}, "11.52"),
    ("confidence-panel", "", {"failures": 69}, "71.8"),
    ("real-trial-panel", "", {}, "33,764|129 ppm|0.036561|0.03669"),
    ("real-trial-panel", "", {"screened_hours": 35149}, "240 ppm"),
    ("later-years-panel", "", {}, "898 ppm|9.754 FIT"),
    ("later-years-panel", "", {"screened_hours": 0}, "30.07 FIT"),
    ("one-digit-panel", "m = 0.3, as printed", {}, "1,310 ppm|110.2 FIT"),
    ("burn-in-panel", "", {}, "15 h|963"),
    ("burn-in-panel", "", {"target_ppm": 50}, "202 h"),
    ("burn-in-panel", "", {"category": "Automotive A"}, "out of reach"),
    ("duty-panel", "A car, 500 h a year", {}, "0.8583 FIT|15.04 FIT"),
    ("two-rates-panel", "", {"conventions": "iec"}, "1.36 FIT"),
]
ANSWERS = {}
SOLVERS = {}
