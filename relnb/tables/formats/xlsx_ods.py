"""A pass over a zipped workbook's XML before calamine opens it.

Calamine allocates a sheet's whole rectangle, which for one far cell ends the process. It also
gives errors and formulas without a value as blanks, and does not say what is hidden.
"""

import io
import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from typing import IO, NamedTuple
from xml.parsers import expat
from zipfile import ZipFile

from relnb.core.checks import InputError
from relnb.tables.formats.cells import MAX_COLUMNS, check_size, quote
from relnb.tables.formats.number_formats import PERCENT, Dress, dress_of

MAX_UNPACKED = 400 * 2**20
ERROR, UNCOMPUTED = "#ERROR", "#FORMULA"
FAULT = r"#(error|formula|n/a|#+|\S+[!?])"  # the shape of these, and of Excel's own
_HIDDEN = "collapse", "filter"
_AROUND_NUMBER = re.compile(r"(\D*+)\d[\d.,'\xa0]*+(?:[Ee][-+]\d++)?(\D*+)")
Place = tuple[int, int]  # row and column, from 0
Attributes = dict[str, str]


@dataclass
class Marks:
    """What one sheet holds beside its values. One that is `too_large` was not read to its end."""

    name: str = ""
    rows: int = 0
    columns: int = 0
    faults: dict[Place, str] = field(default_factory=dict)
    dressed: dict[Place, Dress] = field(default_factory=dict)
    hidden: list[int] = field(default_factory=list)  # rows, from 1
    hidden_columns: list[int] = field(default_factory=list)  # from 1; they may lie past the last cell
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # in ods only, where calamine cannot find them
    is_ods: bool = False
    too_large: InputError | None = None

    def reach(self, rows: int, columns: int) -> None:
        if rows > self.rows or columns > self.columns:
            self.rows, self.columns = max(rows, self.rows), max(columns, self.columns)
            check_size(self.rows, self.columns, f"Sheet {quote(self.name)}" if self.name else "A sheet")

    def hide_columns(self, first: int, last: int) -> None:
        """Every format lists its columns from left to right."""
        done = self.hidden_columns[-1] if self.hidden_columns else 0
        self.hidden_columns += range(max(first, done + 1), min(last, MAX_COLUMNS) + 1)


def inspect(data: bytes) -> list[Marks]:
    archive = ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
        limit = MAX_UNPACKED // 2**20
        raise InputError(f"This workbook unpacks to over {limit} MB, the limit. Save it as CSV.")
    if archive.testzip():  # a part that is larger than it claims fails its checksum
        raise ValueError("damaged")
    package = _Package(archive)
    return _xlsx(package) if "_rels/.rels" in package.parts else _Ods(archive).sheets


def _parser(start: Callable[[str, Attributes], None]) -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise ValueError("no workbook declares entities")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse
    return parser


class _Link(NamedTuple):
    id: str
    kind: str
    part: str


def _key(name: str) -> str:
    return name.replace("\\", "/").lower()


class _Package:
    """The parts of an xlsx file, found as calamine finds them: in any letter case, with either slash."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.parts = {_key(part.filename): part for part in archive.infolist()}
        if len(self.parts) < len(set(archive.namelist())):
            raise ValueError("calamine might read the other part of the same name")

    def open(self, name: str) -> IO[bytes]:
        return self.archive.open(self.parts[name])

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []
        if name in self.parts:
            parser = _parser(lambda tag, given: found.append((tag.rpartition(":")[2], given)))
            parser.ParseFile(self.open(name))
        return found

    def links(self, name: str) -> list[_Link]:
        """Those of one part, or with no name those of the package."""
        folder, file = posixpath.split(name)
        found = self.elements(posixpath.join(folder, "_rels", f"{file}.rels"))
        return [
            _Link(
                a.get("Id", ""),
                a.get("Type", "").rpartition("/")[2],
                posixpath.join(folder, _key(a["Target"])).lstrip("/"),
            )
            for _, a in found
            if "Target" in a
        ]


def _xlsx(package: _Package) -> list[Marks]:
    (main,) = {link.part for link in package.links("") if link.kind == "officeDocument"}
    book, links = package.elements(main), package.links(main)
    if not book:
        raise ValueError("not xlsx")
    parts = {link.id: link.part for link in links}
    stale = any(a.get("fullCalcOnLoad") in ("1", "true") for _, a in book)
    usual = posixpath.join(posixpath.dirname(main), "styles.xml")
    styles = next((link.part for link in links if link.kind == "styles"), usual)
    dresses = _dresses(package.elements(styles))
    sheets = []
    for given in (a for tag, a in book if tag == "sheet"):
        link = next(value for key, value in given.items() if key.endswith(":id"))
        if link in parts:
            sheet = _Sheet(Marks(given["name"]), dresses)
            try:
                sheet.parser.ParseFile(package.open(parts[link]))
                sheets.append(sheet.finish(stale))
            except InputError as error:  # Calamine loads only the sheets of an xlsx file that are asked for.
                sheets.append(Marks(given["name"], too_large=error))
    return sheets


def _dresses(styles: list[tuple[str, Attributes]]) -> dict[str, Dress]:
    """By the number of the style."""
    first = next((i for i, (tag, _) in enumerate(styles) if tag == "cellXfs"), len(styles))
    # Those that come later are conditional formats, which may use the same numbers.
    own = {a["numFmtId"]: dress_of(a.get("formatCode", "")) for tag, a in styles[:first] if tag == "numFmt"}
    formats = {"9": PERCENT, "10": PERCENT} | own
    used = [formats.get(a.get("numFmtId", "")) for tag, a in styles[first:] if tag == "xf"]
    return {str(i): dress for i, dress in enumerate(used) if dress}


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    return sum((ord(c) - 64) * 26**i for i, c in enumerate(reversed(letters.upper()))) - 1


class _Sheet:
    def __init__(self, marks: Marks, dresses: dict[str, Dress]) -> None:
        self.marks, self.dresses = marks, dresses
        self.parser = _parser(self._start)
        self.row = self.column = -1
        self.cell: Attributes = {}
        self.formulas: dict[Place, str] = {}
        self.texts: set[Place] = set()  # the formulas that give text

    def finish(self, stale: bool) -> Marks:
        # Libraries that cannot calculate store 0 for each formula, and ask Excel to do it.
        for place, value in self.formulas.items():
            # A formula may rightly give empty text.
            if value in ("", "0") if stale else not value and place not in self.texts:
                self.marks.faults.setdefault(place, UNCOMPUTED)
        return self.marks

    def _start(self, tag: str, given: Attributes) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("c", "row"):
            self.parser.CharacterDataHandler = None
        if tag == "c":
            self.cell, self.column = given, self.column + 1
            if name := given.get("r"):
                letters = name.rstrip("0123456789")
                self.row, self.column = int(name[len(letters) :]) - 1, _column(letters)
        elif tag in ("v", "is", "f"):
            self._content(tag, (self.row, self.column))
        elif tag == "row":
            self.row, self.column = int(given.get("r", self.row + 2)) - 1, -1
            if given.get("hidden") in ("1", "true"):
                self.marks.hidden.append(self.row + 1)
        elif tag == "col" and given.get("hidden") in ("1", "true"):
            self.marks.hide_columns(int(given["min"]), int(given["max"]))

    def _content(self, tag: str, place: Place) -> None:
        self.marks.reach(self.row + 1, self.column + 1)
        if self.cell.get("t") == "e":
            self.marks.faults[place] = ERROR
        elif tag == "f":
            self.formulas[place] = ""
            if self.cell.get("t") == "str":
                self.texts.add(place)
        else:
            if place in self.formulas:
                self.parser.CharacterDataHandler = self._value
            if dress := self.dresses.get(self.cell.get("s", "")):
                self.marks.dressed[place] = dress

    def _value(self, text: str) -> None:
        self.formulas[self.row, self.column] += text.strip()


class _Ods:
    def __init__(self, archive: ZipFile) -> None:
        self.sheets: list[Marks] = []
        self.row = self.next_row = self.column = 0
        self.unsaved: list[Place] = []  # the cell being read, if it is a formula with no value
        self.numbers: list[Place] = []  # the cell being read, if it is a number
        self.text = ""  # what that cell shows
        self.parser = _parser(self._start)
        self.parser.ParseFile(archive.open("content.xml"))

    def _start(self, tag: str, given: Attributes) -> None:
        if tag == "table:table":
            self.sheets.append(Marks(given.get("table:name", ""), is_ods=True))
            self.next_row = self.column = 0
        elif tag == "table:table-column":
            first = self.column + 1
            self.column += abs(int(given.get("table:number-columns-repeated", 1)))
            if given.get("table:visibility") in _HIDDEN:
                self.sheets[-1].hide_columns(first, self.column)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += abs(int(given.get("table:number-rows-repeated", 1)))
            if given.get("table:visibility") in _HIDDEN:
                self.sheets[-1].hidden.append(self.row + 1)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            place, self.unsaved, self.numbers, self.text = (self.row, self.column), [], [], ""
            self.parser.CharacterDataHandler = self.parser.EndElementHandler = None
            self.column += abs(int(given.get("table:number-columns-repeated", 1)))
            if any(key.startswith("office:") or key == "table:formula" for key in given):
                self._content(self.sheets[-1], place, given)
        elif tag == "text:p" and self.unsaved:
            self.parser.CharacterDataHandler, self.parser.EndElementHandler = self._shown, self._blank
        elif tag == "text:p" and self.numbers:
            self.text = ""  # A comment's paragraphs come before the cell's own.
            self.parser.CharacterDataHandler, self.parser.EndElementHandler = self._add_text, self._dress

    def _add_text(self, text: str) -> None:
        self.text += text

    def _dress(self, tag: str) -> None:
        if tag == "table:table-cell" and (found := _AROUND_NUMBER.fullmatch(self.text.strip().replace('"', ""))):
            dress = dress_of(f'"{found[1]}"0"{found[2]}"')
            self.sheets[-1].dressed |= dict.fromkeys(self.numbers, dress) if dress else {}

    def _shown(self, _: str) -> None:
        self.unsaved = []

    def _blank(self, _: str) -> None:
        """A formula may rightly give empty text, which LibreOffice saves as an empty paragraph."""
        while self.unsaved:
            del self.sheets[-1].faults[self.unsaved.pop()]

    def _content(self, sheet: Marks, place: Place, given: Attributes) -> None:
        sheet.reach(self.next_row, self.column)
        if sheet.hidden[-1:] == [self.row + 1]:  # equal rows are stored once
            sheet.hidden += range(self.row + 2, self.next_row + 1)
        places = product(range(self.row, self.next_row), range(place[1], self.column))
        if given.get("calcext:value-type") == "error":
            sheet.faults |= dict.fromkeys(places, ERROR)
        elif "table:formula" in given and not _has_value(given):
            self.unsaved = list(places)
            sheet.faults |= dict.fromkeys(self.unsaved, UNCOMPUTED)
        elif given.get("office:value-type") == "percentage":
            sheet.dressed |= dict.fromkeys(places, PERCENT)
        elif given.get("office:value-type") == "float":
            self.numbers = list(places)
        if (span := int(given.get("table:number-rows-spanned", 1))) > 1:
            sheet.merged.append((place, (self.row + span - 1, place[1])))


def _has_value(cell: Attributes) -> bool:
    saved = (cell.get(f"office:{kind}value") for kind in ("", "date-", "time-", "boolean-"))
    return any(saved) or "office:string-value" in cell or cell.get("office:value-type") == "string"
