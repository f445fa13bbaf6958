import re

import pytest

import relnb
from relnb.core.checks import InputError
from relnb.tables import LIFE_TESTS, read_life_tests

HEAD = "device,units,hours,temp_c,failures\n"
ROWS = "A1,231,1000,125,0\nB2,77,2000,150,1\n"
LOTS = [[231, 1000, 125, 0], [77, 2000, 150, 1]]
ELANTEC = """DEVICE TYPE\tQUANTITY\tFAILURES\tHOURS\tDEVICE-HOURS
EL2020CN\t45\t0\t1,000\t45,000
EL2020CN\t45\t0\t1,000\t45,000
EL2028J\t105\t1\t1,000\t105,000
EL2020J/883\t105\t0\t1,000\t105,000
EL2030CN\t77\t1\t1,234\t95,020
EL2033CN\t105\t0\t1,000\t105,000
EL2037CM\t105\t0\t2,500\t262,500
EL2190L/883\t105\t0\t1,000\t105,000
TOTALS\t692\t2\t9,732\t867,520
"""


def lots(text, **choices):
    table = read_life_tests(text, **choices)
    return table[["units", "hours", "temp_c", "failures"]].round(9).to_numpy().tolist()


def refusal(text, **choices):
    with pytest.raises(InputError) as caught:
        read_life_tests(text, **choices)
    return caught.value


def cautions(text, **choices):
    notes = read_life_tests(text, **choices).attrs["notes"]
    return " ".join(note for note in notes if note.startswith("Caution:"))


def test_elantec_as_printed():
    table = read_life_tests(ELANTEC, temp_c=125)
    assert (table["units"] * table["hours"]).sum() == 867_518
    assert (len(table), table["failures"].sum()) == (8, 2)
    assert refusal(ELANTEC).field == "temp_c"


@pytest.mark.parametrize(
    ("wrong", "column"), [("693\t2\t9,732\t867,520", "QUANTITY"), ("692\t3\t9,732\t867,520", "FAILURES")]
)
def test_a_wrong_total(wrong, column):
    text = ELANTEC.replace("692\t2\t9,732\t867,520", wrong)
    assert f'Line 10, column "{column}"' in str(refusal(text, temp_c=125))


@pytest.mark.parametrize(
    "header",
    [
        "Qty,Hrs,Tj (°C),Rej",
        "SAMPLE SIZE,TEST HOURS,TEST TEMP.,# FAILS",
        "No. of Devices,Duration [h],Junction Temperature (deg C),No. of Rejects",
        "SampleSize,StressHours,TempC,NumFailures",
        "n,t (h),T (°C),r",
        "Units Tested,Hours on Test,Temp/°C,Units Failed",
        "S.S.,Readpoint (hrs),Stress Temp,Qty Failed",
        "# Samples,Hour(s),Tj,Failure(s)",
        "Quantity (pcs),Test Duration (Hours),Temperature (ºC),Fails (Note 1)",
        "Number Tested,Hours Tested,Tj stress,Number Failed",
        "Total Units,HTOL Hours,HTOL Temp,Total Failures",
        "Sample,Test,Junction,No. of\nSize,Hours,Temp,Rejects",
        "Qty,Duration,Temp,Fails\npcs,h,°C,pcs",
        "Sample,Stress,Stress,Result\nQty,Hours,Temp,Fails",
        '"Sample\nSize","Test\nHours","Tj\n(C)",Fails',
    ],
)
def test_headers(header):
    assert lots(header + "\n231,1000,125,0\n77,2000,150,1") == LOTS


@pytest.mark.parametrize(
    "text",
    [
        "Qty,Time (kh),Temp (F),Fails\n231,1,257,0\n77,2,302,1",
        "Qty,Hours (x1000),Temp [K],Fails\n231,1,398.15,0\n77,2,423.15,1",
        "Qty,Time (thousands of hours),Temp,Fails\n231,1,257°F,0\n77,2,423.15 K,1",
        "Qty,Time,Temp,Fails\n,(min),(K),\n231,60000,398.15,0\n77,120000,423.15,1",
        "Qty,Time,Temp,Fails\n3×77,1k,+125C,0\n77 pcs,2 khrs,Tj = 150 ℃,1*\n* Oxide defect",
        'Qty,Time,Conditions,Fails\n231,1000,"125°C, Vcc=3.6V",0\n77,2000,HTOL 150C/5V,1',
        "Qty,Time,Temp,Fails\n3 lots x 77,1000,125 deg C,0\n77,2000,150±5°C,1",
        "Hours,Temp,Result\n1000,125,0/231\n2000,150,1 / 77\nTotal,,1/308",
        "Hours,Temp,Fails\n1000,125,0/231\n2000,150,1 of 77",
        "Hours,Temp,SS/Rej\n1000,125,231/0\n2000,150,77/1",
        "Hours,Temp,Result (pass/total)\n1000,125,231/231\n2000,150,76/77",
        "Hours,Temp,Pass/Fail\n1000,125,231/0\n2000,150,76/1",
        "Hours,Temp,Passed\n1000,125,231/231\n2000,150,76/77",
        "Hours,Temp,# Fails / # Tested\n1000,125,0/231\n2000,150,1/77",
        "Hours,Temp,Lots/SS/Fails\n1000,125,3/231/0\n2000,150,1/77/1",
        "Qty,Hours,Temp,Passed\n231,1000,125,231\n77,2000,150,76",
        "Qty,Hours,Temp,Pass,Fail,Result\n231,1000,125,231,0,PASS\n77,2000,150,76,1,FAIL",
        "Lots,SS/Lot,Hours,Temp,Fails\n3,77,1000,125,0\n1,77,2000,150,1\nTotal,,,,1",
        "Lots,SS/Lot,Total Units,Hours,Temp,Fails\n3,77,231,1000,125,0\n1,77,77,2000,150,1",
        "Qty,Hours,Ta,Tj,Fails\n231,1000,110,125,0\n77,2000,135,150,1",
        "No.,Qty,Hours,Temp,Use temp,Fails,Fail %\n1,231,1000,125,55,0,0%\n2,77,2000,150,55,1,1.3%",
        "Qty;Hours;Temp;Fails\n231;1.000,0;125;0\n77;2.000;150;1",
        "Qty;Hours;Temp;Fails\n231;1 000;125;0\n77;2'000;150;1",
        'Qty,Hours,Temp,Fails\n231,"1,000",125,0\n77,"2,000",150,1',
        "| Qty | Hours | Temp | Fails |\n|--:|:-:|---|---|\n| 231 | 1000 | 125 | 0 |\n"
        "| 77 | 2000 | 150 | **1** |\n| **308** | **Total** | | 1 |",
        "Part   Sample size  Hours     Temp   Fails\nA1     231          1000 hrs  125 C  0\n"
        "B2     77           2000 hrs  150 C  1",
        "units hours temp failures\n231 1000 125 0\n77 2000 150 1",
        "sep=;\nunits;hours;temp;failures;\n231;1000;125;0;\n77;2000;150;1;",
        "Report,Q3 2024\nDate,2024-10-01\nLot,4471\n\n" + HEAD + ROWS,
        HEAD + ROWS + "\nNote: 60 % confidence, 0.7 eV, 55 C\nPrepared by,J. Smith\nFIT,25.9",
        HEAD + ROWS + "All parts were tested at 168, 500 and 1000 hours",
        HEAD + ROWS + "(1) One oxide failure at 500 h\nConfidential",
        HEAD + ROWS + "Total,308,3000,275,1\nAverage,154,1500,137.5,0.5",
        HEAD + ROWS + "\nTotal device hours,385000\nTotal failures,1",
        "Qty,Hours,Temp,Fails\n231,1000,125,0\n77,2000,150,1 (oxide)\n",
        'Qty,Hours,Conditions,Fails\n231,1000,"Tj=125C, 1.1 x Vcc",0\n77,2000,150°C JESD22-A108,1',
        HEAD + ROWS + "Total (2 lots),308,,,1",
        HEAD + "A1,231,1000,125,0\n" + HEAD + "B2,77,2000,150,1",
        HEAD + "A1,231,1000,125,0\nSubtotal,231,,,0\nB2,77,2000,150,1\nB Total,77,,,1\nSum,308,,,1",
        HEAD + "A1,231,1000,125,0\nTotal Dose 7,77,2000,150,1",
        HEAD + "TotalCare,231,1000,125,0\nNote-9,77,2000,150,1",
        HEAD + "MAX,231,1000,125,0\nFIT 7,77,2000,150,1",
        HEAD + "CMOS\nA1,231,1000,125,0\nBipolar 40 V\nB2,77,2000,150,1",
        HEAD + "1N4148,231,1000,125,0\n#2,77,2000,150,1",
    ],
)
def test_forms_of_one_table(text):
    assert lots(text) == LOTS


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("C3,77,500 cycles,125,0", ['"hours"', "500 cycles"]),
        ("C3,77,1000,-65/150C,0", ['"temp_c"', "-65/150C"]),
        ("C3,77,1000,-55°C to 125°C,0", ['"temp_c"']),
        ("C3,77,1000,125-150,0", ['"temp_c"']),
        ("C3,77,500/168/1000,125,0", ['"hours"']),
        ("C3,77,1000+,125,0", ['"hours"']),
        ("C3,77,5 m,125,0", ['"hours"']),
        ("C3,77,1000,125,1.3%", ['"failures"', "percentage"]),
        ("C3,77,1000,125,Jan-77", ['"failures"', "date"]),
        ("C3,77,1000,125,-", ['"failures"']),
        ("C3,77,1000,125,#REF!", ["spreadsheet error"]),
        ("C3,7 7,1000,125,0", ['"units"']),
        ("C3,1.5 x 2,1000,125,0", ['"units"']),
        ("C3,1e999,1000,125,0", ['"units"']),
        ("C3,77,1,000,125,0", ["6 cells"]),
        ("C3,77,1000,125", ['"failures"']),
        ("C3,TBD,TBD,TBD,TBD", ["TBD"]),
        ("Op amp rev B,TBD,TBD,TBD,TBD", ["TBD"]),
        ("Source B,77,1000,125,", ["blank"]),
        ("Dual op amp in rev B,TBD,TBD,TBD,TBD", ["TBD"]),
        ("C3,77,,,", ["blank"]),
        ("C3,,,,", ["blank"]),
        (",308,1000,125,1", ["sum of the rows"]),
        ("Both,308,3000,275,1", ["sum of the rows"]),
        ("Total,309,,,1", ["309", "308"]),
        ('"C3,77,1000,125,0\nD4,77,1000,125,0', ["quotation"]),
        ("device,hours,units,temp_c,failures\nC3,77,1000,125,0", ["second table"]),
        ("Package,Cycles,Qty,Fails\nQFN,500,77,0", ["second table"]),
    ],
)
def test_a_bad_row_is_named(row, words):
    error = refusal(HEAD + ROWS + row)
    assert error.field is None
    assert all(word in str(error) for word in ["Line 4", *words])


def test_the_same_header_under_a_new_title_is_a_second_table():
    text = HEAD + ROWS + "\nTable 2\n" + HEAD + "C3,77,96,130,0"
    assert "Line 6" in str(refusal(text))
    assert lots(text, skip_lines=[5, 6, 7]) == LOTS


def test_data_above_the_header_is_no_title():
    assert "Line 1" in str(refusal("C3,77,1000,125,0\n" + HEAD + ROWS))


@pytest.mark.parametrize(
    ("text", "field", "choice"),
    [
        ("Qty;Hours;Temp;Fails\n231;1,000;125;0\n77;2,000;150;1", "decimal", "."),
        ("Qty\tHours\tTemp\tFails\n231\t1.000\t125\t0\n77\t2.000\t150\t1", "decimal", ","),
        ("Qty,Hours,Duration,Temp,Fails\n231,1000,168,125,0\n77,2000,168,150,1", "columns", {"duration": "ignore"}),
        ("Qty,Total hours,Temp,Fails\n231,1000,125,0\n77,2000,150,1", "columns", {"Total hours": "hours"}),
        ("Hours,Temp,Result\n1000,125,231/0\n2000,150,77/1", "columns", {"Result": "total_then_failed"}),
        ("Hours,Temp,Result\n1000,125,231/231\n2000,150,76/77", "columns", {"Result": "passed_of_total"}),
        ("Lots,SS,Hours,Temp,Fails\n3,77,1000,125,0\n1,77,2000,150,1", "columns", {"SS": "units_per_lot"}),
        (
            "a,b,c,d\n231,1000,398.15,0\n77,2000,423.15,1",
            "columns",
            {"a": "units", "b": "hours", "c": "temp_k", "d": "failures"},
        ),
        (
            "231,1000,125,0\n77,2000,150,1",
            "columns",
            {f"Column {i}": r for i, r in enumerate(["units", "hours", "temp_c", "failures"], 1)},
        ),
    ],
)
def test_the_user_settles_a_doubt(text, field, choice):
    assert refusal(text).field == field
    assert lots(text, **{field: choice}) == LOTS


@pytest.mark.parametrize(
    "header",
    [
        "Qty,Cycles,Temp,Fails",
        "Qty,Duration (hrs/cyc),Temp,Fails",
        "Qty,Hours per day,Temp,Fails",
        "Qty,Time (fortnights),Temp,Fails",
        "Qty,Equivalent hours,Temp,Fails",
        "Qty,Hours,Use temp,Fails",
        "Qty,Hours,Operating temp,Fails",
        "Qty,Hours,Temp,Fails (%)",
        "Qty,Hours,Temp,Failure rate",
        "Qty,Hours,Temp,Failures allowed",
    ],
)
def test_a_column_that_only_looks_right(header):
    with pytest.raises(InputError):
        read_life_tests(header + "\n77,500,125,0")


def test_a_unit_in_a_column_of_its_own():
    assert lots("Qty,Duration,UoM,Temp,Fails\n77,42,days,125,0\n77,42,h,125,0") == [
        [77, 1008, 125, 0],
        [77, 42, 125, 0],
    ]


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Qty,Hours,Ta (°C),Fails\n77,1000,125,0", "ambient"),
        ("Qty,Hours,Temp (ambient),Fails\n77,1000,125,0", "ambient"),
        ("Qty,Hours,Temp,Fails\n77,1000,Ta=125C,0", "ambient"),
        ("Test,Qty,Hours,Temp,Fails\nHTOL,77,1000,125,0\nTC,77,500,150,1", "line 3"),
        (HEAD + ROWS + "Total Dose,77,1000,125,0", "Total Dose"),
        (HEAD + ROWS + "Max,77,1000,125,0", "Max.*row of data"),
        (HEAD + ROWS + "# C3,77,1000,125,0", "C3.*row of data"),
        ("Lot,Qty,Hours,Temp,Fails\nA,77,168,125,1\nA,76,500,125,0", "Later readouts.*line 3"),
        (HEAD + ROWS + "Note 7,77,,,", "left out.*Note 7"),
    ],
)
def test_cautions(text, word):
    assert re.search(word, cautions(text))


def test_self_heating_is_added_to_ambient_alone():
    text = "Qty,Hours,{},Self-heating (F),Fails\n77,1000,125,18,0"
    assert read_life_tests(text.format("Ta"))["rise_c"].tolist() == [10]
    assert not cautions(text.format("Ta"))
    assert "rise_c" not in read_life_tests(text.format("Tj"))


def test_the_tables_own_temperatures_win_with_a_caution():
    assert lots(HEAD + ROWS, temp_c=85) == LOTS
    assert "own temperatures" in cautions(HEAD + ROWS, temp_c=85)


def test_notes_account_for_all_that_is_left_out():
    text = "Monitor\nQty,Days,Temp,Fails,Owner\n77,7,125,0,Al\n9,7,125,1,Bo\nTotal,,,1\nNote: draft"
    table = LIFE_TESTS.read(text, skip_lines=[4])
    notes = " ".join(table.attrs["notes"])
    assert table.to_numpy().tolist() == [[77, 168, 125, 0, "Al"]]
    assert all(word in notes for word in ("Monitor", "days", "Owner", "line 4", "Total", "draft"))


@pytest.mark.parametrize("cell", ["3 x 77", "3 lots of 77"])
def test_lots_are_counted_once_in_each_row(cell):
    text = f"Lots,Units per lot,Hours,Temp,Fails\n3,{cell},1000,125,0\n2,77,1000,125,0"
    assert read_life_tests(text)["units"].tolist() == [231, 154]
    with pytest.raises(InputError, match="all the lots, or each"):
        read_life_tests(text.replace("Units per lot", "SS"))


@pytest.mark.parametrize(
    ("header", "row", "level"),
    [
        ("Fails", "HTSL,150,1000,45,0", "note"),
        ("Result", "THB,85,1000,45,0/45", "note"),
        ("Fails", "HTSL,150,1000,45,1", "warning"),
        ("Result", "HTSL,150,1000,45,2/45", "warning"),
        ("Fails", "HTSL,150,1000,45,", "warning"),
        ("Fails", "Trial B,,1000,45,0", "warning"),
    ],
)
def test_a_row_that_is_left_out_warns_unless_it_is_plainly_another_test_with_no_failure(header, row, level):
    life = "0/231" if header == "Result" else "0"
    result = relnb.failure_rate(relnb.read_life_tests(f"Test,Tj,Hours,Qty,{header}\nHTOL,125,1000,231,{life}\n{row}"))
    assert result.fit == pytest.approx(51.087, rel=1e-4)
    assert [finding.level for finding in result.findings] == [level]
