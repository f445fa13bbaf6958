"""What lesson 5 says, against the methods. test_prose.py and test_exercises.py read these."""

CLAIMS = [
    ("mean-panel", "", {}, "1.649|97,652 h"),
    ("mean-panel", "", {"sigma": 1.5}, "3.08 million|30,515 h"),
    ("student-panel", "", {}, "824 and 1,210 h|1.729"),
    ("student-panel", "", {"units": 5, "sigma": 0.69}, "518 h|1,931 h|2.132"),
    ("student-panel", "", {"units": 80}, "911|1,100 h"),
    ("channel-panel", "", {}, "2.77 times"),
    ("channel-panel", "", {"error_c": -10}, "0.373 times"),
    ("likelihood-panel", "", {}, "1,773 h|0.001"),
    ("unfinished-panel", "", {}, "1.358|1.568|1.7 million"),
    ("unfinished-panel", "", {"units": 10}, "nominal|only 23 failures"),
    ("repeat-panel", "", {}, "2.1|9.06 million"),
    ("repeat-panel", "", {"units": 80}, "3.08|6.09 million"),
    ("compare-panel", "", {}, "478.7|489|55,067|60,879"),
    ("compare-panel", "", {"fraction": 0.0001}, "7,142|27,828"),
    ("mechanisms-panel", "", {}, "2,650 h|7,360 h|74,700 h"),
    ("mechanisms-panel", "", {"units": 1000}, "3,770 h|57,800 h"),
]
ANSWERS = {}
SOLVERS = {}
