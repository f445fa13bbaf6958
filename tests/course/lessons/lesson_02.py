"""What lesson 2 says, against the methods. test_prose.py and test_exercises.py read these."""

CLAIMS = [
    ("arrhenius-panel", "", {}, "17,600"),
    ("arrhenius-panel", "", {"conventions": "elantec"}, "17,598"),
    ("arrhenius-panel", "", {"ea": 0.5}, "133"),
    ("arrhenius-panel", "", {"ea": 0.7, "use_c": 55}, "77.6"),
    ("chance-panel", "", {"runs": 60}, "60 tests"),
    ("factor-table-panel", "", {}, "3.105|0.916|1.609|2.022|4.175|5.322"),
    ("quote-panel", "", {}, "279,360 h|3,580 FIT"),
    ("quote-panel", "", {"confidence": 0.9}, "6,140 FIT"),
    ("quote-panel", "", {"conventions": "elantec"}, "278,051 h"),
    ("junction-panel", "", {"theta_c_per_w": 50}, "94.4 °C"),
    ("system-panel", "", {}, "8.587"),
    ("power-panel", "", {"output_volts": 7.5}, "145 °C"),
    ("power-panel", "", {"rail_volts": 5}, "82.9 °C"),
]
ANSWERS = {}
SOLVERS = {}
