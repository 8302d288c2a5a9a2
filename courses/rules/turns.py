"""Does the jobs that may take long, one at a time for each person, beginning with those who have had least.

Each feature names its own with `takes_turns`. However many wait, they leave processes for batches.
"""

import time
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.db.models.functions import Coalesce, Greatest

from courses.jobs.queue import answer_call, call
from courses.jobs.registry import task
from courses.jobs.slots import long_job_slot
from courses.rules import shares

PASSES = 2  # of a call that finds no slot, in case another worker has one

_Waiting = Callable[[], QuerySet[Any]]
_Work = Callable[[int], None]


class _Job(NamedTuple):
    due_at: datetime
    person_id: int
    row_id: int
    do: _Work


_sorts: list[tuple[_Waiting, str, _Work]] = []


def takes_turns(waiting: _Waiting, *, since: str, wins_ties: bool = False) -> Callable[[_Work], _Work]:
    """Has the function called with the id of each waiting row, in the turn of that row's `student`.

    `since` names the field that says since when a row has waited.
    """

    def register(do: _Work) -> _Work:
        _sorts.insert(0 if wins_ties else len(_sorts), (waiting, since, do))
        return do

    return register


def call_for_turn(*passes_left: int) -> None:
    call("take_turn", *passes_left)


@task
def take_turn(passes_left: int = PASSES) -> None:
    """A call that finds no slot may be dropped: whoever has the slot calls again when done."""
    answer_call("take_turn")
    with long_job_slot() as has_slot:
        if has_slot and (job := _next_job()):
            _do(job)
    if has_slot:
        call_for_next_turn()
    elif passes_left:
        call_for_turn(passes_left - 1)


def call_for_next_turn() -> None:
    if _next_job():
        call_for_turn()


def _do(job: _Job) -> None:
    with shares.turn_of(job.person_id) as is_ours:
        if is_ours:
            call_for_next_turn()  # another slot may be free
            began = time.perf_counter()
            job.do(job.row_id)
            shares.charge(job.person_id, time.perf_counter() - began)


def _next_job() -> _Job | None:
    return min(_first_of_each_sort(), key=lambda job: job.due_at, default=None)


def _first_of_each_sort() -> Iterator[_Job]:
    for waiting, since, do in _sorts:
        due_at = Greatest(Coalesce("student__worker_share__next_turn_at", since), since)
        free = waiting().exclude(shares.having_a_turn()).annotate(turn_at=due_at).order_by("turn_at", "pk")
        for turn_at, person_id, row_id in free.values_list("turn_at", "student", "pk")[:1]:
            yield _Job(turn_at, person_id, row_id, do)
