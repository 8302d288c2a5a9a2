"""Practice, which never counts: a student's own grammar to analyse, and drills on generated ones."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from courses.models.course import Course
from courses.models.message_field import MessageField
from courses.models.revision import Revision


class Practice(models.Model):
    """A student's latest question on the practice page, and the worker's answer."""

    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="practice")
    course = models.ForeignKey(Course, models.CASCADE, related_name="practice")
    grammar = models.TextField()
    method = models.CharField(max_length=10)
    string = models.TextField(blank=True)
    output = models.JSONField(null=True)  # None while it waits
    error = MessageField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Practice of {self.student}"


class Drill(models.Model):
    """An exercise's questions on a generated grammar. It has no revision or submission that a grade could count."""

    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="drills")
    model = models.ForeignKey(Revision, models.CASCADE, related_name="drills")
    definition = models.JSONField(null=True)  # None until a worker has generated it
    fingerprint = models.CharField(max_length=32, blank=True)
    references = models.JSONField(default=dict)
    worked = models.JSONField(default=dict)
    draft = models.JSONField(default=dict)  # text by part id
    checks = models.PositiveIntegerField(default=0)
    answers = models.JSONField(default=dict)  # of the last check
    outcomes = models.JSONField(default=dict)  # as a result stores them
    problems = models.JSONField(default=dict)  # as a submission does
    error = MessageField(blank=True)
    waiting_since = models.DateTimeField(null=True, default=timezone.now)  # for a worker

    class Meta:
        indexes = [
            models.Index(
                fields=["waiting_since"],
                condition=models.Q(waiting_since__isnull=False),
                name="waiting_drills",
            )
        ]

    def __str__(self) -> str:
        return f"Drill of {self.student}"

    def get_absolute_url(self) -> str:
        return reverse("drill", args=[self.pk])
