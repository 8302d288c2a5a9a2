"""Secrets that people read from a slide or a slip of paper, and type."""

import re
import unicodedata

from django.utils.crypto import get_random_string

_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"  # without look-alikes; nearly 5 bits each
_GROUP = 4


def new_code(groups: int) -> str:
    return tidy_code(get_random_string(groups * _GROUP, _ALPHABET))


def tidy_code(typed: str) -> str:
    """Case, spaces and dashes make no difference."""
    plain = re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKC", typed).lower())
    return "-".join(plain[start : start + _GROUP] for start in range(0, len(plain), _GROUP))
