"""Pages in Chromium, beside a bare notebook: one `interact` slider and one pyplot plot.

The bare notebook gets the suite's own server and template, so only the notebooks differ.
"""

import shutil
import statistics
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import TimeoutError as PageTimeout

from relnb.course.notebook_paths import NOTEBOOKS
from tests.every_panel import PAGES
from tests.serving import chromium, serve

ROUNDS, MOVES, SCREEN = 5, 50, {"width": 1366, "height": 768}
BARE = """
import matplotlib.pyplot as plt
import numpy as np
from ipywidgets import interact

@interact(age=(0.25, 25, 0.25))
def plot(age=5):
    years = np.linspace(0, 30, 120)
    plt.figure(figsize=(6.8, 3.2), dpi=100)
    plt.plot(years, 100 * np.exp(-years / 10))
    plt.plot(age, 100 * np.exp(-age / 10), "o")
    plt.annotate(f"{100 * np.exp(-age / 10):.1f} %", (age, 100 * np.exp(-age / 10)))
    plt.gca().set(xlabel="Age (years)", ylabel="Units still working (%)")
    plt.axis([0, 30, 0, 100])
    plt.grid(True)
    plt.show()
"""
PICTURE = "#rn-page img[src^='data:image/png']"  # A diagram is SVG.
# A panel's answer and its plot come in one message, and not every first panel has a plot or a slider.
# In a lesson it stands below prose and questions, so the page goes straight to it.
USABLE = """(selector) => {
  document.querySelector("[data-cell$='-panel']")?.scrollIntoView();
  const picture = document.querySelector(selector);
  if (document.querySelector(".rn-answer")?.checkVisibility()) return !picture || picture.naturalWidth > 0;
  return picture?.naturalWidth > 0 && document.querySelector(".noUi-handle")?.checkVisibility();
}"""
# From the key press to the frame that shows the new picture.
ONE_MOVE = """async (selector) => {
  const loaded = new Promise((done) =>
    document.addEventListener("load", done, {capture: true, once: true}));
  const old = document.querySelector(selector).src, start = performance.now();
  const key = new KeyboardEvent("keydown", {key: "ArrowRight", bubbles: true});
  document.querySelector(".noUi-handle").dispatchEvent(key);
  const image = (await loaded).target;
  if (image !== document.querySelector(selector) || image.src === old) throw "no new picture";
  await new Promise(requestAnimationFrame);
  const taken = performance.now() - start;
  await new Promise((done) => setTimeout(done, 150));
  return taken;
}"""


@contextmanager
def bare_server():
    with tempfile.TemporaryDirectory() as folder:
        notebook = nbformat.read(PAGES["index"], as_version=4)
        notebook.cells = [nbformat.v4.new_code_cell(BARE.strip())]
        nbformat.write(notebook, Path(folder, "bare.ipynb"))
        for name in "index.ipynb", "unused.ipynb":
            shutil.copy(PAGES["index"], Path(folder, name))
        listing = 'title = "Bare"\nid = "bare"\nlessons = ["unused.ipynb"]\npages = ["bare.ipynb"]'
        Path(folder, "course.toml").write_text(listing, encoding="utf-8")
        with serve("--course", folder, "--preheat", 0) as server:
            yield server.url


def seconds_to_open(page, url, tries=3):
    """With a new kernel, and with the browser's cache warm."""
    page.goto("about:blank")
    time.sleep(1)  # The last kernel ends.
    start = time.perf_counter()
    page.goto(url, wait_until="commit")
    try:
        page.wait_for_function(USABLE, arg=PICTURE, polling=20)
    except PageTimeout:
        # Voila now and then never reports the end of a cell with `interact`. A page of the suite gets no second try.
        if not (tries and url.endswith("bare.ipynb")):
            raise
        return seconds_to_open(page, url, tries - 1)
    return time.perf_counter() - start


def move_ms(browser, *urls):
    """In turns, since a shared machine's speed drifts."""
    pages = [browser.new_page(viewport=SCREEN) for _ in urls]
    for page, url in zip(pages, urls, strict=True):
        seconds_to_open(page, url)
        page.evaluate("document.querySelector('.rn-panel')?.classList.add('rn-touched')")
    time.sleep(3)
    moves = [[page.evaluate(ONE_MOVE, PICTURE) for page in pages] for _ in range(MOVES)]
    for page in pages:
        page.close()
    return map(statistics.median, zip(*moves, strict=True))


def main():
    with (
        serve("--preheat", 0) as suite,
        bare_server() as bare,
        chromium(lambda found, why: found or sys.exit(why)) as browser,
    ):
        page = browser.new_page(viewport=SCREEN)
        urls = {"bare": f"{bare}/voila/render/bare.ipynb"} | {
            name: f"{suite.url}/voila/render/{path.relative_to(NOTEBOOKS).as_posix()}"
            for name, path in PAGES.items()
            if name not in ("index", "glossary", "recipes")
        }
        theirs, ours = move_ms(browser, urls["bare"], urls["01-basics"])
        print(f"\nInput to new picture: {ours:.0f} ms, against {theirs:.0f} ms: {theirs / ours:.1f} x (target 3)")
        rounds = [{name: seconds_to_open(page, url) for name, url in urls.items()} for _ in range(ROUNDS)]
    print(f"\nTime to a usable first panel, the median of {ROUNDS} (target: at most 2 x)")
    medians = {name: statistics.median(times[name] for times in rounds) for name in urls}
    for name, seconds in medians.items():
        print(f"  {name:24}{seconds:6.2f} s{seconds / medians['bare']:6.2f} x")


if __name__ == "__main__":
    main()
