"""A grammar for each student."""

from django.contrib.auth.models import User

from courses.models import Exercise, Revision


def revision_for(student: User, exercise: Exercise) -> Revision:
    """The current revision as this student is asked it."""
    return exercise.current
