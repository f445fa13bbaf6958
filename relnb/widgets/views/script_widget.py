"""A widget whose half in the browser is a script of ours."""

import os
import zlib
from functools import cache
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets
import traitlets

TEMPLATE = "app/jupyter/voila/templates/relnb"
# Scripts load in any order, so a widget that shares another's waits until it has come.
_SHARED = """const shared = ((window.relnbScripts ??= {})[%d] ??= {});
shared.loaded ??= new Promise((done) => (shared.give = done));
"""
_on_the_page: set[str] = set()


def is_served() -> bool:
    """Whether this kernel is behind a Voila page."""
    return "VOILA_BASE_URL" in os.environ or "VOILA_KERNEL_ID" in os.environ


@cache
def shared_layout() -> ipywidgets.Layout:
    """One model for all, as each would be another to fetch. It is made late: a spare kernel has no browser to tell."""
    return ipywidgets.Layout()


def text_of(*paths: str) -> str:
    return "".join(files("relnb").joinpath(path).read_text(encoding="utf-8") for path in paths)


def module(*paths: str, render: str) -> str:
    """The browser's half of any widget of ours, from these files of the package."""
    return text_of(f"{TEMPLATE}/patience.js", *paths) + f"const make = () => patient({render});\nexport default make;\n"


class ScriptWidget(anywidget.AnyWidget):
    """Its `_esm` comes from `module`. A Voila page is loaded once, so there only the first of a kind carries it.

    Each further copy would be sent and compiled, and its `_css` would make the browser style the whole page again.
    """

    _anywidget_id = traitlets.Unicode().tag(sync=True)

    def __init_subclass__(cls) -> None:
        for name in {"_esm", "_css"} & set(vars(cls)):
            trait = traitlets.Unicode(vars(cls)[name]).tag(sync=True)
            trait.class_init(cls, name)
            setattr(cls, name, trait)

    def __init__(self, **traits: Any) -> None:
        script: str = self.trait_defaults("_esm")
        if is_served():
            shared = _SHARED % zlib.crc32(script.encode())
            if script in _on_the_page:
                traits.update(_esm=f"{shared}export default async () => (await shared.loaded)();", _css="")
            else:
                traits.update(_esm=f"{script}{shared}shared.give(make);")
                _on_the_page.add(script)
        super().__init__(layout=shared_layout(), _anywidget_id=f"relnb.{type(self).__name__}", **traits)

    def add_traits(self, **traits: Any) -> None:
        """anywidget adds these to every widget, and to add any makes a new class."""
        if new := {name: trait for name, trait in traits.items() if not self.has_trait(name)}:
            super().add_traits(**new)
