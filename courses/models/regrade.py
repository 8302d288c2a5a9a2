"""Grading the submissions to an exercise again, after it was corrected."""
