"""Plots that each show the one idea of a lesson's step."""
