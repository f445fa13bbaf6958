"""A table copied from a PDF, in which single spaces part both the columns and the words."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from relnb.tables.formats.cells import LONGEST_TEXT, Grid, make_grid
from relnb.tables.formats.numerals import tidy
from relnb.tables.meaning.cell_forms import BLANK, form_of
from relnb.tables.meaning.roles import BRACKETS, Roles, role_of
from relnb.tables.meaning.units import SIZES, is_unit
from relnb.tables.meaning.vocabulary import tokens

_MOST_LINES, _MOST_WORDS, _MOST_WAYS = 20_000, 40, 300
_TEXT = "text"


def split_by_meaning(text: str, roles: Roles) -> Grid | None:
    """The cells, if one way to part a header suits the lines below it better than any other."""
    lines = [line.strip() for line in text.split("\n")]
    if len(lines) > _MOST_LINES or max(map(len, lines)) > LONGEST_TEXT:
        return None
    ways = []
    for top, line in enumerate(lines[:12]):
        below = [_chunks(other) for other in lines[top + 1 : top + 13] if other]
        for header in islice(_partings(re.findall(rf"{BRACKETS}|\S+", line), roles), _MOST_WAYS):
            if (known := roles.score(header)) >= max(roles.least, 2):
                keys = [role_of(cell, roles) for cell in header]
                suited = sum(_cells(chunks, _measures(header, roles)) is not None for chunks in below)
                # Of the ways that differ only in where a word such as "Test" goes, the most even is kept.
                even = -sum(len(cell.split()) ** 2 for cell in header)
                ways.append(((suited, known - keys.count(None), -len(header), even), top, header, keys))
    if not ways or not (best := max(ways))[0][0] or any(w[0] == best[0] and w[3] != best[3] for w in ways):
        return None
    _, top, header, _ = best
    measures = _measures(header, roles)
    rows = [
        header if line == lines[top] else [line] if at < top else _row(line, measures) for at, line in enumerate(lines)
    ]
    return make_grid(enumerate(rows, 1), "  ")


def _partings(words: Sequence[str], roles: Roles, unknown: int = 2) -> Iterator[list[str]]:
    """Each way to part words into known headers, with a few unknown words between them."""
    if not words:
        yield []
    elif len(words) <= _MOST_WORDS:
        known = [size for size in range(min(6, len(words)), 0, -1) if role_of(" ".join(words[:size]), roles)]
        for size in known or range(1, min(2, len(words)) + 1) if known or unknown else ():
            if not (words[size:] and words[size][0] in "(["):
                for rest in _partings(words[size:], roles, unknown - (not known)):
                    yield [" ".join(words[:size]), *rest]


def _measures(header: list[str], roles: Roles) -> tuple[str, ...]:
    keys = (role_of(cell, roles) for cell in header)
    return tuple(_TEXT if key == "conditions" else roles.by_name[key].measure if key else "one" for key in keys)


def _chunks(line: str) -> list[str]:
    """The words, with each number joined to its unit and to the signs around it."""
    chunks: list[str] = []
    for word in line.split():
        last = chunks[-1] if chunks else ""
        unit = not word[0].isdigit() and word not in "FS" and any(_is_unit(word, measure) for measure in SIZES)
        joins = word in ("x", "×", "/", "=", "to") or re.search(r" ([x×/=]|to)$|[=≥]$", last)
        if last and (joins or (unit and re.search(r"[\d°]$", last)) or word == "°"):
            chunks[-1] += f" {word}"
        else:
            chunks.append(word)
    return chunks


def _is_unit(word: str, measure: str) -> bool:
    return bool(tokens(word)) and all(is_unit(part, measure) for part in tokens(word))


def _row(line: str, measures: tuple[str, ...]) -> list[str]:
    """A line that does not suit the header stays whole, unless it has the numbers of a row."""
    chunks = _chunks(line)
    like_data = sum(chunk[0].isdigit() for chunk in chunks[-3:]) >= 2
    padded = [*chunks, ""] if len(chunks) == len(measures) else chunks
    return _cells(chunks, measures) or (padded if like_data else [line])


def _cells(chunks: list[str], measures: tuple[str, ...]) -> list[str] | None:
    """A text takes one chunk or more. The numbers must fall in the same place however the texts are parted."""
    ways = list(islice(_ways(chunks, measures), 50)) if len(chunks) <= _MOST_WORDS else []
    numbers = {tuple(cell for cell, measure in zip(way, measures, strict=True) if measure != _TEXT) for way in ways}
    # Conditions begin with a figure, so the texts before them take as much as they can without one.
    return max(ways, key=lambda way: (not re.search(r"\d", way[0]), len(way[0]))) if len(numbers) == 1 else None


def _ways(chunks: list[str], measures: tuple[str, ...]) -> Iterator[list[str]]:
    if not measures or len(chunks) < len(measures):
        if not chunks and not measures:
            yield []
        return
    most = len(chunks) - len(measures) + 1 if measures[0] == _TEXT else int(_suits(chunks[0], measures[0]))
    # A text does not end in a bare number, which may be a column that the header lacks.
    for size in (n for n in range(1, most + 1) if n == 1 or not chunks[n - 1].isdecimal()):
        for rest in _ways(chunks[size:], measures[1:]):
            yield [" ".join(chunks[:size]), *rest]


def _suits(chunk: str, measure: str) -> bool:
    cell = tidy(chunk)
    also = "result" if measure == "count" else measure
    return bool(
        measure in ("flag", "one") or re.fullmatch(BLANK, cell) or form_of(cell, measure) or form_of(cell, also)
    )
