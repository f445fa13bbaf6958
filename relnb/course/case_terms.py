"""What a trainee may not change in lesson 8's worked review: a target that is lowered mends no fault."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from relnb.methods.burn_in.plan import BurnIn, burn_in
from relnb.methods.profile_checks import check_profile
from relnb.methods.qualification.planned_tests import check_planned_tests
from relnb.reports.inputs import rows_of, same_cells

Inputs = Mapping[str, Any]
_HOTTEST_C = 150
_COEFFICIENTS = "ea", "exponent", "shape"
_BURN_IN_GIVENS = {
    "the use in the burn-in panel is no longer the mission's": ("use_c", "use_voltage", "duty", "years"),
    "the burn-in trial's record was changed": ("units", "failures", "trial_hours", "trial_c", "trial_voltage"),
    "the burn-in's activation energy or β was changed": ("ea", "beta"),
}


def changed_in_plan(now: Inputs, start: Inputs) -> Iterator[str]:
    """A row may be added to the mission, and a test may be longer, larger or somewhat hotter."""
    mission = rows_of(check_profile(now["profile"]))
    if any(row not in mission for row in rows_of(check_profile(start["profile"]))):
        yield "the mission profile was changed"
    if now["fraction"] > start["fraction"] or now["budget"] != start["budget"]:
        yield "the wear-out target was made easier"
    if now["confidence"] < start["confidence"]:
        yield "the plan's confidence was lowered"
    tests = check_planned_tests(now["tests"])
    for given in check_planned_tests(start["tests"]):
        own = [test.cells for test in tests if test.mechanism == given.mechanism]
        if not own:
            yield f"the test “{given.name}” is missing, or has another mechanism"
        if any(cells.get(name) != given.cells.get(name) for cells in own for name in _COEFFICIENTS):
            yield f"a coefficient or the shape of “{given.name}” was changed, with no data for it"
        if (most := given.cells.get("voltage")) and any(cells.get("voltage", 0) > most for cells in own):
            yield f"“{given.name}” runs above the {most:g} V that the regulator allows"
        rise = (now["test_rise_c"] or 0) if most else 0
        if any(c.get("temp_c", c.get("ambient_c", 0) + c.get("rise_c", rise)) > _HOTTEST_C for c in own):
            yield f"“{given.name}” runs above the {_HOTTEST_C} °C that the part can stand"


def changed_in_rate(now: Inputs, start: Inputs) -> Iterator[str]:
    """Nothing in it needs mending, so only a stricter target or confidence is free."""
    if now["target_fit"] is None or now["target_fit"] > start["target_fit"]:
        yield "the FIT target was made easier"
    if now["confidence"] < start["confidence"]:
        yield "the failure rate's confidence was lowered"
    others = start.keys() - {"tests", "target_fit", "confidence"}
    if not same_cells(now["tests"], start["tests"]) or any(now[name] != start[name] for name in others):
        yield "the life tests, their use or their energy were changed"


def changed_in_burn_in(now: Inputs, start: Inputs, plan: BurnIn) -> Iterator[str]:
    """The oven's time and voltage are free. So is the shape, if the burn-in would also do with the trial's."""
    if any(now[name] is None or now[name] > start[name] for name in ("target_ppm", "target_fit")):
        yield "a target of the burn-in was made easier"
    if (now["confidence"] or 0) < start["confidence"]:
        yield "the burn-in's confidence was lowered"
    if now["stress_c"] > _HOTTEST_C:
        yield f"the burn-in runs above the {_HOTTEST_C} °C that the part can stand"
    yield from (said for said, names in _BURN_IN_GIVENS.items() if any(now.get(n) != start[n] for n in names))
    trial = now["fitted_from"]
    if not isinstance(trial, pd.DataFrame) or not same_cells(trial, start["fitted_from"]):
        yield "the burn-in no longer rests on the trial's readouts"
    elif plan.passed:
        trial_s_own = {"shape": None, "fitted_with": None, "planned_hours": plan.judged_hours}
        if not burn_in(**{**now, **trial_s_own}).passed:
            yield "the burn-in meets its targets only with a shape that is not the trial's own"
