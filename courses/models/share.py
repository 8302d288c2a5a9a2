"""What one person has lately asked of the workers, so that they can be shared fairly."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class WorkerShare(models.Model):
    """A person's share of the workers.

    Only those who have practised, or sent slow work, have one. No grade depends on it.
    """

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="worker_share"
    )
    next_turn_at = models.DateTimeField(default=timezone.now)  # later, the more time their work has taken
    leased_until = models.DateTimeField(null=True)  # while a worker does a long job of theirs
    practised_at = models.JSONField(default=list)  # the last minute's requests, as Unix times

    def __str__(self) -> str:
        return f"Share of {self.user}"
