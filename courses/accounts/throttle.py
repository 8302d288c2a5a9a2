"""Rations tries. The count is in the database, so that all web processes share it."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import Min
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from courses.models.account import Strike


class Ration(NamedTuple):
    subject: str
    tries: int
    seconds: int

    @property
    def key(self) -> str:
        return salted_hmac("ration", self.subject, algorithm="sha256").hexdigest()


def visitor_rations(request: HttpRequest, purpose: str) -> list[Ration]:
    """A lecture hall shares one address, so its ration is large and soon renewed, and spares the signed in."""
    if request.user.is_authenticated:
        return [Ration(f"{purpose} user {request.user.pk}", 10, 600)]
    address = Ration(f"{purpose} address {request.META.get('REMOTE_ADDR')}", 1000, 60)
    browser = request.META.get("CSRF_COOKIE")
    return [address, Ration(f"{purpose} browser {browser}", 10, 600)] if browser else [address]


def seconds_to_wait(rations: list[Ration]) -> int:
    now, waits = timezone.now(), [0]
    for ration in rations:
        strikes = Strike.objects.filter(key=ration.key, expires_at__gt=now)
        if strikes.count() >= ration.tries and (first := strikes.aggregate(at=Min("expires_at"))["at"]):
            waits.append(int((first - now).total_seconds()) + 1)
    return max(waits)


def spend(rations: list[Ration]) -> None:
    now = timezone.now()
    Strike.objects.filter(expires_at__lte=now).delete()
    Strike.objects.bulk_create(
        Strike(key=ration.key, expires_at=now + timedelta(seconds=ration.seconds)) for ration in rations
    )
