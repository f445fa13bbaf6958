"""Kernels that are forked from a process that has done the imports, on Linux. nbval and tests.quick_server use them."""

import gc
import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from contextlib import contextmanager
from importlib import import_module

# This is started in place of a kernel. Each of the two ends when the other does.
STAND_IN = """
import json, os, socket, sys
line = socket.socket(socket.AF_UNIX)
line.connect(sys.argv[1])
line.sendall(json.dumps([sys.argv[1:], os.getcwd(), dict(os.environ)]).encode() + b"\\n")
line.recv(1)
"""
# Not relnb, which each notebook imports for itself.
LIBRARIES = "ipykernel.kernelapp ipykernel.debugger ipywidgets anywidget pandas scipy.special matplotlib.figure"


def stand_in(address):
    return [sys.executable, "-I", "-S", "-c", STAND_IN, address, "-f", "{connection_file}"]


def fork_on_request(door, run_kernel):
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while True:
        with door.accept()[0] as line:
            in_a_child(be_a_kernel, line, run_kernel)


def be_a_kernel(line, run_kernel):
    if request := line.makefile().readline():
        sys.argv, folder, variables = json.loads(request)
        os.chdir(folder)
        os.environ.update(variables, JPY_PARENT_PID="0")
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        threading.Thread(target=lambda: (line.recv(1), os._exit(0)), daemon=True).start()
        run_kernel()


def in_a_child(job, *arguments):
    if not os.fork():
        try:
            job(*arguments)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)


@contextmanager
def plain_kernels():
    """Gives the command that starts a kernel as JupyterLab's is."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:  # A socket's path must be short.
        address = os.path.join(folder, "forks")
        with socket.create_server(address, family=socket.AF_UNIX) as door:
            # A kernel would choose this backend, but only after matplotlib has been imported here.
            env = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"} | dict(os.environ)
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            forker = subprocess.Popen([sys.executable, "-P", __file__], stdin=door, env=env, **quiet)
        try:
            yield stand_in(address)
        finally:
            forker.kill()
            forker.wait()


if __name__ == "__main__":
    sys.modules.update(dict.fromkeys(["debugpy", "jedi"]))
    kernelapp, *_ = map(import_module, LIBRARIES.split())
    fork_on_request(socket.socket(fileno=0), kernelapp.launch_new_instance)
