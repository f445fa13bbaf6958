"""Seeded inputs: sound, everyday ones for each method, and the same with a fault planted."""

import numpy as np
import pandas as pd

from tests.confidence.faults import Fault


def pick(dice, *options):
    return options[dice.integers(len(options))]


def heat(ea, test_c):
    return np.exp(ea / 8.617333e-5 * (1 / 328.15 - 1 / (np.asarray(test_c) + 273.15)))


def lots(dice, *, volts=None, temps=(125, 125, 135, 150), least=1):
    """Lots that share one true rate: 0.3 to 30 FIT at 55 °C and 0.7 eV."""
    size = max(pick(dice, 1, 3, 3, 6, 12, 30), least)
    table = pd.DataFrame({"lot": [f"K{n}" for n in range(size)], "units": dice.choice([77, 77, 80, 231, 800], size)})
    table = table.assign(hours=dice.choice([500, 1000, 1000, 2000], size), temp_c=dice.choice(temps, size))
    worth = table["units"] * table["hours"] * heat(0.7, table["temp_c"])
    table["failures"] = dice.poisson(0.3 * 100 ** dice.random() * worth / 1e9)
    return table if volts is None else table.assign(voltage=volts)


def profile(dice):
    hours = pick(dice, 8000, 12_000, 43_800, 87_600) * np.array([0.2, 0.65, 0.13, 0.02])
    return pd.DataFrame({"hours": hours, "temp_c": pick(dice, 85, 105, 125) - np.array([70, 45, 20, 0])})


def use(dice):
    return {"profile": profile(dice)} if dice.random() < 0.25 else {"use_c": pick(dice, 40, 55, 55, 70, 85, 105)}


def level(dice):
    return {"confidence": pick(dice, 0.6, 0.6, 0.9)}


def period(dice):
    return {"period_hours": pick(dice, None, None, None, 8760, 43_800, 87_600)}


def life_tests(dice):
    """Some tables name processes, mechanisms or voltages, or list a bake. Some users add heat or claim a credit."""
    table, given, kind = lots(dice), level(dice), dice.random()
    if dice.random() < 0.25:
        table["process"] = dice.choice(["CMOS", "BCD", "SiGe"], len(table))
    if dice.random() < 0.3:
        table["mechanism"] = np.where(table["failures"] > 0, dice.choice(["oxide", "via"], len(table)), "")
        table["ea"] = table["mechanism"].map({"oxide": 0.6, "via": 0.8})
    if kind < 0.15:
        table["voltage"] = pick(dice, 1.32, 1.4, 1.6)
        given |= {"use_voltage": 1.2, "beta": pick(dice, 3, 4, 5.5)}
    elif kind < 0.3:
        table["device"] = dice.choice(["XA1", "XB3", "XC5"], len(table))
        table["voltage"] = table["device"].map({"XA1": 1.98, "XB3": 3.6, "XC5": 5.5})
    elif kind < 0.4:
        table = with_bake(table.assign(voltage=3.6), 0)
    if dice.random() < 0.2:
        given |= {"use_rise_c": pick(dice, 5, 10, 15), "test_rise_c": pick(dice, 0, 5, 10, 15)}
    return given | {"tests": table, "lowest_ea": pick(dice, None, None, None, 0.3, 0.5)}


def with_bake(table, failures):
    bake = {"lot": "Bake", "units": 45, "hours": 1000, "temp_c": 150, "failures": failures, "voltage": 0}
    return pd.concat([table, pd.DataFrame([bake])], ignore_index=True)


def failure_rate(dice):
    return life_tests(dice) | use(dice) | period(dice) | {"target_fit": pick(dice, None, None, 10, 50, 100, 500)}


def fit_table(dice):
    return life_tests(dice) | period(dice) | {"profile": use(dice).get("profile")}


def vendor_rate(dice):
    quote = {"quoted_fit": 0.3 * 200 ** dice.random(), "quoted_c": 55, "ea": pick(dice, 0.6, 0.7, 0.7)}
    given = quote | level(dice) | use(dice) | period(dice) | {"other_confidence": pick(dice, None, None, 0.9)}
    if "profile" in given and dice.random() < 0.4:
        given["profile"]["voltage"] = 3.3
    return given


def temperatures(dice):
    return {"ea": pick(dice, 0.5, 0.7, 0.7, 1), "use_c": pick(dice, 40, 55, 85, 105), "stress_c": pick(dice, 125, 150)}


def demonstrate(dice):
    test = {"units": pick(dice, 77, 231, 800, 2400), "hours": pick(dice, 168, 500, 1000, 2000)}
    aim = {"target_fit": pick(dice, 10, 50, 100), "failures": pick(dice, 0, 0, 0, 1, 2)}
    return test | aim | temperatures(dice) | level(dice)


def thermal_factor(dice):
    return temperatures(dice) | {"mtbf_hours": 1e5 * 100 ** dice.random()}


SOUND = {
    "failure_rate": failure_rate,
    "fit_table": fit_table,
    "energy_sweep": lambda dice: life_tests(dice) | use(dice),
    "vendor_rate": vendor_rate,
    "observed_rate": lambda dice: {"tests": lots(dice, temps=[pick(dice, 125, 150)])} | level(dice),
    "demonstrate": demonstrate,
    "thermal_factor": thermal_factor,
    "system_mtbf": lambda dice: thermal_factor(dice) | {"parts": pick(dice, 4, 20, 100, 1000)},
    "fleet": lambda dice: {"units": pick(dice, 500, 20_000, 10**6), "fit": 100 * dice.random() + 1, "years": 5},
    "convert_rate": lambda dice: {"value": 100 ** dice.random(), "unit": pick(dice, "fit", "ppm_per_year")},
}


def changed(change=lambda table: table, volts=None, least=1, **given):
    """Sound lots with a change to their table, and other keywords."""
    return lambda dice: {"tests": change(lots(dice, volts=volts, least=least))} | given


def bad_lot(dice, **table):
    tests = lots(dice, least=3, **table)
    tests.loc[0, "failures"] += dice.integers(4, 8)
    return {"tests": tests}


def over(change, volts=None, **given):
    return lambda dice: {"tests": lots(dice, volts=volts), "profile": change(profile(dice))} | given


def first(column, value, others=np.nan):
    return lambda table: table.assign(**{column: [value, *[others] * (len(table) - 1)]})


def two_causes(*energies, names=("oxide", "via")):
    return lambda table: table[:2].assign(failures=1, mechanism=names, ea=energies)


def but(sound, **given):
    return lambda dice: sound(dice) | given


def at_volts(*volts):
    return lambda table: table.assign(voltage=np.resize(volts, len(table)))


def vendor_over(dice):
    return vendor_rate(dice) | {"use_c": None, "profile": at_volts(3.3, 3.3, 3.3, 3.9)(profile(dice))}


CREDIT = {"use_voltage": 1.2, "beta": 4}
_FAILURE_RATE = [
    ("One lot has 4 to 7 more failures", bad_lot, "lots-disagree", 0.8),
    ("The use temperature is in kelvin", changed(use_c=328), "kelvin", 1),
    ("The energy is ten times too small", changed(ea=0.07), "odd-energy", 1),
    ("The risk is given as the confidence", changed(confidence=0.1), "low-confidence", 1),
    ("A document's rounding is left on", changed(conventions="intersil"), "rounded-constants", 1),
    ("Use is hotter than every test", changed(use_c=155), "use-above-tests", 1),
    ("Self-heating is added on test only", changed(test_rise_c=10), "heating-on-test-only", 1),
    ("20 °C of self-heating is added in use only", changed(use_rise_c=20), "heating-in-use-only", 1),
    ("Self-heating is counted twice", over(lambda p: p.assign(ambient_c=p.temp_c - 10), use_rise_c=10),
     "heating-twice", 1),
    ("The profile is in percent", over(lambda p: p.assign(hours=[20, 65, 13, 2])), "hours-like-shares", 1),
    ("Ten years' ppm from a 48 h test", changed(lambda t: t.assign(hours=48), use_c=85, period_hours=87_600),
     "ppm-far-beyond-tests", 1),
    ("Most parts would fail in the period", changed(lambda t: t[:1].assign(units=20), use_c=120, period_hours=1e5),
     "ppm-far-overstated", 1),
    ("Every test is a bake", changed(volts=0), "tests-without-power", 1),
    ("Every test is a bake, with a target", changed(volts=0, target_fit=1e5), "no pass", 1),
    ("A bake had failures", changed(lambda t: with_bake(t, 2), volts=3.6), "unpowered-failures", 1),
    ("The tests ran below the profile's voltage", over(at_volts(3.6), 3), "tests-below-profile-voltage", 1),
    ("The same, with a target", over(at_volts(3.6), 3, target_fit=1e6), "no pass", 1),
    ("One lot ran at a lower voltage", changed(first("voltage", 2.5, 3.6), least=3), "mixed-test-voltages", 1),
    ("The same, with a coefficient", changed(first("voltage", 1, 1.4), **CREDIT), "lots-below-use-voltage", 1),
    ("A thin oxide's β is used at 12 V", changed(volts=15, use_voltage=12, beta=4), "voltage-credit-not-believed", 1),
    ("β is 12 per volt", changed(volts=1.4, use_voltage=1.2, beta=12), "rate-beta-above-range", 1),
    ("One β serves two mechanisms", changed(two_causes(0.6, 0.8), 1.4, 2, **CREDIT), "one-beta-for-mechanisms", 1),
    ("The profile overrides a higher use voltage", over(at_volts(1.0), 1.4, **CREDIT), "use-voltage-above-profile", 1),
    ("The polarities differ", changed(volts=-1.4, **CREDIT), "mixed-test-polarity", 1),
    ("One mechanism has two energies", changed(two_causes(0.3, 0.7, names="oxide"), least=2), "two-energies", 1),
    ("The table's energy is not used", changed(lambda t: t.assign(failures=0, ea=1.0)), "table-energy-unused", 1),
    ("Two exports overlap", changed(lambda t: pd.concat([t, t[:1]], ignore_index=True)), "lot-repeated", 1),
    ("The supply of the I/O is given for the core", changed(volts=3.6, use_voltage=1.2, beta=1.9),
     "voltage-overdrive", 1),
    ("A fifth of each lot failed", changed(lambda t: t.assign(failures=t.units // 5)), "lot-heavy-loss", 1),
]  # fmt: skip
FAULTS = [
    *(Fault(about, "failure_rate", *rest) for about, *rest in _FAILURE_RATE),
    Fault("One lot has 4 to 7 more failures", "fit_table", bad_lot, "lots-disagree", 0.8),
    Fault("One lot has 4 to 7 more failures", "energy_sweep", bad_lot, "lots-disagree", 0.8),
    Fault("One lot has 4 to 7 more failures", "observed_rate", lambda d: bad_lot(d, temps=[125]), "lots-disagree", 0.8),
    Fault("No failure, and no confidence", "observed_rate", changed(lambda t: t.assign(failures=0)), "zero-rate", 1),
    Fault("Two ovens", "observed_rate", changed(first("temp_c", 85, 150), least=3), "mixed-test-temperatures", 1),
    Fault("Use is at 150 °C", "vendor_rate", but(vendor_rate, use_c=150, profile=None), "vendor-use-very-hot", 1),
    Fault("The quote is in kelvin", "vendor_rate", but(vendor_rate, quoted_c=328), "kelvin", 1),
    Fault("Part of the use is at a raised voltage", "vendor_rate", vendor_over, "vendor-voltage-varies", 1),
    Fault("The temperatures are swapped", "demonstrate", but(demonstrate, use_c=125, stress_c=55), "cool-test", 1),
    Fault("A fifth of the units fail", "demonstrate", but(demonstrate, units=77, failures=15), "lot-heavy-loss", 1),
    Fault("The test is in kelvin", "thermal_factor", but(thermal_factor, stress_c=398), "kelvin", 1),
]
