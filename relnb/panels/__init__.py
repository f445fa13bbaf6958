"""One Panel mechanism, and a short declaration for each panel."""

from relnb.panels.dashboard import Dashboard
from relnb.panels.fields import Choice, Number, Numbers, Percent, Seed, decades, steps
from relnb.panels.panel import Panel
from relnb.panels.practice import Exercises
from relnb.panels.sheet import Rows

__all__ = [
    "Choice",
    "Dashboard",
    "Exercises",
    "Number",
    "Numbers",
    "Panel",
    "Percent",
    "Rows",
    "Seed",
    "decades",
    "steps",
]
