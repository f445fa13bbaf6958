"""Courses for tests: the one that the guide describes, and small ones."""

import json
import re
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

GUIDE = (Path(__file__).parents[1] / "docs/own-course.md").read_text(encoding="utf-8")
OWN_LESSON = "lessons/our-lots.ipynb"


def in_guide(language):
    return re.findall(rf"^```{language}\n(.*?)^```", GUIDE, re.DOTALL | re.MULTILINE)


def write_notebook(path, *cells):
    """Text that begins with a heading is prose, and other text is code. It is saved without being run."""
    made = [c if isinstance(c, dict) else (new_markdown_cell if c[0] == "#" else new_code_cell)(c) for c in cells]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=made, metadata={"kernelspec": kernel}), path)


def write_picture(path):
    Image.new("RGB", (240, 60), "#e69f00").save(path)


def follow_the_guide(folder):
    """What it asks for between `new-course` and `check`."""
    listing = folder / "course.toml"
    rest = re.sub(r"(?ms)^title = .*?$|^lessons = .*?^]$", "", listing.read_text(encoding="utf-8"))
    listing.write_text(in_guide("toml")[0] + rest, encoding="utf-8")
    (folder / "lessons/lots.csv").write_text(in_guide("csv")[0], encoding="utf-8")
    write_picture(folder / "lessons/oven.png")
    write_notebook(folder / OWN_LESSON, *in_guide("markdown"), *in_guide("py"))
    (folder.parent / "names.txt").write_text("Ann Lee\nBob\n", encoding="utf-8")


def list_pages(folder, lessons, **more):
    keys = {"title": "Small", "id": "small", "lessons": list(lessons)} | more
    text = "\n".join(f"{key} = {json.dumps(value)}" for key, value in keys.items())
    (folder / "course.toml").write_text(text, encoding="utf-8")


def small_course(folder, lessons, **more):
    write_notebook(folder / "index.ipynb", "# Welcome")
    for page, cells in lessons.items():
        write_notebook(folder / page, *cells)
    list_pages(folder, lessons, **more)
    return folder


def exercise(title, body="return Problem(text='What is 6 times 7?', answer=42)"):
    return f"from relnb.panels import Exercise, Problem\ndef make(dice):\n    {body}\nExercise({title!r}, make)"
