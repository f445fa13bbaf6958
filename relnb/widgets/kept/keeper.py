"""What stands in a cell's output: it builds a widget when it comes near the screen, and keeps the user's work."""

import logging
import os
import zlib
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, Protocol

import ipywidgets as w
import traitlets
from IPython.core.getipython import get_ipython

from relnb.course.folder import course_here
from relnb.widgets.views.script_widget import TEMPLATE, ScriptWidget, is_served, module, shared_layout, text_of

Parts = Mapping[str, Any]
UNREADABLE = ValueError, TypeError, LookupError, AttributeError, RecursionError, zlib.error
DAMAGED = "Some of the work that this browser had kept could not be restored."
_shown: Counter[str] = Counter()  # by the run of a cell


class Work(Protocol):
    """`kept` gives JSON in parts, so that a large part that has not changed is not sent again."""

    @property
    def widget(self) -> Any: ...
    def kept(self) -> Parts: ...
    def bring_back(self, parts: Parts) -> list[str]: ...
    def watch(self, changed: Callable[[], object]) -> None: ...


class Keeper(ScriptWidget):
    """Keeps work that belongs to this page."""

    _esm = module(f"{TEMPLATE}/typing.js", f"{TEMPLATE}/kept.js", "widgets/browser/keeper.js", render="render")
    _css = text_of("widgets/browser/keeper.css")
    name, cell, notebook, course = (traitlets.Unicode().tag(sync=True) for _ in range(4))
    first, in_use = (traitlets.Bool().tag(sync=True) for _ in range(2))

    def __init__(self, work: Work, name: str, *, at_once: bool = False, **traits: Any) -> None:
        request = getattr(get_ipython(), "parent_header", None) or {}
        run = request.get("header", {}).get("msg_id", "")
        first, _shown[run] = at_once or not _shown, _shown[run] + 1
        place = {
            "cell": request.get("metadata", {}).get("cellId", ""),
            "notebook": os.environ.get("JPY_SESSION_NAME", ""),
            "course": course.browser_key if not is_served() and (course := course_here()) else "",
        }
        super().__init__(name=f"{name} {_shown[run]}", first=first, **place, **traits)
        self._work, self._listening = work, False
        self._whole = True  # The browser may hold other parts than were last sent, so all go next time.
        self._start = self._sent = dict(work.kept())
        self.box = w.Box(
            [self] if is_served() else [self, work.widget], layout=shared_layout(), _dom_classes=["rn-kept"]
        )
        work.watch(self._keep)
        self.on_msg(self._hear)

    def _hear(self, _: object, message: dict[str, Any], __: object) -> None:
        if message["kind"] == "build":
            self._build()
        elif message["kind"] == "restore":
            self._restore(*message["values"])

    def _build(self) -> None:
        try:
            self.box.children = [self, self._work.widget]
        except Exception as error:  # An observer's exception would appear nowhere.
            self.box.children = [self, w.Label(f"This panel could not be shown ({type(error).__name__}: {error}).")]

    def _restore(self, parts: Any) -> None:
        before = self._work.kept()
        problems = self._bring_back(parts) if parts else []
        self.send({"restored": self._work.kept() != before, "problems": problems})
        self._listening = True
        self._sent, self._whole, self.in_use = dict(self._work.kept()), True, self.in_use or bool(parts)

    def _bring_back(self, parts: Any) -> list[str]:
        listening, self._listening = self._listening, False
        try:
            return self._work.bring_back(parts)
        except Exception:  # Whatever a browser holds, the page must work.
            logging.getLogger("relnb").debug("Not restored", exc_info=True)
            return [DAMAGED]
        finally:
            self._listening = listening

    def _keep(self) -> None:
        if not self._listening or (parts := dict(self._work.kept())) == self._sent:
            return
        self.send(self._changes(parts))
        self._sent, self.in_use = parts, True

    def _changes(self, parts: Parts) -> dict[str, Any]:
        """A page that is as it opened has nothing to keep."""
        names = [] if parts == self._start else list(parts)
        every, self._whole = self._whole, not names
        return {"parts": {n: parts[n] for n in names if every or self._sent.get(n, ...) != parts[n]}, "names": names}


class ShelfKeeper(Keeper):
    """Keeps the products in one record for all the dashboards' addresses, and takes in what those once kept apart."""

    is_shelf = traitlets.Bool(default_value=True).tag(sync=True)

    def _hear(self, _: object, message: dict[str, Any], __: object) -> None:
        if message["kind"] not in ("import", "open"):
            return super()._hear(_, message, __)
        shelf: Any = self._work
        if message["kind"] == "open":
            self.send({"restored": False, "problems": shelf.open_link(*message["values"])})
            return None
        try:
            self.send({"imported": True, "problems": shelf.take_earlier(message["values"])})
        except Exception:  # Whatever a browser holds, the page must work.
            logging.getLogger("relnb").debug("Not imported", exc_info=True)
            self.send({"imported": False, "problems": [DAMAGED]})


class CourseKeeper(Keeper):
    """Keeps a cell's questions in the one record of the course, which other cells and other tabs change too."""

    questions = traitlets.List[Any]().tag(sync=True)
    _work: Any

    def _hear(self, _: object, message: dict[str, Any], __: object) -> None:
        if message["kind"] == "learn":
            self._learn(*message["values"])
        elif message["kind"] == "join":
            self._join(*message["values"])
        else:
            super()._hear(_, message, __)

    def _learn(self, parts: Parts) -> list[str]:
        self._work.answers.in_browser = parts
        return self._bring_back(parts)

    def _join(self, parts: Parts | None, visit: str, lesson: int) -> None:
        """Only the first cell's copy of the record counts: a later one may be older than an answer just given."""
        answers, titles = self._work.answers, {question["title"] for question in self.questions}
        is_first, answers.visit, answers.lesson = answers.visit != visit, visit, lesson
        problems = self._learn(parts) if is_first and parts is not None else []
        self.send({"restored": any(a.begun and a.exercise in titles for a in answers.own()), "problems": problems})
        self._listening = True
        self._keep()

    def _keep(self) -> None:
        answers = self._work.answers
        parts = answers.kept()
        new = {key: part for key, part in parts.items() if answers.in_browser.get(key) != part}
        if self._listening and new:
            self.send({"parts": new})
            answers.in_browser = parts
