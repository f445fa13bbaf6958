"""The suite under a real JupyterHub, and under a Jupyter server started as Binder does it."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.app.visits import DASHBOARD, Visitor
from tests.serving import free_port, running, until

ROOT = Path(__file__).parents[2]
# The shipped configuration, but for system accounts, which a test should not make.
HUB = """
exec(open({shipped!r}, encoding="utf-8").read())
c.LocalAuthenticator.create_system_users = False
Passwords.system_user_exists = lambda *_: True
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.args = ["--allow-root"]
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[0]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[1]}"
"""


def wait_for(server, path):
    def answers():
        with suppress(OSError):
            return Visitor(server, follow_link=False).get(path)[0] == 200

    assert until(answers), server.output()


def works(page):
    page.get_by_label("Use temperature").first.fill("71")
    return page.wait_for_selector(".rn-answer:has-text('71 °C')").is_visible()


@pytest.fixture(scope="module")
def hub(need, tmp_path_factory):
    need(find_spec("jupyterhub"), "JupyterHub is not installed: see the hub extra")
    need(shutil.which("configurable-http-proxy"), "configurable-http-proxy is not on PATH")
    folder, url = tmp_path_factory.mktemp("hub"), f"http://127.0.0.1:{free_port()}"
    script = [sys.executable, ROOT / "docs/hub/passwords.py", "trainee01", "trainee02"]
    printed = subprocess.check_output(script, cwd=folder, text=True)
    shipped, homes = str(ROOT / "docs/hub/jupyterhub_config.py"), str(folder / "{username}")
    config = HUB.format(shipped=shipped, homes=homes, ports=[free_port(), free_port()])
    (folder / "jupyterhub_config.py").write_text(config, encoding="utf-8")
    command = [sys.executable, "-m", "jupyterhub"]
    with running(command, cwd=folder, env=os.environ | {"RELNB_HUB_URL": url}) as server:
        server.url, server.folder = url, folder
        server.passwords = dict(map(str.split, printed.splitlines()))
        wait_for(server, "/hub/login")
        yield server


def log_in(page, hub, name, password):
    page.goto(hub.url)
    page.fill("[name=username]", name)
    page.fill("[name=password]", password)
    with page.expect_navigation() as sent:
        page.evaluate("document.querySelector('form').submit()")
    return sent.value.status


def test_the_hub_lets_nobody_in_without_their_own_password(hub, page):
    first, second = hub.passwords.values()
    for name, password in [("trainee01", ""), ("trainee01", second), ("trainee03", first)]:
        assert log_in(page, hub, name, password) in (401, 403)
    assert first not in (hub.folder / "passwords.json").read_text()


def test_a_login_lands_on_the_suite_with_the_trainees_own_copies(hub, page):
    log_in(page, hub, "trainee01", hub.passwords["trainee01"])
    page.wait_for_url("**/user/trainee01/voila/render/index.ipynb*")
    copy = hub.folder / "trainee01/relnb-notebooks/dashboards/failure-rate.ipynb"
    copy.write_bytes(
        copy.read_bytes().replace(b"# Failure rate", b"# My own copy", 1).replace(b"notebook-only", b"own")
    )
    page.click("a:text-is('Failure rate')")
    assert works(page)
    assert "My own copy" in page.inner_text("h1")
    assert until(lambda: hub.kernels() == 1)
    assert page.locator("#rn-lost").count() == 0
    # This server restarts a kernel that dies, and the page must not take it for its own.
    hub.kernel_processes()[0].kill()
    assert "has stopped" in page.inner_text("#rn-lost")
    assert until(hub.kernels)
    assert page.goto(f"{hub.url}/hub/spawn/trainee02").status in (403, 404)
    assert until(lambda: not hub.kernels())


def test_binder_starts_both_front_ends(need, page, tmp_path):
    bash, port = need(shutil.which("bash"), "Binder's start script needs bash"), free_port()
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    command = [bash, ROOT / "binder/start", sys.executable, "-m", "jupyterlab", "--no-browser"]
    command += ["--ip=127.0.0.1", f"--port={port}", "--allow-root", "--LabApp.news_url=None"]
    command += ["--ServerApp.base_url=/user/guest/", "--IdentityProvider.token=guest-token"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with running(command, cwd=tmp_path, env=os.environ | {"HOME": str(tmp_path)}) as server:
        server.url = f"http://127.0.0.1:{port}/user/guest"
        wait_for(server, "/api")
        page.goto(f"{server.url}/voila/render/notebooks/index.ipynb?token=guest-token")
        page.click("a:text-is('Failure rate')")
        assert works(page)
        assert page.url.endswith(DASHBOARD.removeprefix("/voila/render"))
        lab = page.request.get(server.url)
        assert (lab.status, lab.url.rstrip("?")) == (200, f"{server.url}/lab/tree/notebooks/index.ipynb")
