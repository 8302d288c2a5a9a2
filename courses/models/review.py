"""Students' requests for review, and the comments on a submission. Write them through courses/reviews.py."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from courses.models.submission import Submission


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
