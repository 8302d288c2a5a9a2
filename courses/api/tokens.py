"""Making, finding and revoking tokens. A person makes only their own, so no one can act in another's name."""

import secrets
from datetime import datetime, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils import timezone

from courses.accounts.codes import digest
from courses.accounts.password_links import link_redeemed
from courses.api.models import Token
from courses.models import Course, Enrolment, Role
from courses.models.lookups import get_or_none
from courses.rules import audit
from courses.rules.access import role_in

RANKS = (Role.INSTRUCTOR, Role.ASSISTANT, Role.STUDENT)  # from the highest
LMS_TRUST = timedelta(days=1)  # as long as the session that a launch begins


def roles_within(user: User, course: Course, highest: str = Role.INSTRUCTOR) -> tuple[Role, ...]:
    """The roles up to `highest` in which this person may act now, from the highest. Empty for an outsider."""
    own = role_in(user, course.pk)
    return RANKS[max(RANKS.index(own), RANKS.index(Role(highest))) :] if own else ()


def lacks_word_of_lms(token: Token) -> bool:
    """An LMS takes roles away in silence, so its people's tokens need a recent launch or roster."""
    if not hasattr(token.owner, "lms"):
        return False
    return not Enrolment.objects.filter(
        course=token.course_id,
        user=token.owner_id,
        user__lms__platform__is_active=True,
        lms__confirmed_at__gt=timezone.now() - LMS_TRUST,
    ).exists()


def find(secret: str) -> Token | None:
    return get_or_none(Token.objects.select_related("owner__lms", "course").filter(digest=digest(secret)))


def usable(tokens: QuerySet[Token]) -> QuerySet[Token]:
    return tokens.filter(revoked_at=None).exclude(expires_at__lte=timezone.now())


@transaction.atomic
def issue(owner: User, course: Course, role: str, name: str, expires_at: datetime | None = None) -> str:
    """Returns the secret, which is stored nowhere."""
    secret = f"pg_{secrets.token_urlsafe(32)}"
    token = course.api_tokens.create(
        owner=owner, role=role, name=name, expires_at=expires_at, digest=digest(secret), prefix=secret[:9]
    )
    until = f", until {course.write_time(expires_at)}" if expires_at else ""
    _record(token, owner, f"Made the API token {token} with the {role} role{until}.")
    return secret


@transaction.atomic
def revoke(token: Token, actor: User) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        _record(token, actor, f"Revoked the API token {token} with the {token.role} role.")


@receiver(link_redeemed)
def _password_set_by_link(account: User, **_: Any) -> None:
    """Someone else may have had the account, so its tokens end."""
    for token in usable(Token.objects.filter(owner=account)):
        revoke(token, account)


def _record(token: Token, actor: User, text: str) -> None:
    is_students = roles_within(token.owner, token.course) == (Role.STUDENT,)
    audit.record(token.course_id, actor, text, [token.owner_id if is_students else None])
