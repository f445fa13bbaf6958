"""Pooled life tests in words."""

from collections.abc import Iterator

import numpy as np

from relnb.core.content import DERIVED, MEASURED, USUAL
from relnb.core.digits import percent, precise, show, span
from relnb.core.findings import Finding, note, warning
from relnb.core.phrases import capital
from relnb.core.result import Cell, Figure, Ground, Step, Table
from relnb.methods.conventions import conventions_of
from relnb.methods.laws.arrhenius import energy_slip, kelvin_slip
from relnb.methods.rates import use_conditions
from relnb.methods.rates.agreement import COMPARED, Disagreement, group_name
from relnb.methods.rates.poisson import confidence_slip
from relnb.methods.rates.pooled_in_use import Service
from relnb.methods.rates.pooling import Pool, Rate, worst_loss
from relnb.methods.rates.quantities import ARRHENIUS, CONSTANT
from relnb.methods.rates.table_checks import label, repeated_lots, row_names
from relnb.methods.rates.use_conditions import USUAL_C
from relnb.methods.rates.wording.voltage import voltage_assumption, voltage_findings, voltage_grounds

SUMMED = "the summed-mechanism formula"  # Intersil's Eq. 6
_MOST_LOTS = 60
_SMALL_RISE_C = 10  # At 0.7 eV this about doubles a rate.
_FAR_BEYOND = 10  # times the use that the longest test is worth
CONSTANT_RATE = (
    "Early failures are over, and wear-out has not begun.",
    "Each test ran to a set time, and each unit counts for the hours in its row.",
)
SUMMED_DIFFERS = note("summed-formula-differs", "The summed-mechanism formula differs, and lacks its confidence.")
ABOVE_TESTS = warning("use-above-tests", "Use is hotter than every life test.")
HEATED_ON_TEST = warning("heating-on-test-only", "Self-heating is added on test but not in use.")
HEATED_IN_USE = warning(
    "heating-in-use-only", f"Over {_SMALL_RISE_C} °C of self-heating is added in use, none on test."
)
WARMED_IN_USE = note("small-heating-in-use-only", "A little self-heating is added in use, and none on test.")
BEYOND_TESTS = note("ppm-beyond-tests", "The ppm is for a longer time than any unit's test is worth.")
FAR_BEYOND_TESTS = warning("ppm-far-beyond-tests", f"The ppm is for over {_FAR_BEYOND} times the use that was tested.")
TWO_ENERGIES = warning("two-energies", "One mechanism has two activation energies in a table of life tests.")
ENERGY_UNUSED = warning("table-energy-unused", "The table's energies are on rows without failures, and are not used.")
HEAVY_LOSS = warning("lot-heavy-loss", "Over 10 % of a lot failed, yet each unit counts for the full hours.")


def rate_step(rate: Rate, label: str = "Failure rate") -> Step:
    bound, hours = precise(rate.bound), [precise(h) for h in rate.use_hours]
    terms = " + ".join(f"{m.failures} / {h}" for m, h in zip(rate.mechanisms, hours, strict=True))
    formula = f"({bound} / {rate.failures}) × ({terms})" if hours[1:] else f"{bound} / {hours[0]}"
    return Step(f"{label}, by {SUMMED}" if rate.differs else label, f"λ = 10⁹ × {formula}", rate.fit, "FIT")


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


def summed_note(usual: str) -> Finding:
    return SUMMED_DIFFERS(
        f"The gamma bound is quoted, because it holds its confidence. {capital(SUMMED)}, at {usual}, does not."
    )


def side_figures(shown: Service, period: float | None) -> list[Figure]:
    alone = [] if shown.heat_alone is None else [Figure("By heat alone", shown.heat_alone, "FIT")]
    return alone + use_conditions.ppm_figures(shown.pool.use, shown.rate.safe_fit, period)


def evidence(pool: Pool, found: Disagreement | None) -> list[Ground]:
    """The tests behind the quoted figure: all of `pool`, or the odd group alone."""
    quoted = found.odd.pool if found else pool
    temps, hours = quoted.exposure
    return [
        *([Ground("Lots quoted", f"{group_name(found.odd)} alone", origin=MEASURED)] if found else []),
        Ground("Device-hours on test", hours.sum(), "", MEASURED),
        Ground("Failures on test", quoted.failures, "", MEASURED),
        Ground(
            "Junctions on test", span(temps[0], temps[-1]), "°C", DERIVED if quoted.lots["rise_c"].any() else MEASURED
        ),
        CONSTANT,
    ]


def pool_grounds(whole: Pool, found: Disagreement | None, junction_c: float) -> list[Ground]:
    """The tests, the laws and the energies on which a rate rests. `junction_c` is the hottest in use."""
    pool = found.odd.pool if found else whole
    credible, processes = pool.credible(), len(set(pool.lots["process"].to_numpy()))
    # Where use is hotter than a test, a higher energy can be the worse one.
    is_hotter = junction_c > pool.exposure[0][0]
    allowed = f"{span(credible[0], credible[-1])} eV" if is_hotter else f"{show(credible[0])} eV and above"
    seen = span(min(pool.energies), max(pool.energies))
    return [
        *evidence(whole, found),
        ARRHENIUS,
        *([Ground("Energies of the failures", seen, "eV")] if pool.failures else []),
        Ground("Energies allowed for", allowed),
        *([Ground("Processes taken to have one rate", processes)] if processes > 1 else []),
        *voltage_grounds(pool),
    ]


def place_grounds(pool: Pool, junction_c: float) -> list[Ground]:
    rows, use_c = use_conditions.use_grounds(pool.use, junction_c, pool.use_rise_c), junction_c - pool.use_rise_c
    if pool.use.profile is None and use_c == USUAL_C:
        rows.append(Ground("Use temperature", USUAL_C, "°C", USUAL, name="use_c"))
    return rows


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
    where = use_conditions.place(pool.use, rate.junction_c, pool.use_rise_c)
    return [Table(f"What {which} is worth in use {where}", ("Lot", *numbers), rows, folded=not credited)]


def pool_assumptions(pool: Pool, period: float | None) -> list[str]:
    return [
        *CONSTANT_RATE,
        *([COMPARED] if len(pool.lots) > 1 else []),
        voltage_assumption(pool),
        "The bound allows for a mechanism that happened not to fail, at the default energy, the lowest energy or any "
        "energy in the table. It does not hold if a real mechanism has a lower energy than all of these.",
        *use_conditions.assumptions(pool.use, period),
    ]


def pool_findings(pool: Pool, junction_c: float, confidence: float) -> Iterator[Finding]:
    hottest, heated = pool.exposure[0][-1], pool.lots["rise_c"].to_numpy().any()
    yield from kelvin_slip("use temperature", junction_c) + kelvin_slip("hottest test temperature", hottest)
    for ea in sorted({*pool.energies, pool.credible()[0]}):
        yield from energy_slip(ea)
    if junction_c > hottest:
        yield ABOVE_TESTS(
            f"Use, at {show(junction_c)} °C, is hotter than every test. The figure rests on "
            "a temperature that no unit has seen. Check the temperatures, or add a hotter test."
        )
    if heated and not pool.use_rise_c and not use_conditions.is_heated(pool.use):
        yield HEATED_ON_TEST(
            "Self-heating is added on test but not in use. Unless the use temperature is "
            "already the junction's, the rate is too low: enter the self-heating in use."
        )
    if pool.use_rise_c and not heated:
        yield (HEATED_IN_USE if pool.use_rise_c > _SMALL_RISE_C else WARMED_IN_USE)(
            "Self-heating is added in use but not on test. Unless the table's temperatures "
            "are already the junction's, the rate is too high: enter the self-heating on test."
        )
    yield from use_conditions.profile_findings(pool.use, pool.use_rise_c)
    yield from voltage_findings(pool)
    yield from (*repeats(pool), *_energy_findings(pool))
    yield from heavy_loss(worst_loss(pool.lots["units"], pool.lots["failures"]))
    yield from (*confidence_slip(confidence), *conventions_of(pool.conventions).cautions)


def repeats(pool: Pool) -> Iterator[Finding]:
    again = pool.lots["is_repeat"].to_numpy()
    return repeated_lots(row_names(pool.lots[again]) if again.any() else ())


def ppm_findings(shown: Service, period: float | None) -> Iterator[Finding]:
    use, longest = shown.pool.use, shown.covered.max(initial=0)
    for words, hours in use_conditions.periods(use, period):
        if hours > longest > 0:
            yield (FAR_BEYOND_TESTS if hours > _FAR_BEYOND * longest else BEYOND_TESTS)(
                f"The longest test is worth only {show(longest)} h of use, which is less than {words}. The ppm assumes "
                "that the rate stays constant beyond that. Show by other tests that nothing wears out."
            )
    yield from use_conditions.many_failures(use, shown.rate.safe_fit, period)


def _energy_findings(pool: Pool) -> Iterator[Finding]:
    names = [m.name for m in pool.found if m.name]
    for name in dict.fromkeys(name for name in names if names.count(name) > 1):
        yield TWO_ENERGIES(
            f"The mechanism “{name}” has more than one activation energy. Each energy is counted as a separate "
            "mechanism. Check the table's energies."
        )
    if pool.stated and pool.stated[0] > pool.ea and all(np.isnan(m.ea) for m in pool.found):
        yield ENERGY_UNUSED(
            "The table gives activation energies only on rows without failures. They are above the default, which "
            "is not replaced by them: they are not used to lower the rate. To use one, enter it as the default energy."
        )


def heavy_loss(share: float) -> Iterator[Finding]:
    """A failed unit stops gathering hours; that matters once many in one row have failed."""
    if share > 0.1:
        yield HEAVY_LOSS(
            f"In one lot {percent(share, 3)} of the units failed, yet each is counted for the lot's "
            "full hours, which makes the rate too low. Give the failed units rows of their own, and "
            "check on Weibull paper that the rate is constant."
        )
