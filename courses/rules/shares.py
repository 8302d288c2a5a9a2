"""Keeps account of the time that each person's work takes, and lets them have one long job at a time."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta

from django.db import IntegrityError
from django.db.models import Q, Value
from django.db.models.functions import Greatest, Least
from django.utils import timezone

from courses.jobs.leases import take_lease
from courses.models.share import WorkerShare

WAIT_FOR_A_SECOND = timedelta(seconds=20)  # of work: a fair share is a twentieth of a process
GRACE = timedelta(seconds=4)  # a turn that is no further off than this is within the share
LONGEST_WAIT = timedelta(minutes=2)

_unfinished: list[tuple[int, datetime]] = []  # turns that an error cut short in this process


def over_their_share() -> Q:
    """Selects rows whose `student` has lately taken more than their share."""
    return Q(student__worker_share__next_turn_at__gt=timezone.now() + GRACE)


def having_a_turn() -> Q:
    """Selects rows whose `student` has a long job under way."""
    return Q(student__worker_share__leased_until__gt=timezone.now())


def charge(person_id: int, seconds: float) -> None:
    """Puts off the person's next turn. That orders the waiting work, and never leaves a worker idle."""
    _ensure_share(person_id)
    now = timezone.now()
    later = Greatest("next_turn_at", Value(now)) + WAIT_FOR_A_SECOND * seconds
    WorkerShare.objects.filter(pk=person_id).update(next_turn_at=Least(later, Value(now + LONGEST_WAIT)))


@contextmanager
def turn_of(person_id: int) -> Iterator[bool]:
    """Yields whether this process has the turn. After an error the sweep ends it, so that nothing spins."""
    _ensure_share(person_id)
    if not (lease := take_lease(WorkerShare.objects.filter(pk=person_id))):
        yield False
        return
    try:
        yield True
        _end_turn(person_id, lease)
    except Exception:
        _unfinished.append((person_id, lease))
        raise


def end_unfinished_turns() -> None:
    while _unfinished:
        _end_turn(*_unfinished[-1])
        _unfinished.pop()


def _end_turn(person_id: int, lease: datetime) -> None:
    WorkerShare.objects.filter(pk=person_id, leased_until=lease).update(leased_until=None)


def _ensure_share(person_id: int) -> None:
    with suppress(IntegrityError):  # the person has just been erased
        WorkerShare.objects.get_or_create(user_id=person_id)
