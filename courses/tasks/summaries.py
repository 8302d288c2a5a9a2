"""Sums up the work of a class for the course overview."""
