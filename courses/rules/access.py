"""Who may see what. Pages and the dashboard ask here."""

from collections.abc import Collection
from datetime import datetime

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Q, QuerySet
from django.utils import timezone

from courses.models import Assignment, Course, Enrolment, Exercise, Role, Submission
from courses.models.lookups import get_or_none

Visitor = User | AnonymousUser

STAFF = (Role.INSTRUCTOR, Role.ASSISTANT)
INSTRUCTORS = (Role.INSTRUCTOR,)


def courses_of(user: Visitor, roles: Collection[Role] = tuple(Role)) -> QuerySet[Course]:
    """An administrator has every role in every course."""
    if _is_administrator(user):
        return Course.objects.all()
    return Course.objects.filter(pk__in=_enrolments(user, roles).values("course"))


def has_role(user: Visitor, roles: Collection[Role]) -> bool:
    """Whether the user has one of the roles in any course."""
    return _is_administrator(user) or _enrolments(user, roles).exists()


def role_in(user: Visitor, course_id: int) -> Role | None:
    if _is_administrator(user):
        return Role.INSTRUCTOR
    role = _enrolments(user).filter(course=course_id).values_list("role", flat=True).first()
    return Role(role) if role else None


def is_staff_of(user: Visitor, course_id: int) -> bool:
    return _is_administrator(user) or _enrolments(user, STAFF).filter(course=course_id).exists()


def listed_assignments(user: Visitor, *, as_student: bool = False) -> QuerySet[Assignment]:
    """The open assignments and those that have yet to open, whose exercises are still secret."""
    return Assignment.objects.filter(_shown_to(user, None, as_student))


def open_assignments(user: Visitor, *, as_student: bool = False) -> QuerySet[Assignment]:
    """Closed assignments stay open to read."""
    return Assignment.objects.filter(_shown_to(user, timezone.now(), as_student))


def open_exercises(user: Visitor, *, as_student: bool = False) -> QuerySet[Exercise]:
    return Exercise.objects.filter(_shown_to(user, timezone.now(), as_student, "assignment__"))


def open_exercise(user: Visitor, pk: int, *, as_student: bool = False) -> Exercise | None:
    """The exercise, with its revision, assignment and course."""
    found = open_exercises(user, as_student=as_student).filter(pk=pk)
    return get_or_none(found.select_related("revision", "assignment__course"))


def practice_courses(user: Visitor) -> QuerySet[Course]:
    return courses_of(user).filter(has_practice=True)


def own_submissions(user: User) -> QuerySet[Submission]:
    shown = _shown_to(user, timezone.now(), False, "exercise__assignment__")
    return Submission.objects.filter(shown, student=user.pk)


def own_submission(user: User, pk: int) -> Submission | None:
    """The submission, with its revision, override and exercise."""
    related = ("revision", "override", "exercise__revision", "exercise__assignment__course")
    return get_or_none(own_submissions(user).filter(pk=pk).select_related(*related))


def _is_administrator(user: Visitor) -> bool:
    return user.is_active and user.is_superuser


def _enrolments(user: Visitor, roles: Collection[Role] = tuple(Role)) -> QuerySet[Enrolment]:
    """A closed account has no enrolments."""
    if not isinstance(user, User) or not user.is_active:
        return Enrolment.objects.none()
    return Enrolment.objects.filter(user=user.pk, role__in=roles)


def _shown_to(user: Visitor, open_at: datetime | None, as_student: bool, way: str = "") -> Q:
    """The assignments that the user sees, reached by the relation `way`. Staff can try one at any time."""
    shown = Q((f"{way}is_published", True))
    if open_at:
        shown &= Q((f"{way}opens_at", None)) | Q((f"{way}opens_at__lte", open_at))
    if _is_administrator(user):
        return shown if as_student else Q()
    if not isinstance(user, User) or not user.is_active:
        return Q(pk__in=[])
    # In one filter both conditions are about one enrolment, and a person has one in a course: no row repeats.
    is_enrolled = Q((f"{way}course__enrolments__user", user.pk))
    return is_enrolled & (shown if as_student else shown | Q((f"{way}course__enrolments__role__in", STAFF)))


def students_of(course_id: int) -> QuerySet[Enrolment]:
    return Enrolment.objects.filter(course=course_id, role=Role.STUDENT)
