"""Where a student stands on an exercise: their terms, their attempts and what counts."""

from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import QuerySet

from courses.access import is_staff_of
from courses.models import Exercise, Grade, Override, Result, Submission
from courses.models.compiled import compiled, first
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
        used = sum(entry.number is not None and not entry.submission.is_collected for entry in self.history)
        return self.terms.max_attempts and max(0, self.terms.max_attempts - used)

    def entry_of(self, submission: Submission) -> Entry:
        return next(entry for entry in self.history if entry.submission == submission)


def standing_context(student: User, exercise: Exercise) -> dict[str, Any]:
    terms = terms_for(student, exercise.assignment)
    used = 0
    history = []
    for submission in _with_results(student, exercise):
        used += submission.is_attempt
        number, received_at = used if submission.is_attempt else None, submission.received_at
        history.append(Entry(number, submission, terms.is_late(received_at), terms.penalty(received_at)))
    grade = first(_grade(student.pk, exercise.pk))
    final = first(_final_override(student.pk, exercise.pk)) if grade and grade.is_overridden else None
    is_limited = terms.closes_at or terms.max_attempts
    is_exempt = bool(is_limited) and is_staff_of(student, exercise.assignment.course_id)
    return {"exercise": exercise, "standing": Standing(terms, history[::-1], grade, final, is_exempt)}


def _with_results(student: User, exercise: Exercise) -> list[Submission]:
    submissions = _submissions(student.pk, exercise.pk)
    results = (
        {each.submission_id: [each] for each in _results(student.pk, exercise.pk)} if submissions else {}
    )
    for submission in submissions:
        submission.exercise, submission.fetched_results = exercise, results.get(submission.pk, [])
    return submissions


@compiled
def _submissions(student_id: int, exercise_id: int) -> QuerySet[Submission]:
    """Oldest first."""
    return (
        Submission.objects.filter(student=student_id, exercise=exercise_id)
        .select_related("override")
        .reverse()
    )


@compiled
def _results(student_id: int, exercise_id: int) -> QuerySet[Result]:
    results = Result.objects.filter(
        is_current=True, submission__student=student_id, submission__exercise=exercise_id
    )
    return results.select_related("revision").defer("revision__definition")


@compiled
def _grade(student_id: int, exercise_id: int) -> QuerySet[Grade]:
    return Grade.objects.filter(student=student_id, exercise=exercise_id)


@compiled
def _final_override(student_id: int, exercise_id: int) -> QuerySet[Override]:
    return Override.objects.filter(student=student_id, exercise=exercise_id, submission=None)
