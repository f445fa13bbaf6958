"""Findings on an acceleration and on a fitted trial. Every method that takes one asks here."""

from collections.abc import Iterator

import numpy as np

from relnb.core.digits import show
from relnb.core.findings import Finding, note, warning
from relnb.methods.acceleration.coefficients import Coefficients
from relnb.methods.acceleration.grounds import value_of
from relnb.methods.acceleration.models import VOLTAGE, Condition, Mechanism, Setting
from relnb.methods.conventions import conventions_of
from relnb.methods.laws.arrhenius import kelvin_slip
from relnb.methods.laws.voltage_law import LOGIC_VOLTS, MOST_CREDIT, overdriven
from relnb.methods.life.fit_findings import RULED_OUT
from relnb.methods.profile_checks import MOST_RATIO

OUTSIDE_RANGE = warning("coefficient-outside-range", "A coefficient is outside the range that IEC 60749-43 gives.")
THICK_OXIDE = note("thick-oxide-coefficient", "β is below the published range, as suits an oxide for a higher voltage.")
SLOWER = warning("slower-than-use", "The acceleration factor is below 1.")
HUGE_FACTOR = warning("huge-acceleration", "An acceleration is larger than a test can really give.")
MIXED_TRIAL = warning("mixed-trial", "A plan rests on one fit to the failures of several mechanisms.")

_NAMES = {"ea": "Ea", "exponent": "coefficient", "dwell": "cycle-time exponent"}
# Heat and a believable voltage together seldom give more.
_MOST_ACCELERATION = 100_000


def outside_range(mechanism: Mechanism, setting: Setting, use_volts: float | None) -> Iterator[Finding]:
    for term, value in setting:
        low, _, high = mechanism.published[name := term.coefficient]
        if low - 0.004 <= value <= high + 0.004:
            continue
        said = f"The {_NAMES[name]} {show(value)} is outside the published {mechanism.range_of(name)}"
        if term is VOLTAGE and value < low and (use_volts or 0) > LOGIC_VOLTS:
            yield THICK_OXIDE(f"{said}, which is for logic oxides. A lower one is usual at a higher voltage.")
        else:
            yield OUTSIDE_RANGE(f"{said} for “{mechanism.label}”. Use it only if your own measurements support it.")


def on_current(use: Condition, test: Condition) -> Iterator[Finding]:
    """A current keeps the user's own unit, so only its size can show a slip."""
    if "current" in test and test["current"] > MOST_RATIO * np.max(use["current"]) > 0:
        yield HUGE_FACTOR(f"The current on test is over {MOST_RATIO} times that in use. Give both in the same unit.")


def on_conditions(
    mechanism: Mechanism, setting: Setting, use: Condition, test: Condition, factor: float, conventions: str
) -> Iterator[Finding]:
    """For every result that uses a factor between these two conditions."""
    yield from outside_range(mechanism, setting, use.get("voltage"))
    yield from overdriven(use.get("voltage"), test.get("voltage"))
    yield from on_current(use, test)
    if factor < 1:
        yield SLOWER("The factor is below 1: this test ages the mechanism more slowly than use. Check the conditions.")
    for place, at in ("use", use), ("test", test):
        yield from kelvin_slip(f"{place} temperature", at.get("temp_c", at.get("ambient_c", 0)))
    yield from conventions_of(conventions).cautions


def on_bare_factor(factor: float) -> Iterator[Finding]:
    """For an acceleration that comes as one number, whose parts cannot be judged."""
    if factor > _MOST_ACCELERATION:
        yield HUGE_FACTOR(
            f"An acceleration of {show(factor, 3)} is rarely real. If a raised voltage gives more than "
            f"{show(MOST_CREDIT)} of it, enter the factor for heat alone."
        )


def on_trial(basis: Coefficients) -> Iterator[Finding]:
    """The fit's own findings go wherever its values go."""
    said = {"several-mechanisms": basis.unsound, RULED_OUT.name: basis.contradicted}  # in this function's own words
    if basis.unsound:
        yield MIXED_TRIAL(
            "The trial's failures have several mechanisms, so the confidence does not hold. Fit each by itself."
        )
    if basis.fitted:
        yield from (own.reworded(f"About the fitted trial: {own}") for own in basis.findings if not said.get(own.code))
    for name in basis.contradicted:
        yield RULED_OUT(
            f"The trial's own data rules out {value_of(name, basis.values[name])}. "
            f"It gives {show(basis.unheld.best[name])}: use that value."
        )
