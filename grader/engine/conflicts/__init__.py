"""The conflicts of an LR table: where they are, what causes them, and how yacc settles them."""
