"""Queues again whatever the broker or a worker has lost."""

from datetime import timedelta

from django.utils import timezone

from courses.models import Practice, Revision, Submission
from courses.tasks.grading import unclaimed
from courses.tasks.queue import queue_grading, queue_practice, queue_reference
from courses.tasks.registry import every

PATIENCE = timedelta(seconds=10)
PRACTICE_EXPIRES = timedelta(seconds=30)  # so that a slow one is not queued over and over
BATCH = 500


@every(5)
def sweep() -> None:
    now = timezone.now()
    overdue = unclaimed().filter(queued_at__lt=now - PATIENCE).order_by("queued_at")
    submission_ids = list(overdue.values_list("pk", flat=True)[:BATCH])
    if submission_ids:
        Submission.objects.filter(pk__in=submission_ids).update(queued_at=now)
    for submission_id in submission_ids:
        queue_grading(submission_id)
    unsolved = Revision.objects.filter(worked=None, created_at__lt=now - PATIENCE)
    for revision_id in unsolved.values_list("pk", flat=True)[:BATCH]:
        queue_reference(revision_id)
    unanswered = Practice.objects.filter(output__isnull=True, created_at__lt=now - PATIENCE)
    unanswered.filter(created_at__lt=now - PRACTICE_EXPIRES).update(
        output={}, error="No worker was free. Try again."
    )
    for practice_id in unanswered.values_list("pk", flat=True)[:BATCH]:
        queue_practice(practice_id)
