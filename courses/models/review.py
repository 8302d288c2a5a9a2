"""Requests for review, comments and notices. Write them through courses/reviews and courses/rules/notices.py."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone

from courses.models.assignment import Assignment
from courses.models.exercise import Exercise
from courses.models.submission import Submission

NEW_FOR = timedelta(days=7)  # a notice about an assignment, which has no page on which to read it


class ReviewRequest(models.Model):
    submission = models.OneToOneField(Submission, models.CASCADE, related_name="review")
    opened_at = models.DateTimeField(default=timezone.now)
    resolved_at = models.DateTimeField(null=True)
    resolver = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["opened_at", "pk"]

    def __str__(self) -> str:
        return f"Request to review {self.submission}"


class Comment(models.Model):
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="comments")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    is_from_staff = models.BooleanField()
    is_unread = models.BooleanField(default=False)  # by the student
    text = models.TextField()
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["submission"], condition=models.Q(is_unread=True), name="unread")]

    def __str__(self) -> str:
        return self.text


class Notice(models.Model):
    """The staff's latest word to a student about an exercise's grade or, with no exercise, about an extension."""

    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="notices")
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="+")
    exercise = models.ForeignKey(Exercise, models.CASCADE, null=True, related_name="+")
    is_unread = models.BooleanField(default=True)
    text = models.TextField()
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text

    @property
    def is_new(self) -> bool:
        return self.is_unread if self.exercise_id else self.made_at > timezone.now() - NEW_FOR
