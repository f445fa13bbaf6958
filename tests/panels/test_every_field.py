"""Every field of every panel, at its ends, blank and filled with nonsense."""

import pickle
import re
from hashlib import sha256

import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg

from relnb import InputError, Result
from relnb.plots import canvas
from relnb.widgets import Choice, Number, Rows
from relnb.widgets.fields import TextLine, plain
from relnb.widgets.links import Carried
from relnb.widgets.tables.cell_names import CellName
from tests.every_panel import PAGES, panels

NONSENSE = ["", "abc", "nan", "inf", "<b>$x$</b>"]
EXTREMES = ["0", "-1", "1", "0.5", "1e-9", "1e9", "1e-300", "1e300", "-273"]
TABLES = ["", "abc", "a,b\n1,2", "\x00", "time,status\n1,failed", "hours,temperature\n1e300,1000"]
FROM_CODE, QUOTED = re.compile(r"\b[a-z]+_[a-z_]+\b|\brelnb\.[a-z]"), re.compile("“.*?”")
NOT_FINITE = re.compile(r"\b(nan|inf)\b", re.IGNORECASE)
DRAWN = set()


def is_new(drawing):
    is_drawn = drawing in DRAWN
    DRAWN.add(drawing)
    return not is_drawn


@pytest.fixture(autouse=True)
def ink_each_text_once(monkeypatch):
    """Letters take half of a picture's time, and nobody looks at these. Every text is still laid out and placed."""
    ink = RendererAgg.draw_text

    def draw_text(renderer, context, x, y, text, font, angle, *more, **named):
        is_inside = 0 <= x <= renderer.width and 0 <= y <= renderer.height
        if not is_inside or is_new((text, angle)):
            ink(renderer, context, x, y, text, font, angle, *more, **named)

    monkeypatch.setattr(RendererAgg, "draw_text", draw_text)
    yield
    for kept in canvas._background, canvas._packed_background, canvas._kept_axes:  # They lack letters.
        kept.cache_clear()


def check(panel, case, draw=False):
    """A finite answer with a plot that can be drawn, or a message for a person."""
    if isinstance(panel.outcome, Result):
        is_text = type(panel.fields.get(case[1])) in (TextLine, Carried)
        assert is_text or not NOT_FINITE.search(repr(panel.result)), case
        for chart in panel.draw(panel.result):
            frame = canvas.frame_of(chart)
            assert np.isfinite([frame.x.limits, frame.y.limits]).all(), case
            assert chart.about, case
            assert chart.x.label, case
            if draw and is_new(sha256(pickle.dumps(chart)).digest()):
                assert canvas.picture(chart).startswith(b"\x89PNG"), case
    else:
        assert isinstance(panel.outcome, InputError), (case, panel.outcome)
        assert panel.problem.endswith((".", "?", ".”", ")")), (case, panel.problem)
        set_from_python = isinstance(panel.fields.get(case[1]), CellName | Carried)
        assert set_from_python or not FROM_CODE.search(QUOTED.sub("", panel.problem)), (case, panel.problem)


def sweep(panel, seen):
    """`seen` holds what has been tried, since many panels share a method and its fields."""
    start, state = dict(panel.typed), panel.state
    for field in panel.fields.values():
        if not panel.owns(field) or not panel.shows(field):
            continue
        ends = [plain(field.slider[i]) for i in (0, -1)] if getattr(field, "slider", ()) else []
        values = TABLES if isinstance(field, Rows) else [*ends, *NONSENSE, *EXTREMES]
        plots = None if isinstance(field, CellName) else panel.draw  # Each value makes a new table, so try it once.
        key = panel.function, plots, field.name, start.get("mechanism"), start.get("weak")
        fresh = [
            value for value in (field.options if isinstance(field, Choice) else values) if (key, value) not in seen
        ]
        seen.update((key, value) for value in fresh)
        for value in fresh:
            case = panel.title, field.name, value
            check(panel.set(**{field.name: value}), case, draw=value in (*ends, "1e300", "1e-300"))
            if isinstance(field, Number) and value in NONSENSE[field.optional :]:
                assert panel.problem.startswith(field.label), case
            if not isinstance(field, Number) or value == fresh[-1]:  # Only a number leaves the other fields alone.
                panel.restore(state)


@pytest.fixture(scope="module")
def seen():
    return set()


@pytest.mark.filterwarnings("error", "default::ResourceWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if page not in ("index", "glossary")])
def test_a_finite_answer_or_a_clear_message(page, seen):
    for panel in panels(page):
        for preset in panel.presets or [""]:
            assert not panel.load(preset).problem
            check(panel, (panel.title, preset), draw=True)
            sweep(panel, seen)
        for mechanism in getattr(panel.fields.get("mechanism"), "options", ()):
            if "profile" not in panel.fields:
                assert not panel.reset().set(mechanism=mechanism).problem
                sweep(panel, seen)
        panel.reset()


@pytest.mark.filterwarnings("error", "default::ResourceWarning")
@pytest.mark.parametrize("page", ["06-early-failures", "07-wear-out-plans", "qualification-plan"])
def test_the_same_after_a_fit_is_handed_on(page):
    seen, shown = set(), panels(page)
    for panel in reversed(shown):
        if panel.handover:
            panel.handover.give()
    fitted = [panel for panel in shown if panel.inputs.get("fitted_from") is not None]
    assert fitted
    for panel in fitted:
        sweep(panel, seen)


def test_a_message_names_a_table_s_column_in_plain_words():
    panel = next(panel for panel in panels("04-acceleration") if "profile" in panel.fields)
    assert panel.set(mechanism="vapour").problem.startswith("Row 1: “Relative humidity (%)” is blank")
