"""Grammars that a student writes."""
