"""How long each lesson's core takes: python -m tests.lesson_length

Reading goes at 110 words a minute. A prediction, a recall or a "Try it" is a task of three minutes, its own words
included, and an exercise takes six, and the review of a product thirty.
Optional steps and exercises, and folded asides, are left out.
"""

import re
from typing import NamedTuple

import nbformat

from relnb.course.exercises.marking import EXERCISE
from relnb.course.exercises.review import Review
from tests.course.lessons.checks import LESSON_PAGES
from tests.every_panel import PAGES, shown_by_cell, tagged

WORDS_A_MINUTE, TASK, AN_EXERCISE = 110, 3, 6
A_REVIEW = 30
FORMULA = 15  # words that take as long as a formula or a diagram


class Length(NamedTuple):
    words: int
    tasks: int
    exercises: int
    reviews: int

    @property
    def minutes(self):
        return self.words / WORDS_A_MINUTE + TASK * self.tasks + AN_EXERCISE * self.exercises + A_REVIEW * self.reviews


def steps(page):
    """Each heading of the second rank, with its cells. What comes before the first is under ""."""
    found = {"": []}
    for cell in nbformat.read(PAGES[page], as_version=4).cells:
        if cell.cell_type == "markdown" and cell.source.startswith("## "):
            found[cell.source.partition("\n")[0][3:]] = []
        found[next(reversed(found))].append(cell)
    return found


def core(page):
    return {heading: cells for heading, cells in steps(page).items() if not heading.endswith("(optional)")}


def length(page):
    cells, things = [cell for own in core(page).values() for cell in own], shown_by_cell(page)
    prose = "\n".join(c.source for c in cells if c.cell_type == "markdown" and not tagged(c, "notebook-only"))
    prose, tries = re.subn(r"^> \*\*Try it\..*", "", prose, flags=re.M)
    prose = re.sub(r"<details>.*?</details>", "", prose, flags=re.S)
    prose = re.sub(r"\$\$.*?\$\$|<img [^>]*>|!\[[^]]*\]\([^)]*\)", " x" * FORMULA, prose, flags=re.S)
    words = len(re.findall(r"\S*\w\S*", re.sub(r"\]\([^)]*\)|<[^>]*>", "", prose)))
    asked = [q for cell in cells for q in getattr(things.get(cell.id), "exercises", ()) if not q.is_optional]
    exercises = sum(question.kind == EXERCISE for question in asked)
    reviews = sum(isinstance(question.problem("a"), Review) for question in asked)
    return Length(words, tries + len(asked) - exercises, exercises - reviews, reviews)


if __name__ == "__main__":
    for page in LESSON_PAGES:
        print(f"{page}: {(found := length(page)).minutes:.0f} minutes, from", found)
