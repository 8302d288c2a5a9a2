"""Grades a submission alone, which uses a try. Doing so twice, or in two workers at once, does no harm."""

import logging
import time
from contextlib import suppress
from datetime import datetime

from django.conf import settings
from django.db import Error, transaction
from django.db.models import F, QuerySet, Value
from django.db.models.functions import NullIf
from django.utils import timezone

from courses.exercises.failures import WORKER_STOPPED, recover
from courses.exercises.references import forget_failures, is_stored, reference_of
from courses.jobs.interruptions import is_outage
from courses.jobs.leases import MAX_TRIES, take_lease
from courses.jobs.registry import task
from courses.models import Status, Submission
from courses.rules.turns import takes_turns
from courses.submissions import grading_times, results
from courses.submissions.waiting import going_alone, if_waiting, queue_grading
from grader.messages import Text

logger = logging.getLogger(__name__)

# The id and the lease of each submission whose try an outage cut short, in this process.
_interrupted: list[tuple[int, datetime]] = []


@takes_turns(going_alone, since="queued_at", wins_ties=True)
def _grade_in_turn(submission_id: int) -> None:
    began = time.perf_counter()
    grade_submission(submission_id)
    grading_times.record(time.perf_counter() - began)


@task
def grade_submission(submission_id: int) -> None:
    """A try is counted beforehand, since it may kill the process."""
    give_back_tries()
    lease = take_lease(
        if_waiting([submission_id]), tries=F("tries") + 1, queued_at=timezone.now() + settings.PATIENCE
    )
    if not lease:
        return
    try:
        for submission in _with_reference(submission_id):  # none if the student has just been erased
            _try(submission)
    except Exception as crash:
        if not is_outage(crash):
            raise
        logger.warning("The database failed while grading submission %s: %s", submission_id, crash)
        _interrupted.append((submission_id, lease))
        with suppress(Error):  # if it is still away, a later task does this
            give_back_tries()


def _with_reference(pk: int) -> QuerySet[Submission]:
    return Submission.objects.select_related("revision__reference", "exercise").filter(pk=pk).order_by()


def give_back_tries() -> None:
    """An outage of the database is not the submission's fault."""
    while _interrupted:
        submission_id, lease = _interrupted[-1]
        waiting = Submission.objects.filter(pk=submission_id, status=Status.WAITING, tries__gt=0)
        others_lease = NullIf("leased_until", Value(lease))
        waiting.update(tries=F("tries") - 1, leased_until=others_lease)
        _interrupted.pop()


def _try(submission: Submission) -> None:
    if submission.tries > MAX_TRIES:
        _fail(submission, Status.FAILED, submission.failure or WORKER_STOPPED)
        return
    after_failure = Status.FAILED if submission.tries == MAX_TRIES else Status.WAITING
    try:
        reference = reference_of(submission.revision)
        if reference.error:
            _fail(submission, Status.FAILED if is_stored(reference) else after_failure, reference.error)
        else:
            results.store([results.judge(submission, reference)])
    except Exception as crash:
        recover(crash)
        if is_outage(crash):
            raise
        logger.exception("Could not grade submission %s", submission.pk)
        _fail(submission, after_failure, repr(crash))


def retry_failed(submissions: QuerySet[Submission]) -> int:
    with transaction.atomic():
        failed = dict(submissions.filter(status=Status.FAILED).values_list("pk", "revision"))
        forget_failures(set(failed.values()))
        Submission.objects.filter(pk__in=failed, status=Status.FAILED).update(
            status=Status.WAITING, tries=0, failure="", queued_at=timezone.now()
        )
        for submission_id in failed:
            queue_grading(submission_id)
    return len(failed)


def _fail(submission: Submission, status: Status, failure: Text) -> None:
    results.release([submission.pk], status.value, failure)
