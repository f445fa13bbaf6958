"""The use temperature, a mission profile and ppm, in words."""

import numpy as np

from relnb.core.checks import Array
from relnb.core.digits import count, precise, show, span
from relnb.core.result import Cell, Figure, Step, Table
from relnb.methods.arrhenius import arrhenius_step
from relnb.methods.profile_checks import shares_as_hours
from relnb.methods.rates.use_conditions import Use, ppm_of

_ROWS_WORKED = 12
_FEW_PPM = 50_000  # Below this, FIT × hours is within 3 % of the fraction that fails.
_OTHER_STRESSES = {"humidity_pct": "humidity", "cycles": "cycles", "field": "field", "current": "current"}


def place(use: Use, junction_c: float, rise_c: float) -> str:
    """Fit for the middle of a sentence."""
    volts = "" if use.beta is None else f" and {volts_in_use(use)} V"
    if use.profile is None:
        return f"at {show(junction_c - rise_c)} °C" + (f" (junction {show(junction_c)} °C)" if rise_c else "") + volts
    heated = f", with {show(rise_c)} °C of self-heating" if rise_c else ""
    return (
        f"over the mission profile (junctions at {span(junction_c - use.cooler_c.max(), junction_c)} °C{volts}{heated})"
    )


def volts_in_use(use: Use) -> str:
    if use.profile is None and use.use_voltage is not None and abs(use.use_voltage) == use.top_volts:
        return show(use.use_voltage)
    return span(use.volts.min(), use.top_volts)


def opening(use: Use, junction_c: float, rise_c: float) -> str:
    where = place(use, junction_c, rise_c)
    rate = "failure rate" if use.profile is None else "mean failure rate for a powered hour"
    return f"{where[0].upper()}{where[1:]} the {rate}"


def periods(use: Use, period: float | None) -> list[tuple[str, float]]:
    """The times for which ppm is given: each in words, and in powered hours."""
    found = [] if use.life_hours is None else [(f"the profile's {show(use.life_hours)} powered hours", use.life_hours)]
    return found + ([] if period is None else [(f"{show(period)} powered hours", period)])


def ppm_sentence(use: Use, fit: float, period: float | None) -> str:
    each = [f"{show(ppm_of(fit, hours))} ppm in {words}" for words, hours in periods(use, period)]
    return f" At a constant rate, that is at most {', and '.join(each)}." if each else ""


def ppm_figures(use: Use, fit: float, period: float | None) -> list[Figure]:
    return [Figure(f"Failed in {words}", ppm_of(fit, hours), "ppm") for words, hours in periods(use, period)]


def ppm_steps(use: Use, fit: float, period: float | None) -> list[Step]:
    return [
        Step(f"Failed in {words}", f"{precise(fit)} FIT × {precise(hours)} h / 1,000", fit * hours / 1000, "ppm")
        for words, hours in periods(use, period)
    ]


def profile_tables(use: Use, junction_c: float, fit: float, shares: Array, title: str = "") -> list[Table]:
    """Every row of the profile. One that does not count says why."""
    if use.profile is None or use.life_hours is None:
        return []
    ppm = ppm_of(fit, use.life_hours)
    numbers = {
        "Junction (°C)": junction_c - use.cooler_c,
        **({} if use.beta is None else {"Voltage (V)": use.volts}),
        "Share of the powered time (%)": 100 * use.shares,
        "Rate in this row (FIT)": fit * shares / use.shares,
        "Share of the failures (%)": 100 * shares,
        "Failed (ppm)": ppm * shares,
    }
    counted = iter(np.transpose(list(numbers.values())).tolist())
    rows: list[list[Cell]] = []
    for name, hours, counts in zip(*(use.profile[name].tolist() for name in ("label", "hours", "counts")), strict=True):
        why = "not powered" if hours else "no hours"
        rows.append([name, hours, *(next(counted) if counts else [why, *[""] * (len(numbers) - 1)])])
    return [Table(title or "Each row of the mission profile", ("Condition", "Hours", *numbers), rows)]


def mean_steps(use: Use, ea: float, junction_c: float, conventions: str = "exact") -> list[Step]:
    """How the profile's mean rate compares with that in its hottest row."""
    if use.profile is None:
        return []
    steps, terms = [], []
    for share, cooler, volts, factor in zip(
        use.shares[:_ROWS_WORKED], use.cooler_c, use.volts, use.row_factors, strict=False
    ):
        steps += [heat] if (heat := arrhenius_step(ea, junction_c - cooler, junction_c, conventions)).value != 1 else []
        lower = (
            "" if factor == 1 else f" × exp[{precise(use.beta or 0)} × ({precise(volts)} − {precise(use.top_volts)})]"
        )
        terms.append(f"{precise(share)}{lower} / {precise(float(heat.value))}")
    terms += ["… (every powered row)"] * (len(use.shares) > _ROWS_WORKED)
    top = "" if use.beta is None else f" and {show(use.top_volts)} V"
    label = f"The profile's mean rate ÷ the rate at {show(junction_c)} °C{top}, at {show(ea)} eV"
    return [*dict.fromkeys(steps), Step(label, " + ".join(terms), float(use.mean(ea, junction_c, conventions)))]


def assumptions(use: Use, period: float | None) -> list[str]:
    found = []
    if use.profile is not None:
        found.append(
            "Each row of the profile has the rate of its own conditions, and the mean is weighted by the rows' hours. "
            "The rate at the mean temperature would be too low."
        )
        if idle := use.profile["hours"][~use.profile["powered"]].sum():
            found.append(f"The profile's {show(idle)} hours without power are left out: no failure is counted in them.")
        if others := [word for name, word in _OTHER_STRESSES.items() if (use.profile[name] > 0).any()]:
            found.append(f"The failure rate does not cover these stresses in the profile: {', '.join(others)}.")
    if periods(use, period):
        found.append(
            "A figure in ppm is the rate × the powered hours, with the rate constant over all that time. It is for "
            "parts that had the same factory tests and burn-in as the tested ones."
        )
    return found


def is_heated(use: Use) -> bool:
    """Whether the profile's own temperatures include self-heating."""
    return use.profile is not None and bool((use.rows["temp_c"] > use.rows["ambient_c"]).any())


def profile_cautions(use: Use, rise_c: float) -> list[str]:
    if use.profile is None:
        return []
    found = []
    if rise_c and is_heated(use):
        found.append(
            f"The profile's junctions are already hotter than its air, and {show(rise_c)} °C of self-heating is added "
            "to them. If that counts it twice, the rate is too high."
        )
    if total := shares_as_hours(use.profile):
        found.append(
            f"The profile adds up to {count(total, 'hour')}, which looks like percentages or one short period. The "
            "mean rate holds either way, but the ppm is for those hours only. Give the hours of the whole life."
        )
    return found


def many_failures(use: Use, fit: float, period: float | None) -> list[str]:
    return [
        f"So many parts fail in {words} that the rate × the hours overstates it. At a constant rate the share that "
        f"fails is {show(-1e6 * np.expm1(-fit * hours / 1e9))} ppm."
        for words, hours in periods(use, period)
        if ppm_of(fit, hours) > _FEW_PPM
    ]
