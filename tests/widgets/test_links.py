"""The link by which a plan follows a fit."""

import runpy

import pytest

from relnb import InputError, fit_life, life_at_use
from relnb.methods.acceleration.coefficients import coefficients_of
from relnb.methods.life import simulated_readouts, simulated_voltage
from relnb.panels import burn_in, course, qualification
from relnb.reports import export, read_study
from relnb.widgets.links import extras
from tests.every_panel import panels
from tests.methods.reading import ground, warned, with_origin

TRIAL = """\
start, time, status, count, temp_c
0, 2, failed, 12, 140
2, 12, failed, 8, 140
12, 48, failed, 10, 140
, 48, censored, 4970, 140
"""


def handed(table, **own):
    board = burn_in.dashboard()
    board.set(**own)
    board.optional[0].set(data=table).handover.give()
    return board


def with_voltage(volts):
    return TRIAL.replace("temp_c", "temp_c, voltage").replace("140\n", f"140, {volts}\n")


def test_the_whole_trial_comes_and_none_of_the_example_s_stays():
    board = handed(TRIAL)
    expected = {"units": 5000, "failures": 30, "trial_hours": 48, "trial_c": 140, "stress_c": 140}
    expected |= dict.fromkeys(("use_voltage", "stress_voltage", "trial_voltage"))
    assert {name: board.inputs[name] for name in expected} == expected
    assert (with_origin(board.result, "fitted"), ground(board.result, "Law").value) == ({"shape"}, "Arrhenius")
    assert ground(board.result, "The trial's table has").value == "30 failures among 5,000 units"


def test_the_trial_s_voltage_comes_and_the_user_s_own_oven_stays():
    board = handed(with_voltage(3.6), stress_c=150)
    assert [board.inputs[name] for name in ("trial_voltage", "stress_voltage", "stress_c")] == [3.6, 3.6, 150]


def test_a_trial_with_no_temperature_asks_for_one():
    board = handed(TRIAL.replace(", temp_c", "").replace(", 140", ""))
    assert board.panels[0].problem.startswith("Trial temperature must be")
    assert ground(board.set(trial_c=135).result, "trial_c").value == 135
    assert board.optional[0].handover.done


def test_units_that_left_early_do_not_count_for_the_whole_trial():
    board = handed(TRIAL.replace(", 48, censored, 4970", ", 2, censored, 4000, 140\n, 48, censored, 970"))
    m = board.optional[0].result.shape
    assert board.inputs["trial_hours"] == pytest.approx((0.8 * 2**m + 0.2 * 48**m) ** (1 / m), rel=1e-5)


def test_of_several_legs_the_one_with_the_most_failures_is_the_trial():
    board = handed(TRIAL + "0, 2, failed, 4, 100\n2, 96, failed, 6, 100\n, 96, censored, 7990, 100\n")
    assert [board.inputs[name] for name in ("units", "trial_hours", "trial_c")] == [5000, 48, 140]
    assert with_origin(board.result, "fitted") == {"shape", "ea"}


def test_typing_over_the_shape_ends_its_doubt():
    board = handed(TRIAL)
    typed = board.set(shape=0.3).result
    assert not with_origin(typed, "fitted")
    assert typed.working == board.set(fitted_from=None).result.working


def test_the_doubt_survives_a_study_and_a_script(tmp_path):
    first, second = handed(with_voltage(3.6)), burn_in.dashboard()
    second.open(read_study(export(first.study, "json")[1]))
    assert second.result == first.result
    assert with_origin(second.result, "fitted") == {"shape"}
    assert second.optional[0].handover.done
    (script := tmp_path / "study.py").write_bytes(export(first.study, "py")[1].partition(b"print(result)")[0])
    assert runpy.run_path(str(script))["result"] == first.result
    assert b"30 failures among 5,000 units" in export(first.study, "html")[1]
    assert export(first.study, "xlsx")[1].startswith(b"PK")


def test_the_doubt_reaches_the_lessons_plans():
    fit = panels("06-early-failures")[-1]
    early, oven = fit.handover.takers
    fit.handover.give()
    assert all(with_origin(panel.result, "fitted") == {"shape"} for panel in (early, oven))
    assert early.inputs["tested_hours"] == 96
    assert "oven-hours-as-field-hours" in warned(early.result)
    oxide, *plans, fit = (
        panel for panel in panels("07-wear-out-plans") if panel.handover or "fitted_from" in panel.fields
    )
    sizes = plans[0].inputs["units"], plans[0].inputs["failures"], plans[1].inputs["hours"]
    fit.handover.give()
    oxide.handover.give()
    assert all(with_origin(plan.result, "fitted") >= {"shape", "ea"} for plan in plans)
    assert (plans[0].inputs["units"], plans[0].inputs["failures"], plans[1].inputs["hours"]) == sizes


def test_a_held_value_is_handed_on_as_assumed():
    board = qualification.dashboard()
    board.optional[0].set(data=simulated_readouts(), ea=0.6).handover.give()
    assert board.inputs["operating_ea"] == 0.6
    assert with_origin(board.result, "fitted") == {"Operating life: Weibull shape m"}


def test_a_fit_with_an_assumed_voltage_coefficient_brings_its_doubt_too():
    fit = life_at_use(simulated_voltage(), distribution="weibull", use_c=85, use_voltage=1.2, exponent=20)
    trial = extras(fit, life_at_use).values
    assert trial["fitted_with"]["exponents"] == {"voltage": 20}
    assert coefficients_of({"shape": None}, trial["fitted_from"], trial["fitted_with"]).best == pytest.approx(
        {"shape": fit.shape, "ea": fit.ea}
    )
    with pytest.raises(InputError, match="stresses of the model"):
        fit_life(simulated_voltage(), exponents={"voltage": 20})


def test_the_case_does_not_go_ahead_on_the_borrowed_shape():
    case = course.case()
    assert case.set(operating_hours=1100).result.passed
    assert case.study.decision.passed is False


@pytest.mark.parametrize("make", [burn_in.burn_in, qualification.qualification_plan])
def test_whatever_sets_the_acceleration_is_in_sight(make):
    endings = "_c", "voltage", "ea", "beta", "_pct", "exponent", "shape"
    assert [name for name, field in make().fields.items() if field.more and name.endswith(endings)] == []


def test_a_saved_study_keeps_a_trial_that_was_not_handed_on():
    saved, opened = burn_in.dashboard(), burn_in.dashboard()
    saved.optional[0].set(data=TRIAL)
    opened.open(read_study(saved.export("json")[1]))
    assert opened.optional[0].inputs["data"]["count"].tolist() == [12, 8, 10, 4970]
    assert opened.panels[0].is_example
    assert not opened.optional[0].handover.done
