"""Seeded inputs: sound, everyday ones for each method, and the same with a fault planted."""

import numpy as np
import pandas as pd

import relnb
from tests.confidence.faults import Fault
from tests.confidence.iec import burn_in_leg, heat, wear_out_trial


def pick(random, *options):
    return options[random.integers(len(options))]


def volts(random):
    """Use, test and β: mostly logic, and sometimes a thicker oxide with its lower coefficient."""
    use = pick(random, 1.2, 1.8, 2.5, 3.3, 5, 12)
    return use, round(use * random.uniform(1.05, 1.3), 2), pick(random, 3, 4, 5) if use < 5 else round(10 / use, 1)


def oxide(random):
    use, test, beta = volts(random)
    ovens = {"use_c": pick(random, 55, 70, 85, 105), "stress_c": pick(random, 125, 140, 150)}
    return ovens | {"use_voltage": use, "stress_voltage": test, "exponent": beta, "ea": pick(random, 0.5, 0.7, 0.9)}


def factor(random):
    damp = {"use_c": pick(random, 25, 40), "use_humidity_pct": pick(random, 40, 60), "stress_humidity_pct": 85}
    swings = {"use_swing_c": pick(random, 40, 60, 85), "stress_swing_c": pick(random, 165, 205, 215)}
    hot = {"use_c": pick(random, 55, 85, 105), "stress_c": pick(random, 150, 175)}
    return pick(
        random,
        oxide(random),
        oxide(random),
        damp | {"mechanism": pick(random, "vapour", "corrosion_al"), "stress_c": pick(random, 85, 110, 130)},
        swings | {"mechanism": pick(random, "wire", "package_crack")},
        swings | hot | {"mechanism": "solder", "use_cycles_per_day": 2, "stress_cycles_per_day": 48},
        hot | {"mechanism": "migration_cu", "use_current": 1, "stress_current": pick(random, 2, 4)},
        hot | {"mechanism": pick(random, "retention", "bond_alloy")},
    )


def profile(random, voltage=3.3):
    """Two powered modes, and the rest of the life unpowered."""
    life, powered = 8760 * pick(random, 10, 15), pick(random, 7500, 12_000, 30_000)
    air, rise, swing = pick(random, 35, 50, 65), pick(random, 10, 20), pick(random, 30, 50, 70)
    rows = [
        ("Normal", 0.9 * powered, pick(random, 3650, 7300), air + rise, air, 20, voltage, swing, True),
        ("Hot", 0.1 * powered, 300, air + rise + 25, air + 25, 10, voltage, swing + 25, True),
        ("Off", life - powered, 0, 23, 23, pick(random, 50, 65), np.nan, np.nan, False),
    ]
    columns = "label", "hours", "cycles", "temp_c", "ambient_c", "humidity_pct", "voltage", "swing_c", "powered"
    return pd.DataFrame(rows, columns=columns)


def mission(random):
    given = factor(random)
    while given.get("mechanism") in ("solder", "migration_cu"):
        given = factor(random)
    rows = profile(random, given.get("use_voltage", 3.3))
    return {"profile": rows} | {name: value for name, value in given.items() if not name.startswith("use")}


def trial(random):
    """One in five has its shape fitted."""
    level = {"confidence": pick(random, 0.6, 0.6, 0.9), "duty": pick(random, 1, 1, 0.3, 0.06)}
    if random.random() < 0.2:
        data = burn_in_leg(random, pick(random, 0.004, 0.01))
        return level | {"units": 5000, "failures": 5000 - int(data["count"].iloc[-1]), "fitted_from": data}
    units = pick(random, 800, 2400, 5000, 20_000)
    failures = int(random.poisson(units * pick(random, 0.0003, 0.001, 0.005)))
    return level | {"units": units, "failures": failures, "shape": pick(random, 0.1, 0.2, 0.3, 0.5)}


def early(random):
    speed = heat(0.7, pick(random, 55, 70, 85), 125)
    return trial(random) | {"tested_hours": 48 * speed, "screened_hours": pick(random, 0, 6, 24, 48) * speed}


def screen(random):
    given = trial(random) | {"trial_hours": 48, "use_c": pick(random, 55, 70, 85), "stress_c": pick(random, 125, 140)}
    given |= {"target_ppm": pick(random, 50, 200, 500), "target_fit": pick(random, None, 50, 100)}
    if random.random() < 0.5:
        use, test, beta = volts(random)
        given |= {"use_voltage": use, "stress_voltage": test, "trial_voltage": test, "beta": beta}
    return given | {"trial_c": 125, "planned_hours": pick(random, None, None, 12, 24, 48)}


def target(random):
    """The oven is one in which a life takes under 1,000 h."""
    life, model = pick(random, 7500, 12_000, 43_800, 87_600), oxide(random)
    while life / (speed := relnb.acceleration(**model).factor) > 1000:
        model = oxide(random)
    given = {"shape": pick(random, 1.5, 2, 3, 4), "life_hours": life, "acceleration": speed}
    given |= {"fraction": pick(random, 1e-4, 1e-3, 1e-3, 1e-2), "confidence": pick(random, 0.6, 0.6, 0.9)}
    return given | {"failures": pick(random, 0, 0, 0, 1)} | pick(random, {}, {"acceleration_from": model})


def hours_plan(random):
    credit = pick(random, 0, 0, 0, 2000)
    return target(random) | {"units": pick(random, 22, 45, 77, 77, 231), "screened_hours": credit}


def units_plan(random):
    """The shortest usual test that lasts more than one life."""
    given = target(random)
    one_life = given["life_hours"] / given["acceleration"]
    return given | {"hours": next(h for h in (24, 48, 96, 168, 500, 1000, 2000) if h > 1.1 * one_life)}


def odds(random):
    given = {name: value for name, value in target(random).items() if name != "acceleration_from"}
    return given | {"units": pick(random, 22, 77, 231), "margin": pick(random, 1, 1.5, 2, 3)}


def own_tests(random, voltage=3.3):
    """As a report lists them: a bias on the powered tests, and often no coefficients."""
    lots = pick(random, [("HTOL", 231)], [(f"HTOL, lot {lot}", 77) for lot in "ABC"])
    oven = {"temp_c": pick(random, 125, 150), "hours": pick(random, 1000, 2000), "voltage": 1.1 * voltage}
    oven |= pick(random, {}, {"ea": 0.7, "shape": 3})
    damp = {"mechanism": "Peck", "humidity_pct": 85, "voltage": voltage, "units": 231}
    thb, hast = damp | {"test": "THB", "temp_c": 85, "hours": 1000}, damp | {"test": "HAST", "temp_c": 130, "hours": 96}
    cycles = {"low_c": pick(random, -55, -65), "temp_c": 150, "cycles": pick(random, 500, 1000)}
    table = pd.DataFrame([
        *({"test": name, "mechanism": "Heat alone", "units": units} | oven for name, units in lots),
        *pick(random, [thb], [hast], [thb, hast]),
        {"test": "TC", "mechanism": "Wire fracture", "units": 231} | cycles,
        {"test": "HTSL", "mechanism": "Data loss", "units": 45, "temp_c": 150, "hours": 1000},
    ])  # fmt: skip
    table.attrs["notes"] = ()
    return table


def graded(random):
    """AEC-Q100's conditions as the user's own table, once they have been checked."""
    table = relnb.aec_q100(pick(random, 0, 1, 1, 2), hast=pick(random, False, True))
    table.attrs["notes"] = ()
    return table


def plan(random):
    use, test, beta = volts(random)
    given = {"profile": profile(random, use), "confidence": pick(random, 0.6, 0.6, 0.9)}
    return given | pick(
        random,
        {"operating_voltage": test, "operating_beta": beta, "units": pick(random, 77, 231)},
        {"tests": graded(random), "test_rise_c": pick(random, 5, 15)},
        {"tests": own_tests(random, use), "budget": pick(random, "shared", "each")},
    )


def burnt_in(random):
    oven = {"burn_in_hours": pick(random, 4, 12, 48), "burn_in_c": pick(random, 125, 140)}
    return oven | {"profile": profile(random), "tests": own_tests(random)}


def grade(random):
    use = {"use_c": pick(random, 70, 87, 100), "life_hours": pick(random, 7500, 12_000, 30_000)}
    oven = {"air_c": pick(random, 125, 150), "test_rise_c": pick(random, 5, 15)}
    return use | oven | {"ea": 0.7, "shape": pick(random, 2, 3)}


def area(random):
    return {"area_ratio": 10 ** random.uniform(1, 6), "shape": pick(random, 1.2, 1.5, 2), "structure_years": 10_000}


def lot(random):
    return {"ltpd": pick(random, 0.01, 0.03, 0.05, 0.1, 0.2), "accept": pick(random, 0, 0, 1, 2)}


SOUND = {
    "acceleration": factor,
    "equivalent_test": mission,
    "early_failure": early,
    "burn_in": screen,
    "plan_hours": hours_plan,
    "plan_units": units_plan,
    "chance_to_pass": odds,
    "area_scaling": area,
    "ltpd_plan": lot,
    "fixed_life_test": grade,
    "qualification_plan": plan,
    "plan_after_burn_in": burnt_in,
}


def changed(sound, **changes):
    """A change is a value, or a function of the generator and the sound inputs."""

    def inputs(random):
        given = sound(random)
        return given | {name: how(random, given) if callable(how) else how for name, how in changes.items()}

    return inputs


def between(low, high):
    return lambda random, _: random.uniform(low, high)


def whole(low, high):
    return lambda random, _: int(random.integers(low, high + 1))


def lives(low, high):
    return lambda random, given: random.uniform(low, high) * given["life_hours"] / given["acceleration"]


def edited(name, edit):
    return lambda _, given: edit(given[name])


def ruled_out(random):
    data = burn_in_leg(random, 0.014)
    counts = {"units": 5000, "failures": 5000 - int(data["count"].iloc[-1]), "fitted_from": data}
    return screen(random) | counts | {"shape": 0.03}


def mixed_trial(random, _):
    return wear_out_trial(random, 60).assign(mechanism=np.resize(["oxide", "metal"], 90))


def cool_profile(*_):
    return pd.DataFrame({"hours": [5000], "temp_c": [40]})


def one_test(random):
    return {"profile": cool_profile(), "tests": own_tests(random).iloc[:1]}


def own_plan(random):
    return {"profile": profile(random), "tests": own_tests(random)}


def graded_plan(random):
    return {"profile": profile(random), "tests": graded(random), "test_rise_c": 10}


def fitted_plan(random):
    return one_test(random) | {"operating_ea": None, "operating_shape": None}


def as_percent(rows):
    return rows.assign(hours=100 * rows["hours"] / rows["hours"].sum())


def last_failed(tests):
    return tests.assign(result=["Pass"] * (len(tests) - 1) + ["Fail"])


def one_again(tests):
    return pd.concat([tests, tests.iloc[:1].assign(test="Life test", ea=0.9)], ignore_index=True)


THICK = {"use_voltage": 12, "stress_voltage": between(13, 15)}
TYPED = {"fitted_from": None, "shape": 0.3}
BARE = {"acceleration_from": None}
MILLIAMPS = {"mechanism": "migration_cu", "use_c": 105, "stress_c": 200, "use_current": 2, "stress_current": 2000}
HOTTER = {"stress_c": 175, "trial_c": None}
CYCLED = {"mechanism": "wire", "use_swing_c": 60, "stress_swing_c": 180}
HOT = {"profile": lambda *_: pd.DataFrame({"hours": [12_000], "temp_c": [105]})}
NO_AIR = edited("profile", lambda rows: rows.drop(columns="ambient_c"))
PERCENT = edited("profile", as_percent)
# For each method: the fault, its inputs, the guard, and the share that it must catch.
_PLANTED = {
    "acceleration": [
        ("a thin oxide's β at 12 V", changed(oxide, **THICK, exponent=4), "voltage-credit-not-believed", 1),
        ("Ea with a digit lost", changed(oxide, ea=0.07), "coefficient-outside-range", 1),
        ("β of 12", changed(oxide, exponent=12), "coefficient-outside-range", 1),
        ("a logic oxide's β with a digit lost", changed(oxide, use_voltage=2.5, stress_voltage=3, exponent=0.4),
         "coefficient-outside-range", 1),
        ("twice the voltage", changed(oxide, use_voltage=1.2, stress_voltage=2.4), "voltage-overdrive", 1),
        ("temperatures swapped", changed(oxide, use_c=150, stress_c=55), "slower-than-use", 0.95),
        ("kelvin", changed(oxide, stress_c=between(398, 423)), "kelvin", 1),
    ],
    "equivalent_test": [
        ("percentages as hours", changed(mission, profile=PERCENT, mechanism="retention", stress_c=150),
         "hours-like-shares", 1),
        ("no air temperature", changed(mission, profile=NO_AIR, mechanism="vapour", stress_c=85,
         stress_humidity_pct=85), "no-air-temperature", 1),
    ],
    "early_failure": [
        ("a trial of under 100", changed(early, **TYPED, units=whole(20, 99), failures=1), "rough-trial-bound", 1),
        ("a wear-out shape", changed(early, shape=between(1, 3)), "shape-not-early", 1),
        ("oven hours as field hours", changed(early, fitted_from=lambda r, _: burn_in_leg(r, 0.01), tested_hours=48),
         "oven-hours-as-field-hours", 1),
    ],
    "burn_in": [
        ("a thin oxide's β at 12 V", changed(screen, **THICK, trial_voltage=13, beta=4),
         "voltage-credit-not-believed", 1),
        ("a borrowed shape", ruled_out, "trial-rules-out", 1),
        ("a count that is not the table's", changed(ruled_out, shape=None, failures=6), "trial-count-differs", 1),
        ("a trial that takes a hotter burn-in's temperature", changed(ruled_out, shape=None, **HOTTER),
         "trial-count-differs", 1),
        ("only a FIT target, for a weak lot", changed(screen, **TYPED, units=2000, failures=100, target_ppm=None,
         target_fit=1000, planned_hours=2), "first-year-not-covered", 1),
        ("a burn-in that eats the life", changed(screen, use_c=55, stress_c=150, planned_hours=between(1500, 2500)),
         "burn-in-wears", 1),
    ],
    "plan_hours": [
        ("an early-failure shape", changed(hours_plan, shape=between(0.5, 1)), "shape-not-wear-out", 1),
        ("a factor of millions", changed(hours_plan, **BARE, acceleration=between(1e6, 1e7)), "huge-acceleration", 1),
        ("a current in two units", changed(hours_plan, acceleration=None, acceleration_from=MILLIAMPS),
         "huge-acceleration", 1),
        ("a factor for cycles", changed(hours_plan, acceleration=None, acceleration_from=CYCLED), "times-in-cycles", 1),
        ("two to four units", changed(hours_plan, units=whole(2, 4)), "very-few-units", 1),
        ("a test of years", changed(hours_plan, **BARE, life_hours=87_600, acceleration=2), "plan-too-large", 1),
        ("screening in place of a test", changed(hours_plan, units=10**6, screened_hours=10**6), "screening-alone", 1),
        ("confidence as risk", changed(hours_plan, confidence=0.1), "low-confidence", 1),
    ],
    "plan_units": [("half a life or less", changed(units_plan, hours=lives(0.2, 0.5)), "test-under-one-life", 1)],
    "area_scaling": [("the ratio upside down", changed(area, area_ratio=between(0.01, 0.5)), "area-upside-down", 1)],
    "qualification_plan": [
        ("a test that failed", changed(own_plan, tests=edited("tests", last_failed)), "no pass", 1),
        ("percentages as hours", changed(plan, profile=PERCENT), "no pass", 1),
        ("no humidity in the profile", changed(own_plan, profile=cool_profile), "test-not-judged", 1),
        ("only operating life", changed(one_test, profile=lambda r, _: profile(r)), "stress-not-tested", 1),
        ("a pass on many units in a short test", changed(one_test, **HOT, operating_c=125, units=10**6,
         operating_hours=between(1000, 3500)), "test-under-one-life", 1),
        ("a pass on three units", changed(one_test, units=3), "very-few-units", 1),
        ("a second Ea for one mechanism", changed(own_plan, tests=edited("tests", one_again)), "rival-coefficients", 1),
        ("a power that the law lacks", changed(one_test, tests=edited("tests", lambda t: t.assign(exponent=4))),
         "cell-not-used", 1),
        ("self-heating on test only", changed(graded_plan, profile=edited("profile", lambda p: p.assign(
         ambient_c=p["temp_c"]))), "self-heating-only-on-test", 1),
        ("self-heating that no test takes", changed(own_plan, test_rise_c=10), "self-heating-not-added", 1),
        ("a miss with no self-heating", changed(graded_plan, test_rise_c=None, fraction=1e-9), "no-self-heating", 1),
        ("two voltages under heat alone", changed(graded_plan, profile=edited("profile", lambda p: p.assign(
         voltage=[3.3, 3.6, np.nan]))), "voltages-not-counted", 1),
        ("two mechanisms fitted as one", changed(fitted_plan, fitted_from=mixed_trial), "no pass", 1),
        ("a trial that misses the target", changed(fitted_plan, **HOT, operating_c=175, operating_hours=9000,
         fitted_from=lambda r, _: wear_out_trial(r, 60)), "no pass", 1),
    ],
    "plan_after_burn_in": [
        ("terms that were changed", changed(burnt_in, changed_terms=["the target was made easier"]), "no pass", 1),
        ("a voltage that the profile lacks", changed(burnt_in, profile=cool_profile, burn_in_voltage=4),
         "burn-in-voltage-not-counted", 1),
    ],
}  # fmt: skip
FAULTS = [Fault(about, method, *rest) for method, planted in _PLANTED.items() for about, *rest in planted]
