"""Where accounts come from, and how their passwords are set."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.signals import post_save
from django.dispatch import receiver

from courses.models.course import Course, Enrolment, Role


class AccountOrigin(models.Model):
    """The course for which an account was made. One made by an administrator or an LMS has no origin."""

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="origin"
    )
    course = models.ForeignKey(Course, models.SET_NULL, null=True, related_name="+")
    is_self_made = models.BooleanField(default=False)  # with a join code, so no one has checked its name
    has_been_staff = models.BooleanField(default=False)
    # An email address that an instructor has corrected. See courses/accounts/addresses.py.
    given_address = models.CharField(max_length=254, blank=True, default="")
    address_giver = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    address_proof = models.CharField(
        max_length=64, blank=True, default=""
    )  # of the password it was used with

    def __str__(self) -> str:
        return f"Origin of {self.user}"


@receiver(post_save, sender=Enrolment)
def _enrolment_saved(instance: Enrolment, raw: bool, **_: Any) -> None:
    """Remembers that an account has been staff, or an instructor could demote a colleague, and then reset their
    password as a student's.
    """
    if instance.role != Role.STUDENT and not raw:
        AccountOrigin.objects.filter(user=instance.user_id).update(has_been_staff=True)


class PasswordLink(models.Model):
    """Lets its holder set an account's password, once. See courses/accounts/password_links.py."""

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
