"""Who may see what. Pages and the dashboard ask here."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Q, QuerySet
from django.utils import timezone

from courses.models import Assignment, Course, Enrolment, Exercise, Role, Submission
from courses.models.compiled import compiled, first

Visitor = User | AnonymousUser

STAFF = (Role.INSTRUCTOR, Role.ASSISTANT)
INSTRUCTORS = (Role.INSTRUCTOR,)


def courses_of(user: Visitor, roles: Collection[Role] = tuple(Role)) -> QuerySet[Course]:
    """An administrator has every role in every course."""
    user_id, is_administrator = _who(user)
    if user_id is None:
        return Course.objects.none()
    return (
        Course.objects.all() if is_administrator else Course.objects.filter(pk__in=_enrolled(user_id, roles))
    )


def has_role(user: Visitor, roles: Collection[Role]) -> bool:
    """In any course."""
    user_id, is_administrator = _who(user)
    return is_administrator or (user_id is not None and any(role in roles for _, role in _roles(user_id)))


def role_in(user: Visitor, course_id: int) -> Role | None:
    user_id, is_administrator = _who(user)
    if is_administrator:
        return Role.INSTRUCTOR
    return next((Role(role) for course, role in _roles(user_id) if course == course_id), None)


def is_staff_of(user: Visitor, course_id: int) -> bool:
    return role_in(user, course_id) in STAFF


def listed_assignments(user: Visitor, *, as_student: bool = False) -> QuerySet[Assignment]:
    """Also those that have yet to open, whose exercises are still secret."""
    return _assignments(*_who(user), None, as_student)


def open_assignments(user: Visitor, *, as_student: bool = False) -> QuerySet[Assignment]:
    """Closed ones stay open to read."""
    return _assignments(*_who(user), timezone.now(), as_student)


def open_exercises(user: Visitor) -> QuerySet[Exercise]:
    return _open_exercises(*_who(user), timezone.now())


def open_exercise(user: Visitor, pk: int, *, as_student: bool = False) -> Exercise | None:
    """With its revision, assignment and course."""
    return first(_open_exercise(*_who(user), timezone.now(), as_student, pk))


def practice_courses(user: Visitor) -> QuerySet[Course]:
    return courses_of(user).filter(has_practice=True)


def own_submissions(user: User) -> QuerySet[Submission]:
    return _own_submissions(*_who(user), timezone.now())


def own_submission(user: User, pk: int) -> Submission | None:
    """With its revision, override and exercise."""
    return first(_own_submission(*_who(user), timezone.now(), pk))


def _who(user: Visitor) -> tuple[int | None, bool]:
    """An id, and whether it is an administrator's. A closed account is no one."""
    return (user.pk, user.is_superuser) if isinstance(user, User) and user.is_active else (None, False)


def _enrolled(user_id: int | None, roles: Collection[Role]) -> QuerySet[Enrolment, Any]:
    return Enrolment.objects.filter(user=user_id, role__in=roles).values("course")


@compiled
def _roles(user_id: int | None) -> QuerySet[Enrolment, tuple[int, str]]:
    return Enrolment.objects.filter(user=user_id).values_list("course", "role")


def _assignments(
    user_id: int | None, is_administrator: bool, open_at: datetime | None, as_student: bool = False
) -> QuerySet[Assignment]:
    """Staff can try an assignment at any time."""
    visible = Q(is_published=True) if open_at is None else Q(is_published=True) & ~Q(opens_at__gt=open_at)
    if is_administrator:
        return Assignment.objects.filter(visible) if as_student else Assignment.objects.all()
    visible &= Q(course__in=_enrolled(user_id, tuple(Role)))
    return Assignment.objects.filter(
        visible if as_student else visible | Q(course__in=_enrolled(user_id, STAFF))
    )


def _open_exercises(
    user_id: int | None, is_administrator: bool, now: datetime, as_student: bool = False
) -> QuerySet[Exercise]:
    return Exercise.objects.filter(assignment__in=_assignments(user_id, is_administrator, now, as_student))


@compiled
def _open_exercise(
    user_id: int | None, is_administrator: bool, now: datetime, as_student: bool, pk: int
) -> QuerySet[Exercise]:
    found = _open_exercises(user_id, is_administrator, now, as_student).filter(pk=pk)
    return found.select_related("revision", "assignment__course").order_by()


def _own_submissions(user_id: int | None, is_administrator: bool, now: datetime) -> QuerySet[Submission]:
    visible = _assignments(user_id, is_administrator, now)
    return Submission.objects.filter(student=user_id, exercise__assignment__in=visible)


@compiled
def _own_submission(
    user_id: int | None, is_administrator: bool, now: datetime, pk: int
) -> QuerySet[Submission]:
    found = _own_submissions(user_id, is_administrator, now).filter(pk=pk).order_by()
    return found.select_related("revision", "override", "exercise__revision", "exercise__assignment__course")
