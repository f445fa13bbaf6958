"""The facts about a made-up product: as a file holds them, as a brief tells them, and what they show."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from relnb.core.digits import percent, show
from relnb.core.phrases import listed
from relnb.core.result import Table
from relnb.course.standard_tests import TABLE_4_TESTS
from relnb.methods.burn_in.plan import BurnIn, burn_in
from relnb.methods.conventions import YEAR
from relnb.methods.product.use import ProductUse
from relnb.methods.qualification.plan import Qualification, qualification_plan
from relnb.methods.rates.rate_in_use import FailureRate, failure_rate
from relnb.tables import read_life_tests, read_planned_tests, read_profile

YEARS, FRACTION = 15, 0.001
_THETA, _MILD_C, _HOT_C, _OVEN_C = 50, 50, 90, 125
_FIRST_READOUT, _TRIAL_HOURS, _TRIAL_UNITS, _BURN_IN_C = 2, 96, 100_000, 140
_PROFILE = "Condition, Hours, Junction (°C), Air (°C), Humidity (%), Cycles, Swing (°C), Powered"
# A draw tries many facts on the same few tables.
_profile = lru_cache(16)(read_profile)
_life_tests = lru_cache(16)(read_life_tests)
_planned = lru_cache(16)(read_planned_tests)


class Lot(NamedTuple):
    name: str
    units: int
    failures: int


class Facts(NamedTuple):
    """The first three `lots` are in the file. `unpowered` and `old` are the places of lots that do not count."""

    name: str
    lots: tuple[Lot, ...]
    trial_failures: int
    burn_in_hours: int
    confidence: float
    ea: float
    hours_a_year: int
    hot_percent: int
    use_watts: float
    test_watts: float
    unpowered: int
    old: int
    early_shape: float
    wear_shape: float
    target_ppm: float = 500
    target_fit: float = 500
    operating_hours: int = 1000

    @property
    def confidence_said(self) -> str:
        return percent(self.confidence)

    @property
    def powered_hours(self) -> int:
        return YEARS * self.hours_a_year

    @property
    def rise_c(self) -> float:
        return _THETA * self.use_watts

    @property
    def test_c(self) -> float:
        return _OVEN_C + _THETA * self.test_watts

    @property
    def counted(self) -> list[Lot]:
        return sorted(lot for at, lot in enumerate(self.lots[:3]) if at not in (self.unpowered, self.old))

    @property
    def lot_names(self) -> str:
        return listed(lot.name for lot in self.counted)

    @property
    def unpowered_lot(self) -> str:
        return self.lots[self.unpowered].name

    @property
    def old_lot(self) -> str:
        return self.lots[self.old].name

    @property
    def first_failures(self) -> int:
        return round(self.trial_failures * math.pow(_FIRST_READOUT / _TRIAL_HOURS, self.early_shape))

    @property
    def shape_sum(self) -> str:
        first, last = self.first_failures, self.trial_failures
        shape = math.log(last / first) / math.log(_TRIAL_HOURS / _FIRST_READOUT)
        return f"ln({last} / {first}) / ln({_TRIAL_HOURS} / {_FIRST_READOUT}) = {shape:.3f}"

    @property
    def inputs(self) -> dict[str, dict[str, Any]]:
        """By the tab of the product that holds them."""
        targets = {"target_ppm": self.target_ppm, "target_fit": self.target_fit, "fraction": FRACTION}
        trial = {"units": _TRIAL_UNITS, "failures": self.trial_failures, "trial_hours": _TRIAL_HOURS}
        oven = {"trial_c": _BURN_IN_C, "stress_c": _BURN_IN_C, "planned_hours": self.burn_in_hours}
        agreed = {"confidence": self.confidence, "ea": self.ea}
        return {
            "product": {"name": self.name, "profile": self._profile, "years": YEARS, **targets},
            "failure-rate": {"tests": self._life_tests, **agreed},
            "burn-in": {"shape": self.early_shape, **trial, **oven, **agreed},
            "qualification-plan": {"tests": self._planned_tests, "confidence": self.confidence},
        }

    @property
    def _profile(self) -> str:
        powered, hot, rise = self.powered_hours, self.powered_hours * self.hot_percent / 100, self.rise_c
        return (
            f"{_PROFILE}\n"
            f"Driving, {powered - hot:g}, {_MILD_C + rise:g}, {_MILD_C}, 15, 9000, 55, yes\n"
            f"Hot days, {hot:g}, {_HOT_C + rise:g}, {_HOT_C}, 5, 1000, 85, yes\n"
            f"Parked, {YEARS * YEAR - powered:g}, 23, 23, 65, 0, , no\n"
        )

    @property
    def _life_tests(self) -> str:
        rows = (f"{lot.name}, {lot.units}, 1000, {self.test_c:g}, {lot.failures}" for lot in self.counted)
        return "\n".join(["Lot, Units, Hours, Junction (°C), Failures", *rows])

    @property
    def _planned_tests(self) -> str:
        header, _, *others = TABLE_4_TESTS.splitlines()
        operating = f"Operating life, Heat alone, {self.operating_hours} h, 3 x 77, 135, , , , 0.7, , {self.wear_shape}"
        return "\n".join([header, operating, *others])

    @property
    def brief(self) -> Table:
        """Every draw has the same sentences. Only the numbers and the names of the lots differ."""
        rows = [
            ("Customer", f"The part is powered for {self.hours_a_year:,} h a year, for {YEARS} years."),
            ("Customer", f"Its air is at {_MILD_C} °C, but at {_HOT_C} °C for {self.hot_percent} % of those hours."),
            (
                "Customer",
                f"The targets are {show(self.target_ppm)} ppm in the first year, {show(self.target_fit)} FIT, "
                f"and {percent(FRACTION)} worn out.",
            ),
            ("Customer", f"Every figure needs {self.confidence_said} confidence."),
            ("Customer", f"For defects, both in the FIT and in the burn-in, Ea is agreed as {self.ea} eV."),
            ("Data sheet", f"The part dissipates {self.use_watts} W in use. Its package has {_THETA} °C/W to the air."),
            ("Laboratory", f"The life tests for the FIT ran in air at {_OVEN_C} °C, at {self.test_watts} W a part."),
            ("Laboratory", f"Lot {self.unpowered_lot} stood in that oven with its supply switched off."),
            ("Laboratory", f"Lot {self.old_lot} was made before the change to the present gate oxide."),
            (
                "Laboratory",
                f"In the burn-in trial, {self.first_failures} parts had failed by {_FIRST_READOUT} h, "
                f"and {self.trial_failures} by {_TRIAL_HOURS} h.",
            ),
            ("Laboratory", f"Test structures for operating life wore out with a Weibull shape of {self.wear_shape}."),
        ]
        return Table("The brief (made-up data)", ("From", "Fact"), rows)

    def early(self) -> BurnIn:
        use = ProductUse(profile=_profile(self._profile), years=YEARS)
        given: dict[str, Any] = self.inputs["burn-in"] | {"use_c": use.junction_c(self.ea), "duty": use.duty}
        return burn_in(**given, years=YEARS, target_ppm=self.target_ppm, target_fit=self.target_fit)

    def constant(self) -> FailureRate:
        tests, profile = _life_tests(self._life_tests), _profile(self._profile)
        return failure_rate(tests, profile=profile, ea=self.ea, confidence=self.confidence, target_fit=self.target_fit)

    def wear_out(self, **terms: Any) -> Qualification:
        tests, profile = _planned(self._planned_tests), _profile(self._profile)
        return qualification_plan(profile, tests=tests, confidence=self.confidence, **terms)
