"""Ids and positions that arrive as text."""

import re

_NUMBER = re.compile("[0-9]{1,18}")  # fits the databases' 64 bits


def read_number(text: str | None) -> int | None:
    return int(text) if text and _NUMBER.fullmatch(text) else None


def read_id(text: str | None) -> int:
    """0, which no row has, for what is no id."""
    return read_number(text) or 0
