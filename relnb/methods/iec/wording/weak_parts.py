"""The pieces of the law of early failures, in words."""

from relnb.core.digits import count, percent, precise, show
from relnb.core.result import Figure, Step
from relnb.methods.conventions import YEAR
from relnb.methods.iec.early_failure_law import Screening
from relnb.methods.iec.wording.early_failures import (
    KNOWN_SHAPE,
    ONE_LAW,
    UNSCREENED,
    at_most,
    basis,
    law_cautions,
    trial_of,
    trial_steps,
)
from relnb.methods.words import Words


def simulated_lot(law: Screening, now: float, shipped: float, failed: int, counts: tuple[int, int, int]) -> Words:
    """`counts` are the failures so far in burn-in, in the year after it, and in the first year of age."""
    stage = "in burn-in" if now < shipped else "with the customer"
    labels = "Failed in burn-in", "Failed in the customer's first year", "First year, if there were no burn-in"
    return Words(
        answer=f"By an age of {show(now)} h, {failed:,} of the {show(law.trial.units)} simulated parts have failed. "
        f"The others still work, and they are {stage}.",
        figures=[Figure(label, number, "parts") for label, number in zip(labels, counts, strict=True)],
        working=[Step("Parts that still work", f"{show(law.trial.units)} − {failed:,}", law.trial.units - failed)],
        assumptions=[
            f"Each life is drawn at random from a Weibull law of shape {show(law.shape)}, which gives on average "
            f"{trial_of(law)} in {show(law.tested_hours)} h."
        ],
    )


def _hazard_step(label: str, law: Screening, age: float, hazard: float) -> Step:
    growth = f"({precise(age)} / {precise(law.tested_hours)})^{precise(law.shape)}"
    return Step(label, f"H = {precise(law.hazard)} × {growth}", hazard)


def _rests_on(law: Screening) -> str:
    return (
        f"This rests on a trial with {trial_of(law)} in {show(law.tested_hours)} field hours, and on an assumed "
        f"shape of {show(law.shape)}."
    )


def failed_by_age(law: Screening, age: float, hazard: float, fraction: float) -> Words:
    return Words(
        answer=f"By an age of {show(age)} h, we expect {show(law.trial.units * fraction)} of the "
        f"{count(law.trial.units, 'part')} to have failed, which is {percent(fraction)}. {_rests_on(law)}",
        figures=[
            Figure("Growth for ten times the age", 10**law.shape, "times"),
            Figure("Accumulated hazard H", hazard),
        ],
        working=[
            *trial_steps(law),
            _hazard_step("Accumulated hazard at this age", law, age, hazard),
            Step("Share failed by this age", f"F = 1 − exp(−{precise(hazard)})", fraction),
        ],
        assumptions=[ONE_LAW, UNSCREENED],
    )


def first_year(law: Screening, age: float, hazards: tuple[float, float], ppm: float, unscreened_ppm: float) -> Words:
    """`hazards` are H at shipment and a year later."""
    start, end = hazards
    confidence = "" if law.trial.confidence is None else f", {basis(law)}"
    return Words(
        answer=f"{at_most(law).capitalize()}{show(ppm)} ppm of the shipped parts fail in the customer's first "
        f"year{confidence}. They were screened for {show(age)} field hours. {_rests_on(law)}",
        figures=[
            Figure("H at shipment", precise(start, 5)),
            Figure("H one year later", precise(end, 5)),
            Figure("First year with no screening", unscreened_ppm, "ppm"),
        ],
        working=[
            *trial_steps(law),
            _hazard_step("Accumulated hazard at shipment", law, age, start),
            _hazard_step("Accumulated hazard one year later", law, age + YEAR, end),
            Step("Failed in the first year", f"10⁶ × (1 − exp[−({precise(end)} − {precise(start)})])", ppm, "ppm"),
        ],
        assumptions=[ONE_LAW, KNOWN_SHAPE, UNSCREENED, "The part is always on."],
        cautions=law_cautions(law),
    )
