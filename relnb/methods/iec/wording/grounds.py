"""What an answer rests on, in words: conditions, coefficients and the credit for voltage."""

from collections.abc import Iterable

from relnb.core.digits import count, percent, show
from relnb.core.result import Step
from relnb.methods.iec.acceleration_models import Condition, Setting
from relnb.methods.iec.coefficients import Coefficients
from relnb.methods.voltage_law import MOST_CREDIT
from relnb.methods.voltage_law import disbelief as disbelief

_LEVELS = {
    "temp_c": "{} °C",
    "ambient_c": "{} °C",
    "voltage": "{} V",
    "field": "{} MV/cm",
    "current": "a current of {}",
    "humidity_pct": "{} % RH",
    "swing_c": "a swing of {} °C",
    "cycles_per_day": "{} cycles a day",
}
_VALUES = {
    "shape": "the Weibull shape {}",
    "ea": "Ea = {} eV",
    "beta": "β = {} per volt",
    "gamma": "γ = {} cm/MV",
    "exponent": "the exponent {}",
    "dwell": "the cycle-time exponent {}",
}
# Heat and a believable voltage together seldom give more.
_MOST_ACCELERATION = 100_000
# A fit's cautions that it is imprecise. A plan has allowed for that.
_ALLOWED_FOR = "rests on only", "barely determined"
FITTED = (
    "The trial does not fix the fitted values exactly, so the answer allows for every value that could explain it. "
    "The Weibull law itself is assumed."
)


def listed(parts: Iterable[str]) -> str:
    """
    >>> listed("a"), listed("abc")
    ('a', 'a, b and c')
    """
    *first, last = parts
    return f"{', '.join(first)} and {last}" if first else last


def capital(words: str) -> str:
    return words[0].upper() + words[1:] if words[0].isascii() else words


def levels(condition: Condition) -> str:
    return listed(form.format(show(condition[name])) for name, form in _LEVELS.items() if name in condition)


def value_of(name: str, value: float) -> str:
    return _VALUES[name].format(show(value))


def values(setting: Setting) -> list[str]:
    return [value_of(term.symbol, value) for term, value in setting]


def assumed(parts: list[str]) -> str:
    return f"{capital(listed(parts))} {'are' if parts[1:] else 'is'} assumed."


def fitted(basis: Coefficients, bounded: bool = True) -> str:
    """`bounded` is False for a point estimate, which has no confidence."""
    parts = [value_of(name, basis.values[name]) for name in basis.fitted]
    were, their = ("were", "their") if parts[1:] else ("was", "its")
    doubt = f", and the confidence includes {their} uncertainty" * bounded
    if basis.unsound:
        doubt = ". Those failures have several mechanisms, so the confidence does not hold: fit each by itself"
    trial = f"{count(basis.failures, 'failure')} among {count(basis.units, 'unit')}"
    return f"{capital(listed(parts))} {were} fitted to {trial}{doubt}."


def origins(basis: Coefficients, *others: str, bounded: bool = True) -> str:
    """Which values were fitted, and which are assumed. `others` are assumed too."""
    typed = [*(value_of(name, value) for name, value in basis.values.items() if name not in basis.fitted), *others]
    return " ".join([*([fitted(basis, bounded)] if basis.fitted else []), *([assumed(typed)] if typed else [])])


def trial_cautions(basis: Coefficients) -> list[str]:
    """The fit's own doubts go wherever its values go."""
    doubts = [caution for caution in basis.cautions if not any(words in caution for words in _ALLOWED_FOR)]
    return [
        *(f"About the fitted trial: {caution}" for caution in doubts if basis.fitted),
        *(
            f"The trial's own data rules out {value_of(name, basis.values[name])}. "
            f"It gives {show(basis.unheld.best[name])}: use that value."
            for name in basis.contradicted
        ),
    ]


def bound_step(label: str, confidence: float, value: float, unit: str) -> Step:
    formula = f"the {percent(confidence)} point of that figure, over the fitted values and the count of failures"
    return Step(f"{label}, with the fit's uncertainty", formula, value, unit)


def bare_factor(factor: float) -> list[str]:
    """For an acceleration that comes as one number, whose parts cannot be judged."""
    if factor <= _MOST_ACCELERATION:
        return []
    return [
        f"An acceleration of {show(factor, 3)} is rarely real. If a raised voltage gives more than "
        f"{show(MOST_CREDIT)} of it, enter the factor for heat alone."
    ]
