import pytest

from relnb import equivalent_test
from relnb.core.checks import InputError
from relnb.core.findings import findings_in
from relnb.tables import read_drift, read_profile

READINGS = [["U1", 0, 0], ["U1", 168, 1.5], ["U2", 0, 0.1], ["U2", 168, -2]]


@pytest.mark.parametrize(
    "text",
    [
        "unit,time,value\nU1,0,0\nU1,168,1.5\nU2,0,0.1\nU2,168,-2",
        "DUT;Days;ΔVth (mV)\nU1;0;0\nU1;7;1,5\nU2;0;0,1\nU2;7;−2",
        "S/N,Readout,Drift\nU1,0 h,0%\n〃,168 h,1.5%\nU2,0 h,0.1%\n〃,168 h,-2%",
        "Unit,0 h,168 h\nU1,0,1.5\nU2,0.1,-2\nMean,0.05,-0.25",
        "Vth drift\n\nSerial,0,168\nU1,0,1.5\nU2,0.1,-2",
        "Unit,Initial,168 hrs\nU1,0,1.5\nU2,0.1,-2",
        "Unit,T0,1 week\nU1,0,1.5\nU2,0.1,-2",
        "168 H,0 H,UNIT,Remarks\n1.5,0,U1,\n-2,0.1,U2,noisy",
        "Hours,U1,U2\n0,0,0.1\n168,1.5,-2",
    ],
)
def test_forms_of_drift(text):
    assert sorted(read_drift(text).iloc[:, :3].to_numpy().tolist()) == READINGS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("unit,time,Vth,Idsat\nA,0,1,2", "value"),
        ("unit,time,value\nA,0,1 mV\nA,9,2 V", "Line 3"),
        ("Unit,0,168\nA,1 mV,2 V", "Line 2"),
        ("unit,time,value\nA,0,1\nA,9,", "Line 3"),
        ("unit,Time (cycles),value\nA,0,1\nA,100 h,2", "Line 2.*cycles"),
        ("Part,Serial,time,value\nX,1,0,1\nX,2,0,1", "Serial"),
        ("unit,time,value,temp\nA,0,1,125\nA,9,2,150", 'Line 3, column "temp"'),
    ],
)
def test_drift_refusals(text, words):
    with pytest.raises(InputError, match=words):
        read_drift(text)


def test_a_missing_reading_is_noted():
    table = read_drift("Unit,Temp,0h,168h\nA,125,1,\nB,150,1,2")
    assert table["temp_c"].tolist() == [125, 150, 150]
    assert any(n.startswith("Caution:") and "line 2" in n for n in table.attrs["notes"])


@pytest.mark.parametrize(
    ("header", "doubted"),
    [("T0,T1,T2", "T2"), ("0h,168h,Post 2", "Post 2"), ("Initial,168,Final", "Final"), ("0h,1h,2h", "")],
)
def test_readout_headers_that_are_no_times(header, doubted):
    notes = read_drift(f"Unit,{header}\nA,0,1,2\nB,0,2,3").attrs["notes"]
    cautions = [note for note in notes if note.startswith("Caution:")]
    assert [doubted in caution for caution in cautions] == [True] * bool(doubted)


def test_a_profile():
    table = read_profile(
        "Phase;Duration (years);Tj (°C);Ta (°F);RH (%);Vdd (V);Cycles;ΔT (K);Cycles/day;Power\n"
        "Driving;1,5;105;185;10;3,3;7300;60;2;On\nParked;13,5;25;77;60;0;;;;Off\nTotal;15"
    )
    assert table.iloc[0].to_dict() == {
        "label": "Driving",
        "hours": 13140,
        "cycles": 7300,
        "temp_c": 105,
        "ambient_c": 85,
        "humidity_pct": 10,
        "voltage": 3.3,
        "swing_c": 60,
        "cycles_per_day": 2,
        "powered": True,
    }
    assert table["powered"].tolist() == [True, False]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Temp,Hours per day\n85,2", "Hours per day"),
        ("Temp,Time (%)\n85,20", "Time"),
        ("Temp,Time\n85,20%", "add up to 20 %"),
        ("Temp,Hours,RH\n85,20,0.85", "RH"),
        ("Temp,Hours,Duty cycle\n85,20,0.5", "Duty"),
        ("Temp,Hours,Powered\n85,20,sometimes", "Line 2.*sometimes"),
        ("Temp,Hours\n85,20\n25,-1", "Line 3"),
    ],
)
def test_profile_refusals(text, words):
    with pytest.raises(InputError, match=words):
        read_profile(text)


@pytest.mark.parametrize(("remark", "doubts"), [("per year", 1), ("h/yr", 1), ("motorway", 0)])
def test_a_remark_can_show_that_the_hours_are_for_one_period(remark, doubts):
    notes = read_profile(f"Tj,Hours,Comment\n125,800,{remark}").attrs["notes"]
    assert len(findings_in(notes)) == doubts


def test_a_row_without_cycles_may_have_no_swing():
    text = "Hours,Tj,Cycles,ΔT\n12000,87,11000,70\n119400,25,{},0"
    life = equivalent_test(read_profile(text.format(0)), mechanism="wire", stress_swing_c=140, exponent=4)
    assert life.headline.value == pytest.approx(11000 / 2**4)
    with pytest.raises(InputError, match="has cycles"):
        read_profile(text.format(10))
