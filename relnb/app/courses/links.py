"""A page's links and pictures, made to follow the course file."""

import base64
import posixpath
import re
from contextlib import suppress
from html import escape, unescape
from typing import Any
from urllib.parse import unquote

from relnb.app.courses.notebooks import cells_of, html_of, is_prose, ours, title_of
from relnb.core.checks import InputError
from relnb.course.folder import Course

PICTURES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".gif": "image/gif"}
PICTURES[".svg"] = "image/svg+xml"
LINK = re.compile(r"<a\b([^>]*)>(.*?)</a>", re.S | re.I)
_SOURCE = re.compile(r"""(<img\b(?:"[^"]*"|'[^']*'|[^>"'])*?\ssrc=)("[^"]*"|'[^']*'|[^\s>]+)""", re.I)
_ADDRESS = re.compile(r"""\shref=("[^"]*"|'[^']*'|\S+)""", re.I)
_ELSEWHERE = re.compile(r"(?:https?|ftp|mailto|tel|data):|//", re.I)
_NUMBERED = re.compile(r"^((?:lessons?\s)?)\d+(?=$|\.\s|,\s)", re.I)


def as_text(text: str) -> str:
    """For HTML or Markdown. MathJax would read what stands between two dollar signs as a formula."""
    return re.sub(r"[^\w ,.?]|_", lambda sign: f"&#{ord(sign[0])};", text).replace("&#36;", "<span>&#36;</span>")


def kind_of(name: str) -> str | None:
    return PICTURES.get(posixpath.splitext(name)[1].lower())


def data_address(kind: str | None, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


class Links:
    """Those of one cell. `html` has them mended, and the other fields say what was met on the way.

    For a page that must stand `alone`, the pictures' files are put into it.
    """

    def __init__(self, course: Course | None, page: str, cell: Any, html: str, *, alone: bool = False) -> None:
        self._course, self._page, self._cell, self._alone = course, page, cell, alone
        self.missing_pictures: list[str] = []  # This and the next hold sentences.
        self.dead: list[str] = []
        self.pictures: set[str] = set()
        self.left_out: set[str] = set()
        self.places: list[tuple[str, str]] = []  # a page, and the heading on it
        self.html = LINK.sub(self._link, _SOURCE.sub(self._picture, html))

    def _target(self, address: str) -> tuple[str, str]:
        path, _, place = address.partition("#")
        path = unquote(path.partition("?")[0])
        return posixpath.normpath(posixpath.join(posixpath.dirname(self._page), path)) if path else self._page, place

    def _picture(self, found: re.Match[str]) -> str:
        address = unescape(found[2].strip("\"'"))
        name, _ = self._target(address)
        if address.startswith("attachment:"):
            forms = self._cell.get("attachments", {}).get(unquote(address.removeprefix("attachment:")), {})
            for kind, data in forms.items():
                address = data_address(kind, data.encode()) if "<" in data else f"data:{kind};base64,{data}"
            if not forms:
                self.missing_pictures.append(f"The picture “{address}” is no longer attached to this cell.")
        elif self._course is None or _ELSEWHERE.match(address):
            return found[0]
        elif not kind_of(name):
            self.missing_pictures.append(f"The picture “{address}” must be a PNG, JPEG, GIF or SVG file.")
        elif not self._course.holds(name):
            self.missing_pictures.append(f"The picture “{address}” is missing: the course's folder has no {name}.")
        else:
            self.pictures.add(name)
            address = data_address(kind_of(name), (self._course.folder / name).read_bytes()) if self._alone else address
        return f'{found[1]}"{escape(address)}"'

    def _link(self, found: re.Match[str]) -> str:
        course, (attributes, words), given = self._course, found.groups(), _ADDRESS.search(found[1])
        address = unescape(given[1].strip("\"'")) if given else ""
        if course is None or not words or not address or _ELSEWHERE.match(address):
            return found[0]
        name, place = self._target(address)
        if name in course.pages:
            self.places += [(name, unquote(place))] if place else []
            is_lesson = course.number(name) and name != self._page
            words = _NUMBERED.sub(rf"\g<1>{course.number(name)}", words) if is_lesson else words
            return f"<a{attributes}>{words}</a>"
        if kind_of(name) and course.holds(name):
            self.pictures.add(name)
            return found[0]
        if name in ours().pages or (name.endswith(".ipynb") and course.holds(name)):
            self.left_out.add(name)
            title = as_text(title_of(course if name not in ours().pages else ours(), name))
            words = _NUMBERED.sub(lambda number: f"{number[1]}“{title}”", words)
        elif course.holds(name):
            self.dead.append(f"The link to “{address}” is dead: a trainee can open only pages and pictures.")
        else:
            self.dead.append(f"The link to “{address}” is dead: the course's folder has no {name}.")
        return words if words.lower().startswith("<img") else f"{words} (not in this course)"


def pictures_of(course: Course) -> set[str]:
    """The files that its pages show, or link to."""
    found = set[str]()
    for page in course.pages:
        with suppress(InputError):  # One page that cannot be read must not take the others' pictures.
            for cell in filter(is_prose, cells_of(course, page)):
                found |= Links(course, page, cell, html_of(cell.source)).pictures
    return found
