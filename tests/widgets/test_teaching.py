"""A panel's teaching view."""

import math

import ipywidgets as w
import pytest

from relnb import InputError
from relnb.panels import burn_in, fit_tables, rates


def labels(panel):
    return [
        getattr(part, "description", "") for part in panel._view.inputs.column.children if type(part) is not w.IntSlider
    ]


def shown(panel):
    return panel._view.pane.content


def heating():
    return fit_tables.self_heating().teach("test_rise_c", against="test_rise_c", say=lambda r: f"<{r.use_c:g}> in use.")


def test_it_shows_one_figure_one_sentence_and_one_plot_and_folds_the_rest():
    panel = heating()
    assert labels(panel) == ["Self-heating on test (°C)", "More inputs", "Use my own table", "Working"]
    assert "51.1" in shown(panel)["above"]
    assert "&lt;55&gt; in use." in shown(panel)["above"]
    assert len(shown(panel)["pictures"]) == 1
    assert "Caution." in shown(panel)["below"]
    assert "Working and assumptions" not in shown(panel)["below"]
    panel._view._working.value = True
    assert "is at most 51.1 FIT" in shown(panel)["below"]


def test_the_curve_is_the_figure_along_the_slider_and_follows_the_other_inputs():
    def fit(test_c, use_c):
        return (
            1e9
            * -math.log(0.4)
            / 231_000
            / math.exp(0.7 / 8.617333e-5 * (1 / (use_c + 273.15) - 1 / (test_c + 273.15)))
        )

    panel = heating()
    for use_c, rise in (55, 0), (70, 0), (70, 45):
        line, dot = panel.plots(panel.set(use_c=use_c, test_rise_c=rise).result)[0].marks
        assert line.y == pytest.approx([fit(125 + each, use_c) for each in line.x], rel=1e-5)
        assert (dot.x, dot.y) == ([rise], [pytest.approx(fit(125 + rise, use_c), rel=1e-5)])


def test_nothing_that_the_reader_changed_is_out_of_sight():
    panel = heating()
    assert panel.widget
    panel.set(confidence=0.9, tests="Units, Hours, Tj, Failures\n77, 1000, 125, 0")
    assert "Confidence (%)" in labels(panel)
    assert panel._view._table_fold.value


def test_words_that_do_not_suit_the_reader_s_table_give_way_to_the_answer():
    panel = rates.observed_bound().teach(say=lambda r: r.lots[2])
    assert "Survivors" in shown(panel)["above"]
    panel.set(tests="Units, Hours, Tj, Failures\n77, 1000, 125, 0")
    assert "11,900 FIT" in shown(panel)["above"]


@pytest.mark.parametrize(
    ("controls", "more", "words"),
    [
        (["use_c", "ea", "confidence", "use_rise_c"], {}, "at most 3"),
        (["heat"], {}, "must be one of"),
        ([], {"against": "tests"}, "must be one of"),
    ],
)
def test_a_view_that_is_asked_for_wrongly_says_how(controls, more, words):
    with pytest.raises(InputError, match=words):
        fit_tables.self_heating().teach(*controls, **more)


def test_a_fold_leaves_the_examples_and_the_other_folds_in_place():
    panel = burn_in.burn_in().teach("target_ppm", "example")
    closed = labels(panel)
    more = panel._view.inputs.column.children[-2]
    more.value = True
    assert (labels(panel)[0], labels(panel)[-1]) == ("Example", "Working")
    assert "Planned burn-in (h)" in labels(panel)
    more.value = False
    assert labels(panel) == closed


def test_a_slider_goes_to_its_start_when_its_box_is_blank_and_the_box_stays_blank():
    panel = burn_in.burn_in(24).teach("planned_hours")
    box, slider = panel._view.inputs.column.children[:2]
    assert slider.value > 0
    box.value = ""
    assert (slider.value, box.value, panel.inputs["planned_hours"]) == (0, "", None)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"planned_hours": 73}, "A burn-in of 73 h gives 129 ppm, which meets 500 ppm."),  # the standard's result
        ({"planned_hours": 73, "target_ppm": 100}, "gives 129 ppm, which misses 100 ppm."),
        ({"planned_hours": 73, "target_fit": 1}, "misses the FIT limit"),
        ({"target_ppm": 1}, "would wear the parts out, because it uses 110 %"),  # 1,000 × 963 / 876,000
    ],
)
def test_the_burn_in_step_says_what_a_time_gives_and_hides_no_missed_limit(inputs, words):
    assert words in burn_in.against_target(burn_in.burn_in().set(**inputs).result)
