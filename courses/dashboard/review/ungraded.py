"""Submissions that wait or have failed: why, and another try."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from courses.models import Status, Submission
from courses.rules import audit
from courses.submissions.grading import retry_failed
from courses.submissions.waiting import queue_grading
from grader.messages import verbatim

_USUAL_WAIT = timedelta(minutes=1)
_CRASHES = {  # by how the stored failure begins in English
    "SoftTimeLimitExceeded": f"Grading took longer than {settings.CELERY_TASK_SOFT_TIME_LIMIT} seconds.",
    "MemoryError": "The worker ran out of memory.",
    "OperationalError": "The database was busy or out of reach. Another try should help.",
    "The worker stopped": "The worker stopped while grading it, as on a restart or for lack of memory.",
}


def ungraded_in(course_id: int, status: Status) -> QuerySet[Submission]:
    """A course's submissions with this status, oldest first. One that has a score from the staff is dealt with."""
    found = Submission.objects.filter(status=status, exercise__assignment__course=course_id, override=None)
    return found.order_by("pk")


def with_causes(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    return submissions.annotate(unsolved=F("revision__reference__error"))


def cause(submission: Submission) -> str:
    """Why a submission from `with_causes` has no result."""
    now = timezone.now()
    if submission.status == Status.WAITING:
        if submission.leased_until and submission.leased_until > now:
            return "A worker is grading it."
        if submission.failure:
            return "A first try failed. It is tried again by itself."
        if now - submission.received_at > _USUAL_WAIT:
            return (
                "No worker has taken it yet. If that lasts, ask your administrator whether the workers run."
            )
        return "It is in the queue."
    if submission.status != Status.FAILED:
        return ""
    if getattr(submission, "unsolved", ""):
        return "The exercise could not be solved as it was written. Correct it, then regrade."
    failure = verbatim(submission.failure).text("en")
    known = (words for start, words in _CRASHES.items() if failure.startswith(start))
    return next(known, "The grader crashed on this answer. If it does so again, set a score yourself.")


@transaction.atomic
def retry(actor: User, course_id: int, submissions: QuerySet[Submission]) -> int:
    waiting = list(submissions.filter(status=Status.WAITING).values_list("pk", flat=True))
    for submission_id in waiting:
        queue_grading(submission_id)
    if failed := retry_failed(submissions):
        audit.record(course_id, actor, f"Queued {failed} failed submission{'s' * (failed != 1)} again.")
    return len(waiting) + failed
