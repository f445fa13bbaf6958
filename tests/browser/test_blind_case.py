"""Lesson 8's case, from the lesson to the dashboards and back."""

import re

from playwright.sync_api import expect

from relnb.panels import course

(EXERCISE,) = course.blind_case().exercises


def card_on(page):
    cell = page.locator("[data-cell=blind-case-card]")
    cell.locator(".rn-keeper").wait_for(state="attached")
    cell.evaluate("cell => cell.scrollIntoView()")
    return cell


def commit(card, choices):
    """A key takes one round with the browser, and a click takes several."""
    for line, choice in choices.items():
        card.get_by_role("radiogroup", name=line).get_by_label(choice, exact=True).press("Space")
    card.get_by_role("button", name="Commit my review").click()


def test_a_case_opens_beside_one_s_own_product_and_is_committed_once(visit):
    page = visit("dashboards/product", whole=False)
    page.locator("summary[data-key=products]").click()
    page.get_by_role("button", name="New product").click()
    expect(page.locator("summary[data-key=products]")).to_have_text("Unnamed product")
    page.get_by_role("textbox", name="Product", exact=True).fill("Mine")
    page.keyboard.press("Enter")
    page.wait_for_function("JSON.stringify(localStorage).includes('Mine')")

    first, second = (EXERCISE.problem("Ann", number) for number in (1, 2))
    card = card_on(visit("lessons/08-qualification-plan", whole=False))
    card.get_by_label("Your name or code").fill("Ann")
    page.keyboard.press("Enter")
    expect(card).to_contain_text(first.text)
    with page.expect_download() as download:
        card.get_by_role("button", name="Download the file").click()
    name = re.search("“(.*)”", first.text)[1]
    assert name in download.value.path().read_text(encoding="utf-8")
    with page.context.expect_page() as opened:
        card.get_by_role("link", name="Open the file on the dashboards").click()
    expect(opened.value.locator("[data-key^='product:']")).to_have_text(["Mine", name])
    expect(opened.value.locator(".rn-screen")).to_contain_text("3 of 3")
    assert "#" not in opened.value.url
    opened.value.goto("about:blank")

    commit(card, {part.text: "Fault" for part in first.parts[:-1]} | {"Your decision": "Hold"})
    expect(card).to_contain_text("Wrongly blamed")
    page.wait_for_function("relnbKept.course.own().some(([, attempt]) => attempt.outcome === 'wrong')")
    with page.expect_navigation():
        page.get_by_role("button", name="Start afresh").click()
    expect(card_on(page).get_by_role("button", name="Commit my review")).to_be_disabled()
    card.get_by_role("button", name="Another case").click()
    expect(card).to_contain_text(second.text)
    commit(card, {part.text: part.answer for part in second.parts})
    expect(card.locator(".rn-solved")).to_have_text("✓ solved in set 2")
    expect(page.locator("#rn-contents .rn-progress")).to_have_text("1 of 4 solved")
