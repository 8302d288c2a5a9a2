"""Grades a submission. Doing so twice, or in two workers at once, does no harm."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from courses import grades
from courses.models import ReferenceAnswer, Result, Status, Submission, WorkedSolution
from courses.tasks.queue import queue_grading
from courses.tasks.references import reference_of
from courses.tasks.registry import task
from grader.grading import grade_parts, total_score
from grader.notation.errors import Place

MAX_TRIES = 3
LEASE = timedelta(seconds=settings.CELERY_TASK_TIME_LIMIT + 5)

logger = logging.getLogger(__name__)


def unclaimed() -> QuerySet[Submission]:
    return Submission.objects.filter(status=Status.WAITING).exclude(leased_until__gt=timezone.now())


@task
def grade_submission(submission_id: int) -> None:
    if (
        not unclaimed()
        .filter(pk=submission_id)
        .update(leased_until=timezone.now() + LEASE, tries=F("tries") + 1)
    ):
        return
    submission = Submission.objects.select_related("revision__reference", "exercise").get(pk=submission_id)
    if submission.tries > MAX_TRIES:
        _finish(
            submission, Status.FAILED, failure=submission.failure or "The worker stopped while grading it."
        )
        return
    try:
        reference = reference_of(submission.revision)
        if reference.error:
            _finish(submission, Status.FAILED, failure=reference.error)
        else:
            _grade(submission, reference)
    except Exception as crash:
        logger.exception("Could not grade submission %s", submission_id)
        _finish(
            submission,
            Status.FAILED if submission.tries == MAX_TRIES else Status.WAITING,
            failure=repr(crash),
        )


def retry_failed(submissions: QuerySet[Submission]) -> int:
    with transaction.atomic():
        failed = dict(submissions.filter(status=Status.FAILED).values_list("pk", "revision"))
        unsolved = ReferenceAnswer.objects.filter(revision__in=set(failed.values())).exclude(error="")
        WorkedSolution.objects.filter(revision__in=unsolved.values("revision")).delete()
        unsolved.delete()
        Submission.objects.filter(pk__in=failed, status=Status.FAILED).update(
            status=Status.WAITING, tries=0, failure="", queued_at=timezone.now()
        )
        for submission_id in failed:
            queue_grading(submission_id)
    return len(failed)


def _grade(submission: Submission, reference: ReferenceAnswer) -> None:
    exercise = submission.revision.content
    outcomes, errors = grade_parts(exercise, reference.parts, submission.answers)
    problems = {
        part_id: {"message": error.message, "place": error.place or Place(), "line": error.line}
        for part_id, error in errors.items()
    }
    if problems:
        _finish(submission, Status.UNREADABLE, problems=problems)
        return
    result = Result(
        submission=submission, revision=submission.revision, score=total_score(exercise, outcomes)
    )
    result.outcomes = outcomes
    with transaction.atomic():
        if _finish(submission, Status.GRADED):
            result.save()
            grades.refresh(submission.exercise.assignment_id, [submission.student_id], submission.exercise_id)


def _finish(submission: Submission, status: Status, failure: str = "", **fields: object) -> bool:
    """False if another worker got there first."""
    still_waiting = Submission.objects.filter(pk=submission.pk, status=Status.WAITING)
    return bool(still_waiting.update(status=status, leased_until=None, failure=failure, **fields))
