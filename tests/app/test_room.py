"""The cap, kernels that are left behind, and stopping."""

import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from tests.app.visits import DASHBOARD, LESSON, Visitor
from tests.serving import descendants, serve, until


def test_a_rush_stops_at_the_cap():
    with serve("--class-size", 1) as server:
        assert until(server.kernels)
        visitors = [Visitor(server) for _ in range(5)]
        with ThreadPoolExecutor(5) as pool:
            replies = sorted(pool.map(lambda visitor: visitor.get(DASHBOARD), visitors))
        assert [status for status, _ in replies] == [200, 200, 503, 503, 503]
        assert "The room is full" in replies[-1][1]
        assert server.kernels() == 2
        for page in ("index", "glossary"):
            assert visitors[0].get(f"/voila/render/{page}.ipynb")[0] == 200
        assert server.kernels() == 2
        assert len(server.output().splitlines()) == 3, server.output()


def test_a_kernel_is_freed_only_when_its_tab_has_been_gone_a_while():
    with serve("--grace", 6, "--preheat", 2, "--max-kernels", 2) as server:
        visitor = Visitor(server)
        kept, lost = visitor.open(DASHBOARD), visitor.open(DASHBOARD)
        lost.socket.close()
        assert until(lambda: visitor.get(f"/api/kernels/{lost.id}")[0] == 404)
        # The others have been quiet for longer still: one in a tab, and one that is spare.
        kept.socket.close()
        assert not until(lambda: visitor.get(f"/api/kernels/{kept.id}")[0] == 404, 2)
        kept.connect()
        assert "At 70 °C" in kept.enter("Use temperature, Tj (°C)", "70")
        assert until(lambda: server.kernels() == 2)
        assert "worth 107 h" in visitor.open(LESSON).enter("Use temperature (°C)", "70")
        assert server.kernels() == 2


def test_a_visitor_who_gives_up_waiting_leaves_no_kernel():
    with serve("--preheat", 0, "--grace", 5) as server:
        with socket.create_connection(("127.0.0.1", server.url.rpartition(":")[2])) as line:
            line.sendall(f"GET {DASHBOARD} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            assert until(server.kernels) == 1
        assert until(lambda: not server.kernels())
        assert "Traceback" not in server.output()


def test_spare_kernels_serve_any_page_and_are_replaced():
    with serve("--class-size", 2) as server:
        assert until(lambda: "is ready" in server.output())
        spare = " ".join(process.cmdline()[-1] for process in server.kernel_processes())
        tabs = [Visitor(server).open(page) for page in (LESSON, DASHBOARD)]
        assert [tab.id in spare for tab in tabs] == [True, True]
        assert until(lambda: server.kernels() == 4)
        # Only the loading has a low priority. The thread that answers a visitor has the server's.
        assert {process.nice() for process in server.kernel_processes()} == {psutil.Process().nice()}


def test_a_spare_kernel_that_has_died_is_not_handed_out():
    with serve("--class-size", 2) as server:
        assert until(lambda: "is ready" in server.output())
        for process in server.kernel_processes():
            process.kill()
        assert until(lambda: not server.kernels())
        assert "At 70 °C" in Visitor(server).open(DASHBOARD).enter("Use temperature, Tj (°C)", "70")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these to one process")
@pytest.mark.parametrize(("name", "ready"), [("SIGINT", 0), ("SIGTERM", 1)])
def test_stopping_leaves_no_process_and_no_file(name, ready, tmp_path):
    deep = tmp_path / ("deep" * 20)  # Too long for a socket's path.
    deep.mkdir()
    with serve("--class-size", 2, env={"TMPDIR": str(deep)}) as server:
        assert until(lambda: "is ready" in server.output() if ready else server.kernels())
        folder = Path(server.kernel_processes()[0].cmdline()[-1]).parent
        assert '"ipc"' in next(folder.glob("kernel-*.json")).read_text()
        children = descendants(server.process)
        os.kill(server.process.pid, getattr(signal, name))
        assert server.process.wait(60) == 0, server.output()
        assert psutil.wait_procs(children, 5)[1] == []
        assert not folder.exists()
        assert not list(deep.iterdir())
        lines = server.output().splitlines()
        assert lines[-1] == "Stopped."
        assert len(lines) <= 6, lines
