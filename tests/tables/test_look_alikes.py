"""Words that only look like a test, and tests, totals and notes that do not look like what they are."""

import pytest

from relnb import InputError
from relnb.tables import DRIFT, LIFE_DATA, LIFE_TESTS, PROFILE
from tests.tables.test_account import ONE, TEST, answered, lives, lots, question

TWO = [[77, 1000, 125, 0], [80, 500, 150, 1]]


def cautions(kind, text):
    return " ".join(note for note in kind.read(text).attrs["notes"] if note.startswith("Caution:"))


@pytest.mark.parametrize("header", ["Part", "Name", "Description"])
@pytest.mark.parametrize(
    "names", [("TC1044", "HTS221"), ("TC-7660", "THB6064"), ("Humidity sensor", "ESD protection diode")]
)
def test_a_part_is_not_taken_for_a_test(header, names):
    text = f"{header},Tj,Hours,Qty,Fails\n{names[0]},125,1000,77,0\n{names[1]},150,500,80,1"
    assert lots(text) == TWO
    assert not cautions(LIFE_TESTS, text)


@pytest.mark.parametrize(
    "title", ["HTOL results for humidity sensor family", "Storage Products Division", "Millions of units shipped"]
)
def test_a_title_about_the_product_changes_nothing(title):
    assert lots(f"{title}\nPart,Tj,Hours,Qty,Fails\nA,125,1000,77,0\nB,150,500,80,1") == TWO


@pytest.mark.parametrize(
    "text",
    [
        "Item,Tj,Hours,Qty,Fails\nDynamic life,125,1000,77,0\nHTSL,150,1000,45,0",
        "Standard,Tj,Hours,Qty,Fails\nJESD22-A108,125,1000,77,0\nJESD22-A103,150,1000,45,0",
        "Powered,Tj,Hours,Qty,Fails\nYes,125,1000,77,0\nNo,150,1000,45,0",
        'Test,Conditions,Hours,Qty,Fails\nLife test,"125C, Vcc max",1000,77,0\nLife test,"150C, no bias",1000,45,0',
        f"{TEST}High Temp Life (unbiased),150,1000,45,0",
        f"{TEST}High Temp Bake (HTB),150,1000,45,0",
    ],
)
def test_an_unpowered_row_is_left_out_wherever_the_table_says_so(text):
    assert lots(text) == ONE
    assert any("These were left out: line 3" in note for note in LIFE_TESTS.read(text).attrs["notes"])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Tj,Hours,Batches,Pcs/Batch,Fails\n125,1000,3,77,0", [[231, 1000, 125, 0]]),
        ("Tj,Hours,Qty,Judgement\n125,1000,77,OK\n125,1000,80,1 fail", [*ONE, [80, 1000, 125, 1]]),
        ("Tj,Hours,Qty,Ac/Re,Result\n125,1000,77,0/1,Pass", ONE),
        ("Year,Tj,Hours,Qty,Fails\n2022,125,1000,77,0", ONE),
        ("Lot,Tj,168 h,1000 h,Total\nA,125,0/77,0/77,0/77", ONE),
        ("Lot,Package,Tj,Hours,Qty,Fails\nA,QFN,125,1000,77,0\nA,SO8,125,500,77,0", [*ONE, [77, 500, 125, 0]]),
        ("Test Condition Duration Sample Size Failures\nHTOL 125°C 1000 hrs 77 0\nHTSL 150°C 1000 hrs 45 0", ONE),
        ("Device Lot No. Tj (°C) Test Hours Qty Tested Qty Failed\nXY A1 125 1000 77 0\nXZ B4 150 500 80 1", TWO),
    ],
)
def test_life_tests_that_are_read(text, expected):
    assert lots(text) == expected


def test_a_scale_after_a_plain_unit():
    table = LIFE_TESTS.read("Tj,Device Hours,Fails\n125,2310,1\nNote: device hours are expressed in K hours")
    assert table["device_hours"].tolist() == [2_310_000]


@pytest.mark.parametrize(
    ("text", "label", "column", "total"),
    [
        ("Tj,Hours,Qty,Fails,Status\n125,1000,77,0,Complete\n125,1000,45,0,Planned", "have not", "units", 77),
        ("Tj,Hours,Qty,Fails,Remarks\n125,1000,77,0,\n125,1000,45,0,In progress", "have not", "units", 77),
        ("Tj,Hours,Qty,Fails,Remarks\n125,1000,77,0,\n150,1000,45,0,unbiased bake", "leave it out", "units", 77),
        ("Test,Tj,Hours,SS/Lot,Fails\nHTOL (3 lots),125,1000,77,0", "multiply", "units", 231),
        ('Tj,Hours,Lot IDs,SS/Lot,Fails\n125,1000,"A1, A2, A3",77,0', "multiply", "units", 231),
        (
            "Quarter,Tj,Cumulative Device Hours,Cumulative Fails\nQ1,125,210000,0\nQ2,125,550000,1",
            "last row",
            "device_hours",
            550_000,
        ),
    ],
)
def test_life_tests_that_one_answer_settles(text, label, column, total):
    assert answered(LIFE_TESTS, text, label)[column].sum() == total


def test_each_subtotal_is_found_after_the_first_is_left_out():
    text = "Part,Tj,Device Hours,Fails\nA1,125,21000,0\nA2,125,34000,0\nA,125,55000,0\n"
    text += "B1,125,10000,0\nB2,125,15000,0\nB,125,25000,0"
    with pytest.raises(InputError, match="Line 7"):
        LIFE_TESTS.read(text, skip_lines=[4])


def test_a_year_that_equals_two_others_is_not_left_out_unasked():
    text = "Period,Tj,Hours,Qty,Fails\nFY21,125,1000,77,0\nFY22,125,1000,77,0\nFY23,125,1000,154,0"
    assert LIFE_TESTS.read(text)["units"].sum() == 308


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (LIFE_TESTS, "Temp,Hours,Qty,Fails,Remarks\n125,1000,77,0,Tj = 150C", "junction"),
        (LIFE_TESTS, "Temp,Hours,Qty,Fails\n125,1000,77,0\nJunction temperature was 150C", "junction"),
        (LIFE_TESTS, "Tj,Hours,Qty,Allowed Failures,Result\n125,1000,77,1,Pass", "Allowed Failures"),
        (LIFE_DATA, "Hours,Status\n310,F\n900,S\nUnits were read out every 250 h", "readout before"),
        (LIFE_DATA, "Hours,Failure Mode\n130,Open\n900,Functional", "Functional"),
        (PROFILE, "Phase,Tj,Hours\nRun,105,600\nHours are per year; life is 10 years", "per year"),
        (DRIFT, "DUT,0h,500h\n1,100,98\n2,100,96\nControl,100,100", "Control"),
    ],
)
def test_words_that_could_change_the_answer_are_not_passed_over(kind, text, words):
    assert words in cautions(kind, text)


@pytest.mark.parametrize(
    "text",
    [
        "Condition,Hours,Status\n125C,300,F\n125C,700,F\n85C/85%RH,96,F",
        "Bias,Hours,Status\nOn,300,F\nOn,700,F\nOff,96,F",
    ],
)
def test_lives_of_two_tests_are_not_pooled(text):
    assert question(LIFE_DATA, text)[1]
    assert answered(LIFE_DATA, text, "Leave out")["time"].tolist() == [300, 700]


@pytest.mark.parametrize(
    "text",
    [
        "Failed (h);Survived (h)\n130;500\n270;",
        "Hours to failure;Hours still running\n130;500\n270;",
        "Hours survived,Failed\n130,yes\n270,yes\n500,no",
        "Hours,Failure Mode\n130,Open\n270,Short\n500,Did not fail",
    ],
)
def test_two_failures_and_a_survivor(text):
    assert lives(text) == [[130, -1, "failed", 1], [270, -1, "failed", 1], [500, -1, "censored", 1]]


@pytest.mark.parametrize("text", ["110, 190\n450, 590", "Unit,Hours,Unit,Hours\n1,110,3,450\n2,190,4,590"])
def test_a_block_of_times_can_be_one_list(text):
    assert sorted(answered(LIFE_DATA, text, "one list")["time"]) == [110, 190, 450, 590]


def test_survivors_that_only_a_note_tells_of_stop_the_reading():
    with pytest.raises(InputError, match="17 units survived"):
        LIFE_DATA.read("Hours\n130\n270\n480\nRemaining 17 units survived 1000 h")


@pytest.mark.parametrize("name", ["X-bar", "Avg + 3σ", "Mean+3s", "Lot average", "Average drift", "Worst case"])
def test_a_statistic_is_no_unit_that_drifts(name):
    assert set(DRIFT.read(f"DUT,0h,500h\nA,0,1\nB,0,4\n{name},0,2.5")["unit"]) == {"A", "B"}


def test_watts_are_not_yes_or_no_and_a_lone_delta_is_asked_about():
    assert PROFILE.read("Phase,Tj,Power (W),Hours\nRun,105,1.5,6000")["powered"].all()
    table = answered(PROFILE, "Phase,Temperature,ΔTj,Hours\nRun,85,20,6000", "Self-heating")
    assert table["temp_c"].tolist() == [105]


@pytest.mark.parametrize("point", ["", ".0", ".00"])
def test_whole_numbers_may_be_written_with_a_point(point):
    text = "Time (h),Qty,Failed\n168#,77#,1#\n500#,76#,0#\n1000#,76#,1#".replace("#", point)
    assert lives(text) == [[168, 0, "failed", 1], [1000, 500, "failed", 1], [1000, -1, "censored", 75]]
    text = "Tj,Hours,Lot Qty,SS/Lot,Fails\n125#,1000#,3#,77#,0#".replace("#", point)
    assert lots(text) == [[231, 1000, 125, 0]]


@pytest.mark.parametrize(
    ("kind", "text", "label", "column", "total"),
    [
        (LIFE_TESTS, "Tj,Hours,Qty,Fails,In FIT?\n125,1000,77,0,Yes\n125,1000,45,0,No", "Use only", "units", 77),
        (LIFE_TESTS, "Tj,Hours,Qty,Fails,Status\n125,1000,77,0,Done\n125,1000,45,0,Invalid", "leave", "units", 77),
        (LIFE_TESTS, "Lot,Tj,Hours,Qty,Fails\nA,125,1000,77,0\nQBS to A,125,1000,77,0", "leave", "units", 77),
        (LIFE_DATA, "Hours,Status,Exclude\n310,F,\n5,F,x\n900,S,", "Leave out", "time", 1210),
        (DRIFT, "Serial,Type,0 h,168 h\nA,Stress,10,9\nC,Control,10,10", "leave", "value", 19),
        (DRIFT, "DUT,Temp,Hours,Value\nA,25,0,1\nA,125,0,5\nA,25,99,2\nA,125,99,7", '"25"', "value", 3),
        (PROFILE, "Profile,Tj,Hours\nA,60,9000\nA,100,1000\nB,80,8000\nB,125,3000", '"B"', "hours", 11_000),
    ],
)
def test_rows_that_the_table_sets_apart_are_asked_about(kind, text, label, column, total):
    assert answered(kind, text, label)[column].sum() == total


@pytest.mark.parametrize(
    "text",
    [
        "SN,Fail time,Test duration\n1,130,500\n2,270,500\n3,,500",
        "SN,Hours,Working\n1,130,No\n2,270,No\n3,500,Yes",
        "SN,TTF (ks),Status\n1,468,F\n2,972,F\n3,1800,S",
    ],
)
def test_other_ways_to_write_two_failures_and_a_survivor(text):
    assert lives(text) == [[130, -1, "failed", 1], [270, -1, "failed", 1], [500, -1, "censored", 1]]


@pytest.mark.parametrize(
    ("kind", "text", "choices", "words"),
    [
        (DRIFT, "DUT,Hours,Value,Units\n1,0,900,nA\n1,168,1.2,uA", {}, "one unit"),
        (DRIFT, "DUT,Unit,0 h,168 h\n1,nA,900,950\n2,uA,0.8,1.1", {}, "one unit"),
        (LIFE_DATA, "log10(TTF),Status\n2.1,F\n2.5,F", {"columns": {"log10(TTF)": "time"}}, "logarithm"),
        (PROFILE, "Tj,Cumulative hours\n40,1000\n80,5000", {"columns": {"Cumulative hours": "hours"}}, "running"),
        (LIFE_DATA, "HTOL 150C - 20 units on test, stopped at 1000 h\nSN,TTF (h)\n3,310\n7,520", {}, "20 units"),
    ],
)
def test_numbers_that_are_not_what_their_role_says_stop_the_reading(kind, text, choices, words):
    with pytest.raises(InputError, match=words):
        kind.read(text, **choices)
