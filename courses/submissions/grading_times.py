"""A histogram of grading times, kept in the broker, which all workers on all machines share.

The broker may lose it. Prometheus takes that for a restart.
"""

import math
import time
from collections import Counter
from contextlib import suppress
from itertools import accumulate
from typing import Any

from celery.signals import task_postrun, task_prerun
from redis import RedisError

from courses.jobs import broker

_KEY = "parsegrade:grading-seconds"
_BOUNDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, math.inf)


def record(*seconds: float) -> None:
    counts = Counter(next(bound for bound in _BOUNDS if each <= bound) for each in seconds)
    with suppress(RedisError):
        changes = broker.client().pipeline(transaction=False)
        for bound, count in counts.items():
            changes.hincrby(_KEY, str(bound), count)
        changes.hincrbyfloat(_KEY, "sum", sum(seconds)).execute()


def histogram() -> tuple[list[tuple[float, int]], float]:
    """How many took at most each bound, and the sum of all times."""
    stored = broker.client().hgetall(_KEY)
    counts = accumulate(int(stored.get(str(bound), 0)) for bound in _BOUNDS)
    return list(zip(_BOUNDS, counts, strict=True)), float(stored.get("sum", 0))


@task_prerun.connect
def _started(task: Any, **_: Any) -> None:
    task.request.started_at = time.perf_counter()


@task_postrun.connect
def _ended(task: Any, **_: Any) -> None:
    if task.name == "grade_submission":
        record(time.perf_counter() - task.request.started_at)
