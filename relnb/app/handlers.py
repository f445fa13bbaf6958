"""The addresses that a visitor can reach."""

import asyncio
import logging
import re
from copy import deepcopy
from types import SimpleNamespace
from typing import Any

from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from tornado.web import HTTPError, StaticFileHandler, authenticated
from voila import __version__ as voila_version
from voila.handler import BaseVoilaHandler, VoilaHandler
from voila.static_file_handler import MultiStaticFileHandler, TemplateStaticFileHandler
from voila.tornado.execution_request_handler import ExecutionRequestHandler

from relnb.app.environment import STARTUP_SECONDS
from relnb.app.kernels import Kernels, RoomIsFull
from relnb.course.notebook_paths import NOTEBOOKS

# Of Voila's own routes, only these. The others list folders, serve files or tell of requests.
_KEPT = ("/api/kernels/", "/login", "/voila/api/shutdown/", "/voila/labextensions/")
# With the version in their address, a browser may keep Voila's 80 scripts for good.
SCRIPTS = f"/voila/static/{voila_version}"
_ANY_KERNEL = "the-id-of-the-kernel"
_NO_KERNELS = SimpleNamespace(start_kernel=lambda **_: _ANY_KERNEL, get_kernel=lambda _: None)
_RENDERING = asyncio.Lock()
_Rendered = tuple[str, dict[str, Any] | None]  # A page's HTML, and what Voila needs to run its cells if it has any.
logging.getLogger("relnb.left").disabled = True


def routes(voila: Any) -> list[Any]:
    options = {
        "config": voila.config,
        "template_paths": voila.template_paths,
        "voila_configuration": voila.voila_configuration,
    }
    return [
        # Voila's own hangs the whole server if a client asks for the older wire format.
        (r"/api/kernels/(?P<kernel_id>[\w-]+)/channels", Channels),
        (r"/voila/execution/([\w-]+)", Cells),
        *(route for route in voila.init_handlers() if route[0].startswith(_KEPT)),
        (r"/voila/templates/(relnb/static/\w[\w.-]*)", TemplateStaticFileHandler),
        (f"{re.escape(SCRIPTS)}/(.*)", Script, {"paths": voila.static_paths}),
        (r"/voila/render/pictures/([\w-]+\.(?:svg|png))", StaticFileHandler, {"path": NOTEBOOKS / "pictures"}),
        ("/voila/render/(.*)", Page, options | {"pages": _pages()}),
        ("/(.*)", Elsewhere, options),
    ]


def _pages() -> dict[str, None]:
    notebooks = (path for path in NOTEBOOKS.rglob("*.ipynb") if not path.parent.name.startswith("."))
    return dict.fromkeys(path.relative_to(NOTEBOOKS).as_posix() for path in notebooks)


class Channels(KernelWebsocketHandler):
    async def open(self, kernel_id: str) -> None:
        # Or TCP holds each answer back for 40 ms, behind the small message that comes before it.
        self.set_nodelay(True)
        await super().open(kernel_id)  # type: ignore[no-untyped-call]
        if waiting := Cells._execution_data.get(kernel_id):
            waiting["heard"].set()


class Script(MultiStaticFileHandler):  # type: ignore[misc]
    def get_cache_time(self, *_: object) -> int:
        return 365 * 86400


class Elsewhere(BaseVoilaHandler):  # type: ignore[misc]
    @authenticated
    def get(self, path: str) -> None:
        if path:
            raise HTTPError(404)
        self.redirect("/voila/render/index.ipynb")


class Page(VoilaHandler):  # type: ignore[misc]
    """Voila's page, for the suite's own notebooks only and while there is room.

    It is the same for everyone but for the kernel's id, so it is rendered once. Its script then asks for the cells.
    """

    kernel_manager, left = _NO_KERNELS, False

    def initialize(self, pages: dict[str, "asyncio.Task[_Rendered] | None"], **options: Any) -> None:
        super().initialize(**options)
        self.pages = pages

    def on_connection_close(self) -> None:
        self.left = True

    @authenticated
    async def get(self, path: str) -> None:
        if path not in self.pages:
            raise HTTPError(404)
        if self.request.query:  # A token is in a cookie by now; nothing else is of use.
            self.redirect(self.request.path)
            return
        kernels, kernel_id = self.settings["kernel_manager"], ""
        try:
            html, cells = await self._rendered(path)
            kernel_id = await kernels.take() if cells else ""
        except (RoomIsFull, OSError):
            raise HTTPError(503) from None
        if self.left:  # A visitor who gave up waiting has no page that could end the kernel.
            await kernels.end(kernel_id)
            return
        if cells:
            Cells.expect(kernel_id, cells, kernels)
        self.set_header("Cache-Control", "no-store")
        self.write(html.replace(_ANY_KERNEL, kernel_id))

    async def _rendered(self, path: str) -> _Rendered:
        task = self.pages[path]
        if task is None or (task.done() and task.exception()):
            task = self.pages[path] = asyncio.create_task(self._render(path))
        return await task

    async def _render(self, path: str) -> _Rendered:
        async with _RENDERING:
            html = "".join([piece async for piece in self.get_generator(path)])
            cells = Cells._execution_data.pop(_ANY_KERNEL)
        for cell in cells["nb"].cells:
            is_code = cell.cell_type == "code"
            cell.update({"outputs": []} if is_code else {"attachments": {}})
            cell.source = cell.source if is_code and "in-python" not in cell.metadata.get("tags", ()) else ""
        return html, cells if any(cell.source for cell in cells["nb"].cells) else None


class Cells(ExecutionRequestHandler):  # type: ignore[misc]
    """Runs a page's own cells in its kernel, once."""

    _executor, _kernel_id = None, ""

    async def get(self, kernel_id: str) -> None:
        if not self.current_user:
            raise HTTPError(403)
        await super().get(kernel_id)

    @classmethod
    def expect(cls, kernel_id: str, cells: dict[str, Any], kernels: Kernels) -> None:
        for ended in [other for other in cls._execution_data if other not in kernels and other != _ANY_KERNEL]:
            del cls._execution_data[ended]
        cls._execution_data[kernel_id] = cells | {"nb": deepcopy(cells["nb"]), "heard": asyncio.Event()}

    @property
    def log(self) -> logging.Logger:
        """A visitor who leaves in the middle ends the kernel, and that is no error."""
        return logging.getLogger("relnb.left") if self._kernel_id not in self.kernel_manager else super().log

    async def on_message(self, message: str) -> None:
        try:
            # The browser learns of a widget only when it is made, so it must be listening by then.
            if waiting := self._execution_data.get(self._kernel_id):
                await asyncio.wait_for(waiting["heard"].wait(), STARTUP_SECONDS)
            await super().on_message(message)
        except Exception:
            # The page then says that its calculation has stopped, where it would have waited for ever.
            await self.kernel_manager.end(self._kernel_id)
            self.close()
        self.kernel_manager.note_a_visit()
