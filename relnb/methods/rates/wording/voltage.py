"""The voltages of life tests, and the credit for them, in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from relnb.core.digits import count, precise, show, span
from relnb.core.findings import Finding, note, warning
from relnb.core.result import Ground, Step
from relnb.methods.laws.voltage_law import HIGHEST_PUBLISHED, LOWEST_PUBLISHED, disbelief, overdriven
from relnb.methods.rates.pooling import Pool
from relnb.methods.rates.table_checks import row_names
from relnb.methods.rates.use_conditions import volts_in_use

_MOST_WORKED = 6
STORAGE = warning("tests-without-power", "Every life test is at or near 0 V, so none shows a rate for a powered part.")
UNPOWERED = note("unpowered-rows", "Life tests at or near 0 V, with no failure, are left out.")
UNPOWERED_FAILURES = warning("unpowered-failures", "Life tests at or near 0 V are left out, and they had failures.")
BELOW_PROFILE = warning("tests-below-profile-voltage", "A lot ran below the profile's voltage, and no β is given.")
MIXED = warning("mixed-test-voltages", "Lots of one product ran at different voltages, and no β is given.")
BY_PRODUCT = note("voltages-by-product", "Each device or process ran at its own voltage, and voltage is not used.")
HIGH_BETA = warning("rate-beta-above-range", "A failure rate takes credit for voltage with a β above 8 per volt.")
ONE_BETA = warning("one-beta-for-mechanisms", "One voltage coefficient is applied to several mechanisms that failed.")
PROFILE_VOLTAGES = note("profile-voltages-used", "The profile's own voltages are used in place of the use voltage.")
ABOVE_PROFILE = warning("use-voltage-above-profile", "The use voltage is above all of the profile's, and is not used.")
NO_VOLTAGE = note("lot-without-voltage", "A lot with no voltage counts at the lowest in use, with no credit.")
BELOW_USE = warning("lots-below-use-voltage", "A lot ran below the voltage in use, so its worth depends on β.")
POLARITY = warning("mixed-test-polarity", "The voltages on test and in use have different signs.")


def _named(lots: pd.DataFrame) -> str:
    return ", ".join(dict.fromkeys(row_names(lots[:3]))) + (" and others" if len(lots) > 3 else "")


def voltage_grounds(pool: Pool) -> list[Ground]:
    volts, use = pool.lots["voltage"].to_numpy(), pool.use
    given = volts[~np.isnan(volts)]
    if use.beta is None:
        is_stated = given.size or not np.isnan(use.top_volts)
        return [Ground("Credit for voltage", "none: the voltages in the tables are not used" if is_stated else "none")]
    tested = f"from {span(given.min(), given.max())} V on test" if given.size else "from lots with no voltage"
    law = f"by the exponential law, {tested} to {volts_in_use(use)} V in use"
    if use.doubted and not _is_credited(pool):
        return [Ground("Credit for voltage", "none: it is not believed")]
    denied = [Ground("Lots with no credit", span(use.doubted[0], use.doubted[-1]), "V")] if use.doubted else []
    return [Ground("Credit for voltage", law), *denied]


def _is_credited(pool: Pool) -> bool:
    return bool((pool.voltage_factors > 1).any() or (pool.use.row_factors < 1).any())


def _without_credit(pool: Pool) -> str:
    if not pool.use.doubted or not _is_credited(pool):
        return "No lot gets a credit for voltage here."
    return f"The lots at {span(pool.use.doubted[0], pool.use.doubted[-1])} V get no credit for their raised voltage."


def voltage_assumption(pool: Pool) -> str:
    if pool.use.beta is None:
        return "Only heat speeds up the ageing. Each test is taken to have run at the voltage of use, or above it."
    return (
        "Each lot's hours count by the Arrhenius law × exp[β × (its voltage − the voltage in use)]. The one β holds "
        "for every mechanism, seen or not, and the confidence does not cover an error in it."
    )


def voltage_steps(pool: Pool) -> list[Step]:
    use = pool.use
    if use.beta is None:
        return []
    levels, steps = np.unique(use.test_volts(pool.lots["voltage"].to_numpy()))[:_MOST_WORKED], []
    for volts, factor in zip(levels, use.lot_factors(levels), strict=True):
        law = f"AF = exp[{precise(use.beta)} × ({precise(volts)} − {precise(use.top_volts)})]"
        formula = law if volts not in use.doubted or volts <= use.top_volts else "No credit is taken: AF"
        steps.append(Step(f"Acceleration from {show(use.top_volts)} V to {show(volts)} V", formula, float(factor)))
    for temp, total in zip(pool.exposure[0][:_MOST_WORKED], pool.credited, strict=False):
        here = pool.lots["junction_c"].to_numpy() == temp
        factors, which = np.unique(pool.voltage_factors[here], return_inverse=True)
        hours = np.bincount(which, pool.lots["device_hours"].to_numpy()[here])
        terms = [f"{precise(h)} × {precise(f)}" for h, f in zip(hours[:_MOST_WORKED], factors, strict=False)]
        formula = " + ".join([*terms, "…"] if len(hours) > _MOST_WORKED else terms)
        steps.append(Step(f"Device-hours at {show(temp)} °C, with the factors for voltage", formula, float(total), "h"))
    return steps


def voltage_findings(pool: Pool) -> Iterator[Finding]:
    if pool.is_storage:
        yield STORAGE(
            "Every row is at or near 0 V, so these are storage tests, and show no failure rate for a powered part. "
            "If the parts were under bias, give that voltage or leave it blank."
        )
        return
    if (off := pool.unpowered) is not None:
        lost = off["failures"].sum()
        failed = f" The {count(lost, 'failure')} there could occur in use too: find the cause." if lost else ""
        yield (UNPOWERED_FAILURES if lost else UNPOWERED)(
            f"Left out {count(len(off), 'row')} at or near 0 V ({_named(off)}): hours without power do not count "
            f"toward an operating failure rate.{failed}"
        )
    yield from _uncredited(pool) if pool.use.beta is None else (*_credited(pool), *_lot_voltages(pool))


def _uncredited(pool: Pool) -> Iterator[Finding]:
    volts = pool.lots["voltage"].to_numpy()
    if pool.runs_below_use:
        yield BELOW_PROFILE(
            f"The profile reaches {show(pool.use.top_volts)} V, and some lots ran below that "
            f"({_named(pool.lots[np.abs(volts) < pool.use.top_volts])}). By heat alone the rate may be too low: give "
            "the voltage coefficient."
        )
    elif len(given := np.unique(volts[~np.isnan(volts)])) > 1:
        # Products have their own supplies, so only two voltages for one product are a sign of trouble.
        most = pool.lots.groupby(["process", "device"])["voltage"].nunique().max()
        yield (MIXED if most > 1 else BY_PRODUCT)(
            f"The lots ran at different voltages, from {span(given[0], given[-1])} V, but voltage is not used: an "
            "hour counts the same at each. If a lot ran below its voltage in use, the rate is too low: leave it out, "
            "or give the use voltage and the voltage coefficient."
        )


def _credited(pool: Pool) -> Iterator[Finding]:
    use = pool.use
    yield from disbelief(use.credit, _without_credit(pool))
    taken = not use.doubted or _is_credited(pool)
    if (credited := pool.voltage_factors > 1).any():
        yield from overdriven(use.top_volts, pool.lots["voltage"][credited].abs().max())
    if (use.beta or 0) > HIGHEST_PUBLISHED and taken:
        yield HIGH_BETA(
            f"β is above the range of {LOWEST_PUBLISHED} to {HIGHEST_PUBLISHED} per volt that IEC 60749-43 gives for "
            "an oxide. Use it only if it was measured on this process."
        )
    if len(pool.found) > 1 and taken:
        yield ONE_BETA(
            f"The failures have {len(pool.found)} mechanisms, and one voltage coefficient is applied to them all. "
            "If voltage speeds one of them less, the rate is too low: give the lowest of their coefficients."
        )
    if use.profile is not None and use.use_voltage is not None and (use.volts != abs(use.use_voltage)).any():
        yield (ABOVE_PROFILE if abs(use.use_voltage) > use.top_volts else PROFILE_VOLTAGES)(
            f"The profile has its own voltages, and they are used. The use voltage of {show(use.use_voltage)} V "
            "serves only a row that gives none. Check that the profile's voltages are right."
        )


def _lot_voltages(pool: Pool) -> Iterator[Finding]:
    use, volts = pool.use, pool.lots["voltage"].to_numpy()
    if (blank := np.isnan(volts)).any():
        yield NO_VOLTAGE(
            f"No voltage is given for {_named(pool.lots[blank])}. Those hours are taken to be at "
            f"{show(use.volts.min())} V, as in use, and get no credit."
        )
    if pool.runs_below_use:
        yield BELOW_USE(
            f"Use reaches {show(use.top_volts)} V, and some lots ran below that "
            f"({_named(pool.lots[np.abs(volts) < use.top_volts])}). Their hours count for less, by the same law. "
            "For these lots, a β below the true one gives too low a rate: check β, or leave them out."
        )
    if len({*np.sign(volts[~blank]), np.sign(use.use_voltage or 1)}) > 1:
        yield POLARITY(
            "The voltages on test and in use do not all have the same sign, and only their sizes are compared. "
            "A test of one polarity may show nothing about the other: leave out any such lot."
        )
