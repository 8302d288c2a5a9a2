"""Regrades on the workers, in small steps. Each queues its successor behind all live grading."""

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from courses.exercises.failures import WORKER_STOPPED
from courses.jobs.leases import MAX_TRIES, take_lease, unleased
from courses.jobs.registry import every, task
from courses.models import Status, Submission
from courses.models.regrade import Regrade, Stage, new_ticket
from courses.regrading import effects, previews, proposals
from courses.regrading.control import queue_step

BATCH = 100  # submissions


def _under_way() -> QuerySet[Regrade]:
    return Regrade.objects.filter(stage__in=(Stage.PREVIEWING, Stage.RUNNING))


@task
def regrade_step(ticket: int) -> None:
    if not take_lease(_under_way().filter(ticket=ticket), tries=F("tries") + 1):
        return
    related = ("revision", "exercise__revision", "exercise__assignment")
    if (regrade := Regrade.objects.select_related(*related).filter(ticket=ticket).first()) is None:
        return  # discarded
    # After another edit a run still goes on, stragglers included, so that the whole class is treated alike.
    if (regrade.started_at or not regrade.is_stale) and (submissions := _next_submissions(regrade)):
        _propose(regrade, submissions)
    elif regrade.stage == Stage.PREVIEWING:
        with transaction.atomic():
            if _release(regrade, stage=Stage.READY, total=F("done")):
                previews.complete(regrade)
    elif student_ids := _next_students(regrade):
        with transaction.atomic():
            if not _go_on(regrade, done=F("done") + effects.settle(regrade, student_ids)):
                transaction.set_rollback(True)
    else:
        _finish(regrade)


@every(5)
def sweep_regrades() -> None:
    now = timezone.now()
    for pk, ticket in (
        unleased(_under_way()).filter(queued_at__lt=now - settings.PATIENCE).values_list("pk", "ticket")
    ):
        Regrade.objects.filter(pk=pk).update(queued_at=now)
        queue_step(ticket)


def _next_submissions(regrade: Regrade) -> list[Submission]:
    """The submissions for this step.

    After a step has died, they come one at a time, to find the one that kills the worker.
    """
    ids = list(
        proposals.unproposed(regrade).values_list("pk", flat=True)[: BATCH if regrade.tries == 1 else 1]
    )
    return list(Submission.objects.filter(pk__in=ids).select_related("student", "revision").order_by("pk"))


def _propose(regrade: Regrade, submissions: list[Submission]) -> None:
    if regrade.tries > MAX_TRIES:
        made = [proposals.failed(regrade, submissions[0], WORKER_STOPPED)]
    else:
        made = proposals.propose(regrade, submissions)
    with transaction.atomic():
        still_there = Submission.objects.filter(pk__in=[each.submission_id for each in made])
        ids = set(still_there.values_list("pk", flat=True))  # a student may have been erased meanwhile
        made = [each for each in made if each.submission_id in ids]
        is_preview = regrade.stage == Stage.PREVIEWING
        stragglers = sum(pk > regrade.last_submission_id for pk in ids)
        if _go_on(regrade, total=F("total") + stragglers, done=F("done") + len(made) * is_preview):
            regrade.proposals.bulk_create(made)


def _next_students(regrade: Regrade) -> set[int]:
    """The students to settle next.

    None of them waits for a first result: it may be the one that must not be lowered.
    """
    if regrade.exercise.regrades.filter(pk__lt=regrade.pk, stage=Stage.RUNNING).exists():
        return set()  # a straggler goes through the regrades in the order that the class did
    waiting = Submission.objects.filter(status=Status.WAITING, exercise=regrade.exercise_id)
    unsettled = regrade.proposals.filter(is_settled=False).exclude(student__in=waiting.values("student"))
    return set(unsettled.order_by("student").values_list("student", flat=True)[:BATCH])


@transaction.atomic
def _finish(regrade: Regrade) -> None:
    """Ends a run.

    If anything is left, the sweep comes back to it. The release comes first, as it holds off a straggler.
    """
    if not _release(regrade) or regrade.proposals.filter(is_settled=False).exists():
        return
    if not proposals.unproposed(regrade).exists():
        Regrade.objects.filter(pk=regrade.pk).update(stage=Stage.DONE, total=F("done"))


def _go_on(regrade: Regrade, **changes: object) -> bool:
    if is_ours := _release(regrade, **changes):
        queue_step(regrade.ticket)
    return is_ours


def _release(regrade: Regrade, **changes: object) -> bool:
    """Ends this step. Returns False if the regrade was discarded, or another worker has done this step."""
    ours = Regrade.objects.filter(pk=regrade.pk, ticket=regrade.ticket)
    regrade.ticket = new_ticket()
    return bool(
        ours.update(ticket=regrade.ticket, tries=0, leased_until=None, queued_at=timezone.now(), **changes)
    )
