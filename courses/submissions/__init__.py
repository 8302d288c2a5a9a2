"""A student's work, from the draft through grading to the gradebook."""
