"""Record this checkout as a release: `python -m tests.released.record COMMIT`. It needs Chromium."""

import json
import pkgutil
import re
import sys
from pathlib import Path

from playwright.sync_api import expect

import relnb
from relnb.course.exercises import LESSONS
from relnb.course.notebook_paths import NOTEBOOKS
from tests.browser.grids import PANEL, open_menu, paste, press, type_in
from tests.every_panel import PAGES, panels
from tests.released import surface
from tests.released.attributes import as_lines, public_classes
from tests.serving import build_every_panel, chromium, serve

NAME = "Zoë Straße"
# The user's own table for each dashboard's first grid. The numbers are simulated.
TABLES = {
    "failure-rate": "Test\tLot\tTj\tHours\tQty\tFails\nHTOL\tA7\t125\t1000\t231\t0\nHTOL\tB2\t150\t500\t80\t1\n"
    "HTSL\tA7\t150\t1000\t45\t0",
    "life-data": "Hours\tStatus\tTj\n"
    + "".join(f"{hours}\tF\t{degrees}\n" for degrees in (150, 175) for hours in range(900 - 4 * degrees, 900, 130))
    + "1000\tS\t150",
    "burn-in": "Time (h)\tReadout before (h)\tStatus\tQty\tTj\n6\t0\tF\t31\t125\n24\t6\tF\t12\t125\n"
    "96\t24\tF\t9\t125\n96\t\tS\t19948\t125",
    "qualification-plan": "Mode\tHours\tTj (°C)\tTa (°C)\tRH (%)\tVoltage (V)\tCycles\tSwing (°C)\tPowered\n"
    "Normal\t11000\t80\t65\t10\t2.5\t9800\t70\tyes\nParked\t120400\t25\t25\t70\t0\t0\t\tno",
}


def settle(page):
    """Wait until the page has stopped changing."""
    before = None
    while before != (before := page.evaluate("document.body.innerText + JSON.stringify(localStorage)")):
        page.wait_for_timeout(500)


def work_on(page, name):
    """Paste a table, move a number in every panel, switch on every link, and solve an exercise."""
    build_every_panel(page)
    for fold in page.locator(".rn-dashboard > button.rn-fold").all():
        fold.click()
    settle(page)
    if name in TABLES:
        if name == "burn-in":
            press(page, "Trial readouts")
        paste(page.locator(".rn-sheet").first, TABLES[name], line=1)
        settle(page)
        open_menu(page, "Export").get_by_label("Customer", exact=True).fill("A & B")
    for panel in page.locator(".rn-panel").all():
        if panel.locator(".noUi-handle").count():
            panel.locator(".noUi-handle").first.press("ArrowRight")
        elif name not in TABLES and panel.locator(".rn-grid").count():
            type_in(panel.locator(".rn-sheet").first, 2, 1, "12")
    settle(page)
    for panel in page.locator(PANEL).all():
        for button in panel.locator("button[data-key=hand_over]").all():
            button.click()
            settle(page)
    if lesson := re.match(r"0(\d)", name):
        page.get_by_label("Your name or code").fill(NAME)
        page.get_by_label("Your name or code").press("Enter")
        at, problem = next(
            (at, p) for at, e in enumerate(LESSONS[int(lesson[1])]) if not (p := e.problem(NAME)).options
        )
        card = page.locator(".rn-exercise").nth(at)
        expect(card).to_contain_text(problem.text)
        card.get_by_role("textbox").fill(f"{problem.answer:.6g}")
        card.get_by_role("textbox").press("Enter")
        expect(card.locator(".rn-solved")).to_be_visible()
    settle(page)


def kept_work():
    with chromium(lambda found, _: found) as browser, serve() as server:
        page = browser.new_context(permissions=["clipboard-read", "clipboard-write"]).new_page()
        expect.set_options(timeout=60_000)
        for name in filter(panels, PAGES):
            page.goto(server.url + surface.address(name))
            work_on(page, name)
        storage = dict(sorted(page.evaluate("relnbKept.flush(), ({...localStorage})").items()))
    values = {
        name: {item: list(map(surface.numbers, found)) for item, (_, found) in restored.items()}
        for name in PAGES
        if (restored := surface.brought_back(name, storage))
    }
    return {"name": NAME, "storage": storage, "values": values}


def main(commit):
    folder = Path(__file__).parent / commit
    modules = [m.name for m in pkgutil.walk_packages(relnb.__path__, "relnb.") if not m.name.endswith("__main__")]
    files = {
        "modules.txt": "".join(f"{name}\n" for name in ["relnb", *modules]),
        "notebooks.txt": "".join(f"{path.relative_to(NOTEBOOKS).as_posix()}\n" for path in PAGES.values()),
        "classes.json": as_lines(public_classes()),
        "panels.json": as_lines({path: surface.described(f) for path, f in surface.factories().items()}),
        "kept.json": json.dumps(kept_work(), indent=1, ensure_ascii=False) + "\n",
    }
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
