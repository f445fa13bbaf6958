"""When limits cannot claim their confidence. The thresholds come from simulation."""

import pandas as pd

from relnb.core.digits import count
from relnb.methods.life.fit_inputs import Problem
from relnb.methods.life.maximum_likelihood import Estimate
from relnb.methods.life.mechanism_rows import column_of, labels_of, named

FEW_FAILURES = 10
# A table's note that begins so says that its times were worked out, not observed.
ORIGIN = "Origin: "


def enough_failures(stresses: int, *, held: bool, wald: bool) -> int:
    """The failures with which limits come within three points of their level.

    Each fitted stress, or weak fraction, makes a fitted spread come out smaller, and so needs more.
    A `held` spread needs no more.

    >>> enough_failures(2, held=True, wald=False), enough_failures(1, held=False, wald=False)
    (10, 35)
    """
    return (FEW_FAILURES if held else 15 + 20 * stresses) * (4 if wald else 1)


def mechanisms(problem: Problem) -> list[str]:
    """The mechanisms that the table names for its failures."""
    return named(labels_of(problem.table)) if column_of(problem.table) else []


def origins(table: pd.DataFrame) -> list[str]:
    """What the table says of times that were not observed."""
    return [note.removeprefix(ORIGIN) for note in table.attrs.get("notes", ()) if note.startswith(ORIGIN)]


def shortfall(fit: Estimate, limits: str) -> str:
    """Why the limits are only nominal. It is empty if their confidence holds."""
    problem = fit.problem
    if len(mechanisms(problem)) > 1:
        return "several mechanisms are fitted as one, and that model does not hold"
    if origins(problem.table):
        return "the failure times were calculated, and not observed"
    needed = enough_failures(
        len(problem.free) + fit.likelihood.weak, held=problem.sigma is not None, wald=limits == "wald"
    )
    if 0 < problem.failures < needed:
        return f"the fit has only {count(problem.failures, 'failure')}"
    return ""
