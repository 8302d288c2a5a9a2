"""Queues again whatever the broker or a worker has lost."""

from datetime import datetime, timedelta

from django.utils import timezone

from courses.models import Practice, Status, Submission
from courses.models.solving import Solving
from courses.tasks import arrivals
from courses.tasks.grading import give_back_tries, unclaimed
from courses.tasks.queue import call_for_arrivals, queue_grading, queue_reference
from courses.tasks.references import unsolved
from courses.tasks.registry import every, queued_at

PATIENCE = timedelta(seconds=10)
LONGEST_PATIENCE = timedelta(minutes=5)
PRACTICE_EXPIRES = timedelta(seconds=30)
BATCH = 500


@every(5, expires=600)
def sweep() -> None:
    """It waits in the submissions' own queue. So one that was queued before it and still waits is lost, and one
    that is merely further back in a long queue is left alone."""
    give_back_tries()
    now, joined = timezone.now(), queued_at()
    overdue = unclaimed().filter(queued_at__lt=joined - PATIENCE).order_by("queued_at")
    if first_in_line := arrivals.oldest():  # the later ones, too, are still to be taken
        overdue = overdue.filter(pk__lt=first_in_line)
        call_for_arrivals()
    if first_in_hand := arrivals.oldest_in_hand():  # a batch has no lease to show that it is being graded
        overdue = overdue.filter(pk__lt=first_in_hand)
    submission_ids = list(overdue.values_list("pk", flat=True)[:BATCH])
    if submission_ids:
        Submission.objects.filter(pk__in=submission_ids).update(queued_at=now)
    for submission_id in submission_ids:
        queue_grading(submission_id)
    _sweep_references(now)
    # Never queued again: asking anew costs nothing, and repeats of a slow one would take every worker.
    expired = Practice.objects.filter(output__isnull=True, created_at__lt=joined - PRACTICE_EXPIRES)
    if expired.exists():
        expired.update(output={}, error="No worker was free. Try again.")


def forget_workers() -> None:
    """For a start at which none is left: what they held need not wait for its lease to end."""
    Submission.objects.filter(status=Status.WAITING).update(leased_until=None)


def _sweep_references(now: datetime) -> None:
    """These wait behind all else, where a long wait proves nothing. So each pause doubles the last."""
    old = unsolved().filter(created_at__lt=now - PATIENCE)
    due = old.exclude(solving__due_at__gt=now).exclude(solving__leased_until__gt=now)
    ages = {pk: now - created_at for pk, created_at in due.values_list("pk", "created_at")[:BATCH]}
    Solving.objects.bulk_create(
        [Solving(revision_id=pk, due_at=now + min(age, LONGEST_PATIENCE)) for pk, age in ages.items()],
        update_conflicts=True,
        unique_fields=["revision"],
        update_fields=["due_at"],
    )
    for revision_id in ages:
        queue_reference(revision_id)
