"""What Windows and macOS do differently, set up on this system."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

import relnb
from tests.app.visits import DASHBOARD, Visitor
from tests.serving import serve, until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="These set up Windows on other systems")

# Only select(), for at most 512 sockets, and a signal does not interrupt it.
WINDOWS = """
import select, selectors, signal
real = select.select

def limited(*arguments):
    if max(map(len, arguments[:3])) > 512:
        raise ValueError("too many file descriptors in select()")
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        return real(*arguments)
    finally:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])

selectors.DefaultSelector, selectors.SelectSelector._select = selectors.SelectSelector, staticmethod(limited)
select.select = limited
"""


def machine(folder, code):
    """An environment in which the server, and not its kernels, first runs `code`."""
    server = f"import sys\nif '--no-browser' in sys.orig_argv:\n    exec({code!r})\n"
    (folder / "sitecustomize.py").write_text(server, encoding="utf-8")
    return {"PYTHONPATH": os.pathsep.join([str(folder), os.environ.get("PYTHONPATH", "")])}


def open_files(folder, soft, hard, code=""):
    return machine(folder, f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, ({soft}, {hard}))\n{code}")


def connect(stack, server, count):
    for _ in range(count):
        stack.enter_context(socket.create_connection(("127.0.0.1", server.url.rpartition(":")[2])))


def answers(server):
    return "At 70 °C" in Visitor(server).open(DASHBOARD).enter("Use temperature, Tj (°C)", "70")


def test_more_sockets_than_a_low_limit_on_open_files_allows_or_select_takes(tmp_path):
    with serve("--preheat", 0, env=open_files(tmp_path, 256, 4096, WINDOWS)) as server, ExitStack() as stack:
        connect(stack, server, 600)
        assert answers(server)
        assert "limit" not in server.output()


def test_a_limit_that_cannot_be_raised_makes_a_smaller_room(tmp_path):
    with serve(env=open_files(tmp_path, 128, 128)) as server:
        assert "allows 2 pages at once, and not 30" in server.output()
        tabs = [Visitor(server).open(DASHBOARD) for _ in range(2)]
        status, page = Visitor(server).get(DASHBOARD)
        assert (status, "The room is full" in page) == (503, True)
        tabs[0].close()
        assert answers(server)


def test_when_open_files_run_out_the_room_is_full_and_then_opens_again(tmp_path):
    with serve(env=open_files(tmp_path, 160, 160)) as server:
        visitor = Visitor(server)
        with ExitStack() as stack:
            connect(stack, server, 200)
            status, page = visitor.get(DASHBOARD)
            assert (status, "The room is full" in page) == (503, True)
        assert until(lambda: visitor.get("/voila/render/index.ipynb")[0] == 200)
        assert answers(server)
        assert "Traceback" not in server.output()


@pytest.mark.parametrize(
    "code",
    [
        "import psutil, types; psutil.virtual_memory = lambda: types.SimpleNamespace(available=2**20)",
        "import subprocess\ndef refuse(*_, **__): raise BlockingIOError(11, 'no more processes')\n"
        "subprocess.Popen._execute_child = refuse",
    ],
)
def test_without_memory_or_processes_the_room_is_full(tmp_path, code):
    with serve(env=machine(tmp_path, code)) as server:
        status, page = Visitor(server).get(DASHBOARD)
        assert (status, "The room is full" in page) == (503, True)
        assert Visitor(server).get("/voila/render/glossary.ipynb")[0] == 200


def test_panels_appear_though_the_registry_calls_scripts_plain_text(tmp_path, page):
    code = "import mimetypes\nfor ending in '.js', '.css': mimetypes.add_type('text/plain', ending)"
    with serve("--preheat", 0, env=machine(tmp_path, code)) as server:
        page.goto(server.url + DASHBOARD)
        assert "FIT" in page.inner_text(".rn-answer >> nth=0")


def test_ctrl_c_stops_a_server_that_is_waiting_in_select(tmp_path):
    with serve("--preheat", 0, env=machine(tmp_path, WINDOWS)) as server:
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        assert server.output().endswith("Stopped.\n")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_result_prints_into_a_windows_code_page(tmp_path, encoding):
    result = relnb.failure_rate(relnb.read_life_tests("Part,Tj,Hours,Qty,Fails\n部品,125,1000,231,0"))
    relnb.save(result, study := tmp_path / "部品.json")
    options = {"env": os.environ | {"PYTHONIOENCODING": encoding}, "encoding": encoding}
    printed = subprocess.check_output([sys.executable, relnb.save(result, tmp_path / "again.py")], **options)
    assert "51.09 FIT" in printed
    assert "chi^2" in printed
    assert "10^-5" in printed
    command = [sys.executable, "-m", "relnb", "report", study, "-o", study.with_suffix(".html")]
    assert subprocess.check_output(command, **options).startswith("Wrote")
