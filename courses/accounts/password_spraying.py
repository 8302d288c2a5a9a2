"""Rations one password that is tried on many accounts, which no account's own count of failures would notice.

Only that password is held back, never an address: classmates behind it have other passwords.
"""

from django.utils.crypto import salted_hmac

from courses.accounts.throttle import Ration, seconds_to_wait, spend

ACCOUNTS_FROM_ONE_ADDRESS = 10
ACCOUNTS_FROM_ALL_ADDRESSES = 30
SECONDS = 15 * 60


def password_wait(password: str, address: str | None) -> int:
    """The seconds until it may be tried again, or 0."""
    return seconds_to_wait(_rations(password, address))


def count_wrong_password(password: str, address: str | None, username: str) -> None:
    """Counts a wrong password once for each account, however often its owner repeats a mistake."""
    for ration in _rations(password, address):
        if not seconds_to_wait([counted := Ration(f"{ration.subject} on {username}", 1, SECONDS)]):
            spend([ration, counted])


def _rations(password: str, address: str | None) -> list[Ration]:
    # A wrong password is often nearly right. So few bits are kept that countless others fit them too.
    bits = salted_hmac(__name__, password, algorithm="sha256").hexdigest()[:4]
    return [
        Ration(f"password {bits} from {address}", ACCOUNTS_FROM_ONE_ADDRESS, SECONDS),
        Ration(f"password {bits}", ACCOUNTS_FROM_ALL_ADDRESSES, SECONDS),
    ]
