"""Seeded inputs: sound, everyday ones for each method, and the same with a fault planted."""

import numpy as np
import pandas as pd

from relnb.methods.life import drift_to_failure, fit_life
from tests.confidence.faults import Fault
from tests.confidence.life_truths import DRIFT_HOURS, Truth, drift_readings, first_of

HEAT = (125, 4), (150, 4), (175, 4)
BOTH = (125, 4), (125, 4.5), (150, 4), (150, 4.5)
VOLTS = (125, 4), (125, 4.4), (125, 4.8)
HOT = {"temp_c": "arrhenius"}
USUAL = Truth(HEAT, 30, stop=2000)
TWO = {"oxide": Truth(HEAT, 77, scale=2500, ea=0.5, stop=1000), "metal": Truth(scale=2500, ea=1.0)}
DRIFTING = Truth(HEAT[:2], 8, scale=3000, sigma=0.4, ea=0.5, distribution="lognormal")


def pick(rng, *options):
    return options[rng.integers(len(options))]


def drawn(rng, truth=USUAL, **changes):
    return next(truth._replace(**changes).tables(1, rng))


def _any_truth(rng, legs):
    ends = pick(rng, {"stop": 1000}, {"stop": 2000}, {}, {"readouts": (48, 168, 336, 500, 1000, 2000)})
    size = {"units": pick(rng, 15, 20, 30, 45, 77), "scale": rng.uniform(400, 2000), "sigma": rng.uniform(0.3, 0.9)}
    return Truth(legs, **size, **ends, ea=rng.uniform(0.5, 1.1), distribution=pick(rng, "weibull", "lognormal"))


def _test(rng):
    """A life test, with what the engineer knows of it."""
    kind = pick(rng, *5 * ["heat"], "both", "both", "one leg", "oxide", "lots")
    truth = _any_truth(rng, {"both": BOTH, "one leg": HEAT[1:2], "oxide": VOLTS}.get(kind, HEAT))
    if kind == "oxide":
        truth = truth._replace(distribution="weibull", scale=truth.scale / 4)
    data = drawn(rng, truth)
    inputs = {"data": data.assign(lot=data.index % 3) if kind == "lots" else data, "distribution": truth.distribution}
    inputs |= {"confidence": pick(rng, 0.6, 0.9, 0.9, 0.95)}
    return kind, inputs | ({"ea": round(truth.ea, 1)} if kind in ("one leg", "oxide") else {})


def _no_failure(rng):
    data = pd.DataFrame({"time": [1000], "status": "censored", "count": pick(rng, 77, 231), "temp_c": 150})
    return {"data": data, "shape": pick(rng, 1, 2, 3), "ea": 0.7}


def sound_fit(rng):
    if rng.random() < 0.05:
        return _no_failure(rng)
    kind, inputs = _test(rng)
    return inputs | {"stresses": HOT | ({"voltage": "power"} if kind in ("both", "oxide") else {})}


def _question(rng):
    return {"use_c": pick(rng, 55, 55, 70, 85, 105), "fraction": pick(rng, 0.001, 0.001, 0.01, 0.01, 0.1, 0.5)}


def _test_and_use(rng):
    if rng.random() < 0.05:
        return {"data": next(first_of(TWO, 1, rng))} | _question(rng)
    kind, inputs = _test(rng)
    inputs |= {"use_voltage": pick(rng, 3, 3.3, 3.6)} if kind in ("both", "oxide") else {}
    return inputs | _question(rng) | ({"area_ratio": pick(rng, 100, 10_000)} if kind == "oxide" else {})


def sound_use(rng):
    inputs = _no_failure(rng) | _question(rng) if rng.random() < 0.05 else _test_and_use(rng)
    return inputs | {"life_hours": pick(rng, 12_000, 43_800, 87_600, 87_600, 131_400)}


def sound_comparison(rng):
    return {name: value for name, value in _test_and_use(rng).items() if name != "distribution"}


def sound_drift(rng):
    path, noise = pick(
        rng,
        ("line", {"exponent": 1, "added": rng.uniform(0.02, 0.2)}),
        ("proportional", {"exponent": 1, "wander": rng.uniform(0.05, 0.3)}),
        ("power", {"exponent": rng.uniform(0.2, 0.7), "relative": rng.uniform(0.01, 0.06)}),
        ("power_plain", {"exponent": rng.uniform(0.4, 1.3), "added": rng.uniform(0.02, 0.08)}),
    )
    truth = DRIFTING._replace(legs=HEAT[: pick(rng, 2, 3)], units=pick(rng, 5, 8, 15), scale=rng.uniform(500, 5000))
    return {"data": drift_readings(rng, truth, **noise), "path": path}


def _sample(rng):
    return {"median_hours": 10 ** rng.uniform(2, 7), "sigma": rng.uniform(0.2, 1.5)}


SOUND = {
    "fit_life": sound_fit,
    "life_at_use": sound_use,
    "compare_distributions": sound_comparison,
    "drift_to_failure": sound_drift,
    "median_limits": lambda rng: _sample(rng) | {"units": pick(rng, 5, 10, 20, 77)},
    "median_and_mean": _sample,
}


def given(table=drawn, **inputs):
    return lambda rng: {"data": table(rng), **inputs}


def of(**changes):
    return lambda rng: drawn(rng, **changes)


def edited(table=drawn, **columns):
    return lambda rng: table(rng).assign(**columns)


def _hot_leg(**changes):
    def table(rng):
        return pd.concat([drawn(rng, legs=HEAT[:2]), drawn(rng, legs=HEAT[2:], **changes)], ignore_index=True)

    return table


def _weak_lot(rng):
    return pd.concat([drawn(rng).assign(lot="A"), drawn(rng, scale=900).assign(lot="B")], ignore_index=True)


def _weak_parts_first(rng):
    data = drawn(rng, legs=HEAT[1:2], units=100, sigma=0.2, stop=np.inf)
    return data.assign(time=data["time"].mask(data.index < 4, data["time"] / 300))


def _two(rng):
    return next(first_of(TWO, 1, rng))


def _rare_oxide(rng):
    return next(first_of(TWO | {"oxide": TWO["oxide"]._replace(scale=5000, ea=0.3)}, 1, rng))


def _some_unnamed(rng):
    table = _two(rng)
    return table.assign(mechanism=table["mechanism"].where(table.index % 4 > 0, ""))


def _exponential_in_voltage(volts):
    def table(rng):
        data = drawn(rng, legs=[(125, v) for v in volts], exponent=0, stop=np.inf)
        return data.assign(time=data["time"] * np.exp(-2.5 * (data["voltage"] - 4)))

    return table


def _won_by_lognormal(rng):
    """Weibull lives, in a sample that the lognormal happens to fit best."""
    tables = (drawn(rng, legs=HEAT[1:2], stop=1500) for _ in range(100))
    return next(table for table in tables if fit_life(table, distribution="lognormal").loglik > fit_life(table).loglik)


def drifting(truth=DRIFTING, **noise):
    return lambda rng: drift_readings(rng, truth, **noise)


def _two_readings(rng):
    return drifting(exponent=1, added=0.05)(rng).query("time in (0, 1000)")


def _offsets(rng):
    table = drifting(exponent=1, added=0.02)(rng)
    return table.assign(value=table["value"] + np.where(table["unit"] % 2, 1, -1))


def _sudden(rng):
    table = drifting(DRIFTING._replace(scale=9000), exponent=0.5, relative=0.02)(rng)
    return table.assign(value=table["value"].mask((table["unit"] == 0) & (table["time"] == DRIFT_HOURS[-1]), 11))


def _from_wrong_path(rng):
    return drift_to_failure(drifting(exponent=1.5, relative=0.05)(rng), path="line").data


_ONE = HEAT[1:2]
_AT_125 = {"use_c": 125}
_STRAIGHT = drifting(exponent=1, added=0.05)
_FIT = [
    ("Two mechanisms as one", given(_two, stresses=HOT), "several-mechanisms", 1),
    ("Six failures", given(of(legs=_ONE, units=6, stop=np.inf)), "few-failures", 1),
    ("Three temperatures pooled", given(), "stress-pooled", 1),
    ("Temperatures in kelvin", given(edited(temp_c=lambda d: d.temp_c + 273), stresses=HOT), "kelvin", 1),
    ("An Ea of 3 eV", given(of(ea=3, stop=np.inf), stresses=HOT), "odd-energy", 1),
    ("Heat has no effect", given(of(ea=0), stresses=HOT), "effect-undetermined", 0.96),
    (
        "Voltages swapped",
        given(of(legs=VOLTS, exponent=-10, stop=np.inf), stresses={"voltage": "power"}),
        "voltage-lengthens-life",
        1,
    ),
    (
        "Heat and voltage rise together",
        given(of(legs=((125, 4), (150, 4.25), (175, 4.5))), stresses=HOT | {"voltage": "power"}),
        "stresses-entangled",
        1,
    ),
    ("A normal fit with a stress", given(distribution="normal", stresses=HOT), "normal-with-stress", 1),
    ("The hot leg fails 3 times too soon", given(_hot_leg(scale=500), stresses=HOT), "legs-miss-law", 0.62),
    ("The hot leg has half the shape", given(_hot_leg(sigma=1), stresses=HOT), "leg-spreads-differ", 0.66),
    ("A shape of 3.5 is held, where it is 2", given(stresses=HOT, shape=3.5), "trial-rules-out", 1),
    (
        "A weak fit with an Ea of 1.4 held, where it is 0.7",
        given(of(units=70, scale=300, stop=5000, weak=0.3), weak=True, stresses=HOT, ea=1.4),
        "trial-rules-out",
        1,
    ),
    ("Wear-out as a constant rate", given(stresses=HOT, distribution="exponential"), "trial-rules-out", 1),
    ("One lot has 0.6 of the life", given(_weak_lot, stresses=HOT), "life-lots-differ", 1),
    ("A weak fit where all fail", given(of(legs=_ONE, stop=np.inf), weak=True), "no-levelling-off", 1),
    (
        "A weak fit, stopped too soon",
        given(of(legs=_ONE, units=200, weak=0.3, stop=1500), weak=True),
        "weak-fraction-unproven",
        0.64,
    ),
    (
        "A weak fit with the wrong shape held, from few failures",
        given(of(legs=HEAT[::2], units=20, scale=400, sigma=1, stop=500, weak=0.3), weak=True, shape=2, stresses=HOT),
        "second-peak",
        0.21,
    ),
]
_USE = [
    ("One temperature, and no Ea", given(of(legs=_ONE)), "use-temperature-unused", 1),
    ("Four weak parts among a hundred", given(_weak_parts_first, ea=0.7), "failures-before-the-fit", 1),
    ("A use voltage, but one on test", given(use_voltage=3.3), "use-voltage-unused", 1),
    ("No use voltage", given(of(legs=BOTH)), "no-use-level", 1),
    ("Use in kelvin", given(use_c=328), "kelvin", 1),
    (
        "Both polarities",
        given(of(legs=((125, -4), (125, 4), (125, 5)), exponent=2), use_voltage=3, voltage_model="exponential"),
        "mixed-polarity",
        1,
    ),
    ("0.33 V for 3.3 V", given(of(legs=BOTH), use_voltage=0.33), "extreme-acceleration", 1),
    ("Ten years from 1,000 h", given(of(legs=_ONE, stop=1000), use_c=150), "far-beyond-test-time", 1),
    ("1 ppm from 90 units", given(fraction=1e-6), "deep-in-tail", 1),
    (
        "A lognormal at 10,000 times the area",
        given(of(distribution="lognormal"), distribution="lognormal", area_ratio=1e4),
        "deep-in-tail",
        1,
    ),
    ("A mechanism left out", given(_two, leave_out=["oxide"]), "mechanism-left-out", 1),
    ("Failures with no name", given(_some_unnamed), "unnamed-failures", 1),
    ("A mechanism with few failures", given(_rare_oxide), "thin-mechanism", 0.91),
    ("Two mechanisms pooled", given(_two, pooled=True), "several-mechanisms", 1),
    (
        "A power law, where two voltages allow a far shorter life",
        given(_exponential_in_voltage((4, 4.5)), use_voltage=1.8, **_AT_125),
        "shorter-law-possible",
        1,
    ),
    (
        "A power law, on exponential data",
        given(_exponential_in_voltage((3, 4.5, 6)), use_voltage=1.8, **_AT_125),
        "other-law-favoured",
        1,
    ),
    ("Times from the wrong drift path", given(_from_wrong_path), "drift-path-unsuited", 1),
]
_COMPARISON = [
    (
        "The wrong distribution wins narrowly, at 1 ppm",
        given(_won_by_lognormal, use_c=150, fraction=1e-6),
        "distributions-disagree",
        0.96,
    ),
    ("Three units", given(of(legs=_ONE, units=3, stop=np.inf), use_c=150), "too-few-to-rank", 1),
    ("One readout", given(of(legs=_ONE, readouts=(1000,)), use_c=150), "main-distribution-unfitted", 1),
]
_DRIFT = [
    ("A line through curved drift", given(drifting(exponent=1.5, relative=0.05)), "drift-path-unsuited", 1),
    ("Log axes on even noise", given(drifting(exponent=1, added=0.2), path="power"), "drift-path-unsuited", 0.98),
    ("Offsets, through zero", given(_offsets, path="proportional"), "drift-path-unsuited", 1),
    ("Two readings a unit", given(_two_readings), "drift-path-untested", 1),
    ("A criterion 10 times too far", given(_STRAIGHT, criterion=100), "drift-far-extrapolated", 1),
    ("A criterion of the wrong sign", given(_STRAIGHT, criterion=-10), "no-drift", 1),
    ("A sudden failure", given(_sudden, path="power"), "drift-jump", 1),
]
_BY_METHOD = {"fit_life": _FIT, "life_at_use": _USE, "compare_distributions": _COMPARISON, "drift_to_failure": _DRIFT}
FAULTS = [Fault(about, method, *rest) for method, own in _BY_METHOD.items() for about, *rest in own]
