"""A form is acted on once, however often a double click or a reload sends it.

Django masks the CSRF token anew for each page. So the same token with the same fields is the same press of a button.
"""

import hashlib
import json
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from courses.models.sent_form import SentForm

RECEIPT_COOKIE = "parsegrade_received"  # tells static/courses/typed.js which form it need no longer keep
REMEMBERED = timedelta(days=7)
ABANDONED = timedelta(minutes=5)  # by then its process has died
WAIT_SECONDS = 20  # of a copy, for the first to finish

_SENT_TWICE = "Your browser sent this form twice. The second copy was ignored."


def mark_done(request: HttpRequest, note: str, destination: str = "") -> None:
    """Marks the form as acted on, for a view that acts and does not redirect, as when it shows a secret.

    A copy gets `note` at `destination`.
    """
    vars(request)["done"] = {"note": note, "destination": destination or request.get_full_path()}


def receipt_of(request: HttpRequest) -> str:
    """Names the page whose form this request carries. Empty if it carries none."""
    return request.POST["csrfmiddlewaretoken"][:16] if _is_from_a_page(request) else ""


def secret_of(user: User, purpose: str) -> str:
    """64 hexadecimal digits that belong to one account of one site."""
    account = f"{user.pk} {user.date_joined.timestamp()}"
    return salted_hmac(f"{__name__}.{purpose}", account, algorithm="sha256").hexdigest()


class SentFormsMiddleware:
    """Comes after the CSRF check and the messages."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if claimed := getattr(request, "claimed_form", None):
            _settle(request, response, claimed)
        return response

    def process_view(self, request: HttpRequest, *view: object) -> HttpResponse | None:
        if not _is_from_a_page(request) or not isinstance(request.user, User):
            return None
        form = SentForm(sender=secret_of(request.user, "sender")[:32], digest=_digest(request, request.user))
        give_up_at = time.monotonic() + WAIT_SECONDS
        while not _claim(form):
            if first := SentForm.objects.filter(pk=form.pk, is_done=True).first():
                messages.info(request, first.note or _SENT_TWICE)
                return _with_receipt(request, HttpResponseRedirect(first.destination))
            if time.monotonic() >= give_up_at:
                return render(request, "409.html", status=409)
            time.sleep(0.1)
        vars(request)["claimed_form"] = form
        return None


def _is_from_a_page(request: HttpRequest) -> bool:
    """Our scripts send the cookie's token, which is shorter. They may repeat themselves."""
    is_form = request.method == "POST" and "HX-Request" not in request.headers
    return is_form and len(request.POST.get("csrfmiddlewaretoken", "")) == CSRF_TOKEN_LENGTH


def _digest(request: HttpRequest, user: User) -> str:
    """Keyed, since a form may hold a password."""
    files = []
    for name in request.FILES:
        for upload in request.FILES.getlist(name):
            content = hashlib.sha256()
            for chunk in upload.chunks():
                content.update(chunk)
            upload.seek(0)
            files.append([name, upload.name, content.hexdigest()])
    sent = json.dumps([user.pk, request.get_full_path(), sorted(request.POST.lists()), files])
    return salted_hmac(__name__, sent, algorithm="sha256").hexdigest()


def _claim(form: SentForm) -> bool:
    form.began_at = now = timezone.now()
    try:
        with transaction.atomic():
            abandoned = Q(is_done=False, began_at__lt=now - ABANDONED)
            SentForm.objects.filter(abandoned | Q(began_at__lt=now - REMEMBERED)).delete()
            form.save(force_insert=True)
    except IntegrityError:
        return False
    return True


def _settle(request: HttpRequest, response: HttpResponse, form: SentForm) -> None:
    """A form that was refused, or only answered, may be sent again."""
    done = getattr(request, "done", None) if response.status_code < 400 else None
    if not done and isinstance(response, HttpResponseRedirect) and not _is_refusal(request, response):
        done = {"destination": response.url}
    if not done:
        SentForm.objects.filter(pk=form.pk).delete()
        return
    with transaction.atomic():
        # A program may use one token for many requests, and come back to an earlier one.
        SentForm.objects.filter(sender=form.sender, is_done=True, note="").delete()
        SentForm.objects.filter(pk=form.pk).update(is_done=True, **done)
    _with_receipt(request, response)


def _is_refusal(request: HttpRequest, response: HttpResponseRedirect) -> bool:
    told: Any = messages.get_messages(request)
    has_error = any(message.level == messages.ERROR for message in told)
    told.used = False  # they are still to be shown
    return has_error or response.url.startswith((reverse("sign-in"), reverse("admin:login")))


def _with_receipt(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    receipt = receipt_of(request)
    response.set_cookie(
        RECEIPT_COOKIE, receipt, max_age=REMEMBERED, secure=settings.SESSION_COOKIE_SECURE, samesite="Lax"
    )
    return response
