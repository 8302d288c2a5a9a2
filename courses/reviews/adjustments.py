"""What staff do for single students: overrides and extensions.

Each corrects the grades at once, is audited, and is told to the student.
"""

from collections.abc import Collection
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone

from courses.models import Assignment, Draft, Exercise, Extension, Grade, Override, Submission
from courses.reviews import conversations
from courses.rules import audit, notices
from courses.rules.policy import Terms
from courses.submissions import extension_gains, grades
from grader.notation.printing import write_points

_NO_GRADE = "empty"
_EXTENSION_DEEDS = {  # by whether the student gains, and whether they lose
    (True, False): "Extended “{}”",
    (False, True): "Shortened the extension of “{}”",
    (True, True): "Changed the extension of “{}”",
    (False, False): "Recorded an extension of “{}” that gains the student nothing for now",
}


@transaction.atomic
def override(
    actor: User,
    student: User,
    exercise: Exercise,
    score: float,
    comment: str,
    submission: Submission | None = None,
    *,
    last_seen: int | None = None,
) -> Override:
    """`score` is from 0 to 1: that attempt's raw score, or without one the exercise's final score.

    A final score resolves the student's requests about the exercise, unless they have written after the
    comment with the id `last_seen`. Of an attempt's score, the caller tells them in its conversation.
    """
    points = exercise.current.points
    given = f"{write_points(score, points)} of {points:g}"
    if submission is None:
        answer = f"I have set your final score for this exercise to {given}. {comment}"
        conversations.settle(actor, conversations.under_review(student.pk, exercise), answer, last_seen)
        notices.tell(exercise, {student.pk: f"The staff set your final score to {given}. {comment}"})
    before = grade_in_words(student.pk, exercise)
    made, _ = Override.objects.update_or_create(
        student=student,
        exercise=exercise,
        submission=submission,
        defaults={"score": score, "comment": comment, "author": actor},
    )
    _correct(actor, made, f"Set {_subject(made)} to {given}", before, comment)
    return made


@transaction.atomic
def withdraw_override(actor: User, made: Override, reason: str = "") -> None:
    if made.submission:
        text = f"I have withdrawn the score that was set for this answer. {reason}"
        conversations.comment(actor, made.submission, text.strip())
    before = grade_in_words(made.student_id, made.exercise)
    made.delete()
    _correct(actor, made, f"Withdrew the override of {_subject(made)}", before, reason)
    if made.submission is None:
        after = grade_in_words(made.student_id, made.exercise)
        effect = "That left you with no grade." if after == _NO_GRADE else f"Your grade became {after}."
        text = f"The staff withdrew the final score of {before} that they had set. {effect}"
        notices.tell(made.exercise, {made.student_id: f"{text} {reason}".strip()})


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
) -> dict[int, extension_gains.Change]:
    """What is left out stays as these students' earlier extensions have it. Returns what it did to each."""
    given = extension_gains.stated(
        due_at=due_at, closes_at=closes_at, extra_attempts=extra_attempts, reason=reason
    )
    changes = extension_gains.changes_by(assignment, student_ids, given)
    Extension.objects.bulk_create(
        [Extension(assignment=assignment, student_id=student_id, **given) for student_id in student_ids],
        update_conflicts=True,
        unique_fields=["assignment", "student"],
        update_fields=list(given),
    )
    grades.refresh(assignment.pk, student_ids)
    if any(moment and moment > timezone.now() for moment in (due_at, closes_at)):
        reopen_drafts(assignment, student_ids)
    entries: dict[int | None, str] = {}
    news = {}
    for student_id, change in changes.items():
        deed = _EXTENSION_DEEDS[change.gains, change.loses].format(assignment.title)
        before, after = extension_gains.in_words(change.before), extension_gains.in_words(change.after)
        entries[student_id] = f"{deed}: {after}. Before: {before}. {reason}".strip()
        if change.loses:
            news[student_id] = f"The staff changed your extension. Your terms became: {after}."
        elif change.gains:
            news[student_id] = f"The staff gave you an extension. Your terms became: {after}."
    audit.record_each(assignment.course_id, actor, entries)
    notices.tell(assignment, news)
    return changes


@transaction.atomic
def withdraw_extension(actor: User, extension: Extension) -> None:
    assignment, student_id = extension.assignment, extension.student_id
    had, has = (
        extension_gains.in_words(Terms(assignment, extension)),
        extension_gains.in_words(Terms(assignment)),
    )
    extension.delete()
    grades.refresh(assignment.pk, [student_id])
    text = f"Withdrew the extension of “{assignment.title}”. Before: {had}."
    audit.record(assignment.course_id, actor, text, [student_id])
    notices.tell(assignment, {student_id: f"The staff withdrew your extension. Your terms became: {has}."})


def take_turn(student: User) -> None:
    """Holds off colleagues who set or withdraw this student's scores, until the commit."""
    list(User.objects.filter(pk=student.pk).select_for_update(no_key=True).values_list("pk"))


def reopen_drafts(assignment: Assignment, student_ids: Collection[int] | None = None) -> None:
    """With more time, an unsent draft that was passed over at one closing is looked at again at the next."""
    drafts = Draft.objects.filter(revision__exercise__assignment=assignment, is_settled=True)
    if student_ids is not None:
        drafts = drafts.filter(student__in=student_ids)
    sent = Submission.objects.filter(
        student=OuterRef("student"), revision=OuterRef("revision"), answers=OuterRef("answers")
    )
    drafts.filter(~Exists(sent)).update(is_settled=False)


def grade_in_words(student_id: int, exercise: Exercise) -> str:
    grade = Grade.objects.filter(student=student_id, exercise=exercise).first()
    return write_points(grade.score, exercise.current.points) if grade else _NO_GRADE


def _correct(actor: User, made: Override, deed: str, before: str, comment: str = "") -> None:
    exercise = made.exercise
    grades.refresh(exercise.assignment_id, [made.student_id], exercise.pk)
    text = f"{deed}. The grade was {before} and is {grade_in_words(made.student_id, exercise)}. {comment}"
    audit.record(exercise.assignment.course_id, actor, text.strip(), [made.student_id])


def _subject(made: Override) -> str:
    if made.submission is None:
        return f"the final score of “{made.exercise}”"
    received = made.exercise.assignment.course.write_time(made.submission.received_at)
    return f"the attempt at “{made.exercise}” of {received}"
