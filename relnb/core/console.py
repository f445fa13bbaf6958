"""Text for an output that lacks some letters, as a redirected one does on Windows."""

import codecs
import re
import sys
import unicodedata

_RAISED = re.compile("[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SPELT = {"−": "-", "×": "x", "≤": "<=", "≥": ">=", "≈": "~", "√": "sqrt", "∞": "infinity", "→": "->", "°": " deg"}
_SPELT |= {"Σ": "sum ", "“": '"', "”": '"', "’": "'", "–": "-", "…": "...", "·": "*", "±": "+/-"}


def printable(text: str) -> str:
    """The same text where the output can take it, and else spelt out."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        # Whole, since an exponent of which only some digits are raised would read as another number.
        text = _RAISED.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[0]), text)
        return text.encode(encoding, "relnb.spell").decode(encoding)
    return text


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    name, bare = unicodedata.name(letter, ""), unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    greek = name.rpartition(" ")[2].lower().replace("lamda", "lambda") if name.startswith("GREEK") else ""
    return _SPELT.get(letter) or greek or bare or ascii(letter)[1:-1], error.start + 1


codecs.register_error("relnb.spell", _spell)
