"""`relnb.plot`, as a matplotlib user meets it. The data is simulated."""

import io
import pickle
from itertools import pairwise
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from scipy import stats

import relnb
from relnb.methods.life import simulated_voltage
from relnb.methods.teaching.basics import convert_rate
from relnb.plots import charts
from tests.every_panel import PAGES, panels_to_read

pytestmark = pytest.mark.filterwarnings("error", "default::ResourceWarning")
RANDOM = np.random.default_rng(1)
LIVES = {"A": 1000 * RANDOM.weibull(2, 20), "B": 2500 * RANDOM.weibull(3, 20)}
DATA = relnb.read_life_data(
    pd.DataFrame({"Hours": np.r_[*LIVES.values()], "Status": "failed", "Batch": np.repeat(["A", "B"], 20), "Site": "x"})
)
TESTS = relnb.read_life_tests("Family,Lot,Qty,Hours,Tj,Fails\nA,1,231,1000,125,0\nB,2,77,1000,125,0")
PLAN = relnb.plan_hours(units=77, shape=3, acceleration=966, life_hours=87600)


@pytest.fixture
def ax():
    return Figure(layout="constrained").add_subplot()


def svg_text(ax):
    ax.figure.savefig(out := io.BytesIO(), format="svg")
    return ["".join(text.itertext()) for text in ElementTree.fromstring(out.getvalue()).findall(".//{*}text")]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_each_lot_has_its_own_points_and_its_own_line_in_percent(ax):
    assert relnb.plot(relnb.fit_life(DATA), ax, by="Batch") is ax
    assert len({line.get_color() for line in ax.lines}) == 2
    for line, points, label, lives in zip(ax.lines[::2], ax.lines[1::2], legend(ax), LIVES.values(), strict=True):
        shape, _, eta = stats.weibull_min.fit(lives, floc=0)
        assert points.get_xdata() == pytest.approx(np.sort(lives))
        assert points.get_ydata() == pytest.approx(np.arange(2.5, 100, 5))
        assert line.get_ydata() == pytest.approx(100 * stats.weibull_min.cdf(line.get_xdata(), shape, 0, eta), rel=1e-3)
        assert line.get_color() == points.get_color()
        assert f"(η = {float(f'{eta:.3g}'):,.0f} h, shape {shape:.3g})" in label


def test_a_title_a_legend_and_limits_do_what_they_say(ax):
    relnb.plot(relnb.life_at_use(DATA), ax, by="lot")
    before = legend(ax)
    ax.set(title="Mine", ylim=(1, 99), xlim=(200, 900))
    ax.legend()
    assert {"Mine", "1", "10", "50", "99", "300", *before} <= set(svg_text(ax))
    assert legend(ax) == before
    assert not ax.title.get_window_extent().overlaps(ax.get_legend().get_window_extent())
    paper = np.log(-np.log(1 - np.array([0.01, 0.5, 0.99])))
    height = (ax.transData + ax.transAxes.inverted()).transform((500, 50))[1]
    assert height == pytest.approx((paper[1] - paper[0]) / (paper[2] - paper[0]))


def test_a_second_call_tells_both_apart_and_keeps_what_the_user_set(ax):
    first, second = (relnb.fit_life(rows, distribution="lognormal") for _, rows in DATA.groupby("lot"))
    relnb.plot(first, ax, label="Old").set(ylim=(5, 95), xlabel="Hours in the oven")
    relnb.plot(second, ax, label="New")
    assert (legend(ax), ax.get_ylim(), ax.get_xlabel()) == (["Old", "New"], (5, 95), "Hours in the oven")
    assert len(ax.lines) == 2 * len({line.get_color() for line in ax.lines}) == 4
    assert ax.get_xlim()[0] < LIVES["A"].min() < LIVES["B"].max() < ax.get_xlim()[1]
    ax.clear()
    assert len(relnb.plot(second, ax).lines) == 2


def test_the_user_s_own_lines_and_shared_axes_stay_in_sight():
    left, right = Figure().subplots(1, 2, sharex=True)
    left.plot([1e6], [50], "o")
    relnb.plot(relnb.fit_life(DATA), left)
    relnb.plot(relnb.fit_life(DATA.assign(time=DATA["time"] / 1000)), right)
    assert left.get_xlim()[0] < LIVES["A"].min() / 1000 < 1e6 <= left.get_xlim()[1]


def test_matplotlib_s_settings_are_left_alone(ax):
    pyplot.close(pyplot.figure())  # pyplot chooses its backend.
    before, figures = dict(mpl.rcParams), pyplot.get_fignums()
    assert "Mine" in svg_text(relnb.plot(PLAN, ax, "Mine"))
    assert pyplot.get_fignums() == figures
    new = relnb.plot(PLAN)
    assert new.figure is pyplot.gcf()
    pyplot.close(new.figure)
    assert dict(mpl.rcParams) == before
    assert svg_text(Figure().add_subplot()) == []
    assert "Mine" in svg_text(pickle.loads(pickle.dumps(ax)))


def test_a_saved_svg_has_text_and_each_result_s_name(tmp_path):
    saved = relnb.save({"XQ-12": PLAN}, tmp_path / "plot.svg").read_text(encoding="utf-8")
    assert ">XQ-12</text>" in saved


@pytest.mark.parametrize("font", [10, 18])
@pytest.mark.parametrize("limits", [(100, 10_000), (1000, 50_000), (10_000, 40_000)])
def test_at_slide_size_points_grow_and_tick_labels_do_not_touch(font, limits):
    with mpl.rc_context({"font.size": font}):
        ax = relnb.plot(relnb.fit_life(DATA), Figure(layout="constrained").add_subplot(), by="Batch")
        ax.set_xlim(limits)
        ax.figure.draw_without_rendering()
        boxes = [t.get_window_extent() for t in ax.get_xticklabels() if limits[0] <= t.get_position()[0] <= limits[1]]
    assert boxes[1:]
    assert all(left.x1 < right.x0 for left, right in pairwise(boxes))
    assert min(line.get_markersize() for line in ax.lines) > 0.4 * font


def test_names_stay_text(ax):
    names = ["$a^$", "_hidden"]
    relnb.plot(dict.fromkeys(names, relnb.fit_life(DATA, distribution="lognormal")), ax, title="$5 or $6").legend()
    assert {*names, "$5 or $6"} <= {text.lstrip("\u200b") for text in svg_text(ax)}


def test_a_chart_is_chosen_by_place_or_name():
    result = relnb.life_at_use(simulated_voltage(), use_voltage=2)
    for chart, label in (0, "Time (h)"), ("arrhenius", "Temperature (°C), spaced as 1/T"), (2, "Voltage (V)"):
        assert relnb.plot(result, Figure().add_subplot(), chart=chart).get_xlabel() == label
    with pytest.raises(relnb.InputError, match=r"(?s)0 or 'probability'.*1 or 'arrhenius'.*2 or 'voltage'"):
        relnb.plot(result, chart="weibull")


def test_rates_are_drawn_by_the_user_s_column(ax):
    relnb.plot(relnb.failure_rate(TESTS), ax, by="family")
    assert legend(ax) == ["A (51.1 FIT)", "B (153 FIT)"]
    assert legend(relnb.plot(relnb.fit_table(TESTS), Figure().add_subplot(), by="Family")) == ["A", "B", "All lots"]


def test_a_warning_on_one_group_alone_is_not_lost(ax):
    data = DATA.assign(temp_c=np.r_[[125, 150] * 10, [125] * 20])
    with pytest.warns(UserWarning) as caught:  # noqa: PT030
        relnb.plot(relnb.life_at_use(data), ax, by="lot")
    assert any(str(each.message).startswith("B: The data has one temperature") for each in caught)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: relnb.plot(relnb.fit_life(DATA), by="wafer"), "“Batch” or “lot”, “Site”; got 'wafer'"),
        (lambda: relnb.plot(convert_rate(value=1, unit="fit")), "no plot.*failure_rate, fit_life, fit_table"),
        (lambda: relnb.plot(PLAN, by="lot"), "computed from a table"),
        (lambda: relnb.plot([PLAN, relnb.failure_rate(TESTS)]), "cannot share an axis"),
        (lambda: relnb.plot([relnb.fit_table(TESTS, by="Family")] * 2, chart="groups"), "bars cannot share"),
        (lambda: relnb.plot(relnb.fit_life(DATA), by="time"), "24 results or groups apart, not 40"),
        (lambda: relnb.plot(relnb.fit_life(DATA.assign(status=["failed"] * 20 + ["censored"] * 20)), by="lot"), "“B”"),
        (lambda: relnb.plot({"a": 3.0}), "Under 'a' is 3.0"),
        (lambda: relnb.plot(PLAN, "Title"), "one matplotlib Axes"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_no_figure(call, said):
    figures = pyplot.get_fignums()
    with pytest.raises(relnb.InputError, match=said):
        call()
    assert pyplot.get_fignums() == figures


@pytest.mark.parametrize(
    "given",
    [
        {"data": DATA.assign(status="censored"), "shape": 2},
        {"data": DATA, "distribution": "normal"},
        {
            "data": DATA.assign(status=["failed", "censored"] * 20, time=np.r_[*[[t, 9e4] for t in LIVES["A"]]]),
            "weak": True,
        },
        {"data": DATA.assign(temp_c=np.linspace(150, 110, 40)), "stresses": {"temp_c": "arrhenius"}},
    ],
)
def test_every_kind_of_fit_has_a_line_in_sight(given, ax):
    (label,) = legend(relnb.plot(relnb.fit_life(**given), ax))
    assert ("η" in label) == ("distribution" not in given)
    assert ("bound" in label) == ("shape" in given)
    assert ax.viewLim.count_contains(ax.lines[0].get_xydata()) > 3


def test_every_panel_s_result_is_drawn_and_gives_a_frame():
    results = {type(panel.result): panel.result for page in PAGES for panel in panels_to_read(page)}
    assert len(results) > 45
    for result in results.values():
        for table in (None, "figures", *range(len(result.tables))):
            assert all(len({type(cell) is str for cell in cells}) == 1 for _, cells in result.to_frame(table).items())
        for at, chart in enumerate(charts(result)):
            assert chart.x.label in svg_text(relnb.plot(result, Figure().add_subplot(), chart=at))
