"""Item sets as a lecture builds them, step by step, and what is built from wrong ones."""
