"""The work that each release kept in a browser comes back on every page. tests/released checks its numbers."""

import json
import re
from functools import partial
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.released.surface import DASHBOARDS, address, brought_back
from tests.serving import build_cell, build_exercises, until

RESTORED = re.compile(r'"restored": ?true, ?"problems": ?\[\]')
RECORDS = sorted((Path(__file__).parents[1] / "released").glob("*/kept.json"))


def told(panel):
    return (panel.teaching.told(panel.shown) if panel.teaching else panel.result).answer


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.parent.name)
def test_every_page_shows_what_the_release_kept(path, tab, visit):
    """Every cell must take its work. To draw it is slow, and the same for all, so only two on each page do."""
    kept, said = json.loads(path.read_bytes()), []

    def hear(frame):
        said.extend(RESTORED.findall(str(frame)))

    def all_have_taken_it(count):
        tab.wait_for_timeout(1)  # Playwright hands over frames only while it is called.
        return len(said) == count

    tab.on("websocket", lambda socket: socket.on("framereceived", hear))
    visit("index").evaluate("storage => Object.assign(localStorage, storage)", kept["storage"])
    for name in kept["values"].keys() - DASHBOARDS.keys():
        said.clear()
        items, is_lesson = list(brought_back(name, kept["storage"]).items()), name[0].isdigit()
        page = visit(address(name).removeprefix("/voila/render/").removesuffix(".ipynb"), whole=False)
        for item, (_, panels) in items[0], items[-1]:
            expect(build_cell(page, item.split()[0]).locator(".rn-answer").first).to_contain_text(told(panels[0])[:60])
        if is_lesson:
            expect(build_exercises(page).get_by_label("Your name or code").first).to_have_value(kept["name"])
            expect(page.locator(".rn-solved")).to_have_count(1)
        expect(page.locator("#rn-kept.rn-restored")).to_be_visible()
        assert until(partial(all_have_taken_it, len(items) + is_lesson), 20), (name, len(said), len(items))


def test_the_separate_dashboards_work_is_offered_and_becomes_one_product(visit):
    kept = json.loads((Path(__file__).parents[1] / "released/b3297b8/kept.json").read_bytes())
    visit("index").evaluate("storage => Object.assign(localStorage, storage)", kept["storage"])
    page = visit("dashboards/failure-rate")
    expect(page.locator(".rn-answer")).to_contain_text("46.1 FIT")
    page.get_by_role("button", name="Import the earlier").click()
    for at, name in enumerate(DASHBOARDS, 1):
        ((_, panels),) = brought_back(name, kept["storage"]).values()
        page.locator(".rn-tabs button").nth(at).click()
        expect(page.locator(".rn-answer")).to_contain_text(panels[0].result.answer)
    assert page.evaluate("keys => keys.every((key) => key in localStorage)", list(kept["storage"]))
