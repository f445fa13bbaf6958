"""Each number that the documents print, beside the one that the methods compute."""

import csv
import math
import re
from collections.abc import Callable, Iterator
from importlib.resources import files
from typing import Any, NamedTuple

from relnb.core.checks import choose
from relnb.core.result import Cell, Result, Table
from relnb.course import examples
from relnb.methods.acceleration.factor import acceleration
from relnb.methods.acceleration.models import vapour_kpa
from relnb.methods.burn_in import early_failures
from relnb.methods.conventions import ELANTEC, GAAS, IEC, INTERSIL
from relnb.methods.laws.arrhenius import arrhenius
from relnb.methods.rates import poisson
from relnb.methods.rates.rate_on_test import observed_rate
from relnb.methods.teaching import basics, junction_temperature
from relnb.methods.wear_out import plans as wear_out
from relnb.methods.wear_out import risks as wear_out_risks
from relnb.methods.wear_out import sampling
from relnb.tables import LIFE_TESTS

# A pattern for a row's quantity, and its value. A function gets the numbers in the pattern.
_Rules = Iterator[tuple[str, Any]]
_N = r"([\d.]+)"
_VERDICTS = {"misprint": "Misprints", "rounding": "Numbers that differ by rounding", "agrees": "Numbers that agree"}
_SPELT_OUT = {
    "chi2/2 factor": "upper bound M",
    r"P\(X<=(\d+)\)": r"chance of \1 or fewer",
    r"P\(X=(\d+)\)": r"chance of exactly \1",
    r"\bC\b": "°C",
    r"\bm (?=\d)": "shape ",
    r"\bn (?=\d)": "power ",
    r"\bpoint \(": "point estimate (",
    "tb = ts =": "trial and screening of",
    r"\|\| (\d+) ohm": r"and \1 Ω in parallel",
    "1e12": "10¹²",
}


class Value(NamedTuple):
    where: str
    quantity: str
    printed: str
    ours: float
    verdict: str
    note: str


def _factor(failures: float, level: float) -> float:
    return float(poisson.poisson_bound(failures=int(failures), confidence=level / 100))


def _intersil() -> _Rules:
    tests, small = LIFE_TESTS.read(examples.INTERSIL_500), LIFE_TESTS.read(examples.INTERSIL_50)
    yield "units that survive", (tests["units"] - tests["failures"]).sum()
    yield "device-hours", observed_rate(tests).device_hours
    yield "point failure rate", observed_rate(tests).point_fit / 1e9
    yield f"upper FIT, 2 .* {_N} %", lambda level: observed_rate(tests, confidence=level / 100).fit
    yield "upper FIT, 0", observed_rate(small, confidence=0.6).fit


def _elantec() -> _Rules:
    tests = LIFE_TESTS.read(examples.ELANTEC)
    seen, chip = observed_rate(tests, confidence=0.6), junction_temperature.amplifier()
    mtbf, bound = 1e9 / seen.point_fit, 1e9 / (seen.fit or math.nan)
    cool = junction_temperature.thermal_factor(ea=1, use_c=25, stress_c=125, mtbf_hours=mtbf).factor
    table = poisson.poisson_table(mean=3.12, failures=2)
    system = junction_temperature.system_mtbf(mtbf_hours=bound, stress_c=chip.test_c, use_c=chip.use_c, ea=1, parts=100)
    yield from {
        "units": tests["units"].sum(),
        "EL2030CN": seen.lot_hours[seen.lots.index("EL2030CN")],
        "total device-hours": seen.device_hours,
        "sum of the hours": tests["hours"].sum(),
        "failures per million hours at": seen.point_fit / 1e3,
        "MTBF at 125 C, thousand": mtbf / 1e3,
        "acceleration, 1 eV, 25": cool,
        "MTBF at 25": mtbf * cool / 1e9,
        "FIT at 25": seen.point_fit / cool,
        rf"Poisson P\(X={_N}": lambda x: table.chances[int(x)],
        rf"Poisson P\(X<={_N}": lambda x: table.at_most[int(x)],
        "confidence in percent": 100 * table.more,
        "MTBF at 125 C, 60": bound,
        "EL2044 quiescent": 1e3 * chip.quiescent_w,
        "EL2044 load": 1e3 * chip.load_w,
        "EL2044 total": 1e3 * (chip.quiescent_w + chip.load_w),
        "junction in use": chip.use_c,
        "junction on test": chip.test_c,
        "acceleration, 1 eV, junction": system.factor,
        "MTBF in use": system.part_hours / 1e6,
        "failures per million hours in use": 1e6 / system.part_hours,
        "MTBF of 100": system.system_hours / junction_temperature.MONTH,
    }.items()


def _gaas() -> _Rules:
    yield "survival at half", 100 * basics.survival(mtbf_years=1, years=0.5).surviving
    yield "survival at one", 100 * basics.survival(mtbf_years=1, years=1).surviving
    tests = LIFE_TESTS.read("device_hours,temp_c,failures\n1e12,25,1000")
    yield "FIT", observed_rate(tests).point_fit


_TRIAL: dict[str, Any] = {"units": 2000, "failures": 69, "tested_hours": 70298, "screened_hours": 70298}


def _implied_shape() -> float:
    """The shape at which the example's inputs give its printed 129 ppm."""
    shapes = [n / 100 for n in range(1, 100)]
    return min(shapes, key=lambda m: abs(early_failures.early_failure(shape=m, **_TRIAL).first_year_ppm - 129))


def _screening() -> _Rules:
    yield "ratio of 60 %", 100 * early_failures.confidence_ratio(failures=50).ratio
    yield "Weibull shape", _implied_shape
    for basis, confidence in (("60 %", 0.6), ("point", None)):
        result = early_failures.early_failure(shape=0.03, confidence=confidence, **_TRIAL)
        yield f"Weibull scale, hours, {basis}", result.scale_hours
        yield f"first-year ppm, {basis}", result.first_year_ppm
        yield f"ten-year ppm, {basis}", result.life_ppm
        yield f"ppm in years 2 to 10, {basis}", result.later_ppm
        yield f"mean FIT in years 2 to 10, {basis}", result.mean_fit
    life: dict[str, Any] = {"life_units": 77, "life_hours": 1000, "life_failures": 0}
    yield ("FIT, 0 of 77", early_failures.two_rates(acceleration=8787, shape=0.03, **life, **_TRIAL).exponential_fit)


def _iec() -> _Rules:
    def hours(units: float, shape: float, factor: float, life: float = 87600) -> float:
        return wear_out.plan_hours(units=int(units), shape=shape, acceleration=factor, life_hours=life).hours

    def sample(run: float) -> wear_out.Plan:
        return wear_out.plan_units(hours=run, shape=3, acceleration=966, life_hours=87600)

    oxide = acceleration(use_c=70, stress_c=125, use_voltage=2.5, stress_voltage=3.4)
    damp = acceleration(mechanism="vapour", use_c=40, stress_c=85, use_humidity_pct=30, stress_humidity_pct=85)
    yield from _screening()
    yield from {
        "voltage acceleration": oxide.parts[0],
        rf"\w+ acceleration, {_N} eV, {_N} C to {_N} C": lambda ea, use, test: arrhenius(
            ea=ea, use_c=use, stress_c=test
        ),
        "combined acceleration": oxide.factor,
        "ten years at": sample(500).life_on_test,
        f"ppm by year {_N}, m {_N}": lambda year, m: wear_out_risks.early_wear(shape=m).ppm[(3, 5, 7).index(year)],
        f".*, {_N} units, m {_N}, acceleration {_N}, life {_N}": hours,
        f"test hours, {_N} units, m {_N}, acceleration {_N}": hours,
        f"percent failing in {_N} h": lambda run: 100 * sample(run).test_fraction,
        f"units for {_N} h": lambda run: sample(run).units,
        f"vapour pressure at {_N} C, {_N} %": vapour_kpa,
        "humidity acceleration": damp.factor,
        "cycling acceleration": acceleration(mechanism="wire", use_swing_c=85, stress_swing_c=215).factor,
        f"units for LTPD {_N} %": lambda share: sampling.ltpd_units(ltpd=share / 100),
    }.items()


_DOCUMENTS: dict[str, tuple[str, Callable[[], _Rules]]] = {
    "intersil": (INTERSIL, _intersil),
    "elantec": (ELANTEC, _elantec),
    "gaas": (GAAS, _gaas),
    "iec": (IEC, _iec),
}


def values(document: str) -> list[Value]:
    rules = [(f"chi2/2 factor, {_N} failures, {_N} %", _factor), *choose("document", document, _DOCUMENTS)[1]()]

    def ours(quantity: str) -> float:
        match, rule = next((m, rule) for pattern, rule in rules if (m := re.match(pattern, quantity)))
        return float(rule(*map(float, match.groups())) if callable(rule) else rule)

    lines = files("relnb.course").joinpath("printed.csv").read_text(encoding="utf-8").splitlines()
    rows = [row for row in csv.DictReader(lines) if row.pop("source") == document]
    return [Value(ours=ours(row["quantity"]), **row) for row in rows]


def compare(*, document: str) -> Result:
    """One document's numbers as a table."""
    found = values(document)
    misprint, rounding, agrees = ([value for value in found if value.verdict == verdict] for verdict in _VERDICTS)
    tables = [_table(values) for values in (misprint, rounding, agrees) if values]
    return Result(
        answer=f"Of the {len(found)} printed numbers, {len(agrees)} agree with ours to the last digit. "
        f"Rounding explains {len(rounding)} of the others, and a misprint explains {len(misprint) or 'none'}.",
        tables=tables,
        assumptions=[f"The document is {_DOCUMENTS[document][0]}."],
    )


def _table(found: list[Value]) -> Table:
    """Only the misprints are open: they are what a reader comes for."""
    verdict = found[0].verdict
    columns = ["Where", "Quantity", "Printed", "relnb", *([] if verdict == "agrees" else ["Reason"])]
    rows: list[list[Cell]] = [[v.where, _in_words(v.quantity), _grouped(v.printed), v.ours, v.note] for v in found]
    rows = [row[: len(columns)] for row in rows]
    return Table(_VERDICTS[verdict], columns, rows, folded=verdict != "misprint", digits=6)


def _in_words(quantity: str) -> str:
    """A row's key as a reader should see it.

    >>> _in_words("Poisson P(X<=4), mean 3.12"), _in_words("FIT at 25 C")
    ('Poisson chance of 4 or fewer, mean 3.12', 'FIT at 25 °C')
    """
    for pattern, words in _SPELT_OUT.items():
        quantity = re.sub(pattern, words, quantity)
    return _grouped(quantity if quantity.startswith("ppm") else quantity[0].upper() + quantity[1:])


def _grouped(text: str) -> str:
    """With commas, as the lessons write numbers, so that a search finds them.

    >>> _grouped("EL2044: 867520 h, 2816.7 and 0.04416")
    'EL2044: 867,520 h, 2,816.7 and 0.04416'
    """
    return re.sub(r"(?<![\w.])\d{4,}", lambda digits: f"{int(digits[0]):,}", text)
