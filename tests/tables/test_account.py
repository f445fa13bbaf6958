"""Each kind of table that once gave a wrong number, in forms other than the sample files'."""

import pytest

from relnb import InputError
from relnb.tables import DRIFT, LIFE_DATA, LIFE_TESTS, PARTS, PLANNED_TESTS, PROFILE, Choices, Question

TEST = "Test,Tj,Hours,Qty,Fails\nHTOL,125,1000,77,0\n"
PART = "Part,Tj,Hours,Qty,Fails\nA1,125,1000,77,0\n"
ONE = [[77, 1000, 125, 0]]


def lots(text, **choices):
    return LIFE_TESTS.read(text, **choices)[["units", "hours", "temp_c", "failures"]].to_numpy().tolist()


def lives(text, **choices):
    return LIFE_DATA.read(text, **choices).fillna(-1).iloc[:, :4].to_numpy().tolist()


def reading(kind, text):
    return kind.examine(kind.load(text, Choices()), Choices())


def question(kind, text):
    """What a page would ask first, and whether Python raises too."""
    account, outcome = reading(kind, text)
    if isinstance(outcome, InputError):
        assert isinstance(outcome, Question), outcome
        return outcome, True
    assert account.questions, outcome.attrs["notes"]
    assert any(note.startswith(f"Caution: {account.questions[0].text}") for note in outcome.attrs["notes"])
    return account.questions[0], False


def answered(kind, text, label):
    (option,) = (option for option in question(kind, text)[0].options if label in option.label)
    choices = Choices.of(**option.choices)
    account, table = kind.examine(kind.load(text, choices), choices)
    assert not account.questions
    assert not isinstance(table, InputError), table
    return table


@pytest.mark.parametrize(
    "name",
    [
        *("HTS", "High Temp Storage Life", "Data Retention Bake", "LTSL", "Unbiased bake", "Shelf life"),
        *("uHAST", "H3TRB", "85/85", "Autoclave (AC)", "AC", "WHTOL", "Wet high temperature operating life"),
        *("T/C", "TC-B", "Temp. Cycling", "Intermittent Operating Life", "Power cycling", "PTC", "Thermal shock"),
        *("ESD-CDM", "Latch up", "Preconditioning", "Solderability", "JESD22-A103"),
    ],
)
def test_another_test_is_left_out_and_listed(name):
    table = LIFE_TESTS.read(f"{TEST}{name},150,1000,45,1")
    assert table[["units", "failures"]].to_numpy().tolist() == [[77, 0]]
    assert any(note.startswith("Caution:") and name in note for note in table.attrs["notes"])
    assert lots(f"{TEST}{name},150,1000,45,1", keep_lines=[3]) == [*ONE, [45, 1000, 150, 1]]


@pytest.mark.parametrize(
    "name",
    ["HTRB", "HTGB", "Dynamic Life", "Life test", "Op. Life", "Burn-in", "ELFR", "HTOL after preconditioning", "LTOL"],
)
def test_a_life_test_counts_without_a_word(name):
    account, table = reading(LIFE_TESTS, f"{TEST}{name},150,500,45,1")
    assert (table["units"].tolist(), account.questions, account.marks) == ([77, 45], [], [])


@pytest.mark.parametrize(
    "text",
    [
        "Tj,Hours,Qty,Fails,Vdd\n125,1000,77,0,3.6\n150,1000,77,0,0",
        "Tj,Hours,Qty,Fails,Bias\n125,1000,77,0,Vcc max\n150,1000,77,0,none",
        "Tj,Hours,Qty,Fails,RH (%)\n125,1000,77,0,\n85,1000,77,1,85",
        'Conditions,Hours,Qty,Fails\n"125C, 5 V",1000,77,0\n"150C, 0V",1000,77,0\n"150C, unbiased",500,9,0',
        "Conditions,Hours,Qty,Fails\n125C,1000,77,0\n85C/85%,1000,77,1\n130C 85% R.H.,96,77,0",
        "Tj,Hours,Qty,Fails\nHTOL\n125,1000,77,0\nHigh temperature storage\n150,1000,77,0",
        "HTOL\nTj,Hours,Qty,Fails\n125,1000,77,0\n\nHTSL\nTj,Hours,Qty,Fails\n150,1000,77,0",
        "Storage test\nTj,Hours,Qty,Fails\n150,1000,45,0\n\nOperating life\nTj,Hours,Qty,Fails\n125,1000,77,0",
        "Operating life\nTj,Hours,Qty,Fails\n125,1000,77,0\n\nTemperature cycling\nRange,Cycles,Qty,Fails\n"
        "-65/150,500,77,2",
        "Temperature cycling\nLot,Range,Cycles,Qty,Fails\nA,-65/150,500,77,2\n\nHTOL\nTj,Hours,Qty,Fails\n"
        "125,1000,77,0",
        "Kind,Tj,Hours,Qty,Fails\nHTOL,125,1000,77,0\nHTSL,150,1000,77,0",
        "Lot,Tj,Hours,Qty,Fails\nHTOL-1,125,1000,77,0\nHTSL-1,150,1000,77,0",
        "Test,Lot,Tj,Hours,Qty,Fails\nHTSL,A,150,1000,45,0\n,B,,,45,0\nHTOL,A,125,1000,77,0",
        TEST + "HTSL,150,1000,45,1\nTotal,,,122,1",
        'Test,Conditions,Hours,Qty,Fails\nHTRB,"125C, VGS=0V",1000,77,0',
        "HTOL at 125 °C for 1000 h\nLot,Qty,Fails\nA,77,0",
        "Test,Qty,Fails\nHTOL 125C 1000h,77,0",
        "Test Conditions Duration Sample Size Rejects\nHigh Temp Op Life Tj=125C 1000 hrs 77 0\n"
        "Storage Life 150C 1000 hrs 45 0",
        "Sample size,77\nHours,1000\nTemperature,125\nFailures,0",
        "Part,Oven temp,Tj (calculated),Hours,Qty,Fails\nA,110,125,1000,77,0",
        "Part,Tj,Hours,Qty,Fails,Date code,Pins,FIT,AF\nA,125,1000,77,0,2231,48,153.3,77.6",
        "Part,Tj,Hours,Qty,Equivalent hours at 55C,Fails\nA,125,1000,77,77645,0",
        "Part,Tj,Duration*,Qty,Fails\nA,125,1,77,0\n* In thousands of hours",
    ],
)
def test_forms_of_one_lot(text):
    account, table = reading(LIFE_TESTS, text)
    assert not isinstance(table, InputError), table
    assert (lots(text), account.questions) == (ONE, [])


@pytest.mark.parametrize(
    ("text", "units", "hours", "failures"),
    [
        ("Tj,Hours,No. of lots,Units/lot,Fails\n125,1000,3,77,1", 231, 231_000, 1),
        ("Tj,Hours,Lots tested so far,Qty per lot,Fails\n125,1000,3,77,1", 231, 231_000, 1),
        ("Tj,Hours,Lots,SS,Fails\n125,1000,3,77,1\nThe sample size is per lot", 231, 231_000, 1),
        *(
            (f'Tj,Hours,SS,Fails\n125,1000,"{cell}",1', 231, 231_000, 1)
            for cell in ("3 lots, 77 each", "77 x 3 lots", "77/77/77", "77+77+77", "231 (3 x 77)", "3 x 77 = 231")
        ),
        ('Tj,Hours,Result\n125,1000,"0/77, 1/77, 0/77"', 231, 231_000, 1),
        ("Tj,Hours,Result\n125,1000,1/3x77", 231, 231_000, 1),
        ("Tj,Hours,SS,Fails\n125,1000,77/77/77,0/1/0", 231, 231_000, 1),
        ("Tj,Hours,Lot 1,Lot 2,Lot 3\n125,1000,0/77,1/77,0/77", 231, 231_000, 1),
        ("Tj,Hours,Results,,\n,,Lot A,Lot B,Lot C\n125,1000,0/77,1/77,0/77", 231, 231_000, 1),
        ("Tj,Hours,Lot 1,Lot 2,Total\n125,1000,0/77,1/77,1/154", 154, 154_000, 1),
        ("Tj,Hours,SS/lot,Lot 1 fails,Lot 2 fails\n125,1000,77,0,1", 154, 154_000, 1),
        ("Tj,Qty,Fails @ 168h,Fails @ 500h,Fails @ 1000h\n125,77,1,0,1\n125,77,0,0,", 154, 115_500, 2),
        ("Tj,Qty,Failures,,\n,,168 h,500 h,1000 h\n125,77,0,0,1", 77, 77_000, 1),
        ("Tj,Qty,Readout (days),,\n,,7,21,42\n125,77,0,0,1", 77, 77 * 1008, 1),
        ("Tj,168 h,500 h,1000 h\n125,1/77,0/76,0/76", 77, 76_168, 1),
        ("Tj,Hours,Result\n125,168/500/1000,0/77 0/77 1/77", 77, 77_000, 1),
        ('Tj,Hours,Qty,Fails\n125,"168, 500, 1000",77,1', 77, 77_000, 1),
        ("Tj,Readout,Qty,Fails\n125,168,77,0\n125,500,77,0\n125,1000,77,1", 77, 77_000, 1),
        ("Lot,Tj,Hours,Qty,Fails\nA,125,168,77,0\n,125,1000,77,0\nB,125,168,80,1\n,125,1000,79,0", 157, 156_168, 1),
        ("Lot,Tj,Readout,Qty,Cumulative failures\nA,125,168,77,1\nA,125,1000,77,1", 77, 77_000, 1),
        ("Lot,Tj,Hours,Qty,Fails\nA,125,500,1,1\nA,125,1000,76,0", 77, 76_500, 1),
        ("Lot,Tj,Hours,Qty,Fails\nA,125,168,77,0\nB,125,500,77,0\nC,125,1000,77,0", 231, 77 * 1668, 0),
        ("Tj,Hours,Qty,Failures,\n,,,Parametric,Functional\n125,1000,77,1,2", 77, 77_000, 3),
        ("Tj,Hours,Qty,Total failures,Parametric,Functional\n125,1000,77,3,1,2", 77, 77_000, 3),
        ("Tj,Hours,Passed,Failed\n125,1000,76,1", 77, 77_000, 1),
        (PART + "A2,125,1000,45,1\nAX family,125,1000,122,1", 122, 122_000, 1),
        ("Part,Tj,Hours,Qty,Fails\nAX family,125,1000,122,1\nA1,125,1000,77,0\nA2,125,1000,45,1", 122, 122_000, 1),
    ],
)
def test_what_is_reshaped(text, units, hours, failures):
    account, table = reading(LIFE_TESTS, text)
    assert not isinstance(table, InputError), table
    found = table["units"].sum(), (table["units"] * table["hours"]).sum(), table["failures"].sum()
    assert (found, account.questions) == ((units, hours, failures), [])


def test_lots_keep_their_names():
    across = LIFE_TESTS.read("Part,Tj,Hours,Lot A,Lot B\nX,125,1000,0/77,1/77")
    down = LIFE_TESTS.read("Part,Lot no.,Tj,Hours,Qty,Fails\nX,0417,125,1000,77,0")
    assert (across["lot"].tolist(), down["lot"].tolist()) == (["Lot A", "Lot B"], ["0417"])


@pytest.mark.parametrize(
    ("text", "raises", "quoted", "label", "expected"),
    [
        (TEST + "XYZ,150,500,45,0", False, "XYZ", "leave it out", ONE),
        (TEST + "XYZ,150,500,45,0", False, "XYZ", "count it", [*ONE, [45, 500, 150, 0]]),
        ("HTSL results\n" + PART, True, "HTSL", "count it", ONE),
        (
            "Part,Tj,Hours,Qty,Fails,Remarks\nA,125,1000,77,0,\nB,150,1000,45,0,no bias",
            True,
            "no bias",
            "leave it out",
            ONE,
        ),
        ("Tj,Hours,Qty,Fails,Splits\n125,1000,77,0,3", False, "Splits", "not needed", ONE),
        ("Tj,Hours,Qty,Fails,Drift fails\n125,1000,77,1,1", False, "Drift fails", "add them", [[77, 1000, 125, 2]]),
        ("Tj,Hours,Qty,Fails,Opens\n125,1000,77,0,2", True, "Opens", "add them", [[77, 1000, 125, 2]]),
        ("Tj,Hours,Qty,Fails,Rejects\n125,1000,77,1,2", True, "Rejects", "add them", [[77, 1000, 125, 3]]),
        ("Tj,Hours,Qty,Passed,Fails\n125,1000,77,75,0", True, "75", "did not pass", [[77, 1000, 125, 2]]),
        ("Tj,Hours,Qty,Fails\n125,12936,77,0", False, "12936", "together", [[77, 168, 125, 0]]),
        (
            "Tj,Hours,Samples,Fails\n125,1000,1,0\n125,1000,2,0\n125,1000,3,0",
            True,
            "Samples",
            "numbers the rows",
            [[1, 1000, 125, 0]] * 3,
        ),
        ("Tj,Hours,SS,Fails\n125,1000,3/77,0", True, "3/77", "one lot", [[231, 1000, 125, 0]]),
        ("Tj,Hours,Lots/SS/Fails\n125,1000,3/77/0", True, "3/77/0", "one lot", [[231, 1000, 125, 0]]),
        ("Tj,Hours,SS/lot,Fails\n125,1000,77,0\nNote: 3 lots", True, "3 lots", "is 3 lots", [[231, 1000, 125, 0]]),
        ("Tj,Hours,Qty,Fails\n125,168,77,0\n125,500,77,0\n125,1000,77,0", True, "500", "same units", ONE),
        (PART + "A1,125,2000,77,0", False, "2000", "same units", [[77, 2000, 125, 0]]),
        ("Tj,Qty,168 h,1000 h\n125,77,1,1", True, "1000 h", "running totals", [[77, 1000, 125, 1]]),
        ("Tj,Qty,168 h,1000 h\n125,77,77,76", True, "77", "still work", [[77, 1000, 125, 1]]),
        (PART + "A2,125,1000,45,0\nAX,125,1000,122,0", True, "AX", "is a total", [*ONE, [45, 1000, 125, 0]]),
        (PART + "A2,125,1000,77,0\nA3,125,1000,154,0", False, "A3", "is a total", ONE * 2),
        (PART + "YTD,125,1000,500,0", True, "YTD", "is a total", ONE),
        (PART + "Note: 2 units failed at 500 h and are not shown", False, "2 units failed", "already allows", ONE),
        (PART + "B2 125 1000 45 1", True, "B2 125", "only a note", ONE),
        ("Durations in days\nTj,Hours,Qty,Fails\n125,1000,77,0", True, "in days", "as its header", ONE),
        ("Tj,Hours,Room,Hot\n125,1000,0/77,1/77", True, "Room", "same units", [[77, 1000, 125, 1]]),
    ],
)
def test_a_question_quotes_the_cell_and_one_choice_settles_it(text, raises, quoted, label, expected):
    asked, raised = question(LIFE_TESTS, text)
    assert (raised, quoted in asked.text, "_" in asked.text) == (raises, True, False), asked.text
    assert answered(LIFE_TESTS, text, label)[["units", "hours", "temp_c", "failures"]].to_numpy().tolist() == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Tj,Device hours at 55C,Fails\n125,17936000,0", "twice"),
        ("Tj,Qty,Device hours,Fails\n125,231,17936000,0", "8.864 years"),
        ("Tj,Device hours (1),Fails\n125,17936000,0\n(1) Equivalent hours at 55 C", "twice"),
        (",Equivalent,\nTj,Device hours,Fails\n125,17936000,0", "twice"),
        ("Tj,Qty,Device hours,Fails\n125,231,231,0", "thousands"),
        ("Tj,Hours,Qty,Fails,Result\n125,1000,77,0,FAIL", "counts no failure"),
        ("Tj,Hours,Qty,Result\n125,1000,77,Pass\n125,500,77,Fail", "Line 3"),
        ("Test,Tj,Hours,Qty,Fails\nHTSL,150,1000,77,0", "No row is a powered"),
        ("FIT at 55 °C\nHours,Qty,Fails\n1000,77,0", "no temperature"),
    ],
)
def test_life_tests_that_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        LIFE_TESTS.read(text)


F, C = "failed", "censored"
READOUTS = [[168, 0, F, 2], [500, 168, F, 3], [500, -1, C, 72]]
UNITS = [[310, -1, F, 1], [480, -1, F, 1], [1000, -1, C, 1]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Hours,On test (qty),Failures\n168,77,2\n500,75,3", READOUTS),
        ("Hours,Sample size,Failures\n0,77,0\n168,77,2\n500,77,3", None),
        ("Hours,Qty,Cumulative failures\n168,77,2\n500,77,5", READOUTS),
        ("Hours,Failed,Survivors\n168,2,75\n500,3,72", READOUTS),
        ("Readout,Result\n168,2/77\n500,3/75", READOUTS),
        ("Lot,168 h,500 h\nA,2/77,3/75", READOUTS),
        ("Inspection time,Failures,Suspensions\n168,2,0\n500,3,72", READOUTS),
        ('Time,Qty\n<168,2\n"(168, 500]",3\n>500,72', READOUTS),
        ("Time (h),Qty\n0 to 168,2\n168–500,3\n500+,72", READOUTS),
        ("SN,168 h,500 h\nA,Pass,Fail\nB,Fail,Fail\nC,Pass,Pass", [[500, 168, F, 1], [168, 0, F, 1], [500, -1, C, 1]]),
        (
            "SN,Hours,Status\nA,168,P\nB,168,F\nA,500,F\nC,168,P\nC,500,P",
            [[500, 168, F, 1], [168, 0, F, 1], [500, -1, C, 1]],
        ),
        ("Time,Status\n310,Left\n1000,Right", [[310, 0, F, 1], [1000, -1, C, 1]]),
        ("Time\n310 F\n480 F\n1000 S", UNITS),
        ("Hours\n310\n480\n1000 (S)", UNITS),
        ("Time (s)\n3600\n7200+", [[1, -1, F, 1], [2, -1, C, 1]]),
        ("Failure times,Suspension times\n310,1000\n480,", UNITS),
        ("Times in days\nFailed,Suspended\n10,30\n20,", [[240, -1, F, 1], [480, -1, F, 1], [720, -1, C, 1]]),
        ("Hours,Status\n310,Open\n480,Gate leakage\n1000,Survived", UNITS),
        ("Hours,Cause\n310,cracked die\n480,unknown\n1000,Censored", UNITS),
        ("DUTs,Hours,Status\n1,310,F\n1,480,F\n1,1000,S", UNITS),
        ("Test,Hours,Status\nHTOL,310,F\nHTOL,480,F\nHTOL,1000,S", UNITS),
        ("Start,End,Status\n13/01/2024,23/01/2024,F\n01/02/2024,03/02/2024,S", [[240, -1, F, 1], [48, -1, C, 1]]),
    ],
)
def test_life_data_that_is_reshaped(text, expected):
    if expected is None:  # Two failures and then three may be five, or three.
        assert answered(LIFE_DATA, text, "new failures").fillna(-1).to_numpy().tolist() == READOUTS
    else:
        assert (lives(text), reading(LIFE_DATA, text).account.questions) == (expected, [])


def test_legs_side_by_side_and_modes_are_kept():
    legs = LIFE_DATA.read("125 °C,150 °C\n900,200\n1000+,350")
    assert legs[["time", "temp_c"]].to_numpy().tolist() == [[900, 125], [1000, 125], [200, 150], [350, 150]]
    assert LIFE_DATA.read("Hours,Status\n310,Open\n1000,S")["mechanism"].tolist() == ["Open", ""]


@pytest.mark.parametrize(
    ("text", "raises", "label", "expected"),
    [
        ("Hours,Status,Qty\n168,F,2\n500,F,3\n500,S,72", False, "found then", READOUTS),
        ("Hours,Status,Stk\n310,F,1\n1000,S,70", False, "Number of units", [UNITS[0], [1000, -1, C, 70]]),
        ("Hours,Status\n310,F\n480,Blown\n1000,S", True, "units failed", UNITS),
        ("Hours,Status\nHTOL\n310,F\n480,F\n1000,S\nHAST\n96,F", True, "HTOL", UNITS),
        ("Test,Hours,Status\nAB,310,F\nAB,480,F\nAB,1000,S\nCD,96,F", False, "AB", UNITS),
        ("Installed,Failure date\n01/02/2024,03/02/2024", True, "day comes first", [[48, -1, F, 1]]),
        (
            "Hours,Qty,Failures\n168,20,2\n500,30,3",
            True,
            "inspected once",
            [[168, 0, F, 2], [168, -1, C, 18], [500, 0, F, 3], [500, -1, C, 27]],
        ),
    ],
)
def test_questions_about_life_data(text, raises, label, expected):
    assert question(LIFE_DATA, text)[1] == raises
    assert answered(LIFE_DATA, text, label).fillna(-1).iloc[:, :4].to_numpy().tolist() == expected


@pytest.mark.parametrize(
    ("text", "choices", "hours"),
    [
        ("Tj,Time (%)\n105,20\n55,80", {"total_hours": 10_000}, [2000, 8000]),
        ("Tj,Share\n105,0.2\n55,0.8", {"total_hours": 10_000}, [2000, 8000]),
        ("Tj,Hours per day\n105,4.8\n55,19.2", {"total_hours": 10_000}, [2000, 8000]),
        ("Total: 10000 h\nTj,Time\n105,20%\n55,80%", {}, [2000, 8000]),
        ("Tj,Hours,% of life\n105,2000,20\n55,8000,80", {}, [2000, 8000]),
        ("Tj,Duration (min),Occurrences\n105,30,4000\n55,60,8000", {}, [2000, 8000]),
        ("Tj,Years,Hours per year\n105,10,200\n55,10,800", {}, [2000, 8000]),
        ("Phase,Tj,Hours\nHot,105,2000\nMild,55,8000\nAll phases,,10000", {}, [2000, 8000]),
        ("Phase,Tj,Hours\nHot,105,2000\nMild,55,2000\nCold,25,4000", {}, [2000, 2000, 4000]),
    ],
)
def test_the_hours_of_a_profile(text, choices, hours):
    assert PROFILE.read(text, **choices)["hours"].tolist() == pytest.approx(hours)


def test_shares_need_their_total_and_must_add_up():
    assert question(PROFILE, "Tj,Time (%)\n105,20\n55,80")[0].field == "total_hours"
    assert "shares" in question(PROFILE, "Tj,Hours\n105,20\n55,80")[0].text
    with pytest.raises(InputError, match="add up to 90 %"):
        PROFILE.read("Tj,Time (%)\n105,20\n55,70", total_hours=1000)


def test_drift_of_two_parameters_is_not_one_path():
    text = "DUT,Parameter,Hours,Value\n1,Vth,0,0\n1,Vth,500,1\n1,Idsat,0,0\n1,Idsat,500,4"
    assert answered(DRIFT, text, "Idsat")["value"].tolist() == [0, 4]


def test_a_table_that_relnb_made_is_never_doubted():
    """A study that an earlier release saved holds such a table, and must open as it is."""
    table = LIFE_TESTS.read("units,hours,temp_c,voltage,failures\n77,1000,125,5,0").assign(hours=231_000.0, voltage=0.0)
    account, again = reading(LIFE_TESTS, table)
    assert (again.equals(table), account.questions) == (True, [])


@pytest.mark.parametrize("kind", [LIFE_TESTS, LIFE_DATA, DRIFT, PROFILE, PLANNED_TESTS, PARTS], ids=lambda k: k.name)
def test_a_kind_s_declaration_offers_only_roles_that_it_has(kind):
    assert {*kind.known.usual, *kind.likely} <= set(kind.roles)
    assert set(kind.known.needed) <= set(kind.known.usual)
