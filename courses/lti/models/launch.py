"""People who come from an LMS, and their way in."""

from django.conf import settings
from django.db import models

from courses.lti.models.course import Context, Link
from courses.lti.models.platform import Platform, new_secret


class Person(models.Model):
    platform = models.ForeignKey(Platform, models.PROTECT, related_name="people")
    sub = models.CharField(max_length=255)
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="lms")

    class Meta:
        verbose_name = "LMS identity"
        verbose_name_plural = "LMS identities"
        constraints = [models.UniqueConstraint(fields=["platform", "sub"], name="one_person")]

    def __str__(self) -> str:
        return f"{self.user} at {self.platform}"


class LaunchStage(models.IntegerChoices):
    STARTED = 1
    ANSWERED = 2  # the nonce is spent
    ENTERED = 3


class Launch(models.Model):
    """One way in from an LMS. Each has a row and a cookie of its own, so that tabs do not disturb each other."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    state = models.CharField(max_length=64, unique=True, default=new_secret)
    nonce = models.CharField(max_length=64, default=new_secret)
    stage = models.PositiveSmallIntegerField(choices=LaunchStage, default=LaunchStage.STARTED)
    started_at = models.DateTimeField(auto_now_add=True, db_index=True)
    is_cross_site = models.BooleanField(default=False)  # in a frame where ordinary cookies do not work
    is_new_tab = models.BooleanField(default=False)  # opened from a frame where no cookies work

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    context = models.ForeignKey(Context, models.CASCADE, null=True, related_name="+")
    link = models.ForeignKey(Link, models.CASCADE, null=True, related_name="+")
    deep_linking = models.JSONField(default=dict)  # the platform's settings, if it asks for a choice

    class Meta:
        verbose_name_plural = "launches"

    def __str__(self) -> str:
        return f"Launch from {self.platform}"
