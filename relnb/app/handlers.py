"""The addresses that a visitor can reach."""

import functools
import re
from typing import Any

from jinja2 import TemplateError
from tornado.web import HTTPError, authenticated
from voila.handler import BaseVoilaHandler
from voila.static_file_handler import MultiStaticFileHandler, TemplateStaticFileHandler

from relnb.app.courses.links import kind_of, pictures_of
from relnb.app.courses.notebooks import cells_of
from relnb.app.courses.pages import ANY_KERNEL, SCRIPTS, Pages, last_saved
from relnb.app.kernel_pool import RoomIsFull
from relnb.app.sockets import Cells, Channels
from relnb.app.template import describe
from relnb.core.checks import InputError
from relnb.course.folder import Course, read_course

# Of Voila's own routes, only these. The others list folders, serve files or tell of requests.
_KEPT = ("/api/kernels/", "/login", "/voila/api/shutdown/", "/voila/labextensions/")


def routes(voila: Any, pages: Pages) -> list[Any]:
    options = {"voila_configuration": voila.voila_configuration}
    return [
        # Voila's own hangs the whole server if a client asks for the older wire format.
        (r"/api/kernels/(?P<kernel_id>[\w-]+)/channels", Channels),
        (r"/voila/execution/([\w-]+)", Cells),
        *(route for route in voila.init_handlers() if route[0].startswith(_KEPT)),
        (r"/voila/templates/(relnb/static/\w[\w.-]*)", TemplateStaticFileHandler),
        (f"{re.escape(SCRIPTS)}/(.*)", Script, {"paths": voila.static_paths}),
        ("/voila/render/(.*)", Page, options | {"pages": pages, "voila": voila}),
        ("/(.*)", Elsewhere, options),
    ]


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

    Its script then asks for the cells.
    """

    left = False

    def initialize(self, pages: Pages, voila: Any, **options: Any) -> None:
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
                _ = course.settings_file and course.settings
        except InputError as error:  # A file has been changed since the server started.
            self.log.error(str(error))
            raise HTTPError(500) from None
        if path in course.pages:
            await self._page(course, path)
        elif kind_of(path) and path in _pictures(course, last_saved(course)) and course.holds(path):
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
            html, cells = await self.pages.rendered(course, path)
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
        self.write(html.replace(ANY_KERNEL, kernel_id) + self.settings.get("room_script", ""))
