"""Lesson 5's published tables, its piles of repeated tests, and the table that a trainee pastes."""

import json

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from scipy import stats

import relnb
from relnb.course.exercises import LESSONS
from relnb.methods.life import median_line
from relnb.methods.teaching.bell import bell_share, repeat_medians
from relnb.panels import measured_life

CREDITS = {"device_a": "Hooper and Amster (1990)", "ic_device": "Meeker and Escobar (1998)"}


@pytest.mark.parametrize("distribution", ["lognormal", "weibull"])
@pytest.mark.parametrize("name", CREDITS)
def test_a_published_table_gives_the_fit_of_r(shared, name, distribution):
    want = json.loads((shared / "reference/life-data/expected.json").read_text())[name][distribution]
    result = getattr(measured_life, name)().set(distribution=distribution).result
    assert result.model.loglik == approx(want["loglik"], abs=1e-6, rel=0)
    assert result.hours == approx(want["life_at_use"]["p01"]["estimate"], rel=1e-5)
    assert result.ea == approx(want["coef"]["Ea"], rel=1e-5)
    assert result.model.interval("ea") == approx(want["Ea_profile90"], rel=1e-5)


@pytest.mark.parametrize("name", CREDITS)
def test_the_credit_is_on_each_plot_and_in_saved_files(name, tmp_path):
    panel = getattr(measured_life, name)()
    for preset in panel.presets:
        result = panel.load(preset).result
        assert CREDITS[name] in panel.title
        assert all(CREDITS[name] in chart.x.label for chart in panel.plots(result))
        for suffix in "html", "json", "csv", "py":
            relnb.save(result, path := tmp_path / f"fit.{suffix}")
            assert CREDITS[name] in path.read_text(encoding="utf-8"), suffix


def test_the_exercise_s_table_gives_its_answer_when_pasted_and_takes_no_credit():
    problem = next(each for each in LESSONS[5] if each.title == "Fit a lab's table").problem("Ana")
    copied = "\n".join([problem.table.title, *map("\t".join, [problem.table.columns, *problem.table.rows])])
    panel = measured_life.device_a()
    panel.set(data=panel.typed["data"].pasted(0, 0, copied), use_c=problem.solution[0].call.inputs["use_c"])
    assert panel.result.intervals["life"][0] == approx(problem.answer)
    assert "Hooper" not in panel.plots(panel.result)[0].x.label


def test_each_leg_keeps_its_colour_in_every_example():
    panel = measured_life.device_a()
    drawn = [panel.plots(panel.load(preset).result)[0].marks for preset in panel.presets]
    for leg in "40 °C", "60 °C", "80 °C":
        assert len({mark.colour for marks in drawn for mark in marks if mark.label == leg}) == 1


def test_the_bell_s_share_is_the_area_that_is_drawn():
    result = bell_share(limit_mv=671.5, sigma_mv=15)
    below = result.millivolts <= 671.5
    assert result.share == approx(stats.norm(700, 15).cdf(671.5))
    assert np.trapezoid(result.heights[below], result.millivolts[below]) == approx(100 * result.share, rel=0.01)


def test_more_runs_keep_the_earlier_ones():
    few, many = repeat_medians(runs=20), repeat_medians(runs=200)
    assert (few.medians == many.medians[:20]).all()
    assert (few.places == many.places[:20]).all()
    assert np.log(many.medians).std() == approx(many.standard_error, rel=0.15)
    assert median_line(runs=4).earlier[:, 0] == approx([median_line(runs=n).use_hours for n in (1, 2, 3)])
