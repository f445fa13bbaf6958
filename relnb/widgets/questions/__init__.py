"""Exercises and predictions on a page, and the record of a trainee's answers."""
