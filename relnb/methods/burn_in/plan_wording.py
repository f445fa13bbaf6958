"""A burn-in in words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from relnb.core.content import USUAL
from relnb.core.digits import percent, precise, round_up, show
from relnb.core.findings import Finding, warning
from relnb.core.phrases import listed
from relnb.core.result import Cell, Figure, Ground, Step, Table, Words
from relnb.methods.acceleration import doubts, grounds
from relnb.methods.acceleration.coefficients import Coefficients
from relnb.methods.acceleration.models import MECHANISMS, VOLTAGE
from relnb.methods.burn_in import law_wording as early_failures
from relnb.methods.burn_in.early_failure_law import Screening
from relnb.methods.burn_in.ovens import Ovens
from relnb.methods.burn_in.trial_summary import as_tabled
from relnb.methods.conventions import YEAR
from relnb.methods.laws.arrhenius import kelvin_slip, thermal_slips
from relnb.methods.laws.voltage_law import disbelief, overdriven

if TYPE_CHECKING:
    from relnb.methods.burn_in.plan import BurnIn, Outcome, Search

OTHER_COUNT = warning("trial-count-differs", "A trial is entered more favourably than its own table has it.")
FIRST_YEAR = warning(
    "first-year-not-covered", "There is only a target in FIT, and over 500 ppm fail in the first year."
)
WEARS = warning("burn-in-wears", "The burn-in alone uses over a tenth of the wear-out life.")
_LOOSEST_PPM = 500  # of the categories in Table 1
_ASSUMPTIONS = (
    "A target in FIT is judged per operating hour. That is stricter than the mean rate of IEC 60749-43, "
    "which is per calendar hour.",
    "The oven speeds up wear-out by the same factor as early failures.",
    "The burn-in needed is the shortest one that meets the targets. It is found by trying different lengths.",
)


def findings(law: Screening, ovens: Ovens, basis: Coefficients, search: Search, after: Outcome) -> Iterator[Finding]:
    use, oven, trial = ovens.use, ovens.burn_in.condition, ovens.trial.condition
    yield from disbelief(ovens.credit, "The targets are judged by heat alone.")
    yield from doubts.on_trial(basis)
    yield from _beside_its_table(law, ovens, basis) if basis.fitted else ()
    yield from early_failures.law_findings(law)
    yield from thermal_slips(basis.values["ea"], use["temp_c"], oven["temp_c"])
    yield from kelvin_slip("trial temperature", trial["temp_c"])
    if "voltage" in use:
        assumed = [] if "beta" in basis.fitted else [(VOLTAGE, basis.values["beta"])]
        yield from doubts.outside_range(MECHANISMS["tddb"], assumed, use["voltage"])
        yield from overdriven(use["voltage"], max(oven["voltage"], trial["voltage"]))
    if after.targets.ppm is None and after.ppm.value > _LOOSEST_PPM:
        yield FIRST_YEAR(
            f"The FIT target does not cover the first year, in which {show(after.ppm.value)} ppm fail. Without a "
            f"first-year target, the limit is taken as {show(after.ppm.limit)} ppm. Enter your own."
        )
    # Where the targets are out of reach and no time is planned, nobody will run the time that is judged.
    if after.wear_share > 0.1 and (search.is_planned or search.sensible is not None):
        yield WEARS(
            f"The burn-in alone uses {percent(after.wear_share, 3)} of the wear-out life. "
            "Check that life, and count the burn-in in your qualification plan."
        )


def _beside_its_table(law: Screening, ovens: Ovens, basis: Coefficients) -> Iterator[Finding]:
    trial, heat = law.trial, ovens.trial.condition["temp_c"]
    hours = law.tested_hours / ovens.trial.factor.whole
    if basis.table is None or not (tabled := as_tabled(basis.table, trial.units, trial.failures, hours, heat)):
        return
    hottest = heat if tabled.temp_c is None else tabled.temp_c
    for name, entered, own, is_better in (
        ("number of failures", trial.failures, tabled.failures, trial.failures < tabled.failures),
        ("number of units", trial.units, tabled.units, trial.units > tabled.units),
        ("time in hours", hours, tabled.hours, hours > 1.001 * tabled.hours),
        ("temperature in °C", heat, hottest, heat > hottest),
    ):
        if is_better:
            yield OTHER_COUNT(
                f"The trial's {name} is taken as {show(entered)}, but its table gives {show(own)}. Enter that one."
            )


def words(
    result: BurnIn, law: Screening, ovens: Ovens, basis: Coefficients, search: Search, after: Outcome, *, refuted: bool
) -> Words:
    assert result.call is not None
    return Words(
        answer=f"{_verdict(result, law, ovens, search, after, _doubt(basis, refuted))} {_need(result, search)}".strip(),
        figures=[
            _needed(search),
            Figure(f"Fallout in {show(search.judged)} h", 100 * after.fallout, "%"),
            Figure("Wear-out life used by burn-in", 100 * after.wear_share, "%"),
            Figure("Acceleration" if ovens.credit.believed else "Acceleration, by heat alone", result.acceleration),
        ],
        grounds=list(_grounds(result, law, ovens, basis)),
        tables=[_table(search, after)],
        working=_working(law, ovens, search, after, result.call.inputs["trial_hours"]),
        assumptions=[*([grounds.WITH_FIT] if basis.fitted else []), *_ASSUMPTIONS],
    )


def _doubt(basis: Coefficients, refuted: bool) -> str:
    if basis.unsound:
        return "but only by one fit to several mechanisms"
    if refuted:
        return "but only with a value that the trial rules out"
    return "but the claimed voltage factor wears the part out"


def _verdict(result: BurnIn, law: Screening, ovens: Ovens, search: Search, after: Outcome, doubt: str) -> str:
    assert result.verdict is not None
    limits = {"first-year": after.ppm, "FIT": after.fit, "wear-out": after.wear}
    missed = [name for name, limit in limits.items() if limit and not limit.met]
    does = f"misses the {listed(missed)} {'limits' if missed[1:] else 'limit'}" if missed else "meets every limit"
    how = early_failures.basis(law) if ovens.credit.believed else f"by heat alone and {early_failures.basis(law)}"
    plan = f"{show(search.judged)} h of burn-in at {grounds.levels(ovens.burn_in.condition)}"
    if result.passed:
        targets = listed(f"{show(t.limit)} {unit}" for t, unit in ((after.ppm, "ppm"), (after.fit, "FIT")) if t)
        duty = f" and {percent(law.year_hours / YEAR)} duty" if law.year_hours < YEAR else ""
        subject = f"{plan} meets" if search.judged else "with no burn-in, the part meets"
        return f"{result.verdict.word}: {subject} {targets} at {show(ovens.use['temp_c'])} °C{duty}, {how}."
    if missed:
        return f"{result.verdict.word}: {plan} {does}, {how}."
    return f"{result.verdict.word}: {show(search.judged)} h of burn-in {does}, {how}, {doubt}."


def _need(result: BurnIn, search: Search) -> str:
    if search.sensible is None:
        would = "" if search.needed is None else f": they need {show(search.needed, 3)} h"
        return f"The targets are out of reach within {show(search.most)} h{would}."
    need = grounds.headline(result)
    if search.is_doubted:
        verb = "are" if isinstance(need.value, str) else "need"
        return f"By the trial's own values, the targets {verb} {need.text}."
    if not search.is_planned or (result.passed and not search.judged):
        return "" if result.passed or not search.sensible else f"The targets for early failures need {need.text}."
    return f"The targets need {need.text}."


def _needed(search: Search) -> Figure:
    label = "Burn-in needed, if the assumed values were right" if search.is_doubted else "Burn-in needed"
    return Figure(label, "out of reach") if search.sensible is None else Figure(label, round_up(search.sensible), "h")


def _grounds(result: BurnIn, law: Screening, ovens: Ovens, basis: Coefficients) -> Iterator[Ground]:
    assert result.call is not None
    has_voltage = "voltage" in ovens.use
    yield from grounds.fitted(basis)
    if has_voltage and not ovens.credit.believed:
        unused = f"{show(basis.values['beta'])} per volt, given no credit above {show(ovens.use['voltage'])} V"
        yield Ground("Voltage coefficient β", unused, name="beta")
    for name, label in ("trial_c", "temperature"), *([("trial_voltage", "voltage")] if has_voltage else []):
        if result.call.inputs[name] is None:
            yield Ground(f"Trial {label}", "that of the burn-in", "", USUAL, name)
    yield Ground("Law", "Exponential voltage × Arrhenius" if has_voltage and ovens.credit.believed else "Arrhenius")
    yield from grounds.trial(basis, law.trial.confidence is not None)
    yield from early_failures.ONE_LAW


def _table(search: Search, after: Outcome) -> Table:
    measures = {
        "First year (ppm)": after.ppm,
        "Mean rate per operating hour (FIT)": after.fit,
        "Wear-out life used by burn-in and use (%)": after.wear,
    }
    rows: list[list[Cell]] = [
        [name, m.value, m.limit, "met" if m.met else "missed"] for name, m in measures.items() if m
    ]
    return Table(f"After {show(search.judged)} h of burn-in", ("Measure", "Result", "Limit", "Verdict"), rows)


def _working(law: Screening, ovens: Ovens, search: Search, after: Outcome, trial_hours: float) -> list[Step]:
    age, oven, trial = after.shipped.age, ovens.burn_in.factor, ovens.trial.factor
    ratio = f"({precise(age)} / {precise(law.tested_hours)})^{precise(law.shape)}"
    worn = f"{precise(age)} / ({precise(after.targets.wear_years)} × 8,760)"
    return [
        *oven.steps,
        *(step._replace(label=f"In the trial: {step.label.lower()}") for step in trial.steps if trial != oven),
        Step("The trial, in field hours", f"{precise(trial_hours)} × {precise(trial.whole)}", law.tested_hours, "h"),
        *early_failures.trial_steps(law),
        Step("The burn-in, in field hours", f"{precise(search.judged)} × {precise(oven.whole)}", age, "h"),
        *early_failures.shipped_steps(law, after.shipped),
        Step("Fallout", f"1 − exp[−{precise(law.hazard)} × {ratio}]", after.fallout),
        Step("Wear-out life used", worn, after.wear_share),
    ]
