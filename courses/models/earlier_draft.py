"""A draft that was replaced by other text than its own next edit. See courses/submissions/drafts.py."""

from django.conf import settings
from django.db import models

from courses.models.revision import Revision


class EarlierDraft(models.Model):
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="earlier_drafts")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="earlier_drafts")
    answers = models.JSONField()  # text by part id
    saved_at = models.DateTimeField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Earlier draft of {self.student}"
