"""FIRST, FOLLOW, LL tables, and the classes that a grammar is in."""
