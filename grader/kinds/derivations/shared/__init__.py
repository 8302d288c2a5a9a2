"""What the kinds about derivations and trees share."""
