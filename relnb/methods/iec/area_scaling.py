"""From a small test structure to the whole product, by the weakest link."""

import numpy as np

from relnb.core.checks import FRACTION, POSITIVE, SHAPE, Array
from relnb.core.digits import percent, precise, show
from relnb.core.result import Figure, Result, Step, method
from relnb.methods.hazards import cumulative_hazard
from relnb.methods.iec.wear_out_target import weibull_failed
from relnb.methods.life.mechanism_fits import AREA
from relnb.methods.life.product import scaled_fraction


class AreaScaling(Result):
    """`years` is the product's life. `structure` and `product` are their lines on Weibull paper: x, then y."""

    years: float
    life_ratio: float
    structure_years: float
    fraction: float
    structure: Array
    product: Array


@method("Life of a larger area", "The weakest link, with Weibull lives")
def area_scaling(*, area_ratio: float, shape: float, structure_years: float, fraction: float = 0.001) -> AreaScaling:
    """The product's life to `fraction` failed, if a test structure reaches that fraction at `structure_years`.

    >>> round(area_scaling(area_ratio=10_000, shape=1.5, structure_years=10_000).life_ratio, 8)
    0.00215443
    """
    area, shape = AREA("area_ratio", area_ratio), SHAPE("shape", shape)
    life, fraction = POSITIVE("structure_years", structure_years), FRACTION("fraction", fraction)
    with np.errstate(divide="raise"):
        own = float(scaled_fraction(fraction, 1 / area))
        hazard, own_hazard = cumulative_hazard(fraction), float(-np.log1p(-own))
    ratio = (own_hazard / hazard) ** (1 / shape)
    if not (years := life * ratio):
        raise FloatingPointError("the life underflows")
    ages = np.geomspace(1e-3, 1e3, 61)
    line = weibull_failed(hazard, shape, ages)
    return AreaScaling(
        answer=f"With {show(area)} times the area, the product reaches {percent(fraction)} failed in "
        f"{show(years)} years. That is {show(ratio)} times the life of the test structure. "
        f"The Weibull shape {show(shape)} is assumed.",
        figures=[Figure("Life of the product", years, "years"), Figure("Life of the test structure", life, "years")],
        working=[
            Step(
                f"Share of the structures that have failed when {percent(fraction)} of the products have",
                f"1 − (1 − {precise(fraction)})^(1 / {precise(area)})",
                own,
            ),
            Step("The product's life over the structure's", f"{precise(area)}^(−1 / {precise(shape)})", ratio),
            Step("Life of the product", f"{precise(life)} × {precise(ratio)}", years, "years"),
        ],
        assumptions=[
            "The product fails when its first piece fails, and each piece fails independently of the others.",
            "Every piece is made like the test structure, and has the same voltage and temperature.",
        ],
        cautions=["The product is smaller than the test structure. Is the area ratio upside down?"] * (area < 1),
        years=years,
        life_ratio=ratio,
        structure_years=life,
        fraction=fraction,
        structure=np.array([life * ages, line]),
        product=np.array([years * ages, line]),
    )
