"""Where accounts come from, and how their passwords are set."""

from django.conf import settings
from django.db import models

from courses.models.course import Course


class AccountOrigin(models.Model):
    """The course for which an account was made. One made by an administrator or an LMS has no origin."""

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="origin"
    )
    course = models.ForeignKey(Course, models.SET_NULL, null=True, related_name="+")
    is_self_made = models.BooleanField(default=False)  # with a join code, so no one has checked its name

    def __str__(self) -> str:
        return f"Origin of {self.user}"


class PasswordLink(models.Model):
    """Lets its holder set an account's password, once. See courses/accounts/links.py."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="password_links")
    digest = models.CharField(max_length=64, unique=True)  # of the secret, which is not kept
    stamp = models.CharField(max_length=64)  # of the password and the address that the account had
    # None if it was mailed to the account's owner.
    issuer = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"Password link for {self.user}"


class Strike(models.Model):
    """One use of something that is rationed, such as a wrong join code."""

    key = models.CharField(max_length=64, db_index=True)  # a digest, which names no one
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"Strike until {self.expires_at}"
