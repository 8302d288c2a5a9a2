"""Endless practice: who may drill on what, and how a drill is started and checked."""

from collections.abc import Mapping

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from courses.access import open_exercises
from courses.models import Exercise, Revision
from courses.models.practice import Drill
from courses.tasks.queue import enqueue
from grader.generation.parts import asked_parts
from grader.generation.search import MAX_RULES
from grader.notation.errors import InputError

KEPT = 20  # of one student's drills on one exercise
AFTER_GRADING = 3  # a priority


def drilled_exercises(student: User) -> QuerySet[Exercise]:
    return open_exercises(student).filter(assignment__course__has_practice=True)


def own_drills(student: User) -> QuerySet[Drill]:
    return Drill.objects.filter(student=student, model__exercise__in=drilled_exercises(student))


def can_be_drilled(revision: Revision) -> bool:
    try:
        asked_parts(revision.content, revision.definition)
    except InputError:
        return False
    return len(revision.content.analysis.grammar.rules) <= MAX_RULES


def start_drill(student: User, exercise: Exercise) -> Drill:
    """A second click while a grammar is being generated gives the same drill."""
    own = Drill.objects.filter(student=student, model__exercise=exercise).order_by("-pk")
    with transaction.atomic():
        if pending := own.filter(definition__isnull=True, waiting_since__isnull=False).first():
            return pending
        drill = Drill.objects.create(student=student, model=exercise.current)
        own.filter(pk__in=list(own.values_list("pk", flat=True)[KEPT:])).delete()
        queue_drill(drill.pk)
    return drill


def check_drill(drill: Drill, answers: Mapping[str, str]) -> None:
    """However often a student checks, the drill waits in the queue once."""
    row = Drill.objects.filter(pk=drill.pk)
    with transaction.atomic():
        row.update(draft=answers, answers=answers, checks=F("checks") + 1, outcomes={}, problems={}, error="")
        if row.filter(waiting_since=None).update(waiting_since=timezone.now()):
            queue_drill(drill.pk)


def queue_drill(drill_id: int) -> None:
    enqueue("serve_drill", drill_id, AFTER_GRADING)
