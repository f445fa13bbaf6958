"""Declarations only: each lesson's and dashboard's panels. The mechanism is in `relnb.widgets`."""

from relnb.course.exercises.marking import Problem
from relnb.moved import names_that_left
from relnb.panels.exercises import Exercise, Exercises, Predict, Recall

__all__ = ["Exercise", "Exercises", "Predict", "Problem", "Recall"]
__getattr__ = names_that_left(__name__)
