"""The queue of submissions, which is their own rows: which of them a batch takes, and which go alone."""

from collections import Counter
from collections.abc import Collection
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from courses.jobs.leases import set_leases, unleased
from courses.jobs.queue import call, call_on_commit
from courses.models import Status, Submission
from courses.rules.shares import over_their_share

BATCH = 32

_LOOKED_AT = 1_000  # of the oldest, in choosing a batch
# A lease that has run out stays on the row, and shows that a batch did not finish it.
_UNTRIED = Q(tries=0, leased_until=None)


def queue_grading(submission_id: int) -> None:
    """Calls a worker to a waiting submission, new or not."""
    call_on_commit("grade_arrivals", f"submission {submission_id}")


def call_for_batch(*, gathers: bool) -> None:
    call("grade_arrivals", gathers)


def unclaimed() -> QuerySet[Submission]:
    return unleased(Submission.objects.filter(status=Status.WAITING))


def for_batches() -> QuerySet[Submission]:
    return Submission.objects.filter(_UNTRIED, ~over_their_share(), status=Status.WAITING)


def going_alone() -> QuerySet[Submission]:
    """The submissions that are graded one by one, but not those that pause after a try."""
    return unclaimed().filter(~_UNTRIED | over_their_share(), queued_at__lte=timezone.now())


def next_batch() -> tuple[list[int], bool]:
    """Everyone's oldest before anyone's second, beginning with those who have sent least. Also whether more wait."""
    sent: Counter[int] = Counter()
    ranked = []
    for pk, student_id in for_batches().order_by("queued_at", "pk").values_list("pk", "student")[:_LOOKED_AT]:
        sent[student_id] += 1
        ranked.append((sent[student_id], pk, student_id))
    chosen = sorted(sorted(ranked)[:BATCH], key=lambda row: (row[0], sent[row[2]]))
    return [pk for _, pk, _ in chosen], len(ranked) > BATCH


def if_waiting(ids: Collection[int]) -> QuerySet[Submission]:
    """Those of these submissions that wait.

    Asked for by their status, PostgreSQL may look for them among all that wait, since those are usually few.
    """
    return Submission.objects.filter(pk__in=ids).exclude(
        status__in=[each for each in Status if each != Status.WAITING]
    )


def lease_untried(ids: Collection[int], until: datetime) -> None:
    set_leases(if_waiting(ids).filter(_UNTRIED), until)


def give_back(ids: Collection[int], lease: datetime) -> None:
    """Frees submissions for the next batch."""
    set_leases(if_waiting(ids).filter(leased_until=lease), None)


def send_alone(ids: Collection[int], lease: datetime) -> None:
    set_leases(if_waiting(ids).filter(leased_until=lease), timezone.now())
