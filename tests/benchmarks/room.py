"""A class opens two lessons at once, on loopback, here and in release 394fedc.

    python -m tests.benchmarks.room [--size 30] [--only alone|class]
    python -m tests.benchmarks.room --only week [--pages 500]

The crowd speaks the page's protocol without drawing it, since thirty browsers would measure
only themselves. Here it also reports to the instructor's page, which is open throughout.
A single user's pages are timed in Chromium.

The week is this checkout alone: Chromium opens and closes page after page, and the server must not grow.
"""

import argparse
import io
import math
import re
import statistics
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from itertools import cycle, islice
from pathlib import Path

import psutil

from relnb.course.notebook_paths import NOTEBOOKS
from tests.app import visits
from tests.app.reporting import Instructor, Trainee
from tests.app.visits import LESSON
from tests.serving import chromium, descendants, serve, until

RELEASE, ROOT = "394fedc", Path(__file__).parents[2]
LATER = "/voila/render/lessons/05-accelerated-life.ipynb"
FIRST_PLOT = """() => {
  document.querySelector("[data-cell$='-panel']")?.scrollIntoView();
  return document.querySelector(".rn-pane img");
}"""
MOVES, LIMIT_SECONDS, MIB = 5, 400, 2**20
READINGS, MOST_GROWTH_MIB = 5, 5


@contextmanager
def checked_out(commit):
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit, "relnb", "notebooks"], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder)
        subprocess.run([sys.executable, "-m", "compileall", "-q", folder, ROOT / "relnb"], check=True)  # as pip does
        yield folder


def serve_from(folder, *arguments):
    return serve(*arguments, cwd=folder, env={"PYTHONPATH": str(folder)})


@contextmanager
def watching(server):
    """The instructor opens the page before the class, and it asks for the counts each second."""
    instructor, over = Instructor(server), threading.Event()
    instructor.counts()

    def watch():
        while not over.wait(1):
            instructor.glance()

    with ThreadPoolExecutor(1) as pool:
        watcher = pool.submit(watch)
        try:
            yield instructor
        finally:
            over.set()
    watcher.result()


def arrive(visitor, page, lesson):
    """Given a `lesson` of the counts, the trainee reports its first answers too, inside the measured time."""
    start = time.perf_counter()
    if lesson:
        assert visitor.report(["opened", page.removeprefix("/voila/render/"), ""]) == 204
        for title, options in ((each["title"], each["options"]) for each in lesson["questions"][:MOVES]):
            facts = [["chose", title, options[0]["said"]], ["judged", title, "wrong"]] if options else []
            assert visitor.report(*facts or [["solved", title, ""]]) == 204
    return visitor.open(page), time.perf_counter() - start


def work(number, tab):
    """Enter temperatures that nobody else does, and hold each answer to Arrhenius."""
    for move in range(MOVES):
        use_c = 30 + (number * MOVES + move) / 4
        shown = tab.enter("Use temperature (°C)", str(use_c))
        found = re.search(r"([\d,.]+) Acceleration factor|Acceleration factor\s*([\d,.]+)", shown)
        factor = float((found[1] or found[2]).replace(",", ""))  # The headline has three digits.
        right = math.exp((1 / (use_c + 273.15) - 1 / 398.15) / 8.617333e-5)
        assert math.isclose(factor, right, rel_tol=5e-3), f"{factor} at {use_c} °C, not {right}"


def read_to_the_end(tab):
    while tab.unbuilt:
        tab.scroll()


def together(job, *arguments):
    """The results of those that succeed in time. The rest end when the server does."""
    pool = ThreadPoolExecutor(len(arguments[0]) or 1)
    jobs = [pool.submit(job, *each) for each in zip(*arguments, strict=True)]
    done, _ = wait(jobs, LIMIT_SECONDS)
    pool.shutdown(wait=False)
    for failed in (job for job in done if job.exception()):
        print(f"  failed: {failed.exception()!r}")
    return [job.result() for job in done if not job.exception()]


def processes(server):
    return [psutil.Process(server.process.pid), *descendants(server.process)]


def wait_for_calm(server):
    """Seconds until the server has finished whatever it prepares. A lesson lasts much longer."""
    start, before = time.perf_counter(), -1
    while (used := sum(sum(process.cpu_times()[:2]) for process in processes(server))) - before > 0.6:
        before = used
        time.sleep(4)
    return time.perf_counter() - start - 4


def crowd(folder, size):
    """Nobody names a lesson beforehand. The first lesson stays open, so the room ends at its cap."""
    found, tabs = {}, []
    with serve_from(folder, "--token", "--class-size", size) as server, ExitStack() as stack:
        assert until(lambda: "is ready" in server.output(), LIMIT_SECONDS)
        instructor = stack.enter_context(watching(server)) if folder == ROOT else None
        visitors = [Trainee(server) for _ in range(size)]
        for name, page, at in ("first lesson", LESSON, 1), ("later lesson", LATER, 4):
            print(f"  before the {name}, the server was busy for {wait_for_calm(server):.0f} s more")
            lesson = instructor and instructor.glance()["lessons"][at]
            arrived = together(arrive, visitors, [page] * size, [lesson] * size)
            seconds = [taken for _, taken in arrived]
            found |= {f"{name}, median": statistics.median(seconds), f"{name}, slowest": max(seconds)}
            tabs += [tab for tab, _ in arrived]
            if page == LESSON:
                right = len(together(work, range(len(tabs)), tabs))
        whole = len(together(read_to_the_end, tabs))
        print(f"  with their own right answers: {right} of {size}; pages with every panel: {whole} of {2 * size}")
        memory = [process.memory_full_info() for process in processes(server)]
        found["MiB at the cap"] = sum(getattr(each, "pss", each.uss) for each in memory) / MIB
        lessons = instructor.glance()["lessons"] if instructor else ()
        counted = [each["done"] for lesson in lessons if lesson["began"] for each in lesson["questions"][:MOVES]]
        print(f"  answers on the instructor's page, by question: {counted or 'this release has none'}")
        return found, (right, whole, set(counted)) == (size, 2 * size, {size})


def alone(folders, rounds=5):
    """From the click to the first plot, with plain `relnb` and a warm cache. The two servers take turns."""
    with ExitStack() as stack:
        browser = stack.enter_context(chromium(lambda found, why: found or sys.exit(why)))
        sides = [(stack.enter_context(serve_from(folder)), browser.new_page(), []) for folder in folders]
        for address in [LESSON, LATER] * rounds + [LESSON]:
            for server, page, seconds in sides:
                time.sleep(6)  # The user reads.
                start = time.perf_counter()
                page.goto(server.url + address, wait_until="commit")
                page.wait_for_function(FIRST_PLOT, polling=20)
                seconds.append(time.perf_counter() - start)
        return [{"one user's next page, median": statistics.median(seconds[1:])} for *_, seconds in sides]


def open_and_close(server, context, name):
    page = context.new_page()
    page.goto(f"{server.url}/voila/render/{name}")
    page.wait_for_selector(".rn-pane")
    page.goto("about:blank")
    page.close()


def at_rest(server):
    """Open files and MiB of the server's own process, once it has let go of the last page and has its spare kernel."""
    time.sleep(12)  # The browser's idle connections are closed after ten.
    wait_for_calm(server)
    return server.open_files(), psutil.Process(server.process.pid).memory_info().rss / MIB


def week(folder, count):
    """Every lesson and dashboard, in turn. One round comes before the first reading, as each page is rendered once."""
    names = [path.relative_to(NOTEBOOKS).as_posix() for path in sorted(NOTEBOOKS.glob("[!.]*/*.ipynb"))]
    with chromium(lambda found, why: found or sys.exit(why)) as browser, serve_from(folder) as server:
        context, readings = browser.new_context(), []
        context.set_default_timeout(LIMIT_SECONDS * 1000)
        for number, name in enumerate(islice(cycle(names), len(names) + count), 1 - len(names)):
            open_and_close(server, context, name)
            if number == count or (number >= 0 and number % math.ceil(count / READINGS) == 0):
                files, mib = at_rest(server)
                readings.append((files, mib))
                print(f"  after {number:4} pages:{files:5} open files,{mib:7.1f} MiB (RSS)", flush=True)
        print(f"  kernels left: {server.kernels()}; tracebacks printed: {server.output().count('Traceback')}")
    (first_files, first_mib), (last_files, last_mib) = readings[0], readings[-1]
    return last_files <= first_files and last_mib - first_mib < MOST_GROWTH_MIB


def compare(before, now):
    for name in now:
        print(f"  {name:32}{before[name]:9.2f} in {RELEASE}{now[name]:9.2f} now{before[name] / now[name]:7.2f} x")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--size", type=int, choices=range(1, 61), default=30, metavar="1..60")
    parser.add_argument("--only", choices=["alone", "class", "week"])
    parser.add_argument("--pages", type=int, choices=range(1, 10_001), default=500, metavar="1..10000")
    given, passed = parser.parse_args(), True
    if given.only == "week":
        sys.exit(0 if week(ROOT, given.pages) else 1)
    visits.PATIENCE = LIMIT_SECONDS
    with checked_out(RELEASE) as released:
        print(f"Seconds to a live first panel. The load average is {psutil.getloadavg()[0]:.1f}.")
        if given.only != "class":
            compare(*alone([released, ROOT]))
        if given.only != "alone":
            (before, _), (now, passed) = crowd(released, given.size), crowd(ROOT, given.size)
            compare(before, now)
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
