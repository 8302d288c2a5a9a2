"""Calls the workers to whatever the broker or a worker has lost."""

from datetime import datetime, timedelta

from django.utils import timezone

from courses.exercises.references import unsolved
from courses.jobs.queue import call_for_batch, queue_reference
from courses.jobs.registry import every
from courses.models import Practice, Status, Submission
from courses.models.share import WorkerShare
from courses.models.solving import Solving
from courses.practice import limits
from courses.rules import shares
from courses.rules.turns import call_for_next_turn
from courses.submissions import waiting
from courses.submissions.grading import give_back_tries

PATIENCE = timedelta(seconds=10)
LONGEST_PATIENCE = timedelta(minutes=5)
BATCH = 500


@every(5, expires=600)
def sweep() -> None:
    """A call too many does no harm, since a worker takes only rows that no other has leased."""
    give_back_tries()
    shares.end_unfinished_turns()
    if waiting.for_batches().exists():
        call_for_batch(gathers=False)
    call_for_next_turn()
    now = timezone.now()
    _sweep_references(now)
    expired = Practice.objects.filter(output__isnull=True, created_at__lt=now - limits.PRACTICE_EXPIRES)
    if expired.exists():
        expired.update(output={}, error="No worker was free. Try again.")


def forget_workers() -> None:
    """For a start at which none is left: what they held need not wait for its lease to end."""
    Submission.objects.filter(status=Status.WAITING).update(leased_until=None)
    WorkerShare.objects.exclude(leased_until=None).update(leased_until=None)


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
