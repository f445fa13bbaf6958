"""The addresses that a visitor can reach."""

import asyncio
import functools
import re
from typing import Any

from jinja2 import TemplateError
from nbformat import NotebookNode
from tornado.web import HTTPError, authenticated
from voila import __version__ as voila_version
from voila.handler import BaseVoilaHandler
from voila.notebook_renderer import NotebookRenderer
from voila.static_file_handler import MultiStaticFileHandler, TemplateStaticFileHandler
from voila.utils import get_page_config

from relnb.app.courses.links import kind_of, pictures_of
from relnb.app.courses.notebooks import cells_of
from relnb.app.kernel_pool import RoomIsFull
from relnb.app.sockets import Cells, Channels
from relnb.app.template import describe
from relnb.core.checks import InputError
from relnb.course.folder import FILE, Course, read_course

# Of Voila's own routes, only these. The others list folders, serve files or tell of requests.
_KEPT = ("/api/kernels/", "/login", "/voila/api/shutdown/", "/voila/labextensions/")
# With the version in their address, a browser may keep Voila's 80 scripts for good.
SCRIPTS = f"/voila/static/{voila_version}"
_ANY_KERNEL = "the-id-of-the-kernel"
_Rendered = tuple[str, NotebookNode | None]  # A page's HTML, and its cells if there are any to run.
_Pages = dict[str, tuple[object, asyncio.Task[_Rendered]]]  # Each with the times of the files that it came from.


def routes(voila: Any) -> list[Any]:
    options = {"voila_configuration": voila.voila_configuration}
    return [
        # Voila's own hangs the whole server if a client asks for the older wire format.
        (r"/api/kernels/(?P<kernel_id>[\w-]+)/channels", Channels),
        (r"/voila/execution/([\w-]+)", Cells),
        *(route for route in voila.init_handlers() if route[0].startswith(_KEPT)),
        (r"/voila/templates/(relnb/static/\w[\w.-]*)", TemplateStaticFileHandler),
        (f"{re.escape(SCRIPTS)}/(.*)", Script, {"paths": voila.static_paths}),
        ("/voila/render/(.*)", Page, options | {"pages": {}, "voila": voila}),
        ("/(.*)", Elsewhere, options),
    ]


def _last_saved(course: Course) -> tuple[int, ...]:
    """Any page may hold another's title, so all are rendered again when one file changes."""
    paths = (course.folder / name for name in (FILE, *course.pages))
    return tuple(path.stat().st_mtime_ns for path in paths if path.exists())


@functools.lru_cache(1)
def _pictures(course: Course, _saved: tuple[int, ...]) -> set[str]:
    return pictures_of(course)


class Script(MultiStaticFileHandler):  # type: ignore[misc]
    def get_cache_time(self, *_: object) -> int:
        return 365 * 86400


class Elsewhere(BaseVoilaHandler):  # type: ignore[misc]
    @authenticated
    def get(self, path: str) -> None:
        if path:
            raise HTTPError(404)
        self.redirect("/voila/render/index.ipynb")


class Page(BaseVoilaHandler):  # type: ignore[misc]
    """Voila's page, while there is room. Of the course's folder, only the listed pages and their pictures are served.

    It is the same for everyone but for the kernel's id, so it is rendered once. Its script then asks for the cells.
    """

    left = False

    def initialize(self, pages: _Pages, voila: Any, **options: Any) -> None:
        super().initialize(**options)
        self.pages, self.voila = pages, voila

    def on_connection_close(self) -> None:
        self.left = True

    @authenticated
    async def get(self, path: str) -> None:
        try:
            course = read_course(self.voila.root_dir)
            if path in course.pages:
                cells_of(course, path)
        except InputError as error:  # A file has been changed since the server started.
            self.log.error(str(error))
            raise HTTPError(500) from None
        if path in course.pages:
            await self._page(course, path)
        elif kind_of(path) and path in _pictures(course, _last_saved(course)) and course.holds(path):
            self.set_header("Content-Type", str(kind_of(path)))
            self.write((course.folder / path).read_bytes())
        else:
            raise HTTPError(404)

    async def _page(self, course: Course, path: str) -> None:
        if self.request.query:  # A token is in a cookie by now; nothing else is of use.
            self.redirect(self.request.path)
            return
        kernels, kernel_id = self.kernel_manager, ""
        try:
            html, cells = await self._rendered(path, _last_saved(course))
            kernel_id = await kernels.take() if cells else ""
        except TemplateError as error:  # First, since a template that is missing is an OSError too.
            self.log.error(f"The page {path} cannot be shown. {describe(error)}")
            raise HTTPError(500) from None
        except (RoomIsFull, OSError):
            raise HTTPError(503) from None
        if self.left:  # A visitor who gave up waiting has no page that could end the kernel.
            await kernels.end(kernel_id)
            return
        if cells:
            Cells.expect(kernel_id, cells, (course.folder / path).parent, self.voila)
        self.set_header("Cache-Control", "no-store")
        self.write(html.replace(_ANY_KERNEL, kernel_id) + self.settings.get("room_script", ""))

    async def _rendered(self, path: str, saved: object) -> _Rendered:
        then, task = self.pages.get(path, (None, None))
        if task is None or then != saved or (task.done() and task.exception()):
            self.pages[path] = saved, (task := asyncio.create_task(self._render(path)))
        return await task

    async def _render(self, path: str) -> _Rendered:
        """Not through Voila's handler, which waits for ever if the template raises an error."""
        options = {"base_url": self.base_url, "voila_configuration": self.voila_configuration}
        renderer = NotebookRenderer(
            notebook_path=path,
            template_paths=self.voila.template_paths,
            traitlet_config=self.voila.config,
            contents_manager=self.contents_manager,
            page_config=get_page_config(settings=self.settings, log=self.log, **options) | {"fullStaticUrl": SCRIPTS},
            **options,
        )
        await renderer.initialize()
        html, notebook = await renderer.generate_content_str(_ANY_KERNEL), renderer.notebook
        for cell in notebook.cells:
            is_code = cell.cell_type == "code"
            cell.update({"outputs": []} if is_code else {"attachments": {}})
            cell.source = cell.source if is_code and "in-python" not in cell.metadata.get("tags", ()) else ""
        return html, notebook if any(cell.source for cell in notebook.cells) else None
