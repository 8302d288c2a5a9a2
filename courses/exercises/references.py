"""Computes a revision's reference answer and its worked solution, once.

An error in the exercise is stored at once. Any other failure may pass: it is stored only after a round of tries,
so that submissions stop waiting for it, and a few more rounds follow.
"""

from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import Any, TypeVar

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import F, Q, QuerySet
from django.dispatch import receiver
from django.utils import timezone

from courses.exercises.failures import Trial, trial
from courses.jobs.leases import MAX_TRIES, take_lease
from courses.jobs.queue import WHEN_IDLE, enqueue
from courses.jobs.registry import task
from courses.models import ReferenceAnswer, Revision, Status, WorkedSolution
from courses.models.exercise import revision_added
from courses.models.solving import Solving
from grader.messages import Message
from grader.service import compute_references, exercise_from, worked_solution

PAUSES = (timedelta(minutes=2), timedelta(minutes=30), timedelta(hours=6))  # between rounds
LONGEST_PATIENCE = timedelta(minutes=5)
BATCH = 500

_STOPPED = Trial(
    {},
    Message("job.stopped-solving", "The worker stopped while solving it. Use a smaller grammar."),
    may_pass=True,
)

Row = TypeVar("Row", ReferenceAnswer, WorkedSolution)


def queue_reference(revision_id: int) -> None:
    enqueue("store_reference", revision_id, WHEN_IDLE)


@receiver(revision_added)
def _revision_added(revision: Revision, **_: Any) -> None:
    queue_reference(revision.pk)


def sweep_references() -> None:
    """Queues unsolved revisions again. Behind all else a long wait proves nothing, so each pause doubles."""
    now = timezone.now()
    old = unsolved().filter(created_at__lt=now - settings.PATIENCE)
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


def unsolved() -> QuerySet[Revision]:
    return Revision.objects.filter(Q(worked=None) | Q(solving__isnull=False))


def forget_failures(revisions: Iterable[int] | QuerySet[Revision]) -> None:
    """References that the grader failed on get a fresh start, in case it has been mended."""
    failed = ReferenceAnswer.objects.filter(revision__in=revisions).exclude(error="")
    for model in (WorkedSolution, Solving):
        model.objects.filter(revision__in=failed.values("revision")).delete()
    failed.delete()


def is_stored(row: ReferenceAnswer | WorkedSolution) -> bool:
    return not row._state.adding


@task
def store_reference(revision_id: int) -> None:
    """The worked solution comes second and apart, so that grading never waits for a picture."""
    revision = unsolved().filter(pk=revision_id).first()
    if not revision or not (tries := _claim(revision)):
        return
    reference = revision.stored_reference
    if reference is None or reference.error:
        reference, may_pass = _solve(revision, tries)
        if may_pass:
            _release(revision, reference)
            return
    solved = reference.parts

    def steps() -> dict[str, Any]:
        parts = exercise_from(revision.definition).parts if solved else ()
        return {part.id: worked_solution(part.kind, solved[part.id]) for part in parts}

    worked, may_pass = _settle(WorkedSolution, revision, tries, steps)
    if may_pass:
        _release(revision, worked)
    else:
        Solving.objects.filter(revision=revision).delete()


def reference_of(revision: Revision) -> ReferenceAnswer:
    """The revision's reference answer, computed if need be.

    After a failure that may pass, it has an error but may not be stored.
    """
    if stored := revision.stored_reference:
        return stored
    tries = _claim(revision)  # if another has it, solving it too is quicker than waiting
    reference, may_pass = _solve(revision, tries)
    if tries and may_pass:
        _release(revision, reference)
    elif tries:
        Solving.objects.filter(revision=revision).delete()
    return reference


def _solve(revision: Revision, tries: int) -> tuple[ReferenceAnswer, bool]:
    # Read afresh: the cached exercise would keep its automata in memory.
    return _settle(
        ReferenceAnswer, revision, tries, lambda: compute_references(exercise_from(revision.definition))
    )


def _settle(
    model: type[Row], revision: Revision, tries: int, compute: Callable[[], dict[str, Any]]
) -> tuple[Row, bool]:
    """Computes and stores a row. Also returns whether it failed in a way that may pass."""
    parts, error, may_pass = _STOPPED if tries > MAX_TRIES else trial(compute)
    if may_pass and tries < MAX_TRIES:
        return model(revision_id=revision.pk, error=error), True
    with transaction.atomic():
        row, _ = model.objects.get_or_create(
            revision_id=revision.pk, defaults={"parts": parts, "error": error}
        )
        if row.error and not error:
            row.parts, row.error = parts, ""
            row.save()
            if model is ReferenceAnswer:  # the sweep queues those that failed for want of it
                failed = revision.submissions.filter(status=Status.FAILED, override=None)
                failed.update(status=Status.WAITING, tries=0, failure="")
    return row, may_pass


def _claim(revision: Revision) -> int:
    """The number of this try, or 0. It is counted beforehand, since a try may kill the process."""
    try:
        Solving.objects.get_or_create(revision_id=revision.pk)
    except IntegrityError:  # the revision has just been deleted
        return 0
    own = Solving.objects.filter(revision=revision)
    if not take_lease(own, due_at=timezone.now(), tries=F("tries") + 1):
        return 0
    return own.values_list("tries", flat=True).first() or 0


def _release(revision: Revision, failed: ReferenceAnswer | WorkedSolution) -> None:
    own = Solving.objects.filter(revision=revision)
    if not is_stored(failed):
        own.update(leased_until=None)
    elif (rounds := own.values_list("rounds", flat=True).first() or 0) < len(PAUSES):
        own.update(tries=0, rounds=rounds + 1, leased_until=timezone.now() + PAUSES[rounds])
    else:
        with transaction.atomic():
            WorkedSolution.objects.get_or_create(revision_id=revision.pk)  # or the sweep would start over
            own.delete()
