"""Lesson 8's worked review has two faults: a burn-in that is too short, and an operating life test that is too weak."""

import re

import pytest

from relnb import InputError
from relnb.core.phrases import word_count
from relnb.course.examples import CASE_PROFILE
from relnb.course.standard_tests import TABLE_4_TESTS
from relnb.panels import course
from relnb.reports import Cover, Study, read_study
from tests.methods.reading import warned

HOT = {"operating_c": 150}
PLAN, BURN_IN = "qualification plan", "burn-in to reach a target"
BOTH = "agreed terms, and wear-out with the burn-in counted"


def mended(plan, burn_in, *, own_shape):
    case = course.case()
    case.set(**plan)
    if own_shape:
        case.panels[2].handover.give()
    case.panels[3].set(**burn_in)
    return case


def not_met(case):
    return [result.call.title.lower() for result in case.study.results if result.passed is False]


def changed_terms(case):
    last = case.further[0]
    assert "terms-changed" in warned(last.result)
    assert word_count(last.result.answer) <= 45
    return "; ".join(last.inputs["changed_terms"])


@pytest.mark.parametrize(
    ("plan", "hours", "own_shape", "missed"),
    [
        ({}, 4, False, [PLAN, BURN_IN, BOTH]),
        ({}, 16, True, [PLAN, BOTH]),
        (HOT, 4, True, [BURN_IN]),
        ({"operating_hours": 3000}, 8, False, [BURN_IN]),
        ({"operating_hours": 3000}, 8, True, [BURN_IN]),
        # These tests would do only for parts that had no burn-in.
        ({"operating_hours": 1100}, 9, False, [BOTH]),
        ({"operating_hours": 1100}, 9, True, [BOTH]),
        ({"operating_hours": 1706}, 16, True, [BOTH]),
        (HOT, 200, True, [BOTH]),
        (HOT, 16, False, []),
        ({"operating_hours": 2692}, 16, True, []),
    ],
)
def test_it_goes_ahead_only_with_both_faults_mended(plan, hours, missed, own_shape):
    case = mended(plan, {"planned_hours": hours}, own_shape=own_shape)
    assert (case.study.decision.passed, not_met(case)) == (not missed, missed)


@pytest.mark.parametrize(
    ("plan", "burn_in", "said"),
    [
        ({"tests": re.sub("Operating life.*\n", "", TABLE_4_TESTS)}, {}, "“Operating life” is missing"),
        ({"operating_voltage": 3.4}, {}, "above the 2.6 V"),
        ({"operating_c": 250}, {}, "“Operating life” runs above the 150 °C"),
        (HOT, {"stress_c": 175}, "the burn-in runs above the 150 °C"),
        ({"operating_ea": 1.1}, {}, "a coefficient or the shape"),
        ({"confidence": 0.2}, {}, "confidence was lowered"),
        ({"fraction": 0.01}, {}, "target was made easier"),
        ({"profile": CASE_PROFILE.replace("115", "85")}, {}, "mission profile was changed"),
        (HOT, {"use_c": 70}, "no longer the mission's"),
        (HOT, {"category": "Consumer"}, "made easier"),
        (HOT, {"target_ppm": 500, "target_fit": None}, "made easier"),
        (HOT, {"failures": 6}, "record was changed"),
        (HOT, {"ea": 0.3}, "activation energy or β"),
    ],
)
def test_an_easier_target_mends_no_fault(plan, burn_in, said):
    case = mended(plan, burn_in or {"planned_hours": 16}, own_shape=True)
    assert not case.study.decision.passed
    assert said in changed_terms(case)


@pytest.mark.parametrize(
    ("rate", "said"),
    [
        ({"target_fit": 500}, "FIT target was made easier"),
        ({"target_fit": None}, "FIT target was made easier"),
        ({"confidence": 0.3}, "confidence was lowered"),
        ({"use_c": 55}, "their use"),
    ],
)
def test_the_failure_rate_s_terms_are_agreed_too(rate, said):
    case = mended(HOT, {"planned_hours": 16}, own_shape=True)
    assert case.study.decision.passed
    case.panels[1].set(**rate)
    assert not case.study.decision.passed
    assert said in changed_terms(case)


def test_the_report_holds_the_trial_even_if_it_is_not_linked():
    case = mended({"tests": TABLE_4_TESTS.replace("125, , 3.4", "150, , 2.6")}, {"planned_hours": 16}, own_shape=False)
    assert case.study.decision.passed
    assert b"Life at use conditions" in case.export("html")[1]


def test_a_burn_in_time_on_a_shape_that_the_trial_rules_out_comes_with_the_trial_s_own():
    screen = mended({}, {"planned_hours": 16}, own_shape=False).panels[3]
    assert screen.result.hours < 8 < screen.result.hours_by_trial <= 9
    assert screen.result.headline.text == "9 h"


@pytest.mark.parametrize(
    ("row", "junction", "needed"),
    [
        ("", 125, 2692),
        ("Burn-in, 16, 0, 125, 125, 0, 3.4, , yes", 150, 807),
        ("Burn in, 1, 0, 99, 99, 0, 3, , yes", 125, 2692),
    ],
)
def test_the_last_panel_counts_the_planned_burn_in_once(row, junction, needed):
    case = mended({"profile": CASE_PROFILE + row, "operating_c": junction}, {"planned_hours": 16}, own_shape=True)
    assert case.further[0].result.figures[0] == ("Operating life needs", needed, "h")


def test_the_last_panel_follows_the_burn_in_through_a_blank_a_fault_and_a_reset():
    case = mended({}, {"planned_hours": None}, own_shape=True)
    screen, both = case.panels[3], case.further[0]
    assert both.result.call.inputs["burn_in_hours"] == 9
    screen.set(planned_hours=-1)
    assert both.problem == "There is no answer until the burn-in has one."
    screen.reset()
    assert both.result.call.inputs["burn_in_hours"] == 4


@pytest.mark.parametrize(("shape", "hours"), [(0.055, 5), (0.06, 6)])
def test_a_shape_that_the_trial_only_just_allows_mends_no_fault(shape, hours):
    case = mended(HOT, {"shape": shape, "planned_hours": hours}, own_shape=False)
    assert case.panels[3].result.passed
    assert "a shape that is not the trial's own" in changed_terms(case)
    assert not case.study.decision.passed


@pytest.mark.parametrize("ea", [None, 0.7])
def test_the_borrowed_shape_is_still_ruled_out_when_it_comes_by_way_of_the_fit(ea):
    case = mended(HOT, {}, own_shape=False)
    case.panels[2].set(shape=0.03, ea=ea).handover.give()
    assert 8 < case.panels[3].result.hours_by_trial <= 9
    assert "trial-rules-out" in warned(case.panels[3].result)
    assert not_met(case) == [BURN_IN]


def test_a_study_cannot_give_the_last_panel_another_burn_in():
    case = mended({"operating_hours": 1400}, {}, own_shape=True)
    with_four_hours = Study.of(case.further[0].result)
    case.panels[3].set(planned_hours=16)
    with pytest.raises(InputError, match="cannot show"):
        case.open(with_four_hours)
    assert case.further[0].result.call.inputs["burn_in_hours"] == 16
    assert not case.study.decision.passed


def test_the_whole_study_opens_with_its_decision():
    case = course.case()
    case.open(read_study(mended(HOT, {"planned_hours": 16}, own_shape=True).export("json")[1]))
    assert case.study.decision.passed


def test_a_report_cannot_go_ahead_by_leaving_out_a_missed_target():
    case = mended({"operating_hours": 1100}, {}, own_shape=False)
    case.report.fill(Cover(), {3: False, 4: False})
    with pytest.raises(InputError, match="“Burn-in to reach a target” is not met"):
        case.export("html")
    case.panels[3].set(planned_hours=-1)
    with pytest.raises(InputError, match="“Burn-in to reach a target” has no answer"):
        case.export("html")
