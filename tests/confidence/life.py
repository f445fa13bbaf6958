"""Life data: how often limits hold a known truth, and how often a finding doubts sound data.

Limits count as claimed unless they are marked as nominal. Only a case in `MAY_BE_NOMINAL` may make no claim at all.
"""

import numpy as np
import pandas as pd
from scipy import optimize, stats

from relnb import InputError
from relnb.methods import life
from relnb.methods.laws.arrhenius import ODD_ENERGY
from relnb.methods.life import fit_findings as cautions
from relnb.methods.life.drift.wording import UNSUITED
from relnb.methods.life.in_use.findings import EARLY_EXCESS
from relnb.methods.life.in_use.rival_laws import FAVOURED
from tests.confidence.life_truths import K, Truth, drift_readings, first_of
from tests.confidence.measure import Row

HEAT = (125, 4), (150, 4), (175, 4)
BOTH = (125, 4), (125, 4.5), (150, 4), (150, 4.5)
READOUTS = 168, 336, 500, 1000, 2000
HOT = {"temp_c": "arrhenius"}
# The findings that rest on a test of the data. The others state a fact, such as the number of failures.
STATISTICAL = (
    *(cautions.LEGS_MISS_LAW, cautions.SPREADS_DIFFER, cautions.LOTS_DIFFER, ODD_ENERGY, cautions.UNDETERMINED),
    *(cautions.VOLTAGE_LENGTHENS, cautions.WEAK_UNPROVEN, cautions.SECOND_PEAK, FAVOURED, UNSUITED),
    *(cautions.RULED_OUT, EARLY_EXCESS),
)
MAY_BE_NOMINAL = {
    "Weibull, 5 exact failures",
    "Three temperatures, 12 exact failures",
    "0.4 and 1 eV, 231 units, about 13 and 85 failures",
    "Straight drift with even noise, as a line",
}


def alarmed(result):
    return any(code.among(result.findings) for code in STATISTICAL)


def within(ends, truth):
    return ends[0] <= truth <= ends[1]


def coverage(method, case, level, outcomes):
    """Each outcome is whether it is nominal, and whether each quantity was held. The row has the worst quantity."""
    claimed = [held for is_nominal, held in outcomes if not is_nominal]
    counted = claimed or [held for _, held in outcomes]
    worst = float(np.mean(counted, axis=0).min())
    assert claimed or case in MAY_BE_NOMINAL, f"No limits claim their confidence in: {case}"
    return Row(method, case, level, worst, len(counted), "" if claimed else "marked as nominal")


def false_alarms(method, case, flags):
    return Row(method, case, None, float(np.mean(flags)), len(flags))


def results(function, tables, **inputs):
    """A refusal claims nothing."""
    for table in tables:
        try:
            yield function(table, **inputs)
        except InputError:
            continue


def fitted_parameters(share):
    cases = {
        "Weibull, 5 exact failures": (Truth(units=5), 0.9),
        "Weibull, about 30 failures among 300 units": (Truth(units=300, stop=490), 0.9),
        "Lognormal, 20 exact failures": (Truth(units=20, distribution="lognormal"), 0.6),
        "Weibull shape 0.3, about 40 failures at five readouts": (
            Truth(units=400, sigma=1 / 0.3, scale=1e5, readouts=(2, 6, 12, 24, 48)),
            0.9,
        ),
    }
    for seed, (case, (truth, level)) in enumerate(cases.items()):
        tables, early = truth.tables(round(1500 * share), seed), truth.law(150, 4).ppf(0.01)
        outcomes = []
        for model in results(life.fit_life, tables, distribution=truth.distribution, confidence=level):
            ends = model.interval("life", 0.01)
            outcomes.append((ends.is_nominal, [within(ends, early), within(model.interval("sigma"), truth.sigma)]))
        yield coverage("Life-data fit: the worse of life and spread", case, level, outcomes)


def held_in_use(result, truth, law):
    """Life, fraction failed, FIT, each parameter, and the band at its lowest, middle and highest points."""
    true = {
        "life": law.ppf(0.01),
        "fraction_failed": law.cdf(87600),
        "hazard_fit": 1e9 * law.pdf(87600) / law.sf(87600),
    }
    true |= {"temp_c": truth.ea, "voltage": -truth.exponent, "shape": 1 / truth.sigma, "sigma": truth.sigma}
    low, fractions, high, _ = result.band[:, [0, 4, -1]]
    band = (low <= law.ppf(fractions)) & (law.ppf(fractions) <= high)
    return result.is_nominal, [*(within(ends, true[name]) for name, ends in result.intervals.items()), *band]


def life_in_use(share):
    cases = {
        "Three temperatures, 12 exact failures": (Truth(HEAT, 4), {}),
        "Three temperatures, lognormal, 45 exact failures": (Truth(HEAT, 15, distribution="lognormal"), {}),
        "Three temperatures, about 55 failures at readouts": (Truth(HEAT, 40, scale=3000, readouts=READOUTS), {}),
        "Temperature and voltage, about 75 failures, censored": (Truth(BOTH, 30, scale=900, stop=1000), {}),
        "Known shape, about 18 failures, censored": (Truth(HEAT, 12, stop=1400), {"shape": 2}),
        "Wald limits, about 160 failures at readouts": (Truth(HEAT, 77, readouts=READOUTS), {"limits": "wald"}),
    }
    for seed, (case, (truth, inputs)) in enumerate(cases.items(), 10):
        volts = 3.6 if truth.legs is BOTH else 4
        inputs |= {"distribution": truth.distribution, "use_voltage": volts}
        law, tables = truth.law(55, volts), truth.tables(round(1200 * share), seed)
        found = list(results(life.life_at_use, tables, **inputs))
        outcomes = [held_in_use(result, truth, law) for result in found]
        yield coverage("Life in use: the worst of its limits and its band", case, 0.9, outcomes)
        if seed in (10, 12, 13):
            yield false_alarms("Life in use: any test of the legs, laws or Ea", case, list(map(alarmed, found)))


def held_together(result, laws, area):
    """Life, fraction failed, FIT, and the band at its middle."""

    def hazard(hours):
        return -area * sum(law.logsf(hours) for law in laws)

    low, fraction, high, _ = result.band[:, 4]
    life_hours = optimize.brentq(lambda t: hazard(t) + np.log1p(-result.fraction), 1e-9, 1e12)
    rate = 1e9 * area * sum(np.exp(law.logpdf(87600) - law.logsf(87600)) for law in laws)
    true = {"life": life_hours, "fraction_failed": -np.expm1(-hazard(87600)), "hazard_fit": rate}
    band = hazard(low) <= -np.log1p(-fraction) <= hazard(high)
    return result.is_nominal, [*(within(result.intervals[name], value) for name, value in true.items()), band]


def mechanisms(share):
    slow, fast = Truth(HEAT, 77, scale=3500, ea=0.4, stop=1000), Truth(scale=2500, ea=1.0)
    cases = {
        "0.4 and 1 eV, 231 units, about 13 and 85 failures": (slow, fast),
        "0.4 and 1 eV, 900 units, about 50 and 330 failures": (slow._replace(units=300), fast),
        "Two that are level in use, about 85 failures each, at readouts": (
            Truth(HEAT, 77, scale=2000, readouts=(250, 500, 1000, 2000)),
            Truth(scale=2300, sigma=1 / 1.5, ea=0.8),
        ),
    }
    for seed, (case, truths) in enumerate(cases.items(), 60):
        tables = first_of(dict(zip(("oxide", "metal"), truths, strict=True)), round(300 * share), seed)
        found = list(results(life.life_at_use, tables, fraction=0.001))
        outcomes = [held_together(result, [truth.law(55, 4) for truth in truths], 1) for result in found]
        yield coverage("Two mechanisms: the worst of their limits and band", case, 0.9, outcomes)
        if seed > 60:
            yield false_alarms("Two mechanisms: any test of the legs or Ea", case, list(map(alarmed, found)))


def product_area(share):
    volts = (125, 4), (125, 4.4), (125, 4.8)
    for seed, name in enumerate(("weibull", "lognormal"), 70):
        truth, case = Truth(volts, 25, distribution=name), f"{name.capitalize()}, three voltages, 75 exact failures"
        inputs = {"distribution": name, "use_c": 125, "use_voltage": 2, "area_ratio": 1e4}
        found = list(results(life.life_at_use, truth.tables(round(500 * share), seed), **inputs))
        outcomes = [held_together(result, [truth.law(125, 2)], 1e4) for result in found]
        yield coverage("A product of 10,000 times the area: the worst of its limits", case, 0.9, outcomes)
        yield false_alarms("Three voltage laws: any test", case, list(map(alarmed, found)))


def weak_fraction(share):
    truth = Truth(units=1000, sigma=1 / 0.6, scale=12, readouts=(1, 3, 6, 12, 24, 48, 168, 500), weak=0.06)
    models = list(results(life.fit_life, truth.tables(round(500 * share), 20), weak=True))
    limits = [model.interval("weak_fraction") for model in models if model.weak_fraction < 1]
    case = "A weak 6 %, about 60 failures at readouts"
    yield coverage("Life-data fit: weak fraction", case, 0.9, [(e.is_nominal, [within(e, truth.weak)]) for e in limits])
    yield false_alarms("Life-data fit: doubt about a weak fraction", case, list(map(alarmed, models)))


def bound_without_failures(share):
    """The bound misleads if no unit fails though the life is shorter. That is likeliest just below the bound."""
    table = pd.DataFrame({"time": [500, 1000], "status": "censored", "count": [40, 77], "temp_c": [150, 125]})
    for level in (0.6, 0.9):
        hours = life.life_at_use(table, shape=2, ea=0.7, confidence=level).hours
        truth = Truth(scale=1500 * hours / Truth().law(55, 4).ppf(0.01))
        none_fail = np.prod(truth.law(table["temp_c"], 4).sf(table["time"]) ** table["count"])
        yield Row("Life in use: one-sided bound", "No failure, known shape and Ea, worst life", level, 1 - none_fail, 0)


def best_of_four(share):
    truth, case = Truth(HEAT, 25), "Weibull, 75 exact failures, life to 0.1 %"
    found = list(results(life.compare_distributions, truth.tables(round(800 * share), 30), fraction=0.001))
    hours = truth.law(55, 4).ppf(0.001)
    outcomes = [(r.is_nominal, [within(r.models[r.best].interval("life", 0.001, temp_c=55), hours)]) for r in found]
    yield coverage("Distributions compared: the best fit", case, 0.9, outcomes)
    yield false_alarms("Distributions compared: any test", case, list(map(alarmed, found)))


def gaas_chapter(share):
    outcomes = []
    for logs in np.random.default_rng(40).normal(np.log(1000), 0.5, (round(4000 * share), 4)):
        result = life.median_limits(median_hours=np.exp(logs.mean()), sigma=max(logs.std(ddof=1), 0.01), units=4)
        outcomes.append((False, [result.low_hours <= 1000 <= result.high_hours]))
    yield coverage("Limits on a median", "Lognormal, 4 exact failures", 0.9, outcomes)

    tests = [life.unfinished_test(seed=seed) for seed in range(round(1000 * share))]
    outcomes = [(t.ea_limits.is_nominal, [within(t.ea_limits, 1.6)]) for t in tests]
    yield coverage("A test stopped early: Ea", "Lesson 5, about 44 failures", 0.9, outcomes)
    yield false_alarms("A test stopped early: any test", "Lesson 5, about 44 failures", list(map(alarmed, tests)))

    law = stats.norm(1.6, 0.5 / np.sqrt(60 * np.var(1 / (K * (np.array([225, 250, 275]) + 273.15)))))
    ends = np.array([life.repeat_experiment(seed=seed).ea_range for seed in range(round(500 * share))])
    held = float(np.diff(law.cdf(ends)).mean())
    yield Row("The experiment repeated: range of Ea", "Lesson 5, 200 repeats", 0.9, held, len(ends))


def drift(share):
    truth = Truth(HEAT[:2], 8, sigma=0.4, ea=0.5, distribution="lognormal")
    cases = {
        "Straight drift with even noise, as a line": ("line", {"exponent": 1, "added": 0.2}),
        "Straight drift that wanders, as a line through zero": ("proportional", {"exponent": 1, "wander": 0.3}),
        "Drift as √t with 5 % noise, on log axes": ("power", {"exponent": 0.5, "relative": 0.05}),
        "Drift as t^1.5 with even noise, on plain axes": ("power_plain", {"exponent": 1.5, "added": 0.05}),
    }
    for seed, (case, (path, noise)) in enumerate(cases.items(), 50):
        random = np.random.default_rng(seed)
        tables = (drift_readings(random, truth, **noise) for _ in range(round(400 * share)))
        drifts = list(results(life.drift_to_failure, tables, path=path))
        yield false_alarms("Drift: any warning", case, [bool(result.cautions) for result in drifts])
        if path == "line":
            lives = list(results(life.life_at_use, (result.data for result in drifts), distribution="lognormal"))
            outcomes = [(r.is_nominal, [within(r.intervals["life"], truth.law(55, 4).ppf(0.01))]) for r in lives]
            yield coverage("Life in use from drift", case, 0.9, outcomes)


def lots(share):
    cases = {
        "Three lots, 30 exact failures": (Truth(units=30), 3),
        "Three lots at each of three temperatures, about 55 failures at readouts": (
            Truth(HEAT, units=45, readouts=READOUTS[:4]),
            3,
        ),
        "Eight lots, about 15 failures, so that some lots have none": (Truth(units=160, stop=470), 8),
    }
    for seed, (case, (truth, count)) in enumerate(cases.items(), 90):
        tables = (table.assign(lot=table.index % count) for table in truth.tables(round(1000 * share), seed))
        flags = list(map(alarmed, results(life.life_at_use, tables)))
        yield false_alarms("Life in use: any test, with that of the lots", case, flags)


def held_values(share):
    cases = {
        "Known shape, 5 exact failures": (Truth(units=5), {"shape": 2}),
        "Known shape, three temperatures, about 18 failures": (Truth(HEAT, 12, stop=1400), {"shape": 2}),
        "Known sigma, about 55 failures at readouts": (
            Truth(HEAT, 40, scale=2400, readouts=READOUTS, distribution="lognormal"),
            {"distribution": "lognormal", "sigma": 0.5},
        ),
        "Known Ea, a weak 30 %, about 60 failures": (
            Truth(HEAT, 70, scale=300, stop=5000, weak=0.3),
            {"weak": True, "ea": Truth().ea},
        ),
        "Exponential, about 30 failures": (Truth(units=60, sigma=1, stop=1000), {"distribution": "exponential"}),
    }
    for seed, (case, (truth, inputs)) in enumerate(cases.items(), 100):
        found = results(life.life_at_use, truth.tables(round(1000 * share), seed), **inputs)
        yield false_alarms("Life in use: any test, with that of a held value", case, list(map(alarmed, found)))


STUDIES = [
    lots,
    held_values,
    fitted_parameters,
    life_in_use,
    mechanisms,
    product_area,
    weak_fraction,
    bound_without_failures,
    best_of_four,
    gaas_chapter,
    drift,
]
