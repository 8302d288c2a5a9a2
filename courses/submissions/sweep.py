"""Calls the workers to whatever the broker or a worker has lost."""

from courses.exercises.references import sweep_references
from courses.jobs.registry import every
from courses.models import Status, Submission
from courses.models.share import WorkerShare
from courses.rules import shares
from courses.rules.turns import call_for_next_turn
from courses.submissions import waiting
from courses.submissions.grading import give_back_tries
from courses.submissions.waiting import call_for_batch


@every(5, expires=600)
def sweep() -> None:
    """Calls workers to all that waits.

    A call too many does no harm, since a worker takes only rows that no other has leased.
    """
    give_back_tries()
    shares.end_unfinished_turns()
    if waiting.for_batches().exists():
        call_for_batch(gathers=False)
    call_for_next_turn()
    sweep_references()


def forget_workers() -> None:
    """Ends the leases of submissions and turns, for a start at which no worker is left."""
    Submission.objects.filter(status=Status.WAITING).update(leased_until=None)
    WorkerShare.objects.exclude(leased_until=None).update(leased_until=None)
