"""What the kinds share in which a student writes a grammar."""
