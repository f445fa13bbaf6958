"""Units, in headers and in cells."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from relnb.core.checks import Array
from relnb.methods.conventions import YEAR, ZERO_C

# The size of each unit in the product's own. Cycles have none: they are not a time.
SIZES: dict[str, dict[str, float]] = {
    "time": {"h": 1, "min": 1 / 60, "s": 1 / 3600, "ms": 1 / 3.6e6, "us": 1 / 3.6e9, "days": 24}
    | {"weeks": 168, "months": 730, "years": YEAR, "cycles": 1},
    "temp": {"c": 1, "k": 1, "f": 5 / 9},
    "rise": {"c": 1, "k": 1, "f": 5 / 9},
    "volt": {"v": 1, "mv": 1e-3, "kv": 1e3},
    "energy": {"ev": 1, "mev": 1e-3},
    "count": dict.fromkeys(("pcs", "units", "devices", "parts", "samples"), 1),
    "lots": dict.fromkeys(("lot", "lots", "batches", "pcs"), 1),
    "cycles": {"cycles": 1},
    "percent": {"pct": 1, "rh": 1, "fraction": 100},
}
# The measures that have several units, each with the one that relnb uses.
CONVERTED = {"time": "h", "temp": "c", "rise": "c", "volt": "v", "energy": "ev"}
# The readouts that nearly every life test uses, in hours.
USUAL_READOUTS = (24, 48, 96, 168, 250, 336, 500, 504, 750, 1000, 1008, 1500, 2000)
_SCALES = {"k": 1e3, "million": 1e6, "m": 1e6, "billion": 1e9}
_ZEROS = {"k": ZERO_C, "f": 32}
_NAMES = {"h": "hours", "min": "minutes", "s": "seconds", "ms": "milliseconds", "us": "microseconds"}
_NAMES |= {"c": "°C", "k": "kelvin", "f": "°F", "mv": "mV", "kv": "kV", "mev": "meV"}
_NAMES |= {"v": "volts", "ev": "eV"}
_LENGTHS = "cm", "mm", "um", "μm", "nm", "mil"
MIXED, STRANGE = "mixed", "strange"  # several units at once, and one that is not known


@dataclass(frozen=True)
class Unit:
    name: str = ""
    scale: float = 1

    def size(self, measure: str) -> float:
        return self.scale * SIZES.get(measure, {}).get(self.name, 1)

    def convert(self, values: Array, measure: str) -> Array:
        if measure == "temp" and self.name in _ZEROS:  # rounded, so that 398.15 K is just 125
            return ((values - _ZEROS[self.name]) * self.size(measure)).round(10)
        size = self.size(measure)
        product = values * size
        # A second rounding takes 258.72 thousand to 258,720 and not to a hair above.
        near = product.round(6)
        return product if size == 1 else np.where(np.isclose(product, near, 1e-14, 0), near, product)

    def __str__(self) -> str:
        name = _NAMES.get(self.name)
        scale = {1: "", 1e3: "thousands", 1e6: "millions", 1e9: "billions"}[self.scale]
        return " of ".join(filter(None, (scale, name or self.name)))


def is_unit(word: str, measure: str) -> bool:
    return word in SIZES.get(measure, ()) or (word in _SCALES and measure in ("time", "count", "cycles"))


def per_length(words: tuple[str, ...]) -> str:
    """The thickness in a unit such as kV/mm, or ""."""
    return next(
        (word for before, word in pairwise(words) if word in _LENGTHS and before in ("per", *SIZES["volt"])), ""
    )


@lru_cache(maxsize=1024)
def unit_in(words: tuple[str, ...], measure: str) -> Unit:
    """The unit that these words name; MIXED where they name several, or a rate."""
    if "at" in words:  # "hours at 398 K"
        words = words[: words.index("at")]
    names = [w for w in words if w in SIZES.get(measure, ())]
    scales = [w for w in words if w not in names and is_unit(w, measure)]
    text = " ".join(words)
    if measure == "volt" and (length := per_length(words)):
        return Unit(f"{''.join(names[-1:])}/{length}")  # No thickness is known, so it is never converted.
    if measure in ("count", "lots"):
        return Unit(MIXED if "pct" in words else "", _SCALES.get("".join(words[-1:]), 1))
    if measure == "time" and (
        re.search(r"\bpct\b|per (days|weeks|months|years|cycles)", text)
        or ("m" in scales and not {"h", "cycles"} & set(names))  # minutes, months or millions
    ):
        return Unit(MIXED)
    if len(set(names)) > 1 and measure != "percent":
        return Unit(MIXED)
    return Unit(names[-1] if names else "", _SCALES[scales[0]] if scales else 1)
