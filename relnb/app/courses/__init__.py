"""What is done with a course: it is started, checked, printed, and given its way around."""
