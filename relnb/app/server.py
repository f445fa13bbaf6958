"""The suite, served by Voila."""

import asyncio
import gc
import hashlib
import logging
import os
import signal
import socket
import threading
import webbrowser
from dataclasses import dataclass, replace
from typing import Any

from jupyter_server.services.kernels.kernelmanager import ServerKernelManager
from tornado.ioloop import PeriodicCallback
from tornado.web import Application
from traitlets.config import Config
from voila.app import Voila

from relnb.app import address, machine
from relnb.app.connection_limit import Doorway
from relnb.app.courses.pages import Pages
from relnb.app.environment import SETTINGS, STARTUP_SECONDS, TORNADO, scratch, transport, use_own_files
from relnb.app.handlers import routes
from relnb.app.kernel import ORIGIN, leave_dates_as_text
from relnb.app.kernel_pool import MODULE, SERVED, Kernels, OwnSpec
from relnb.app.page_kernel.origin import origin
from relnb.app.room.handlers import RoomView
from relnb.app.sockets import Connection
from relnb.course.folder import Course

_COLLECT_MS = 30_000


@dataclass(frozen=True)
class Room:
    course: Course
    host: str
    port: int
    token: str
    browser: bool
    most_kernels: int
    grace: int
    spare_kernels: int
    view: RoomView | None = None


def serve(room: Room) -> None:
    use_own_files()
    sockets = address.bind(room.host, room.port)
    machine.mend_file_types()
    if (fitting := machine.pages_that_fit(room.most_kernels)) < room.most_kernels:
        print(f"This computer's limit on open files allows {fitting} pages at once, and not {room.most_kernels}.")
        room = replace(room, most_kernels=fitting)
    logging.getLogger("tornado").setLevel(logging.ERROR)
    leave_dates_as_text()
    with scratch() as folder:
        # The user's own Jupyter and IPython settings are for their own notebooks.
        os.environ.update(JUPYTER_CONFIG_DIR=folder, JUPYTER_CONFIG_PATH=folder, IPYTHONDIR=folder)
        with origin([*MODULE, ORIGIN], folder, os.environ | SERVED, room.course.folder) as python:
            voila = Voila(config=_config(room, folder, python), connection_dir=folder)
            voila.initialize([])
            with asyncio.Runner(loop_factory=machine.event_loop) as runner:
                runner.run(_run(voila, room, sockets))
    print("Stopped.")


def _config(room: Room, folder: str, python: list[str]) -> Config:
    config = Config(SETTINGS)
    config.Voila.update(root_dir=str(room.course.folder), config_file_paths=[], log_level="ERROR")
    config.Voila.token = room.token
    if room.token:  # With the same token, visitors stay logged in over a restart.
        config.Voila.cookie_secret = hashlib.sha256(room.token.encode()).digest()
    config.VoilaConfiguration.update(
        multi_kernel_manager_class=Kernels,
        kernel_spec_manager_class=OwnSpec,
        attempt_fix_notebook=False,
        progressive_rendering=True,
    )
    config.OwnSpec.python = python
    config.VoilaExecutor.record_timing = False
    config.Connection.limit_rate = False  # It would drop a panel's messages without a word on the page.
    config.Kernels.update(cull_idle_timeout=room.grace, cull_interval=max(1, room.grace // 20))
    config.Kernels.kernel_info_timeout = STARTUP_SECONDS
    config.KernelManager.transport = transport(folder)
    # A restarted kernel looks alive, but has lost its widgets.
    config.KernelRestarter.restart_limit = 0
    # Or anyone with the token could set a password, and so write a file.
    config.PasswordIdentityProvider.allow_password_change = False
    config.NotebookNotary.update(data_dir=folder, db_file=":memory:")
    return config


def _application(voila: Any, room: Room, pages: Pages) -> Application:
    # One for all, or each kernel makes its own, which Python's logging keeps for ever.
    voila.event_logger = ServerKernelManager().event_logger
    settings = voila.init_settings()
    settings.update(
        TORNADO,
        kernel_websocket_connection_class=Connection,
        log_function=lambda _: None,  # A full room is no error.
        jinja2_env=settings["voila_jinja2_env"],  # Our login page.
        allow_remote_access=bool(room.token),  # Without one, refuse other host names.
        static_immutable_cache=["/voila/labextensions/"],  # Their names hold a hash.
    )
    if room.view:
        settings["room_script"] = room.view.script
    voila.app = app = Application((room.view.routes() if room.view else []) + routes(voila, pages), **settings)
    return app


async def _run(voila: Any, room: Room, sockets: list[socket.socket]) -> None:
    stop, loop = asyncio.Event(), asyncio.get_running_loop()
    for name in {"SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"} & set(dir(signal)):
        signal.signal(getattr(signal, name), lambda *_: loop.call_soon_threadsafe(stop.set))
    pages = Pages(voila)
    application = _application(voila, room, pages)
    server = Doorway(application, application.settings["voila_jinja2_env"].get_template("503.html").render())
    voila.kernel_manager.most = room.most_kernels
    server.add_sockets(sockets)
    _announce(room, sockets[0].getsockname()[1])
    heating = asyncio.create_task(_keep_warm(voila.kernel_manager, pages, room))
    _collect_garbage_regularly()
    await stop.wait()
    logging.disable()  # Pages that are still loading would each report a dead kernel.
    server.stop()
    await voila.kernel_manager.start_no_more()
    heating.cancel()
    await voila.kernel_manager.shutdown_all(now=True)


def _collect_garbage_regularly() -> None:
    """A closed page is a circle of objects, which Python by itself would leave for hundreds of pages."""
    gc.freeze()  # What is loaded by now is set aside, so a collection is quick.
    PeriodicCallback(gc.collect, _COLLECT_MS).start()  # type: ignore[arg-type]


def _announce(room: Room, port: int) -> None:
    if room.port not in (0, port):
        print(f"Port {room.port} is not free, so this is port {port}.")
    links = address.links(room.host, port, room.token)
    lead = "relnb is at" if address.is_loopback(room.host) else "Share this link with the class:"
    print(lead, "\n  or, on another network: ".join(links))
    if room.view:
        print("Keep this link to yourself. It shows the room:", room.view.link(links[0]))
    print("Ctrl-C stops it.", flush=True)
    if room.browser:
        threading.Thread(target=webbrowser.open, args=links[:1], daemon=True).start()


async def _keep_warm(kernels: Kernels, pages: Pages, room: Room) -> None:
    count = min(room.spare_kernels, room.most_kernels)
    if count > 1:
        print(f"Preparing places for {count} trainees...", flush=True)
        await pages.render_lessons(room.course)
    await kernels.keep_spare(count, lambda: count > 1 and print("The room is ready, for any lesson.", flush=True))
