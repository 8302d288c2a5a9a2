"""Cuts the grader's work short in a web process, whose threads no signal can reach."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from inspect import CO_GENERATOR
from itertools import count
from types import FrameType

_CALLS_BETWEEN_CHECKS = 200


class OutOfTime(Exception):
    pass


@contextmanager
def thread_time_limit(seconds: float) -> Iterator[None]:
    """Raises OutOfTime once this thread has computed for that long. Only the grader's code is interrupted."""
    deadline, calls = time.thread_time() + seconds, count(1)

    def on_call(frame: FrameType, event: str, argument: object) -> None:
        if next(calls) % _CALLS_BETWEEN_CHECKS == 0 and time.thread_time() > deadline and _can_stop(frame):
            raise OutOfTime

    previous = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(previous)


def _can_stop(frame: FrameType) -> bool:
    """A generator may be running only to be discarded, and an exception would then be ignored."""
    return (
        frame.f_globals.get("__name__", "").startswith("grader.") and not frame.f_code.co_flags & CO_GENERATOR
    )
