"""What a constant failure rate means: its units, survival, and failures in a fleet."""

import math
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from scipy import special

from relnb.core.checks import NOT_NEGATIVE, POSITIVE, PPM, UNITS, Array, InputError, Range
from relnb.core.declarations import Arg, Like
from relnb.core.digits import count, percent, precise, show
from relnb.core.result import Figure, Headline, Result, Step, Table, Words, method
from relnb.methods.conventions import GAAS, INTERSIL, YEAR
from relnb.methods.laws.hazards import fraction_failed, mttf_of, rate_in_fit
from relnb.methods.quantities import Duty, Years
from relnb.methods.rates.poisson import chance_of
from relnb.methods.rates.quantities import CONSTANT, Fit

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
_UNIT_NAMES = {key: name for key, (name, _) in RATE_UNITS.items()}
_RUNS = Range("a whole number from 1 to 1,000", 1, 1000, whole=True)
_FLEETS = Arg(_RUNS, "Simulated fleets", help="Press Play to watch the fleets come in.")
_Parts: TypeAlias = Annotated[
    int, Arg(UNITS, "Parts in the field", "", "If each product has five of these parts, count five.")
]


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
    headline: Headline
    fit: float
    mtbf_hours: float


@method("One rate in every unit", f"{INTERSIL}; {GAAS}")
def convert_rate(
    *,
    value: Annotated[float, Arg(POSITIVE, "Value", "", "Type any number, such as 1e-3.")],
    unit: Annotated[str, Arg(_UNIT_NAMES, "Its unit", "", "Choose the unit in which you were given it.")] = "fit",
) -> Conversion:
    """A constant failure rate in each of `RATE_UNITS`.

    >>> convert_rate(value=0.04, unit="percent_per_1000_hours").fit
    400.0
    """
    _, size = RATE_UNITS[unit]
    fit = size / value if _is_time(unit) else size * value
    return Conversion(
        headline=Headline("Failure rate", fit, "FIT"),
        words=lambda result: _conversion_words(result, value, unit),
        fit=fit,
        mtbf_hours=mttf_of(fit),
    )


def in_unit(fit: float, unit: str) -> float:
    _, size = RATE_UNITS[unit]
    return size / fit if _is_time(unit) else fit / size


def _is_time(unit: str) -> bool:
    return unit.startswith("mtbf")


class Survival(Result):
    headline: Headline
    surviving: float
    years: float
    ages: Array
    curve: Array


@method("Survival at a constant rate", GAAS)
def survival(
    *,
    mtbf_years: Annotated[float, Arg(POSITIVE, "MTBF", "years", "This is one divided by the failure rate.")],
    years: Annotated[float, Arg(NOT_NEGATIVE, "Age", "years", "The plot marks this age with a dot.")],
) -> Survival:
    """R(t) = exp(−t / MTBF)."""
    left = surviving(years, mtbf_years)
    ages = np.linspace(0, 30 * 2.0 ** math.ceil(math.log2(max(years, mtbf_years / 2, 30) / 30)), 120)
    return Survival(
        headline=Headline("Still working", 100 * left, "%", target=100),
        words=lambda result: _survival_words(result, mtbf_years),
        surviving=left,
        years=years,
        ages=ages,
        curve=np.exp(-ages / mtbf_years),
    )


class Shipment(Result):
    headline: Headline
    counts: tuple[float, float, float]


@method("Three measures of one shipment", INTERSIL)
def shipment(
    *,
    units: Annotated[_Parts, Like(label="Parts shipped")],
    aoq_ppm: Annotated[float, Arg(PPM, "Outgoing quality, AOQ", "ppm", "These parts are bad when they arrive.")],
    early_ppm: Annotated[float, Arg(PPM, "Early failure rate, EFR", "ppm", "These parts fail in the first 1,000 h.")],
    fit: Annotated[
        float, Arg(NOT_NEGATIVE, "Long-term rate, LFR", "FIT", "This rate applies after the first 1,000 h.")
    ],
    years: Annotated[Years, Like(help="The parts are taken to be always powered.")],
) -> Shipment:
    """The failures to expect on arrival, in the first 1,000 hours, and after them."""
    hours = years * YEAR - 1000
    if hours < 0:
        raise InputError("must be at least 0.115, to outlast the first 1,000 h.", "years")
    lost = losses(units, bad=aoq_ppm / 1e6, weak=early_ppm / 1e6, hazard=fit / 1e9 * hours)
    return Shipment(
        headline=Headline("To expect after the early period", lost.later, "failures"),
        words=lambda result: _shipment_words(result, units, lost, (aoq_ppm, early_ppm, fit), years, hours),
        counts=lost[:3],
    )


class Fleet(Result):
    """The count falls from `low` to `high` with a chance of 90 % or more. `seen` has simulated fleets' counts."""

    headline: Headline
    expected: float
    low: int
    high: int
    counts: Array
    chances: Array
    seen: Array


@method("Failures to expect in a fleet", GAAS)
def fleet(
    *,
    units: _Parts,
    fit: Fit,
    years: Annotated[Years, Like(label="Period")],
    duty: Duty = 1,
    runs: Annotated[int | None, _FLEETS] = None,
) -> Fleet:
    """The Poisson count of failures among units that are replaced as they fail. More `runs` add to the earlier ones."""
    hours = units * years * YEAR * duty
    mean = expected_failures(fit, hours)
    if mean > 1e9:
        raise InputError("Over a billion failures are expected. Check the rate and the units.")
    low, high = (math.ceil(special.pdtrik(p, mean)) for p in (0.05, 0.95))
    first, last = max(0, int(mean - 4 * mean**0.5)), int(mean + 4 * mean**0.5) + 4
    counts = np.arange(first, last, 1 + (last - first) // 100, dtype=float)
    return Fleet(
        headline=Headline("To expect in the fleet", mean, "failures"),
        words=lambda result: _fleet_words(result, units, fit, years, duty, hours),
        expected=mean,
        low=low,
        high=high,
        counts=counts,
        chances=chance_of(counts, mean),
        seen=np.random.default_rng(1).poisson(mean, runs or 0).astype(float),
    )


def _conversion_words(r: Conversion, given: float, unit: str) -> Words:
    (name, size), fit, mttf = RATE_UNITS[unit], r.fit, r.mtbf_hours
    rows = [(in_unit(fit, key), label) for key, label in _UNIT_NAMES.items()]
    said = f"{r.headline.text} is" if unit == "fit" else f"{show(given)} {name} is {r.headline.text}:"
    return Words(
        answer=f"{said} one failure in every {show(mttf, 3)} device-hours.",
        grounds=[CONSTANT],
        tables=[Table("The same rate", ("Value", "Unit"), rows)],
        working=[
            Step("In FIT", f"{precise(size)} {'/' if _is_time(unit) else '×'} {precise(given)}", fit),
            Step("MTBF", f"10⁹ / {precise(fit)}", mttf, "h"),
        ],
        assumptions=["A year is 8,760 powered hours, and failed units are replaced."],
    )


def _survival_words(r: Survival, mtbf: float) -> Words:
    age, left, fit = r.years, r.surviving, rate_in_fit(1, mtbf * YEAR)
    return Words(
        answer=f"After {count(age, 'year')}, which is {show(age / mtbf)} × the MTBF, "
        f"{r.headline.text} of the units still work.",
        figures=[
            Figure("Surviving, R(t)", percent(left)),
            Figure("Failed", percent(fraction_failed(age / mtbf))),
            Figure("Hazard, at every age", fit, "FIT"),
        ],
        working=[
            Step("Reliability", f"R = exp(−{precise(age)} / {precise(mtbf)})", left),
            Step("Hazard", f"λ = 10⁹ / ({precise(mtbf)} × 8,760)", fit, "FIT"),
        ],
        grounds=[CONSTANT],
    )


def _shipment_words(
    r: Shipment, size: int, lost: Losses, rates: tuple[float, float, float], years: float, hours: float
) -> Words:
    (dead, early, later, left), (aoq_ppm, early_ppm, fit) = lost, rates
    return Words(
        answer=f"Of {count(size, 'part')}, expect {show(dead, 3)} bad on arrival, {show(early, 3)} "
        f"early failures, and {r.headline.number} more by the end of year {show(years)}.",
        figures=[Figure("In all", 1e6 * (dead + early + later) / size, "ppm")],
        working=[
            Step("Bad on arrival", f"{precise(size)} × {precise(aoq_ppm)} / 10⁶", dead),
            Step("Early", f"{precise(size - dead)} × {precise(early_ppm)} / 10⁶", early),
            Step("Long-term", f"{precise(left)} × [1 − exp(−{precise(fit)} × {precise(hours)} / 10⁹)]", later),
        ],
        assumptions=["The early period is 1,000 h. After it the rate is constant, always powered."],
    )


def _fleet_words(r: Fleet, units: int, fit: float, years: float, duty: float, hours: float) -> Words:
    mean = r.expected
    return Words(
        answer=f"Expect {r.headline.text} in {count(years, 'year')}. At least nine fleets "
        f"in ten would see from {r.low:,} to {r.high:,}.",
        grounds=[CONSTANT],
        figures=[
            Figure("Powered time", hours, "device-hours"),
            Figure("Chance of none", 100 * math.exp(-mean) if mean < 9.22 else "below 0.01", "%"),
        ],
        working=[
            Step("Device-hours", f"{precise(units)} × {precise(years)} × 8,760 × {precise(duty)}", hours, "h"),
            Step("Expected failures", f"{precise(fit)} × {precise(hours)} / 10⁹", mean),
        ],
        assumptions=["Failed units are replaced, and none fails while switched off."],
    )
