"""Makes plain functions tasks. The broker carries a function's name, so a released one keeps it."""

from collections.abc import Callable
from typing import TypeVar

from courses.celery import app

Job = TypeVar("Job", bound=Callable[..., None])


def task(job: Job) -> Job:
    app.task(name=job.__name__)(job)
    return job


def every(seconds: float, *, queue: str | None = None) -> Callable[[Job], Job]:
    """The scheduler queues the task at this interval. Runs may overlap, or be missed."""

    def scheduled(job: Job) -> Job:
        options = {"expires": max(60, seconds), **({"queue": queue} if queue else {})}
        app.add_periodic_task(seconds, app.signature(job.__name__, **options), name=job.__name__)
        return task(job)

    return scheduled
