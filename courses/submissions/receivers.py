"""Grades follow every change of an assignment or of its exercises, wherever it is made."""

from typing import Any

from django.db import transaction
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from courses.models import Assignment, Exercise
from courses.models.exercise import exercise_changed
from courses.rules.policy import Terms
from courses.submissions import extensions, grades


@receiver(post_save, sender=Assignment)
def _policy_saved(instance: Assignment, created: bool, raw: bool, **_: Any) -> None:
    if not created and not raw:
        grades.refresh(instance.pk)
        if instance.submits_drafts and not Terms(instance).is_closed:
            extensions.reopen_drafts(instance)


@receiver(exercise_changed)
def _exercise_changed(assignment_ids: set[int], **_: Any) -> None:
    for assignment_id in sorted(assignment_ids):
        grades.refresh(assignment_id)


@receiver(post_delete, sender=Exercise)
def _exercise_deleted(instance: Exercise, **_: Any) -> None:
    transaction.on_commit(lambda: grades.refresh(instance.assignment_id))  # which may be on its way out too
