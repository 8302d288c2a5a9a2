"""A course's grades as a table of students by exercises, for the page, the exports and the API."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from courses.models import Course, Enrolment, Exercise, Grade, Role
from grader.notation.printing import add_up, earned


class Cell(NamedTuple):
    points: float  # after the late penalty, and rounded
    score: float  # the same, as a share of the column's maximum
    raw: float
    attempts: int
    is_late: bool
    is_overridden: bool
    submission_id: int | None


class Row(NamedTuple):
    enrolment: Enrolment
    cells: list[Cell | None]  # by column; None where nothing counts yet

    @property
    def points(self) -> float:
        return add_up(cell.points for cell in self.cells if cell)


def students_of(course: Course) -> QuerySet[Enrolment]:
    students = course.enrolments.filter(role=Role.STUDENT).select_related("user")
    return students.order_by("user__last_name", "user__first_name", "user__username")


def columns_of(course: Course) -> list[Exercise]:
    """The exercises of published assignments. `exercise.current.points` is a column's maximum."""
    exercises = Exercise.objects.filter(assignment__course=course, assignment__is_published=True)
    return list(exercises.select_related("assignment", "revision").order_by("assignment", "position", "pk"))


def maximum_of(columns: Iterable[Exercise]) -> float:
    return add_up(exercise.current.points for exercise in columns)


def rows_for(columns: Sequence[Exercise], enrolments: Iterable[Enrolment]) -> list[Row]:
    rows = {enrolment.user_id: Row(enrolment, [None] * len(columns)) for enrolment in enrolments}
    places = {exercise.pk: (position, exercise.current.points) for position, exercise in enumerate(columns)}
    grades = Grade.objects.filter(student__in=rows, exercise__in=places).values_list(
        "student", "exercise", "score", "raw", "attempts", "is_late", "is_overridden", "submission"
    )
    for student, exercise, score, raw, attempts, is_late, is_overridden, submission in grades:
        position, points = places[exercise]
        cell = Cell(earned(score, points), score, raw, attempts, is_late, is_overridden, submission)
        rows[student].cells[position] = cell
    return list(rows.values())
