"""What lesson 4 says, against the methods. test_prose.py and test_exercises.py read these."""

CLAIMS = [
    ("oxide-panel", "", {}, "36.6|26.31|963"),
    ("oxide-panel", "", {"exponent": 3}, "392"),
    ("oxide-panel", "", {"conventions": "iec"}, "966|26.4"),
    ("thin-oxide-panel", "", {}, "12,500"),
    ("thin-oxide-panel", "", {"stress_voltage": 1.3}, "647"),
    ("current-panel", "", {}, "189"),
    ("current-panel", "", {"mechanism": "migration_al"}, "60.1"),
    ("cold-panel", "", {"stress_current": 1, "stress_c": 125}, "0.4962"),
    ("heat-panel", "", {}, "1,133"),
    ("heat-panel", "", {"use_c": 100}, "56.95"),
    ("moisture-panel", "", {}, "492.9"),
    ("moisture-panel", "", {"conventions": "iec"}, "497.7"),
    ("moisture-panel", "", {"use_humidity_pct": 60}, "123.2"),
    ("swings-panel", "", {}, "40.93|662"),
    ("solder-panel", "", {"mechanism": "solder"}, "3.7"),
    ("solder-panel", "", {"stress_cycles_per_day": 6}, "7.42"),
    ("mission-panel", "A car: corrosion (made up)", {}, "70.9 %"),
]
ANSWERS = {}
SOLVERS = {}
