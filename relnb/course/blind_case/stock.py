"""The stock of faults, and how a case is drawn.

The file is drawn first, and the brief is then made to differ from it. So the file cannot tell what its faults are.
"""

from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import Any, NamedTuple

from relnb.core.digits import round_up, three_digits
from relnb.course.blind_case.facts import FRACTION, Facts, Lot

EARLY, LATER = "in the first year", "from early failures in the later years"
CONSTANT, WEAR_OUT = "as the constant rate", "worn out"
QUESTIONS = EARLY, LATER, CONSTANT, WEAR_OUT
_ROUND = tuple(step * ten for ten in (1, 10, 100, 1000) for step in (10, 12, 15, 20, 25, 30, 40, 50, 60, 80))
_PARTS = "Seat controller", "Mirror driver", "Rain sensor", "Audio amplifier", "Display driver", "Door module"
_CLEARLY = 1.1  # No verdict may hang on the rounding of a trainee's own sums.


class Item(NamedTuple):
    """One of the facts. Its `values` run from the hardest on the product to the easiest.

    A fault in it shows at least in the figure for `question`. `said` words the file's, and `told` the brief's.
    """

    label: str
    tabs: str
    taught_in: str
    fact: str
    question: str
    values: Sequence[float]
    said: str
    told: str = ""


# fmt: off
STOCK = (
    Item("Powered hours", "Product tab: the hours of all three rows", "step 1",
         "hours_a_year", WEAR_OUT, (1500, 1200, 900, 700, 500, 400, 300), "{0.powered_hours:,} powered hours",
         "The brief gives 15 × {0.hours_a_year:,} = {0.powered_hours:,}"),
    Item("Share of the hours on hot days", "Product tab: the hours of two rows", "lesson 4",
         "hot_percent", CONSTANT, (50, 40, 30, 20, 15, 10, 5, 2), "{0.hot_percent} % on hot days"),
    Item("Targets", "Product tab", "lesson 6",
         "target_ppm", EARLY, _ROUND, "a first-year target of {0.target_ppm} ppm"),
    Item("Confidence", "Failure rate, Burn-in (under More inputs) and Qualification tabs", "lesson 2",
         "confidence", CONSTANT, (0.95, 0.9, 0.8, 0.7, 0.6), "a confidence of {0.confidence_said}"),
    Item("Activation energy of defects", "Failure rate and Burn-in tabs", "lesson 2",
         "ea", CONSTANT, (0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8), "{0.ea} eV"),
    Item("Junction temperature in use", "Product tab: the junctions of two rows", "lesson 2",
         "use_watts", CONSTANT, (0.6, 0.5, 0.4, 0.3, 0.2, 0.1), "a junction {0.rise_c:g} °C above the air",
         "The brief gives {0.use_watts} W × 50 °C/W = {0.rise_c:g} °C"),
    Item("Junction temperature in the tests for the FIT", "Failure rate tab: every row", "lesson 3",
         "test_watts", CONSTANT, (0.1, 0.2, 0.3, 0.4, 0.5, 0.6), "a junction at {0.test_c:g} °C",
         "The brief gives 125 °C + {0.test_watts} W × 50 °C/W = {0.test_c:g} °C"),
    Item("Lots without power are left out", "Failure rate tab", "lesson 3",
         "unpowered", CONSTANT, (0, 3), "the lots {0.lot_names}",
         "Lot {0.unpowered_lot} must be left out, because it had no power"),
    Item("Lots of an earlier process are left out", "Failure rate tab", "lesson 3",
         "old", CONSTANT, (1, 4), "the lots {0.lot_names}",
         "Lot {0.old_lot} must be left out, because it has the earlier gate oxide"),
    Item("Shape of the early failures", "Burn-in tab", "lesson 6",
         "early_shape", EARLY, (0.35, 0.3, 0.25, 0.2, 0.15, 0.1, 0.05), "a shape of {0.early_shape}",
         "The brief's counts give {0.shape_sum}, which is about {0.early_shape}"),
    Item("Shape of the wear-out", "Qualification tab: the row Operating life", "lesson 7",
         "wear_shape", WEAR_OUT, (1.5, 2, 2.5, 3, 3.5, 4, 5), "a shape of {0.wear_shape}"),
)
# fmt: on
_NOT_DRAWN = "target_ppm", "unpowered", "old"


class Shown(NamedTuple):
    value: float
    target: float
    unit: str
    question: str

    @property
    def is_missed(self) -> bool:
        return self.value > _CLEARLY * self.target

    def __str__(self) -> str:
        value = three_digits(self.value, target=self.target)
        return f"{value} {self.unit} {self.question} (target: {self.target:g} {self.unit})"


_early = lru_cache(16)(Facts.early)


@lru_cache(64)
def shown(facts: Facts, question: str) -> Shown:
    if question == EARLY:
        return Shown(_early(facts).first_year_ppm, facts.target_ppm, "ppm", question)
    if question == LATER:
        return Shown(_early(facts).operating_fit, facts.target_fit, "FIT", question)
    if question == CONSTANT:
        return Shown(facts.constant().safe_fit, facts.target_fit, "FIT", question)
    return Shown(100 * facts.wear_out().shown, 100 * FRACTION, "%", question)


class Case(NamedTuple):
    """The brief tells the `true` facts. The file differs from them in its `faults`, and in items that are `safe`."""

    filed: Facts
    true: Facts
    faults: Sequence[Item]
    safe: Sequence[Item]

    def corrected(self, item: Item) -> Facts:
        """The file, with the truth in this one item."""
        return _with(self.filed, item, getattr(self.true, item.fact))


def draw(dice: Random) -> Case:
    """One case in four has no fault. Every case has a harmless difference, so that to find one decides nothing."""
    filed = true = next(facts for _ in range(100) if (facts := _file(dice)))
    wanted, harmless, items = dice.choice((0, 1, 2, 2)), dice.choice((1, 2, 2)), dice.sample(STOCK, len(STOCK))
    safe: list[Item] = []
    faults: list[Item] = []
    for item in (item for item in items[::-1] if len(safe) < harmless):
        for value in _beside(filed, item)[1][:1]:
            # Fewer powered hours raise the mean FIT of the later years, so even an easier value must be tried.
            if all(_early(_with(facts, item, value)).passed for facts in (true, filed)):
                true, safe = _with(true, item, value), [*safe, item]
    for item in (item for item in items if item not in safe and len(faults) < wanted):
        for value in _beside(filed, item)[0]:
            if all(shown(_with(facts, item, value), item.question).is_missed for facts in (true, filed)):
                true, faults = _with(true, item, value), [*faults, item]
                break
    return Case(filed, true, sorted(faults, key=STOCK.index), sorted(safe, key=STOCK.index))


def _with(facts: Facts, item: Item, value: Any) -> Facts:
    return facts._replace(**{item.fact: value})


def _beside(facts: Facts, item: Item) -> tuple[Sequence[float], Sequence[float]]:
    """The harder values and the easier ones, each with the nearest first."""
    at = item.values.index(getattr(facts, item.fact))
    return item.values[:at][::-1], item.values[at + 1 :]


def _file(dice: Random) -> Facts | None:
    """It meets each target with little to spare, as a plan does that wastes no oven time."""
    names = (f"L{number}" for number in dice.sample(range(2401, 2450), 5))
    failures = 0, 0, dice.randint(0, 1), 0, 0
    lots = tuple(Lot(name, 77 * dice.randint(3, 5), n) for name, n in zip(names, failures, strict=True))
    values: dict[str, Any] = {item.fact: dice.choice(item.values) for item in STOCK if item.fact not in _NOT_DRAWN}
    name = f"{dice.choice(_PARTS)} {dice.randint(100, 999)} (made up)"
    facts = Facts(name, lots, dice.randint(50, 80), dice.choice((24, 36, 48)), unpowered=3, old=4, **values)
    early, constant = facts.early(), facts.constant()
    ppm, fit = (next(r for r in _ROUND if r > 1.03 * x) for x in (early.first_year_ppm, constant.safe_fit))
    if 1.03 * early.operating_fit > fit or constant.cautions:
        return None
    needed = facts.wear_out(budget="each", fraction=0.8 * FRACTION).tests[0].needed
    facts = facts._replace(target_ppm=ppm, target_fit=fit, operating_hours=20 * round_up(needed / 20))
    return facts if all(each.passed and not each.cautions for each in (facts.early(), facts.wear_out())) else None
