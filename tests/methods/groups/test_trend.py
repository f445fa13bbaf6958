"""A monitor's trend. The growth and its p-value are those of R's glm."""

import math

import pytest
from scipy import stats

import relnb

RISING = [0, 0, 0, 1, 1, 2, 2, 4]
QUARTERS = [(year, quarter) for year in (23, 24) for quarter in (1, 2, 3, 4)]
USE_HOURS = 231_000 * 77.64538


def monitor(header="Quarter", form="20{y} Q{q}", failures=RISING):
    cells = [
        form.format(y=y, q=q, m=3 * q - 1, w=13 * q - 8, mon=("Feb", "May", "Aug", "Nov")[q - 1]) for y, q in QUARTERS
    ]
    rows = [f"{cell},231,1000,125,{n}" for cell, n in zip(cells, failures, strict=False)]
    return relnb.read_life_tests("\n".join([f"{header},Units,Hours,Tj,Fails", *rows]))


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Period", "20{y} Q{q}"),
        ("Qtr", "Q{q}'{y}"),
        ("Quarter", "{q}Q{y}"),
        ("Period", "FY{y}-Q{q}"),
        ("Year,Quarter", "20{y},{q}"),
        ("Date code", "{y}{w:02}"),
        ("Report date,D/C", "2025-01-31,{y}{m:02}"),
        ("Week", "20{y}{w:02}"),
        ("Date code (WWYY)", "{w:02}{y}"),
        ("Date code (MMYY)", "{m:02}{y}"),
        ("Quarter", "20{y}.{q}"),
        ("Period", "20{y}.{q}"),
        ("Work week", "WW{w} 20{y}"),
        ("Date", "20{y}-{m:02}-15"),
        ("Test date", "{m}/15/{y}"),
        ("Date", "03.{m:02}.20{y}"),
        ("Completed", "15-{mon}-{y}"),
        ("Month", "{mon}-{y}"),
    ],
)
def test_any_way_to_write_the_time_gives_the_same_trend(header, form):
    result = relnb.rate_trend(monitor(header, form).iloc[::-1], by="period", period="quarter")
    assert (result.growth, result.p_value) == pytest.approx((1.708292, 0.001305), abs=1e-6)
    assert (result.trend, result.labels[0], result.labels[-1]) == ("rising", "2023 Q1", "2024 Q4")


def test_each_bound_and_the_rolling_one():
    result = relnb.rate_trend(monitor())
    assert result.fits == pytest.approx([1e9 * stats.gamma.ppf(0.6, n + 1) / USE_HOURS for n in RISING])
    assert result.fit == pytest.approx(1e9 * stats.gamma.ppf(0.6, 10) / (4 * USE_HOURS))


def test_a_missing_quarter_keeps_its_place_in_time():
    result = relnb.rate_trend(monitor(failures=[1, 2, 0, 8]).drop(index=2), window=2)
    assert result.growth == pytest.approx(2)
    assert result.fit == pytest.approx(1e9 * stats.gamma.ppf(0.6, 9) / USE_HOURS)


def test_a_hotter_test_is_no_trend():
    tests = monitor(failures=[3, 3, 3, 3, 10, 10, 10, 10]).assign(temp_c=[125] * 4 + [150] * 4)
    assert relnb.rate_trend(tests).trend is None
    assert relnb.rate_trend(tests.assign(temp_c=125)).trend == "rising"


@pytest.mark.parametrize(
    ("failures", "target", "verdict", "trend"),
    [
        (RISING, 200, "not proven", "rising"),
        (RISING, 100, "fail", "rising"),
        (RISING[::-1], 100, "pass", "falling"),
        ([0] * 8, 100, "pass", None),
        ([0] * 7 + [2], 100, "pass", None),
    ],
)
def test_a_rising_trend_holds_a_pass_back(failures, target, verdict, trend):
    result = relnb.rate_trend(monitor(failures=failures), target_fit=target)
    assert (result.verdict, result.trend, result.answer.startswith(result.verdict.word)) == (verdict, trend, True)


def test_failures_in_the_last_period_alone_give_only_a_lower_limit():
    result = relnb.rate_trend(monitor(failures=[0] * 7 + [5]))
    assert (result.growth, result.growth_limits[1], result.trend) == (math.inf, math.inf, "rising")
    assert result.growth_limits[0] > 1


def test_one_bad_quarter_is_named():
    (caution,) = relnb.rate_trend(monitor(failures=[1, 0, 1, 0, 12, 0, 1, 0])).cautions
    assert (caution.code, "2024 Q1" in caution) == ("periods-scatter", True)


@pytest.mark.parametrize(
    ("tests", "said"),
    [
        (("Date", "03/{m:02}/20{y}"), "two ways"),
        (("Date code", "24{m:02}"), "a week or in a month"),
        (("Quarter", "Q{q}"), "no year"),
        (("Month", "{mon}"), "Row 1 has “Feb”"),
        (("Year", "20{y}"), "covers 2 years"),
        (("Device", "XQ{q}"), "shows none"),
    ],
)
def test_a_time_that_is_unclear_is_refused(tests, said):
    with pytest.raises(relnb.InputError, match=said):
        relnb.rate_trend(monitor(*tests))


def test_a_code_that_may_end_in_its_year_is_refused():
    with pytest.raises(relnb.InputError, match="YYWW or WWYY"):
        relnb.rate_trend(monitor("Date code", "{w:02}{y}"))


@pytest.mark.parametrize(("header", "form"), [("D/C", "{y}{w:02}"), ("FY,Qtr", "20{y},Q{q}"), ("WWYY", "{w:02}{y}")])
def test_the_column_of_the_time_raises_no_question(header, form):
    result = relnb.rate_trend(monitor(header, form))
    assert (result.growth, list(result.cautions)) == (pytest.approx(1.708292), [])
