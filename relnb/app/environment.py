"""What every server of ours needs in its environment."""

import os
from pathlib import Path


def use_own_files() -> None:
    """Put our template, and a kernel of this very Python, ahead of any the user has."""
    paths = [str(Path(__file__).parent / "jupyter"), os.environ.get("JUPYTER_PATH", "")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))
