"""What lesson 8 says, against the methods. test_prose.py and test_exercises.py read these."""

from relnb.course.examples import CASE_PROFILE

SCREENED = CASE_PROFILE + "Burn-in, 16, 0, 125, 125, 0, 3.4, , yes"
CLAIMS = [
    ("four-tests-panel", "", {}, "2,842|30.8|71 h"),
    ("budget-panel", "", {"operating_voltage": None}, "2.75 %|4,804 h"),
    ("budget-panel", "", {"operating_voltage": 2.5}, "2.75 %|4,804 h"),
    ("ltpd-panel", "", {"accept": 1}, "38|0.94"),
    ("grade-panel", "", {}, "911|1,443 h"),
    ("grade-panel", "", {"use_c": 85}, "580 h"),
    ("grade-panel", "", {"use_c": 70, "life_hours": 87600}, "1,587 h|2,513 h"),
    ("whole-grade-panel", "", {}, "911.4 h|2,290 h"),
    ("whole-grade-panel", "", {"standard_tests": "AEC-Q100 grade 0 (typical)"}, "746 h"),
    ("case-panels 0", "", {}, "0.127 %|1,706 h"),
    ("case-panels 1", "", {}, "37.29 FIT|2.2"),
    ("case-panels 0", "", {"profile": SCREENED}, "2,692 h"),
    ("case-panels 0", "", {"profile": SCREENED, "operating_c": 150}, "807 h"),
    ("case-panels 2", "", {}, "0.0989"),
    ("case-panels 3", "", {"shape": 0.0989}, "9 h"),
    ("case-panels 3", "", {"shape": 0.0989, "confidence": 0.9}, "15 h"),
]
ANSWERS = {}
SOLVERS = {}
