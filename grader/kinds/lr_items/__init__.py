"""LR items and the automata that are made of them."""
