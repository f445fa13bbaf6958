"""Tables that once gave a wrong number in silence, or a question with no right answer. Each stands for a kind."""

import io

import numpy as np
import pytest
import xlsxwriter

import relnb
from relnb import InputError
from relnb.tables import DRIFT, LIFE_DATA, LIFE_TESTS, PLANNED_TESTS, PROFILE, Question
from tests.tables.test_account import answered, question, reading

HEADER = ["Units", "Duration", "Tj", "Failures"]
MODES = "100,F,oxide\n200,F,metal\n300,F,oxide\n400,F,metal\n1000,S,{0}\n1000,S,{0}"
LIFE = "Mode,Hours,Tj,Swing (°C),{}\nDrive,12000,90,70,{}\nRest,{},25,,"


def fit(source, **choices):
    return relnb.failure_rate(relnb.read_life_tests(source, **choices)).fit


def workbook(rows, name="Sheet1", formats=None):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet(name)
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                style = book.add_format({"num_format": (formats or {}).get((at, column), "General")})
                if isinstance(cell, tuple):
                    sheet.write_formula(at, column, cell[0], style, *cell[1:])
                else:
                    sheet.write(at, column, cell, style)
    return out.getvalue()


@pytest.mark.parametrize("blank", ["", "none", "intact"])
@pytest.mark.parametrize(
    "header", ["FA result", "Defect type", "Failure category", "Fail code", "Remarks", "Site", "Xq"]
)
def test_words_that_stand_only_beside_failures_are_asked_about(header, blank):
    table = answered(LIFE_DATA, f"Hours,Status,{header}\n{MODES.format(blank)}", "Failure mode")
    assert table["mechanism"].tolist() == ["oxide", "metal", "oxide", "metal", "", ""]


def test_only_a_known_column_is_called_harmless():
    notes = LIFE_TESTS.read("Xq,Operator,Units,Hours,Tj,Fails\nred,Kim,77,1000,125,0").attrs["notes"]
    assert [note.split(".")[0] for note in notes if "does not depend" in note] == ['Not used: "Operator"']
    assert any('"Xq"' in note and "does not know" in note for note in notes)


@pytest.mark.parametrize("cell", ["5 lots", "5 Lots", "5 (2)"])
def test_lots_with_their_word_multiply(cell):
    assert LIFE_TESTS.read(f"Lots,Units per Lot,Hours,Tj,Fails\n{cell},77,1000,125,0")["units"].tolist() == [385]


@pytest.mark.parametrize("bad", ["#REF!", "3.6 V (max)"])
def test_a_bad_voltage_is_marked_and_its_column_stays(bad):
    account, table = reading(LIFE_TESTS, f"Units,Hours,Tj,Vcc (V),Fails\n77,1000,125,3.6,0\n77,1000,125,{bad},0")
    assert table["voltage"].tolist() == pytest.approx([3.6, np.nan], nan_ok=True)
    assert [(m.place.rows.tolist(), m.place.column.name) for m in account.marks] == [([2], "Vcc (V)")]


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (LIFE_TESTS, "Lots,Units per lot,Hours,Tj,Fails\n3,77,1000,125,0\n#REF!,77,1000,150,0"),
        (LIFE_TESTS, "Units,Passed,Hours,Tj,Fails\n77,77,1000,125,0\n77,#REF!,1000,150,0"),
        (LIFE_DATA, "Time,Status,Voltage\n5,F,3\n6,F,#REF!\n7,F,4"),
        (LIFE_DATA, "Time,Status,Xq\n5,F,days\n6,F,dyas\n7,F,days"),
    ],
)
def test_one_bad_cell_is_marked_where_it_stands(kind, text):
    account, outcome = reading(kind, text)
    assert "Line 3" in str(outcome)
    assert account.marks[-1].place.rows.tolist() == [2]


@pytest.mark.parametrize("conditions", ["1.2/50 us", "see note", "10 pulses", ""])
def test_a_row_that_cannot_be_a_life_test_is_left_out(conditions):
    table = LIFE_TESTS.read(f"Test,Conditions,Hours,Units,Fails\nHTOL,125 C,1000,77,0\nZap,{conditions},n/a,9,1")
    assert table["failures"].tolist() == [0]
    assert any(note.startswith("Caution:") and "Zap" in note for note in table.attrs["notes"])


@pytest.mark.parametrize(
    ("header", "column", "groups"),
    [
        ("Hours,Status,Hours Lot 2,Status Lot 2", "lot", ["1", "Lot 2"]),
        ("Lot A hours,Lot A status,Lot B hours,Lot B status", "lot", ["Lot A", "Lot B"]),
        ("Old,,New,\nHours,Status,Hours,Status", "lot", ["Old", "New"]),
        ("Hours,Status,Hours.1,Status.1", "lot", ["1", "2"]),
        ("Hours 125C,Status 125C,Hours 150C,Status 150C", "temp_c", [125, 150]),
    ],
)
def test_columns_that_repeat_for_each_group_are_all_read(header, column, groups):
    table = LIFE_DATA.read(f"{header}\n100,F,40,F\n900,S,70,F\n,,800,S")
    assert table["time"].tolist() == [100, 900, 40, 70, 800]
    assert table["status"].str[0].tolist() == list("fcffc")
    assert table[column].tolist() == groups[:1] * 2 + groups[1:] * 3


def test_a_pair_of_columns_for_each_lot_shares_its_row_s_test():
    text = "Test,Tj,Hours,Lot 1 SS,Lot 1 Fails,Lot 2 SS,Lot 2 Fails\nHTOL,125,1000,77,0,80,1\nHTSL,150,1000,45,0,45,0"
    assert LIFE_TESTS.read(text)[["units", "failures"]].to_numpy().tolist() == [[77, 0], [80, 1]]


def test_a_sheet_s_name_counts_as_its_title():
    rows = [HEADER, [231, 1000, 125, 0]]
    assert fit(workbook(rows, "HTOL")) == pytest.approx(51.086, rel=1e-4)
    with pytest.raises(Question, match='The sheet\'s name: "HTSL" names another kind of test'):
        fit(workbook(rows, "HTSL"))


@pytest.mark.parametrize(
    ("row", "formats", "expected"),
    [
        ([231, 6000, 125, 0], {(1, 1): '0" min"'}, 510.86),
        ([231, 1000 / 24, 125, 0], {(1, 1): '0.0" days"'}, 51.086),
        ([231, 1000, 257, 0], {(1, 2): '0"°F"'}, 51.086),
        ([231, 1000, 125, 0], {(1, 1): '0,"k h"', (1, 0): '0" pcs"'}, 51.086),
    ],
)
def test_the_unit_in_a_number_format_counts(row, formats, expected):
    assert fit(workbook([HEADER, row], formats=formats)) == pytest.approx(expected, rel=1e-4)


def test_cycles_in_a_number_format_are_no_hours():
    with pytest.raises(InputError, match="cycles"):
        fit(workbook([HEADER, [231, 1000, 125, 0]], formats={(1, 1): '0" cycles"'}))


def test_a_formula_with_no_value_is_marked_beside_one_that_has_a_value():
    with pytest.raises(InputError, match=r'Line 2, column "Failures".*no saved value'):
        fit(workbook([HEADER, [("=3*77", 231), 1000, 125, ("=1+2",)]]))


@pytest.mark.parametrize("page", ["gbk", "cp949", "cp850", "cp932", "cp950", "cp1252", "mac-roman", "cp437"])
def test_fahrenheit_survives_any_code_page(page):
    data = "Units,Hours,Tj (°F),Failures\n231,1000,257,0".encode(page)
    assert fit(data) == pytest.approx(51.086, rel=1e-4)


@pytest.mark.parametrize("header", ["Tj (Rankine)", "Tj (癋)", "Tj [°R]"])
def test_an_unknown_unit_is_never_taken_for_the_usual_one(header):
    text = f"Units,Hours,{header},Failures\n231,1000,257,0"
    assert question(LIFE_TESTS, text)[1]
    assert answered(LIFE_TESTS, text, "°F")["temp_c"].tolist() == [125]


@pytest.mark.parametrize("header", ["Tj (nominal)", "Tj (a)", "Tj (est.)", "Temp (Tj)", "Tj (1)", "Tj (typical)"])
def test_a_known_word_in_brackets_is_no_unit(header):
    assert fit(f"Units,Hours,{header},Failures\n231,1000,125,0") == pytest.approx(51.086, rel=1e-4)


@pytest.mark.parametrize(("header", "cells"), [("Field (kV/mm)", (100, 150)), ("Xq", ("100 kV/mm", "150 kV/mm"))])
def test_a_voltage_for_each_thickness_keeps_its_unit(header, cells):
    text = f"Hours,Status,{header}\n900,F,{cells[0]}\n50,F,{cells[1]}"
    table = LIFE_DATA.read(text, columns={header: "voltage"})
    assert table["voltage"].tolist() == [100, 150]
    assert any(note.startswith("Caution:") and "own unit" in note for note in table.attrs["notes"])


def test_cycles_a_year_are_counted_over_the_life():
    assert PROFILE.read(LIFE.format("Cycles per year", 1460, 119_400))["cycles"][0] == 21_900
    short = LIFE.format("Cycles per year", 1460, 100)
    assert question(PROFILE, short)[0].field == "total_hours"
    assert PROFILE.read(short, total_hours=131_400)["cycles"][0] == 21_900


def test_cycles_a_day_give_the_cycles():
    text = LIFE.format("Cycles a day", 2, 119_400)
    assert answered(PROFILE, text, "own row")["cycles"][0] == 1000
    assert answered(PROFILE, text, "every day")["cycles"][0] == 10_950
    assert PROFILE.read("Hours,Tj,Swing,Cycles a day\n87600,60,40,2")["cycles"][0] == 7300


def test_two_ends_of_a_cycle_are_a_swing():
    assert PROFILE.read("Mode,Cycles,Tmin,Tmax\nCold start,9000,-10,90")["swing_c"].tolist() == [100]
    rows = [(-40, 125, 900), (-40, 125, 1300), (-40, 125, 1100), (-65, 150, 300), (-65, 150, 420), (-65, 150, 390)]
    table = LIFE_DATA.read("Tmin,Tmax,Cycles,Status\n" + "".join(f"{a},{b},{c},F\n" for a, b, c in rows))
    assert table["swing_c"].tolist() == [165] * 3 + [215] * 3
    assert list(relnb.life_at_use(table, use_c=None, use_stress=80).model.coefficients) == ["swing_c"]


@pytest.mark.parametrize(("header", "name"), [("Serial", "{}"), ("DUT", "U{}"), ("Unit", "{}"), ("Device", "D{}")])
def test_a_step_stress_table_is_refused(header, name):
    rows = [
        f"{name.format(n)},{volts},{100 if volts < 5 else 8 * n},{'SF'[volts == 5]}"
        for n in range(1, 13)
        for volts in (3, 4, 5)
    ]
    with pytest.raises(InputError, match="no model for such a step-stress test"):
        LIFE_DATA.read("\n".join([f"{header},Voltage,Hours,Status", *rows]))


def test_legs_that_number_their_units_alike_are_no_steps():
    rows = [f"{n},{volts},{900 * n // volts},{'FS'[n == 3 and volts == 5]}" for volts in (4, 5) for n in (1, 2, 3, 4)]
    account, table = reading(LIFE_DATA, "\n".join(["Unit,Voltage,Hours,Status", *rows]))
    assert (len(table), account.questions) == (8, [])


def test_drift_names_that_differ_in_case_are_asked_about():
    text = "Unit,Hours,Value\nA1,0,0\na1,500,1\nA1,1000,2"
    assert answered(DRIFT, text, "one unit")["unit"].tolist() == ["A1"] * 3


def test_failures_at_0_h_can_count_in_the_first_interval():
    table = answered(LIFE_DATA, "Start,End,Qty\n0,0,5\n0,6,12\n6,24,7\n24,,976", "first interval")
    assert table[["start", "time", "count"]][:2].to_numpy().tolist() == [[0, 6, 5], [0, 6, 12]]


def test_the_last_good_readout_is_a_start():
    table = LIFE_DATA.read("Last good readout (h),Hours,Status\n168,500,F\n500,1000,F")
    assert table["start"].tolist() == [168, 500]


def test_a_column_that_is_shown_as_a_stress_is_fitted():
    rows = "900,F,1\n1100,F,1\n1300,F,1\n200,F,2\n260,F,2\n330,F,2"
    named = relnb.life_at_use(LIFE_DATA.read(f"Hours,Status,Current\n{rows}"), stress="Current", use_stress=0.5)
    for header, choices in [("Current", {}), ("Xq", {"Xq": "stress"})]:
        table = LIFE_DATA.read(f"Hours,Status,{header}\n{rows}", columns=choices)
        assert relnb.life_at_use(table, use_stress=0.5).hours == pytest.approx(named.hours)


def test_units_that_were_inspected_once_get_no_caution():
    table = LIFE_DATA.read("Hours,Inspected,Failed\n100,20,1\n200,35,6\n300,18,9", answers={"inspections": "once"})
    assert not [note for note in table.attrs["notes"] if note.startswith("Caution:")]


def test_the_user_can_say_which_line_is_the_header_and_what_its_columns_are():
    text = "Hours,Status,Qty\nNorth,South,West\n100,200,300\n150,250,350"
    table = LIFE_DATA.read(text, header_line=2, columns=dict.fromkeys(["North", "South", "West"], "times_of_lot"))
    assert table.groupby("lot")["time"].sum().to_dict() == {"North": 250, "South": 450, "West": 650}
    assert len(LIFE_DATA.read("Hours\n100\n200", header_line=0, skip_lines=[1])) == 2
    with pytest.raises(InputError, match="Line 9 cannot be the header"):
        LIFE_DATA.read(text, header_line=9)


CLEAN = {
    LIFE_TESTS: "Units,Hours,Tj,Failures,Voltage,Ea\n231,1000,125,0,3.6,0.7\n80,500,150,2,4.2,0.5",
    LIFE_DATA: "Time,Start,Status,Count,Tj,Voltage\n520,170,F,4,125,3.6\n990,520,F,7,150,4.2\n1000,,S,60,150,4.2",
    DRIFT: "Unit,Time,Value,Tj\nA,0,0.1,125\nA,510,1.9,125\nB,0,0.2,150\nB,510,2.7,150",
    PROFILE: "Hours,Cycles,Tj,Ambient,RH,Voltage,Swing\n12000,9000,105,85,10,3.3,70\n90000,400,40,25,60,1.8,20",
    PLANNED_TESTS: "Test,Hours,Units,Tj,RH,Voltage,Failures\nHTOL,1000,231,125,,3.6,0\nTHB,500,77,85,85,5.5,1",
}


@pytest.mark.parametrize(
    ("kind", "header"),
    [(kind, header) for kind, text in CLEAN.items() for header in text.partition("\n")[0].split(",")],
    ids=lambda value: getattr(value, "name", value),
)
def test_whatever_header_is_not_known_the_question_offers_its_role(kind, header):
    right, text = kind.read(CLEAN[kind]), CLEAN[kind].replace(header, "Xq", 1)
    account, outcome = reading(kind, text)
    asked = outcome if isinstance(outcome, InputError) else next(iter(account.questions), None)
    if asked is None:
        assert outcome.equals(right) or any(
            note.startswith('Caution: The column "Xq"') for note in outcome.attrs["notes"]
        )
        return
    assert isinstance(asked, Question), asked
    tables = []
    for option in asked.options:
        try:
            tables.append(kind.read(text, **option.choices))
        except InputError:
            continue
    assert any(table.equals(right) for table in tables), asked


def test_several_sources_keep_all_their_cautions():
    first, second = "Units,Hours,Ta,Fails\n77,1000,125,0", "Test,Units,Hours,Tj,Fails\nHTOL,154,1000,125,0\nTC,9,9,9,1"
    result = relnb.failure_rate(relnb.read_life_tests([first, second]))
    assert result.fit == pytest.approx(51.086, rel=1e-4)
    assert [caution[:8] for caution in result.cautions[:2]] == ["Table 1:", "Table 2:"]
    with pytest.raises(InputError, match="Table 2 of the list"):
        relnb.read_life_tests([first, "Units,Hours\n1,2"])


def test_a_sample_with_its_lots_and_its_total_is_the_total():
    text = "Test\tConditions\tDuration\tSample size\nHTOL\tTj=125C\t1000 h\t3 lots 25 parts per lot 75 total parts"
    assert PLANNED_TESTS.read(text)["units"].tolist() == [75]


def test_a_profile_by_the_year_takes_its_life_from_the_title():
    text = "Service life 20 years\nCalendar time (hours/year),Tjunction,Tambient,ΔT,Number of cycles (/year)\n"
    table = PROFILE.read(f"{text}3000,80,60,30,365\n5760,20,20,10,10")
    expected = {"hours": [60000, 115200], "temp_c": [80, 20], "ambient_c": [60, 20], "cycles": [7300, 200]}
    assert table[list(expected)].to_dict("list") == {k: pytest.approx(v) for k, v in expected.items()}


def test_the_sample_in_a_title_is_offered_for_counts_of_failures():
    text = "150 units on test\nReadout (h),New failures,Cumulative failures\n24,2,2\n168,7,9"
    (option,) = question(LIFE_DATA, text)[0].options
    table = LIFE_DATA.read(text, **option.choices)
    assert table[["time", "status", "count"]].to_numpy().tolist() == [
        [24, "failed", 2],
        [168, "failed", 7],
        [168, "censored", 141],
    ]


@pytest.mark.parametrize("words", ["w/o bias", "bias off", "Vcc off", "not energised", "zero bias"])
@pytest.mark.parametrize("row", ["HTOL {},Tj=150C", "HTOL,Tj=150C {}"])
def test_any_way_to_say_that_there_is_no_bias_leaves_the_row_out(row, words):
    text = f"Test,Conditions,Hours,Units,Failures\nHTOL,Tj=125C,1000,77,0\n{row.format(words)},2000,231,0"
    assert LIFE_TESTS.read(text)["units"].tolist() == [77]


def test_tables_in_different_units_are_not_joined():
    drift = "DUT,Hours,Leakage ({0})\n{1},0,100\n{1},1000,300"
    assert len(relnb.read_drift([drift.format("nA", 1), drift.format("nA", 2)])) == 4
    with pytest.raises(InputError, match="in nA and in µA"):
        relnb.read_drift([drift.format("nA", 1), drift.format("µA", 2)])
    with pytest.raises(InputError, match="in cycles"):
        relnb.read_life_data(["Cycles,Status\n100,F\n300,S", "Hours,Status\n100,F\n300,S"])


def test_what_is_given_twice_is_warned_of():
    lives = "Hours,Status\n" + "".join(f"{100 * n},F\n" for n in range(1, 13))
    assert [c.code for c in relnb.fit_life(relnb.read_life_data([lives, lives])).cautions] == ["table-doubt"]
    planned = "Test,Lot,Tj,Duration,Units,Ea,Shape\nHTOL,A,125,1000 h,77,0.7,2\nHTOL,{},125,1000 h,77,0.7,2"
    for lot, codes in ("a", ["lot-repeated"]), ("B", []):
        tests = relnb.read_planned_tests(planned.format(lot))
        plan = relnb.qualification_plan(relnb.read_profile("Hours,Tj\n8000,70"), tests=tests)
        assert [c.code for c in plan.cautions] == codes


@pytest.mark.parametrize(
    ("first", "second", "repeats"),
    [("HTRB,A", "HTRB,a", True), ("HTRB,A", "HTGB,A", False), ("HTOL,-", "HTOL,-", False)],
)
def test_only_one_named_lot_in_one_test_is_a_repeat(first, second, repeats):
    tests = relnb.read_life_tests(f"Test,Lot,Units,Hours,Tj,Fails\n{first},77,1000,150,0\n{second},77,1000,150,0")
    assert [c.code for c in relnb.failure_rate(tests).cautions] == (["lot-repeated"] if repeats else [])
