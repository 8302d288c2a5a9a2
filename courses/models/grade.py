"""What counts for a student on an exercise, and what staff have set by hand."""

from typing import Any

from django.conf import settings
from django.db import models

from courses.models.exercise import Exercise
from courses.models.submission import Submission


class Override(models.Model):
    """Make or withdraw one through courses/reviews/overrides.py, which corrects the grade.

    With a submission it replaces that attempt's raw score, and the policy still applies. Without one it is
    the exercise's final score.
    """

    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="overrides")
    exercise = models.ForeignKey(Exercise, models.PROTECT, related_name="overrides")
    submission = models.OneToOneField(Submission, models.CASCADE, null=True, related_name="override")
    score = models.FloatField()  # from 0 to 1, of `out_of`
    out_of = models.FloatField()  # what the exercise was worth when the score was set
    comment = models.TextField()  # the student sees it
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    made_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["student", "exercise"], condition=models.Q(submission=None), name="one_final_override"
            )
        ]

    def __str__(self) -> str:
        return f"Override of {self.exercise} for {self.student}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        """A new score is a share of what the exercise is worth at that moment."""
        if sets_score := "score" in (kwargs.get("update_fields") or ()):
            kwargs["update_fields"] = {*kwargs["update_fields"], "out_of"}
        if sets_score or self._state.adding:
            self.out_of = self.exercise.current.points
        super().save(*args, **kwargs)


class Grade(models.Model):
    """Derived by courses/submissions/grades.py from results, overrides and the policy. No row means nothing counts yet.

    Its scores are shares of what the exercise is worth today: above 1, if that has fallen below what was earned.
    """

    student = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="grades", db_index=False
    )
    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="grades", db_index=False)
    submission = models.ForeignKey(Submission, models.CASCADE, null=True, related_name="+")  # the counted one
    raw = models.FloatField()  # before the late penalty
    score = models.FloatField()
    attempts = models.PositiveIntegerField()  # that have a score
    is_late = models.BooleanField()
    is_overridden = models.BooleanField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["student", "exercise"], name="one_grade_each")]
        indexes = [models.Index(fields=["exercise", "score", "student"], name="scores")]

    def __str__(self) -> str:
        return f"Grade of {self.student} for {self.exercise}"
