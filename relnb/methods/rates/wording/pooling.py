"""Pooled life tests in words."""

import numpy as np

from relnb.core.digits import percent, precise, show, span
from relnb.core.result import Cell, Step, Table
from relnb.methods.arrhenius import energy_slip, kelvin_slip
from relnb.methods.conventions import conventions_of
from relnb.methods.rates.in_service import Service
from relnb.methods.rates.poisson import confidence_slip
from relnb.methods.rates.pooling import Pool, Rate, worst_loss
from relnb.methods.rates.table_checks import row_names
from relnb.methods.rates.wording.agreement import label
from relnb.methods.rates.wording.use_conditions import (
    is_heated,
    many_failures,
    periods,
    place,
    ppm_sentence,
    profile_cautions,
)
from relnb.methods.rates.wording.voltage import voltage_cautions, voltage_grounds

SUMMED = "the summed-mechanism formula"  # Intersil's Eq. 6
_MOST_LOTS = 60
CONSTANT_RATE = (
    "The failure rate is constant: early failures are over and wear-out has not begun.",
    "Each test ran to a set time, and each unit counts for the hours in its row.",
)


def rate_step(rate: Rate, label: str = "Failure rate") -> Step:
    label += f", by {SUMMED}" * rate.differs
    bound, hours = precise(rate.bound), [precise(h) for h in rate.use_hours]
    terms = " + ".join(f"{m.failures} / {h}" for m, h in zip(rate.mechanisms, hours, strict=True))
    formula = f"({bound} / {rate.failures}) × ({terms})" if hours[1:] else f"{bound} / {hours[0]}"
    return Step(label, f"λ = 10⁹ × {formula}", rate.fit, "FIT")


def gamma_steps(rate: Rate, label: str = "Failure rate (gamma bound)") -> list[Step]:
    """Nothing where the gamma bound is Eq. 6."""
    if not rate.differs:
        return []
    mean, variance = map(float, rate.moments)
    heaviest, (m, v) = 1e9 / rate.least_hours, map(precise, (mean, variance))
    seen = [
        f"{x.failures} × {precise(1e9 / h)}" for x, h in zip(rate.mechanisms, rate.use_hours, strict=True) if x.failures
    ]
    terms = [*seen, precise(heaviest)]
    unseen = f"Weight of one more failure, at {show(rate.heaviest_ea)} eV"
    return [
        Step(unseen, f"w* = 10⁹ / {precise(rate.least_hours)}", heaviest, "FIT"),
        Step("The sum of the weights, with the extra failure", f"m = {' + '.join(terms)}", mean, "FIT"),
        Step("The same with each weight squared", f"v = {'² + '.join(terms)}²", variance),
        Step(
            label,
            f"λ = ({v} / {m}) × gamma quantile({precise(rate.confidence)}; shape {m}² / {v})",
            rate.safe_fit,
            "FIT",
        ),
    ]


def beside_summed(usual: str) -> str:
    return f" This is the gamma bound, which holds its confidence; {SUMMED}, at {usual}, does not."


def beside(shown: Service, period: float | None) -> str:
    ppm = ppm_sentence(shown.pool.use, shown.rate.safe_fit, period)
    return ppm + ("" if shown.heat_alone is None else f" By heat alone the bound is {show(shown.heat_alone)} FIT.")


def grounds(pool: Pool, junction_c: float) -> str:
    """The law, the temperatures and the energies on which a rate rests. `junction_c` is the hottest in use."""
    temps, credible = pool.exposure[0], pool.credible()
    seen = f"the failures at {span(min(pool.energies), max(pool.energies))} eV and " if pool.failures else ""
    limit = f"no mechanism below {show(credible[0])} eV"
    if junction_c > temps[0]:  # Where use is hotter than a test, a higher energy can be the worse one.
        limit = f"every mechanism at {span(credible[0], credible[-1])} eV"
    processes = len(set(pool.lots["process"].to_numpy()))
    return (
        f" It rests on the Arrhenius law, from junctions at {span(temps[0], temps[-1])} °C on test, with {seen}{limit}."
        + (f" The {processes:,} processes are assumed to have the same rate." if processes > 1 else "")
        + voltage_grounds(pool)
    )


def lot_tables(pool: Pool, rate: Rate) -> list[Table]:
    """The lots by the user's names. Nothing where they have none, and no voltage counts."""
    first = pool.only(np.arange(min(len(pool.lots), _MOST_LOTS)))
    lots, credited = first.lots, pool.use.beta is not None
    if not credited and not any(lots[name].to_numpy().any() for name in ("device", "lot")):
        return []
    whole, heat = (each.factors(rate.leading_ea, rate.junction_c) for each in (first, first.heat_alone()))
    numbers = {
        "Device-hours": lots["device_hours"].to_numpy(),
        "Failures": lots["failures"].to_numpy(),
        "Junction (°C)": lots["junction_c"].to_numpy(),
        f"Factor for heat, at {show(rate.leading_ea)} eV": heat,
        **({"Voltage (V)": lots["voltage"].to_numpy(), "Factor for voltage": whole / heat} if credited else {}),
        "Device-hours in use": lots["device_hours"].to_numpy() * whole,
    }
    rows: list[list[Cell]] = [
        [label(name), *("not given" if np.isnan(cell) else cell for cell in row)]
        for name, row in zip(row_names(lots), np.transpose(list(numbers.values())).tolist(), strict=True)
    ]
    which = "each lot" if len(lots) == len(pool.lots) else f"each of the first {_MOST_LOTS} lots"
    where = place(pool.use, rate.junction_c, pool.use_rise_c)
    return [Table(f"What {which} is worth in use {where}", ("Lot", *numbers), rows, folded=not credited)]


def energy_assumption(pool: Pool) -> str:
    lowest = "" if pool.lowest_ea is None else f", the lowest energy of {show(pool.lowest_ea)} eV"
    return (
        f"The bound allows for a mechanism that happened not to fail, at the default {show(pool.ea)} eV{lowest} "
        "or any energy in the table. It does not hold if a real mechanism has a lower energy than all of these."
    )


def pool_cautions(pool: Pool, junction_c: float) -> list[str]:
    hottest = pool.exposure[0][-1]
    found = kelvin_slip("use temperature", junction_c) + kelvin_slip("hottest test temperature", hottest)
    found += [text for ea in sorted({*pool.energies, pool.credible()[0]}) for text in energy_slip(ea)]
    if junction_c > hottest:
        found.append(
            f"Use, at {show(junction_c)} °C, is hotter than every test. The figure rests on "
            "a temperature that no unit has seen."
        )
    heated = pool.lots["rise_c"].to_numpy().any()
    if heated and not pool.use_rise_c and not is_heated(pool.use):
        found.append(
            "Self-heating is added on test but not in use. Unless the use temperature is "
            "already the junction's, the rate is too low."
        )
    if pool.use_rise_c and not heated:
        found.append(
            "Self-heating is added in use but not on test. Unless the table's temperatures "
            "are already the junction's, the rate is too high."
        )
    found += profile_cautions(pool.use, pool.use_rise_c)
    loss = worst_loss(pool.lots["units"], pool.lots["failures"])
    return found + voltage_cautions(pool) + _energy_cautions(pool) + heavy_loss(loss)


def ppm_cautions(shown: Service, period: float | None) -> list[str]:
    use, longest = shown.pool.use, shown.covered.max(initial=0)
    beyond = [
        f"The longest test is worth only {show(longest)} h of use, which is less than {words}. The ppm assumes that "
        "the rate stays constant beyond that, with no wear-out."
        for words, hours in periods(use, period)
        if hours > longest > 0
    ]
    return beyond + many_failures(use, shown.rate.safe_fit, period)


def _energy_cautions(pool: Pool) -> list[str]:
    names = [m.name for m in pool.found if m.name]
    found = [
        f"The mechanism “{name}” has more than one activation energy. Each energy is counted as a separate mechanism."
        for name in dict.fromkeys(names)
        if names.count(name) > 1
    ]
    if pool.stated and pool.stated[0] > pool.ea and all(np.isnan(m.ea) for m in pool.found):
        found.append(
            "The table gives activation energies only on rows without failures. They are above the default, which "
            "is not replaced by them: they are not used to lower the rate. To use one, enter it as the default energy."
        )
    return found


def heavy_loss(share: float) -> list[str]:
    """A failed unit stops gathering hours; that matters once many in one row have failed."""
    if share <= 0.1:
        return []
    return [
        f"In one lot {percent(share, 3)} of the units failed, yet each is counted for the lot's "
        "full hours, which makes the rate too low. Give the failed units rows of their own, and "
        "check on Weibull paper that the rate is constant."
    ]


def bound_cautions(confidence: float, conventions: str) -> list[str]:
    return [*confidence_slip(confidence), *conventions_of(conventions).cautions]
