"""A course's pages as Voila renders them. Each is the same for everyone but for its kernel's id."""

import asyncio
from contextlib import suppress
from typing import Any

from nbformat import NotebookNode
from voila import __version__ as voila_version
from voila.notebook_renderer import NotebookRenderer
from voila.utils import get_page_config

from relnb.course.folder import FILE, Course

# With the version in their address, a browser may keep Voila's 80 scripts for good.
SCRIPTS = f"/voila/static/{voila_version}"
ANY_KERNEL = "the-id-of-the-kernel"
_Rendered = tuple[str, NotebookNode | None]  # A page's HTML, and its cells if there are any to run.


def last_saved(course: Course) -> tuple[int, ...]:
    """Any page may hold another's title, so all are rendered again when one file changes."""
    paths = (course.folder / name for name in (FILE, *course.pages))
    return tuple(path.stat().st_mtime_ns for path in paths if path.exists())


class Pages:
    def __init__(self, voila: Any) -> None:
        self._voila = voila
        self._made: dict[str, tuple[object, asyncio.Task[_Rendered]]] = {}

    async def rendered(self, course: Course, path: str) -> _Rendered:
        saved, (then, task) = last_saved(course), self._made.get(path, (None, None))
        if task is None or then != saved or (task.done() and task.exception()):
            self._made[path] = saved, (task := asyncio.create_task(self._render(path)))
        return await asyncio.shield(task)

    async def render_lessons(self, course: Course) -> None:
        """Or a whole class would wait for it. A fault is named when its page is asked for."""
        for lesson in course.lessons:
            with suppress(Exception):
                await self.rendered(course, lesson.file)

    async def _render(self, path: str) -> _Rendered:
        """Not through Voila's handler, which waits for ever if the template raises an error."""
        voila = self._voila
        options = {"base_url": voila.base_url, "voila_configuration": voila.voila_configuration}
        config = get_page_config(settings=voila.app.settings, log=voila.log, **options)
        renderer = NotebookRenderer(
            notebook_path=path,
            template_paths=voila.template_paths,
            traitlet_config=voila.config,
            contents_manager=voila.contents_manager,
            page_config=config | {"fullStaticUrl": SCRIPTS},
            **options,
        )
        await renderer.initialize()
        html, notebook = await renderer.generate_content_str(ANY_KERNEL), renderer.notebook
        for number, cell in enumerate(notebook.cells, 1):
            is_code = cell.cell_type == "code"
            cell.update({"outputs": [], "execution_count": number} if is_code else {"attachments": {}})
            cell.source = cell.source if is_code and "in-python" not in cell.metadata.get("tags", ()) else ""
        return html, notebook if any(cell.source for cell in notebook.cells) else None
