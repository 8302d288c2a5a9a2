"""What the author of a varied exercise is told about its title and statement."""

from django.core.exceptions import ValidationError

from courses.models import Exercise
from grader.service import InputError, exercise_from, heading_warnings


def wording_warnings(exercise: Exercise) -> list[str]:
    """The warnings about a varied exercise, and none for another.

    Call it before saving, which replaces the bank's wording.
    """
    try:
        return (
            list(map(str, heading_warnings(exercise_from(exercise.as_written()))))
            if exercise.is_varied
            else []
        )
    except (InputError, ValidationError):
        return []  # saving refuses it, with the reason
