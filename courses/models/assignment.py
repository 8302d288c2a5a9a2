"""An assignment with its policy, and the exceptions made for single students. courses/rules/policy.py applies them."""

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from courses.models.course import Course


class Feedback(models.IntegerChoices):
    """What students see of a result. Each level includes those before it."""

    SCORE = 10, "Score only"
    WHERE = 20, "Where: marks on the answer"
    WHY = 30, "Why: marks, hints, and witnesses for a few slips"
    SOLUTION = 40, "Solution: all reasons, the reference answer and a worked solution"


class Counts(models.TextChoices):
    BEST = "best", "The best attempt"
    LAST = "last", "The last attempt"


class LateStep(models.TextChoices):
    DAY = "day", "For each started day"
    HOUR = "hour", "For each started hour"
    ONCE = "once", "Once"


class Assignment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    title = models.CharField(max_length=200)
    is_published = models.BooleanField(
        "published", default=True, help_text="Students see only what is published."
    )
    opens_at = models.DateTimeField("opens", null=True, blank=True, help_text="Blank: it is open at once.")
    due_at = models.DateTimeField("due", null=True, blank=True, help_text="Later work is late.")
    closes_at = models.DateTimeField(
        "closes", null=True, blank=True, help_text="Later work is not accepted. Blank: it closes when due."
    )
    max_attempts = models.PositiveSmallIntegerField(
        "attempts",
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text="For each exercise. Blank: no limit. An unreadable answer uses none.",
    )
    counts = models.CharField("what counts", max_length=10, choices=Counts, default=Counts.BEST)
    late_penalty = models.PositiveSmallIntegerField(
        default=0, validators=[MaxValueValidator(100)], help_text="Per cent of what the attempt earned."
    )
    late_step = models.CharField("charged", max_length=10, choices=LateStep, default=LateStep.DAY)
    feedback = models.PositiveSmallIntegerField(choices=Feedback, default=Feedback.WHY)
    feedback_after = models.PositiveSmallIntegerField(
        "feedback after closing",
        choices=Feedback,
        null=True,
        blank=True,
        help_text="A student sees this once the assignment has closed for them.",
    )
    submits_drafts = models.BooleanField(
        "submit unsent drafts at closing",
        default=False,
        help_text="Only if the student has an attempt left. Such a draft never lowers a grade.",
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.title} · {self.course}"

    def clean(self) -> None:
        errors = {}
        closes_at = self.closes_at or self.due_at
        if self.opens_at and (end := self.due_at or self.closes_at) and end <= self.opens_at:
            errors["opens_at"] = "It must open before it is due or closes."
        if self.due_at and closes_at and closes_at < self.due_at:
            errors["closes_at"] = "It cannot close before it is due."
        elif self.late_penalty and (not self.due_at or closes_at == self.due_at):
            errors["late_penalty"] = "No work can be late. Set a due time and a later closing time, or put 0."
        if errors:
            raise ValidationError(errors)


class Extension(models.Model):
    """Make or withdraw one through courses/submissions/extensions.py, which corrects the grades."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="extensions")
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="extensions")
    due_at = models.DateTimeField("due", null=True, blank=True)
    closes_at = models.DateTimeField("closes", null=True, blank=True)
    extra_attempts = models.PositiveSmallIntegerField(default=0)
    reason = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "student"], name="one_extension_each")]

    def __str__(self) -> str:
        return f"Extension of {self.assignment.title} for {self.student}"
