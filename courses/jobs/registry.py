"""Makes plain functions tasks. The broker carries a function's name, so a released one keeps it."""

import math
import time
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any, TypeVar

from celery.signals import before_task_publish

from courses.celery import app
from courses.jobs import worker  # noqa: F401 (it listens to signals)

Job = TypeVar("Job", bound=Callable[..., None])


def task(job: Job) -> Job:
    app.task(name=job.__name__)(job)
    return job


def every(seconds: float, *, queue: str | None = None, expires: float = 60) -> Callable[[Job], Job]:
    """The scheduler queues the task at this interval. Runs may overlap, or be missed."""

    def scheduled(job: Job) -> Job:
        options = {"expires": max(expires, seconds), **({"queue": queue} if queue else {})}
        app.add_periodic_task(seconds, app.signature(job.__name__, **options), name=job.__name__)
        return task(job)

    return scheduled


def queued_at() -> datetime:
    """When the running task was queued. Outside a worker, now."""
    request = getattr(app.current_task, "request", None)
    return datetime.fromtimestamp(min(getattr(request, "queued_at", math.inf), time.time()), UTC)


@before_task_publish.connect
def _stamp(headers: dict[str, Any], **_: Any) -> None:
    headers["queued_at"] = time.time()
