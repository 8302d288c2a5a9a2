"""Grades new submissions several at a time, which at a deadline costs far less than a commit for each.

A batch counts no try. An answer that is slow or fails in it goes alone, in its student's turn.
"""

import logging
import time
from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from itertools import groupby

from celery.exceptions import SoftTimeLimitExceeded
from django.utils import timezone

from courses.exercises.failures import recover
from courses.jobs.interruptions import time_limit
from courses.jobs.queue import answer_call
from courses.jobs.registry import queued_at, task
from courses.models import Revision, Submission
from courses.rules import shares
from courses.rules.turns import call_for_turn
from courses.submissions import grading_times, results, waiting
from courses.submissions.results import MarkedSubmission
from courses.submissions.waiting import call_for_batch

GATHERING_SECONDS = 0.2  # after the first has arrived; the page asks for its result later than this
BUDGET_SECONDS = 0.1  # of CPU time: no answer is begun after this, so that the results so far are stored
SLOW_SECONDS = 0.25  # of CPU time: an answer that needs more is broken off
PATIENCE_SECONDS = 2  # on the clock, for one that hangs
FREE_SECONDS = 0.02  # of CPU time: less is not worth charging to a student
BROKEN_OFF_SECONDS = 1.5  # charged in advance, so that the student's next answers are not tried meanwhile
BATCH_LEASE = timedelta(seconds=10)

logger = logging.getLogger(__name__)


@task
def grade_arrivals(gathers: bool = True) -> None:
    if gathers:
        time.sleep(max(0, GATHERING_SECONDS - (timezone.now() - queued_at()).total_seconds()))
    answer_call("grade_arrivals")
    ids, are_more_left = waiting.next_batch()
    charges = grade_together(ids, are_more_left=are_more_left) if ids else {}
    for student_id, seconds in charges.items():
        if seconds:
            shares.charge(student_id, seconds)
    if waiting.for_batches().exists():
        call_for_batch(gathers=not charges)  # with a pause if others had locked all of these
    if waiting.going_alone().exists():
        call_for_turn()


def grade_together(ids: Sequence[int], *, are_more_left: bool = False) -> dict[int, float]:
    """Grades the submissions that no other worker has, in this order. Returns the seconds to charge each student."""
    lease = timezone.now() + BATCH_LEASE
    waiting.lease_untried(ids, lease)
    if are_more_left:
        call_for_batch(gathers=False)
    batch, unfinished = _Batch(), set(ids)
    try:
        submissions = _loaded(ids, lease)
        unfinished = {each.pk for each in submissions}
        if unbegun := batch.judge(submissions):
            waiting.give_back(unbegun, lease)
            unfinished -= set(unbegun)
        for _, group in groupby(sorted(batch.judged, key=_exercise_of), _exercise_of):
            results.store(judged := list(group))
            unfinished -= {marked.submission.pk for marked in judged}
    except Exception as crash:
        recover(crash)
        logger.warning("Could not finish a batch of submissions, so they go one by one: %r", crash)
    if unfinished:
        waiting.send_alone(unfinished, lease)
    grading_times.record(*batch.clock_seconds)
    return batch.charges


class _Batch:
    def __init__(self) -> None:
        self.judged: list[MarkedSubmission] = []
        self.clock_seconds: list[float] = []  # for each that was judged
        self.charges: dict[int, float] = defaultdict(float)  # in seconds, by student
        self._cpu_seconds = 0.0

    def judge(self, submissions: Sequence[Submission]) -> list[int]:
        """Marks submissions up to the first that fails, or until the budget is spent.

        Returns the ids that are left.
        """
        for position, submission in enumerate(submissions, 1):
            try:
                with time_limit(PATIENCE_SECONDS):
                    self._judge_one(submission)
            except Exception as crash:  # it is logged if it happens again, alone
                recover(crash)
            else:
                if self._cpu_seconds <= BUDGET_SECONDS:
                    continue
            return [each.pk for each in submissions[position:]]
        return []

    def _judge_one(self, submission: Submission) -> None:
        reference = submission.revision.stored_reference
        if not reference or reference.error:  # solving may take long, so it is left to go alone
            return
        _ = submission.revision.content  # reading the exercise is not the student's cost
        began, cpu_before = time.perf_counter(), time.process_time()
        try:
            with time_limit(SLOW_SECONDS, of_cpu=True):
                marked = results.judge(submission, reference)
        except SoftTimeLimitExceeded:
            self.charges[submission.student_id] += BROKEN_OFF_SECONDS
            raise
        finally:
            # The charge is by the clock: on a busy machine, that is how long the others waited.
            seconds, cpu_seconds = time.perf_counter() - began, time.process_time() - cpu_before
            self.charges[submission.student_id] += seconds if cpu_seconds > FREE_SECONDS else 0
            self._cpu_seconds += cpu_seconds
        self.judged.append(marked)
        self.clock_seconds.append(seconds)


def _loaded(ids: Collection[int], lease: datetime) -> list[Submission]:
    """The submissions under this lease. Those that answer one revision share it, with its reference."""
    leased = {each.pk: each for each in waiting.if_waiting(ids).filter(leased_until=lease).order_by()}
    related = Revision.objects.select_related("reference", "exercise").order_by()
    revisions = related.in_bulk({each.revision_id for each in leased.values()})
    for submission in leased.values():
        submission.revision = revisions[submission.revision_id]
        submission.exercise = submission.revision.exercise
    return [leased[pk] for pk in dict.fromkeys(ids) if pk in leased]


def _exercise_of(marked: MarkedSubmission) -> int:
    return marked.submission.exercise_id
