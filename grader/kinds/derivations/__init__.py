"""Derivations, trees, and the sentences of a language."""
