import socket
import subprocess
import sys

import pytest

from relnb import InputError
from relnb.app import address, environment
from relnb.app.command import main
from relnb.app.lab import copy_notebooks
from tests.app.visits import Visitor
from tests.serving import serve


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--port 70000", "--port: must be a whole number from 0 to 65535"),
        ("lab --port web", "--port: must be a whole number"),
        ("--class-size 0", "--class-size: must be a whole number from 1"),
        ("--preheat two", "--preheat: must be a whole number from 0"),
        ("--token abc", "--token: must be at least 8"),
        ("--host=", "--host: must be an address of this computer"),
        ("--host http://localhost", "--host: must be an address of this computer"),
        ("--class-size 30 --max-kernels 5", "at least the class size, 30"),
        ("--class-size 30 lab", "lab serves this computer only"),
    ],
)
def test_a_bad_flag_is_named(arguments, message, capsys):
    with pytest.raises(SystemExit) as stopped:
        main(arguments.split())
    assert message in f"{stopped.value.code} {capsys.readouterr().err}"


def test_the_server_loads_no_table_and_no_plot():
    code = "import sys, relnb.app.server; print({'pandas', 'scipy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_token_is_required_off_loopback():
    for host in ("127.0.0.1", "127.0.0.2", "::1", "localhost"):
        assert address.token_for(host, None) == ""
    hosts = "0.0.0.0", "::", "192.0.2.7", "laptop", "localhost.example.org"
    tokens = {address.token_for(host, asked) for host in hosts for asked in (None, "")}
    assert [len(token) for token in tokens] == [14] * 10
    assert address.token_for("0.0.0.0", "our-own-token") == "our-own-token"


def test_the_link_names_an_address_that_others_can_use(monkeypatch):
    monkeypatch.setattr(address, "public_ips", lambda: ["169.254.1.1", "192.0.2.7"])
    assert address.links("0.0.0.0", 8866, "abc") == ["http://192.0.2.7:8866/?token=abc"]
    assert address.links("::1", 8866, "") == ["http://[::1]:8866/"]


@pytest.mark.parametrize(
    ("number", "message"),
    [("EADDRNOTAVAIL", "Cannot listen on laptop"), ("EADDRINUSE", "Ports 8866 to 8885 are in use")],
)
def test_nowhere_to_listen_is_explained(number, message, monkeypatch):
    def refuse(*_):
        raise OSError(getattr(address.errno, number), "refused")

    monkeypatch.setattr(address, "bind_sockets", refuse)
    with pytest.raises(InputError, match=message):
        address.bind("laptop", 8866)


def test_a_busy_port_gives_way_and_only_this_computer_is_served():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with serve("--port", port, "--preheat", 0) as server:
            assert f"Port {port} is not free" in server.output()
            assert server.token == ""
            assert "Analyse your data" in Visitor(server).get("/")[1]
            # Another site's name, pointed at loopback.
            assert Visitor(server).get("/", Host="example.org")[0] == 403


def test_tcp_is_kept_where_socket_files_cannot_work(monkeypatch):
    assert environment.transport("/" + "deep" * 20) == "tcp"
    monkeypatch.setattr(environment.sys, "platform", "win32")
    assert environment.transport("C:\\t") == "tcp"


def test_copies_are_added_and_never_overwritten(tmp_path):
    assert copy_notebooks(tmp_path) == len(list(tmp_path.rglob("*.ipynb"))) >= 15
    (tmp_path / "index.ipynb").write_text("my edits")
    (tmp_path / "glossary.ipynb").unlink()
    assert copy_notebooks(tmp_path) == 1
    assert (tmp_path / "index.ipynb").read_text() == "my edits"
    with pytest.raises(InputError, match="Cannot write to"):
        copy_notebooks(tmp_path / "index.ipynb")


def test_lab_opens_on_the_landing_notebook_behind_a_token(tmp_path):
    with serve("lab", tmp_path / "my notebooks") as server:
        assert "/lab/tree/index.ipynb?token=" in server.link
        assert Visitor(server).get("/api/contents/lessons/01-basics.ipynb")[0] == 200
        assert Visitor(server, follow_link=False).get("/api/contents")[0] == 403
        server.process.terminate()
        server.process.wait(60)
        assert len(server.output().splitlines()) <= 4, server.output()
