"""A class opens lesson 2 at once, on loopback, and moves its inputs.

    python -m tests.benchmarks.room [--size 30] [--only cold|preheated]

The crowd speaks the page's protocol without drawing it, since thirty browsers would measure
only themselves. A single page is timed in Chromium.
"""

import argparse
import math
import re
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait

import psutil

from tests.app import visits
from tests.app.visits import LESSON, Visitor
from tests.serving import chromium, find_chromium, serve, until

MOVES, LIMIT_SECONDS, MIB = 5, 400, 2**20


def arrive(visitor):
    start = time.perf_counter()
    return visitor.open(LESSON), time.perf_counter() - start


def work(number, tab):
    """Enter temperatures that nobody else does, and hold each answer to Arrhenius."""
    waits = []
    for move in range(MOVES):
        use_c = 30 + (number * MOVES + move) / 4
        start = time.perf_counter()
        shown = tab.enter("Use temperature (°C)", str(use_c))
        waits.append(time.perf_counter() - start)
        factor = float(re.search(r"Acceleration factor\s*([\d,.]+)", shown)[1].replace(",", ""))
        right = math.exp((1 / (use_c + 273.15) - 1 / 398.15) / 8.617333e-5)
        assert math.isclose(factor, right, rel_tol=1e-3), f"{factor} at {use_c} °C, not {right}"
    return waits


def together(job, *arguments):
    """The results of those that succeed in time. The rest end when the server does."""
    pool = ThreadPoolExecutor(len(arguments[0]) or 1)
    jobs = [pool.submit(job, *each) for each in zip(*arguments, strict=True)]
    done, _ = wait(jobs, LIMIT_SECONDS)
    pool.shutdown(wait=False)
    for failed in (job for job in done if job.exception()):
        print(f"  failed: {failed.exception()!r}")
    return [job.result() for job in done if not job.exception()]


def spread(seconds):
    return f"median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s"


def report_memory(server):
    kernels = [kernel.memory_full_info() for kernel in server.kernel_processes()]
    for measure in ("pss", "uss", "rss"):
        if hasattr(kernels[0], measure):
            most = max(getattr(kernel, measure) for kernel in kernels) / MIB
            print(f"  largest kernel, {measure.upper()}: {most:.0f} MiB")
    print(f"  server, RSS: {psutil.Process(server.process.pid).memory_info().rss / MIB:.0f} MiB")


def heat(server):
    start = time.perf_counter()
    assert until(lambda: "is ready" in server.output(), LIMIT_SECONDS)
    return time.perf_counter() - start


def crowd(size, lesson):
    with serve("--token", "--class-size", size, "--preheat", lesson) as server:
        if lesson:
            print(f"  preheating: {heat(server):.0f} s")
        arrived = together(arrive, [Visitor(server) for _ in range(size)])
        tabs = [tab for tab, _ in arrived]
        worked = together(work, range(len(tabs)), tabs)
        print(f"  served, with their own right answers: {len(worked)} of {size}")
        if worked:
            print(f"  page and widgets received: {spread([seconds for _, seconds in arrived])}")
            print(f"  input to answer: {spread([each for waits in worked for each in waits])}")
            report_memory(server)
        together(lambda tab: tab.close(), tabs)
        until(lambda: not server.kernels(), 30)
        print(f"  kernels left: {server.kernels()}")
        return len(worked) == size and not server.kernels()


def alone(lesson):
    """From the click on the landing page to the first plot, three times in a new browser."""
    seconds = []
    with serve("--class-size", 3, "--preheat", lesson) as server:
        if lesson:
            heat(server)
        with chromium(lambda found, _: found) as browser:
            for _ in range(3):
                page = browser.new_page()
                page.goto(server.link)
                page.wait_for_selector("h2")
                start = time.perf_counter()
                page.click("a[href*='02-poisson']")
                page.wait_for_selector(".rn-pane img")
                seconds.append(time.perf_counter() - start)
                page.close()
    print(f"  one page alone, usable in Chromium: {spread(seconds)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--size", type=int, choices=range(1, 61), default=30, metavar="1..60")
    parser.add_argument("--only", choices=["cold", "preheated"])
    given, passed = parser.parse_args(), True
    visits.PATIENCE = LIMIT_SECONDS
    for name, lesson in {"cold": 0, "preheated": 2}.items():
        if given.only in (None, name):
            print(f"{name}, load average {psutil.getloadavg()[0]:.1f} before:")
            if find_chromium():
                alone(lesson)
            passed &= crowd(given.size, lesson)
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
