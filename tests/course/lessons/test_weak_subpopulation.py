"""Lesson 6's measured integrated circuits, against their source and the fits made in R."""

import io
import json
import zipfile

import pandas as pd
import pytest

from relnb.panels.weak_parts import measured
from relnb.widgets.views.answer import kinds_of_file, saved


def test_the_table_is_the_published_one_and_both_fits_are_r_s(shared):
    folder, panel = shared / "reference" / "life-data", measured()
    source, want = pd.read_csv(folder / "lfp1370.csv"), json.loads((folder / "expected.json").read_text())["lfp1370"]
    assert panel.inputs["data"][source.columns].to_numpy().tolist() == source.to_numpy().tolist()
    for weak, fit in ((False, want["weibull"]), (True, want["lfp_weibull"])):
        found = panel.set(weak=weak).result
        expected = fit["shape"], fit["scale"], fit.get("p", 1)
        assert (found.shape, found.eta, found.model.weak_fraction) == pytest.approx(expected, rel=1e-4)


def test_the_dots_are_the_counts_in_the_lesson_s_table():
    panel = measured()
    dots = panel.plots(panel.result)[0].marks[1]
    assert "Meeker (1987)" in dots.label
    assert [dots.y[dots.x <= hours].max() for hours in (1, 10, 100, 1000, 1370)] == [6, 14, 25, 28, 28]


@pytest.mark.parametrize("kind", ["html", "xlsx", "py", "csv", "json", "svg"])
def test_a_saved_file_has_the_credit(kind):
    panel = measured()
    assert kind in kinds_of_file(panel.result, is_drawn=True)
    content = saved(panel, kind)[1]
    if kind == "xlsx":
        book = zipfile.ZipFile(io.BytesIO(content))
        content = b"".join(map(book.read, book.namelist()))
    assert b"Meeker (1987)" in content
