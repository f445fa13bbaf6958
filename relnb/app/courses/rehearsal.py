"""The process that `running` starts. It runs a page's cells as its kernel would, and notes what they show."""

import base64
import faulthandler
import io
import json
import os
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.formatters import DisplayFormatter
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from relnb.core import markup
from relnb.core.checks import InputError
from relnb.core.digits import precise
from relnb.course.exercises.marking import Exercise, Problem
from relnb.reports.html_report import plot_html, table_html
from relnb.widgets import Dashboard, Panel, Shelf
from relnb.widgets.kept.notebook_output import VIEW

_TRIAL_SECONDS = 0.5  # An exercise that fits data is slow, so it is tried for fewer made-up names.


class Rehearsal:
    """`wanted` has the fields of `running.Wanted`."""

    def __init__(self, wanted: dict[str, Any]) -> None:
        self.wanted, self._plain_names = wanted, dict[str, Any]()
        self.parts: list[dict[str, Any]] = []
        self.faults: list[str] = []
        config = Config({"HistoryManager": {"enabled": False}})
        self.shell = _Shell.instance(config=config, displayhook_class=_Silent)
        self.shell.display_formatter.format = self._show  # type: ignore[method-assign,union-attr]

    def run(self, source: str, *, is_plain: bool) -> list[Any]:
        """The fields of `running.Ran`. A served page does not run plain Python, so no other cell may see its names."""
        self.parts, self.faults, names = [], [], self.shell.user_ns
        before = dict(names)
        names.update(self._plain_names if is_plain else {})
        with self._guarded(""), redirect_stdout(io.StringIO()) as printed:
            self.shell.run_cell(source).raise_error()  # type: ignore[no-untyped-call]
        if is_plain:
            self._plain_names = {name: value for name, value in names.items() if before.get(name) is not value}
            names.clear()
            names.update(before)
        return [self.parts, self.faults, printed.getvalue()]

    @contextmanager
    def _guarded(self, lead: str) -> Iterator[None]:
        faulthandler.dump_traceback_later(self.wanted["patience"], exit=True)
        try:
            yield
        except (Exception, SystemExit) as error:
            self.faults.append(lead + _in_words(error))

    def _show(self, thing: Any, *_: Any, **__: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        thing = thing.dashboard if isinstance(thing, Shelf) else thing
        if isinstance(thing, Panel | Dashboard):
            panels = thing.every_panel if isinstance(thing, Dashboard) else [thing]
            for panel in panels if self.wanted["panels"] else ():
                with self._guarded(f"The panel “{panel.title}” has no answer. "):
                    self.parts.append(_panel(panel))
        elif hasattr(type(thing), "_ipython_display_") and hasattr(thing, "exercises"):
            self.parts += map(self._question, thing.exercises)
        elif self.wanted["panels"]:
            forms, _about = DisplayFormatter.format(self.shell.display_formatter, thing)  # type: ignore[arg-type,no-untyped-call]
            if VIEW not in forms:  # Any other widget has only its code to show on paper.
                self.parts.append({"forms": {kind: _as_json(form) for kind, form in forms.items()}})
        return {}, {}

    def _question(self, exercise: Exercise) -> dict[str, Any]:
        names, sets = self.wanted["names"], range(1, self.wanted["sets"] + 1)
        problems: dict[str, list[dict[str, Any]]] = {}
        trials, faults = [f"Trainee {at + 1}" for at in range(self.wanted["trials"])], len(self.faults)
        enough = time.process_time() + _TRIAL_SECONDS
        for at, name in enumerate([*names, *trials]):
            with self._guarded(f"The {exercise.kind} “{exercise.title}” fails for the name “{name}”. "):
                drawn = [exercise.problem(name, number) for number in sets]
                if at == 0 or name in names:
                    problems[name] = [_problem(each, drawn=self.wanted["panels"] and at == 0) for each in drawn]
            if self.faults[faults:] or (at >= len(names) + 2 and time.process_time() > enough):
                break
        return {"title": exercise.title, "kind": exercise.kind, "optional": exercise.is_optional, "problems": problems}


class _Shell(InteractiveShell):
    def showtraceback(self, *_: Any, **__: Any) -> None:
        """It would stand among what the cell prints."""

    showsyntaxerror = showtraceback

    def enable_gui(self, gui: Any = None) -> None:
        """For `%matplotlib inline`."""


class _Silent(DisplayHook):
    def write_output_prompt(self) -> None:
        pass


def _panel(panel: Panel) -> dict[str, Any]:
    if panel.problem:
        raise InputError(panel.problem)
    result = panel.teaching.told(panel.shown) if panel.teaching else panel.shown
    answer = markup.headline(result, with_figures=not panel.teaching) + markup.cautions(result.cautions)
    plots = "".join(map(plot_html, panel.plots(panel.result)))
    return {"panel": panel.title, "answer": answer, "plots": plots}


def _problem(problem: Problem, *, drawn: bool) -> dict[str, Any]:
    shown = table_html(problem.table) if drawn and problem.table else ""
    shown += plot_html(problem.chart) if drawn and problem.chart else ""
    # A review has a choice on each line, and a link to the dashboards.
    lines = [(part.text, part.hint, [*part.options]) for part in getattr(problem, "parts", ())]
    slips = {said: precise(value, 4) for said, value in problem.slips_said.items()}
    blank = problem.figure and {"label": problem.figure.label, "unit": problem.figure.unit}
    asked = {"text": problem.text, "options": [*problem.options], "blank": blank, "shown": shown}
    asked |= {
        "answer": str(problem.answer),
        "why": problem.why,
        "known_slips": problem.known_slips,
        "steps": [*problem.steps],
    }
    return asked | {"stated": problem.stated, "slips": slips, "lines": lines, "tolerance": problem.tolerance}


def _as_json(form: Any) -> str:
    return base64.b64encode(form).decode() if isinstance(form, bytes) else str(form)


def _in_words(error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return f"Python cannot read line {error.lineno}: {error.msg}."
    if isinstance(error, InputError):
        said = str(error)
    elif isinstance(error, FileNotFoundError) and error.filename:
        said = f"The file “{error.filename}” does not exist."
    elif isinstance(error, NameError) and error.name:
        said = f"It uses the name “{error.name}”, which no cell above it has made."
    else:
        said = f"It stopped with an error: {' '.join(str(error).split()):.300} ({type(error).__name__})."
    own = [frame.line for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith("<ipython")]
    return f"{said} The line is: {own[-1]:.120}" if own and own[-1] else said


def main() -> None:
    request = json.load(sys.stdin)
    rehearsal = Rehearsal(request["wanted"])
    os.chdir(request["folder"])
    sys.path.insert(0, "")  # As in a kernel, a module beside the lesson can be imported.
    with open(request["to"], "w", encoding="ascii") as answers:
        for _, source, is_plain in request["code"]:
            print(json.dumps(rehearsal.run(source, is_plain=is_plain)), file=answers, flush=True)
    os._exit(0)  # A thread that a lesson has left running would hold the process.


if __name__ == "__main__":
    main()
