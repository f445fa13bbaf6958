"""Runs a course's pages in forks of one process, which has done the imports that each would repeat."""

import io
import multiprocessing
import os
import sys
from types import SimpleNamespace

from relnb.app.courses import rehearsal, running
from relnb.app.page_kernel.origin import INLINE_PLOTS


def rehearse(request, variables):
    os.environ.update(variables)
    sys.stdin = io.StringIO(request.decode())
    rehearsal.main()


def fork_pages(monkeypatch):
    if sys.platform != "linux":
        return
    forks = multiprocessing.get_context("forkserver")
    forks.set_forkserver_preload(["tests.lean_start", __name__, "relnb.panels", "scipy.stats", "scipy.optimize"])
    monkeypatch.setenv("MPLBACKEND", INLINE_PLOTS["MPLBACKEND"])  # matplotlib reads it as it is imported.

    def run(_, input, env, **__):
        page = forks.Process(target=rehearse, args=(input, env))
        page.start()
        page.join()

    monkeypatch.setattr(running, "subprocess", SimpleNamespace(run=run, DEVNULL=None))
