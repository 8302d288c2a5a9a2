"""Keeps the grades in step with results, overrides and the policy. Raw scores are never touched."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Sum
from django.dispatch import Signal

from courses.models import Assignment, Enrolment, Extension, Grade, Override, Result
from courses.policy import Attempt, Terms

# Sent inside the transaction, with `assignment` and `student_ids`. None stands for everyone, as when the
# assignment's points may have changed. A receiver compares for itself whether a total is new.
grades_changed = Signal()

_DERIVED = ["submission", "raw", "score", "attempts", "is_late", "is_overridden"]

Key = tuple[int, int]  # a student's id and an exercise's


class Total(NamedTuple):
    points: float
    received_at: datetime | None  # of the latest attempt that counts


def counted_scores(student: User) -> dict[int, float]:
    """By exercise id, from 0 to 1."""
    return dict(Grade.objects.filter(student=student).values_list("exercise", "score"))


def maximum(assignment: Assignment) -> float:
    return assignment.exercises.aggregate(points=Sum("revision__points"))["points"] or 0.0


def totals(assignment: Assignment, student_ids: Collection[int] | None = None) -> dict[int, Total]:
    """By student id, for those who have a grade in the assignment."""
    grades = Grade.objects.filter(exercise__assignment=assignment, **_only("student", student_ids))
    found: dict[int, Total] = {}
    for student_id, score, points, received_at in grades.order_by("exercise").values_list(
        "student", "score", "exercise__revision__points", "submission__received_at"
    ):
        so_far = found.get(student_id, Total(0, None))
        latest = max(filter(None, (so_far.received_at, received_at)), default=None)
        found[student_id] = Total(so_far.points + score * points, latest)
    return found


def refresh(
    assignment_id: int, student_ids: Collection[int] | None = None, exercise_id: int | None = None
) -> None:
    """Call it in the transaction that changed a result, an override or the policy."""
    with transaction.atomic(savepoint=False):
        _take_turns(assignment_id, student_ids)
        if (assignment := Assignment.objects.filter(pk=assignment_id).first()) is None:
            return
        scope = _only("student", student_ids) | (
            {"exercise": exercise_id} if exercise_id else {"exercise__assignment": assignment_id}
        )
        grades = _derive(assignment, student_ids, scope)
        stored = {
            (student, exercise): (pk, values)
            for pk, student, exercise, *values in Grade.objects.filter(**scope).values_list(
                "pk", "student", "exercise", *_DERIVED
            )
        }
        Grade.objects.bulk_create(
            [grade for key, grade in grades.items() if key not in stored or stored[key][1] != _values(grade)],
            update_conflicts=True,
            unique_fields=["student", "exercise"],
            update_fields=_DERIVED,
        )
        if withdrawn := [pk for key, (pk, _) in stored.items() if key not in grades]:
            Grade.objects.filter(pk__in=withdrawn).delete()
        grades_changed.send(Grade, assignment=assignment, student_ids=student_ids)


def _take_turns(assignment_id: int, student_ids: Collection[int] | None) -> None:
    """Whoever comes second then reads what the first has committed. SQLite has one writer anyway."""
    if transaction.get_connection().features.has_select_for_update:
        enrolments = Enrolment.objects.filter(course__assignments=assignment_id, **_only("user", student_ids))
        list(enrolments.select_for_update(of=["self"], no_key=True).order_by("pk").values_list("pk"))


def _derive(
    assignment: Assignment, student_ids: Collection[int] | None, scope: dict[str, Any]
) -> dict[Key, Grade]:
    results = Result.objects.filter(is_current=True, **{f"submission__{key}": scope[key] for key in scope})
    attempts: dict[Key, dict[int, Attempt]] = defaultdict(dict)
    about = ("submission", "submission__received_at", "score", "submission__is_collected")
    for student, exercise, *attempt in results.values_list(
        "submission__student", "submission__exercise", *about
    ):
        attempts[student, exercise][attempt[0]] = Attempt(*attempt)
    finals = {}
    for student, exercise, pk, received_at, score, is_collected in Override.objects.filter(
        **scope
    ).values_list("student", "exercise", *about):
        if pk is None:
            finals[student, exercise] = score
        else:
            attempts[student, exercise][pk] = Attempt(
                pk, received_at, score, is_collected, is_overridden=True
            )
    extensions = {each.student_id: each for each in _extensions(assignment, student_ids)}
    return {
        key: _grade(
            key, Terms(assignment, extensions.get(key[0])), [*attempts[key].values()], finals.get(key)
        )
        for key in sorted({*attempts, *finals})
    }


def _extensions(assignment: Assignment, student_ids: Collection[int] | None) -> Iterable[Extension]:
    has_deadline = assignment.due_at or assignment.closes_at
    return assignment.extensions.filter(**_only("student", student_ids)) if has_deadline else ()


def _grade(key: Key, terms: Terms, attempts: list[Attempt], final: float | None) -> Grade:
    grade = Grade(student_id=key[0], exercise_id=key[1], attempts=len(attempts), is_late=False)
    if attempts:
        counted = terms.counted(attempts)
        grade.submission_id = counted.submission_id
        grade.raw, grade.score = counted.raw, terms.score(counted)
        grade.is_late, grade.is_overridden = terms.is_late(counted.received_at), counted.is_overridden
    if final is not None:
        grade.raw = grade.score = final
        grade.is_overridden = True
    return grade


def _values(grade: Grade) -> list[Any]:
    return [grade.serializable_value(name) for name in _DERIVED]


def _only(field: str, ids: Collection[int] | None) -> dict[str, Any]:
    return {} if ids is None else {f"{field}__in": ids}
