"""Regrading. A preview grades each submission once and stores proposals; the run only makes them results."""
