"""The same question under each stress law, and whether the data can tell the laws apart."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relnb.core.checks import InputError
from relnb.methods.life.maximum_likelihood import estimate
from relnb.methods.life.product import Product
from relnb.methods.life.use_conditions import OTHER_LAWS, VOLTAGE_LAWS

# A law whose log-likelihood is lower by this much is ruled out. It equals 4 in AICc.
RULED_OUT = 2
VERY_DIFFERENT = 2


class Rival(NamedTuple):
    """The life in use if `stress` follows `law`, and the log-likelihood that this law gains on the chosen one.

    A law that gives no life, as a power law gives none at 0 V, has no `product`.
    """

    stress: str
    law: str
    hours: float
    gain: float
    product: Product | None = None


def side_by_side(product: Product, fraction: float, hours: float) -> list[Rival]:
    """Every law of each fitted stress but temperature, the chosen one included. All mechanisms change law together."""
    problem = product.fit.problem
    return [
        Rival(stress, law, hours, 0, product) if law == own.name else _rival(product, stress, law, fraction)
        for stress, own in problem.laws.items()
        if stress != problem.thermal and all(stress in fit.problem.free for fit in product.fits)
        for law in (VOLTAGE_LAWS if stress == "voltage" else OTHER_LAWS)
    ]


def is_allowed(rival: Rival, laws: Sequence[Rival]) -> bool:
    """Whether it fits nearly as well as the best law for its stress."""
    return rival.gain > max(law.gain for law in laws if law.stress == rival.stress) - RULED_OUT


def rivals(laws: Sequence[Rival], hours: float) -> list[Rival]:
    """The laws that the data allows, and that give a very different life.

    The reciprocal law is always the most hopeful below the test, so it counts only where the data calls for it.
    """
    allowed = (r for r in laws if r.product and is_allowed(r, laws))
    different = (r for r in allowed if not 1 / VERY_DIFFERENT < r.hours / hours < VERY_DIFFERENT)
    return [r for r in different if r.law != "reciprocal" or r.hours < hours or r.gain > RULED_OUT]


def _rival(own: Product, stress: str, law: str, fraction: float) -> Rival:
    none = Rival(stress, law, np.nan, -np.inf)
    try:
        problems = [fit.problem.under(stress, law) for fit in own.fits]
        use = problems[0].condition(dict(zip(problems[0].laws, own.use, strict=True)))
        other = Product([estimate(problem, 0.5, weak=own.is_weak) for problem in problems], use, own.areas)
    except InputError:
        return none
    hours = float(other.lives_at(use[None], fraction)[0])
    return Rival(stress, law, hours, other.loglik - own.loglik, other) if 0 < hours < np.inf else none
