"""What every server of ours needs, be it Voila, JupyterLab, a hub's or Binder's."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from relnb.app.template import check_template

Settings = dict[str, dict[str, Any]]

# A whole class starting at once can take longer than Jupyter's usual minute.
STARTUP_SECONDS = 600
SETTINGS: Settings = {
    "VoilaConfiguration": {
        "template": "relnb",
        "allow_template_override": "NO",
        "allow_theme_override": "NO",
        "file_allowlist": [r"(?i).*\.(png|jpe?g|gif|svg)"],
        "extension_allowlist": [
            "@jupyter-widgets/jupyterlab-manager",
            "@voila-dashboards/widgets-manager8",
            "anywidget",
        ],
    },
    "VoilaExecutor": {
        "startup_timeout": STARTUP_SECONDS,
        "cell_error_instruction": "Please tell your instructor. They can find the cause with: relnb check",
    },
}
# Larger messages drop the socket without a word.
TORNADO = {"websocket_max_message_size": 64 * 2**20}
# A socket's path holds 103 bytes on macOS, and a kernel's file name takes 50 of them.
_LONGEST_FOLDER = 53


def use_own_files() -> None:
    """Put our template, and a kernel of this very Python, ahead of any the user has."""
    check_template()
    paths = [str(Path(__file__).parent / "jupyter"), os.environ.get("JUPYTER_PATH", "")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    # The sums are small: a pool of threads in each kernel only takes time and memory.
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")


@contextmanager
def scratch() -> Iterator[str]:
    """A private folder for the kernels' files, with a short path if there is one."""
    long = transport(os.path.join(tempfile.gettempdir(), "relnb-12345678")) != "ipc"
    parent = "/tmp" if long and sys.platform != "win32" and os.access("/tmp", os.W_OK) else None
    with tempfile.TemporaryDirectory("", "relnb-", parent, ignore_cleanup_errors=True) as folder:
        yield folder


def transport(folder: str) -> str:
    """Kernels that start together race for TCP ports, so use socket files where they work."""
    fits = len(os.fsencode(folder)) <= _LONGEST_FOLDER
    return "ipc" if fits and sys.platform != "win32" else "tcp"


def flags(settings: Settings) -> list[str]:
    """Settings as a Jupyter command line, which outranks the user's configuration files."""
    return [
        f"--{section}.{name}={each}"
        for section, values in settings.items()
        for name, value in values.items()
        for each in (value if isinstance(value, list) else [value])
    ]
