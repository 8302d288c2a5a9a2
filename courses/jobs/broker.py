"""A look into the broker, which gives up quickly when that is down or hangs."""

from functools import cache
from typing import Any

from django.conf import settings
from kombu.transport.redis import PRIORITY_STEPS, Channel  # type: ignore[import-not-found, unused-ignore]
from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

_PATIENCE_SECONDS = 0.5


def client() -> Any:
    return _client(settings.CELERY_BROKER_URL)


@cache
def _client(url: str) -> Redis:
    return Redis.from_url(
        url.replace("redis+socket://", "unix://").replace("virtual_host=", "db="),
        socket_timeout=_PATIENCE_SECONDS,
        socket_connect_timeout=_PATIENCE_SECONDS,
        retry=Retry(NoBackoff(), 0),
        decode_responses=True,
    )


def depth(queue: str) -> int:
    """Celery keeps a list for each priority."""
    lengths = client().pipeline(transaction=False)
    for priority in PRIORITY_STEPS:
        lengths.llen(f"{queue}{Channel.sep}{priority}" if priority else queue)
    return sum(lengths.execute())
