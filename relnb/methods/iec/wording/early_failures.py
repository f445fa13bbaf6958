"""Early failures and their law, in words."""

from collections.abc import Sequence

from relnb.core.digits import count, percent, precise, show, ten_to_the
from relnb.core.result import Figure, Step
from relnb.methods.conventions import conventions_of
from relnb.methods.iec.coefficients import Coefficients
from relnb.methods.iec.early_failure_law import Screening, Shipped
from relnb.methods.iec.wording import grounds
from relnb.methods.rates.poisson import bound_step, confidence_slip
from relnb.methods.words import Words

ONE_LAW = "One Weibull law, of the stated shape, holds from the first test to the end of life."
KNOWN_SHAPE = "The shape is taken as known. A confidence, if one is given, covers only the count of failures."
UNSCREENED = "The trial began with unscreened units. If they had been screened before, the true figures are higher."


def early_failure(law: Screening, shipped: Shipped, origin: Coefficients, *, unscreened_ppm: float) -> Words:
    scale = ten_to_the(law.log10_scale)
    scaling = f"η = {precise(law.tested_hours)} / {precise(law.hazard)}^(1/{precise(law.shape)})"
    return Words(
        answer=f"{at_most(law).capitalize()}{show(shipped.first_year_ppm)} ppm fail in the first year, and the mean "
        f"rate from then to year {show(law.years)} is {at_most(law)}{show(shipped.mean_fit)} FIT per calendar hour, "
        f"{basis(law)}. "
        f"The parts are screened for {show(shipped.age)} field hours, and then powered {percent(law.duty, 3)} of the "
        f"time. The answer rests on {trial_of(law)} in {show(law.tested_hours)} field hours, and holds only if "
        f"those units were unscreened. {origins(law, origin)}",
        figures=[
            Figure("Failed in the whole life", shipped.life_ppm, "ppm"),
            Figure("Mean rate per operating hour", shipped.operating_fit, "FIT"),
            Figure("First year with no screening", unscreened_ppm, "ppm"),
        ],
        working=[*trial_steps(law), Step("Weibull scale", scaling, scale, "h"), *shipped_steps(law, shipped)],
        assumptions=[ONE_LAW, shape_assumption(origin), UNSCREENED, "A part ages only while it operates."],
        cautions=[*law_cautions(law), *grounds.trial_cautions(origin), *_unaccelerated(law, origin)],
    )


def trial_of(law: Screening) -> str:
    return f"{count(law.trial.failures, 'failure')} among {count(law.trial.units, 'unit')}"


def origins(law: Screening, origin: Coefficients) -> str:
    return grounds.origins(origin, bounded=law.trial.confidence is not None)


def shape_assumption(origin: Coefficients) -> str:
    return grounds.FITTED if origin.fitted else KNOWN_SHAPE


def _unaccelerated(law: Screening, origin: Coefficients) -> list[str]:
    if law.tested_hours > origin.longest_hours:
        return []
    return [
        "The trial's oven hours are counted as field hours. If the oven was harsher than use, multiply both the "
        "trial and the screening by its acceleration."
    ]


def confidence_ratio(failures: int, confidence: float, ratio: float) -> Words:
    bound = bound_step(failures, confidence)
    return Words(
        answer=f"With {count(failures, 'failure')}, the {percent(confidence)} upper bound is "
        f"M = {show(float(bound.value))}. That is {percent(ratio - 1, 2)} more than the failures seen.",
        working=[bound, Step("The bound over the failures seen", f"{precise(float(bound.value))} / {failures}", ratio)],
        cautions=confidence_slip(confidence),
    )


def two_rates(
    law: Screening, shipped: Shipped, *, bound: Step, parts: Sequence[float], flat: float, conventions: str
) -> Words:
    """`flat` is the life test's rate, and `parts` its units, hours and acceleration."""
    formula = f"10⁹ × {precise(float(bound.value))} / ({' × '.join(map(precise, parts))})"
    return Words(
        answer=f"The life test gives {show(flat)} FIT and the burn-in trial gives "
        f"{show(shipped.operating_fit)} FIT, both {basis(law)}. "
        + grounds.assumed([grounds.value_of("shape", law.shape), f"the life test's acceleration of {show(parts[2])}"]),
        figures=[
            Figure("Constant rate, from the life test", flat, "FIT"),
            Figure("Mean rate, from the burn-in trial", shipped.operating_fit, "FIT"),
        ],
        working=[
            bound,
            Step("Constant rate, from the life test", formula, flat, "FIT"),
            *trial_steps(law),
            *shipped_steps(law, shipped)[:3],
        ],
        assumptions=[
            "The life test's figure takes the rate to be constant. The part is always on.",
            ONE_LAW,
            UNSCREENED,
        ],
        cautions=[*law_cautions(law), *grounds.bare_factor(parts[2]), *conventions_of(conventions).cautions],
    )


def basis(law: Screening) -> str:
    confidence = law.trial.confidence
    return "as a point estimate" if confidence is None else f"with {percent(confidence)} confidence"


def at_most(law: Screening) -> str:
    return "" if law.trial.confidence is None else "at most "


def trial_steps(law: Screening) -> list[Step]:
    trial = law.trial
    return [
        *([] if trial.confidence is None else [bound_step(trial.failures, trial.confidence)]),
        Step("Share failed in the trial", f"F = {precise(trial.bound)} / {precise(trial.units)}", trial.fraction),
        Step("Accumulated hazard at the end of the trial", f"H = −ln(1 − {precise(trial.fraction)})", law.hazard),
    ]


def shipped_steps(law: Screening, shipped: Shipped) -> list[Step]:
    known, confidence = law.as_known, law.trial.confidence
    if known is law or confidence is None:
        return _known_steps(law, shipped)
    return [
        *(
            s._replace(label=f"{s.label}, if the fit were exact")
            for s in _known_steps(known, known.shipped(shipped.age))
        ),
        grounds.bound_step("First year", confidence, shipped.first_year_ppm, "ppm"),
        grounds.bound_step("Mean rate per operating hour", confidence, shipped.operating_fit, "FIT"),
    ]


def _known_steps(law: Screening, shipped: Shipped) -> list[Step]:
    def formula(hours: float) -> str:
        m, start, end = precise(law.shape), precise(shipped.age), precise(shipped.age + hours)
        gained = f"({end}^{m} − {start}^{m}) / {precise(law.tested_hours)}^{m}"
        return f"10⁶ × (1 − exp[−{precise(law.hazard)} × {gained}])"

    first, whole = shipped.first_year_ppm, shipped.life_ppm
    mean = f"10³ × ({precise(whole)} − {precise(first)}) / ({precise(law.years - 1)} × 8,760)"
    return [
        Step("Failed in the first year after shipment", formula(law.year_hours), first, "ppm"),
        Step("Failed in the whole useful life", formula(law.life_hours), whole, "ppm"),
        Step("Mean rate after the first year, per calendar hour", mean, shipped.mean_fit, "FIT"),
        Step(
            "The same rate per operating hour",
            f"{precise(shipped.mean_fit)} / {precise(law.duty)}",
            shipped.operating_fit,
            "FIT",
        ),
    ]


def law_cautions(law: Screening) -> list[str]:
    trial, found = law.trial, []
    if trial.confidence is not None:
        found += confidence_slip(trial.confidence)
        if trial.units < 100 or trial.bound > 0.1 * trial.units:
            found.append(
                "The upper bound on the share failed, M/N, is meant for a large sample with few failures. Here the "
                f"trial has {count(trial.units, 'unit')} and M/N is {percent(trial.fraction, 3)}, "
                "so the bound is rough."
            )
    if law.shape >= 1:
        found.append(
            f"With a shape of {show(law.shape)} the hazard does not fall with age. These are not "
            "early failures, and screening cannot remove them."
        )
    return found
