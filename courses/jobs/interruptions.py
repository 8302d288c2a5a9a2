"""What can cut a job short through no fault of its own: the clock, the memory cap, or the database."""

import signal
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError

_OVER_A_LIMIT = "54"  # PostgreSQL's class of errors for a value that is too large for it


def is_outage(crash: Exception) -> bool:
    """Whether the database was down, busy or hanging."""
    if isinstance(crash, SoftTimeLimitExceeded):
        modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(crash.__traceback__))
        return any(module.startswith("django.db.backends") for module in modules)
    code = getattr(crash.__cause__, "sqlstate", None) or ""
    return isinstance(crash, OperationalError | InterfaceError) and not code.startswith(_OVER_A_LIMIT)


@contextmanager
def time_limit(seconds: float, *, of_cpu: bool = False) -> Iterator[None]:
    """Limits the time of a block that only computes.

    A task's own limit could strike as a transaction begins, and leave it open.
    """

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


def free_memory(crash: BaseException | None) -> None:
    """A traceback holds on to whatever filled the memory, leaving none to record the failure with."""
    while isinstance(crash, MemoryError):
        traceback.clear_frames(crash.__traceback__)
        crash = crash.__context__
