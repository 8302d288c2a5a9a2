"""How the workers are getting on with a revision's reference answer and worked solution."""

from django.db import models
from django.utils import timezone

from courses.models.revision import Revision


class Solving(models.Model):
    """There is a row only while something is left to try."""

    revision = models.OneToOneField(Revision, models.CASCADE, primary_key=True, related_name="solving")
    tries = models.PositiveSmallIntegerField(default=0)  # in this round
    rounds = models.PositiveSmallIntegerField(default=0)  # that have failed
    leased_until = models.DateTimeField(null=True)  # while a worker has it, and between rounds
    due_at = models.DateTimeField(default=timezone.now)  # when the sweep may queue it again

    def __str__(self) -> str:
        return f"Solving of {self.revision}"
