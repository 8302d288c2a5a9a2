"""The LR(0), SLR(1), LALR(1) and LR(1) automata, and their tables."""
