"""The stress laws side by side, in words."""

from collections.abc import Sequence

from relnb.core.digits import percent, show
from relnb.core.result import Cell, Table
from relnb.methods.life.fit_inputs import Problem
from relnb.methods.life.product import Product
from relnb.methods.life.rival_laws import RULED_OUT, Rival, is_allowed
from relnb.methods.life.wording.fit import capital
from relnb.methods.life.wording.grounds import LAW_NAMES, listed, stress_name

TITLES = {"exponential": "Exponential law", "power": "Power law", "reciprocal": "Reciprocal law"}


def named(problem: Problem) -> str:
    """The laws that were a choice, to follow the conditions in a headline."""
    laws = [f"{LAW_NAMES[law.name]} in {stress_name(n)}" for n, law in problem.laws.items() if n != problem.thermal]
    return f", under {listed(laws)}" if laws else ""


def other_life(rival: Rival) -> str:
    fits = "fits the data better" if rival.gain > RULED_OUT else "also fits the data"
    return f"{capital(LAW_NAMES[rival.law])} in {stress_name(rival.stress)} {fits}, and gives {show(rival.hours)} h."


def doubts(rivals: Sequence[Rival], hours: float) -> list[str]:
    """A caution only where the chosen law flatters the part, or is itself ruled out."""
    found = []
    for rival in rivals:
        law = f"{LAW_NAMES[rival.law]} in {stress_name(rival.stress)}"
        if rival.gain > RULED_OUT:
            # Of two laws that both beat the chosen one, the advice is the shorter.
            if not any(r.stress == rival.stress and r.hours < rival.hours and r.gain > RULED_OUT for r in rivals):
                found.append(f"The data favours {law}, which gives {show(rival.hours)} h. Choose that law.")
        elif rival.hours < hours:
            found.append(
                f"The data cannot rule out {law}, which gives {show(rival.hours)} h: "
                f"{show(hours / rival.hours, 3)} times shorter. The limits hold only if the chosen law is right. "
                "Quote the shorter life, unless you know the law from physics, "
                "or from a leg nearer to the conditions of use."
            )
    return found


def tables(product: Product, laws: Sequence[Rival], fraction: float) -> list[Table]:
    life = f"{'Product life' if product.is_scaled else 'Life'} in use to {percent(fraction)} failed (h)"
    columns = "Law", life, "Log-likelihood below the best", "What the data says"
    stresses = {rival.stress: [r for r in laws if r.stress == rival.stress] for rival in laws}
    return [
        Table(f"Laws for {stress_name(stress)}: {_verdict(own)}", columns, [_row(product, r, own) for r in own])
        for stress, own in stresses.items()
    ]


def _verdict(laws: Sequence[Rival]) -> str:
    allowed, fitted = [r.law for r in laws if is_allowed(r, laws)], sum(r.product is not None for r in laws)
    if fitted == 1:
        return "only one gives a life at these levels"
    if len(allowed) == 1:
        return f"the data favours the {allowed[0]} law"
    return f"the data cannot tell {'them' if len(allowed) == len(laws) else f'the {listed(allowed)} laws'} apart"


def _row(chosen: Product, rival: Rival, laws: Sequence[Rival]) -> list[Cell]:
    name = TITLES[rival.law] + " (chosen)" * (rival.product is chosen)
    if rival.product is None:
        return [name, "none", "", "It gives no life at these levels"]
    behind = round(max(r.gain for r in laws) - rival.gain, 2)
    return [name, rival.hours, behind, "Possible" if is_allowed(rival, laws) else f"Unlikely: over {RULED_OUT} below"]
