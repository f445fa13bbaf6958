"""A course of one's own, served by relnb, by plain Voila and as on a hub."""

import os
import re
import sys

import pytest
from playwright.sync_api import expect

from relnb.app.command import main
from tests.app.test_hosted import wait_for
from tests.app.visits import Visitor
from tests.own_course import OWN_LESSON, exercise, follow_the_guide, list_pages, small_course, write_picture
from tests.own_course import write_notebook as write
from tests.serving import free_port, running, serve

expect.set_options(timeout=60_000)
AT = "/voila/render"


def solve(page):
    card = page.locator(".rn-exercise").first
    card.get_by_role("textbox").fill("42")
    card.get_by_role("textbox").press("Enter")
    expect(page.locator("#rn-contents")).to_contain_text("1 of 1 solved")


def rows(page, server):
    page.goto(server.url)
    return [" ".join(text.split()) for text in page.locator("#rn-course tbody tr").all_inner_texts()]


def test_a_trainee_fetches_pages_and_their_pictures_and_no_other_file(tmp_path):
    shown = "# A\n![a](used.PNG) <img src='../top.jpg'> ![b](link.png) ![c](inner.png) ![d](lots.csv) [e](draft.ipynb)"
    folder = small_course(tmp_path / "course", {"lessons/a.ipynb": [shown]})
    for name in "lessons/used.PNG", "top.jpg", "lessons/unused.png", "lessons/drafted.png", "../outside.png":
        write_picture(folder / name)
    for name in "lessons/draft.ipynb", "lessons/.ipynb_checkpoints/a-checkpoint.ipynb":
        write(folder / name, "# Draft\n![a](drafted.png)")
    for name in "lessons/lots.csv", "names.txt", "answer-key.html":
        (folder / name).write_text("private")
    (folder / "lessons/link.png").symlink_to(tmp_path / "outside.png")
    (folder / "lessons/inner.png").symlink_to(folder / "names.txt")
    files = [path.relative_to(folder).as_posix() for path in folder.rglob("*")] + ["..%2Foutside.png"]
    with serve("--course", folder, "--preheat", 0, "--token") as server:
        visitor = Visitor(server)
        paths = (f"{start}/{name}" for name in files for start in (AT, "/voila/files", "/files", ""))
        served = {path.removeprefix(f"{AT}/") for path in paths if visitor.get(path)[0] != 404}
        assert served == {"index.ipynb", "lessons/a.ipynb", "lessons/used.PNG", "top.jpg"}
        assert "e (not in this course)" in visitor.get(f"{AT}/lessons/a.ipynb")[1]
        assert "Join the class" in Visitor(server, follow_link=False).get(f"{AT}/top.jpg")[1]
        (folder / "course.toml").write_text("title =")
        assert visitor.get("/")[0] == 500
        assert "course.toml cannot be read" in server.output()
        assert "Traceback" not in server.output()


def test_work_follows_the_course_through_edits_and_a_move_and_stays_out_of_another(tmp_path, page):
    lessons = {"a.ipynb": ["# First", exercise("Sum")], "b.ipynb": ["# The <i>second</i>\n[lesson 1](a.ipynb)"]}
    folder, port = small_course(tmp_path / "one", lessons), free_port()
    with serve("--course", folder, "--port", port, "--preheat", 0) as server:
        assert rows(page, server) == ["1. First 0 of 1 solved", "2. The second"]
        page.get_by_role("link", name="1. First").click()
        solve(page)
        # While it is served, the lesson gains exercises and changes its place.
        optional = exercise("Hard (optional)"), "## Further (optional)", exercise("Folded")
        write(folder / "a.ipynb", *lessons["a.ipynb"], exercise("More"), *optional)
        list_pages(folder, ["b.ipynb", "a.ipynb"], title="R&D <b>*two*</b> for $1 or $2")
        assert rows(page, server) == edited()
        assert page.inner_text("h1") == page.title() == "R&D <b>*two*</b> for $1 or $2"
        page.get_by_role("link", name="1. ").click()
        expect(page.locator("#rn-page").get_by_role("link", name="lesson 2")).to_be_visible()
        page.locator("#rn-onward").get_by_role("link", name="Next: 2. First").click()
        expect(page.locator("#rn-contents")).to_contain_text("Lesson 2 of 2")
        expect(page.locator(".rn-solved")).to_be_visible()
        expect(page.locator("#rn-onward")).to_contain_text("last lesson")
        page.goto("about:blank")
    folder = folder.rename(tmp_path / "moved")
    with serve("--course", folder, "--port", port, "--preheat", 0) as server:
        assert rows(page, server) == edited()
        for other in "other", "relnb":
            list_pages(folder, ["a.ipynb"], id=other)
            assert rows(page, server) == ["1. First 0 of 2 solved"]
            with page.expect_navigation():
                page.evaluate("relnbKept.clearingQuestion()[1]['Yes, clear everything']()")
        list_pages(folder, ["b.ipynb", "a.ipynb"])
        assert rows(page, server) == edited()


def edited():
    return ["1. The second", "2. First 1 of 2 solved"]


@pytest.mark.parametrize("host", ["voila", "hub"])
def test_another_server_follows_the_course_file_too(host, tmp_path, page):
    main(["new-course", str(folder := tmp_path / "acme")])
    follow_the_guide(folder)
    port, data = free_port(), os.path.join(os.path.dirname(sys.modules["relnb.app"].__file__), "jupyter")
    env = os.environ | {"HOME": str(tmp_path), "JUPYTER_PATH": data, "JUPYTER_PREFER_ENV_PATH": "1"}
    command = [sys.executable, "-m", "voila", "--template", "relnb", folder, "--Voila.ip=127.0.0.1"]
    if host == "hub":  # A trainee's server, with no hub in front of it.
        swap = "lambda python, given: run(python, [python, '-m', 'jupyter_server', *given[3:]])"
        code = f"import os, relnb.app.hosted as hosted; run = os.execv; os.execv = {swap}; hosted.main()"
        command = [sys.executable, "-c", code, "--course", folder, "--allow-root", "--ip=127.0.0.1"]
        command += ["--IdentityProvider.token=", "--ServerApp.jpserver_extensions=voila.server_extension=True"]
    with running([*command, "--no-browser", f"--port={port}"], env=env) as server:
        server.url = f"http://127.0.0.1:{port}"
        wait_for(server, "/voila/files/lessons/oven.png")
        page.goto(f"{server.url}{AT}/index.ipynb")
        expect(page.locator("#rn-course tbody tr")).to_have_text(
            [re.compile("^1. From two"), re.compile("0 of 1 solved")]
        )
        page.get_by_role("link", name="2. Our own lots").click()
        expect(page).to_have_url(re.compile(OWN_LESSON))
        expect(page.locator("#rn-contents")).to_contain_text("Previous: 1. From two failures")
        page.get_by_role("button", name="It falls").click()
        expect(page.locator(".rn-answer")).to_contain_text("33.4 FIT")
        assert page.get_by_alt_text("The oven").evaluate("picture => picture.naturalWidth") == 240
        assert [key for key in page.evaluate("Object.keys(localStorage)") if key.startswith("relnb ")] == []
