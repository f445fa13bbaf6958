"""Copies of a course: a new one from ours, and a trainee's on a hub. No file is ever overwritten."""

import glob
import json
import os
import re
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from relnb.app.courses.links import PICTURES
from relnb.app.courses.notebooks import ours
from relnb.core.checks import InputError
from relnb.course.folder import FILE, LANDING, Course

# What a lesson may read. A list of names is .txt, and the key and the handouts are .html.
_DATA = {".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".json", ".toml", ".py"}
_READ = {*_DATA, *PICTURES}
_WELCOME = "# The course's title goes here\n\nWork through the lessons in their order."
_LESSONS = f"## Learn a method\n\n| Lesson |\n|---|\n| The served page lists the lessons of {FILE} here. |"


def files_of(course: Course) -> dict[str, bytes]:
    """Its pages, and the tables and pictures that they may read."""
    paths = (path.relative_to(course.folder) for path in sorted(course.folder.rglob("*")))
    names = (path.as_posix() for path in paths if path.suffix.lower() in _READ)
    wanted = [*course.pages, *(name for name in names if not re.search(r"(^|/)\.", name))]
    return {name: (course.folder / name).read_bytes() for name in wanted if course.holds(name)}


def data_saved(course: Course) -> dict[str, int]:
    """When each table or module was saved, down to the third level of folders."""
    names = (name for pattern in ("*", "*/*", "*/*/*") for name in glob.glob(pattern, root_dir=course.folder))
    found = {}
    for name in (name for name in names if name != FILE and os.path.splitext(name)[1].lower() in _DATA):
        with suppress(OSError):
            found[name] = (course.folder / name).stat().st_mtime_ns
    return found


def add_files(files: Mapping[str, bytes], folder: Path) -> int:
    """Add those that `folder` lacks, and count the notebooks among them."""
    new = [name for name in files if not os.path.lexists(folder / name)]
    try:
        for name in new:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            # Not copy(): the install may be read-only, and the copies must not be.
            with (folder / name).open("xb") as file:
                file.write(files[name])
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
    return sum(name.endswith(".ipynb") for name in new)


def new_course(folder: Path) -> list[str]:
    """Gives the names of the files that were there already, and were left as they are."""
    if os.path.lexists(folder / FILE):
        raise InputError(f"{folder} is a course already, so nothing was changed. Choose another folder.")
    files = files_of(ours())
    title = json.dumps(folder.resolve().name.encode(errors="replace").decode() or "Course", ensure_ascii=False)
    own = {"title": title, "id": f'"course-{secrets.token_hex(4)}"'}
    text = re.sub(r"(?m)^(title|id) = .*", lambda line: f"{line[1]} = {own[line[1]]}", files.pop(FILE).decode())
    kept = [name for name in files if os.path.lexists(folder / name)]
    # The course file is last, so that a start that fails halfway can be made again.
    add_files(files | {LANDING: _landing(files[LANDING]), FILE: text.encode()}, folder)
    return kept


def _landing(data: bytes) -> bytes:
    """Ours, with the lessons first and no words that depend on which they are."""
    notebook = json.loads(data)
    cells = {cell["id"]: cell for cell in notebook["cells"]}
    first = [cells.pop("title") | {"source": _WELCOME}, cells.pop("lessons") | {"source": _LESSONS}]
    del notebook["metadata"]["title"]
    return json.dumps(notebook | {"cells": [*first, *cells.values()]}, indent=1).encode()
