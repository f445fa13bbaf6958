"""The kernel behind a page: ipykernel, less what a visitor has no use for, with what all pages share loaded."""

import gc
import os
import pkgutil
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

from relnb.app.page_kernel.origin import copy_on_request

ORIGIN = "--origin"
SPARE = "RELNB_SPARE_KERNEL"  # set where no visitor is waiting for it


def main() -> None:
    # Start-up makes many objects and little garbage.
    gc.set_threshold(50_000)
    run = _at_low_priority if os.environ.pop(SPARE, "") else lambda job: job()
    run(_load_what_pages_share)
    app = import_module("relnb.app.page_kernel.lean").application(sys.argv[1:])
    # What is loaded is now set aside, so a full collection is quick. Old plots are circles, and need one.
    gc.freeze()
    gc.collect()
    gc.set_threshold(5_000, 1, 1)
    app.start()


@cache
def _load_what_pages_share() -> None:
    # Nobody completes or debugs code here, and both imports are optional.
    sys.modules.update(dict.fromkeys(["debugpy", "jedi"]))  # type: ignore[arg-type]
    import ipywidgets
    import lazy_loader
    import numpy

    leave_dates_as_text()
    for name in "relnb.app.page_kernel.lean", "ipykernel.debugger", "IPython.core.debugger":
        import_module(name)
    ipywidgets.register_comm_target()
    # Through this target a visitor could make widgets of any class that is registered.
    ipywidgets.comm.get_comm_manager().unregister_target("jupyter.widget", None)
    # SciPy looks up every name in NumPy, and so would load these two, which no page uses.
    with warnings.catch_warnings(action="ignore"):
        vars(numpy).update({name: lazy_loader.load(f"numpy.{name}") for name in ("f2py", "testing")})

    from relnb import panels
    from relnb.panels import life, rates
    from relnb.plots import canvas

    for module in pkgutil.iter_modules(panels.__path__, "relnb.panels."):
        import_module(module.name)
    # The first table compiles the reader's patterns, and the first drawing loads the fonts.
    for panel in rates.failure_rate(), life.fit():
        chart = panel.draw(panel.result)[0]
    canvas.picture(chart)
    gc.collect()


def leave_dates_as_text() -> None:
    """Jupyter parses the dates in the headers of every message. That is a tenth of its work, and nothing reads them."""
    vars(import_module("jupyter_client.session"))["extract_dates"] = lambda header: header


def _at_low_priority(job: Callable[[], Any]) -> Any:
    """In a thread of its own, since a process may not raise its priority again."""
    with ThreadPoolExecutor(1, initializer=_lower_this_thread) as thread:
        return thread.submit(job).result()


def _lower_this_thread() -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            import ctypes

            this_thread, lowest = ctypes.c_void_p(-2), -2
            ctypes.windll.kernel32.SetThreadPriority(this_thread, lowest)
        elif sys.platform == "darwin":
            this_thread, background = 3, 0x1000
            os.setpriority(this_thread, 0, background)
        elif sys.platform == "linux":
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 19)


if __name__ == "__main__":
    if ORIGIN in sys.argv:
        copy_on_request(_load_what_pages_share, main)
    else:
        main()
