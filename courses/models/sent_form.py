"""A form that is being acted on, or has just been. See courses/rules/sent_forms.py."""

from django.db import models
from django.utils import timezone


class SentForm(models.Model):
    digest = models.CharField(max_length=64, primary_key=True)  # of its sender, address and fields
    sender = models.CharField(max_length=32, db_index=True)  # a digest too, so that it names no one
    began_at = models.DateTimeField(default=timezone.now, db_index=True)
    is_done = models.BooleanField(default=False)
    destination = models.TextField(blank=True)  # where its sender was led
    note = models.TextField(
        blank=True
    )  # for the sender of a copy, if the first got a page that is shown once

    def __str__(self) -> str:
        return f"Form sent at {self.began_at}"
