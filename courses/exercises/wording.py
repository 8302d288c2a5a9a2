"""What the author of a varied exercise is told about its title and statement."""

from django.core.exceptions import ValidationError

from courses.models import Exercise
from grader.exercise import exercise_from
from grader.generation import wording
from grader.notation.errors import InputError


def wording_warnings(exercise: Exercise) -> list[str]:
    """Empty unless the exercise is varied. Call it before saving, which replaces the bank's wording."""
    try:
        return wording.wording_warnings(exercise_from(exercise.as_written())) if exercise.is_varied else []
    except (InputError, ValidationError):
        return []  # saving refuses it, with the reason
