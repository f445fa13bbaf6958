"""What lesson 4 says, against the methods. test_prose.py and test_exercises.py read these."""

from relnb import arrhenius
from relnb.methods.acceleration.models import MECHANISMS
from tests.course.lessons.checks import nearest, way

CLAIMS = [
    ("oxide-panel", "", {}, "36.6|26.31|963"),
    ("oxide-panel", "", {"exponent": 3}, "392"),
    ("oxide-panel", "", {"conventions": "iec"}, "966|26.4"),
    ("thin-oxide-panel", "", {}, "12,500"),
    ("thin-oxide-panel", "", {"stress_voltage": 1.3}, "647"),
    ("current-panel", "", {}, "189"),
    ("current-panel", "", {"mechanism": "migration_al"}, "60.1"),
    ("cold-panel", "", {"stress_current": 1, "stress_c": 125}, "0.496"),
    ("heat-panel", "", {}, "1,133"),
    ("heat-panel", "", {"use_c": 100}, "56.95"),
    ("moisture-panel", "", {}, "492.9"),
    ("moisture-panel", "", {"conventions": "iec"}, "497.7"),
    ("moisture-panel", "", {"use_humidity_pct": 60}, "123"),
    ("swings-panel", "", {}, "40.9|662"),
    ("solder-panel", "", {"mechanism": "solder"}, "3.7"),
    ("solder-panel", "", {"stress_cycles_per_day": 6}, "7.42"),
    ("mission-panel", "", {}, "280 h"),
    ("mission-panel", "A car: corrosion (made up)", {}, "70.9 %"),
]


def sped_up_by_a_bake(_):
    keys = {
        "Alloy in bonds": "bond_alloy",
        "Electromigration": "migration_cu",
        "Corrosion": "vapour",
        "Cracks in the wires": "wire",
    }
    (option,) = (option for option, key in keys.items() if set(MECHANISMS[key].columns) <= {"temp_c"})
    return option


def hundred_cycles(at):
    covered = sum(100 * at("swings-panel", exponent=power).factor >= 10_000 for power in (4, 7))
    return ("No, for none of them", "It depends on the exponent", "Yes, for any of those exponents")[covered]


def worst_row(at):
    life = at("mission-panel", "A car: corrosion (made up)")
    return life.labels[life.damage_shares.argmax()]


ANSWERS = {
    "Which mechanism does an oven speed up most?": lambda at: way(
        *(arrhenius(ea=ea, use_c=55, stress_c=125) for ea in (0.3, 1)),
        ("The one with 1 eV", "Both equally", "The one with 0.3 eV"),
    ),
    "What a bake shows": sped_up_by_a_bake,
    "A lower β": lambda at: nearest(at("oxide-panel", exponent=3), {"About 720": 720, "About 390": 390}),
    "Copper or aluminium": lambda at: way(
        at("current-panel"), at("current-panel", mechanism="migration_al"), ("More", "About the same", "Less")
    ),
    "Hot carriers in a hot oven": lambda at: way(
        1, at("cold-panel", stress_current=1, stress_c=125), ("Many hours", "About an hour", "Less than an hour in use")
    ),
    "From a dry room to the tropics": lambda at: nearest(
        at("moisture-panel", use_humidity_pct=60), {"About 120": 120, "About 250": 250}
    ),
    "Do 100 cycles cover a life?": hundred_cycles,
    "The worst row for corrosion": worst_row,
}


def enough_cycling(run, chamber, life, swing, low, high, _):
    least, most = (run * (chamber / swing) ** power for power in (low, high))
    choice = "Covered for any exponent from 4 to 7" if least >= life else "It depends on the exponent"
    return {"answer": least, "choice": choice if most >= life else "Not covered for any of them"}


SOLVERS = {"Is the cycling enough?": enough_cycling}
