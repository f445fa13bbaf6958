"""Semiconductor reliability calculations that show their working."""

__version__ = "0.1.0"
