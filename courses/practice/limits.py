"""The queue of practice, and how much one person may ask for: one job at a time, and so many a minute."""

import math
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from courses.jobs.queue import call_on_commit
from courses.models.practice import Drill, Practice
from courses.models.share import WorkerShare
from grader.messages import Message

PRACTICE_EXPIRES = timedelta(seconds=30)
DRILL_EXPIRES = timedelta(seconds=90)

_MINUTE = 60  # seconds


class TooMuchPractice(Exception):
    """A request for practice was refused. The reason is for the student."""

    def __init__(self, reason: Message, retry_after: int) -> None:
        super().__init__(reason)
        self.reason = reason
        self.retry_after = retry_after  # in seconds


def queue_practice(row_id: int) -> None:
    """Calls a worker to a practice question or a drill, which waits for its student's turn."""
    call_on_commit("take_turn", f"practice {row_id}")


def waiting_questions() -> QuerySet[Practice]:
    return Practice.objects.filter(output__isnull=True, created_at__gte=timezone.now() - PRACTICE_EXPIRES)


def waiting_drills() -> QuerySet[Drill]:
    return Drill.objects.filter(waiting_since__gte=timezone.now() - DRILL_EXPIRES)


def lock_practice(student: User) -> WorkerShare:
    """Holds off the student's other practice requests until the commit."""
    return WorkerShare.objects.select_for_update().get_or_create(user=student)[0]


def admit_practice(share: WorkerShare, *, replacing: Drill | None = None) -> None:
    """Counts one request of the person whose share is locked. Raises TooMuchPractice."""
    drills = waiting_drills().exclude(pk=replacing.pk) if replacing else waiting_drills()
    if any(rows.filter(student=share.pk).exists() for rows in (waiting_questions(), drills)):
        raise TooMuchPractice(
            Message(
                "practice.one-at-a-time",
                "We are still working on your last practice request, and take one at a time. "
                "Send this one again in a moment.",
            ),
            retry_after=1,
        )
    now, limit = timezone.now().timestamp(), settings.SUBMISSIONS_PER_MINUTE
    recent = [moment for moment in share.practised_at if moment > now - _MINUTE]
    if len(recent) >= limit:
        seconds = max(1, math.ceil(recent[-limit] + _MINUTE - now))
        raise TooMuchPractice(
            Message(
                "practice.too-fast",
                "You have reached the limit for practice, which is {limit} a minute. "
                "Send this again in {seconds} s.",
                limit=limit,
                seconds=seconds,
            ),
            retry_after=seconds,
        )
    share.practised_at = [*recent, now]
    share.save(update_fields=["practised_at"])
