"""Derivations, handles and ambiguity, for any context-free grammar."""
