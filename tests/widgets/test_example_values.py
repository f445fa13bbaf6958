"""No value of an example decides a user's answer without their word."""

import json

import pytest

from relnb import InputError
from relnb.core import markup
from relnb.core.result import Figure, Result
from relnb.panels import burn_in, life, qualification, rates
from relnb.reports import export, read_study
from relnb.widgets import Choice, Dashboard, Number, Panel

OWN = "Tj,Hours,Qty,Fails\n125,1000,77,0"


def area(*, width, height, limit, colour, depth, note):
    size = width * height * (depth or 1)
    return Result(
        answer=f"It is {size}.", assumptions=[f"{colour}, {note}"], figures=[Figure("Size", size)], passed=size < limit
    )


def box():
    fields = [
        Number("width", "Width", 2, unit="m"),
        Number("height", "Height", 3, unit="m", more=True),
        Number("limit", "Limit", 500),
        Number("depth", "Depth", None, optional=True),
        Number("note", "Note", 7),
        Choice("colour", "Colour", "red", options={"red": "Red", "blue": "Blue"}),
    ]
    panel = Panel("Box", area, fields)
    Dashboard("Boxes", [panel])
    return panel


def is_green(result):
    return "rn-pass" in markup.headline(result)


def test_only_the_values_that_move_the_answer_are_marked():
    panel = box()
    assert is_green(panel.shown)
    panel.enter(width="4")
    assert panel.provisional == {"height": "Height = 3 m", "limit": "Limit = 500"}
    assert not is_green(panel.shown)
    assert "Height = 3 m" in panel.shown.cautions[0]
    assert panel.result.passed
    assert not panel.result.cautions


def test_a_value_is_confirmed_by_changing_it_or_by_keeping_it():
    panel = box().enter(width="4").enter(height="30").enter(height="3")
    assert list(panel.provisional) == ["limit"]
    assert is_green(panel.accept().shown)
    assert list(panel.reset().enter(width="5").provisional) == ["height", "limit"]
    with pytest.raises(InputError, match="length"):
        panel.accept("length")


def test_in_a_lesson_a_slider_is_only_something_tried_but_a_table_is_data():
    panel = rates.failure_rate()
    example = panel.typed["tests"]
    assert not panel.set(use_c=70).provisional
    assert {"ea", "confidence"} <= panel.set(tests=OWN).provisional.keys()
    assert "use_c" not in panel.provisional
    assert not panel.enter(tests=example).provisional


def test_the_example_s_table_is_marked_when_only_the_conditions_are_the_user_s():
    dashboard = rates.dashboard()
    assert not any(panel.provisional for panel in dashboard.unfolded)
    dashboard.set(use_c=70)
    assert all("tests" in panel.provisional for panel in dashboard.unfolded if "tests" in panel.fields)
    dashboard.panels[0].accept("tests")
    assert not any("tests" in panel.provisional for panel in dashboard.unfolded)


def test_another_example_is_not_the_user_s_data():
    dashboard = rates.dashboard()
    for preset in dashboard.panels[0].presets:
        dashboard.load(preset)
        assert not any(panel.provisional for panel in dashboard.unfolded)


@pytest.mark.parametrize("kind", ["html", "csv"])
def test_a_report_is_provisional_too(kind):
    dashboard = burn_in.dashboard()
    dashboard.set(units=20_000, failures=1)
    report = export(dashboard.study, kind)[1].decode()
    assert "provisional" in report
    assert "Activation energy = " in report
    assert 'rn-pass"' not in report
    dashboard.panels[0].accept()
    assert "This answer is provisional" not in export(dashboard.study, kind)[1].decode()


def test_a_study_opens_as_provisional_as_it_was_saved():
    saved, opened = rates.dashboard(), rates.dashboard()
    saved.set(tests=OWN).accept("use_c")
    data = export(saved.study, "json")[1]
    opened.open(read_study(data))
    assert "ea" in opened.panels[0].provisional
    assert [p.provisional for p in opened.panels] == [p.provisional for p in saved.panels]
    assert read_study(data).results[0].cautions == saved.study.results[0].cautions

    study = json.loads(data)
    study["steps"][0]["provisional"] = {"ea": 1}
    with pytest.raises(InputError, match="damaged"):
        read_study(json.dumps(study).encode())


def test_a_button_hands_on_the_example_s_trial_as_an_example_and_the_user_s_as_their_own():
    dashboard = burn_in.dashboard()
    (plan,), (trial,) = dashboard.panels, dashboard.optional
    trial.handover.give()
    assert not plan.provisional
    assert {"shape", "units", "failures"} <= plan.set(target_ppm=900).provisional.keys()
    trial.set(data="Hours,Status,Qty,Tj\n1,F,4,140\n5,F,3,140\n20,F,3,140\n41,F,1,140\n48,S,3000,140")
    trial.handover.give()
    assert "ea" in plan.provisional
    assert not {"shape", "units", "failures", "trial_c"} & plan.provisional.keys()


def test_a_trial_of_the_user_s_own_makes_the_plan_provisional_and_leaves_what_they_entered():
    dashboard = burn_in.dashboard()
    (plan,), (trial,) = dashboard.panels, dashboard.optional
    trial.set(data="Hours,Status,Qty,Tj,Voltage\n1,F,4,140,5.5\n5,F,3,140,5.5\n41,F,3,140,5.5\n48,S,3000,140,5.5")
    assert plan.result.passed
    assert not is_green(plan.shown)
    plan.set(stress_c=125)
    trial.handover.give()
    assert (plan.inputs["stress_c"], plan.inputs["trial_c"]) == (125, 140)
    assert "use_voltage" in plan.provisional


@pytest.mark.parametrize("module", [burn_in, life, qualification, rates])
def test_an_example_that_is_saved_and_opened_is_still_the_example(module):
    for preset in module.dashboard().panels[0].presets or [""]:
        saved, opened = module.dashboard(), module.dashboard()
        saved.load(preset)
        opened.open(read_study(saved.export("json")[1]))
        assert not any(panel.has_own_data for panel in opened.every_panel), preset
        assert opened.result.answer == saved.result.answer


def test_the_grid_s_undo_brings_an_example_back_as_an_example():
    dashboard = rates.dashboard()
    panel = dashboard.panels[0]
    grid = panel._view.controls["tests"]
    panel.load("Two mechanisms (made up)")
    panel.load("Intersil's 500 devices")
    grid._press("undo")
    assert set(panel.inputs["tests"]["ea"].dropna()) == {0.3, 1.0}
    assert "tests" in panel.set(use_c=70).provisional
    grid._upload("own.csv", b"units,hours,temp_c,failures\n77,1000,125,0")
    grid._press("undo")
    grid._press("redo")
    assert "tests" not in panel.provisional


@pytest.mark.parametrize("module", [burn_in, life, qualification])
def test_an_example_that_was_handed_on_is_as_provisional_after_a_study_as_without_one(module):
    saved, opened = module.dashboard(), module.dashboard()
    saved.optional[0].handover.give()
    opened.open(read_study(saved.export("json")[1]))
    assert opened.set(confidence=0.8).provisional == saved.set(confidence=0.8).provisional != {}


def test_the_grid_s_undo_knows_an_example_that_came_in_a_study():
    saved, opened = rates.dashboard(), rates.dashboard()
    saved.load("Two mechanisms (made up)").set(use_c=70)
    grid = opened.panels[0]._view.controls["tests"]
    opened.open(read_study(saved.export("json")[1]))
    opened.panels[0].reset()
    grid._press("undo")
    assert "tests" in opened.set(use_c=70).provisional


def test_opening_a_study_names_a_panel_that_still_holds_earlier_work():
    saved, opened = rates.dashboard(), rates.dashboard()
    saved.set(tests="units,hours,temp_c,failures\n77,1000,125,0")
    study = read_study(saved.export("json")[1])
    assert opened.open(study) == []
    opened.further[0].set(quoted_fit=777)
    (caution,) = opened.open(study)
    assert caution.startswith(f"“{opened.further[0].title}” is not in the study")
