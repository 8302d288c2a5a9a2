"""Where a student stands on an exercise: their terms, their attempts and what counts."""

from typing import Any, NamedTuple

from django.contrib.auth.models import User

from courses.access import STAFF, courses_of
from courses.models import Exercise, Grade, Override, Submission
from courses.policy import Terms, terms_for


class Entry(NamedTuple):
    number: int | None  # if it used an attempt
    submission: Submission
    is_late: bool
    penalty: int


class Standing(NamedTuple):
    terms: Terms
    history: list[Entry]  # newest first
    grade: Grade | None
    final: Override | None
    is_exempt: bool  # staff try exercises at any time, and as often as they like

    @property
    def attempts_left(self) -> int | None:
        used = sum(entry.number is not None for entry in self.history)
        return self.terms.max_attempts and max(0, self.terms.max_attempts - used)


def standing_context(student: User, exercise: Exercise) -> dict[str, Any]:
    terms = terms_for(student, exercise.assignment)
    submissions = exercise.submissions.filter(student=student).select_related("override")
    used = 0
    history = []
    for submission in submissions.prefetch_related("results").reverse():
        used += submission.is_attempt
        number, received_at = used if submission.is_attempt else None, submission.received_at
        history.append(Entry(number, submission, terms.is_late(received_at), terms.penalty(received_at)))
    grade = exercise.grades.filter(student=student).first()
    finals = exercise.overrides.filter(student=student, submission=None)
    final = finals.first() if grade and grade.is_overridden else None
    is_limited = terms.closes_at or terms.max_attempts
    is_exempt = (
        bool(is_limited) and courses_of(student, STAFF).filter(pk=exercise.assignment.course_id).exists()
    )
    return {"exercise": exercise, "standing": Standing(terms, history[::-1], grade, final, is_exempt)}
