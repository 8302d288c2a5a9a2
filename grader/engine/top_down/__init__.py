"""Top-down parsing with one symbol of lookahead."""
