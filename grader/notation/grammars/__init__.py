"""Grammars as authors write them, and the conventions that go with them."""
