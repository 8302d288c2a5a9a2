"""Tells from the data alone whether a preview still holds, so that nothing that moves a grade has to say so.

Whatever changes its figures voids it: an override, an extension, the policy, the roster. Work that is graded
later does not, or an exercise that students are busy with could never be regraded. Their figures follow it.
"""

from collections.abc import Collection
from hashlib import blake2s

from django.db.models import Max, QuerySet

from courses.models import Result
from courses.models.regrade import Forecast, Regrade
from courses.regrading import effects


def complete(regrade: Regrade) -> None:
    """Finishes a preview. Call it in a transaction, once every submission has its proposal."""
    regrade.last_result_id = Result.objects.aggregate(last=Max("pk", default=0))["last"]
    forecasts = _as_previewed(regrade)
    effects.store(forecasts)
    regrade.stamp = _stamp(forecasts)
    regrade.save(update_fields=["last_result_id", "stamp"])


def is_void(regrade: Regrade) -> bool:
    """Whether a preview that has not been run no longer holds."""
    return regrade.is_stale or (regrade.stamp != "" and regrade.stamp != _stamp(_as_previewed(regrade)))


def follow_new_work(regrade: Regrade) -> None:
    """Updates the forecasts of students who have new results.

    Call it with the exercise locked, so that no run has begun.
    """
    students = regrade.forecasts.filter(student__in=_later_results(regrade).values("submission__student"))
    if student_ids := list(students.values_list("student", flat=True)):
        effects.store(_forecasts(regrade, student_ids))


def _later_results(regrade: Regrade) -> QuerySet[Result]:
    return Result.objects.filter(pk__gt=regrade.last_result_id, submission__exercise=regrade.exercise_id)


def _as_previewed(regrade: Regrade) -> list[Forecast]:
    students = effects.class_of(regrade).filter(user__in=regrade.proposals.values("student"))
    return _forecasts(regrade, sorted(students), without_later_results=True)


def _forecasts(
    regrade: Regrade, student_ids: Collection[int], *, without_later_results: bool = False
) -> list[Forecast]:
    prospects = effects.prospects(regrade, student_ids) if student_ids else {}
    if without_later_results:
        for student_id, pk in _later_results(regrade).values_list("submission__student", "submission"):
            if student_id in prospects:
                prospects[student_id].work.graded.pop(pk, None)
    return [each.forecast(regrade, pk, each.proposed) for pk, each in prospects.items()]


def _stamp(forecasts: list[Forecast]) -> str:
    figures = [[getattr(each, name) for name in ("student_id", *effects.FIGURES)] for each in forecasts]
    return blake2s(repr(figures).encode(), digest_size=16).hexdigest()
