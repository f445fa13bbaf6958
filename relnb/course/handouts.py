"""Pages for the instructor to print: the lessons, and the answer key."""

import base64
import codecs
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import mistune
import nbformat
from markupsafe import Markup, escape
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import math_to_image

from relnb.core.checks import InputError, Range
from relnb.course.exercises import LESSONS
from relnb.course.notebook_paths import NOTEBOOKS, lessons
from relnb.reports.files import read_file, write_file
from relnb.reports.html_report import render

_SETS = Range("a whole number from 1 to 20", 1, 20, whole=True)
_HANDOUT = "handout"


def read_names(path: str) -> list[str]:
    """A wrongly decoded name would get another person's numbers, so nothing is guessed."""
    data = read_file(path)
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        lines = data.decode("utf-16" if wide else "utf-8-sig").splitlines()
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8, one name on each line.") from None
    if not (names := [line.strip() for line in lines if line.strip()]):
        raise InputError(f"{path} has no names. Write one on each line.")
    return names


def answer_key(names: Sequence[str], path: str, sets: int = 1) -> Path:
    """A sheet for each name, with the problems that the lessons give to that name."""
    numbers = range(1, int(_SETS("--sets", sets)) + 1)
    sheets = {
        name: [
            (f"{lesson}.{at} {exercise.title}", number, exercise.problem(name, number))
            for lesson, exercises in LESSONS.items()
            for at, exercise in enumerate(exercises, 1)
            for number in numbers
        ]
        for name in names
    }
    return write_file(Path(path), render("answer-key.html", sheets=sheets))


def handouts(folder: str) -> list[Path]:
    """Each lesson and the glossary as one file, from the outputs that its notebook stores."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {folder} could not be made: {error.strerror}.") from None
    written = []
    for source in [*lessons(), NOTEBOOKS / "glossary.ipynb"]:
        notebook = nbformat.read(source, as_version=4)  # type: ignore[no-untyped-call]
        parts = [part for cell in notebook.cells for part in _parts(cell)]
        page = render("handout.html", title=notebook.metadata.title, parts=parts, name=_HANDOUT)
        written.append(write_file(Path(folder, f"{source.stem}.html"), page))
    return written


def _parts(cell: Any) -> list[dict[str, Any]]:
    tags = cell.metadata.get("tags", ())
    if "notebook-only" in tags:
        return []
    if "in-python" in tags:
        return [{"python": cell.source, "printed": "".join(output["text"] for output in cell.outputs)}]
    if cell.cell_type == "markdown":
        return [{"html": _prose(cell.source)}]
    if lesson := re.fullmatch(r"Exercises\((\d)\)", cell.source):
        return [{"title": e.title, "problem": e.problem(_HANDOUT)} for e in LESSONS[int(lesson[1])]]
    parts: list[dict[str, Any]] = []
    for data in (output["data"] for output in cell.outputs[1:]):
        if "image/png" in data:
            parts.append({"png": data["image/png"], "about": data["text/plain"]})
        else:
            parts.append({"text": data["text/plain"].partition("\n\nWorking\n")[0]})
    return parts


def _prose(source: str) -> Markup:
    text = re.sub(r"\$\$(.+?)\$\$", lambda match: _formula(match[1]), source)
    # On paper a link leads nowhere, and a fold cannot be opened.
    text = re.sub(r"\[([^]]+)\]\((?:[^)]+\.ipynb|(?=#))[^)]*\)", r"\1", text).replace("<details>", "<details open>")
    text = re.sub(
        r'(?<=src=")(?:\.\./)?(pictures/[\w-]+\.svg)', lambda at: _inline((NOTEBOOKS / at[1]).read_bytes()), text
    )
    return Markup(mistune.html(text))


def _inline(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def _formula(tex: str) -> str:
    """Drawn by matplotlib, since a printed page must need no MathJax."""
    out = io.BytesIO()
    font = FontProperties(size=12, math_fontfamily="cm")
    math_to_image(f"${tex}$".replace(r"\frac", r"\dfrac"), out, font, format="svg")
    return f'<p><img class="formula" src="{_inline(out.getvalue())}" alt="{escape(tex)}"></p>'
