"""An instructor corrects the name or the email address of someone in their course."""

from collections.abc import Mapping

from django.contrib.auth.models import User

from courses.accounts.addresses import note_given_by
from courses.accounts.manageable_accounts import UNCLAIMED, is_local, manageable_by, renamable_by
from courses.accounts.usernames import free_username, taken_usernames
from courses.models import Course
from courses.rules import audit

NAMES = ("first_name", "last_name")
CORRECTABLE = (*NAMES, "email")


def correctable_by(instructor: User, account: User) -> tuple[str, ...]:
    """A password link goes to the address, so changing that takes the right to get such a link."""
    if manageable_by(instructor).filter(pk=account.pk).exists():
        return CORRECTABLE
    return NAMES if renamable_by(instructor).filter(pk=account.pk).exists() else ()


def why_not_correctable(account: User, allowed: tuple[str, ...]) -> str:
    """Why some of the account's details are read-only. Empty if all may be corrected."""
    if allowed == CORRECTABLE:
        return ""
    if hasattr(account, "lms"):
        return "The name and the address come from the LMS. Correct them there."
    if not allowed:
        return (
            "Only an administrator can correct the name and the address, since this account belongs to staff "
            "or is used in someone else's course."
        )
    if not account.is_active or not is_local(account):
        return (
            "This account cannot sign in with a password, so only an administrator can correct its address."
        )
    return (
        "Only an administrator can correct the address, since password links go to it, and this account "
        "was not made for a course of yours or is used in someone else's."
    )


def correct(instructor: User, course: Course, account: User, changes: Mapping[str, str]) -> list[str]:
    """Call in a transaction, with changes that `correctable_by` allows. Returns what else follows from them."""
    old_address, consequences = account.email, []
    for name, text in changes.items():
        setattr(account, name, text)
    account.save(update_fields=list(changes))
    if changes.keys() & NAMES:
        audit.record(course.pk, instructor, "Changed the name.", [account.pk])
    if "email" in changes:
        audit.record(course.pk, instructor, "Changed the email address.", [account.pk])
        note_given_by(instructor, account)
        if account.password_links.all().delete()[0]:
            consequences.append("Their earlier password links no longer work.")
        if _follow_address(account, old_address):
            audit.record(course.pk, instructor, "Changed the username with the address.", [account.pk])
            consequences.append(f"Their username is now {account.username}.")
    return consequences


def _follow_address(account: User, old_address: str) -> bool:
    """A username that was made of a wrong address is corrected with it, unless someone has signed in with it."""
    old, new = old_address.lower(), account.email.lower()
    if not new or new == old or account.username != free_username(old, set()):
        return False
    if not User.objects.filter(UNCLAIMED, pk=account.pk).exists():
        return False
    account.username = free_username(new, taken_usernames())
    account.save(update_fields=["username"])
    return True
