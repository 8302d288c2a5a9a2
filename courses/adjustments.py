"""What staff do for single students: overrides and extensions. Each corrects the grades at once, and is audited."""

from collections.abc import Collection
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone

from courses import audit, grades
from courses.models import Assignment, Draft, Exercise, Extension, Grade, Override, Submission
from grader.notation.printing import write_points


@transaction.atomic
def override(
    actor: User,
    student: User,
    exercise: Exercise,
    score: float,
    comment: str,
    submission: Submission | None = None,
) -> Override:
    """`score` is from 0 to 1: that attempt's raw score, or without one the exercise's final score."""
    before = _grade_in_words(student.pk, exercise)
    made, _ = Override.objects.update_or_create(
        student=student,
        exercise=exercise,
        submission=submission,
        defaults={"score": score, "comment": comment, "author": actor},
    )
    points = exercise.current.points
    _correct(
        actor, made, f"Set {_subject(made)} to {write_points(score, points)} of {points:g}", before, comment
    )
    return made


@transaction.atomic
def withdraw_override(actor: User, made: Override) -> None:
    before = _grade_in_words(made.student_id, made.exercise)
    made.delete()
    _correct(actor, made, f"Withdrew the override of {_subject(made)}", before)


@transaction.atomic
def extend(
    actor: User,
    assignment: Assignment,
    student_ids: Collection[int],
    *,
    due_at: datetime | None = None,
    closes_at: datetime | None = None,
    extra_attempts: int | None = None,
    reason: str = "",
) -> None:
    """What is left out stays as these students' earlier extensions have it."""
    given = {
        "due_at": due_at,
        "closes_at": closes_at,
        "extra_attempts": extra_attempts,
        "reason": reason or None,
    }
    changes = {name: value for name, value in given.items() if value is not None}
    Extension.objects.bulk_create(
        [Extension(assignment=assignment, student_id=student_id, **changes) for student_id in student_ids],
        update_conflicts=True,
        unique_fields=["assignment", "student"],
        update_fields=list(changes),
    )
    grades.refresh(assignment.pk, student_ids)
    times = {"due": due_at, "closes": closes_at}
    if any(moment and moment > timezone.now() for moment in times.values()):
        reopen_drafts(assignment, student_ids)
    terms = [f"{name} {assignment.course.write_time(moment)}" for name, moment in times.items() if moment]
    terms += [f"extra attempts: {extra_attempts}"] * (extra_attempts is not None)
    text = f"Extended “{assignment.title}”: {'; '.join(terms)}. {reason}"
    audit.record(assignment.course_id, actor, text.strip(), student_ids)


@transaction.atomic
def withdraw_extension(actor: User, extension: Extension) -> None:
    assignment, student_ids = extension.assignment, [extension.student_id]
    extension.delete()
    grades.refresh(assignment.pk, student_ids)
    audit.record(assignment.course_id, actor, f"Withdrew the extension of “{assignment.title}”.", student_ids)


def reopen_drafts(assignment: Assignment, student_ids: Collection[int] | None = None) -> None:
    """With more time, an unsent draft that was passed over at one closing is looked at again at the next."""
    drafts = Draft.objects.filter(revision__exercise__assignment=assignment, is_settled=True)
    if student_ids is not None:
        drafts = drafts.filter(student__in=student_ids)
    sent = Submission.objects.filter(
        student=OuterRef("student"), revision=OuterRef("revision"), answers=OuterRef("answers")
    )
    drafts.filter(~Exists(sent)).update(is_settled=False)


def _correct(actor: User, made: Override, deed: str, before: str, comment: str = "") -> None:
    exercise = made.exercise
    grades.refresh(exercise.assignment_id, [made.student_id], exercise.pk)
    text = f"{deed}. The grade was {before} and is {_grade_in_words(made.student_id, exercise)}. {comment}"
    audit.record(exercise.assignment.course_id, actor, text.strip(), [made.student_id])


def _subject(made: Override) -> str:
    if made.submission is None:
        return f"the final score of “{made.exercise}”"
    received = made.exercise.assignment.course.write_time(made.submission.received_at)
    return f"the attempt at “{made.exercise}” of {received}"


def _grade_in_words(student_id: int, exercise: Exercise) -> str:
    grade = Grade.objects.filter(student=student_id, exercise=exercise).first()
    return write_points(grade.score, exercise.current.points) if grade else "empty"
