"""The ids of new submissions, in a list in the broker, so that one task can take several. It may lose them."""

import time

from redis import RedisError

from courses.operations import broker

BATCH = 32
CALL_EXPIRES_MS = 1_000  # in case the task that was called for is lost
IN_HAND_SECONDS = 10  # by then a batch is done, or lost

_IDS, _IS_CALLED = "parsegrade:arrivals", "parsegrade:arrivals-called"
_TAKEN = "parsegrade:arrivals-taken"  # the first id of each recent batch, with the time


def add(submission_id: int) -> bool:
    """Returns whether a task must be called for it. Otherwise one is on its way."""
    both = broker.client().pipeline(transaction=False)
    return bool(both.rpush(_IDS, submission_id).set(_IS_CALLED, 1, nx=True, px=CALL_EXPIRES_MS).execute()[1])


def take() -> tuple[list[int], bool]:
    """The oldest, which no other task gets. Also whether more are left."""
    if first := oldest():  # noted beforehand, so that the sweep never finds it in neither place
        now = time.time()
        note = broker.client().pipeline(transaction=False).zadd(_TAKEN, {str(first): now})
        note.zremrangebyscore(_TAKEN, 0, now - IN_HAND_SECONDS).execute()
    # LPOP with a count would need Redis 6.2.
    steps = broker.client().pipeline().lrange(_IDS, 0, BATCH - 1).ltrim(_IDS, BATCH, -1)
    ids, _, left, _ = steps.llen(_IDS).delete(_IS_CALLED).execute()
    return [int(pk) for pk in ids], bool(left)


def count() -> int:
    return int(broker.client().llen(_IDS))


def oldest() -> int | None:
    """None also if the broker does not answer."""
    try:
        pk = broker.client().lindex(_IDS, 0)
    except RedisError:
        return None
    return None if pk is None else int(pk)


def oldest_in_hand() -> int | None:
    """Among those that were taken just now. None also if the broker does not answer."""
    try:
        firsts = broker.client().zrangebyscore(_TAKEN, time.time() - IN_HAND_SECONDS, "+inf")
    except RedisError:
        return None
    return min(map(int, firsts), default=None)
