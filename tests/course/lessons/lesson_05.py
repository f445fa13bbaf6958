"""What lesson 5 says, against the methods. test_prose.py and test_exercises.py read these."""

import math

import numpy as np
from scipy import optimize, special, stats

from relnb import fit_life, read_life_data
from relnb.methods.laws.arrhenius import arrhenius
from tests.course.lessons.checks import nearest, way

NO_COOL_LEG = "No leg at 10 °C"
NO_HOT_LEG = "No 300 °C leg, and 0.5 eV"
K = 8.617333262e-5

CLAIMS = [
    ("mean-panel", "", {}, "97,700 h"),
    ("mean-panel", "", {"sigma": 1.5}, "3.08 million|30,500 h"),
    ("root-panel", "", {}, "0.309"),
    ("root-panel", "", {"units": 20}, "0.154"),
    ("student-panel", "", {}, "518 h|1,931 h|2.132"),
    ("student-panel", "", {"units": 20}, "766 and 1,310 h|1.729"),
    ("student-panel", "", {"units": 80}, "880 and 1,140 h"),
    ("energy-panel", "", {"runs": 30}, "from 1.61 million to 9.58 million h"),
    ("channel-panel", "", {}, "2.77 times"),
    ("channel-panel", "", {"error_c": -10}, "0.373 times"),
    ("likelihood-panel", "", {}, "1,773 h|0.001"),
    ("unfinished-panel", "", {}, "1.228|1.589|471,000 h|1.79 million"),
    ("unfinished-panel", "", {"units": 10}, "nominal|only 22 failures"),
    ("device-a-panel", "", {}, "21,800 h|nominal|165 units"),
    ("device-a-panel", NO_COOL_LEG, {}, "21,800 h"),
    ("device-a-panel", "No survivors (a mistake)", {}, "2,220 h"),
    ("ic-panel", "", {}, "1.67 million h|555,000"),
    ("ic-panel", NO_HOT_LEG, {}, "58,900 h"),
    ("repeat-panel", "", {}, "2.1|9.06 million"),
    ("repeat-panel", "", {"units": 80}, "3.08|6.09 million"),
    ("compare-panel", "", {}, "478.7|489|55,067|60,879"),
    ("compare-panel", "", {"fraction": 0.0001}, "7,142|27,828"),
    ("mechanisms-panel", "", {}, "2,650 h|7,360 h|74,700 h"),
    ("mechanisms-panel", "", {"units": 1000}, "3,770 h|57,800 h"),
    ("lots-panel", "", {}, "1.09 times|0.881 to 1.36"),
    ("lots-panel", "150 in each lot (simulated)", {}, "0.96 to 1.14"),
    ("highest-panel", "", {}, "33.8 °C"),
    ("highest-panel", "", {"life_hours": 10_000}, "11.8 °C|18.8 °C"),
]


def higher_factor(_):
    low, high = (arrhenius(ea=ea, use_c=55, stress_c=125) for ea in (0.3, 1.0))
    return way(low, high, ("1.0 eV", "Both promise the same", "0.3 eV"))


def width(result):
    return result.high_hours - result.low_hours


def lines_move(at):
    before, after = at("legs-panel"), at("legs-panel", ea=1.9)
    for old, new in zip(before.legs, after.legs, strict=True):
        assert math.isclose(old.line_hours[1] / old.line_hours[0], new.line_hours[1] / new.line_hours[0])
    gaps = (each.medians[0] / each.medians[2] for each in (before, after))
    return way(*gaps, ("They move apart, and keep their slopes", "", "They move closer together"))


def fan(at):
    last = at("energy-panel", runs=30)
    lives = [*last.earlier[:, 0], last.use_hours]
    return nearest(max(lives) / min(lives), {"They differ by about 40 %": 1.4, "One is about 6 times the other": 6})


def found_late(_):
    table = "time,start,status,count\n1000,{},failed,1\n2000,{},failed,2\n2000,,censored,2"
    fits = (
        fit_life(read_life_data(table.format(*starts)), distribution="lognormal") for starts in ((500, 1000), ("", ""))
    )
    return way(*(fit.life(0.5) for fit in fits), ("It becomes too long", "It stays the same", "It becomes too short"))


def peak(at):
    best = max(range(500, 5001, 100), key=lambda hours: at("likelihood-panel", median_hours=hours).likelihood)
    return nearest(best, {"Near 1,200 h": 1200, "Near 1,800 h": 1800, "Near 3,000 h": 3000})


def without_survivors(at):
    lines = at("unfinished-panel").lines
    assert 2 * lines["Survivors left out"][0] < 1e6 < at("unfinished-panel").use_limits[0]
    return way(lines["Truth"][0], lines["Survivors left out"][0], ("It is too long", "", "It is too short"))


def bent_line(at):
    (low, high), bent = at("ic-panel").intervals["life"], at("ic-panel", NO_HOT_LEG)
    assert bent.model.life(0.01, temp_c=175) > 1536, "The line passes above the legs with no failure."
    return "Far below the lower limit" if bent.hours < low / 5 else "Above the upper limit" if bent.hours > high else ""


ANSWERS = {
    "Which energy promises more": higher_factor,
    "A bell half as wide": lambda at: nearest(
        at("bell-panel", sigma_mv=10), {"About a quarter: 0.6 %": 0.6, "Almost none: 0.003 %": 0.003}
    ),
    "A longer mean life": lambda at: way(
        at("mean-panel").early_hours, at("mean-panel", sigma=1.5).early_hours, ("Later", "At the same age", "Sooner")
    ),
    "The slope on the paper": lambda at: way(
        0.69, at("watch-panel", frame=30, units=100).sigma, ("It is flatter", "", "It is steeper")
    ),
    "Four times the units": lambda at: nearest(
        np.log(at("root-panel", units=20).medians).std() / np.log(at("root-panel").medians).std(),
        {"A quarter as large": 0.25, "Half as large": 0.5, "The same": 1},
    ),
    "Limits from four times the units": lambda at: nearest(
        width(at("student-panel", units=20)) / width(at("student-panel")),
        {"50 % of that": 0.5, "25 % of that": 0.25, "About 40 % of that": 0.4},
    ),
    "Three lines and a higher energy": lines_move,
    "Thirty lines carried to use": fan,
    "Failed when it was found": found_late,
    "The best guess at the median": peak,
    "Leave the survivors out": without_survivors,
    "Leave out the leg with no failures": lambda at: way(at("device-a-panel"), at("device-a-panel", NO_COOL_LEG)),
    "If the hottest leg breaks the line": bent_line,
    "A new lot that looks better": lambda at: {"pass": "Yes", "not proven": "Not yet"}[at("lots-panel").verdict],
    "Five times the service life": lambda at: nearest(
        at("highest-panel", life_hours=10_000), {"About 12 °C": 12, "About 19 °C": 19, "About 30 °C": 30}
    ),
}


def sign_off(level, target, units, median, sigma):
    low = math.exp(stats.t.interval(level / 100, units - 1, math.log(median), sigma / math.sqrt(units))[0])
    choice = "Yes: the lower limit is above 1,000 h" if low > target else "No: the lower limit is below 1,000 h"
    slip = stats.lognorm(sigma / math.sqrt(units), scale=median).ppf(stats.norm.cdf(-1.645))
    return {"answer": low, "choice": choice, "That uses 1.645. Sigma is only an estimate, so use Student's t.": slip}


def two_legs(cool, hot, chart):
    """Each line is read where it crosses 50 %."""
    long, short = (math.exp(np.interp(0, stats.norm.ppf(line.y), np.log(line.x))) for line in chart.marks[::2])

    def energy(log, zero=273.15):
        return K * log(long / short) / (1 / (cool + zero) - 1 / (hot + zero))

    return {"answer": energy(math.log), "kelvin": energy(math.log, 0), "log ten": energy(math.log10)}


def lab_table(level, percent, use, table):
    """The profile likelihood of the life, by SciPy."""
    temp, start, end, count = (np.array([float(row[at] or 0) for row in table.rows]) for at in (0, 1, 2, 4))
    failed, cooling = (
        np.array([row[3] == "failed" for row in table.rows]),
        (1 / (use + 273.15) - 1 / (temp + 273.15)) / K,
    )
    edges, z = np.log([np.maximum(start, 1e-9), end]), stats.norm.ppf(percent / 100)

    def loss(others, log_life):
        ea, sigma = others
        before, by = special.ndtr((edges - log_life + ea * cooling) / sigma + z)
        return -count @ np.log(np.maximum(np.where(failed, by - before, 1 - by), 1e-300))

    def profile(log_life):
        near = [(log_life - 6) / cooling.mean(), 0.6]
        return optimize.minimize(loss, near, (log_life,), "Nelder-Mead", options={"xatol": 1e-6, "fatol": 1e-10}).fun

    best = optimize.minimize_scalar(profile, bounds=(8, 16), options={"xatol": 1e-4})
    floor = best.fun + stats.chi2.ppf(level / 100, 1) / 2
    return math.exp(optimize.brentq(lambda log: profile(log) - floor, best.x - 2, best.x, xtol=1e-8))


SOLVERS = {"Sign off a process change": sign_off, "An energy from two legs": two_legs, "Fit a lab's table": lab_table}
