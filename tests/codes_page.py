"""Write the manual's page of codes from their declarations: python -m tests.codes_page"""

import pkgutil
from importlib import import_module
from pathlib import Path

from relnb.core.findings import CODES, NOTE, WARNING

PAGE = Path(__file__).parents[1] / "docs" / "codes.md"
OPENING = (
    "# Warnings and notes\n\nEach of a result's `findings` has a `code` and a `level`. The codes stay from release to "
    "release, while the words may change. `python -m tests.codes_page` makes this page from the code.\n"
)
LEVELS = {
    WARNING: "## Warnings\n\nThe number may be materially wrong, and you can do something about it first. A page shows "
    "a warning under the answer, and `cautions` lists them.",
    NOTE: "## Notes\n\nA note is true of most sound work. It is under *What this rests on*, and in the report.",
}


def text():
    for folder in ("methods", "tables", "reports", "widgets"):
        for module in pkgutil.walk_packages(import_module(f"relnb.{folder}").__path__, f"relnb.{folder}."):
            import_module(module.name)
    parts = [OPENING]
    for level, opening in LEVELS.items():
        rows = "".join(
            f"| `{name}` | {code.meaning} |\n" for name, code in sorted(CODES.items()) if code.level == level
        )
        parts.append(f"{opening}\n\n| Code | Meaning |\n|---|---|\n{rows}")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
