"""Grading the submissions to an exercise again, after it was corrected. courses/regrading does the work."""

import secrets

from django.conf import settings
from django.db import models
from django.utils import timezone

from courses.models.exercise import Exercise
from courses.models.message_field import MessageField
from courses.models.revision import Revision
from courses.models.submission import Submission
from grader.points import earned, rounded


class Stage(models.TextChoices):
    PREVIEWING = "previewing"
    READY = "ready"
    RUNNING = "running"
    DONE = "done"


def new_ticket() -> int:
    return secrets.randbits(53)


class Regrade(models.Model):
    exercise = models.ForeignKey(Exercise, models.CASCADE, related_name="regrades")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    is_varied = models.BooleanField()
    last_submission_id = models.BigIntegerField()  # later ones take part only if they answer an old revision
    stage = models.CharField(max_length=20, choices=Stage, default=Stage.PREVIEWING)
    never_lowers = models.BooleanField(default=True)
    total = models.PositiveIntegerField(default=0)  # submissions
    done = models.PositiveIntegerField(default=0)  # in this stage
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)

    # What the finished preview rests on: see courses/regrading/previews.py.
    last_result_id = models.BigIntegerField(default=0)
    stamp = models.CharField(max_length=32, blank=True)

    # Names the next step. The broker carries it, so a repeated message cannot start a second chain of steps.
    ticket = models.BigIntegerField(default=new_ticket)
    tries = models.PositiveSmallIntegerField(default=0)  # at that step
    queued_at = models.DateTimeField(default=timezone.now)
    leased_until = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Regrade against {self.revision}"

    @property
    def is_working(self) -> bool:
        return self.stage in (Stage.PREVIEWING, Stage.RUNNING)

    @property
    def is_stale(self) -> bool:
        return (self.revision_id, self.is_varied) != (self.exercise.revision_id, self.exercise.is_varied)


class ProposalStatus(models.TextChoices):
    """What came of grading a submission again. With any but the first, the submission stays as it is."""

    GRADED = "graded"
    UNREADABLE = "unreadable", "The corrected exercise cannot read it"
    UNASKED = "unasked", "The parts have changed"
    FAILED = "failed", "The grader failed on it"


class Proposal(models.Model):
    """What the corrected exercise makes of one submission. It counts for nothing until the run."""

    regrade = models.ForeignKey(Regrade, models.CASCADE, related_name="proposals", db_index=False)
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="proposals")
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    verdict = models.CharField(max_length=20, choices=ProposalStatus)
    is_settled = models.BooleanField(default=False)  # the run has dealt with it
    needs_look = models.BooleanField(default=False)  # no new score, and not because it never was readable
    revision = models.ForeignKey(Revision, models.CASCADE, null=True, related_name="+")
    score = models.FloatField(null=True)
    reason = MessageField(blank=True)  # why it has no score
    parts = models.JSONField(default=dict)  # as a result's; once settled, only if the old result was kept

    class Meta:
        constraints = [models.UniqueConstraint(fields=["regrade", "submission"], name="one_proposal_each")]
        indexes = [
            models.Index(fields=["regrade", "student"], name="proposals"),
            models.Index(
                fields=["regrade", "student"], condition=models.Q(is_settled=False), name="unsettled"
            ),
            models.Index(fields=["regrade"], condition=models.Q(needs_look=True), name="needing_a_look"),
        ]

    def __str__(self) -> str:
        return f"Proposal for {self.submission}"


class Forecast(models.Model):
    """A student's grade as a share of the regrade's revision, or None for no grade. The run writes what it did."""

    regrade = models.ForeignKey(Regrade, models.CASCADE, related_name="forecasts", db_index=False)
    student = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    before = models.FloatField(null=True)
    after = models.FloatField(null=True)
    after_if_never_lowered = models.FloatField(null=True)
    without_overrides = models.FloatField(null=True)  # only if that is above `after`
    rescued = models.PositiveIntegerField(default=0)  # submissions that get their first score
    is_settled = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["regrade", "student"], name="one_forecast_each")]

    def __str__(self) -> str:
        return f"Forecast for {self.student}"

    @property
    def points_gained(self) -> float:
        """The difference of the two grades as they are shown."""
        before, after = (
            earned(each or 0, self.regrade.revision.points) for each in (self.before, self.after)
        )
        return rounded(after - before)
