"""Numbers as people read them."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def show(value: float, digits: int = 4) -> str:
    """Four significant digits, but every whole digit below a million.

    >>> show(77.64538), show(279359.8), show(7.634e9), show(4.0136e-7), show(60.0)
    ('77.65', '279,360', '7.634 billion', '4.014×10⁻⁷', '60')
    """
    for size, word in ((1e6, "million"), (1e9, "billion")):
        if size <= abs(value) < 1000 * size:
            return f"{precise(value / size, digits)} {word}"
    return precise(value, digits)


def three_digits(value: float, *, up: bool = False, down: bool = False, target: float | None = None) -> str:
    """Three significant digits, or as many more as keep the number on its own side of the `target`.

    >>> three_digits(247_383), three_digits(1201, up=True), three_digits(100.04, target=100), three_digits(2.169e7)
    ('247,000', '1,210', '100.04', '21.7 million')
    """
    value = float(f"{value:.12g}")  # An error in the last bits must not round up.
    rule = ROUND_CEILING if up else ROUND_FLOOR if down else ROUND_HALF_EVEN
    for digits in range(3, 13):
        rounded = float(Context(digits, rule).create_decimal(repr(value)))
        if target is None or ((rounded > target), (rounded < target)) == ((value > target), (value < target)):
            break
    return show(rounded, digits)


def precise(value: float, digits: int = 6) -> str:
    """Enough digits to redo a sum from the working.

    >>> precise(867518), precise(3.1053786), precise(1.5e12)
    ('867,518', '3.10538', '1.5×10¹²')
    """
    if not math.isfinite(value):
        # Every number that is shown passes here, so none can be NaN or infinite.
        raise FloatingPointError("not a finite number")
    if value == 0:
        return "0"
    power = int(f"{value:.{digits - 1}e}".split("e")[1])
    if -4 <= power < 9:
        return _trim(f"{value:,.{max(0, digits - 1 - power)}f}")
    return power_of_ten(value, digits)


def power_of_ten(value: float, digits: int) -> str:
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{_trim(mantissa)}×10{str(int(exponent)).translate(_RAISED)}"


def ten_to_the(power: float) -> str:
    """A number given by its logarithm, which may be too large for a float.

    >>> ten_to_the(2.5), ten_to_the(600.5)
    ('316.2', '3.162×10⁶⁰⁰')
    """
    if abs(power) < 300:
        return precise(10**power, 4)
    whole = math.floor(power)
    return f"{precise(10 ** (power - whole), 4)}×10{str(whole).translate(_RAISED)}"


def percent(fraction: float, digits: int = 4) -> str:
    """A fraction in percent. A value just short of 1 never rounds to 100 %.

    >>> percent(0.6), percent(0.999996)
    ('60 %', '99.9996 %')
    """
    while fraction < 1 and digits < 12 and show(100 * fraction, digits) == "100":
        digits += 1
    return f"{show(100 * fraction, digits)} %"


def p_text(chance: float) -> str:
    return "p < 0.001" if chance < 0.001 else f"p = {show(chance, 2)}"


def count(number: float, noun: str) -> str:
    """A number with its noun.

    >>> count(1, "failure"), count(1540, "unit")
    ('1 failure', '1,540 units')
    """
    text = f"{number:,.0f}" if number == int(number) and number < 1e12 else show(number)
    return f"{text} {noun}{'' if text == '1' else 's'}"


class Span(str):
    """A range in words, which keeps its `ends` for a DataFrame."""

    ends: tuple[float, float]


def span(low: float, high: float, digits: int = 4) -> str:
    """Two ends, or one where they show alike.

    >>> span(3, 8), span(2, 2)
    ('3 to 8', '2')
    """
    text = Span(" to ".join(dict.fromkeys((show(low, digits), show(high, digits)))))
    text.ends = float(low), float(high)
    return text


def round_up(value: float) -> int:
    """The next whole number, forgiving an error in the last bits.

    >>> round_up(206.2), round_up(0.1 * 3 * 10)
    (207, 3)
    """
    return math.ceil(value - min(1e-6, 1e-12 * abs(value)))


def _trim(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
