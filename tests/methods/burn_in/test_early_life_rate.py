"""The ELFR. The expected values are SciPy's, from units × (hours × AF / period)^shape."""

import math

import pytest
from scipy import stats

import relnb

REPORT = """Test,Conditions,Duration,Sample,Fails
HTOL,125 °C,1000 h,3 x 77,0
ELFR,125 °C,48 h,3 x 800,0
HAST,130C/85%RH,96 h,231,0
HTSL,150 °C,168 h,45,0"""


def lots(*rows):
    return relnb.read_life_tests("\n".join(["Units,Hours,Tj,Fails", *rows]))


def codes(result):
    return [finding.code for finding in result.findings]


@pytest.mark.parametrize(
    ("rows", "shape", "ppm"),
    [(["2400,48,125,0"], 0.5, 585), (["2400,48,125,0"], 1, 897), (["2400,48,125,0", "1000,24,150,1"], 0.5, 840)],
)
def test_the_reference_values(rows, shape, ppm):
    result = relnb.early_life_rate(lots(*rows), shape=shape, period_hours=8760, use_c=55, ea=0.7, confidence=0.6)
    assert (round(result.ppm), result.findings) == (ppm, ())
    assert f"shape of {shape}" in result.answer


def test_a_whole_report_gives_its_early_rows_and_the_pooled_fit_gets_a_note():
    tests = relnb.read_life_tests(REPORT)
    for same in (tests, relnb.read_life_tests(tests.to_csv(index=False))):
        result = relnb.early_life_rate(same, target_ppm=600)
        assert (round(result.ppm), result.units, result.verdict) == (585, 2400, "pass")
    pooled = relnb.failure_rate(tests, period_hours=8760)
    assert (round(pooled.period_ppm), "early-life-pooled" in codes(pooled)) == (299, True)


@pytest.mark.parametrize(
    "name", ["IFR", "HTOL (post burn-in)", "HTOL after ELFR", "HTGB bi-polar", "HTOL (no burn-in)", "Dynamic burn-in"]
)
def test_a_long_test_with_a_like_name_stays_apart(name):
    tests = relnb.read_life_tests(f"Test,Tj,Hours,SS,Fails\n{name},125,1000,231,0\nEFR,125,48,2400,0")
    assert relnb.early_life_rate(tests).units == 2400


def test_among_named_rows_one_with_no_name_goes_by_its_length():
    tests = relnb.read_life_tests([REPORT, "Tj,Hours,SS,Fails\n125,48,800,1\n125,1000,77,0"])
    assert (relnb.early_life_rate(tests).units, relnb.early_life_rate(tests).failures) == (3200, 1)


def test_a_name_outranks_the_length():
    text = "Early life failure rate\nLot,Units,Hours,Tj,Fails\nA,2400,48,125,0\nHTOL\nB,231,168,125,3"
    assert round(relnb.early_life_rate(relnb.read_life_tests(text)).ppm) == 585


@pytest.mark.parametrize(
    ("rows", "units", "code", "verdict"),
    [
        (["2400,48,125,0", "231,1000,125,0"], 2400, "long-tests-apart", "pass"),
        (["2400,48,125,0", "231,1000,125,2"], 2400, "early-rows-guessed", "not proven"),
        (["1,24,125,1", "230,1000,125,0"], 231, "no-early-life-test", "not proven"),
        (["2400,48,125,0", "2400,48,125,14"], 2400, "lots-disagree", "not proven"),
    ],
)
def test_rows_without_names_go_by_their_length(rows, units, code, verdict):
    result = relnb.early_life_rate(lots(*rows), target_ppm=9000)
    assert (result.units, codes(result), result.verdict) == (units, [code], verdict)


def test_where_the_lots_disagree_the_odd_one_is_quoted():
    result = relnb.early_life_rate(lots("800,48,125,0", "800,48,125,0", "800,48,125,6"), target_ppm=6000)
    alone = 1e6 * stats.gamma.ppf(0.6, 7) / (800 * math.sqrt(48 * 77.64538 / 8760))
    assert (result.headline.value, result.verdict) == (pytest.approx(alone), "not proven")


def test_voltage_and_a_profile_change_the_age_and_not_the_count():
    tests = relnb.read_life_tests("Units,Hours,Tj,Fails,Vdd\n2400,48,125,0,1.4")
    assert relnb.early_life_rate(tests, use_voltage=1.2, beta=5).ppm == pytest.approx(585.32 / math.exp(0.5), rel=1e-4)
    profile = relnb.read_profile("Hours,Tj\n9000,55\n1000,125")
    assert relnb.early_life_rate(tests, profile=profile).ppm == pytest.approx(585.32 * 8.664538**0.5, rel=1e-4)


def test_device_hours_alone_are_refused():
    with pytest.raises(relnb.InputError, match="units and its hours"):
        relnb.early_life_rate(relnb.read_life_tests("Device hours,Tj,Fails\n115200,125,0"))


@pytest.mark.parametrize(
    ("rows", "code", "verdict"),
    [
        ("Burn-in,2400,48,125,0\nHTOL,231,168,125,0", "long-tests-apart", "pass"),
        ("Burn-in,2400,48,125,0\nHTOL,231,1000,125,2", "long-tests-apart", "pass"),
        ("Burn-in,2400,48,125,0\nHTOL,231,48,125,9", "early-rows-guessed", "not proven"),
        ("ELFR,2400,48,125,0\nBurn-in,500,240,125,2", "early-rows-guessed", "not proven"),
        ("ELFR,400,48,125,0\n,2000,1000,125,0", "no-early-life-test", "not proven"),
        ("HTOL,2400,168,125,0", "no-early-life-test", "not proven"),
        ("Dynamic burn-in,2400,1000,125,0", "no-early-life-test", "not proven"),
    ],
)
def test_a_burn_in_goes_by_its_length_and_htol_by_its_name(rows, code, verdict):
    result = relnb.early_life_rate(relnb.read_life_tests("Test,Units,Hours,Tj,Fails\n" + rows), target_ppm=600)
    assert (result.units, codes(result), result.verdict) == (2400, [code], verdict)
