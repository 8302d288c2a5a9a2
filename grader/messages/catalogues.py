"""The language that messages are shown in, and its gettext catalogue."""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

DOMAIN = "parsegrade"
FOLDER = __file__.removesuffix("catalogues.py") + "locale"  # holds LANGUAGE/LC_MESSAGES/parsegrade.mo

ENGLISH = gettext.NullTranslations()

_language = ContextVar("language", default="en")


@contextmanager
def in_language(language: str) -> Iterator[None]:
    """Shows messages in this language within the block. What its catalogue lacks stays English."""
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def catalogue(language: str | None = None) -> gettext.NullTranslations:
    language = language or _language.get()
    return ENGLISH if language == "en" else _load(FOLDER, language)


@lru_cache(maxsize=32)
def _load(folder: str, language: str) -> gettext.NullTranslations:
    return gettext.translation(DOMAIN, folder, [language], fallback=True)
