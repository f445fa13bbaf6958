"""The acceleration models of Table 8. Each is a product of terms with one interface."""

import math
import tomllib
from collections.abc import Callable, Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from relnb.core.checks import CELSIUS, ENERGY, POSITIVE, Array, InputError, Range
from relnb.core.digits import precise, span
from relnb.core.result import Step
from relnb.methods.conventions import SOLDER, ZERO_C
from relnb.methods.laws.arrhenius import arrhenius_step, speed_up
from relnb.methods.laws.voltage_law import exponential_ageing
from relnb.methods.profile_checks import like_a_fraction

# A condition maps a mission profile's column names to a number, or to one for each row.
Condition = Mapping[str, Any]

# Wagner and Pruss's saturation line for water, as IAPWS publishes it.
CRITICAL_K, CRITICAL_KPA = 647.096, 22064.0
SATURATION = (
    (-7.85951783, 1), (1.84408259, 1.5), (-11.7866497, 3),
    (22.6807411, 3.5), (-15.9618719, 4), (1.80122502, 7.5),
)  # fmt: skip


def power_ageing(exponent: float, use: Any, test: Any) -> Array:
    """1 / AF, where AF = (test / use)^n: Black, Peck, Coffin-Manson and the like.

    >>> round(1 / float(power_ageing(4, use=85, test=215)), 1)
    40.9
    """
    return np.asarray(np.divide(use, test) ** exponent)


def vapour_kpa(ambient_c: Any, humidity_pct: Any, conventions: str = "exact") -> Array:
    """The pressure of water vapour in air.

    >>> round(float(vapour_kpa(100, 100)), 1)
    101.4
    """
    celsius = np.asarray(ambient_c, dtype=float)
    if ((celsius < -100) | (celsius > 370)).any():
        raise InputError("The humidity model needs temperatures from -100 °C to 370 °C.")
    if conventions == "iec":  # Tetens's formula, to four digits, gives both printed pressures.
        kpa = 0.611 * 10 ** (7.5 * celsius / (237.3 + celsius)) * np.divide(humidity_pct, 100)
        return np.asarray(np.vectorize(lambda p: float(f"{p:.4g}"), otypes=[float])(kpa))
    ratio = (celsius + ZERO_C) / CRITICAL_K
    power = sum(a * (1 - ratio) ** n for a, n in SATURATION) / ratio
    return np.asarray(CRITICAL_KPA * np.exp(power) * np.divide(humidity_pct, 100))


class Term(NamedTuple):
    """One stress. `ageing` is the rate in use as a share of the rate on test: 1 / AF.

    That way round it is 0, and not infinite, for dry air or no current.
    """

    name: str
    columns: tuple[str, ...]
    coefficient: str
    ageing: Callable[[float, Condition, Condition, str], Array]
    formula: Callable[[float, Condition, Condition, str], str]

    @property
    def symbol(self) -> str:
        """The coefficient's own name, where "exponent" stands for several."""
        return "beta" if self is VOLTAGE else "gamma" if self.columns == ("field",) else self.coefficient

    def __reduce__(self) -> tuple[Callable[[str, int], "Term"], tuple[str, int]]:
        return _term, next((model, terms.index(self)) for model, terms in MODELS.items() if self in terms)


def _term(model: str, place: int) -> Term:
    return MODELS[model][place]


# The terms of a model, each with its coefficient.
Setting = Sequence[tuple[Term, float]]


def _thermal(column: str) -> Term:
    return Term(
        "Temperature",
        (column,),
        "ea",
        lambda ea, use, test, rules: speed_up(ea, test[column], use[column], rules),
        lambda ea, use, test, rules: arrhenius_step(ea, use[column], test[column], rules).formula,
    )


def _exponential(name: str, column: str) -> Term:
    return Term(
        name,
        (column,),
        "exponent",
        lambda b, use, test, _: exponential_ageing(b, use[column], test[column]),
        lambda b, use, test, _: f"AF = exp[{precise(b)} × ({precise(test[column])} − {precise(use[column])})]",
    )


def _power(
    name: str,
    columns: tuple[str, ...],
    level: Callable[[Condition, str], Any] | None = None,
    coefficient: str = "exponent",
) -> Term:
    of = level or (lambda condition, _: condition[columns[0]])
    return Term(
        name,
        columns,
        coefficient,
        lambda n, use, test, rules: power_ageing(n, of(use, rules), of(test, rules)),
        lambda n, use, test, rules: (
            f"AF = ({precise(float(of(test, rules)))} / {precise(float(of(use, rules)))})^{precise(n)}"
        ),
    )


HEAT = _thermal("temp_c")
VOLTAGE = _exponential("Voltage", "voltage")
SWING = _power("Temperature swing", ("swing_c",))
VAPOUR = _power(
    "Vapour pressure, in kPa: the humidity × water's saturation pressure",
    ("ambient_c", "humidity_pct"),
    lambda c, rules: vapour_kpa(c["ambient_c"], c["humidity_pct"], rules),
)
_CURRENT = _power("Current", ("current",))
_DWELL = _power("Length of a cycle", ("cycles_per_day",), lambda c, _: 24 / c["cycles_per_day"], "dwell")

MODELS: dict[str, tuple[Term, ...]] = {
    "Arrhenius": (HEAT,),
    "exponential voltage × Arrhenius": (VOLTAGE, HEAT),
    "exponential field × Arrhenius": (_exponential("Field", "field"), HEAT),
    "power-law voltage × Arrhenius": (_power("Voltage", ("voltage",)), HEAT),
    "Coffin-Manson": (SWING,),
    "Norris-Landzberg": (SWING, _DWELL, HEAT),
    "absolute vapour pressure": (VAPOUR,),
    "Peck": (_power("Relative humidity", ("humidity_pct",)), _thermal("ambient_c")),
    "Black": (_CURRENT, HEAT),
    "substrate current × Arrhenius": (_CURRENT, HEAT),
}

POWERED, CALENDAR, CYCLES = "powered hours", "calendar hours", "cycles"


class Mechanism(NamedTuple):
    """`published` gives each coefficient's (low, usual, high). `clock` is what ages it."""

    label: str
    model: str
    clock: str
    published: Mapping[str, tuple[float, float, float]]

    @property
    def terms(self) -> tuple[Term, ...]:
        return MODELS[self.model]

    def range_of(self, coefficient: str) -> str:
        low, _, high = self.published[coefficient]
        return span(low, high)

    @property
    def columns(self) -> set[str]:
        return {column for term in self.terms for column in term.columns}


def _mechanism(entry: Mapping[str, Any]) -> Mechanism:
    ranges = entry.get("published") or {name: [value] * 3 for name, value in SOLDER.items()}
    return Mechanism(entry["label"], entry["model"], entry["clock"], {name: tuple(own) for name, own in ranges.items()})


CATALOGUE: dict[str, Any] = tomllib.loads(files(__package__).joinpath("mechanisms.toml").read_text(encoding="utf-8"))
MECHANISMS = {key: _mechanism(entry) for key, entry in CATALOGUE["mechanisms"].items()}

EXPONENT = Range("a number from 0 to 200", 0, 200)
DAMP = Range("a relative humidity above 0 and at most 100 %", 0, 100, open_low=True)
COEFFICIENTS = {"ea": ENERGY, "exponent": EXPONENT, "dwell": EXPONENT}
LEVELS = {"temp_c": CELSIUS, "ambient_c": CELSIUS, "humidity_pct": DAMP}


class Levels(NamedTuple):
    """The arguments for use, or for the test, by how their names end."""

    c: Any
    voltage: Any
    field: Any
    current: Any
    humidity_pct: Any
    swing_c: Any
    cycles_per_day: Any


def ending(column: str) -> str:
    return "c" if column in ("temp_c", "ambient_c") else column


# Every coefficient and condition that some model takes.
ARGUMENTS = {*COEFFICIENTS} | {f"{prefix}_{end}" for prefix in ("use", "stress") for end in Levels._fields}


def setting_of(mechanism: Mechanism, given: Mapping[str, Any]) -> Setting:
    """Each term with its checked coefficient, or with the usual one if none is given."""
    setting = []
    for term in mechanism.terms:
        name = term.coefficient
        usual = mechanism.published[name][1]
        setting.append((term, usual if given[name] is None else COEFFICIENTS[name](name, given[name])))
    return setting


def condition(prefix: str, mechanism: Mechanism, levels: Levels) -> dict[str, float]:
    """Those that the mechanism needs. A refusal names its argument, which starts with `prefix`."""
    found = {}
    for column in sorted(mechanism.columns):
        name = f"{prefix}_{ending(column)}"
        found[column] = LEVELS.get(column, POSITIVE)(name, getattr(levels, ending(column)))
        if column == "humidity_pct" and found[column] <= 1:
            raise InputError(like_a_fraction(found[column]), name)
    return found


def ageing(term: Term, coefficient: float, use: Condition, test: Condition, conventions: str) -> Array:
    """A term's 1 / AF. The standard rounds each factor to one decimal before it multiplies."""
    exact = np.asarray(term.ageing(coefficient, use, test, conventions), dtype=float)
    if conventions != "iec":
        return exact
    rounds = (exact > 1e-15) & (exact < 0.1)
    return np.where(rounds, 1 / np.round(1 / np.where(rounds, exact, 1), 1), exact)


def whole_ageing(setting: Setting, use: Condition, test: Condition, conventions: str) -> Array:
    """1 / AF = Π 1 / AFᵢ, over the terms."""
    return np.asarray(math.prod(ageing(term, value, use, test, conventions) for term, value in setting))


class Factor(NamedTuple):
    """An acceleration factor, and each term's part of it as a line of working."""

    whole: float
    parts: tuple[float, ...]
    steps: list[Step]


def factor_of(setting: Setting, use: Condition, test: Condition, conventions: str = "exact") -> Factor:
    """AF = Π AFᵢ, for one use condition."""
    # A term's formula comes before its value, since it refuses a bad level in plain words.
    steps = [
        Step(t.name, t.formula(c, use, test, conventions), float(1 / ageing(t, c, use, test, conventions)))
        for t, c in setting
    ]
    parts = tuple(float(step.value) for step in steps)
    product = Step("The factors multiply", " × ".join(map(precise, parts)), whole := float(np.prod(parts)))
    return Factor(whole, parts, [*steps, product] if steps[1:] else steps)
