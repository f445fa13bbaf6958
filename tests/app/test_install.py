"""The suite outside the checkout, installed with no network."""

import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.app.visits import LESSON, Visitor
from tests.serving import serve

ROOT = Path(__file__).parents[2]


def run(*arguments):
    subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, check=True)


@pytest.fixture(params=["wheel", "git"])
def site(request, need, tmp_path):
    need(find_spec("hatchling") and find_spec("pip"), "building needs hatchling and pip")
    if request.param == "wheel":
        run("hatchling", "build", "-t", "wheel", "-d", tmp_path)
        source = next(tmp_path.glob("relnb-*.whl"))
    else:
        need(shutil.which("git") and (ROOT / ".git").exists(), "this is not a git checkout")
        source = f"git+{ROOT.as_uri()}"
    offline = "--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"
    run("pip", "install", "-q", *offline, "--target", tmp_path / "site", source)
    return (tmp_path / "site").resolve()


def test_an_install_serves_its_own_notebooks_template_and_data(site):
    package = site / "relnb"
    data = (path for path in (ROOT / "relnb").rglob("*.*") if "__pycache__" not in path.parts)
    tracked = {path.suffix for path in data} - {".pyc"}
    assert tracked <= {path.suffix for path in package.rglob("*.*")}
    # Marks, which can only come from the install.
    for name in ("app/jupyter/voila/templates/relnb/suite.js", "widgets/browser/keeper.js"):
        with (package / name).open("a", encoding="utf-8") as file:
            file.write("// from the install\n")
    before = {path: path.stat().st_mtime for path in site.rglob("*")}
    env = {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    with serve("--preheat", 0, env=env, cwd=site.parent) as server:
        tab = Visitor(server).open(LESSON)
        assert "from the install" in tab.html
        assert "from the install" in str(tab.widgets)
        assert "at 55 °C" in tab.enter("Use temperature (°C)", "55")
        assert Path(server.kernel_processes()[0].cwd()) == package / "notebooks/lessons"
        values = Visitor(server).open("/voila/render/published-values.ipynb")
        assert "misprint" in str(values.states())
    # So the install may be read-only.
    assert {path: path.stat().st_mtime for path in site.rglob("*")} == before
