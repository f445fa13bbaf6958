"""The distributions compared, in words."""

from collections.abc import Mapping, Sequence

from relnb.core.checks import InputError
from relnb.core.digits import percent, show
from relnb.core.result import Cell, Figure, Step, Table
from relnb.methods.life.families import FAMILIES
from relnb.methods.life.interval import Interval
from relnb.methods.life.mechanism_fits import Fits, Unfitted
from relnb.methods.life.product import Product
from relnb.methods.life.use_wording.mechanisms import scope
from relnb.methods.life.wording.fit import capital
from relnb.methods.life.wording.grounds import place

# A log-likelihood with its AICc, and a life with its limits.
Quality = tuple[float, float | None]
Life = tuple[float, Interval]
UNSETTLED = "another distribution fits nearly as well"


def refusal(error: InputError) -> str:
    """Why a distribution gives no life, with no argument's name."""
    if isinstance(error, Unfitted):
        return error.reason
    if error.field in ("ea", "known"):
        return "It cannot take the values that were given as known."
    names = {"fraction": "The share asked for", "weak": "A weak fraction", "limits": "Its limits"}
    return f"{names[error.field]} {error.problem}" if error.field in names else str(error)


def answer(fits: Fits, fraction: float, life: Life, label: str, *, is_first: bool) -> str:
    best, (hours, ends) = fits.product, life
    among = "" if is_first else " of those that give a life"
    return (
        f"The {best.family.name} fits best{among}: at {place(best.fit.problem, best.use)} it takes {show(hours)} h "
        f"for {percent(fraction)}{' of products' * best.is_scaled} to fail{scope(fits)} ({ends.text(' h')}; {label})."
    )


def figures(best: Product, close: list[float]) -> list[Figure]:
    if len(close) == 1:
        return [Figure("Best fit", capital(best.family.name)), Figure("Other fits that are close", "None")]
    return [
        Figure("Best fit", capital(best.family.name)),
        Figure(f"Shortest {'product ' * best.is_scaled}life of the close fits", min(close), "h"),
        Figure("Longest life of the close fits", max(close), "h"),
    ]


def table(
    best: Product, fraction: float, fits: dict[str, Quality], lives: dict[str, Life], refused: dict[str, str]
) -> Table:
    columns = "Distribution", "Log-likelihood", "AICc", "Life (h)", "Lower", "Upper"
    rows = [_row(name, fits.get(name), lives.get(name)) for name in fits | refused]
    return Table(
        f"{'Product life' if best.is_scaled else 'Life'} to {percent(fraction)} failed; a lower AICc is better",
        columns,
        rows,
    )


def _row(name: str, fit: Quality | None, life: Life | None) -> list[Cell]:
    quality: list[Cell] = ["no fit", ""]
    if fit is not None:
        loglik, aicc = fit
        quality = [loglik, "too few units" if aicc is None else aicc]
    return [capital(name), *quality, *([life[0], *life[1].cells()] if life else ["none", "", ""])]


def working(models: Mapping[str, Sequence[Step]]) -> list[Step]:
    return [s._replace(label=f"{capital(name)}: {s.label}") for name, steps in models.items() for s in steps]


def assumptions(best: Sequence[str], close: float) -> list[str]:
    return [
        f"A fit is close if its AICc is within {close} of the best. AICc ranks these "
        "distributions against each other; it does not show that any is right.",
        *best[1:],
    ]


def cautions(close: list[float], ranked: bool, refused: dict[str, str]) -> list[str]:
    found = []
    if not ranked:
        found.append("There are too few units for AICc, the score that ranks the fits, so their order means little.")
    if max(close) > 2 * min(close):
        found.append(
            f"Distributions that fit about equally well differ in life by a factor of "
            f"{show(max(close) / min(close), 3)}. "
            "The data cannot choose between them. Use the one that is known to suit the mechanism, "
            "or quote the shortest life."
        )
    for why in dict.fromkeys(refused.values()):
        names = ", ".join(FAMILIES[name].name for name in refused if refused[name] == why)
        found.append(f"No life from the {names}: {why}")
    return found
