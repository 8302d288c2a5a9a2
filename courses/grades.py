"""Keeps the grades in step with results, overrides and the policy. Raw scores are never touched."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet, Sum, Value
from django.dispatch import Signal

from courses.models import Assignment, Enrolment, Extension, Grade, Override, Result
from courses.models.compiled import compiled, first, insert_all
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
        # Whoever comes second then reads what the first has committed. SQLite has one writer anyway.
        if transaction.get_connection().features.has_select_for_update:
            _take_turns(assignment_id, student_ids)
        if (assignment := first(_assignment(assignment_id))) is None:
            return
        grades = _derive(assignment, student_ids, exercise_id)
        if exercise_id and student_ids and len(student_ids) == len(grades):  # none is withdrawn
            insert_all([*grades.values()], replacing=("student", "exercise"))
        else:
            _replace(Grade.objects.filter(**_scope(assignment_id, student_ids, exercise_id)), grades)
        grades_changed.send(Grade, assignment=assignment, student_ids=student_ids)


def _replace(old: QuerySet[Grade], grades: dict[Key, Grade]) -> None:
    """Writes only what differs."""
    stored = {
        (student, exercise): (pk, values)
        for pk, student, exercise, *values in old.values_list("pk", "student", "exercise", *_DERIVED)
    }
    Grade.objects.bulk_create(
        [grade for key, grade in grades.items() if key not in stored or stored[key][1] != _values(grade)],
        update_conflicts=True,
        unique_fields=["student", "exercise"],
        update_fields=_DERIVED,
    )
    if withdrawn := [pk for key, (pk, _) in stored.items() if key not in grades]:
        Grade.objects.filter(pk__in=withdrawn).delete()


@compiled
def _take_turns(assignment_id: int, student_ids: Collection[int] | None) -> QuerySet[Enrolment, Any]:
    enrolments = Enrolment.objects.filter(course__assignments=assignment_id, **_only("user", student_ids))
    return enrolments.select_for_update(of=["self"], no_key=True).order_by("pk").values_list("pk")


@compiled
def _assignment(pk: int) -> QuerySet[Assignment]:
    return Assignment.objects.filter(pk=pk).order_by()


def _derive(
    assignment: Assignment, student_ids: Collection[int] | None, exercise_id: int | None
) -> dict[Key, Grade]:
    attempts: dict[Key, dict[int, Attempt]] = defaultdict(dict)
    finals: dict[Key, float] = {}
    for student, exercise, *about in _scores(assignment.pk, student_ids, exercise_id):
        attempt = Attempt(*about)
        if attempt.submission_id is None:
            finals[student, exercise] = attempt.raw
        elif attempt.is_overridden or attempt.submission_id not in attempts[student, exercise]:
            attempts[student, exercise][attempt.submission_id] = attempt
    plain = Terms(assignment)
    # An extension changes only what would be late without it.
    is_any_late = any(plain.is_late(each.received_at) for own in attempts.values() for each in own.values())
    extensions = (
        {each.student_id: each for each in _extensions(assignment.pk, student_ids)} if is_any_late else {}
    )
    return {
        key: _grade(
            key, Terms(assignment, extensions.get(key[0])), [*attempts[key].values()], finals.get(key)
        )
        for key in sorted({*attempts, *finals})
    }


@compiled
def _scores(
    assignment_id: int, student_ids: Collection[int] | None, exercise_id: int | None
) -> QuerySet[Any, Any]:
    """Results and overrides, each as a student, an exercise and an `Attempt`. A final override has no submission."""
    scope = _scope(assignment_id, student_ids, exercise_id)
    about = ("submission", "submission__received_at", "score", "submission__is_collected")
    results = Result.objects.filter(is_current=True, **{f"submission__{key}": scope[key] for key in scope})
    graded = results.values_list("submission__student", "submission__exercise", *about, Value(False))
    overridden = Override.objects.filter(**scope).values_list("student", "exercise", *about, Value(True))
    return graded.union(overridden, all=True)


@compiled
def _extensions(assignment_id: int, student_ids: Collection[int] | None) -> QuerySet[Extension]:
    return Extension.objects.filter(assignment=assignment_id, **_only("student", student_ids))


def _scope(
    assignment_id: int, student_ids: Collection[int] | None, exercise_id: int | None
) -> dict[str, Any]:
    exercises = {"exercise__assignment": assignment_id} if exercise_id is None else {"exercise": exercise_id}
    return _only("student", student_ids) | exercises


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
