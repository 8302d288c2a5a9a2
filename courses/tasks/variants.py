"""Prepares students' grammars ahead of time."""
