"""`charts`, with every result's charts registered."""

from relnb.plots import basics, iec, life, rates
from relnb.plots.chart import charts

__all__ = ["basics", "charts", "iec", "life", "rates"]
