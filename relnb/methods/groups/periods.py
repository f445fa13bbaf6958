"""A monitor's dates, date codes or quarters, as numbered periods in the order of time."""

import re
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from relnb.core.checks import Array, InputError
from relnb.core.phrases import quoted
from relnb.core.user_columns import column_named, group_names, others_of
from relnb.methods.groups.ratios import header_of

# Each length of period, from the shortest, with their number in a year.
PER_YEAR = {"day": 365, "week": 52, "month": 12, "quarter": 4, "half-year": 2, "year": 1}
_MONTHS = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"
_Y, _GAP = r"(?:fy|cy)? ?'?(?P<year>(?:19|20)?\d\d)", r"[-/.,_ ]*"
_PARTS = {
    "quarter": (r"q(?:tr|uarter)? ?(?P<n>[1-4])", r"(?P<n>[1-4])q"),
    "half-year": (r"h(?P<n>[12])", r"(?P<n>[12])h"),
    "week": (r"[wkc]?w(?:ee)?k? ?(?P<n>\d\d?)(?!\d)",),
    "month": (rf"(?P<n>{'|'.join(_MONTHS)})[a-z]*",),
}
_FORMS = [
    (length, re.compile(form))
    for length, parts in _PARTS.items()
    for part in parts
    for form in (_Y + _GAP + part, part + _GAP + _Y)
]
_FORMS += [
    ("month", re.compile(r"(?P<year>\d{4})[-/.m](?P<n>\d\d?)")),
    ("month", re.compile(r"(?P<n>\d\d?)[-/.](?P<year>\d{4})")),
]
_FORMS += [("year", re.compile(r"(?=\D|\d{4})" + _Y))]
_DATE_CODE = re.compile(r"code|\bd/?c\b", re.IGNORECASE)
_HEADERS = (
    "period",
    "quarter|qtr",
    "month",
    r"week|\bww|yyww",
    r"date(?! ?code)",
    r"date ?code|\bd/?c\b",
    r"year|\bfy\b",
)


class Periods(NamedTuple):
    """`numbers` counts each row's period from the first. `labels` names each number, and `read` says how."""

    header: str
    length: str
    numbers: Array
    labels: dict[int, str]
    read: str


def year_columns(table: pd.DataFrame) -> list[str]:
    return [name for name in others_of(table) if re.match(r"(?i)(fiscal )?year|fy\b", name)]


def periods_in(table: pd.DataFrame, by: str | None, length: str | None) -> Periods:
    """Without a `length`, days and weeks are gathered into quarters, or into months if they span under a year."""
    column = _column(table, by)
    header, cells = header_of(table, column), group_names(table[column])
    years = [name for name in year_columns(table) if name != column]
    if _DATE_CODE.search(header):  # A spreadsheet drops the first zero of 0941.
        cells = cells.str.replace(r"^(?=\d{3}$)", "0", regex=True)
    codes, texts = pd.factorize(cells.str.lower())
    if years and not any(re.search(r"\d{3}|\d\D+\d", text) for text in texts):  # The year has a column of its own.
        mark = next((m for m, word in (("q", "q"), ("w", "w"), ("m", "mon")) if re.match(word, header.lower())), "")
        parts = cells.str.lower().str.replace(r"^(?=\d+$)", mark, regex=True)
        codes, texts = pd.factorize(group_names(table[years[0]]).str.lower() + parts)
    elif (plain := _numbered(list(texts), codes)) is not None:
        if length:
            raise InputError(f"needs dates, but {quoted(header)} only numbers its periods. Leave it blank.", "period")
        labels = dict(zip(plain.tolist(), cells.tolist(), strict=True))
        return Periods(header, "period", plain, labels, "numbered periods")
    written, read = _spelt_out(list(texts), header.lower())
    found = [_start(text) for text in written]
    if None in found:
        row = int(np.argmax(codes == found.index(None)))
        cell = quoted(cells.iloc[row]) if cells.iloc[row] else "a blank"
        raise InputError(
            f"Row {cells.index[row] + 1} has {cell} in {quoted(header)}, which names no period. "
            "Write it with its year, as in 2024-03-15, 2024-03, 2024 Q1 or the date code 2411."
        )
    starts, own = (
        [each[0] for each in found if each],
        min((each[1] for each in found if each), key=PER_YEAR.__getitem__),
    )
    if length and PER_YEAR[length] > PER_YEAR[own]:
        raise InputError(f"cannot be shorter than the table's own, which is a {own}.", "period")
    usual = "quarter" if (max(starts) - min(starts)).days > 365 else "month"
    length = length or (usual if own in ("day", "week") else own)
    numbers = np.array([day.year * PER_YEAR[length] + (day.month - 1) * PER_YEAR[length] // 12 for day in starts])
    labels = {number - numbers.min(): _label(number, length) for number in numbers.tolist()}
    return Periods(header, length, (numbers - numbers.min())[codes], labels, read or f"{own}s")


def _column(table: pd.DataFrame, by: str | None) -> str:
    """The role "period" stands for whichever column gives the time."""
    if by is not None and str(by).casefold() != "period":
        return column_named(table, by)
    names = [str(name) for name in (*others_of(table), by) if name in table]
    found = [name for words in _HEADERS for name in names if re.search(words, name.lower())]
    found += [name for name in names if re.search(r"\D", first := str(table[name].iloc[0]).lower()) and _start(first)]
    if not found:
        raise InputError("must name a column of dates, date codes or quarters. The table shows none.", "by")
    return max(found, key=lambda name: table[name].nunique() > 2)


def _numbered(texts: list[str], codes: Array) -> Array | None:
    """Periods such as 1, 2, 3 or Q1, Q2, Q3. With no year to go by, the rows must be in order."""
    found = [re.fullmatch(r"(?:[a-z]+ ?)?(\d{1,3})", text) for text in texts if not text.startswith(("fy", "cy"))]
    if len(found) < len(texts) or not all(each and not each[0].startswith(_MONTHS) for each in found):
        return None
    numbers = np.array([int(each[1]) for each in found if each])[codes]
    if (np.diff(numbers) < 0).any():
        raise InputError("The periods have no year, and are not in order. Add the year to each, as in 2024 Q1.")
    return np.asarray(numbers - numbers[0])


def _spelt_out(texts: list[str], header: str) -> tuple[list[str], str]:
    """Codes and dates that only the whole column can settle, and how they were read."""
    # 2024.1 is no month under such a header, nor where no year gets past 4.
    stops_at_four = all(re.fullmatch(r"\d{4}[-/. ][1-4]", text) for text in texts) and len({t[:4] for t in texts}) > 1
    if re.search("quarter|qtr", header) or (stops_at_four and "month" not in header):
        texts = [re.sub(r"^(\d{4})[-/. ]?([1-4])$", r"\1q\2", text) for text in texts]
    if re.search(r"(ww|mm)\W?yy", header):
        texts = [re.sub(r"^(\d\d)([-/. ]?)(\d\d)$", r"\3\2\1", text) for text in texts]
    codes = [re.fullmatch(r"(?:dc ?)?((?:19|20)?\d\d)([-/. ]?)(\d\d)[a-z]?", text) for text in texts]
    parts = [(code[1], int(code[3])) for code in codes if code]
    says_week, says_month = (bool(re.search(words, header)) for words in (r"week|ww", r"month|mm"))
    is_code = says_week or says_month or _DATE_CODE.search(header)
    if len(parts) == len(texts) and (is_code or not all(re.fullmatch(r"(199|20[0-4])\d", text) for text in texts)):
        years, ends = np.ptp([(_year(year), n) for year, n in parts], axis=0)
        if years > 2 * ends and len(parts[0][0]) == 2 and "yy" not in header:
            raise InputError(f"The code {quoted(texts[0])} may end in its year. Write YYWW or WWYY in the header.")
        is_dashed = any(code and code[2] for code in codes)
        could_be_months = max(n for _, n in parts) <= 12 and not says_week
        if could_be_months and not (says_month or is_dashed or len(dict(parts)) > 1):
            raise InputError(f"The code {quoted(texts[0])} may end in a week or in a month. Write which in the header.")
        mark, name = ("m", "month") if says_month or could_be_months else ("w", "week")
        return [f"{_year(year)}{mark}{n}" for year, n in parts], f"codes of a year and a {name}"
    dates = [re.fullmatch(r"(\d\d?)([-/.])(\d\d?)\2((?:\d\d)?\d\d)( .*)?", text) for text in texts]
    if not (cells := [each for each in dates if each]):
        return texts, ""
    first, second = (any(int(each[at]) > 12 for each in cells) for at in (1, 3))
    if first == second and (first or cells[0][2] != "."):
        raise InputError(f"The date {quoted(cells[0][0])} can be read in two ways. Write the dates as in 2024-03-15.")
    month, day = (1, 3) if second else (3, 1)
    written = [f"{_year(d[4])}-{d[month]}-{d[day]}" if d else text for d, text in zip(dates, texts, strict=True)]
    return written, f"dates with the {'month' if second else 'day'} first"


def _year(digits: str) -> int:
    return int(digits) + (0 if len(digits) == 4 else 2000 if int(digits) < 70 else 1900)


def _start(text: str) -> tuple[date, str] | None:
    """A day of the period, and the period's length."""
    length, found = next(((name, each) for name, form in _FORMS if (each := form.fullmatch(text))), ("day", None))
    try:
        if found is None:
            is_whole = re.search(r"\d{4}\D?\d\d?\D?\d|\d\W*[a-z]{3}.*\d\d|^[a-z]{3}.*\d\W+\d{4}", text)
            return (pd.Timestamp(text).date(), length) if is_whole else None
        year, part = _year(found["year"]), found.groupdict().get("n", "1")
        n = _MONTHS.index(part) + 1 if part in _MONTHS else int(part)
        if length == "week":
            return (date.fromisocalendar(year, min(n, 52), 4), length) if n <= 53 else None
        return date(year, (n - 1) * 12 // PER_YEAR[length] + 1, 1), length
    except (ValueError, OverflowError):
        return None


def _label(number: int, length: str) -> str:
    year, n = divmod(number, PER_YEAR[length])
    return {"month": f"{year}-{n + 1:02}", "quarter": f"{year} Q{n + 1}", "half-year": f"{year} H{n + 1}"}.get(
        length, str(year)
    )
