"""Tells apart what stops a computation: its input, a crash that may pass, or the database."""

import logging
from collections.abc import Callable
from typing import Any, NamedTuple

from celery.exceptions import SoftTimeLimitExceeded

from courses.jobs.interruptions import free_memory, is_outage
from courses.models.revision import forget_contents
from grader.messages import Message, Template, Text
from grader.service import InputError

logger = logging.getLogger(__name__)

WORKER_STOPPED = Message("job.stopped-grading", "The worker stopped while grading it.")
_TOO_SLOW = Message("job.too-slow", "This takes too long. Use a smaller grammar.")
_TOO_LARGE = Message("job.too-large", "This takes too much memory. Use a smaller grammar.")
_CRASHED = Template("job.crashed", "The grader failed on this: {crash}")


class Trial(NamedTuple):
    result: dict[str, Any]
    error: Text = ""  # why there is no result
    may_pass: bool = False


def attempt(compute: Callable[[], dict[str, Any]]) -> tuple[dict[str, Any], Text]:
    """The result, or else why there is none."""
    return trial(compute)[:2]


def trial(compute: Callable[[], dict[str, Any]]) -> Trial:
    """An outage is raised, since it says nothing about the work."""
    try:
        return Trial(compute())
    except InputError as refusal:
        return Trial({}, refusal.located)
    except Exception as crash:
        free_memory(crash)
        if is_outage(crash):
            raise
        if isinstance(crash, SoftTimeLimitExceeded):
            return Trial({}, _TOO_SLOW, may_pass=True)
        if isinstance(crash, MemoryError):
            return Trial({}, _TOO_LARGE, may_pass=True)
        logger.exception("The grader failed")
        return Trial({}, _CRASHED(crash=repr(crash)), may_pass=True)


def recover(crash: Exception) -> None:
    """A limit strikes anywhere, and may leave the tables half built that are kept with an exercise."""
    if isinstance(crash, SoftTimeLimitExceeded | MemoryError):
        free_memory(crash)
        forget_contents()
