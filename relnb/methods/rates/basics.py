"""What a constant failure rate means: its units, survival, and failures in a fleet."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from relnb.core.checks import NOT_NEGATIVE, POSITIVE, PPM, SHARE, UNITS, Array, InputError, choose
from relnb.core.digits import count, percent, precise, show
from relnb.core.result import Figure, Result, Step, Table, method
from relnb.methods.conventions import GAAS, INTERSIL, YEAR
from relnb.methods.hazards import fraction_failed, mttf_of, rate_in_fit
from relnb.methods.rates.poisson import chance_of
from relnb.methods.words import Words

_CONSTANT = "The failure rate is constant."

# Each unit's name, and the FIT in one of it. For a time, FIT is that number over the time.
RATE_UNITS = {
    "fit": ("FIT", 1.0),
    "percent_per_1000_hours": ("% per 1,000 h", 1e4),
    "ppm_per_1000_hours": ("ppm per 1,000 h", 1.0),
    "ppm_per_year": ("ppm per year", 1e3 / YEAR),
    "per_million_hours": ("per million hours", 1e3),
    "per_hour": ("per hour", 1e9),
    "mtbf_hours": ("hours MTBF", 1e9),
    "mtbf_years": ("years MTBF", 1e9 / YEAR),
}


def surviving(age: float, mtbf: float) -> float:
    """R = exp(−t / MTBF).

    >>> round(surviving(10, mtbf=10), 3)
    0.368
    """
    return math.exp(-age / mtbf)


def expected_failures(fit: float, device_hours: float) -> float:
    """λ × device-hours / 10⁹, where failed units are replaced."""
    return fit * device_hours / 1e9


class Losses(NamedTuple):
    """Counts of units. `left` outlast the early period, and `later` of those fail after it."""

    dead: float
    early: float
    later: float
    left: float


def losses(units: float, *, bad: float, weak: float, hazard: float) -> Losses:
    """Each stage takes its share of those left: `bad`, then `weak`, then 1 − exp(−H)."""
    good = units * (1 - bad)
    left = good * (1 - weak)
    return Losses(dead=units * bad, early=good * weak, later=left * fraction_failed(hazard), left=left)


class Conversion(Result):
    fit: float
    mtbf_hours: float


@method("One rate in every unit", f"{INTERSIL}; {GAAS}")
def convert_rate(*, value: float, unit: str = "fit") -> Conversion:
    """A constant failure rate in each of `RATE_UNITS`.

    >>> convert_rate(value=0.04, unit="percent_per_1000_hours").fit
    400.0
    """
    _, size = choose("unit", unit, RATE_UNITS)
    given = POSITIVE("value", value)
    fit = size / given if _is_time(unit) else size * given
    rows = [(size / fit if _is_time(key) else fit / size, label) for key, (label, size) in RATE_UNITS.items()]
    mttf = mttf_of(fit)
    return Conversion(**_conversion_words(given, unit, fit=fit, mttf=mttf, rows=rows), fit=fit, mtbf_hours=mttf)


def _is_time(unit: str) -> bool:
    return unit.startswith("mtbf")


class Survival(Result):
    surviving: float
    years: float
    ages: Array
    curve: Array


@method("Survival at a constant rate", GAAS)
def survival(*, mtbf_years: float, years: float) -> Survival:
    """R(t) = exp(−t / MTBF)."""
    mtbf, age = POSITIVE("mtbf_years", mtbf_years), NOT_NEGATIVE("years", years)
    left = surviving(age, mtbf)
    ages = np.linspace(0, 30 * 2.0 ** math.ceil(math.log2(max(age, mtbf / 2, 30) / 30)), 120)
    words = _survival_words(age, mtbf, left=left, failed=fraction_failed(age / mtbf), fit=rate_in_fit(1, mtbf * YEAR))
    return Survival(**words, surviving=left, years=age, ages=ages, curve=np.exp(-ages / mtbf))


class Shipment(Result):
    counts: tuple[float, float, float]


@method("Three measures of one shipment", INTERSIL)
def shipment(*, units: int, aoq_ppm: float, early_ppm: float, fit: float, years: float) -> Shipment:
    """The failures to expect on arrival, in the first 1,000 hours, and after them."""
    size, bad = UNITS("units", units), PPM("aoq_ppm", aoq_ppm) / 1e6
    weak, rate = PPM("early_ppm", early_ppm) / 1e6, NOT_NEGATIVE("fit", fit) / 1e9
    hours = POSITIVE("years", years) * YEAR - 1000
    if hours < 0:
        raise InputError("must be at least 0.115, to outlast the first 1,000 h.", "years")
    lost = losses(size, bad=bad, weak=weak, hazard=rate * hours)
    words = _shipment_words(size, lost, aoq_ppm=aoq_ppm, early_ppm=early_ppm, fit=fit, years=years, hours=hours)
    return Shipment(**words, counts=(lost.dead, lost.early, lost.later))


class Fleet(Result):
    """The count falls from `low` to `high` with a chance of 90 % or more."""

    expected: float
    low: int
    high: int
    counts: Array
    chances: Array


@method("Failures to expect in a fleet", GAAS)
def fleet(*, units: int, fit: float, years: float, duty: float = 1) -> Fleet:
    """The Poisson count of failures among units that are replaced as they fail."""
    hours = UNITS("units", units) * POSITIVE("years", years) * YEAR * SHARE("duty", duty)
    mean = expected_failures(POSITIVE("fit", fit), hours)
    if mean > 1e9:
        raise InputError("Over a billion failures are expected. Check the rate and the units.")
    low, high = (math.ceil(special.pdtrik(p, mean)) for p in (0.05, 0.95))
    first, last = max(0, int(mean - 4 * mean**0.5)), int(mean + 4 * mean**0.5) + 4
    counts = np.arange(first, last, 1 + (last - first) // 100, dtype=float)
    words = _fleet_words(units, fit, years, duty, hours=hours, mean=mean, usual=(low, high), none=math.exp(-mean))
    return Fleet(**words, expected=mean, low=low, high=high, counts=counts, chances=chance_of(counts, mean))


def _conversion_words(given: float, unit: str, *, fit: float, mttf: float, rows: list[tuple[float, str]]) -> Words:
    name, size = RATE_UNITS[unit]
    said = "" if unit == "fit" else f" {show(fit)} FIT:"
    return Words(
        answer=f"{show(given)} {name} is{said} one failure in every {show(mttf)} device-hours.",
        tables=[Table("The same rate", ("Value", "Unit"), rows)],
        working=[
            Step("In FIT", f"{precise(size)} {'/' if _is_time(unit) else '×'} {precise(given)}", fit),
            Step("MTBF", f"10⁹ / {precise(fit)}", mttf, "h"),
        ],
        assumptions=[_CONSTANT, "A year is 8,760 powered hours, and failed units are replaced."],
    )


def _survival_words(age: float, mtbf: float, *, left: float, failed: float, fit: float) -> Words:
    return Words(
        answer=f"After {count(age, 'year')}, which is {show(age / mtbf)} × the MTBF, "
        f"{percent(left)} of the units still work.",
        figures=[
            Figure("Surviving, R(t)", percent(left)),
            Figure("Failed", percent(failed)),
            Figure("Hazard, at every age", fit, "FIT"),
        ],
        working=[
            Step("Reliability", f"R = exp(−{precise(age)} / {precise(mtbf)})", left),
            Step("Hazard", f"λ = 10⁹ / ({precise(mtbf)} × 8,760)", fit, "FIT"),
        ],
        assumptions=[_CONSTANT],
    )


def _shipment_words(
    size: float, lost: Losses, *, aoq_ppm: float, early_ppm: float, fit: float, years: float, hours: float
) -> Words:
    dead, early, later, left = lost
    return Words(
        answer=f"Of {count(size, 'part')}, expect {show(dead, 3)} bad on arrival, {show(early, 3)} "
        f"early failures, and {show(later, 3)} more by the end of year {show(years)}.",
        figures=[Figure("In all", 1e6 * (dead + early + later) / size, "ppm")],
        working=[
            Step("Bad on arrival", f"{precise(size)} × {precise(aoq_ppm)} / 10⁶", dead),
            Step("Early", f"{precise(size - dead)} × {precise(early_ppm)} / 10⁶", early),
            Step("Long-term", f"{precise(left)} × [1 − exp(−{precise(fit)} × {precise(hours)} / 10⁹)]", later),
        ],
        assumptions=["The early period is 1,000 h. After it the rate is constant, always powered."],
    )


def _fleet_words(
    units: int, fit: float, years: float, duty: float, *, hours: float, mean: float, usual: tuple[int, int], none: float
) -> Words:
    return Words(
        answer=f"Expect {show(mean, 3)} failures in {count(years, 'year')}. At least nine fleets "
        f"in ten would see from {usual[0]:,} to {usual[1]:,}.",
        figures=[
            Figure("Powered time", hours, "device-hours"),
            Figure("Chance of none", 100 * none if mean < 9.22 else "below 0.01", "%"),
        ],
        working=[
            Step("Device-hours", f"{precise(units)} × {precise(years)} × 8,760 × {precise(duty)}", hours, "h"),
            Step("Expected failures", f"{precise(fit)} × {precise(hours)} / 10⁹", mean),
        ],
        assumptions=[_CONSTANT, "Failed units are replaced, and none fails while switched off."],
    )
