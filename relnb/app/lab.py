"""Editable copies of the notebooks, in JupyterLab."""

import os
import secrets
import signal
import warnings
from contextlib import suppress
from pathlib import Path

from relnb.app.courses.copies import add_files, files_of
from relnb.app.courses.notebooks import ours
from relnb.app.environment import SETTINGS, TORNADO, Settings, flags, scratch, transport, use_own_files
from relnb.core.checks import InputError
from relnb.course.folder import FILE, OUR_ID, read_course

_LANDING = "lab/tree/index.ipynb"
_SERVER = {
    "ip": "127.0.0.1",
    "allow_root": True,
    "log_level": "ERROR",
    "tornado_settings": TORNADO,
    # A browser in a snap or flatpak cannot read the file that would redirect it.
    "use_redirect_file": False,
}
_LAB = {
    "default_url": f"/{_LANDING}",
    "log_level": "ERROR",
    # These three would go to the internet.
    "news_url": None,
    "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    "extension_manager": "readonly",
}


def copy_notebooks(folder: Path) -> int:
    """Add the files of our course that `folder` lacks, and count the notebooks. Another course gets none."""
    # A course file that cannot be read is left alone too, since JupyterLab is where it will be mended.
    is_ours = False
    with suppress(InputError):
        is_ours = not (folder / FILE).exists() or read_course(folder).id == OUR_ID
    return add_files(files_of(ours()), folder) if is_ours else 0


def lab(folder: Path, port: int, browser: bool) -> None:
    folder = folder.expanduser().resolve()
    print(f"Your notebooks are in {folder} ({copy_notebooks(folder)} added).", flush=True)
    use_own_files()
    from jupyterlab.labapp import LabApp

    token = f"t{secrets.token_hex(16)}"  # The letter keeps it from being read as a number.
    with scratch() as runtime:
        os.environ["JUPYTER_RUNTIME_DIR"] = runtime
        settings: Settings = SETTINGS | {
            "ServerApp": _SERVER | {"root_dir": folder, "port": port, "open_browser": browser},
            "LabApp": _LAB | {"open_browser": browser},
            "IdentityProvider": {"token": token},
            "KernelManager": {"transport": transport(runtime)},
        }
        with warnings.catch_warnings(record=True):  # Jupyter's, about its own old names.
            server = LabApp.initialize_server(flags(settings))  # type: ignore[no-untyped-call]
        # Ctrl-C ends the kernels and stops, without a question.
        signal.signal(signal.SIGINT, signal.getsignal(signal.SIGTERM))
        link = f"{server.connection_url}{_LANDING}?token={token}"
        server.io_loop.add_callback(print, f"JupyterLab is at {link}\nCtrl-C stops it.", flush=True)
        server.start()
