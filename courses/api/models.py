"""API tokens, and the idempotency keys that have been used."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.utils import timezone

from courses.models import Course, Enrolment, Role, Submission


class Token(models.Model):
    """Make or revoke one through courses/api/tokens.py, which writes the audit trail."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="api_tokens")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    role = models.CharField(max_length=20, choices=Role)  # at most; the owner's present role may be lower
    name = models.CharField(max_length=80)
    digest = models.CharField(max_length=64, unique=True)
    prefix = models.CharField(max_length=12)  # enough of the secret to tell tokens apart
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    used_at = models.DateTimeField(null=True)
    minute_began_at = models.DateTimeField(default=timezone.now)
    requests = models.PositiveIntegerField(default=0)  # in that minute

    def __str__(self) -> str:
        return f"{self.prefix}…"

    @property
    def is_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class Receipt(models.Model):
    """Ties an idempotency key to what was sent with it. It outlives the token that sent it."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="+")
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=64)  # a digest, as is the next
    content = models.CharField(max_length=64)
    # None only inside the transaction that claims the key.
    submission = models.ForeignKey(Submission, models.CASCADE, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["student", "course", "key"], name="one_receipt_per_key")
        ]

    def __str__(self) -> str:
        return f"Receipt for submission {self.submission_id}"


@receiver(post_delete, sender=Enrolment)
def _left_course(instance: Enrolment, **_: Any) -> None:
    """Deletes the person's tokens, or enrolling again would bring the tokens back to life."""
    Token.objects.filter(course=instance.course_id, owner=instance.user_id).delete()
