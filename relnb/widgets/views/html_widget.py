"""A widget for what ipywidgets lacks: pictures with a text alternative, and files both ways."""

from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import traitlets

from relnb.core.checks import InputError
from relnb.core.markup import escape
from relnb.tables import MAX_BYTES
from relnb.widgets.views.script_widget import ScriptWidget, module, text_of
from relnb.widgets.views.upload import Pieces


def script(*more: str, render: str) -> str:
    """The browser's half of a widget: this one's files, then `more`."""
    names = "upload.js", "readout.js", "redraw.js", "html_widget.js", *more
    return module(*(f"widgets/browser/{name}" for name in names), render=render)


class HtmlWidget(ScriptWidget):
    """Shows HTML with pictures between, and reports what is done with the controls in it.

    `actions` maps a message's kind to its handler. "press" gets a button's key and may return
    (file name, bytes) to download; "choose" gets a key and a value; "upload" a name and bytes.
    """

    _esm = script(render="renderHtml")
    _css = text_of(
        "reports/result.css", *(f"widgets/browser/{name}.css" for name in ("panel", "lesson", "grid", "screen"))
    )
    content = traitlets.Dict().tag(sync=True)
    most_bytes = traitlets.Int(MAX_BYTES).tag(sync=True)

    def __init__(self, actions: Mapping[str, Callable[..., Any]], html: str = "") -> None:
        super().__init__(content={"above": html})
        self._actions, self._pieces = actions, Pieces()
        self.on_msg(self._hear)

    def show(self, above: str, pictures: Sequence[tuple[Any, ...]] = (), below: str = "") -> None:
        """A picture is its text alternative, a PNG and, if it has one, its readout."""
        # Everything in one message, so that a number and its plot never disagree.
        # As text, since a blob would take a round trip through the browser's main process.
        start = "data:image/png;base64,"
        shown = [{"about": a, "source": start + b64encode(png).decode(), "readout": more} for a, png, *more in pictures]
        self.content = {"above": above, "pictures": shown, "below": below}

    def _hear(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        try:
            file = self._act(message, buffers)
        except Exception as error:  # An observer's exception would appear nowhere.
            cause = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            self.send({"problem": f"{cause}{error}"})
        else:
            self.send({"file": file[0]} if file else {}, [file[1]] if file else None)

    def _act(self, message: dict[str, Any], buffers: list[memoryview]) -> tuple[str, bytes] | None:
        if message["kind"] != "upload":
            done = self._actions[message["kind"]](*message["values"])
            return done if isinstance(done, tuple) else None
        if (data := self._pieces.add(message, buffers[0])) is not None:
            self._actions["upload"](str(message["name"]), data)
        return None


def button(key: str, label: str, *, enabled: bool = True, current: bool = False) -> str:
    marks = ("" if enabled else " disabled") + (' aria-current="true"' if current else "")
    return f'<button type="button" data-key="{key}"{marks}>{escape(label)}</button>'


def menu(label: str, *items: str, look: str = "", key: str = "") -> str:
    """`key` names a menu whose label changes."""
    key = key or escape(label)
    summary = f'<summary data-key="{key}">{escape(label)}</summary>'
    return f'<details class="rn-menu {look}" data-fold="{key}">{summary}<div>{"".join(items)}</div></details>'


def alert(message: str) -> str:
    return f'<p class="rn-error" role="alert">{escape(message)}</p>'
