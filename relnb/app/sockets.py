"""A page's two websockets: one carries its kernel's messages, and the other asks for its cells to be run."""

import asyncio
import logging
import weakref
from copy import deepcopy
from pathlib import Path
from typing import Any

import zmq
from jupyter_server.base.call_context import CallContext
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from nbformat import NotebookNode
from tornado.ioloop import PeriodicCallback
from tornado.web import Finish, HTTPError
from tornado.websocket import WebSocketClosedError, WebSocketHandler
from traitlets.config import Config
from voila.tornado.execution_request_handler import ExecutionRequestHandler

from relnb.app.environment import STARTUP_SECONDS

logging.getLogger("relnb.left").setLevel(logging.CRITICAL)


class _Socket(WebSocketHandler):
    """A tab may close at any moment. That is no error, and nothing of it should stay."""

    ping_callback: Any

    async def prepare(self, **options: Any) -> None:
        await super().prepare(**options)  # type: ignore[misc]
        CallContext.set(CallContext.JUPYTER_HANDLER, None)  # Or each timer that starts from here holds this request.

    def write_message(self, message: Any, binary: bool = False) -> "asyncio.Future[None]":
        sent = super().write_message(message, binary)
        sent.add_done_callback(lambda _: sent.cancelled() or sent.exception())  # Or asyncio prints it.
        return sent

    def on_connection_close(self) -> None:
        if self.ping_callback:
            self.ping_callback.stop()
        super().on_connection_close()


class Connection(ZMQChannelsWebsocketConnection):
    async def prepare(self) -> None:
        """Jupyter sets a ten-minute timer here and never cancels it, so it must not hold this page."""
        await ZMQChannelsWebsocketConnection.prepare(weakref.proxy(self))  # type: ignore[no-untyped-call]


class Channels(_Socket, KernelWebsocketHandler):
    async def pre_get(self) -> None:
        await super().pre_get()  # type: ignore[no-untyped-call]
        if self.connection is None:  # The visitor left while the kernel was loading.
            raise Finish

    async def open(self, kernel_id: str) -> None:
        # Or TCP holds each answer back for 40 ms, behind the small message that comes before it.
        self.set_nodelay(True)
        await super().open(kernel_id)  # type: ignore[no-untyped-call]
        Cells.stop_waiting(kernel_id)


class Cells(_Socket, ExecutionRequestHandler):  # type: ignore[misc]
    """Runs a page's own cells in its kernel, once."""

    _executor: Any = None
    kernel_id, closed = "", False

    async def get(self, kernel_id: str) -> None:
        if not self.current_user:
            raise HTTPError(403)
        self.kernel_id = kernel_id
        await super().get(kernel_id)

    @classmethod
    def expect(cls, kernel_id: str, notebook: NotebookNode, folder: Path, voila: Any) -> None:
        for ended in [other for other in cls._execution_data if other not in voila.kernel_manager]:
            del cls._execution_data[ended]
        for_voila = {"nb": deepcopy(notebook), "config": voila.config, "show_tracebacks": False}
        cls._execution_data[kernel_id] = for_voila | {"heard": asyncio.Event(), "folder": folder}

    @classmethod
    def stop_waiting(cls, kernel_id: str) -> None:
        if waiting := cls._execution_data.get(kernel_id):
            waiting["heard"].set()

    @property
    def log(self) -> logging.Logger:
        """A visitor who leaves in the middle ends the kernel, and that is no error."""
        has_left = self.closed or not self.kernel_manager.is_serving(self.kernel_id)
        return logging.getLogger("relnb.left") if has_left else super().log

    def _starting_in(self, folder: Path, config: Config) -> Config:
        """A kernel starts before its page is known, and a lesson reads its tables and modules from beside itself."""
        code = f"__import__('os').chdir({str(folder)!a}); __import__('sys').path.insert(0, '')"
        config = deepcopy(config)
        config.VoilaExecutor.on_notebook_start = lambda **_: self._executor.kc.execute(code, silent=True)
        return config

    def _wake(self) -> None:
        """nbclient answers an Output widget on the socket where it awaits the cell's reply, and can then miss that."""
        if self._executor and self._executor.kc:
            self._executor.kc.shell_channel.socket.get(zmq.EVENTS)

    async def on_message(self, message: str | bytes) -> None:
        (waking := PeriodicCallback(self._wake, 500)).start()
        try:
            # The browser learns of a widget only when it is made, so it must be listening by then.
            if waiting := self._execution_data.get(self.kernel_id):
                await asyncio.wait_for(waiting["heard"].wait(), STARTUP_SECONDS)
                waiting["config"] = self._starting_in(waiting["folder"], waiting["config"])
            await super().on_message(message)  # type: ignore[misc]
        except Exception as error:
            if not isinstance(error, WebSocketClosedError):
                self.log.exception("The cells of a page could not be run.")
            # The page then says that its calculation has stopped, where it would have waited for ever.
            await self.kernel_manager.end(self.kernel_id)
            self.close()
        finally:
            waking.stop()
            # Voila would keep this client until the tab closes, with an unread copy of every plot.
            executor, self._executor = self._executor, None
            if executor and executor.kc:
                executor.kc.stop_channels()
        self.kernel_manager.note_a_visit()

    def on_close(self) -> None:
        self.closed = True
        self.stop_waiting(self.kernel_id)
