"""Email addresses: whose account one opens, and when a password link may be mailed to it.

An instructor could give a student's account an address of their own, and wait until the student is some course's
assistant. So an address that an instructor gave is worth no more than a link from them, until whoever has the
account's present password has used that address.
"""

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.db.models import Q

from courses.accounts.manageable_accounts import local_accounts, manageable_by
from courses.models.account import AccountOrigin


def username_for(typed: str) -> str:
    """The username of the account that a username or an address means.

    Case makes no difference, unless it tells two apart.

    An address that several accounts share means none of them, since each try must count against one account.
    """
    accounts = User.objects.filter(is_active=True).exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX)
    for meant in (Q(username=typed), Q(username__iexact=typed), Q(email__iexact=typed)):
        if found := list(accounts.filter(meant).values_list("username", flat=True)[:2]):
            return found[0] if len(found) == 1 else typed
    # Or the counts of tries would show that there is no such account. Lowering can lengthen a text.
    return typed.lower()[: len(typed)]


def is_taken(name: str, *, other_than: int | None = None) -> bool:
    """Whether a username or an address is how someone signs in already."""
    others = local_accounts().exclude(pk=other_than or 0)
    return others.filter(Q(username__iexact=name) | Q(email__iexact=name)).exists()


def note_given_by(instructor: User, account: User) -> None:
    given = "" if instructor.is_superuser else account.email
    AccountOrigin.objects.filter(user=account).update(
        given_address=given, address_giver=instructor if given else None, address_proof=""
    )


def confirm_address(account: User) -> None:
    """Call when someone has signed in with the address, or set the password through it."""
    origin = AccountOrigin.objects.filter(user=account, given_address=account.email)
    origin.update(address_proof=account.get_session_auth_hash())


def may_be_mailed(account: User) -> bool:
    if not local_accounts().filter(pk=account.pk).exists():
        return False
    origin = AccountOrigin.objects.filter(user=account, given_address=account.email).first()
    if origin is None or not origin.given_address or origin.address_proof == account.get_session_auth_hash():
        return True
    giver = origin.address_giver
    return giver is not None and manageable_by(giver).filter(pk=account.pk).exists()
