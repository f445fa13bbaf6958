"""The Arrhenius law, and the slips that people make with its inputs."""

import math

from relnb.methods.checks import CELSIUS, ENERGY, InputError
from relnb.methods.digits import precise, show
from relnb.methods.result import Step
from relnb.methods.sources import ZERO_C, conventions_of

HOTTEST_USUAL_C = 250


def arrhenius(*, ea: float, use_c: float, stress_c: float, conventions: str = "exact") -> float:
    """How many hours at `use_c` one hour at `stress_c` is worth. Both are junction temperatures.

    >>> round(arrhenius(ea=0.7, use_c=55, stress_c=125), 3)
    77.645
    """
    rules = conventions_of(conventions)
    use = CELSIUS("use_c", use_c) + rules.zero_c
    stress = CELSIUS("stress_c", stress_c) + rules.zero_c
    energy = ENERGY("ea", ea)
    if min(use, stress) <= 0 or abs(power := energy / rules.k * (1 / use - 1 / stress)) > 600:
        raise InputError(
            f"The acceleration from {use_c:g} °C to {stress_c:g} °C at {ea:g} eV is beyond the "
            "range of a number. Check both temperatures and the activation energy."
        )
    return math.exp(power)


def arrhenius_step(ea: float, use_c: float, stress_c: float, conventions: str = "exact") -> Step:
    """The same factor as a line of working."""
    factor = arrhenius(ea=ea, use_c=use_c, stress_c=stress_c, conventions=conventions)
    rules = conventions_of(conventions)
    use, stress = precise(use_c + rules.zero_c), precise(stress_c + rules.zero_c)
    return Step(
        f"Acceleration from {show(use_c)} °C to {show(stress_c)} °C",
        f"AF = exp[({precise(ea)} / {precise(rules.k)}) × (1/{use} − 1/{stress})]",
        factor,
    )


def kelvin_slip(what: str, celsius: float) -> list[str]:
    """A caution where a temperature is so high that it may have been given in kelvin."""
    if celsius <= HOTTEST_USUAL_C:
        return []
    return [
        f"The {what} is {show(celsius)} °C, which is very hot for a chip. "
        f"If you meant {show(celsius)} K, enter {show(celsius - ZERO_C)} °C."
    ]


def energy_slip(ea: float) -> list[str]:
    """A caution where an activation energy is outside what the documents report."""
    if 0.2 <= ea <= 2:
        return []
    return [
        f"An activation energy of {show(ea)} eV is unusual: "
        "most mechanisms lie between 0.3 and 1.9 eV."
    ]
