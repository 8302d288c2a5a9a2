"""The rules for keeping a draft and for handing in work."""

import hashlib
import json
import math
import secrets
from collections.abc import Mapping
from datetime import datetime, timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from courses.access import STAFF
from courses.grades import counted_scores
from courses.models import Assignment, Counts, Draft, Enrolment, Exercise, Revision, Status, Submission
from courses.policy import Terms, terms_for
from courses.tasks.queue import queue_grading

__all__ = [
    "Refused",
    "attempts_used",
    "collect_draft",
    "counted_scores",
    "hand_in",
    "latest_draft",
    "save_draft",
]

_MINUTE = timedelta(minutes=1)


class Refused(Exception):
    """The policy does not accept this submission. The answers are kept as the draft."""

    def __init__(self, code: str, message: str, retry_after: int | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.retry_after = retry_after  # in seconds


def latest_draft(student: User, exercise_id: int) -> Draft | None:
    return Draft.objects.filter(student=student, revision__exercise=exercise_id).order_by("saved_at").last()


def attempts_used(student: User, exercise: Exercise) -> QuerySet[Submission]:
    """Newest first."""
    return exercise.submissions.filter(student=student, status__in=(Status.WAITING, Status.GRADED))


def save_draft(student: User, revision: Revision, answers: Mapping[str, str], stamp: str = "") -> None:
    collect_draft(student, revision.exercise)  # as it stood at closing, before it is written over
    _store_draft(student, revision, answers, stamp)


def hand_in(
    student: User,
    revision: Revision,
    answers: Mapping[str, str],
    token: str,
    stamp: str = "",
    *,
    received_at: datetime | None = None,
    as_student: bool = False,
) -> Submission:
    """The same answers with the same token are one submission, however often they arrive. Raises Refused.

    Staff are exempt from the policy, unless they act `as_student`.
    """
    received_at = received_at or timezone.now()  # before any wait for the database
    answers = _storable(answers)
    key = _key(token, revision, answers)
    try:
        with transaction.atomic():
            is_staff = _take_turn(student, revision.exercise.assignment)
            if earlier := Submission.objects.filter(student=student, key=key).first():
                return earlier
            if (as_student or not is_staff) and (same := _admit(student, revision, answers, received_at)):
                return same
            _store_draft(student, revision, answers, stamp, is_settled=True)
            return _store(student, revision, answers, key, received_at)
    except Refused:
        save_draft(student, revision, answers, stamp)
        raise


def collect_draft(student: User, exercise: Exercise) -> Submission | None:
    """Hands in an unsent draft after closing, as of when it was saved, if the assignment says so."""
    if not exercise.assignment.submits_drafts:
        return None
    with transaction.atomic():
        is_staff = _take_turn(student, exercise.assignment)
        terms = terms_for(student, exercise.assignment)
        if not terms.is_closed:
            return None
        draft = latest_draft(student, exercise.pk)
        Draft.objects.filter(student=student, revision__exercise=exercise).update(is_settled=True)
        if is_staff or draft is None or draft.is_settled or terms.is_closed_at(draft.saved_at):
            return None
        sent = exercise.submissions.filter(student=student).values_list("answers", flat=True)
        if _is_blank(draft.answers) or draft.answers in sent or _has_no_attempt(student, exercise, terms):
            return None
        key = _key("collected", draft.revision, draft.answers)
        return _store(student, draft.revision, draft.answers, key, draft.saved_at, is_collected=True)


def _take_turn(student: User, assignment: Assignment) -> bool:
    """Holds off this student's other requests until the commit. Returns whether they are staff."""
    enrolment = Enrolment.objects.filter(course=assignment.course_id, user=student)
    role = enrolment.select_for_update(no_key=True).values_list("role", flat=True).first()
    return role in STAFF or student.is_superuser


def _admit(student: User, revision: Revision, answers: dict[str, str], now: datetime) -> Submission | None:
    """Returns the last attempt if sending it again could only cost the student something."""
    exercise = revision.exercise
    assignment = exercise.assignment
    terms = terms_for(student, assignment)
    if assignment.opens_at and now < assignment.opens_at:
        raise Refused(
            "not-open", f"This assignment opens on {assignment.course.write_time(assignment.opens_at)}."
        )
    if terms.closes_at and terms.is_closed_at(now):
        raise Refused("closed", f"This assignment closed on {assignment.course.write_time(terms.closes_at)}.")
    if terms.max_attempts or assignment.counts == Counts.LAST:
        if _is_blank(answers):
            raise Refused("blank", "Nothing is filled in, so no attempt was used.")
        last = attempts_used(student, exercise).first()
        if last and (last.revision_id, last.answers) == (revision.pk, answers):
            return last
        if _has_no_attempt(student, exercise, terms):
            if last and last.status == Status.WAITING:
                raise Refused("no-attempts", "Your last attempt is being graded.")
            raise Refused("no-attempts", "You have no attempts left.")
    _limit_rate(student, now)
    return None


def _has_no_attempt(student: User, exercise: Exercise, terms: Terms) -> bool:
    return terms.max_attempts is not None and attempts_used(student, exercise).count() >= terms.max_attempts


def _limit_rate(student: User, now: datetime) -> None:
    limit = settings.SUBMISSIONS_PER_MINUTE
    recent = Submission.objects.filter(student=student, received_at__range=(now - _MINUTE, now))
    for oldest in recent.values_list("received_at", flat=True)[limit - 1 : limit]:
        seconds = max(1, math.ceil((oldest + _MINUTE - now).total_seconds()))
        message = f"You have sent {limit} submissions within a minute. Send this one again in {seconds} s."
        raise Refused("too-fast", message, seconds)


def _store(
    student: User,
    revision: Revision,
    answers: dict[str, str],
    key: str,
    received_at: datetime,
    *,
    is_collected: bool = False,
) -> Submission:
    submission = Submission.objects.create(
        student=student,
        exercise=revision.exercise,
        revision=revision,
        answers=answers,
        key=key,
        received_at=received_at,
        is_collected=is_collected,
    )
    queue_grading(submission.pk)
    return submission


def _store_draft(
    student: User, revision: Revision, answers: Mapping[str, str], stamp: str, *, is_settled: bool = False
) -> None:
    draft = Draft(
        student=student,
        revision=revision,
        answers=_storable(answers),
        stamp=stamp or secrets.token_hex(8),
        is_settled=is_settled,
    )
    Draft.objects.bulk_create(
        [draft],
        update_conflicts=True,
        unique_fields=["student", "revision"],
        update_fields=["answers", "stamp", "saved_at", "is_settled"],
    )


def _key(token: str, revision: Revision, answers: Mapping[str, str]) -> str:
    return hashlib.sha256(json.dumps([token, revision.pk, answers], sort_keys=True).encode()).hexdigest()


def _is_blank(answers: Mapping[str, str]) -> bool:
    return not any(text.strip() for text in answers.values())


def _storable(answers: Mapping[str, str]) -> dict[str, str]:
    """PostgreSQL refuses NUL."""
    return {part_id: text.replace("\0", "\ufffd") for part_id, text in answers.items()}
