"""Results to charts, and charts to matplotlib axes. No widget."""

# Each topic's module registers its charts as it is imported.
from relnb.plots import (  # noqa: F401
    acceleration,
    basics,
    burn_in,
    early_failures,
    life,
    life_statistics,
    qualification,
    rates,
    repeated_tests,
    wear_out,
)
from relnb.plots.chart import charts
from relnb.plots.jobs import further, product  # noqa: F401
from relnb.plots.steps import life as life_steps  # noqa: F401

__all__ = ["charts"]
