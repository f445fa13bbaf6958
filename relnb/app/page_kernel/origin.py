"""On Linux, each kernel is a copy of one process that has done the loading. It starts at once, and shares memory."""

import gc
import os
import signal
import socket
import subprocess
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import psutil

INLINE_PLOTS = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
_STAND_IN = str(Path(__file__).with_name("stand_in.py"))
_NO_WATCH = {"JPY_PARENT_PID": "1"}  # A copy need not watch its parent, since the stand-in watches the server.
_LONGEST_REQUEST = 2**16


@contextmanager
def origin(
    arguments: Sequence[str], folder: str, env: Mapping[str, str], cwd: Path | None = None
) -> Iterator[list[str]]:
    """Run `python ARGUMENT ...`, which must call `copy_on_request`. Gives what stands for Python in a kernel's command.

    That is Python itself where there can be no origin. `folder` must be private.
    """
    address, python = os.path.join(folder, "origin"), [sys.executable]
    with ExitStack() as stack:
        if sys.platform == "linux":  # The libraries of macOS do not survive a fork.
            with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as door:
                door.bind(address)
                door.listen(socket.SOMAXCONN)
                # A kernel would choose this backend, but by then matplotlib has been loaded.
                env = {**INLINE_PLOTS, **env, **_NO_WATCH}
                process = subprocess.Popen(
                    [*python, *arguments], stdin=door.fileno(), env=env, cwd=cwd, start_new_session=True
                )
                stack.callback(process.wait)
                stack.callback(process.kill)
                python += ["-I", "-S", _STAND_IN, address]
        yield python


def copy_on_request(load: Callable[[], object], run_kernel: Callable[[], object]) -> None:
    """Load at the first request, and go on until the process that started this one has gone."""
    server, door = os.getppid(), socket.socket(fileno=os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    door.settimeout(1)
    prepare = cache(lambda: _prepare(load))
    while os.getppid() == server:
        with suppress(OSError), door.accept()[0] as line:
            prepare()
            if not os.fork():
                door.close()
                _be_a_kernel(line, run_kernel)


def _prepare(load: Callable[[], object]) -> None:
    gc.disable()
    try:
        load()
    except Exception:
        sys.exit()  # Each kernel then loads for itself, and names the fault.
    gc.freeze()  # Or a copy's first collection would write to every page of memory, and so share none.
    gc.enable()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)


def _be_a_kernel(line: socket.socket, run_kernel: Callable[[], object]) -> None:
    import fcntl

    import numpy

    try:
        folder, *sys.argv[1:] = os.fsdecode(line.recv(_LONGEST_REQUEST)).split("\0")
        os.chdir(folder)
        os.setsid()
        numpy.random.seed()
        _reopen_files()
        for each in signal.SIGCHLD, signal.SIGIO:
            signal.signal(each, signal.SIG_DFL)
        # The system ends this process and its children when its stand-in has gone, however busy they are.
        fcntl.fcntl(line, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(line, fcntl.F_SETFL, os.O_ASYNC)
        line.send(b"!")
        run_kernel()
    except (ConnectionError, FileNotFoundError):
        pass  # The page was closed, or the server stopped, before the kernel began.
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _reopen_files() -> None:
    """Copies share their place in an open file, so two that draw at once would misread a font."""
    for file in psutil.Process().open_files():
        if file.mode == "r":
            with open(f"/proc/self/fd/{file.fd}", "rb", buffering=0) as own:
                own.seek(file.position)
                os.dup2(own.fileno(), file.fd, inheritable=False)
