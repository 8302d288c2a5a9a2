"""Regrades on the workers."""
