"""What an exercise is, how its numbers are drawn, and how an answer is marked."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from numbers import Real
from random import Random
from typing import Any, NamedTuple

from relnb.core.checks import InputError
from relnb.core.digits import precise, round_up
from relnb.core.result import Figure, Result, Table
from relnb.plots import charts
from relnb.plots.chart import Chart
from relnb.tables.typed import typed_readings

# Three digits are within 0.5 %. The rest allows for 273 in place of 273.15.
TOLERANCE = 0.01
EXERCISE, PREDICTION, RECALL = "exercise", "prediction", "recall"
_SHORT = "That is very close, but a little less than is needed. A plan always rounds up."

SLIPS = {
    "kelvin": "You put Celsius into the Arrhenius law. It needs kelvin: add 273.15.",
    "2r": "You used 2r degrees of freedom. A test that stops at a set time has 2r + 2.",
    "device-hours": "You used the hours of one unit. Use device-hours: the number of units times the hours of each.",
    "not units": "That is the number of device-hours. Divide it by the hours of the test to get the units.",
    "no oven": "You left out the acceleration factor. Each hour in the oven is worth many hours in use.",
    "one year": "That is for one year. Multiply it by the number of years.",
    "times parts": "You multiplied the MTBF by the number of parts. More parts fail more often, so divide.",
    "own lot": "You gave each mechanism only the lot in which it appeared. Every lot's device-hours count for both.",
    "gamma": "That is the gamma bound, which is the one to quote. This question asks for the figure by Eq. 6.",
    "summed": "That is Eq. 6, which forgets a mechanism that did not fail. Use the gamma bound.",
    "unseen": "You allowed for nothing below the default 0.7 eV. Take the oxide's energy as the lowest energy.",
    "storage row": "You counted the storage test. Its parts had no power, so its hours do not count.",
    "damp row": "You counted the damp-heat test. Moisture has a law of its own, so report that test separately.",
    "damp failures": "You counted the corroded units. Leave out both the hours and the failures of damp heat.",
    "every row": "You counted every test. Storage and damp heat do not count toward a FIT figure.",
    "one lot": "You counted only one of the lots. Add the device-hours of all three.",
    "pooled": "You pooled two processes whose failures disagree. Use only the test of the new process.",
    "heat alone": "That is for heat alone. The raised voltage gives a second factor.",
    "factors summed": "You added the factors for heat and voltage. Multiply them.",
    "mean temperature": "You used the mean temperature. Find the rate at each temperature, and average the rates.",
    "equal shares": "You gave both temperatures the same weight. Multiply each rate by its share of the time.",
    "hottest row": "That is the rate at the hotter temperature. The part spends only a share of its time there.",
    "half": "You forgot the half: M is χ² divided by 2.",
    "ambient": "You used the temperature of the air. Use the junction's, both on test and in use.",
    "inverted": "The acceleration is upside down. A harsher test is worth more hours in use.",
    "median": "That is the median. The mean of a lognormal is larger, by exp(σ²/2).",
    "sigma unsquared": "You did not square sigma. The mean is the median × exp(σ²/2).",
    "sigma unhalved": "You did not divide σ² by 2. The mean is the median × exp(σ²/2).",
    "log ten": "You took the logarithm to base 10. The Arrhenius law needs the natural logarithm, ln.",
    "oven leader": "That is only the mechanism that fails first in the oven. The other one fails first in use.",
    "one mechanism": "That is the shorter of the two lives. Both mechanisms act, so the part's life is shorter still.",
    "one energy": "You used one activation energy for both mechanisms. Carry each life to use with its own energy.",
    "no shape": "You added 1/t for the two lives. Raise each life to the power of the Weibull shape first.",
    "power": "You raised the ratio to m. Solving for time takes the power 1/m.",
    "point": "That is the point estimate. The question asks for the confidence bound.",
    "duty": "You counted calendar hours. This mechanism runs only while the part is powered.",
    "life for factor": "That is the life in use, in hours. The question asks for the factor.",
    "test heated": "You added the rise on test, but not in use. Add it to both temperatures.",
    "base plate": "You used the base plate's temperatures. Use the channel's, both on test and in use.",
    "survivors dropped": "You left out the survivors. Each of them has a chance too: 1 − F at the end of the test.",
    "fraction": "That is the answer as a fraction. Multiply it by 100 to get percent.",
    "ppm as FIT": "That is the ppm for a year. One FIT is 1 ppm in 1,000 h, and a year has 8,760 h.",
    "by then": "The unit failed between the two readouts. Its chance is the second share minus the first.",
    "one survivor": "You used the survivor's chance only once. Multiply by it once for each survivor.",
    "next row": "You took M from the row for one failure more. Use the row for the failures that were seen.",
    "one heated": "You added the self-heating in use but not on test. Both are junctions.",
    "one in each": "You counted one sensor in each car. Multiply by the number of sensors in a car.",
    "one part": "That is for one part. The rates of all the parts add.",
    "thousand": "You are out by a factor of 1,000. Check the unit: 1 FIT is 1 ppm per 1,000 h.",
    "added": "You added the factors. They multiply.",
    "heat only": "That is the factor for heat alone. Multiply it by the factor for the voltage.",
    "voltage only": "That is the factor for the voltage alone. Multiply it by the Arrhenius factor.",
    "hot row": "That is the hot row alone. The cooler row ages the part too, so add its hours on test.",
    "rows multiplied": "You multiplied each row's hours by its factor. The test is faster than use, so divide.",
    "mean heat": "You averaged the temperatures. Ageing is exponential, so add each row's ageing.",
    "unscreened": "That is for a part with no screening. Start the clock at the screened age.",
    "not subtracted": "That includes the parts that failed in screening. Subtract H at shipment from H a year later.",
    "trial as screening": "You shipped the parts at the trial's age. Production screening is shorter than the trial.",
    "voltage left": "The panel still has the example's voltages. Leave all three blank, or pick “Heat alone”.",
    "new failures": "You used only the new failures of the second count. Use all the failures so far.",
    "no logarithms": "You divided the two ratios. Take the logarithm of each ratio first.",
    "one life": "That time equals one life on test. To show the target, a small sample must run for longer.",
    "no root": "You left out the shape. Raise the ratio in the square brackets to the power 1/m.",
    "field hours": "That time is in hours of use. Divide it by the acceleration factor to get hours in the oven.",
    "percent target": "You put in 0.1 for the target. As a fraction, 0.1 % is 0.001.",
    "no failure": "That plan allows no failure. A plan that allows failures needs more units.",
    "area alone": "You divided the life by the area ratio. Divide it by that ratio to the power 1/m.",
    "area inverted": "You made the larger area live longer. It has more places to fail, so its life is shorter.",
    "area ignored": "That is the life of the test structure. The product has a larger area, and fails sooner.",
    "whole budget": "You gave this mechanism the whole budget. It may have only its share.",
    "77 units": "That is the time for one lot of 77 units. The three lots together have 231.",
    "oven air": "You used the temperature of the oven's air. Add the self-heating to get the junction on test.",
    "poisson": "That is the Poisson approximation. The exact binomial needs slightly fewer units.",
    "level": "That is for 60 % confidence. The question asks for 90 %.",
}


class Mark(NamedTuple):
    """`right` is None where there is no answer to mark. A wrong choice `is_final`: the others would be a gift."""

    right: bool | None
    said: str
    slip: str = ""
    is_final: bool = False


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A calculation has a number as its `answer`, and `slips`: wrong numbers, each under what to tell the trainee.

    A judgement has one of its `options` as the answer; each may map to why it is right or wrong.
    Its `evidence` is the figure that decides it, which the trainee must give too. The `slips` are then that figure's.
    A number is right `within` this share of it, but one that `is_plan` may not fall short.
    `plot` and `table` are shown with the text. `why` is said with the answer, and `steps` lead up to the `solution`.
    A draw that is not `fair` is drawn again.
    """

    text: str
    answer: float | str
    hint: str = ""
    solution: Sequence[Result] = ()
    unit: str = ""
    slips: Mapping[str, float] = field(default_factory=dict)
    options: Any = field(default_factory=dict)
    evidence: Figure | None = None
    plot: Result | Chart | None = None
    table: Table | None = None
    why: str = ""
    steps: Sequence[str] = ()
    within: float = TOLERANCE
    exact: bool = False
    is_plan: bool = False
    fair: bool = True

    def __post_init__(self) -> None:
        options = self.options if isinstance(self.options, Mapping) else dict.fromkeys(self.options, "")
        vars(self).update(options={str(option): why for option, why in options.items()})
        vars(self).update(evidence=self.evidence and Figure(*self.evidence))
        if self.options:
            vars(self).update(answer=str(self.answer))
            if self.answer not in self.options:
                raise InputError(f"The answer “{self.answer}” is not one of the options: {'; '.join(self.options)}.")
        numbers = {"The answer": self.figure.value} if self.figure else {}
        for name, value in (numbers | {f"The slip “{said}”": value for said, value in self.slips.items()}).items():
            if not isinstance(value, Real) or not math.isfinite(value):
                raise InputError(f"{name} must be a number; got {value!r:.40}.")

    @property
    def figure(self) -> Figure | None:
        """The number that is asked for, if one is."""
        return self.evidence if self.options else Figure("Your answer", self.answer, self.unit)

    @property
    def chart(self) -> Chart | None:
        return charts(self.plot)[0] if isinstance(self.plot, Result) else self.plot

    @property
    def slips_said(self) -> dict[str, float]:
        """The slips that recur have short names."""
        return {SLIPS.get(slip, slip): value for slip, value in self.slips.items()}

    @property
    def known_slips(self) -> list[str]:
        """Every sentence that a mark may give as its slip."""
        reasons = (why for option, why in self.options.items() if option != self.answer)
        return [*self.slips_said, *reasons, _SHORT]

    @property
    def stated(self) -> str:
        number = f"{precise(float(self.figure.value), 4)} {self.figure.unit}".strip() if self.figure else ""
        if not self.options:
            return number
        evidence = f"{self.evidence.label}: {number}." if self.evidence else ""
        return _joined(f"{str(self.answer).rstrip('.')}.", evidence, self.options[self.answer], self.why)

    @property
    def tolerance(self) -> float:
        return 0 if self.exact else self.within

    @property
    def clear(self) -> bool:
        """No slip may lie so near the answer, or another slip, as to be taken for it."""
        numbers = [float(self.figure.value), *self.slips.values()] if self.figure else []
        apart = min(4 * self.tolerance, 2 * self.tolerance + 0.02)
        return self.fair and not any(math.isclose(a, b, rel_tol=apart) for a, b in combinations(numbers, 2))

    def mark(self, typed: str, figure: str = "") -> Mark:
        """`typed` is the number or the choice. A choice is judged only once the `figure` that goes with it is right."""
        if not self.options:
            return self._mark_number(typed)
        if typed not in self.options:
            return Mark(None, "Choose one of the answers first.")
        if self.evidence and not (number := self._mark_number(figure)).right:
            return number
        if typed == self.answer:
            return Mark(True, _joined("Right.", self.options[typed], self.why))
        lead = "Your number is right, but not your choice." if self.evidence else "Not right."
        return Mark(False, _joined(lead, self.options[typed]), self.options[typed], is_final=True)

    def _mark_number(self, typed: str) -> Mark:
        assert self.figure
        right, unit = float(self.figure.value), self.figure.unit
        if not (readings := typed_readings(typed.strip().removeprefix(unit), unit)):
            return Mark(None, "Type a number, such as 12.3 or 4.5e6.")

        # The page's own way counts: a comma marks thousands. The other would pass a slip of 1,000 times.
        reading, *others = readings

        def matches(value: float, reading: float = reading) -> bool:
            return abs(reading - value) <= self.tolerance * abs(value)

        if any(matches(right, other) for other in others):
            return Mark(None, f"That can be read in two ways. Write {reading:.10g} or {others[0]:.10g}.")
        if self.is_plan and matches(right) and reading < right * (1 - 1e-9):
            return Mark(False, f"Not yet. {_SHORT}", _SHORT)
        if matches(right) or (self.is_plan and reading == round_up(right)):
            return Mark(True, _joined(f"Right: {self.stated}.", self.why))
        if slip := next((said for said, value in self.slips_said.items() if matches(value)), ""):
            return Mark(False, f"Not yet. {slip}", slip)
        side = "high" if reading > right else "low"
        if self.tolerance and math.isclose(reading, right, rel_tol=self.tolerance + 0.03):
            return Mark(False, f"Not yet. That is a little too {side}. Check your numbers, and keep more digits.")
        return Mark(False, f"Not yet. That is too {side}.")


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def same_name(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("’", "'").split())


class Exercise(NamedTuple):
    """`make` draws a problem from its dice. A prediction or a recall is answered once, and then explained."""

    title: str
    make: Callable[[Random], Problem]
    kind: str = EXERCISE
    is_extra: bool = False  # optional under its old title, by which kept answers know it

    @property
    def is_optional(self) -> bool:
        return self.is_extra or bool(re.search(r"^optional:|\(optional\)$", self.title, re.I))

    def problem(self, name: str, number: int = 1) -> Problem:
        """The same name and number give the same problem, whatever the case and spacing."""
        dice = Random(f"{same_name(name)}/{self.title}/{number}".encode(errors="replace"))
        for _ in range(1000):
            if not isinstance(problem := self.make(dice), Problem):
                raise InputError(f"The function of “{self.title}” must return a Problem.")
            if problem.clear:
                return problem
        raise InputError(f"In every draw of “{self.title}”, a slip is too near the answer or another slip.")
