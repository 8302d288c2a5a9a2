"""What django-axes counts wrong passwords by, and what it then shows.

A lecture hall shares one address, so failures count for one account at one address. A classmate shares that
address too, so a browser in which the account has signed in before has a count of its own.
"""

import math
import secrets
from collections.abc import Callable, Mapping
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Any

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_logged_in
from django.db.models import Min, QuerySet, Sum
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

COOKIE = "parsegrade_browser"  # a random name, then a proof for each account that has signed in here
TRIES_AT_ONE_ADDRESS = 5
TRIES_AT_ALL_ADDRESSES = 50

_ACCOUNTS_REMEMBERED = 10
_COOKIE_SECONDS = 365 * 24 * 3600

Credentials = Mapping[str, Any] | None


def counted_name(request: HttpRequest, credentials: Credentials) -> str:
    username = str((credentials or {}).get("username") or "")
    if not is_known_browser(request, username):
        return username
    # The form refuses a username this long, so no one can type another browser's name.
    return f"{username:<160}{_proof(request.COOKIES[COOKIE].partition('.')[0], username)}"


def is_known_browser(request: HttpRequest, username: str) -> bool:
    """Whether the account has signed in here before."""
    browser, *proofs = request.COOKIES.get(COOKIE, "").split(".")
    expected = _proof(browser, username)
    return any(constant_time_compare(proof, expected) for proof in proofs)


def counted_address(request: HttpRequest) -> str | None:
    """The address by which failures are counted. One IPv6 subscriber has a whole /64."""
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return None
    if isinstance(address, IPv6Address):
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False).network_address)
    return str(address)


def failure_limit(request: HttpRequest, credentials: Credentials) -> int:
    everywhere = _failures(request, credentials).aggregate(count=Sum("failures_since_start"))["count"] or 0
    return TRIES_AT_ONE_ADDRESS if everywhere < TRIES_AT_ALL_ADDRESSES else 0


def locked_out(request: HttpRequest, response: Any, credentials: Credentials) -> HttpResponse:
    """The sign-in page again, with the time to wait in place of its error."""
    failures, now = _failures(request, credentials), timezone.now()
    if failure_limit(request, credentials):
        failures = failures.filter(ip_address=counted_address(request))
    since = failures.aggregate(first=Min("attempt_time"))["first"] or now
    seconds = max(1, math.ceil((since + settings.AXES_COOLOFF_TIME - now).total_seconds()))
    form = response.context_data["form"]
    form.errors.clear()
    form.add_error(
        None,
        f"Too many wrong passwords were tried for this account. Try again in {seconds} seconds. "
        "If that was not you, a browser in which you have signed in before still works.",
    )
    page = render(request, response.template_name, response.context_data, status=429)
    page["Retry-After"], page["Cache-Control"] = seconds, "no-store"
    return page


class KnownBrowserMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if username := getattr(request, "signed_in_as", None):
            response.set_cookie(
                COOKIE,
                _remembering(request.COOKIES.get(COOKIE, ""), username),
                max_age=_COOKIE_SECONDS,
                secure=settings.SESSION_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response


@receiver(user_logged_in)
def _signed_in(request: HttpRequest, user: User, **_: Any) -> None:
    if user.has_usable_password():
        vars(request)["signed_in_as"] = user.username


def _remembering(cookie: str, username: str) -> str:
    browser, *proofs = cookie.split(".") if cookie else [secrets.token_hex(16)]
    newest_first = dict.fromkeys([_proof(browser, username), *proofs])
    return ".".join([browser, *list(newest_first)[:_ACCOUNTS_REMEMBERED]])


def _proof(browser: str, username: str) -> str:
    return salted_hmac("known browser", f"{browser}.{username}", algorithm="sha256").hexdigest()[:32]


def _failures(request: HttpRequest, credentials: Credentials) -> QuerySet[AccessAttempt]:
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    return AccessAttempt.objects.filter(username=counted_name(request, credentials), attempt_time__gte=since)
