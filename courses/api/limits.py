"""Limits each token's requests. The count is in the database, which every process shares."""

import math
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Case, DateTimeField, F, Q, When

from courses.api.errors import ApiError
from courses.api.models import Token

_MINUTE = timedelta(minutes=1)


def count_request(token: Token, now: datetime) -> None:
    """A minute begins with the first request after the last one has ended."""
    limit = settings.API_REQUESTS_PER_MINUTE
    # A flood that is already over the limit takes no write lock from the graders.
    may_fit = token.requests < limit or token.minute_began_at <= now - _MINUTE
    if may_fit and _count(token, limit, now):
        return
    seconds = max(1, math.ceil((token.minute_began_at + _MINUTE - now).total_seconds()))
    message = f"This token has made {limit} requests within a minute. Try again in {seconds} s."
    raise ApiError(429, "too-many-requests", message, headers={"Retry-After": str(seconds)})


def _count(token: Token, limit: int, now: datetime) -> int:
    """Returns 1 if the request fitted."""
    has_ended = Q(minute_began_at__lte=now - _MINUTE)
    return Token.objects.filter(has_ended | Q(requests__lt=limit), pk=token.pk).update(
        requests=Case(When(has_ended, then=1), default=F("requests") + 1),
        minute_began_at=Case(
            When(has_ended, then=now), default=F("minute_began_at"), output_field=DateTimeField()
        ),
        used_at=now,
    )
