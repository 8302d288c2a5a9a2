"""Parsers at work: their moves, their traces, and what they build."""
