"""Ids that arrive as text."""


def read_id(text: str | None) -> int:
    """0, which no row has, for what is no id."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 19 else 0
