"""Seeded exercises for each lesson."""

from relnb.course.exercises import lives, plans, rates
from relnb.course.exercises.problem import Exercise

LESSONS: dict[int, tuple[Exercise, ...]] = {**rates.LESSONS, **lives.LESSONS, **plans.LESSONS}
