"""A board of unlike parts. The expected values are SciPy's."""

import math

import pytest

import relnb

PARTS = """Part,Qty,FIT,Quoted at (°C),Ea (eV),Self-heating (°C)
MCU,1,12,55,0.7,15
Op amp,4,3.5,55,0.7,5
LDO,2,20,85,0.9,25
Resistor,120,0.1,40,0.15,0"""


def board(text=PARTS, **given):
    return relnb.board_rate(relnb.read_parts(text), **{"use_c": 70} | given)


def test_the_reference_board():
    result = board()
    assert (result.fit, result.mtbf_hours) == pytest.approx((261.3024, 3_826_984))
    each = {"MCU": 95.43358, "LDO": 88.32111, "Op amp": 58.03882, "Resistor": 19.50888}
    assert [name for name, _ in result.shares] == list(each)
    assert [share * result.fit for _, share in result.shares] == pytest.approx(list(each.values()))
    assert (result.findings, "confidence" in result.answer) == ((), False)
    assert [board(target_fit=target).verdict for target in (262, 261)] == ["pass", "fail"]


def test_over_a_profile_each_part_has_its_own_mean_in_the_air():
    profile = relnb.read_profile("Hours,Ta,Tj,Powered\n3000,70,99,yes\n9000,30,60,yes\n50000,20,20,no")
    assert board(use_c=None, profile=profile).fit == pytest.approx(261.3024 / 4 + 0.75 * board(use_c=30).fit)


@pytest.mark.parametrize(
    "text",
    [
        "Ref des;Description;Qty;FIT @ 55°C;Ea;ΔT;Total FIT\nU2-U5;Op amp;4;3,5;0,7;5;14\nC9;Not fitted;0;;;;",
        "Component,Quantity,Failure rate (FPMH),Tref,Ea,Rise\nOp amp,4,0.0035,55,0.7,5",
        "MPN,Qty,MTTF (Mhrs),Tref (K),Ea,Rise\nLM358,4,285.714286,328.15,0.7,5",
        "Part,Qty,MTBF (years),Ref temp,Ea,Rise\nA,1,32615.7861,55,0.7,5\nB,3,32615.7861,55,0.7,5\nTotal,4,,,,",
    ],
)
def test_a_list_may_be_written_in_many_ways(text):
    assert (board(text).fit, board(text).cautions) == (pytest.approx(58.03882), ())


@pytest.mark.parametrize(
    "row", ["FPGA,1,,,,", "FPGA,1,TBD,,,", "FPGA,1,0,55,0.7,0", "FPGA,1,n/a,,,", "FPGA,,,,,", "FPGA"]
)
def test_a_part_with_no_figure_is_named_and_holds_a_pass_back(row):
    result = board(f"{PARTS}\n{row}", target_fit=1000)
    assert (result.missing, result.verdict, result.fit) == (("FPGA",), "incomplete", pytest.approx(261.3024))
    assert ("FPGA" in result.cautions[0], "or more" in result.answer) == (True, True)


@pytest.mark.parametrize("header", ["Test temp", "HTOL Tj (°C)", "StressTemp", "Use temp"])
def test_a_temperature_of_the_test_or_of_use_is_asked_about(header):
    result = board(f"Part,Qty,FIT,{header}\nA,2,100,150", use_c=55, target_fit=300)
    assert (result.fit, result.verdict) == (pytest.approx(200), "not proven")


def test_the_junction_in_use_never_passes_for_the_quoted_one():
    beside = board("Part,Qty,FIT,Tref,Tj,Ea,Rise\nOp amp,4,3.5,55,95,0.7,5")
    assert (beside.fit, len(beside.cautions)) == (pytest.approx(58.03882), 1)
    assert "Quoted at" in board("Part,Qty,FIT,Tj,Ea\nOp amp,4,3.5,95,0.7").cautions[0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Part,Qty,Failure rate\nA,2,0.01", "What does the column"),
        ("Part,Qty,Total FIT\nA,2,10", "Say which column"),
        ("Part,Qty,FIT\nA,2,3 ppm", "not a plain number"),
        ("Part,Qty,FIT\nA,,3\nB,1,3", "is blank"),
        ("Part,Qty,FIT,MTTF (h)\nA,2,3,1000", "is not 10⁹ / FIT"),
        ("Part,Qty,FIT\nA,2,TBD", "nothing to add up"),
    ],
)
def test_what_is_unclear_is_refused(text, said):
    with pytest.raises(relnb.InputError, match=said):
        board(text)


@pytest.mark.parametrize("text", ["Part,Qty,FIT,Chains\nA,1,10,8\nB,2,5,8", "Part,FIT\nA,10\nB,10"])
def test_a_list_whose_counts_are_in_doubt_gives_no_pass(text):
    assert [board(text, use_c=55, target_fit=target).verdict for target in (21, 19)] == ["not proven", "fail"]


def test_a_pass_stands_once_the_doubt_is_settled():
    parts = relnb.read_parts("Part,Qty,FIT,Chains\nA,1,10,8\nB,2,5,8", columns={"Chains": "ignore"})
    assert relnb.board_rate(parts, target_fit=21).verdict == "pass"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("Part,Qty,FIT_25C\nA,2,10", "not proven"),
        ("FIT rates at 25 °C\nPart,Qty,FIT\nA,2,10", "not proven"),
        ("Part,Qty,FIT,Temp (°C)\nA,2,100,105", "not proven"),
        ("Part,Qty,FIT,Notes\nU1,2,10,quoted at 25 °C", "not proven"),
        ("Part,Qty,FIT,Unit\nU1,2,10,FIT\nK1,1,0.5,FPMH", "not proven"),
        ("Rev 2C BOM\nPart;Qty;FIT\nU1;2;10", "pass"),
        ("Ref des,FIT\nR1-R10,30", "not proven"),
        ("Part,Qty,FIT (60 % CL) at 55 °C\nA,2,10", "pass"),
        ("Part,Qty,MTBF (h) at 55 °C\nA,2,1e8", "pass"),
    ],
)
def test_what_a_list_states_is_read_or_holds_a_pass_back(text, verdict):
    assert board(text, use_c=55, target_fit=100).verdict == verdict


def test_a_header_may_give_the_temperature_and_the_energy():
    result = board("Part;Qty;FIT (55°C, 60% CL, 0.9eV)\nA;2;10", use_c=105)
    factor = math.exp(0.9 / 8.617333262e-5 * (1 / 328.15 - 1 / 378.15))
    assert (result.fit, result.findings) == (pytest.approx(20 * factor), ())


def test_a_rate_in_another_unit_does_not_pass_for_fit():
    header, given = "λp (f/10^6 hrs)", {"use_c": 55, "target_fit": 300}
    results = [
        relnb.board_rate(relnb.read_parts(f"Part,Qty,{header}\nA,2,0.1", columns={header: role}), **given)
        for role in ("fit", "per_million_hours")
    ]
    assert [(r.fit, r.verdict) for r in results] == [(pytest.approx(0.2), "not proven"), (pytest.approx(200), "pass")]
