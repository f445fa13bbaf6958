"""Editable copies of the notebooks, in JupyterLab."""

import secrets
from pathlib import Path

from relnb.app.environment import use_own_files
from relnb.course.pages import NOTEBOOKS
from relnb.methods.checks import InputError


def copy_notebooks(folder: Path) -> int:
    """Add the notebooks that `folder` lacks, and count them. Nothing is ever overwritten."""
    added = 0
    for source in NOTEBOOKS.rglob("*.ipynb"):
        target = folder / source.relative_to(NOTEBOOKS)
        if source.parent.name.startswith(".") or target.exists():
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            # Not copy(): the install may be read-only, and the copies must not be.
            target.write_bytes(source.read_bytes())
        except OSError as error:
            raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
        added += 1
    return added


def lab(folder: Path, port: int, browser: bool) -> None:
    folder = folder.expanduser().resolve()
    print(f"Your notebooks are in {folder} ({copy_notebooks(folder)} added).", flush=True)
    use_own_files()
    from jupyterlab.labapp import LabApp

    options = {
        "ServerApp.root_dir": folder,
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.port": port,
        "ServerApp.allow_root": True,
        "ServerApp.answer_yes": True,
        "ServerApp.log_level": "ERROR",
        "ServerApp.open_browser": browser,
        # A browser in a snap or flatpak cannot read the file that would redirect it.
        "ServerApp.use_redirect_file": False,
        "IdentityProvider.token": (token := f"t{secrets.token_hex(16)}"),
        "LabApp.default_url": "/lab/tree/index.ipynb",
        # These three would go to the internet.
        "LabApp.news_url": None,
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
    }
    server = LabApp.initialize_server([f"--{name}={value}" for name, value in options.items()])
    link = f"{server.connection_url}lab/tree/index.ipynb?token={token}"
    server.io_loop.add_callback(print, f"JupyterLab is at {link}\nCtrl-C stops it.", flush=True)
    server.start()
