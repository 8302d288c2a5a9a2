"""What an assignment is worth. When that changes, the points that students have earned become another share."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest
from django.utils.translation import ngettext

from courses.models import Assignment, Role
from courses.rules import audit
from courses.submissions import grades
from grader.points import write_number


def graded_students(assignment: Assignment) -> int:
    """How many students of the course have a grade in it."""
    students = assignment.course.enrolments.filter(role=Role.STUDENT)
    return students.filter(user__grades__exercise__assignment=assignment).distinct().count()


@contextmanager
def noting_worth(request: HttpRequest, assignments: Collection[Assignment]) -> Iterator[None]:
    """Runs the block in a transaction. A new maximum under existing grades is announced and audited."""
    with transaction.atomic():
        maxima = {assignment: write_number(grades.maximum(assignment)) for assignment in assignments}
        yield
        for assignment, before in maxima.items():
            after = write_number(grades.maximum(assignment))
            if after != before and (count := graded_students(assignment)):
                text = ngettext(
                    "The maximum of “{title}” went from {before} to {after}, "
                    "so {count:,} student’s points are now out of {after}.",
                    "The maximum of “{title}” went from {before} to {after}, "
                    "so {count:,} students’ points are now out of {after}.",
                    count,
                ).format(title=assignment.title, before=before, after=after, count=count)
                audit.record(assignment.course_id, request.user, text)
                messages.info(request, text)
