"""Sums up the work of a class for the course overview."""

from django.db import IntegrityError
from django.db.models import Subquery
from django.db.models.functions import Coalesce

from courses.jobs.queue import WHEN_IDLE, enqueue
from courses.jobs.registry import every, task
from courses.models import Exercise, Result
from courses.models.summary import Summary
from courses.submissions import waiting
from courses.summaries.summing import sum_up_step


def queue_summary(exercise_id: int) -> None:
    enqueue("sum_up", exercise_id, WHEN_IDLE)


@task
def sum_up(exercise_id: int) -> None:
    if exercise := Exercise.objects.select_related("assignment", "revision").filter(pk=exercise_id).first():
        try:
            is_done = sum_up_step(exercise)
        except IntegrityError:  # a student was erased meanwhile
            is_done = False
        if not is_done:
            queue_summary(exercise_id)


@every(10)
def notice_results() -> None:
    """Whatever else leaves a summary behind, such as an override, is noticed when the overview is opened."""
    if waiting.for_batches()[waiting.BATCH :].exists():
        return  # in a rush, sums would take time from grading and be out of date at once
    noticed = Summary.objects.order_by("-noticed_result").values("noticed_result")[:1]
    new = Result.objects.filter(pk__gt=Coalesce(Subquery(noticed), 0)).values_list("revision__exercise", "pk")
    due = Summary.objects.filter(is_due=True).values_list("exercise", "noticed_result")
    latest = dict(sorted(new.union(due, all=True)))
    Summary.objects.bulk_create(
        [Summary(exercise_id=pk, noticed_result=result_id, is_due=True) for pk, result_id in latest.items()],
        update_conflicts=True,
        unique_fields=["exercise"],
        update_fields=["noticed_result", "is_due"],
    )
    for exercise_id in latest:
        queue_summary(exercise_id)
