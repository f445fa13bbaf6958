"""The suite, served by Voila."""

import os
import sys
from pathlib import Path
from typing import Any

from tornado.web import RedirectHandler
from traitlets.config import Config
from voila.app import Voila

from relnb.course.pages import NOTEBOOKS


def use_own_files() -> None:
    """Put our template, and a kernel of this very Python, ahead of any the user has."""
    paths = [str(Path(__file__).parent / "jupyter"), os.environ.get("JUPYTER_PATH", "")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))


class Suite(Voila):  # type: ignore[misc]
    def init_handlers(self) -> list[Any]:
        home = ("/", RedirectHandler, {"url": "/voila/render/index.ipynb", "permanent": False})
        return [home, *super().init_handlers()]


def serve(port: int, browser: bool) -> None:
    use_own_files()
    config = Config()
    config.Voila.update(ip="127.0.0.1", port=port, open_browser=browser, root_dir=str(NOTEBOOKS))
    config.Voila.tornado_settings = {"websocket_max_message_size": 64 * 2**20}
    config.VoilaConfiguration.update(template="relnb", allow_template_override="NO")
    config.MappingKernelManager.update(cull_idle_timeout=600, cull_interval=60)
    if sys.platform != "win32":
        config.KernelManager.transport = "ipc"
    Suite.launch_instance([], config=config)
