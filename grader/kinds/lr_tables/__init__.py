"""LR tables and their conflicts."""
