"""Bytes to text, and text to cells."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from relnb.core.checks import InputError
from relnb.tables.formats.cells import MAX_COLUMNS, Grid, check_size, make_grid
from relnb.tables.formats.tabbed_text import tabbed_rows

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PAGES = ["cp1252", "cp1251", "cp1250", "cp1253", "cp1255", "gbk", "cp932", "cp949", "cp950"]
# The bytes that UTF-8 could not decode, as Western Windows means them.
_STRAY = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
SPACES = ("  ", " ")


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _marked(data)
    if encoding:
        try:
            return data.decode(encoding)
        except (LookupError, ValueError, TypeError):
            problem = f"{encoding!r:.40} does not decode this file. Choose another, or save it anew."
            raise InputError(problem, "encoding") from None
    if re.search(rb"[\x01-\x08]", data[:4096]) or data.startswith(b"%PDF"):
        raise InputError("This file is not a table. Give CSV or other text, xlsx, xls or ods.")
    try:
        return data.decode()
    except UnicodeDecodeError:
        page = _code_page(data)
    notes.append(f"The file is not UTF-8, and was read as {page}. Check any names with accents.")
    if page == "cp1252":
        return data.decode(errors="surrogateescape").translate(_STRAY)
    return data.decode(page, "replace")


def _marked(data: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    for half, name in ((data[1:200:2], "utf-16-le"), (data[:200:2], "utf-16-be")):
        if half.count(0) > 0.6 * len(half):
            return name
    return None


def _code_page(data: bytes) -> str:
    # Each page has its own bytes for the sign of degrees, and a table is likely to hold one.
    for page in ("gbk", "cp932", "cp949", "cp950", "cp850"):
        signs = [code for sign in ("℃", "℉", "°C", "°F") if (code := sign.encode(page, "ignore"))]
        if re.search(rb"[\d (\[](?:" + b"|".join(map(re.escape, signs)) + rb")(?![A-Za-z])", data):
            return page
    # A detector misjudges a few accents or a few words, so the plain cases come first.
    if not re.search("[\udc80-\udcff]{3}|(\udc83.){3}", data.decode(errors="surrogateescape")):
        return "cp1252"
    words = re.findall(rb"[\x80-\xff]{3,}", data[:200_000])
    if words and all(re.fullmatch(rb".[\xb8\xe0-\xff]+", word) for word in words):
        return "cp1251"
    if re.search(rb"(\x83[\x40-\x96]){3}", data):  # katakana
        return "cp932"
    import charset_normalizer

    sample = b"\n".join(islice((x for x in data.splitlines() if not x.isascii()), 200))
    best = charset_normalizer.from_bytes(sample, cp_isolation=_PAGES).best()
    return best.encoding if best else "cp1252"


def split(text: str, rate: Callable[[Grid], tuple[int, int]]) -> Grid:
    """The cells, by the separator whose first lines `rate` likes best."""
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.I):
        raise InputError("This file is HTML or XML. Save it as xlsx or CSV, or paste its cells.")
    check_size(text.count("\n"), 1)
    head = "\n".join(text[:200_000].split("\n")[:150])
    absent = [mark for mark in ";,|" if mark not in head]  # They all read alike, so the first stands for them.
    ratings = {mark: _try(head, mark, rate) for mark in ("\t", ";", ",", "|", "  ") if mark not in absent[1:]}
    if max(ratings.values()) <= (0, 0, 0):  # a header such as "Failure time" is one cell
        ratings[" "] = _try(head, " ", rate)
    separator = max(ratings, key=ratings.__getitem__)
    return make_grid(_rows(text, separator), separator)


def _try(head: str, separator: str, rate: Callable[[Grid], tuple[int, int]]) -> tuple[int, int, int]:
    """Rows that are too wide count for their separator, so that the table is refused for its width."""
    rows, wide = [], 0
    try:
        for line, cells in _rows(head, separator, whole=False):
            rows.append((line, cells[:MAX_COLUMNS]))
            wide += len(cells) > MAX_COLUMNS
    except InputError:
        pass  # if this separator wins, the whole reading says what is wrong
    return *rate(make_grid(rows, separator)), wide


def _rows(text: str, separator: str, whole: bool = True) -> Iterator[tuple[int, list[str]]]:
    if separator == "  ":
        text = "\n".join(_lined_up(text))
    elif separator == " ":
        text = "\n".join("\t".join(line.split()) for line in io.StringIO(text))
    for line, cells in tabbed_rows(text) if separator.isspace() else _csv_rows(text, separator):
        if whole and len(cells) > MAX_COLUMNS:
            check_size(line, len(cells))
        yield line, cells if cells != [""] else []


def _csv_rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows(cells, separator):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        problem = "a quotation mark is not closed, or a cell is far too long."
        raise InputError(f"Line {line}: {problem}") from None


def _lined_up(text: str) -> Iterator[str]:
    """Lines with tabs for their gaps. Where a line lacks cells, their places under the fullest line show which."""
    cell = re.compile(r"\S+(?: \S+)*")
    spans = ([found.span() for found in cell.finditer(line)] for line in islice(io.StringIO(text), 150))
    columns = max(spans, key=len, default=[])
    for line in io.StringIO(text):
        cells = list(cell.finditer(line))
        if 1 < len(cells) < len(columns) <= MAX_COLUMNS:
            places = [
                [i for i, (a, b) in enumerate(columns) if a < found.end() and found.start() < b] for found in cells
            ]
            under = {place[0]: found[0] for place, found in zip(places, cells, strict=True) if len(place) == 1}
            if len(under) == len(cells):
                yield "\t".join(under.get(i, "") for i in range(len(columns)))
                continue
        yield "\t".join(found[0] for found in cells)


def _swallows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds what looks like a row of the table."""
    tails = ("\n".join(cell.split("\n")[1:]) for cell in cells if "\n" in cell)
    number = re.compile(rf"(^|[{separator}]) ?\d", re.M)
    return any(tail.count(separator) >= max(len(cells) - 1, 1) and number.search(tail) for tail in tails)
