"""Whether the scheduler and the workers are at work. Each renews a key in the broker, which expires without it."""

from contextlib import suppress

from django.conf import settings
from redis import RedisError

from courses.jobs import broker

SCHEDULER, GRADING = "scheduler", "worker"  # the workers of any other queue go by its name
SECONDS = 5
LIFE_SECONDS = 20

_KEY = "parsegrade:pulse:{}"
_WATCHING = "parsegrade:watching-pulses"


def parts() -> list[str]:
    """The scheduler and the kinds of worker that a site needs."""
    routed = {route["queue"] for route in getattr(settings, "CELERY_TASK_ROUTES", {}).values()}
    return [SCHEDULER, GRADING, *sorted(routed | {"lms"})]


def record(part: str, seconds: int = LIFE_SECONDS) -> None:
    with suppress(RedisError):
        _begin_watching()
        broker.client().set(_KEY.format(part), 1, ex=seconds)


def forget(part: str) -> None:
    """Ends the pulse of a part that is known to have ended."""
    with suppress(RedisError):
        _begin_watching()
        broker.client().delete(_KEY.format(part))


def silent_parts() -> list[str]:
    """Raises RedisError if the broker is down."""
    _begin_watching()
    needed = parts()
    pulses = broker.client().mget([_KEY.format(part) for part in needed])
    return [part for part, pulse in zip(needed, pulses, strict=True) if not pulse]


def _begin_watching() -> None:
    """A broker that has just started has heard from no one, which proves nothing."""
    if not broker.client().exists(_WATCHING):
        grace = broker.client().pipeline()
        for part in parts():
            grace.set(_KEY.format(part), 1, ex=LIFE_SECONDS)
        grace.set(_WATCHING, 1).execute()
