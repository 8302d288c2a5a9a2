"""Our signing keys. Platforms cache them, so a key is published before it signs, and after."""

from datetime import timedelta
from typing import Any

from django.utils import timezone
from pylti1p3.dynamic_registration import generate_key_pair
from pylti1p3.registration import Registration

from courses.lti.models import SigningKey

NOTICE = timedelta(days=1)
FAREWELL = timedelta(days=7)


def rotate() -> SigningKey:
    private, public = generate_key_pair(2048)
    wait = NOTICE if SigningKey.objects.exists() else timedelta()
    return SigningKey.objects.create(private_pem=private, public_pem=public, signs_from=timezone.now() + wait)


def signing_key() -> SigningKey:
    """The key in use. If it has been deleted, as after a leak, the next takes over at once."""
    keys = SigningKey.objects.all()
    return keys.filter(signs_from__lte=timezone.now()).first() or keys.last() or rotate()


def published_keys() -> list[SigningKey]:
    keys, long_ago = [], timezone.now() - FAREWELL
    for key in SigningKey.objects.all():  # newest first
        keys.append(key)
        if key.signs_from < long_ago:
            break
    return keys or [rotate()]


def public_jwk(key: SigningKey) -> dict[str, Any]:
    return dict(Registration.get_jwk(key.public_pem))
