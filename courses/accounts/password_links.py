"""Links that set a password. Each works once, expires, and dies when the password or the address changes."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import Signal
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from courses.accounts.addresses import confirm_address, may_be_mailed
from courses.accounts.codes import digest, new_code, tidy_code
from courses.accounts.manageable_accounts import manageable_by
from courses.models.account import PasswordLink

HANDED_OUT_LIFE = timedelta(days=14)
MAILED_LIFE = timedelta(hours=2)

link_redeemed = Signal()  # with `account`, inside the transaction that sets its password


class Issued(NamedTuple):
    account: User
    url: str
    expires_at: datetime


def issue_links(request: HttpRequest, accounts: Iterable[User], issuer: User | None) -> list[Issued]:
    """Earlier links stay good, so that a second download does not spoil the slips already handed out."""
    now = timezone.now()
    expires_at = now + (HANDED_OUT_LIFE if issuer else MAILED_LIFE)
    secrets = {account: new_code(groups=5) for account in accounts}
    PasswordLink.objects.filter(expires_at__lte=now).delete()
    PasswordLink.objects.bulk_create(
        PasswordLink(
            user=account, digest=digest(secret), stamp=_stamp(account), issuer=issuer, expires_at=expires_at
        )
        for account, secret in secrets.items()
    )
    return [
        Issued(account, request.build_absolute_uri(reverse("set-password", args=[secret])), expires_at)
        for account, secret in secrets.items()
    ]


def live_link(secret: str) -> PasswordLink | None:
    """The issuer's right is checked again, since the account may have joined some course's staff meanwhile."""
    links = PasswordLink.objects.filter(digest=digest(tidy_code(secret)), expires_at__gt=timezone.now())
    link = links.select_related("user", "issuer").first()
    if link is None or link.stamp != _stamp(link.user):
        return None
    if link.issuer is None:
        return link if may_be_mailed(link.user) else None
    return link if manageable_by(link.issuer).filter(pk=link.user_id).exists() else None


def redeem(link: PasswordLink, password: str) -> bool:
    """Sets the password. Returns False if another request used the link first."""
    link.user.set_password(password)  # slow, so not inside the transaction
    with transaction.atomic():
        if not PasswordLink.objects.filter(pk=link.pk).delete()[0]:
            return False
        link.user.save(update_fields=["password"])
        if link.issuer is None:
            confirm_address(link.user)
        link.user.password_links.all().delete()
        link_redeemed.send(PasswordLink, account=link.user)
    return True


def _stamp(account: User) -> str:
    return salted_hmac("password link", f"{account.password} {account.email}", algorithm="sha256").hexdigest()
