"""Context-free grammars and what follows from their rules: nullable, FIRST, FOLLOW, useless symbols."""
