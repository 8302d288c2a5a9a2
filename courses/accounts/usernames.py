"""Usernames for new accounts. Two never differ in case alone."""

import re
from itertools import count

from django.contrib.auth.models import User


def taken_usernames() -> set[str]:
    return {username.lower() for username in User.objects.values_list("username", flat=True)}


def free_username(wanted: str, taken: set[str]) -> str:
    plain = re.sub(r"[^\w.@+-]", "", wanted)  # an email address may have an apostrophe
    numbered = (plain if number == 1 else f"{plain[:140]}-{number}" for number in count(1))
    return next(username for username in numbered if username.lower() not in taken)
