"""nbval's kernels, which are as JupyterLab's, but are copied from a process that has imported the libraries."""

import os
import sys
from contextlib import contextmanager
from importlib import import_module

from relnb.app.environment import scratch
from relnb.app.page_kernel.origin import copy_on_request, origin

# Not relnb's panels, which each notebook imports for itself.
LIBRARIES = "ipykernel.kernelapp ipykernel.debugger ipywidgets anywidget pandas scipy.special matplotlib.figure"


@contextmanager
def plain_kernels():
    """Gives the command that starts one."""
    with scratch() as folder, origin(["-P", __file__], folder, os.environ) as python:
        yield [*python, "-m", "ipykernel_launcher", "-f", "{connection_file}"]


if __name__ == "__main__":
    sys.modules.update(dict.fromkeys(["debugpy", "jedi"]))
    copy_on_request(
        lambda: list(map(import_module, LIBRARIES.split())),
        lambda: import_module("ipykernel.kernelapp").launch_new_instance(),
    )
