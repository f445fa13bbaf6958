"""What the user is in the middle of goes on when the answer comes, and the page around it is drawn again."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.grids import cell, paste, type_in
from tests.browser.test_kept_work import answer, first


@pytest.fixture
def slow_server(tab):
    """All that the kernel says within this context comes at its end."""
    held, gate = [], {"open": True}

    def relay(socket):
        gate["socket"] = socket
        socket.connect_to_server().on_message(lambda sent: socket.send(sent) if gate["open"] else held.append(sent))

    @contextmanager
    def holding():
        gate["open"] = False
        yield
        while held:
            gate["socket"].send(held.pop(0))
        gate["open"] = True

    tab.route_web_socket("**/channels*", relay)
    return holding


def test_an_answer_is_corrected_where_the_caret_was(exercises):
    page = exercises("lessons/01-basics")
    card = page.locator(".rn-exercise").first
    card.get_by_role("textbox").press_sequentially("9000")
    page.keyboard.press("Enter")
    expect(card).to_contain_text("Not yet")
    for _ in range(4):
        page.keyboard.press("Backspace")
    page.keyboard.type("9x3")
    expect(card.get_by_role("textbox")).to_have_value("9x3")
    for key in "ArrowLeft", "Shift+ArrowLeft", "Enter":
        page.keyboard.press(key)
    expect(card).to_contain_text("Type a number")
    page.keyboard.type(".")
    expect(card.get_by_role("textbox")).to_have_value("9.3")


def test_what_is_typed_before_a_slow_answer_comes_is_not_lost(tab, slow_server, exercises):
    card = exercises("lessons/01-basics").locator(".rn-exercise").first
    with slow_server():
        card.get_by_role("textbox").press_sequentially("90")
        for key in "Enter", "Backspace", "Backspace", "9", "3":
            tab.keyboard.press(key)
    expect(card.locator(".rn-answer")).to_be_visible()
    tab.keyboard.type("1")
    expect(card.get_by_role("textbox")).to_have_value("931")
    card.get_by_role("button", name="Another like this").click()
    expect(card.get_by_role("textbox")).to_have_value("")


def test_a_table_s_own_box_keeps_its_caret_too(visit):
    page = visit()
    paste(first(page), "Hours\tQty\tFails\n1000\t231\t0")
    box = first(page).locator("input[data-key=temp_c]")
    box.press_sequentially("150")
    page.keyboard.press("Enter")
    expect(first(page).locator(".rn-answer")).to_contain_text("FIT")
    for key in "Backspace", "Backspace", "2", "5", "Tab":
        page.keyboard.press(key)
    expect(box).to_have_value("125")
    expect(first(page).locator(".rn-answer")).to_contain_text("51.1 FIT")


def test_a_click_and_a_choice_of_file_outlast_a_slow_answer(slow_server, visit):
    page = visit()
    with slow_server():
        paste(first(page), "Tj\tHours\tQty\tFails\n125\t1000\t231\t0")
        with page.expect_file_chooser() as dialog:
            first(page).locator(".rn-upload").click()
    expect(first(page).get_by_role("button", name="Undo").first).to_be_enabled()
    dialog.value.set_files({"name": "b.csv", "mimeType": "text/csv", "buffer": b"Tj,Hours,Qty,Fails\n125,1000,462,0"})
    expect(answer(page)).to_contain_text("25.5 FIT")
    expect(cell(first(page), 2, 3)).to_have_text("462")
    with slow_server():
        type_in(first(page), 2, 3, 231)
        first(page).get_by_role("button", name="Working").hover()
        page.mouse.down()
    expect(answer(page)).to_contain_text("51.1 FIT")
    page.mouse.up()
    expect(first(page).get_by_role("button", name="Working")).to_have_attribute("aria-current", "true")


def test_a_box_keeps_the_keys_when_the_inputs_above_it_change(slow_server, visit):
    page = visit("dashboards/failure-rate")
    paste(first(page), "Tj\tHours\tQty\tFails\n125\t1000\t231\t0")
    expect(answer(page)).to_contain_text("51.1 FIT")
    with slow_server():
        first(page).get_by_role("textbox", name="Use temperature").fill("61")
        first(page).get_by_role("textbox", name="Confidence").fill("9")
    expect(first(page).locator(".rn-inputs .rn-source")).to_have_count(2)
    page.keyboard.type("0")
    expect(answer(page)).to_contain_text("90 % confidence")


def test_quick_clicks_do_what_the_user_saw(slow_server, visit):
    page = visit()
    paste(
        first(page), "Test\tTj\tHours\tQty\tFails\nHTOL\t125\t1000\t231\t0\nFOO\t125\t1000\t231\t0\nBAR\t125\t9\t9\t0"
    )
    question = first(page).locator(".rn-question")
    question.get_by_role("button", name="count it").click()
    expect(question).to_contain_text("BAR")
    question.get_by_role("button", name="count it").dispatch_event("click", {"detail": 2})
    question.get_by_role("button", name="leave it out").click()
    expect(question).to_have_count(0)
    expect(first(page).get_by_label("Use line 4")).not_to_be_checked()
    with slow_server():
        for line in 2, 2, 3:
            first(page).get_by_label(f"Use line {line}").click()
    expect(answer(page)).to_contain_text("51.1 FIT")
    expect(first(page).get_by_label("Use line 2")).to_be_checked()
    cell(first(page), 2, 3).click()
    page.keyboard.type("2000\t231\n500\n")
    expect(cell(first(page), 3, 3)).to_have_text("500")
