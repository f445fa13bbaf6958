"""The burn-in panel of lesson 6, and its dashboard."""

from collections.abc import Mapping
from typing import Any

from relnb.core.digits import percent, show, three_digits
from relnb.core.verdicts import is_within
from relnb.methods.burn_in.plan import BurnIn
from relnb.methods.burn_in.plan import burn_in as plan_burn_in
from relnb.panels.early_failures import CAR_DUTY, EARLY_SHAPE, OPTIONAL_CONFIDENCE, TRIAL_FAILURES, TRIAL_UNITS
from relnb.panels.life import from_data
from relnb.panels.shared.common_fields import DUTY, YEARS, bare, duration, folded, like
from relnb.panels.shared.handed_on import FITTED
from relnb.widgets.argument_fields import Argument
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Loader, decades
from relnb.widgets.panel import Panel

CATEGORIES: dict[str, Mapping[str, Any]] = {
    "Automotive A": {"target_ppm": 1, "target_fit": 10, "duty": CAR_DUTY, "years": 15, "use_c": 100},
    "Automotive B": {"target_ppm": 50, "target_fit": 50, "duty": CAR_DUTY, "years": 15, "use_c": 85},
    "Consumer": {"target_ppm": 500, "target_fit": None, "duty": 1, "years": 10, "use_c": 70},
}

_TRIAL = (
    like(TRIAL_UNITS, slider=()),
    bare(TRIAL_FAILURES),
    Argument("trial_hours", value=73),
    Argument("trial_c", value=125),
    Argument("trial_voltage", value=3.4, optional=True),
    like(EARLY_SHAPE, help=""),
)
_ACCELERATION = (
    Argument("stress_c", value=125),
    Argument("stress_voltage", value=3.4, optional=True),
    Argument("use_c", value=70, help=""),
    Argument("use_voltage", value=2.5, optional=True),
    Argument("ea", help=""),
    Argument("beta", usual=None, optional=True),
)


def burn_in(planned_hours: float | None = None) -> Panel:
    category = "It fills in the targets and the use that IEC 60749-43 gives as examples."
    fields = [
        Loader("category", "Product category", "Consumer", category, loads=CATEGORIES),
        Argument("target_ppm", value=500, slider=decades(1, 1000), optional=True),
        Argument("target_fit"),
        duration("planned_hours", planned_hours, 1, 1000, optional=True),
        *_ACCELERATION,
        *_TRIAL,
        *folded(OPTIONAL_CONFIDENCE, DUTY, YEARS, Argument("wear_years"), Argument("most_hours")),
        *FITTED,
    ]
    heat_alone = dict.fromkeys(("use_voltage", "stress_voltage", "trial_voltage")) | {
        "use_c": 55, "stress_c": 140, "trial_c": 140, "trial_hours": 168,
        "shape": 0.1, "units": 5000, "failures": 8, "target_ppm": 100,
    }  # fmt: skip
    presets = {"The standard's trial": {}, "Heat alone (made up)": heat_alone}
    return Panel("Burn-in to reach a target", plan_burn_in, fields, presets=presets, complete=True)


def against_target(r: BurnIn) -> str:
    """A sentence for a teaching view. Where more than the first year decides, the whole answer is given."""
    if r.target_ppm is None:
        return r.answer
    is_met, ppm = is_within(r.first_year_ppm, r.target_ppm), three_digits(r.first_year_ppm, target=r.target_ppm)
    does = "meets" if is_met else "misses"
    said = f"A burn-in of {show(r.judged_hours)} h gives {ppm} ppm, which {does} {show(r.target_ppm)} ppm."
    if r.wear_share > 1:
        return f"{said} It would wear the parts out, because it uses {percent(r.wear_share, 3)} of their life."
    return f"{said} {r.answer}" if is_met and not r.passed else said


_HELP = [
    "Enter the result of a burn-in trial, which must be of unscreened parts. Leave the planned burn-in blank to find "
    "the shortest one that meets the targets. The method is in the lesson on early failures.",
    "The shape matters most. To fit it, paste your readouts under “Trial readouts”, and link them to the plan. The "
    "plan then follows the whole trial, and its confidence includes the doubt about the shape.",
]
_FOLDS = {
    "": [
        *("units", "failures", "trial_hours", "trial_c", "shape"),
        *("planned_hours", "stress_c", "ea"),
        *("category", "use_c", "duty", "years", "target_ppm", "target_fit"),
    ],
    "Take credit for voltage": ["trial_voltage", "stress_voltage", "use_voltage", "beta"],
}


def dashboard() -> Dashboard:
    plan, trial = burn_in(24).on_screen("Plan", _FOLDS), from_data("burn-in")
    return Dashboard("Burn-in plan", [plan], [trial.on_screen("Trial readouts", trial.folds).feeds(plan)], help=_HELP)
