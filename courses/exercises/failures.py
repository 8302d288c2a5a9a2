"""Tells apart what stops a computation: its input, a crash that may pass, or the database."""

import logging
import signal
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, NamedTuple

from celery.exceptions import SoftTimeLimitExceeded
from django.conf import settings
from django.db import InterfaceError, OperationalError

from courses.models.revision import forget_contents
from grader.notation.errors import InputError

MAX_TRIES = 3
LEASE = timedelta(seconds=settings.CELERY_TASK_TIME_LIMIT + 5)

_OVER_A_LIMIT = "54"  # PostgreSQL's class of errors for a value that is too large for it

logger = logging.getLogger(__name__)


class Trial(NamedTuple):
    result: dict[str, Any]
    error: str = ""  # why there is no result
    may_pass: bool = False


def attempt(compute: Callable[[], dict[str, Any]]) -> tuple[dict[str, Any], str]:
    """The result, or else why there is none."""
    return trial(compute)[:2]


def trial(compute: Callable[[], dict[str, Any]]) -> Trial:
    """An outage is raised, since it says nothing about the work."""
    try:
        return Trial(compute())
    except InputError as refusal:
        return Trial({}, str(refusal))
    except Exception as crash:
        free_memory(crash)
        if is_outage(crash):
            raise
        if isinstance(crash, SoftTimeLimitExceeded):
            return Trial({}, "This takes too long. Use a smaller grammar.", may_pass=True)
        if isinstance(crash, MemoryError):
            return Trial({}, "This takes too much memory. Use a smaller grammar.", may_pass=True)
        logger.exception("The grader failed")
        return Trial({}, f"The grader failed on this: {crash!r}", may_pass=True)


def is_outage(crash: Exception) -> bool:
    """Whether the database was down, busy or hanging."""
    if isinstance(crash, SoftTimeLimitExceeded):
        modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(crash.__traceback__))
        return any(module.startswith("django.db.backends") for module in modules)
    code = getattr(crash.__cause__, "sqlstate", None) or ""
    return isinstance(crash, OperationalError | InterfaceError) and not code.startswith(_OVER_A_LIMIT)


@contextmanager
def time_limit(seconds: float, *, of_cpu: bool = False) -> Iterator[None]:
    """For computing alone. A task's own limit could strike as a transaction begins, and leave it open."""

    def strike(*_: object) -> None:
        raise SoftTimeLimitExceeded

    timer, alarm = (signal.ITIMER_PROF, signal.SIGPROF) if of_cpu else (signal.ITIMER_REAL, signal.SIGALRM)
    earlier = signal.signal(alarm, strike)
    signal.setitimer(timer, seconds)
    try:
        yield
    finally:
        signal.setitimer(timer, 0)
        signal.signal(alarm, earlier)


def recover(crash: Exception) -> None:
    """A limit strikes anywhere, and may leave the tables half built that are kept with an exercise."""
    if isinstance(crash, SoftTimeLimitExceeded | MemoryError):
        free_memory(crash)
        forget_contents()


def free_memory(crash: BaseException | None) -> None:
    """A traceback holds on to whatever filled the memory, leaving none to record the failure with."""
    while isinstance(crash, MemoryError):
        traceback.clear_frames(crash.__traceback__)
        crash = crash.__context__
