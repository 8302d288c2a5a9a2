"""What an instructor does with a regrade: ask for a preview, then run or discard it."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Max, Q
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils import timezone

from courses.exercises.references import forget_failures, queue_reference
from courses.jobs.queue import WHEN_IDLE, enqueue
from courses.models import Exercise, Submission
from courses.models.exercise import exercise_changed
from courses.models.regrade import Regrade, Stage, new_ticket
from courses.regrading import previews
from courses.rules import audit


class CannotRegrade(Exception):
    """A regrade was refused. The message is for the instructor."""


def queue_step(ticket: int) -> None:
    enqueue("regrade_step", ticket, WHEN_IDLE)


@transaction.atomic
def preview(actor: User, exercise: Exercise, *, solving_again: int | None = None) -> Regrade:
    """Replaces an earlier preview, unless the workers are still at the same one.

    `solving_again` is the id of a revision whose reference is in doubt. So a second click finds it replaced.
    """
    exercise = _locked(exercise.pk)
    latest = exercise.regrades.last()
    if latest and latest.stage == Stage.RUNNING:
        raise CannotRegrade("A regrade of this exercise is running. Preview again when it has finished.")
    if solving_again == exercise.revision_id:
        _solve_again(actor, exercise)
    if latest and latest.stage == Stage.PREVIEWING and not latest.is_stale:
        return latest
    exercise.regrades.filter(started_at=None).delete()
    forget_failures(exercise.revisions.filter(Q(pk=exercise.revision_id) | Q(base=exercise.revision_id)))
    found = exercise.submissions.aggregate(total=Count("pk"), last_submission_id=Max("pk", default=0))
    regrade = exercise.regrades.create(
        revision=exercise.current, is_varied=exercise.is_varied, author=actor, **found
    )
    queue_step(regrade.ticket)
    return regrade


@transaction.atomic
def run(actor: User, previewed: Regrade, *, never_lowers: bool) -> None:
    """A second click does nothing."""
    exercise = _locked(previewed.exercise_id)
    regrade = exercise.regrades.filter(pk=previewed.pk).first()
    if regrade and regrade.started_at:
        return
    if regrade is None or previews.is_void(regrade):
        raise CannotRegrade("This preview is out of date, so nothing was regraded. Preview again.")
    if regrade.stage != Stage.READY:
        raise CannotRegrade("The preview is not finished yet.")
    regrade.stage, regrade.never_lowers, regrade.author = Stage.RUNNING, never_lowers, actor
    regrade.done, regrade.ticket = 0, new_ticket()
    regrade.started_at = regrade.queued_at = timezone.now()
    regrade.save()
    rule = "No score is lowered." if never_lowers else "Scores may fall."
    text = f"Started to regrade “{exercise}” against revision {regrade.revision.number}. {rule}"
    audit.record(exercise.assignment.course_id, actor, text)
    queue_step(regrade.ticket)


@transaction.atomic
def follow_new_work(previewed: Regrade) -> None:
    """Brings the figures of a preview up to date for students whose work has been graded since."""
    if _locked(previewed.exercise_id).regrades.filter(pk=previewed.pk, stage=Stage.READY).exists():
        previews.follow_new_work(previewed)


@transaction.atomic
def discard(previewed: Regrade) -> None:
    _locked(previewed.exercise_id).regrades.filter(pk=previewed.pk, started_at=None).delete()


@receiver(post_save, sender=Submission)
def _include_straggler(instance: Submission, created: bool, raw: bool, **_: Any) -> None:
    """A page left open still answers the old revision. Its answer is treated as the class's were."""
    if created and not raw and instance.revision.is_outdated:
        started = Regrade.objects.filter(exercise=instance.exercise_id, started_at__isnull=False)
        missed = started.filter(revision__number__gt=instance.revision.number)
        for pk in missed.values_list("pk", flat=True):  # in order, so that two requests cannot deadlock
            Regrade.objects.filter(pk=pk).update(stage=Stage.RUNNING)  # the sweep queues its step


def _solve_again(actor: User, exercise: Exercise) -> None:
    """Solves the exercise as a new revision, so that earlier results keep the reference and the steps that explain
    their marks.
    """
    old = exercise.current
    exercise.revision = new = exercise.revisions.create(number=old.number + 1, definition=old.definition)
    Exercise.objects.filter(pk=exercise.pk).update(revision=new)
    queue_reference(new.pk)
    exercise_changed.send(Exercise, exercise=exercise, assignment_ids={exercise.assignment_id})
    text = f"Had “{exercise}” solved again, as revision {new.number}."
    audit.record(exercise.assignment.course_id, actor, text)


def _locked(exercise_id: int) -> Exercise:
    """Holds off an edit, and a second click, until the commit."""
    return Exercise.objects.select_for_update(no_key=True).get(pk=exercise_id)
