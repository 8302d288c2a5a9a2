"""Lets at most half of a worker's processes do long jobs at once, so that the others stay free for batches.

A slot is a lock on one byte of a file that the processes inherit. The system frees it if its process is killed.
"""

import fcntl
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from celery.signals import worker_init


class Slots:
    def __init__(self, processes: int) -> None:
        self._count = max(1, processes // 2)
        self._file, path = tempfile.mkstemp(prefix="parsegrade-slots-")
        Path(path).unlink()

    def take(self) -> int | None:
        for slot in range(self._count):
            with suppress(BlockingIOError, PermissionError):  # systems differ in which says "locked"
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, slot)
                return slot
        return None

    def free(self, slot: int) -> None:
        fcntl.lockf(self._file, fcntl.LOCK_UN, 1, slot)


_slots: Slots | None = None  # outside a worker


@worker_init.connect
def make_slots(sender: Any, **_: Any) -> None:
    global _slots
    _slots = Slots(sender.concurrency)


@contextmanager
def long_job_slot() -> Iterator[bool]:
    """Yields whether one was free."""
    if _slots is None:
        yield True
    elif (slot := _slots.take()) is None:
        yield False
    else:
        try:
            yield True
        finally:
            _slots.free(slot)
