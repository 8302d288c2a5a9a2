"""Hands ids to the workers once their rows are committed."""

import logging

from django.db import transaction

from courses.celery import app

AT_ONCE, WHEN_IDLE = 0, 9  # with Redis, lower numbers go first

logger = logging.getLogger(__name__)


def queue_reference(revision_id: int) -> None:
    enqueue("store_reference", revision_id, WHEN_IDLE)


def queue_grading(submission_id: int) -> None:
    enqueue("grade_submission", submission_id)


def queue_practice(practice_id: int) -> None:
    enqueue("analyse_practice", practice_id)


def enqueue(task: str, row_id: int, priority: int = AT_ONCE, queue: str | None = None) -> None:
    """The message may be lost, so every task needs a sweep that finds its row again."""
    transaction.on_commit(lambda: _send(task, row_id, priority, queue))


def _send(task: str, row_id: int, priority: int, queue: str | None) -> None:
    try:
        app.send_task(task, args=[row_id], priority=priority, queue=queue, ignore_result=True)
    except Exception as error:  # whatever went wrong, the row is safe and the sweep will find it
        logger.warning("Could not queue %s(%s): %s", task, row_id, error)
