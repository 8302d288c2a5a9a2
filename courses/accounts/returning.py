"""Whoever comes back to a course, or becomes a student of it, may have grades that an LMS has yet to get."""

from collections.abc import Collection

from courses.models import Assignment
from courses.submissions import grades


def catch_up(course_id: int, user_ids: Collection[int]) -> None:
    graded = Assignment.objects.filter(course=course_id, exercises__grades__student__in=user_ids)
    for assignment_id in graded.values_list("pk", flat=True).distinct():
        grades.refresh(assignment_id, user_ids)
