"""A practice question: a student's own grammar, for a worker to analyse."""

from django.contrib.auth.models import User
from django.db import transaction

from courses.models import Course, Practice
from courses.practice.limits import admit_practice, lock_practice, queue_practice, waiting_questions


@transaction.atomic
def ask(student: User, course: Course, question: dict[str, str]) -> None:
    """The question that still waits may be asked again, to no effect. Raises TooMuchPractice."""
    share = lock_practice(student)
    if not waiting_questions().filter(student=student, course=course, **question).exists():
        admit_practice(share)
        Practice.objects.filter(student=student, course=course).delete()
        queue_practice(Practice.objects.create(student=student, course=course, **question).pk)
