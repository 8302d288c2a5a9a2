"""How pages write a person's name and a share."""

from django.contrib.auth.models import User

from grader.points import rounded


def full_name(user: User | None) -> str:
    return (user.get_full_name() or user.username) if user else ""


def per_cent(share: float) -> str:
    return f"{rounded(100 * share, 0):.0f}%"
