"""The burn-in panel of lesson 6, and its dashboard."""

from collections.abc import Mapping
from typing import Any

from relnb.methods.iec.burn_in import burn_in as plan_burn_in
from relnb.panels.carried import FITTED
from relnb.panels.common_fields import DUTY, EA, STRESS, USE, YEARS, bare, folded, hours, like
from relnb.panels.early_failures import CAR_DUTY, EARLY_SHAPE, OPTIONAL_CONFIDENCE, TRIAL_FAILURES, TRIAL_UNITS
from relnb.panels.life import from_data
from relnb.widgets.dashboard import Dashboard
from relnb.widgets.fields import Loader, Number, decades
from relnb.widgets.panel import Panel

CATEGORIES: dict[str, Mapping[str, Any]] = {
    "Automotive A": {"target_ppm": 1, "target_fit": 10, "duty": CAR_DUTY, "years": 15, "use_c": 100},
    "Automotive B": {"target_ppm": 50, "target_fit": 50, "duty": CAR_DUTY, "years": 15, "use_c": 85},
    "Consumer": {"target_ppm": 500, "target_fit": None, "duty": 1, "years": 10, "use_c": 70},
}


_VOLTS = Number("use_voltage", "Use voltage", 2.5, unit="V", optional=True)
_TRIAL = (
    bare(TRIAL_UNITS, help=TRIAL_UNITS.help),
    bare(TRIAL_FAILURES),
    Number("trial_hours", "Trial, in oven hours", 73, unit="h"),
    Number("trial_c", "Trial temperature", 125, unit="°C"),
    like(
        _VOLTS,
        name="trial_voltage",
        label="Trial voltage",
        value=3.4,
        help="If it is blank, the trial ran at the burn-in voltage.",
    ),
    like(EARLY_SHAPE, help=""),
)
_ACCELERATION = (
    bare(STRESS, label="Burn-in temperature", help="Every temperature here is that of the junction."),
    like(_VOLTS, name="stress_voltage", label="Burn-in voltage", value=3.4),
    bare(USE, value=70),
    like(_VOLTS, help="If only heat speeds up the failures, leave all three voltages blank."),
    bare(EA),
    Number(
        "beta",
        "Voltage coefficient β",
        4,
        "It is 3 to 8 for a logic oxide, and lower for an oxide that works at a higher voltage.",
        unit="1/V",
    ),
)
_LATER = (
    OPTIONAL_CONFIDENCE,
    DUTY,
    YEARS,
    Number(
        "wear_years",
        "Wear-out life",
        100,
        "After this much powered time in use, 0.1 % of the parts have worn out.",
        unit="years",
    ),
    Number(
        "most_hours", "Longest burn-in you accept", 1000, "A target that needs more is called out of reach.", unit="h"
    ),
)


def burn_in(planned_hours: float | None = None) -> Panel:
    category = "It fills in the targets and the use that IEC 60749-43 gives as examples."
    planned = hours(
        "planned_hours",
        "Planned burn-in",
        planned_hours,
        "Enter oven hours to check a plan. Leave it blank to find the shortest burn-in that meets the targets.",
        1,
        1000,
    )
    fields = [
        Loader("category", "Product category", "Consumer", category, loads=CATEGORIES),
        Number("target_ppm", "First-year target", 500, unit="ppm", slider=decades(1, 1000), optional=True),
        Number(
            "target_fit",
            "Later-years target",
            None,
            "This limits the mean failure rate per operating hour. You may leave one of the two targets blank.",
            unit="FIT",
            optional=True,
        ),
        like(planned, optional=True),
        *_ACCELERATION,
        *_TRIAL,
        *folded(*_LATER),
        *FITTED,
    ]
    heat_alone = dict.fromkeys(("use_voltage", "stress_voltage", "trial_voltage")) | {
        "use_c": 55, "stress_c": 140, "trial_c": 140, "trial_hours": 168,
        "shape": 0.1, "units": 5000, "failures": 8, "target_ppm": 100,
    }  # fmt: skip
    presets = {"The standard's trial": {}, "Heat alone (made up)": heat_alone}
    return Panel("Burn-in to reach a target", plan_burn_in, fields, presets=presets)


def dashboard() -> Dashboard:
    plan = burn_in(24)
    return Dashboard("Burn-in plan", [plan], [from_data("burn-in").feeds(plan)])
