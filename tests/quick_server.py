"""`python -m tests.quick_server FOLDER [FLAG ...]` is the `relnb` command, for tests of what a page does.

It serves the course in FOLDER. On Linux, it forks each kernel from a process that has done the imports.
The tests of the server itself, in tests/app, start their kernels as users do.
"""

import gc
import json
import os
import signal
import socket
import sys
import threading
import traceback
from importlib import import_module

from relnb.app import command, environment, kernel

# The server starts this in place of a kernel. Each of the two ends when the other does.
STAND_IN = """
import json, os, socket, sys
line = socket.socket(socket.AF_UNIX)
line.connect(sys.argv[1])
line.sendall(json.dumps([sys.argv[1:], os.getcwd(), dict(os.environ)]).encode() + b"\\n")
line.recv(1)
"""


def fork_on_request(door):
    sys.modules.update(dict.fromkeys(["debugpy", "jedi"]))
    for name in "ipykernel.kernelapp", "ipykernel.debugger", "IPython.core.debugger", "numpy.f2py", "numpy.testing":
        import_module(name)

    # Under a kernel, importing ipywidgets registers its targets. The loading takes one of them away.
    import_module("ipywidgets").register_comm_target()
    kernel._load_what_pages_share()
    kernel._load_what_pages_share = lambda: None
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while True:
        with door.accept()[0] as line:
            in_a_child(be_a_kernel, line)


def be_a_kernel(line):
    if request := line.makefile().readline():
        sys.argv, folder, variables = json.loads(request)
        os.chdir(folder)
        os.environ.update(variables, JPY_PARENT_PID="0")
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        threading.Thread(target=lambda: (line.recv(1), os._exit(0)), daemon=True).start()
        kernel.main()


def in_a_child(job, *arguments):
    if not os.fork():
        try:
            job(*arguments)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)


def fork_the_kernels(address):
    environment.use_own_files()  # It limits NumPy's threads, so it comes before the imports.
    with socket.create_server(address, family=socket.AF_UNIX) as door:
        in_a_child(fork_on_request, door)
    command.skip_slow_imports()
    from relnb.app.kernel_pool import OwnSpec

    own = OwnSpec().get_kernel_spec("")
    own.argv = [sys.executable, "-I", "-S", "-c", STAND_IN, address, *own.argv[-2:]]
    OwnSpec.get_kernel_spec = lambda *_: own


if __name__ == "__main__":
    with environment.scratch() as folder:
        if sys.platform == "linux":
            fork_the_kernels(os.path.join(folder, "forks"))
        command.main(["--course", *sys.argv[1:]])
