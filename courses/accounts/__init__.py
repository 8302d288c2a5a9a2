"""Accounts, rosters and personal data."""
