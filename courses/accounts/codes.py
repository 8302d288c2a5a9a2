"""Secrets that people read from a slide or a slip of paper, and type."""

import hashlib
import re
import unicodedata

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.crypto import get_random_string

from courses.models import Course
from courses.rules import audit

_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"  # without look-alikes; nearly 5 bits each
_GROUP = 4


def new_code(groups: int) -> str:
    return tidy_code(get_random_string(groups * _GROUP, _ALPHABET))


def tidy_code(typed: str) -> str:
    """Case, spaces and dashes make no difference."""
    plain = re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKC", typed).lower())
    return "-".join(plain[start : start + _GROUP] for start in range(0, len(plain), _GROUP))


@transaction.atomic
def set_join_code(actor: User, course: Course, *, is_on: bool) -> None:
    """Switching on makes a new code each time. Its 59 bits are what stops guessing; the ration only adds to that."""
    verb = "Switched off" if not is_on else "Replaced" if course.join_code else "Switched on"
    course.join_code = new_code(groups=3).upper() if is_on else None
    Course.objects.filter(pk=course.pk).update(join_code=course.join_code)
    audit.record(course.pk, actor, f"{verb} the join code.")


def digest(secret: str) -> str:
    """What is stored of a secret. That is long and random, so it needs no salt or slow hash."""
    return hashlib.sha256(secret.encode()).hexdigest()
