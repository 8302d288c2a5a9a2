"""The Assignments tab."""

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from courses.access import INSTRUCTORS
from courses.dashboard.authoring.part_rows import kind_of
from courses.dashboard.pages import course_page, render_page
from courses.models import Assignment, Course, Exercise
from grader.kinds.forms import describe


@course_page()
def assignments(request: HttpRequest, user: User, course: Course) -> HttpResponse:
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
    return render_page(request, course, "Assignments", "authoring/assignments.html", {"listed": listed})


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
    return list(dict.fromkeys(describe(kind_of(entry)).title for entry in entries))


def _state(assignment: Assignment) -> str:
    now, closes_at = timezone.now(), assignment.closes_at or assignment.due_at
    if not assignment.is_published:
        return "Not published"
    if assignment.opens_at and now < assignment.opens_at:
        return "Not yet open"
    return "Closed" if closes_at and now > closes_at else "Open"
