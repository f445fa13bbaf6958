"""The suite outside the checkout, installed with no network."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.app.visits import LESSON, Visitor
from tests.own_course import follow_the_guide, in_guide
from tests.serving import descendants, serve, until

ROOT = Path(__file__).parents[2]


def run(*arguments):
    subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, check=True)


def install(source, folder):
    offline = "--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"
    run("pip", "install", "-q", "--no-compile", *offline, "--target", folder / "site", source)
    return (folder / "site").resolve()


@pytest.fixture(scope="module")
def site(need, tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    need(find_spec("hatchling") and find_spec("pip"), "building needs hatchling and pip")
    run("hatchling", "build", "-t", "wheel", "-d", folder)
    return install(next(folder.glob("relnb-*.whl")), folder)


def test_an_install_from_git_holds_every_committed_file(need, tmp_path):
    need(shutil.which("git") and (ROOT / ".git").exists(), "this is not a git checkout")
    site = install(f"git+{ROOT.as_uri()}", tmp_path)
    listing = ["git", "ls-tree", "-r", "--name-only", "HEAD", "relnb", "notebooks"]
    names = subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()
    assert len(names) > 400
    assert [name for name in names if not (site / "relnb" / name.removeprefix("relnb/")).is_file()] == []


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
        assert "worth 501 h" in tab.enter("Use temperature (°C)", "55")
        assert package / "notebooks/lessons" in {Path(child.cwd()) for child in descendants(server.process)}
        values = Visitor(server).open("/voila/render/published-values.ipynb")
        assert "misprint" in str(values.states())
    # So the install may be read-only.
    assert {path: path.stat().st_mtime for path in site.rglob("*")} == before


def test_the_guide_s_course_is_written_checked_printed_and_served_from_a_wheel(site, tmp_path, page):
    env = {"PYTHONPATH": str(site)}
    start, _lab, *jobs, serving = (line.split()[1:] for line in "".join(in_guide("sh")).splitlines())

    def relnb(arguments):
        command = [sys.executable, "-m", "relnb", *arguments]
        ended = subprocess.run(command, cwd=tmp_path, env=os.environ | env, capture_output=True, text=True)
        assert ended.returncode == 0, ended.stdout + ended.stderr

    relnb(start)
    follow_the_guide(tmp_path / "acme")
    # The pages that the guide leaves as they are would only make the check longer.
    listing = tmp_path / "acme/course.toml"
    listing.write_text(re.sub(r'(?m)^  "(dashboards/|published|recipes).*', "", listing.read_text("utf-8")), "utf-8")
    for job in jobs:
        relnb(job)
    # One failure in 779,000 device-hours, with M = 2.022 and an acceleration of 77.7.
    assert "33.4 FIT" in (tmp_path / "handouts/our-lots.html").read_text(encoding="utf-8")
    key = (tmp_path / "answer-key.html").read_text(encoding="utf-8")
    text, parts, fit, answer = re.search(
        r"(?s)>(([\d,]+) parts run.*? at (\d+) FIT.*?)<.*?<td[^>]*>(.*?)<", key
    ).groups()
    assert float(answer) == pytest.approx(int(parts.replace(",", "")) * int(fit) * 8.76e-6, rel=1e-3)
    with serve(*serving, "--class-size", 2, env=env, cwd=tmp_path) as server:
        assert until(lambda: "is ready" in server.output())
        page.goto(server.url)
        page.get_by_role("link", name="2. Our own lots").click()
        page.get_by_role("button", name="It rises by half").click()
        page.wait_for_selector(".rn-answer:has-text('33.4 FIT')")
        page.locator("#rn-onward").scroll_into_view_if_needed()
        page.get_by_label("Your name or code").fill("ann lee")
        page.get_by_label("Your name or code").press("Enter")
        card = page.locator(".rn-exercise", has_text=text)
        for typed, said in (float(answer) / 8.76, "A year has 8,760."), (answer, "Right"):
            card.get_by_role("textbox").fill(str(typed))
            card.get_by_role("textbox").press("Enter")
            card.get_by_text(said).wait_for()
        page.wait_for_selector("#rn-contents:has-text('1 of 1 solved')")
        page.get_by_role("link", name="Reliability at Acme").click()
        page.wait_for_selector("tr:has-text('Our own lots'):has-text('1 of 1 answered'):has-text('1 of 1 solved')")
