"""Running a page's cells in a process of their own, so that a bad lesson stops no other."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from relnb.app.courses.notebooks import cells_of, has_tag
from relnb.app.page_kernel.origin import INLINE_PLOTS
from relnb.course.folder import Course


class Wanted(NamedTuple):
    """Each question's problems for the `names`, in so many `sets`. It is only tried for `trials` more names."""

    names: Sequence[str] = ()
    sets: int = 1
    trials: int = 0
    panels: bool = False
    patience: int = 120  # seconds, for one cell or one problem


class Ran(NamedTuple):
    """What one cell showed, as the templates of the handouts and the key take it, and what went wrong in it."""

    parts: Sequence[dict[str, Any]] = ()
    faults: Sequence[str] = ()
    printed: str = ""

    @property
    def questions(self) -> list[dict[str, Any]]:
        return [part for part in self.parts if "kind" in part]


def code_of(course: Course, page: str) -> list[tuple[int, str, bool]]:
    """The place and the source of each cell of code, and whether it is plain Python that a served page only shows."""
    cells = enumerate(cells_of(course, page))
    return [(at, cell.source, has_tag(cell, "in-python")) for at, cell in cells if cell.cell_type == "code"]


def run_page(course: Course, page: str, wanted: Wanted) -> dict[int, Ran]:
    """By the place of each cell, counted from 0."""
    if not (code := [cell for cell in code_of(course, page) if wanted.panels or not cell[2]]):
        return {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        answers = Path(scratch, "answers")
        answers.touch()
        folder = (course.folder / page).parent
        request = {"code": code, "wanted": wanted._asdict(), "folder": str(folder), "to": str(answers)}
        subprocess.run(
            [sys.executable, "-m", "relnb.app.courses.rehearsal"],
            input=json.dumps(request).encode(),
            cwd=course.folder,  # As a kernel does, it finds the course's own modules and no others.
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | INLINE_PLOTS | {"IPYTHONDIR": scratch, "OPENBLAS_NUM_THREADS": "1"},
        )
        done = [Ran(*json.loads(line)) for line in answers.read_bytes().splitlines()]
    stopped = f"It ran for over {wanted.patience} seconds, or it ended Python. The cells after it were not run."
    return {at: ran for (at, *_), ran in zip(code, [*done, Ran(faults=[stopped])], strict=False)}


def side_by_side() -> ThreadPoolExecutor:
    """For as many pages at once as there are cores."""
    return ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
