"""The first accounts of a site, with generated passwords."""

import json
from pathlib import Path

from django.contrib.auth.models import User
from django.db import transaction

from courses.accounts.codes import new_code
from courses.accounts.usernames import free_username, taken_usernames
from courses.config.data_folder import write_private
from courses.embedded.sample import create_sample_course
from grader.service import input_error


def first_administrator(username: str = "admin", email: str = "") -> list[str]:
    """Makes one if the site has none. An account that has the username already is left alone."""
    if existing := User.objects.filter(is_superuser=True, is_active=True).order_by("pk").first():
        return [
            "For a lost password, set PARSEGRADE_DATA to the site's folder and run:",
            f"  parsegrade manage changepassword {existing.username}",
        ]
    password = _password()
    username = free_username(username, taken_usernames())
    User.objects.create_superuser(username, email, password)
    return [
        _sign_in(username, password),
        "",
        "Note this password: it is not shown again. Sign in with it to create your first course.",
    ]


def demo_sign_ins(folder: Path) -> list[str]:
    """The passwords are kept in the data folder, to be shown at each start."""
    path = folder / "sign-ins.json"
    if not User.objects.exists():
        passwords = {"instructor": _password(), "student": _password()}
        write_private(path, json.dumps(passwords))
        with transaction.atomic():
            create_sample_course(
                *(User.objects.create_user(name, password=word) for name, word in passwords.items())
            )
    elif not path.exists():
        raise input_error(
            "launcher.no-demo",
            "{folder} holds a site that is not the demo. Use “parsegrade serve”, or another --data.",
            folder=str(folder),
        )
    passwords = json.loads(path.read_text())
    return [
        _sign_in(
            user.username,
            passwords[user.username] if user.check_password(passwords[user.username]) else "(changed)",
        )
        for user in User.objects.filter(username__in=passwords).order_by("pk")
    ]


def _password() -> str:
    return new_code(groups=4)


def _sign_in(username: str, password: str) -> str:
    return f"  Username: {username:<12} Password: {password}"
