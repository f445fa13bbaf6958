"""From an uploaded file to a report: an oxide's life in the product, and failures with two causes."""

import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect
from pytest import approx  # noqa: PT013
from scipy import optimize, stats

from tests.browser.grids import PANEL, fill, report_text, upload


def opened(visit, table, folder):
    table.to_csv(folder / "test.csv", index=False)
    panel = visit("dashboards/life-data").locator(PANEL).first
    expect(panel.locator(".rn-answer")).to_be_visible()
    upload(panel, folder / "test.csv")
    expect(panel.locator(".rn-of-example")).to_have_count(0)
    return panel


def report_of(panel):
    page, report = panel.page, report_text(panel.page)
    page.goto("about:blank")
    page.set_content(report)
    return page


def number_in(page, row):
    cells = page.locator(".sheet").last.get_by_role("row").filter(has_text=row).first.locator("td").all_inner_texts()
    return next(float(cell.replace(",", "")) for cell in cells if cell[:1].isdigit())


def test_the_life_of_an_oxide_in_the_product(visit, tmp_path):
    volts = np.repeat([4.0, 4.3, 4.6], 20)
    hours = (900 * np.exp(-3 * (volts - 4) + 0.4 * np.random.default_rng(1).standard_normal(60))).round(2)
    table = pd.DataFrame({"Gate voltage (V)": -volts, "Tj (°C)": 125, "Time (h)": hours, "Status": "failed"})
    # With no survivors, the lognormal fit is the least-squares line.
    line = np.polyfit(volts, np.log(hours), 1)
    sigma = np.std(np.log(hours) - np.polyval(line, volts))
    expected = np.exp(np.polyval(line, 2.5) + sigma * stats.norm.ppf(1 - 0.99**1e-4))

    panel = opened(visit, table, tmp_path)
    panel.get_by_label("Voltage law").select_option(label="Exponential")
    panel.get_by_label("Distribution").select_option(label="Lognormal")
    panel.get_by_role("button", name="More inputs").click()
    fill(panel, {"Use temperature": "125", "Use voltage": "-2.5", "Area ratio": "10000"})
    expect(panel.locator(".rn-answer")).to_contain_text("product")
    panel.get_by_role("button", name="Against voltage").click()
    expect(panel.get_by_role("img", name="Life against voltage")).to_be_visible()

    page = report_of(panel)
    expect(page.locator("body")).to_contain_text(re.compile("Voltage law.?an exponential law"))
    expect(page.get_by_role("row").filter(has_text="Reciprocal law")).to_be_visible()
    assert number_in(page, "Product: life to 1 % failed") == approx(expected, rel=1e-3)


def test_failures_with_two_causes_and_a_stray_third(visit, tmp_path):
    random = np.random.default_rng(2)
    lives = np.array([9000 * random.weibull(0.9, 150), 1100 * random.weibull(4, 150)]).round(1)
    status = np.where(lives.min(axis=0) > 1000, "censored", np.array(["Oxide", "Open via"])[lives.argmin(axis=0)])
    table = pd.DataFrame({"Hours": lives.min(axis=0).clip(max=1000), "Status": status})
    table.loc[len(table)] = 120, "Cracked package"
    seen = (stats.CensoredData.right_censored(table.Hours, table.Status != name) for name in ("Oxide", "Open via"))
    laws = [stats.weibull_min(*stats.weibull_min.fit(data, floc=0)) for data in seen]
    expected = optimize.brentq(lambda t: laws[0].sf(t) * laws[1].sf(t) - 0.99, 1e-3, 1000)

    panel = opened(visit, table, tmp_path)
    expect(panel.get_by_role("alert")).to_contain_text("“Cracked package” has 1 failure")
    panel.get_by_role("textbox", name="Mechanisms to leave out").fill("cracked package")
    expect(panel.locator(".rn-answer")).to_contain_text("“Oxide” leads in use")

    page = report_of(panel)
    expect(page.locator(".inputs").first).to_contain_text(re.compile("Leads on test.{0,3}Open via"))
    expect(page.locator("body")).to_contain_text("“Cracked package” (1 failure)")
    assert number_in(page, "Life to 1 % failed") == approx(expected, rel=2e-3)
