"""A course is a folder, with one small file that lists its pages."""

import os
import posixpath
import re
import tomllib
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from relnb.core.checks import InputError, read_file
from relnb.core.phrases import listed

if TYPE_CHECKING:
    from relnb.reports.settings import Settings

FILE, LANDING, GLOSSARY = "course.toml", "index.ipynb", "glossary.ipynb"
OUR_ID = "relnb"
_KEYS = {"title": str, "id": str, "lessons": list, "pages": list, "settings": str}
_KINDS = {str: "text in quotation marks", list: "a list in square brackets", int: "a whole number"}


class Lesson(NamedTuple):
    file: str
    title: str = ""
    minutes: int = 0
    question: str = ""


@dataclass(frozen=True)
class Course:
    """A page is named by its path from the `folder`, with forward slashes."""

    folder: Path
    title: str
    id: str
    lessons: tuple[Lesson, ...]
    other_pages: tuple[str, ...]
    settings_file: str

    @property
    def pages(self) -> list[str]:
        return [LANDING, *(lesson.file for lesson in self.lessons), *self.other_pages]

    @property
    def settings(self) -> "Settings":
        # Loaded late, since they would double the time that the server takes to start.
        from relnb.reports.files import read_settings
        from relnb.reports.settings import NO_SETTINGS

        return read_settings(self.folder / self.settings_file) if self.settings_file else NO_SETTINGS

    @property
    def browser_key(self) -> str:
        """What sets its work apart in a browser. Ours has none, as in the releases that knew of no other course."""
        return "" if self.id == OUR_ID else self.id

    def number(self, page: str) -> int:
        """From 1, or 0 for a page that is no lesson."""
        return next((at for at, lesson in enumerate(self.lessons, 1) if lesson.file == page), 0)

    def holds(self, name: str) -> bool:
        """Whether it is a file of the folder, and no symbolic link to something else."""
        real = os.path.realpath(self.folder / name) if "\0" not in name else ""
        is_same_kind = Path(real).suffix.lower() == Path(name).suffix.lower()
        return os.path.isfile(real) and Path(real).is_relative_to(self.folder) and is_same_kind


def read_course(folder: str | os.PathLike[str]) -> Course:
    path = Path(folder, FILE).expanduser()
    if not os.path.isfile(path):
        raise InputError(f"{folder} is not a course, as it holds no {FILE}. To start one, run: relnb new-course DIR")
    try:
        return _course(path.resolve().parent, tomllib.loads(read_file(path).decode("utf-8-sig")))
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        advice = "Look there, and on the line above, for a missing comma or quotation mark, or a backslash."
        raise InputError(f"{path} cannot be read: {error}. {advice}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def folder_around(place: Path) -> Path | None:
    """The nearest course that `place` is part of."""
    return next((folder for folder in (place, *place.parents) if os.path.isfile(folder / FILE)), None)


def course_here() -> Course | None:
    """That of this kernel's notebook. Some other program's file of the same name must not stop a panel."""
    with suppress(InputError, OSError):
        if folder := folder_around(Path.cwd()):
            return read_course(folder)
    return None


def _course(folder: Path, given: dict[str, Any]) -> Course:
    _check_keys(given, _KEYS, ("title", "id", "lessons"), "The course")
    if not re.fullmatch(r"[\w-]{1,40}", given["id"], re.ASCII):
        raise InputError("The id must be at most 40 letters, digits or hyphens.")
    lessons, pages = tuple(map(_lesson, given["lessons"])), tuple(map(_page, given.get("pages", ())))
    course = Course(folder, given["title"], given["id"], lessons, pages, given.get("settings", ""))
    # A handout is named after its lesson.
    printed = Counter(Path(page).stem.casefold() for page in (GLOSSARY, *(lesson.file for lesson in lessons)))
    if twice := [name for name, count in (Counter(course.pages) + printed).items() if count > 1]:
        raise InputError(f"“{twice[0]}” is there twice. List a page once, and give each lesson a file name of its own.")
    return course


def _lesson(entry: Any) -> Lesson:
    given: dict[str, Any] = entry if isinstance(entry, dict) else {"file": entry}
    file = _page(given.get("file", ""))
    _check_keys(given, Lesson.__annotations__, (), f"The lesson “{file}”")
    return Lesson(**given)._replace(file=file)


def _page(name: Any) -> str:
    page = posixpath.normpath(str(name).replace("\\", "/"))
    if not page.endswith(".ipynb") or re.search(r"^/|:|(^|/)\.", page):
        example = '"lessons/01-basics.ipynb"'
        raise InputError(f"“{name}” must be a notebook inside the course's folder, and not hidden, such as {example}.")
    return page


def _check_keys(given: dict[str, Any], kinds: dict[str, Any], needed: tuple[str, ...], owner: str) -> None:
    for key, value in given.items():
        if key not in kinds:
            raise InputError(f"{owner} has the unknown key “{key}”. The keys are {listed(kinds)}.")
        if type(value) is not kinds[key]:
            raise InputError(f"{owner} must have {_KINDS[kinds[key]]} as its {key}.")
    if missing := [key for key in needed if not given.get(key)]:
        raise InputError(f"{owner} has no {missing[0]}.")
