"""Sums up a class's work on each exercise, so that the overview only has to read."""
