"""On Linux, kernels are copies of one process. They must share nothing but memory."""

import os
import sys
from contextlib import suppress

import psutil
import pytest

from tests.app.visits import DASHBOARD, Visitor
from tests.own_pages import ONE_PANEL, write_page
from tests.serving import descendants, serve, until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere, each kernel loads for itself")

OWN_CELL = """
import ipywidgets, matplotlib.pyplot, numpy, os, subprocess, beside, above
print('Modules', beside.WHERE, above.WHERE)
if 'VOILA_BASE_URL' in os.environ:
    subprocess.Popen(['sleep', '417'])
print("Drawn", numpy.random.random())
matplotlib.pyplot.plot([1, 2])
matplotlib.pyplot.show()
"""
# Voila by itself would wait for ever on about one in forty of these.
OUTPUTS = ["with (out := ipywidgets.Output()):\n    print('Inside')\nout"] * 40


def origin_of(server):
    return next(child for child in psutil.Process(server.process.pid).children() if "--origin" in child.cmdline())


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE


def answers(tab):
    return "At 70 °C" in tab.enter("Use temperature, Tj (°C)", "70")


def test_a_copy_is_alone_with_its_files_and_its_death_and_outlives_the_origin_but_not_the_server():
    with serve("--preheat", 0) as server:
        visitor, origin = Visitor(server), origin_of(server)

        def places():
            return {file.fd: file.position for file in origin.open_files() if file.path.endswith(".ttf")}

        doomed = visitor.open(DASHBOARD)
        (copy,), before = origin.children(), places()
        assert before
        assert copy.memory_full_info().uss < copy.memory_info().rss * 0.6
        other = visitor.open("/voila/render/dashboards/life-data.ipynb")
        assert places() == before, "A copy that drew has moved the place in a font for all the others."
        other.close()

        kept = visitor.open(DASHBOARD)
        copy.kill()
        assert until(lambda: visitor.get(f"/api/kernels/{doomed.id}")[0] == 404)
        children = descendants(server.process)
        origin.kill()
        assert answers(kept)
        assert answers(visitor.open(DASHBOARD))
        children += descendants(server.process)
        os.kill(server.process.pid, 9)
        assert until(lambda: not any(map(is_running, children)))


def test_a_course_s_own_cell_prints_plots_and_draws_numbers_of_its_own(tmp_path, page):
    folder, lesson = tmp_path / "course", f"lessons/{ONE_PANEL}.ipynb"
    (folder / "lessons").mkdir(parents=True)
    (folder / "course.toml").write_text(f'title = "Own"\nid = "own"\nlessons = ["{lesson}"]')
    write_page(folder / "index.ipynb", "")
    write_page(folder / lesson, OWN_CELL, *OUTPUTS, "1 / 0")
    for place in tmp_path, folder:
        for name in "beside", "above":
            (place / f"{name}.py").write_text(f"WHERE = {place.name!r}")
    (folder / "lessons/beside.py").write_text("WHERE = 'lessons'")
    drawn = set()
    with serve("--course", folder, "--preheat", 0, cwd=tmp_path) as server:
        for _ in range(2):
            page.goto(f"{server.url}/voila/render/{lesson}")
            drawn.add(printed := page.get_by_text("Drawn 0.").inner_text())
            assert "Modules lessons course" in printed
            page.locator(".jp-RenderedImage img").wait_for()
            page.locator(".widget-output", has_text="Inside").nth(len(OUTPUTS) - 1).wait_for()
            page.get_by_text(f"executing cell [{len(OUTPUTS) + 3}]. Please tell your instructor").wait_for()
        started = server.processes_with(lambda words, _: "417" in words)
        assert started
        page.goto("about:blank")
        assert until(lambda: not any(map(is_running, started)))
    assert len(drawn) == 2
