"""The real `relnb` command on loopback, and a browser to visit it with."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

ORIGIN = "--origin"
KERNELS = {"relnb.app.kernel", "ipykernel_launcher"}
# In the page, since Playwright's own search for each cell would take as long as the panels do.
SCROLL_PAST = """async (open) => {
  document.querySelectorAll(".rn-optional").forEach((step) => (step.open = open));
  for (const code of document.querySelectorAll("[data-cell] .jp-CodeCell:not(.jp-mod-noOutputs)")) {
    const cell = code.closest("[data-cell]"), end = Date.now() + 60000;
    if (!cell.querySelector(".jp-Cell-outputArea") || cell.closest("details:not([open])")) continue;
    cell.scrollIntoView();
    while (!cell.querySelector(".rn-pane")) {
      if (Date.now() > end) throw new Error(`The cell ${cell.dataset.cell} shows no panel.`);
      await new Promise((done) => setTimeout(done, 30));
    }
  }
  scrollTo(0, 0);
}"""
# What is compiled for one visit stays for the next, and a request does not pass through another process.
THRIFT = ["--js-flags=--no-flush-bytecode --no-script-streaming", "--enable-features=NetworkServiceInProcess2"]
LINK = re.compile(r"(http://(?:127\.[\d.]+|localhost|\[::1\]):\d+)/[^\s?]*(?:\?token=([\w-]+))?\s")


@dataclass
class Server:
    process: subprocess.Popen
    log: Path
    url: str = ""
    token: str = ""
    link: str = ""

    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def processes_with(self, is_wanted):
        found = []
        for child in descendants(self.process):
            with suppress(psutil.Error):
                found += [child] if is_wanted(set(child.cmdline()), child) else []
        return found

    def kernel_processes(self):
        """For a copy, this is its stand-in. On Windows, python.exe may only start the real one."""
        return self.processes_with(
            lambda words, child: KERNELS & words and ORIGIN not in words and not child.children()
        )

    def kernels(self):
        """A copy counts too, if it has outlived its stand-in."""
        copies = self.processes_with(lambda words, child: ORIGIN in words and child.ppid() != self.process.pid)
        return max(len(self.kernel_processes()), len(copies))

    def open_files(self):
        process = psutil.Process(self.process.pid)
        return process.num_handles() if sys.platform == "win32" else process.num_fds()


def descendants(process):
    with suppress(psutil.Error):
        return psutil.Process(process.pid).children(recursive=True)
    return []


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def until(condition, seconds=60):
    """Wait for `condition()` to be true, and return its last value."""
    end = time.monotonic() + seconds
    while not (value := condition()) and time.monotonic() < end:
        time.sleep(0.1)
    return value


@contextmanager
def running(command, **options):
    """A server process that is always stopped, along with all that it started."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "output.txt")
        with log.open("wb") as out:
            streams = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": out}
            process = subprocess.Popen([str(part) for part in command], **streams, **options)
        try:
            yield Server(process, log)
        finally:
            children = descendants(process)
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(10)
            for left in (process, *children):
                with suppress(psutil.Error):
                    left.kill()
            process.wait()


@contextmanager
def serve(*arguments, env=None, cwd=None, python=sys.executable):
    """Run `python -m relnb` on a free port. `env` is laid over this process's own."""
    port = [] if "--port" in arguments else ["--port", free_port()]
    command = [python, "-m", "relnb", *arguments, *port, "--no-browser"]
    with tempfile.TemporaryDirectory() as home:
        # JupyterLab would otherwise reopen the tabs of an earlier test, or of the user.
        own = {"JUPYTERLAB_WORKSPACES_DIR": home, "JUPYTERLAB_SETTINGS_DIR": home}
        with running(command, env=os.environ | own | (env or {}), cwd=cwd) as server:
            until(lambda: LINK.search(server.output()) or server.process.poll() is not None)
            link = LINK.search(server.output())
            assert link, f"relnb printed no link:\n{server.output()}"
            server.link, server.url, server.token = link[0].strip(), link[1], link[2] or ""
            yield server


def find_chromium():
    """The headless shell is the same engine, without the cost of a window for each test."""
    names = os.environ.get("RELNB_CHROMIUM"), "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def chromium(need):
    path = need(find_chromium(), "Chromium is not on PATH, nor named by RELNB_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=THRIFT)
        try:
            yield browser
        finally:
            browser.close()


def new_tab(context):
    """Opened by the context's first page, so it shares a process in which Voila's scripts are compiled already."""
    with context.pages[0].expect_popup() as opened:
        context.pages[0].evaluate("void open()")
    return opened.value


def build_every_panel(page, *, optional=True):
    """Scroll past each panel, as a reader does, and back to the top."""
    if page.locator(".jp-CodeCell").count():
        page.wait_for_function(
            "document.querySelector('.rn-pane') && !document.querySelector('.voila-skeleton-container')"
        )
    page.evaluate(SCROLL_PAST, optional)


def build_cell(page, cell_id):
    """Go straight to one cell of a lesson, which leaves most of its panels unbuilt."""
    cell = page.locator(f"[data-cell={cell_id}]")
    cell.locator(".rn-keeper").wait_for(state="attached")
    cell.evaluate("cell => (cell.closest('details')?.setAttribute('open', ''), cell.scrollIntoView())")
    cell.locator(".rn-pane").first.wait_for()
    return cell


def build_exercises(page):
    cell_id = page.locator("[data-cell^=exercise]:has(.jp-CodeCell)").first.get_attribute("data-cell")
    build_cell(page, cell_id).locator(".rn-exercise").first.wait_for()
    return page
