"""Prepares students' grammars ahead of time."""

import time
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.db.models.functions import Coalesce
from django.dispatch import receiver
from django.utils import timezone

from courses.exercises.references import store_reference
from courses.exercises.variants import variant_for
from courses.jobs.queue import WHEN_IDLE, enqueue
from courses.jobs.registry import every, task
from courses.models import Enrolment, Exercise, Role
from courses.models.exercise import exercise_changed
from courses.models.variant import Variant

STEP_SECONDS = 0.3
BATCH = 50


@receiver(exercise_changed)
def _exercise_changed(exercise: Exercise, **_: Any) -> None:
    if exercise.is_varied:
        enqueue("prepare_variants", exercise.pk, WHEN_IDLE)


@task
def prepare_variants(exercise_id: int) -> None:
    """Makes students' grammars for one short step, and queues the next."""
    varied = Exercise.objects.filter(pk=exercise_id, is_varied=True)
    if not (exercise := varied.select_related("revision", "assignment").first()):
        return
    served = exercise.variants.filter(base__gte=exercise.current.pk).values("student")
    students = Enrolment.objects.filter(course=exercise.assignment.course_id, role=Role.STUDENT)
    waiting = students.exclude(user__in=served).select_related("user").order_by("pk")[:BATCH]
    deadline = time.monotonic() + STEP_SECONDS
    for enrolment in waiting:
        variant = variant_for(enrolment.user, exercise, is_shown=False)
        if variant and variant.revision_id:
            store_reference(
                variant.revision_id
            )  # now, or a class's worked solutions would pile up in the queue
        if time.monotonic() > deadline:
            break
    if waiting:
        enqueue("prepare_variants", exercise_id, WHEN_IDLE)


@every(30)
def sweep_variants() -> None:
    """Queues the exercises on which a student, perhaps newly enrolled, has no grammar.

    After closing, a grammar is made only when it is asked for.
    """
    served = Variant.objects.filter(student=OuterRef("user"), base=OuterRef(OuterRef("revision")))
    unserved = Enrolment.objects.filter(
        ~Exists(served), course=OuterRef("assignment__course"), role=Role.STUDENT
    )
    varied = Exercise.objects.alias(end=Coalesce("assignment__closes_at", "assignment__due_at")).filter(
        Q(end__isnull=True) | Q(end__gt=timezone.now()), Exists(unserved), is_varied=True
    )
    for exercise_id in varied.values_list("pk", flat=True):
        enqueue("prepare_variants", exercise_id, WHEN_IDLE)
