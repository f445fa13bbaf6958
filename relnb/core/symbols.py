"""The key under a working: each sign that its formulas use, in words."""

import re
from collections.abc import Iterable

from relnb.core.content import Step

# The pattern that finds a sign, and its sentence.
_SIGNS = {
    r"\bAF\b": "AF is the acceleration factor.",
    "λ": "λ (lambda) is the failure rate.",
    r"\bF(?: =|\()": "F is the share of the units that have failed.",
    r"\bR(?: =|\()": "R is the share of the units that still work.",
    r"\bH =": "H is the accumulated hazard, which is the risk of failure added up over the age.",
    r"\bM =": "M is the upper bound on the mean count of failures.",
    r"\bTj\b": "Tj is the junction temperature.",
    r"\bln t\b|\(t\)": "The letter t is an age.",
    r"\bN\b": "N is the number of units.",
    r"\(k ×": "The letter k is Boltzmann's constant, 8.617 × 10⁻⁵ eV/K.",
    "σ": "σ (sigma) is the spread of the lives.",
    "μ": "μ (mu) places the distribution on the time axis. The longer the lives, the larger it is.",
    "η": "η (eta) is the Weibull scale, the age at which H would reach 1. For early failures it is huge, "
    "and it is not a lifetime.",
    "χ²": "χ² (chi-square) is a value from a standard table, at the confidence and the degrees of freedom in its "
    "brackets. In a spreadsheet it is CHISQ.INV.",
    r"Φ\(": "Φ(z) (phi) is the share of a bell curve that lies below z. In a spreadsheet it is NORM.S.DIST.",
    "Φ⁻¹": "Φ⁻¹ gives the z below which that share of a bell curve lies. In a spreadsheet it is NORM.S.INV.",
    "gamma quantile": "A gamma quantile is a value from a standard table. In a spreadsheet it is GAMMA.INV.",
    r"\bC\(": "C(n, x) is the number of ways to choose x units out of n. In a spreadsheet it is COMBIN.",
    "x!": "x! is 1 × 2 × … × x, and 0! is 1.",
    "Σ": "Σ means “add up”.",
    "∫": "∫ means “the area under the curve”.",
    r"\^": "The sign ^ means “to the power of”.",
}


def key_to(steps: Iterable[Step]) -> str:
    """The sentences for the signs that these steps use.

    >>> key_to([Step("Rate", "λ = 2^3", 8)])
    'λ (lambda) is the failure rate. The sign ^ means “to the power of”.'
    """
    formulas = "\n".join(step.formula for step in steps)
    return " ".join(sentence for pattern, sentence in _SIGNS.items() if re.search(pattern, formulas))
