"""Who may see what. Pages and the dashboard ask here."""

from collections.abc import Collection

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Q, QuerySet
from django.utils import timezone

from courses.models import Assignment, Course, Enrolment, Exercise, Role, Submission

Visitor = User | AnonymousUser

STAFF = (Role.INSTRUCTOR, Role.ASSISTANT)
INSTRUCTORS = (Role.INSTRUCTOR,)


def courses_of(user: Visitor, roles: Collection[Role] = tuple(Role)) -> QuerySet[Course]:
    """An administrator has every role in every course."""
    if not isinstance(user, User) or not user.is_active:
        return Course.objects.none()
    if user.is_superuser:
        return Course.objects.all()
    return Course.objects.filter(pk__in=Enrolment.objects.filter(user=user, role__in=roles).values("course"))


def has_role(user: Visitor, roles: Collection[Role]) -> bool:
    """In any course."""
    return (user.is_active and user.is_superuser) or courses_of(user, roles).exists()


def listed_assignments(user: Visitor, *, as_student: bool = False) -> QuerySet[Assignment]:
    """Also those that have yet to open, whose exercises are still secret."""
    return _assignments(user, Q(is_published=True), as_student)


def open_assignments(user: Visitor, *, as_student: bool = False) -> QuerySet[Assignment]:
    """Closed ones stay open to read."""
    return _assignments(user, Q(is_published=True) & ~Q(opens_at__gt=timezone.now()), as_student)


def _assignments(user: Visitor, for_students: Q, as_student: bool) -> QuerySet[Assignment]:
    """Staff can try an assignment at any time."""
    visible = for_students & Q(course__in=courses_of(user))
    return Assignment.objects.filter(
        visible if as_student else visible | Q(course__in=courses_of(user, STAFF))
    )


def open_exercises(user: Visitor) -> QuerySet[Exercise]:
    return Exercise.objects.filter(assignment__in=open_assignments(user))


def practice_courses(user: Visitor) -> QuerySet[Course]:
    return courses_of(user).filter(has_practice=True)


def own_submissions(user: User) -> QuerySet[Submission]:
    return Submission.objects.filter(student=user, exercise__in=open_exercises(user))
