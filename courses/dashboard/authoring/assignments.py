"""The Assignments tab."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from courses.dashboard.authoring.part_rows import kind_of
from courses.dashboard.grade_moves import confirming_moves
from courses.dashboard.pages import course_page, render_page
from courses.models import Assignment, Course, Exercise
from courses.rules import audit
from courses.rules.access import INSTRUCTORS
from grader.service import kind_named


@course_page()
def assignments(request: HttpRequest, user: User, course: Course) -> HttpResponse:
    return _tab(request, course, {})


@course_page(INSTRUCTORS)
@require_POST
def publish(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    """Work from an earlier time of being published returns to the gradebook, which must be confirmed."""
    with transaction.atomic():
        assignment = get_object_or_404(course.assignments.select_for_update(no_key=True), pk=pk)
        with confirming_moves(request, course, f"Publishing “{assignment.title}”", [pk]) as moves:
            if not assignment.is_published:
                assignment.is_published = True
                assignment.save(update_fields=["is_published"])
                audit.record(course.pk, user, f"Published the assignment “{assignment.title}”.")
    if moves.is_held:
        return _tab(request, course, {"held": assignment, "moves": moves})
    messages.success(request, f"Published “{assignment.title}”.")
    if moves.students:
        messages.info(request, moves.summary)
    return back_to(course)


def _tab(request: HttpRequest, course: Course, context: dict[str, Any]) -> HttpResponse:
    exercises = Exercise.objects.select_related("revision__reference").defer("revision__reference__parts")
    listed = [
        {
            "assignment": assignment,
            "state": _state(assignment),
            "points": sum(exercise.current.points for exercise in assignment.exercises.all()),
            "exercises": [(exercise, _kinds(exercise)) for exercise in assignment.exercises.all()],
        }
        for assignment in course.assignments.prefetch_related(Prefetch("exercises", exercises))
    ]
    context = context | {"listed": listed}
    return render_page(request, course, "Assignments", "authoring/assignments.html", context)


@course_page(INSTRUCTORS)
@require_POST
def move(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    exercise = get_object_or_404(Exercise, assignment__course=course, pk=pk)
    with transaction.atomic():
        ordered = list(exercise.assignment.exercises.all())
        step = {"up": -1, "down": 1}.get(request.POST.get("direction", ""), 0)
        ordered.insert(max(ordered.index(exercise) + step, 0), ordered.pop(ordered.index(exercise)))
        for position, each in enumerate(ordered):
            each.position = position
        Exercise.objects.bulk_update(ordered, ["position"])
    return back_to(course, exercise.assignment)


def back_to(course: Course, assignment: Assignment | None = None) -> HttpResponse:
    anchor = f"#assignment-{assignment.pk}" if assignment else ""
    return redirect(reverse("admin:course_assignments", args=[course.pk]) + anchor)


def _kinds(exercise: Exercise) -> list[str]:
    entries = exercise.current.definition["parts"]
    return list(dict.fromkeys(str(kind_named(kind_of(entry)).title) for entry in entries))


def _state(assignment: Assignment) -> str:
    now, closes_at = timezone.now(), assignment.closes_at or assignment.due_at
    if not assignment.is_published:
        return "Not published"
    if not assignment.exercises.all():
        return "Announced, with no exercise yet" if assignment.due_at else "Hidden until it has an exercise"
    if assignment.opens_at and now < assignment.opens_at:
        return "Not yet open"
    return "Closed" if closes_at and now > closes_at else "Open"
