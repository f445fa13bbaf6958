"""The first panels of lesson 6, which build up the law of early failures from one lot, and try it on real parts."""

from relnb.core.digits import percent, show
from relnb.core.result import Figure
from relnb.course import examples
from relnb.methods.life.in_use.life_in_use import LifeAtUse, life_at_use
from relnb.methods.teaching import weak_parts
from relnb.panels.early_failures import EARLY_SHAPE, SCREENED, TESTED, TRIAL_FAILURES, TRIAL_UNITS
from relnb.panels.shared.common_fields import CONFIDENCE, duration, folded, like
from relnb.plots.early_failures import counts_and_fit, during_trial
from relnb.tables import read_life_data
from relnb.widgets.argument_fields import Argument
from relnb.widgets.fields import Seed, decades, steps
from relnb.widgets.panel import Panel

_SHAPE = like(EARLY_SHAPE, value=0.3)
_TRIAL = like(TRIAL_UNITS, value=10_000), like(TRIAL_FAILURES, value=200), like(TESTED, value=1000)
_AGE = duration("hours", 100, 1, 1000)
_MEEKER = "Meeker (1987)"


def watch() -> Panel:
    ages = (10, 100, 500, *steps(1000, 20_000, 1000))
    fields = [
        Argument("hours", value=20_000, slider=ages, plays=True),
        Argument("screened_hours", value=10_000, slider=steps(0, 11_000, 1000)),
        Seed(),
    ]
    return Panel("Watch the weak parts fail (simulated)", weak_parts.simulated_lot, fields).teach(
        "screened_hours",
        "hours",
        figure="Failed in the customer's first year",
        say=lambda r: f"By an age of {show(r.hours)} h, {len(r.ages)} of the {r.units:,} parts have failed in all.",
    )


def shape() -> Panel:
    fields = [_SHAPE, _AGE, *folded(*_TRIAL)]
    return Panel("When did the trial's failures happen?", weak_parts.failed_by_age, fields, draw=during_trial)


def accumulated_hazard() -> Panel:
    fields = [like(_AGE, value=10_000, slider=decades(1, 100_000)), _SHAPE, *folded(*_TRIAL)]
    return Panel("The accumulated hazard at any age", weak_parts.failed_by_age, fields)


def first_year() -> Panel:
    fields = [like(SCREENED, value=10_000, slider=steps(0, 40_000, 2000)), _SHAPE, *folded(*_TRIAL)]
    return Panel("The customer's first year", weak_parts.first_year, fields)


def real_trial() -> Panel:
    screened = like(SCREENED, slider=steps(0, 90_000, 5000))
    fields = [screened, EARLY_SHAPE, TRIAL_UNITS, TRIAL_FAILURES, TESTED, CONFIDENCE]
    return Panel("The first year, from the standard's trial", weak_parts.first_year, fields)


def measured() -> Panel:
    """The table is fixed, so that the credit never stands over other data."""
    data = read_life_data(examples.measured("lfp1370"))
    units = int(data["count"].sum())

    def sentence(r: LifeAtUse) -> str:
        whose = f"{percent(r.model.weak_fraction, 1)} of the parts" if r.model.weak_fraction < 1 else "all the parts"
        return f"By this law, {whose} fail in the end. Its shape is {show(r.shape or 0, 2)}."

    return Panel(
        f"{units:,} integrated circuits, measured: {_MEEKER}",
        life_at_use,
        [Argument("weak")],
        draw=lambda r: counts_and_fit(r, _MEEKER),
        fixed={"data": data, "use_c": None, "fraction": 0.001, "life_hours": 13_700},
    ).teach("weak", figure=lambda r: Figure("Failures expected by 13,700 h", units * r.failed), say=sentence)
