"""The words of `vocabulary.toml`, made ready to match against cells and headers."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

VOCABULARY: dict[str, Any] = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))
Tokens = tuple[str, ...]

_SPELLINGS = {other: word for word, others in VOCABULARY["spellings"].items() for other in others}
FILLERS = frozenset(VOCABULARY["header_words"]["fillers"])
# Signs and scales, written as the words that they stand for.
_SIGNS = [
    (r"(?<=[a-z]{2})\(s\)", "s"),
    (r"\b(over|in|for) (\d\d? ?(years|yrs?)|life(time)?)\b", " "),
    (r"\((note ?)?\d\)|\[\d\]|<br ?/?>", " "),
    (r"(\bx|[(\[×*]|\bin) ?(1[,. ]?|')?000(?![\d,.]| ?h)('?s\b)?|/ ?1[,. ]?000\b|\b1?,?000'?s\b|\bkilo", " k "),
    (r"(\bx ?|\b)(10\^3|1e\+?0?3|thousands?)\b", " k "),
    (r"(\bx ?)?(10\^6|\b1e\+?0?6)\b", " million "),
    (r"\b([km])(h|hrs?|hours|poh|cycles|cyc)\b", r"\1 \2"),
    (r"\bks(ec)?\b", "k s"),
    (r"\bs[./]s\b", "ss"),
    (r"\bf ?(or|/) ?[sc]\b", "fs"),
    (r"(^|#|/|\bno\.?|\bnumber) ?tested", r"\1 units"),
    (r"#|\bn°", " number "),
    ("%", " pct "),
    ("/", " per "),
    ("@", " at "),
    ("δ|∆", " delta "),
]
_SIGN_PATTERNS = [(re.compile(pattern), plain) for pattern, plain in _SIGNS]
_LETTER = r"[^\W\d_]"


@lru_cache(maxsize=8192)
def all_tokens(text: str) -> Tokens:
    text = re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", text[:200]).replace("10³", "10^3").replace("_", " ")
    text = unicodedata.normalize("NFKD", re.sub("[º¹²³]", " ", text.replace("10⁶", "10^6")))
    text = "".join(c for c in text.lower() if not unicodedata.combining(c))
    for pattern, plain in _SIGN_PATTERNS:
        text = pattern.sub(plain, text)
    return tuple(_SPELLINGS.get(word, word) for word in re.findall(rf"{_LETTER}+|\d+", text))


@lru_cache(maxsize=1024)
def tokens(text: str) -> Tokens:
    """The words of a header or a unit, each in one spelling.

    >>> tokens("No. of DeviceHrs (x1000)")
    ('number', 'device', 'h', 'k')
    """
    return tuple(word for word in all_tokens(text) if word not in FILLERS)


class Phrases:
    """A list of phrases, to find in lower-case text.

    >>> bool(Phrases(["burn in", "humid*"]).within("48 h burn-in")), bool(Phrases(["ac"]).within("package"))
    (True, False)
    """

    def __init__(self, phrases: Iterable[str]) -> None:
        self.phrases = sorted(phrases, key=len, reverse=True)

    @cached_property
    def pattern(self) -> str:
        return "(?:" + "|".join(map(_phrase_pattern, self.phrases)) + ")"

    @cached_property
    def finder(self) -> re.Pattern[str]:
        return re.compile(rf"(?<!{_LETTER}){self.pattern}(?!{_LETTER})")

    @cached_property
    def _whole(self) -> re.Pattern[str]:
        return re.compile(rf"{self.pattern}(?:\.0*|[:*])?")

    def within(self, text: str) -> re.Match[str] | None:
        return self.finder.search(text)

    def whole(self, text: str) -> re.Match[str] | None:
        return self._whole.fullmatch(text)


def _phrase_pattern(phrase: str) -> str:
    parts = re.findall(r"[^\W_]+", phrase.lower()) or [phrase]
    start = r"(?<![\d.])" if phrase[0].isdigit() else ""
    end = f"{_LETTER}*" if phrase.endswith("*") else r"(?!\d)" if phrase[-1].isdigit() else ""
    return start + r"[\W_]{0,3}".join(map(re.escape, parts)) + end


@cache
def words(*names: str) -> Phrases:
    """The lists with these names, such as "cells.failed", as one."""
    phrases = []
    for name in names:
        found: Any = VOCABULARY
        for key in name.split("."):
            found = found[key]
        phrases += found
    return Phrases(phrases)


@cache
def header_words(name: str) -> Phrases:
    return _spelt(VOCABULARY["header_words"][name])


def _spelt(phrases: Iterable[str]) -> Phrases:
    return Phrases(" ".join(tokens(phrase)) + ("*" if phrase.endswith("*") else "") for phrase in phrases)


class HeaderRule(NamedTuple):
    """One way to name a role. With `numbers`, the header may hold any numbers too."""

    names: tuple[Tokens, ...]
    beside: frozenset[str]
    needs: frozenset[str]
    numbers: bool
    first_words: frozenset[str]  # of its names


def _entries(kind: str, role: str) -> list[dict[str, Any]]:
    return [entry for section in (kind, "any") for entry in VOCABULARY["headers"][section].get(role, ())]


@cache
def header_rules(kind: str, role: str) -> list[HeaderRule]:
    def spelt(entry: dict[str, Any], key: str) -> frozenset[str]:
        return frozenset(word for phrase in entry.get(key, ()) for word in all_tokens(phrase))

    return [
        HeaderRule(
            tuple(map(all_tokens, entry.get("names", ()))),
            spelt(entry, "beside"),
            spelt(entry, "needs"),
            entry.get("numbers", False),
            frozenset(all_tokens(name)[0] for name in entry.get("names", ())),
        )
        for entry in _entries(kind, role)
    ]


@cache
def hints(kind: str, role: str) -> Phrases | None:
    phrases = [phrase for entry in _entries(kind, role) for phrase in entry.get("hints", ())]
    return _spelt(phrases) if phrases else None
