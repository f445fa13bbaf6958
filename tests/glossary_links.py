"""Link each term's first use in a lesson to the glossary: python -m tests.glossary_links"""

import re

import nbformat

from relnb.course.notebook_paths import lessons
from tests.every_panel import PAGES, tagged

LINK = re.compile(r"\[([^]]+)\]\(\.\./glossary\.ipynb#[^)]+\)")
# Headings, formulas, code, links, pictures, folds and tables' headers are not prose.
NOT_PROSE = r"^#[^\n]*|\$\$.*?\$\$|`[^`]*`|\[[^]]*\]\([^)]*\)|<details.*?</details>|<[^>]*>"


def terms():
    """Each heading of the glossary's terms. "A or B" gives two words for one entry."""
    cells = nbformat.read(PAGES["glossary"], as_version=4).cells
    return re.findall(r"^### (.+)$", next(cell.source for cell in cells if cell.id == "terms"), re.M)


def pattern(term):
    words = (word if word[1:] != word[1:].lower() else f"(?i:{word})" for word in map(re.escape, term.split(" or ")))
    return re.compile(rf"{NOT_PROSE}|(?<![\w-])(?P<term>(?:{'|'.join(words)})s?)(?![\w-])", re.M | re.S)


def link_terms(notebook):
    prose = [cell for cell in notebook.cells if cell.cell_type == "markdown" and not tagged(cell, "notebook-only")]
    for cell in prose:
        cell.source = LINK.sub(r"\1", cell.source)
    for term in sorted(terms(), key=len, reverse=True):
        uses = ((cell, use) for cell in prose for use in pattern(term).finditer(cell.source) if use["term"])
        if first := next(uses, None):
            cell, use = first
            link = f"[{use[0]}](../glossary.ipynb#{term.replace(' ', '-')})"
            cell.source = cell.source[: use.start()] + link + cell.source[use.end() :]
    return notebook


if __name__ == "__main__":
    for path in lessons():
        nbformat.write(link_terms(nbformat.read(path, as_version=4)), path)
