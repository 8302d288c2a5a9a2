"""The ids of new submissions, in a list in the broker, so that one task can take several. It may lose them."""

from redis import RedisError

from courses.operations import broker

BATCH = 32
CALL_EXPIRES_MS = 1_000  # in case the task that was called for is lost

_IDS, _IS_CALLED = "parsegrade:arrivals", "parsegrade:arrivals-called"


def add(submission_id: int) -> bool:
    """Returns whether a task must be called for it. Otherwise one is on its way."""
    both = broker.client().pipeline(transaction=False)
    return bool(both.rpush(_IDS, submission_id).set(_IS_CALLED, 1, nx=True, px=CALL_EXPIRES_MS).execute()[1])


def take() -> tuple[list[int], bool]:
    """The oldest, which no other task gets. Also whether more are left."""
    ids, left, _ = broker.client().pipeline().lpop(_IDS, BATCH).llen(_IDS).delete(_IS_CALLED).execute()
    return [int(pk) for pk in ids or ()], bool(left)


def count() -> int:
    return int(broker.client().llen(_IDS))


def oldest() -> int | None:
    """None also if the broker does not answer."""
    try:
        pk = broker.client().lindex(_IDS, 0)
    except RedisError:
        return None
    return None if pk is None else int(pk)
