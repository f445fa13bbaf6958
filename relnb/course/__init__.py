"""The course: its pages, its exercises and the published values."""
