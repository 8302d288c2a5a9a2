"""Calls the workers to rows once these are committed."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import redis
from django.db import transaction
from kombu.pools import producers

from courses.celery import app
from courses.jobs import broker

AT_ONCE, WHEN_IDLE = 0, 9  # with Redis, lower numbers go first
TIMEOUT_SECONDS = 0.5
REST_SECONDS = 5  # a broker that hangs is left alone this long, or every request would wait for it
CALL_EXPIRES_MS = 1_000  # in case the task that was called for is lost

_CALLED = "parsegrade:called:{task}"
_resting_until = 0.0

logger = logging.getLogger(__name__)


def enqueue(task: str, row_id: int, priority: int = AT_ONCE, queue: str | None = None) -> None:
    """The message may be lost, so every task needs a sweep that finds its row again."""
    transaction.on_commit(lambda: _try(f"{task}({row_id})", lambda: _send(task, [row_id], priority, queue)))


def call(task: str, *arguments: int) -> None:
    """Calls a task that chooses its own rows. One call serves all that arrive before it is answered."""
    _try(f"{task}()", lambda: _call(task, *arguments))


def call_on_commit(task: str, row: str) -> None:
    """Calls the task once a new row is committed. The call carries no id: `row` is only for the log."""
    transaction.on_commit(lambda: _try(row, lambda: _call(task)))


def answer_call(task: str) -> None:
    """A task answers its call before it looks for rows, so that any later row makes a new call."""
    with suppress(redis.RedisError):
        broker.client().delete(_CALLED.format(task=task))


def _call(task: str, *arguments: int) -> None:
    if broker.client().set(_CALLED.format(task=task), 1, nx=True, px=CALL_EXPIRES_MS):
        _send(task, list(arguments), AT_ONCE, None)


def _try(what: str, send: Callable[[], None]) -> None:
    global _resting_until
    if time.monotonic() < _resting_until:
        return
    try:
        send()
    except Exception as error:  # whatever went wrong, the row is safe and the sweep will find it
        if _is_timeout(error):
            _resting_until = time.monotonic() + REST_SECONDS
        logger.warning("Could not queue %s: %s", what, error)


def _send(task: str, ids: list[int], priority: int, queue: str | None) -> None:
    with _producers().acquire(block=True) as producer:
        app.send_task(task, args=ids, priority=priority, queue=queue, ignore_result=True, producer=producer)


@cache
def _producers() -> Any:
    """The producers have connections of their own, since a student cannot wait as long as a worker can."""
    impatient = {"socket_timeout": TIMEOUT_SECONDS, "socket_connect_timeout": TIMEOUT_SECONDS}
    return producers[app.connection_for_write(transport_options=impatient)]


def _is_timeout(error: BaseException | None) -> bool:
    return error is not None and (
        isinstance(error, TimeoutError | redis.TimeoutError)
        or _is_timeout(error.__cause__ or error.__context__)
    )
