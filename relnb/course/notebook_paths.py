"""Where our own course is."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel holds them inside the package; a checkout, beside it.
NOTEBOOKS = _PACKAGE / "notebooks" if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent / "notebooks"


def lessons() -> list[Path]:
    return sorted((NOTEBOOKS / "lessons").glob("*.ipynb"))
