"""A class with homework that is soon due, and a count of its work. These run inside the site, through `call`."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Avg, Count, Max, Q
from django.utils import timezone

from benchmarks.seeding import simulated_class
from courses.api import tokens
from courses.exercises.files import add_from_bank, bank_names
from courses.exercises.references import store_reference
from courses.models import Course, Exercise, Grade, Result, Role, Submission

ATTEMPTS = 10


def set_homework(size: int, grammar: str, method: str, has_tokens: bool = False) -> dict[str, Any]:
    """A deadline, a late penalty and a limit on attempts, so that every rule of the policy is at work."""
    seeded = simulated_class(size)
    exercise = Exercise.objects.get(pk=seeded["exercise"])
    exercise.grammar, exercise.parts = grammar, f"- {{id: table, kind: lr-table, method: {method}}}"
    exercise.save()
    for revision in exercise.revisions.all():
        store_reference(revision.pk)
    assignment = exercise.assignment
    assignment.due_at = timezone.now() + timedelta(hours=1)
    assignment.closes_at = assignment.due_at + timedelta(days=2)
    assignment.late_penalty, assignment.max_attempts = 10, ATTEMPTS
    assignment.save()
    for account in seeded["students"] if has_tokens else ():
        student = User.objects.get(pk=account["id"])
        account["token"] = tokens.issue(student, assignment.course, Role.STUDENT, "Benchmark")
    return seeded


def add_grammar_exercise(beside: int, grammar: str) -> int:
    """It asks for an LALR(1) grammar, and any number of attempts may be made."""
    course = Exercise.objects.get(pk=beside).assignment.course
    exercise = course.assignments.create(title="Grammars").exercises.create(
        title="Write a grammar", grammar=grammar, parts="- {id: own, kind: write-grammar, require: [lalr1]}"
    )
    store_reference(exercise.current.pk)
    return exercise.pk


def tally(exercise_id: int) -> dict[str, Any]:
    results = Result.objects.filter(submission__exercise=exercise_id, is_current=True)
    found = results.aggregate(
        results=Count("pk"), right=Count("pk", filter=Q(score=1)), mean=Avg("score"), last=Max("graded_at")
    )
    return found | {
        "last": found["last"] and found["last"].timestamp(),
        "submissions": Submission.objects.filter(exercise=exercise_id).count(),
        "grades": Grade.objects.filter(exercise=exercise_id).count(),
    }


def add_the_bank() -> None:
    assignment = Course.objects.create(title="The bank (simulated course)").assignments.create(
        title="All of it"
    )
    for name in bank_names():
        add_from_bank(assignment, name)
