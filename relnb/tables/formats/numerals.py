"""Numbers as people write them."""

import math
import re
from functools import lru_cache

_PLAIN = str.maketrans(
    {chr(c): chr(c - 0xFEE0) for c in range(0xFF01, 0xFF5F)}  # full-width forms
    | dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("\xa0\u2009\u202f\u3000", " ")
    | dict.fromkeys("º˚¡", "°")  # the last is a Mac's degree sign, read as Windows text
    | {"’": "'", "×": "x", "℃": "°c", "℉": "°f"}
)
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
# Anything that may be one number; `marks` says whether it is.
NUMBER = r"[-+]?(?:\d+(?:[.,' ]\d+)*\.?|[.,]\d+)(?:e[-+]?\d+)?"
_VALID = {
    mark: re.compile(
        rf"[-+]?(?:\d+|[1-9]\d{{0,2}}([{group}' ])(?:\d{{3}}\1)*\d{{3}}"
        rf"|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}|(?=[{mark}]\d))(?:[{mark}]\d*)?(?:e[-+]?\d+)?"
    )
    for mark, group in ((".", ","), (",", r"\."))
}


def tidy(text: str) -> str:
    """Lower case, with plain signs and digits, and powers of ten written with e.

    >>> tidy("−1.5×10⁵ ℃")
    '-1.5e5 °c'
    """
    if not text.isascii():
        text = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda m: "^" + m[0].translate(_RAISED), text)
        text = text.translate(_PLAIN)
    text = text.lower()
    return re.sub(r"(?<=\d) ?[x*] ?10\^", "e", text) if "^" in text else text


def marks(number: str) -> str:
    """The decimal marks with which this is a number.

    >>> marks("1.5"), marks("1.234,5"), marks("1,000"), marks("1,2,3")
    ('.', ',', '.,', '')
    """
    return "".join(mark for mark, form in _VALID.items() if form.fullmatch(number))


def plain(numbers: str, mark: str) -> str:
    """Numbers with this decimal mark, as `float` takes them."""
    group = "," if mark == "." else "."
    return numbers.replace(group, "").replace(" ", "").replace("'", "").replace(",", ".")


@lru_cache(maxsize=1024)
def parse_number(text: str) -> tuple[float, ...]:
    """The readings of one typed number. A lone point is always the decimal point.

    >>> parse_number("1,5"), parse_number("1,000"), parse_number("3.125"), parse_number("nan")
    ((1.5,), (1000.0, 1.0), (3.125,), ())
    """
    number = tidy(text).strip()
    possible = marks(number) if number.isascii() else ""
    if "," not in number:
        possible = possible[:1]
    return tuple(x for mark in possible if math.isfinite(x := float(plain(number, mark))))
