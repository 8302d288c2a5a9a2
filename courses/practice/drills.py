"""Endless practice: who may drill on what, and how a drill is started and checked."""

from collections.abc import Mapping

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from courses.models import Exercise
from courses.models.practice import Drill
from courses.practice.limits import TooMuchPractice, admit_practice, lock_practice, queue_practice
from courses.rules.access import open_exercises

KEPT = 20  # of one student's drills on one exercise


def drilled_exercises(student: User) -> QuerySet[Exercise]:
    return open_exercises(student).filter(assignment__course__has_practice=True)


def own_drills(student: User) -> QuerySet[Drill]:
    return Drill.objects.filter(student=student, model__exercise__in=drilled_exercises(student))


@transaction.atomic
def start_drill(student: User, exercise: Exercise) -> Drill:
    """A second click while a grammar is being generated gives the same drill. One that is refused says why."""
    share = lock_practice(student)
    own = Drill.objects.filter(student=student, model__exercise=exercise).order_by("-pk")
    if pending := own.filter(definition__isnull=True, waiting_since__isnull=False).first():
        return pending
    own.filter(definition__isnull=True).delete()  # they hold only a message, and must push out no work
    try:
        admit_practice(share)
    except TooMuchPractice as refusal:
        return own.create(student=student, model=exercise.current, error=refusal.reason, waiting_since=None)
    drill = own.create(student=student, model=exercise.current)
    own.filter(pk__in=list(own.values_list("pk", flat=True)[KEPT:])).delete()
    queue_practice(drill.pk)
    return drill


@transaction.atomic
def check_drill(drill: Drill, answers: Mapping[str, str]) -> None:
    """A check takes the place of one that still waits. If it is refused, the answers are kept with the reason."""
    share, row = lock_practice(drill.student), Drill.objects.filter(pk=drill.pk)
    row.update(draft=answers, answers=answers, checks=F("checks") + 1, outcomes={}, problems={}, error="")
    try:
        admit_practice(share, replacing=drill)
    except TooMuchPractice as refusal:
        row.update(error=refusal.reason, waiting_since=None)
    else:
        row.update(waiting_since=timezone.now())
        queue_practice(drill.pk)
