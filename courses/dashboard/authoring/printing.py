"""An assignment on paper: the sheet, and its solutions."""

from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from courses.dashboard.pages import course_page
from courses.display.parts import PartView, solved_parts, ungraded_parts
from courses.exercises.references import reference_of
from courses.models import Course, Exercise
from grader.messages import Text
from grader.service import Exercise as Content
from grader.service import GrammarView, exercise_grammar

# The same in every table that students extend, so that none gives its length away.
ROWS = 20
ROW_CHOICES = (5, 10, 15, 20, 30, 40, 60, 100)


class Printed(NamedTuple):
    exercise: Exercise
    content: Content
    grammar: GrammarView
    parts: list[PartView]
    error: Text = ""


@course_page()
def sheet(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    assignment = get_object_or_404(course.assignments, pk=pk)
    rows = next((count for count in ROW_CHOICES if str(count) == request.GET.get("rows")), ROWS)
    solved = [
        _solved(exercise)
        for exercise in assignment.exercises.select_related("revision__reference", "revision__worked")
    ]
    context: dict[str, Any] = {
        "assignment": assignment,
        "printed": [_blank(each.exercise) for each in solved],
        "rows": range(rows),
        "row_choices": ROW_CHOICES,
        "cramped": [
            (each.content.title, view.index + 1, len(view.answer.rows))
            for each in solved
            for view in each.parts
            if view.answer.widget.has_short_added_rows and len(view.answer.rows) > rows
        ],
    }
    return render(request, "authoring/sheet.html", context)


@course_page()
def solutions(request: HttpRequest, user: User, course: Course, pk: int) -> HttpResponse:
    assignment = get_object_or_404(course.assignments, pk=pk)
    exercises = assignment.exercises.select_related("revision__reference", "revision__worked")
    context = {
        "assignment": assignment,
        "printed": [_solved(exercise) for exercise in exercises],
        "has_solutions": True,
        "has_steps": "worked" in request.GET,
    }
    return render(request, "authoring/sheet.html", context)


def _blank(exercise: Exercise) -> Printed:
    content = exercise.current.content
    return Printed(
        exercise, content, exercise_grammar(content, for_staff=False), ungraded_parts(exercise.current, {})
    )


def _solved(exercise: Exercise) -> Printed:
    revision = exercise.current
    reference = reference_of(revision)
    parts = [] if reference.error else solved_parts(revision, reference.parts)
    return Printed(
        exercise, revision.content, exercise_grammar(revision.content, for_staff=True), parts, reference.error
    )
