"""Grades new submissions several at a time, which at a deadline costs far less than a task and a commit for each.

This first pass takes no lease and counts no try. Whatever it does not finish goes to `grade_submission`, alone.
"""

import logging
import time
from collections.abc import Collection
from itertools import groupby

from django.db.models import QuerySet
from django.utils import timezone

from courses.models import Revision, Submission
from courses.models.compiled import compiled
from courses.operations import grading_times
from courses.tasks import arrivals, verdicts
from courses.tasks.failures import recover, time_limit
from courses.tasks.queue import call_for_arrivals, queue_grading
from courses.tasks.registry import queued_at, task
from courses.tasks.verdicts import Verdict

GATHERING_SECONDS = 0.1  # after the first has arrived; the page asks for its result later than this
BUDGET_SECONDS = 0.25  # none is begun after this, so that slow answers are spread over all processes
PATIENCE_SECONDS = 2  # the longest that one slow answer holds up those beside it

logger = logging.getLogger(__name__)


@task
def grade_arrivals() -> None:
    if arrivals.count() < arrivals.BATCH:
        time.sleep(max(0, GATHERING_SECONDS - (timezone.now() - queued_at()).total_seconds()))
    ids, are_more_left = arrivals.take()
    if are_more_left:
        call_for_arrivals()
    grade_together(ids)


def grade_together(ids: Collection[int]) -> None:
    unfinished = dict.fromkeys(ids)
    try:
        submissions = _loaded(ids)
        unfinished = dict.fromkeys(each.pk for each in submissions)
        for _, group in groupby(_judged(submissions), lambda verdict: verdict.submission.exercise_id):
            verdicts.store(judged := list(group))
            for verdict in judged:
                del unfinished[verdict.submission.pk]
    except Exception as crash:
        recover(crash)
        logger.warning("Could not finish a batch of submissions, so they go one by one: %r", crash)
    for submission_id in unfinished:
        queue_grading(submission_id)


def _loaded(ids: Collection[int]) -> list[Submission]:
    """By exercise. Those that answer one revision share it, with its reference."""
    submissions = _untried(ids)
    revisions = {each.pk: each for each in _revisions({each.revision_id for each in submissions})}
    for submission in submissions:
        submission.revision = revisions[submission.revision_id]
        submission.exercise = submission.revision.exercise
    return submissions


def _judged(submissions: list[Submission]) -> list[Verdict]:
    """Up to the first that fails, or until the budget is spent."""
    judged, seconds = [], list[float]()
    try:
        with time_limit(PATIENCE_SECONDS):
            for submission in submissions:
                reference = submission.revision.stored_reference
                if reference and not reference.error and sum(seconds) <= BUDGET_SECONDS:
                    began = time.perf_counter()
                    judged.append(verdicts.judge(submission, reference))
                    seconds.append(time.perf_counter() - began)
    except Exception as crash:  # it is logged if it happens again, alone
        recover(crash)
    grading_times.record(*seconds)
    return judged


@compiled
def _untried(ids: Collection[int]) -> QuerySet[Submission]:
    return verdicts.if_waiting(ids).filter(tries=0).order_by("exercise_id", "pk")


@compiled
def _revisions(ids: Collection[int]) -> QuerySet[Revision]:
    return Revision.objects.filter(pk__in=ids).select_related("reference", "exercise").order_by()
