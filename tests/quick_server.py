"""`python -m tests.quick_server FOLDER [FLAG ...]` is the `relnb` command, for tests of what a page does.

It serves the course in FOLDER. On Linux, it forks each kernel from a process that has done the imports.
The tests of the server itself, in tests/app, start their kernels as users do.
"""

import os
import socket
import sys
from importlib import import_module

from relnb.app import command, environment, kernel
from tests.forks import fork_on_request, in_a_child, stand_in


def load_and_fork(door):
    sys.modules.update(dict.fromkeys(["debugpy", "jedi"]))
    for name in "ipykernel.kernelapp", "ipykernel.debugger", "IPython.core.debugger", "numpy.f2py", "numpy.testing":
        import_module(name)

    # Under a kernel, importing ipywidgets registers its targets. The loading takes one of them away.
    import_module("ipywidgets").register_comm_target()
    kernel._load_what_pages_share()
    kernel._load_what_pages_share = lambda: None
    fork_on_request(door, kernel.main)


def fork_the_kernels(address):
    environment.use_own_files()  # It limits NumPy's threads, so it comes before the imports.
    with socket.create_server(address, family=socket.AF_UNIX) as door:
        in_a_child(load_and_fork, door)
    command.skip_slow_imports()
    from relnb.app.kernel_pool import OwnSpec

    own = OwnSpec().get_kernel_spec("")
    own.argv = stand_in(address)
    OwnSpec.get_kernel_spec = lambda *_: own


if __name__ == "__main__":
    with environment.scratch() as folder:
        if sys.platform == "linux":
            fork_the_kernels(os.path.join(folder, "forks"))
        command.main(["--course", *sys.argv[1:]])
