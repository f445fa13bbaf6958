import io

import numpy as np
import pytest
from PIL import Image

from relnb.plots import canvas
from relnb.plots.chart import Axis, Bars, Chart, Line, Points
from tests.every_panel import PAGES, panels_to_read


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def chart(slope, label="A line"):
    marks = [Line([0, 1], [0, slope], label), Bars([0.5], [0.2], width=0.1), Points(1, slope)]
    return Chart("A test.", Axis("x", low=0, high=1), Axis("y", low=0, high=1), marks)


def test_a_redraw_over_the_kept_background_equals_a_full_one():
    canvas.picture(chart(0.9))
    out = io.BytesIO()
    canvas.figure(chart(0.4)).savefig(out, format="png")
    differs = np.abs(pixels(canvas.picture(chart(0.4))) - pixels(out.getvalue())).max(axis=2) > 60
    assert differs.mean() < 0.001
    assert (pixels(canvas.picture(chart(0.9))) != pixels(out.getvalue())).any(axis=2).mean() > 0.005


@pytest.mark.filterwarnings("error", "default::ResourceWarning")
def test_users_text_is_not_mathematics():
    drawn = chart(0.5, r"$\frac{$ 部品 _x")
    assert pixels(canvas.picture(drawn)).shape == (320, 680, 3)
    assert rb"$\frac{$" in canvas.image("svg", drawn)


@pytest.mark.parametrize("page", [page for page in PAGES if page[0] == "0" or page == "life-data"])
@pytest.mark.parametrize("size", [canvas.WIDE, canvas.NARROW])
def test_no_label_is_cut_off(page, size):
    for panel in panels_to_read(page):
        for drawn in panel.draw(panel.result):
            image = pixels(canvas.picture(drawn, size))
            edges = np.concatenate([image[0], image[-1], image[:, 0], image[:, -1]])
            assert edges.min() > 200, panel.title


def test_axes_that_had_other_limits_draw_what_new_ones_would():
    def rising(top):
        return Chart("A test.", Axis("x"), Axis("y", "log"), [Line([0, top], [1, top])])

    for top in (10, 1e7, 10):
        canvas.picture(rising(top))
    out = io.BytesIO()
    canvas.figure(rising(300)).savefig(out, format="png")
    assert (np.abs(pixels(canvas.picture(rising(300))) - pixels(out.getvalue())).max(axis=2) > 60).mean() < 0.001
