"""Who changed what in a course."""

from django.conf import settings
from django.db import models

from courses.models.course import Course


class AuditEntry(models.Model):
    """The text names no student, so that erasing one leaves nothing behind."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="audit")
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    text = models.TextField()
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text
