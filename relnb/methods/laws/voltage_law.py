"""The exponential voltage law, and whether the credit that it claims can be believed. Every method asks here."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from relnb.core.checks import Array
from relnb.core.digits import show
from relnb.core.findings import Finding, warning

# The standard's own example claims 36.6.
MOST_CREDIT = 1000
# Steepness is d ln(AF) / d ln(V): β × V, or the power n. An oxide for a higher voltage is thicker, and its β is lower
# in proportion, so steepness changes little. The standard's example has 10.
MOST_STEEPNESS = 18
# A β in Table 8's range may simply have been copied from it, so it gets less room than a lower one.
LOWEST_PUBLISHED, HIGHEST_PUBLISHED, STEEPEST_PUBLISHED, STEEPEST_OWN = 3, 8, 15, 20
# Past this ratio of the voltages, other mechanisms set in, and only a modest credit is believed.
OVERDRIVE, MOST_OVERDRIVEN = 1.5, 100
# Table 8's coefficients are steeper than that only for logic oxides, and its power law is for the thinnest.
LOGIC_VOLTS, THIN_VOLTS = 3.6, 2.0
NOT_BELIEVED = warning(
    "voltage-credit-not-believed", "The raised voltage claims more than can be believed, so only heat is counted."
)
OVERDRIVEN = warning("voltage-overdrive", f"The test's voltage is over {OVERDRIVE} times that of use.")


def exponential_ageing(beta: float, use: Any, test: Any) -> Array:
    """1 / AF, where AF = exp[β × (test − use)]: voltage and field."""
    return np.asarray(np.exp(beta * (use - test)))


class Credit(NamedTuple):
    """`factor` is what the raised voltage or field adds to heat. `borrowed`: its coefficient suits a lower voltage."""

    factor: float = 1
    borrowed: bool = False
    use_volts: float = 0
    coefficient: float = 0
    most: float = MOST_CREDIT

    @property
    def believed(self) -> bool:
        return self.factor <= self.most and not self.borrowed


def is_borrowed(coefficient: float, volts: float, exponential: bool) -> bool:
    """Whether a coefficient is too steep for an oxide that works at this voltage.

    >>> is_borrowed(4, 2.5, exponential=True), is_borrowed(4, 12, exponential=True)
    (False, True)
    """
    if exponential:
        return volts > LOGIC_VOLTS and coefficient * volts > (
            STEEPEST_PUBLISHED if coefficient >= LOWEST_PUBLISHED else STEEPEST_OWN
        )
    return volts > THIN_VOLTS and coefficient > MOST_STEEPNESS


def judged(
    factor: float, coefficient: float, use_volts: float, test_volts: float, exponential: bool, *, measured: bool = False
) -> Credit:
    """`use_volts` is the highest voltage in use below the test's, or 0. A `measured` coefficient is not borrowed."""
    borrowed = not measured and is_borrowed(coefficient, use_volts, exponential)
    most = MOST_OVERDRIVEN if not measured and test_volts > OVERDRIVE * use_volts > 0 else MOST_CREDIT
    return Credit(factor, borrowed, use_volts, coefficient, most)


def overdriven(use_volts: float | None, test_volts: float | None) -> Iterator[Finding]:
    """The standard's own example goes to 1.36 times the use voltage."""
    if use_volts and test_volts and round(test_volts / use_volts, 9) > OVERDRIVE:
        yield OVERDRIVEN(
            f"The test's {show(test_volts)} V is {show(test_volts / use_volts, 2)} times the "
            f"{show(use_volts)} V of use. Few parts can take that, and the model may not hold so far."
        )


def disbelief(credit: Credit, then: str) -> list[Finding]:
    """The warning on a credit that is not believed. `then` says what follows for this answer."""
    if credit.believed:
        return []
    claim = f"The raised voltage claims a factor of {show(credit.factor, 3)}"
    if credit.borrowed:
        claim = claim if credit.factor > 1.05 else "Part of the use gets a credit for voltage"
        why = (
            f"{claim}, but a coefficient of {show(credit.coefficient)} belongs to a thin oxide for a far lower voltage "
            f"than {show(credit.use_volts)} V. One that is measured on this process will be lower: enter that, or fit "
            "it from a trial."
        )
    else:
        why = (
            f"{claim}. At such a voltage, relnb does not believe a factor above {show(credit.most)}. "
            "Check the voltages and the coefficient."
        )
    return [NOT_BELIEVED(f"{why} {then}")]
