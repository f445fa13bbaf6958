"""The plots of the lessons' steps, each of one idea."""
