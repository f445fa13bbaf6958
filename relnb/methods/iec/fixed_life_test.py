"""An operating life test of fixed length, such as that of an AEC-Q100 grade, against one condition of use."""

import numpy as np

from relnb.core.checks import CELSIUS, POSITIVE, RISE, Array
from relnb.core.digits import count, percent, round_up, show
from relnb.core.result import Figure, Result, Step, method
from relnb.methods.arrhenius import arrhenius_step, speed_up, temperatures_around, thermal_slips
from relnb.methods.conventions import IEC
from relnb.methods.hazards import fraction_failed
from relnb.methods.iec.wear_out_target import Target
from relnb.methods.iec.wording.wear_out import WEIBULL, hours_working, life_step, target_cautions


class FixedTest(Result):
    """`curves` has the time that equals one life, then the time that shows the target, at each of `temps_c`."""

    one_life: float
    needed: float
    hours: float
    shown: float
    use_c: float
    temps_c: Array
    curves: Array


@method("A standard life test against a mission", IEC)
def fixed_life_test(
    *,
    use_c: float,
    life_hours: float,
    air_c: float,
    test_rise_c: float,
    ea: float,
    shape: float,
    hours: float = 1000,
    units: int = 231,
    fraction: float = 0.001,
    confidence: float = 0.6,
) -> FixedTest:
    """Whether `hours` in air at `air_c` cover `life_hours` at a junction of `use_c`, by heat alone."""
    air, rise, hours = CELSIUS("air_c", air_c), RISE("test_rise_c", test_rise_c), POSITIVE("hours", hours)
    junction = CELSIUS("air_c", air + rise)
    heat = arrhenius_step(ea, use_c, junction)
    target = Target(shape, float(heat.value), life_hours, fraction, confidence, 0)
    test = target.test_of(target.sample(units))
    shown, one_life = fraction_failed(target.hazard_in_life(test.units, hours)), target.life_on_test
    temps = temperatures_around(use_c)
    lives = target.life_hours / speed_up(ea, temps, junction)
    return FixedTest(
        answer=f"{_verdict(hours, one_life, test.hours)} If none of {count(test.units, 'unit')} fails, it shows "
        f"at most {percent(shown, 3)} failed in {show(life_hours)} powered hours, against a target of "
        f"{percent(fraction)}, with {percent(confidence)} confidence. The junction is at {show(junction)} °C on test "
        f"and {show(use_c)} °C in use. Ea = {show(ea)} eV and the Weibull shape {show(shape)} are assumed.",
        figures=[
            Figure("Acceleration", target.acceleration),
            Figure("Equals one life", one_life, "h"),
            Figure("Shows the target", round_up(test.hours), "h"),
        ],
        working=[
            Step("Junction on test: the air plus self-heating", f"{show(air)} + {show(rise)}", junction, "°C"),
            heat,
            life_step(target),
            *hours_working(target, test),
        ],
        assumptions=[WEIBULL, "The test runs at the voltage of use, and this one mechanism has the whole target."],
        cautions=[*target_cautions(target), *thermal_slips(ea, use_c, junction)],
        passed=hours >= test.hours,
        one_life=one_life,
        needed=test.hours,
        hours=hours,
        shown=shown,
        use_c=use_c,
        temps_c=temps,
        curves=np.array([lives, lives * test.hours / one_life]),
    )


def _verdict(hours: float, one_life: float, needed: float) -> str:
    test = f"the test of {show(hours)} h"
    if hours >= needed:
        return f"Pass: {test} is long enough to show the target."
    if hours >= one_life:
        return f"Fail: {test} covers one life, but it is too short to show the target."
    return f"Fail: {test} is shorter than one life, and does not show the target."
