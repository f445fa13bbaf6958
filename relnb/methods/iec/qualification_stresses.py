"""What is known of each test of a qualification plan."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from relnb.core.checks import Array
from relnb.core.result import Step
from relnb.methods.hazards import fraction_failed
from relnb.methods.iec.acceleration_models import Condition, Setting
from relnb.methods.iec.coefficients import Coefficients
from relnb.methods.iec.planned_tests import Row
from relnb.methods.iec.wear_out_target import Target


class Stress(NamedTuple):
    """`amount` and `use` are of the profile's rows that count. `typical` names the coefficients that were blank.

    `rise` is the self-heating that was added to an air temperature, and None where the table gives the junction's.
    """

    row: Row
    setting: Setting
    condition: Mapping[str, float]
    basis: Coefficients
    amount: Array
    use: Condition
    typical: tuple[str, ...]
    rise: float | None

    @property
    def name(self) -> str:
        return self.row.name

    @property
    def clock(self) -> str:
        return self.row.law.clock

    @property
    def planned(self) -> float:
        return self.row.cells[self.row.duration]

    @property
    def identity(self) -> tuple[object, ...]:
        """Tests are of one mechanism only if they also agree on its coefficients and its shape."""
        return self.row.mechanism, self.basis.values["shape"], *(value for _, value in self.setting)

    @property
    def unused(self) -> list[str]:
        """The columns in which the row has a number that its law does not read."""
        law = self.row.law
        read = {"units", "failures", "shape", "low_c", "temp_c", "ambient_c", self.row.duration, *law.published}
        read |= law.columns | ({"rise_c"} if self.rise is not None else set())
        return [column for column, value in self.row.cells.items() if column not in read and value]


class LifeTest(NamedTuple):
    """One test of the plan. Times are in `unit`; `needed` is unrounded, and for its share of the budget.

    `enough` is less where the plan passes because the other tests leave it more than that share.
    A test `counts` toward the verdict unless another one shows more of the same mechanism.
    """

    name: str
    unit: str
    target: Target
    planned: float
    needed: float
    hazard_shown: float
    rows_on_test: Array
    working: list[Step]
    enough: float = 0
    units: int = 0
    counts: bool = True

    @property
    def fraction_shown(self) -> float:
        return fraction_failed(self.hazard_shown)

    @property
    def one_life(self) -> float:
        """The time on test that ages the mechanism as much as the whole profile does."""
        return self.target.life_on_test


def by_mechanism(stresses: Sequence[Stress]) -> list[list[int]]:
    """The places of each mechanism's tests. All must pass, so the one that rules out most speaks for it."""
    groups: dict[object, list[int]] = {}
    for at, stress in enumerate(stresses):
        groups.setdefault(stress.identity, []).append(at)
    return list(groups.values())


class End(NamedTuple):
    """What the whole plan shows with one coefficient at an end of its range."""

    test: str
    symbol: str
    value: float
    shown: float


class Ranges(NamedTuple):
    """`worst` has every coefficient at its least favourable end."""

    ends: list[End]
    worst: float
