"""Grammars like a model, and exercises on them."""
