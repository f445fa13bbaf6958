"""One product through all five tabs, each on one screen, in Chromium."""

from playwright.sync_api import expect

import relnb
from tests.browser.grids import PANEL, download, fill, open_menu, press, type_in
from tests.browser.test_pages import serious_faults
from tests.serving import new_tab, until
from tests.widgets.test_nothing_stale import trial
from tests.widgets.test_product import LIFE, LOTS, TESTS, fit_of

TABS = "Product", "Failure rate", "Life data", "Burn-in", "Qualification"
HIDDEN = """() => [document.documentElement, ...document.querySelectorAll(".rn-left, .rn-top, .rn-body")]
  .map((box) => Math.max(box.scrollHeight - box.clientHeight, box.scrollWidth - box.clientWidth) > 1)"""


def go(page, tab):
    page.locator(".rn-tabs").get_by_role("button", name=tab).click()
    expect(page.locator(".rn-tabs [aria-current]")).to_have_text(tab)


def paste(page, text, table):
    expect(page.get_by_role("grid", name=table)).to_be_visible()
    page.evaluate("text => (document.activeElement.blur(), navigator.clipboard.writeText(text))", text)
    page.keyboard.press("Control+v")


def fits_the_screen(page):
    expect(page.locator(".rn-answer")).to_be_visible()
    answer = page.locator(".rn-answer").bounding_box()
    return answer["y"] + answer["height"] < 384 and until(lambda: not any(page.evaluate(HIDDEN)), 10)


def test_every_tab_fits_with_its_example_and_with_500_rows(visit):
    page = visit("dashboards/failure-rate")
    for tab in TABS[1:]:
        go(page, tab)
        assert fits_the_screen(page), tab
    long = {
        "Failure rate": "Lot\tUnits\tHours\tTj\tFailures\n" + "".join(f"L{n}\t77\t1000\t125\t0\n" for n in range(500)),
        "Life data": "Hours\tStatus\n" + "".join(f"{100 + n}\tF\n" for n in range(500)),
        "Product": "Hours\tTj\n" + "".join(f"10\t{40 + n / 10}\n" for n in range(500)),
    }
    for tab, text in long.items():
        go(page, tab)
        if tab == "Product":
            page.get_by_label("The part is used").select_option(label="Over a mission profile")
        paste(page, text, {"Failure rate": "Life tests", "Product": "Mission profile"}.get(tab, tab))
        expect(page.locator(".rn-sheet")).to_contain_text("500 rows are used")
        assert fits_the_screen(page), tab
    go(page, "Failure rate")
    expect(page.locator(".rn-grid")).to_have_count(2)
    assert fits_the_screen(page)


def test_one_product_through_all_five_tabs_and_a_corrected_table(visit):
    page = visit("dashboards/product")
    expect(page.locator(".rn-headline")).to_contain_text("3 of 3")
    assert fits_the_screen(page)
    press(page, "Use my own data")
    expect(page.locator(".rn-headline")).to_contain_text("0 of 3")
    fill(page, {"Product": "XQ-12"})
    page.get_by_label("Start from a category").select_option(label="Automotive B")
    expect(page.get_by_label("Use temperature")).to_have_value("85")
    press(page, "Constant rate")
    expect(page.locator(".rn-needed")).to_contain_text("Life tests")
    paste(page, LOTS, "Life tests")
    expect(page.locator(".rn-answer.rn-pass")).to_contain_text(f"{fit_of(85):.3g} FIT")
    go(page, "Life data")
    paste(page, LIFE, "Life data")
    expect(page.locator(".rn-answer")).to_contain_text("At 85 °C")
    go(page, "Burn-in")
    press(page, "Trial readouts")
    paste(page, trial(degrees=150), "Life data")
    press(page, "Link it", "Plan")
    fill(page, {"Planned burn-in": "400"})
    expect(page.locator(".rn-answer.rn-pass")).to_contain_text("400 h")
    go(page, "Qualification")
    expect(page.locator(".rn-needed")).to_contain_text("Planned tests")
    paste(page, TESTS, "Planned tests")
    expect(page.locator(".rn-answer.rn-pass")).to_be_visible()
    go(page, "Product")
    expect(page.locator(".rn-targets .rn-pass")).to_have_count(4)
    assert fits_the_screen(page)

    press(page, "Early failures", "Trial readouts")
    type_in(page.locator(PANEL), 4, 4, 189)
    go(page, "Product")
    expect(page.get_by_role("row", name="Early failures").first).to_contain_text("Fail")
    page.reload()
    expect(page.locator(".rn-headline")).to_contain_text("2 of 3")
    product = relnb.open_product(download(page, "Save it to a file", "products").path())
    assert (product.name, product.summary.verdict) == ("XQ-12", "fail")


def test_two_tabs_of_the_browser_keep_their_own_products(visit):
    page = visit("dashboards/failure-rate")
    paste(page, LOTS, "Life tests")
    expect(page.locator(".rn-of-example")).to_have_count(0)
    page.evaluate("relnbKept.flush()")
    other = new_tab(page.context)
    other.goto(page.url.replace("failure-rate", "product"))
    expect(other.locator(".rn-targets")).to_contain_text(f"{fit_of(55):.3g} FIT")
    for tab, degrees in (page, "61"), (other, "72"):
        fill(tab, {"Use temperature": degrees})
        expect(tab.locator(".rn-right")).to_contain_text(f"{fit_of(int(degrees)):.3g} FIT")
    for tab, degrees in (page, "61"), (other, "72"):
        expect(tab.get_by_role("button", name="Show the other copy")).to_be_visible()
        tab.reload()
        expect(tab.get_by_label("Use temperature")).to_have_value(degrees)


def test_the_keyboard_alone_reaches_the_tabs_and_the_menus(visit):
    page = visit("dashboards/failure-rate")
    page.locator(".rn-tabs button").first.focus()
    for key in "Tab", "Tab", "Tab", "Enter":
        page.keyboard.press(key)
    expect(page.locator(".rn-answer")).to_contain_text("burn-in")
    for key in "Tab", "Tab", "Enter":
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Heat alone")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.locator(".rn-menu[open]")).to_have_count(0)
    open_menu(page, "Export")
    assert serious_faults(page) == {}


def test_every_item_of_every_menu_is_where_a_mouse_can_reach_it(visit):
    page = visit("dashboards/qualification-plan")
    covered = """menu => [...menu.querySelectorAll(":scope > div > button")].filter((item) => {
      const { x, y, height } = item.getBoundingClientRect();
      return document.elementFromPoint(x + 9, y + height / 2) !== item;
    }).map((item) => item.textContent)"""
    expect(page.locator(".rn-menu")).to_have_count(5)
    for menu in page.locator(".rn-menu").all():
        menu.locator("summary").first.click()
        assert menu.evaluate(covered) == []
        page.keyboard.press("Escape")
