"""From Python, any type gives the right number or an InputError, and a bare DataFrame gets the checks of a file."""

import datetime
import os
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import relnb
from relnb import InputError
from relnb.reports.study import methods
from tests.every_panel import PAGES, panels_to_read

LOT = {"units": [231], "hours": [1000], "temp_c": [125], "failures": [1]}
LIVES = pd.DataFrame({"time": [100.0, 250, 400, 700, 1000], "status": ["failed"] * 4 + ["censored"]})
PLAN = {"units": 77, "shape": 3, "life_hours": 87600}
JUNK = pd.NA, pd.NaT, "x", [], {"a": 1}, 1j, object(), np.timedelta64(5), 10**400, pd.Series([None, "a"]), b"1"


@pytest.fixture(scope="module")
def results():
    """One of each method."""
    shown = [relnb.fit_life(LIVES), *(panel.result for page in PAGES for panel in panels_to_read(page))]
    return {result.call.function.__name__: result for result in shown if result.call}


def same_numbers(value):
    if isinstance(value, bool):
        return [np.bool_(value)]
    if isinstance(value, int | float):
        whole = [np.int16(value)] if value == int(value) and abs(value) < 30_000 else []
        return [Decimal(repr(value)), Fraction(repr(value)), np.array(value), *whole]
    if isinstance(value, list | tuple) and value:
        return [np.array(value), pd.Series(value)]
    return [np.str_(value)] if isinstance(value, str) else []


@pytest.mark.parametrize("name", sorted(methods()))
def test_any_type_gives_the_same_result_or_an_input_error(name, results):
    right = results[name]
    function, inputs = right.call.function, dict(right.call.inputs)
    assert pickle.loads(pickle.dumps(right)).answer == right.answer
    for turn in range(4):
        others = {key: same[turn % len(same)] for key, value in inputs.items() if (same := same_numbers(value))}
        assert function(**inputs | others).answer == right.answer
    for key in inputs.keys() - {"changed_terms"}:  # Any words will do for that one.
        for junk in JUNK if not isinstance(inputs[key], list | tuple) else JUNK[:2]:
            try:
                answer = function(**inputs | {key: junk}).answer
            except InputError:
                continue
            assert answer == right.answer, (key, junk)  # Only an argument that plays no part may be anything.


@pytest.mark.parametrize("ten_years", [np.timedelta64(10, "Y"), datetime.timedelta(days=3650), pd.Timedelta("87600h")])
def test_a_span_of_time_is_converted_where_hours_are_wanted(ten_years):
    assert round(relnb.plan_hours(**PLAN | {"life_hours": ten_years}, acceleration=966).hours) == 207
    with pytest.raises(InputError, match="units"):
        relnb.plan_hours(**PLAN | {"units": ten_years}, acceleration=966)


def test_plain_functions_take_any_number():
    assert relnb.arrhenius(ea=Decimal("0.7"), use_c=np.int16(55), stress_c=Fraction(125)) == pytest.approx(77.645, 1e-4)
    assert relnb.poisson_bound(failures=np.int8(127), confidence=Decimal("0.5")) == pytest.approx(127.667, 1e-5)


@pytest.mark.parametrize("dtype", ["category", "object", "Float64", "int16"])
def test_a_column_of_any_type_gives_the_same_fit(dtype):
    other = LIVES.astype({"time": dtype, "status": "category"})
    assert relnb.fit_life(other).shape == pytest.approx(relnb.fit_life(LIVES).shape)
    timed = LIVES.assign(time=pd.to_timedelta(LIVES["time"], "h"))
    assert relnb.life_at_use(timed).hours == pytest.approx(relnb.life_at_use(LIVES).hours)


@pytest.mark.parametrize("was_read", [False, True])
@pytest.mark.parametrize("header", ["Ea", "Activation energy (eV)", "index"])
def test_a_column_counts_under_any_header_that_a_file_may_have(header, was_read):
    lots = relnb.read_life_tests(pd.DataFrame(LOT)) if was_read else pd.DataFrame(LOT)
    other = lots.assign(ea=0.3).set_index("ea") if header == "index" else lots.assign(**{header: 0.3})
    assert relnb.failure_rate(other).fit == pytest.approx(relnb.failure_rate(lots.assign(ea=0.3)).fit)


def test_rows_without_power_do_not_count_under_any_header():
    lots = pd.concat([pd.DataFrame(LOT)] * 2).assign(failures=[1, 0], Powered=["yes", "no"])
    assert relnb.failure_rate(lots).device_hours == 231_000
    profile = pd.DataFrame({"hours": [1000, 9000], "temp_c": [100, 25], "Powered": [True, False]})
    assert relnb.failure_rate(lots, profile=profile).fit == pytest.approx(relnb.failure_rate(lots, use_c=100).fit)


def test_a_bare_table_gets_the_doubts_of_a_file():
    assert "Multiplier" in relnb.failure_rate(pd.DataFrame(LOT).assign(Multiplier=3)).cautions[0]
    assert "whole lot" in relnb.failure_rate(pd.DataFrame(LOT).assign(hours=231_000)).cautions[0]
    total = pd.DataFrame(
        {"lot": ["A", "B", "Total"], "units": [77, 80, 157], "hours": 1000, "temp_c": 125, "failures": 0}
    )
    assert relnb.failure_rate(total).device_hours == 157_000


def test_a_stress_that_the_call_names_keeps_its_name():
    data = pd.concat([LIVES.assign(Tj=125), LIVES.assign(Tj=150, time=LIVES["time"] / 3)])
    expected = np.log(3) * 8.617333262e-5 / (1 / 398.15 - 1 / 423.15)
    assert relnb.fit_life(data, stresses={"Tj": "arrhenius"}).ea == pytest.approx(expected)
    assert relnb.life_at_use(data).ea == pytest.approx(expected)


@pytest.mark.parametrize(
    "conditions",
    [
        {"use_c": 55, "stress_c": 398.15},
        {"use_c": 125, "stress_c": 55},
        {"mechanism": "tddb", "use_c": 55, "stress_c": 125, "use_voltage": 1, "stress_voltage": 1.8, "ea": 1.4},
    ],
)
def test_a_doubt_about_an_acceleration_reaches_the_plan(conditions):
    doubts = relnb.acceleration(**{"use_voltage": 1, "stress_voltage": 1} | conditions).cautions
    assert doubts
    assert set(doubts) <= set(relnb.plan_hours(**PLAN, acceleration_from=conditions).cautions)


def test_a_temperature_in_kelvin_is_doubted_by_every_method(results):
    silent = []
    for name, right in results.items():
        for key, value in right.call.inputs.items():
            if key.endswith("_c") and "rise" not in key and "swing" not in key and isinstance(value, int | float):
                try:
                    result = right.call.function(**dict(right.call.inputs) | {key: value + 273.15})
                except InputError:
                    continue
                if result.answer != right.answer and not any("If you meant" in caution for caution in result.cautions):
                    silent.append((name, key))
    assert silent == []


def test_a_humidity_that_looks_like_a_fraction_is_refused():
    damp = {"mechanism": "corrosion_al", "use_c": 30, "stress_c": 130, "stress_humidity_pct": 85}
    with pytest.raises(InputError, match="Give it in percent: 60"):
        relnb.acceleration(**damp, use_humidity_pct=0.6)


def test_the_call_is_kept_as_it_was():
    known = {"oxide": {"shape": 2}}
    result = relnb.life_at_use(LIVES.assign(mechanism=["oxide", "metal", "oxide", "metal", ""]), known=known)
    known["oxide"]["shape"] = 5
    assert result.call.inputs["known"] == {"oxide": {"shape": 2}}


def test_whatever_saves_opens(tmp_path):
    plans = [relnb.plan_hours(**PLAN, acceleration=100 + n) for n in range(101)]
    study = relnb.open_study(relnb.save(plans, tmp_path / "study.json", title=7))
    assert (study.title, study.results[100].hours) == ("7", plans[100].hours)


@pytest.mark.skipif(os.name == "nt", reason="modes and links are those of POSIX")
def test_saving_keeps_a_file_s_mode_and_a_link_and_knows_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    private, link = tmp_path / "private.json", tmp_path / "link.json"
    private.touch(0o600)
    link.symlink_to(private)
    relnb.save(relnb.plan_hours(**PLAN, acceleration=966), "~/link.json")
    assert (link.is_symlink(), private.stat().st_mode & 0o777) == (True, 0o600)
    assert relnb.open_study("~/private.json").results[0].units == 77
