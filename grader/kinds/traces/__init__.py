"""The steps of a parser on one string."""
