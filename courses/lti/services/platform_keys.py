"""A platform's public keys, kept for an hour."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

import jwt
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPublicKey
from django.utils import timezone

from courses.lti.claims import exact
from courses.lti.models import Platform
from courses.lti.services.connector import reading_answers
from courses.lti.services.transport import PlatformError, Transport

_FRESH = timedelta(hours=1)
_USABLE = timedelta(days=1)  # while the platform's key endpoint is down


def keys_named(platform: Platform, kid: str | None) -> list[RSAPublicKey]:
    """A name that we do not know means that the platform has changed its keys."""
    age = timezone.now() - platform.keys_read_at if platform.keys_read_at else _USABLE
    known = _matching(platform.keys, kid) if age < _USABLE else []
    if known and kid and age < _FRESH:
        return known
    try:
        return _matching(_fetch(platform), kid)
    except PlatformError:
        if known:
            return known
        raise


def _fetch(platform: Platform) -> list[dict[str, str]]:
    with Transport(platform.endpoints) as transport, reading_answers():
        keys = [
            {name: exact(key.get(name), 4000) for name in ("kid", "kty", "n", "e")}
            for key in transport.get(platform.keys_url).json()["keys"]
            if key.get("kty") == "RSA" and key.get("use", "sig") == "sig"
        ]
    Platform.objects.filter(pk=platform.pk).update(keys=keys, keys_read_at=timezone.now())
    return keys


def _matching(keys: list[dict[str, Any]], kid: str | None) -> list[RSAPublicKey]:
    found = []
    for key in keys:
        if kid in (None, key["kid"]):
            with suppress(jwt.PyJWTError, ValueError):  # one broken key must not spoil the rest
                found.append(jwt.PyJWK(key, "RS256").key)
    return found
