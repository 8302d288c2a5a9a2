"""What staff have done to a student's work that belongs to no submission, and so to no conversation."""

from collections.abc import Mapping

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.utils import timezone

from courses.models import Assignment, Exercise
from courses.models.review import NEW_FOR, Notice
from courses.rules.access import open_assignments, open_exercises


def tell(about: Exercise | Assignment, texts: Mapping[int, str], *, keeps_unread: bool = False) -> None:
    """A text for each student's id. It replaces those on that subject that they have read, or all of them."""
    exercise, assignment = (about, about.assignment) if isinstance(about, Exercise) else (None, about)
    earlier = Notice.objects.filter(assignment=assignment, exercise=exercise, student__in=list(texts))
    (earlier.filter(is_unread=False) if keeps_unread else earlier).delete()
    Notice.objects.bulk_create(
        Notice(student_id=student_id, assignment=assignment, exercise=exercise, text=text)
        for student_id, text in texts.items()
    )


def unread(student: User) -> QuerySet[Notice]:
    """The student's unread notices, but none of an assignment that is still secret."""
    of_exercises = Q(exercise__in=open_exercises(student), is_unread=True)
    recent = Q(made_at__gt=timezone.now() - NEW_FOR)
    of_assignments = Q(recent, exercise=None, assignment__in=open_assignments(student))
    return Notice.objects.filter(of_exercises | of_assignments, student=student)


def read(student: User, exercise: Exercise) -> list[Notice]:
    """The notices for an exercise's page. Its own are then marked as read."""
    about = Q(exercise=exercise) | Q(exercise=None, assignment=exercise.assignment_id)
    notices = list(Notice.objects.filter(about, student=student))
    if new := [each.pk for each in notices if each.exercise_id and each.is_unread]:
        Notice.objects.filter(pk__in=new).update(is_unread=False)
    return notices
