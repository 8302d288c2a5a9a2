"""The pages on which people set or reset their passwords."""

import logging
from contextlib import suppress

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.models import User
from django.core.mail import get_connection, send_mail
from django.core.mail.backends.base import BaseEmailBackend
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from courses.accounts.addresses import may_be_mailed
from courses.accounts.manageable_accounts import local_accounts
from courses.accounts.password_links import issue_links, live_link, redeem
from courses.accounts.throttle import Ration, seconds_to_wait, spend, visitor_rations
from courses.models import Course
from courses.rules.access import STAFF, Visitor, has_role

logger = logging.getLogger(__name__)


def landing(user: Visitor) -> str:
    if user.is_superuser and not Course.objects.exists():
        return reverse("admin:courses_course_add")
    return reverse("admin:index" if has_role(user, STAFF) else "home")


def sign_in_as(request: HttpRequest, account: User) -> None:
    login(request, account, backend=settings.AUTHENTICATION_BACKENDS[-1])


class ForgottenForm(forms.Form):
    account = forms.CharField(label="Username or email address", max_length=254)


@never_cache
def forgotten(request: HttpRequest) -> HttpResponse:
    """The answer is the same whether or not there is such an account."""
    form = ForgottenForm(request.POST or None)
    is_sent, status = False, 200
    if settings.EMAIL_HOST and form.is_valid():
        if seconds_to_wait(rations := visitor_rations(request, "mail")):
            form.add_error(None, "That is too many requests. Try again in ten minutes.")
            status = 429
        else:
            spend(rations)
            try:
                _mail_links(request, form.cleaned_data["account"])
                is_sent = True
            except OSError as error:  # which SMTP's errors are too
                logger.error("Could not mail a password link: %s", error)
                form.add_error(
                    None, "The mail could not be sent. Try later, or ask your instructor for a link."
                )
                status = 503
    context = {"form": form, "has_mail": bool(settings.EMAIL_HOST), "is_sent": is_sent}
    return render(request, "accounts/forgotten.html", context, status=status)


def _mail_links(request: HttpRequest, typed: str) -> None:
    """Mails a link to each account that was meant.

    Only a failure to connect is raised: any later one would show that there is such an account.
    """
    accounts = local_accounts().filter(Q(username__iexact=typed) | Q(email__iexact=typed)).exclude(email="")
    connection = get_connection()
    try:
        connection.open()
        for account in filter(may_be_mailed, accounts):
            _mail_link(request, account, connection)
    finally:
        with suppress(OSError):
            connection.close()


def _mail_link(request: HttpRequest, account: User, connection: BaseEmailBackend) -> None:
    if seconds_to_wait(rations := [Ration(f"mail to {account.pk}", 3, 900)]):
        return
    (link,) = issue_links(request, [account], None)
    text = render_to_string("accounts/mail.txt", {"link": link})
    try:
        send_mail("Set your Parsegrade password", text, None, [account.email], connection=connection)
    except (OSError, ValueError) as error:  # the latter for an address that cannot be encoded
        logger.error("Could not mail a password link: %s", error)
    else:
        spend(rations)


@never_cache
@sensitive_post_parameters()
def set_password(request: HttpRequest, secret: str) -> HttpResponse:
    """Opening the link does not use it up, since mail scanners open links too."""
    if link := live_link(secret):
        form = SetPasswordForm(link.user, request.POST or None)
        if not form.is_valid():
            return render(request, "accounts/set_password.html", {"form": form, "account": link.user})
        if redeem(link, form.cleaned_data["new_password1"]):
            sign_in_as(request, link.user)
            messages.success(request, f"Your password is set. Your username is {link.user.username}.")
            return redirect(landing(link.user))
    return render(request, "accounts/dead_link.html", status=404)
