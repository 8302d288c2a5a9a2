"""Whose account an instructor may act on. Enrolling someone gives no power over their account."""

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Q, QuerySet

from courses.models import Course, Enrolment, Submission
from courses.rules.access import INSTRUCTORS, STAFF, courses_of

_NO_PASSWORD = Q(password__startswith=UNUSABLE_PASSWORD_PREFIX)
UNCLAIMED = _NO_PASSWORD & Q(origin__isnull=False, last_login=None)


def local_accounts() -> QuerySet[User]:
    """The accounts that sign in with a password, or are meant to. An LMS's accounts must never get one."""
    return User.objects.filter(~_NO_PASSWORD | Q(origin__isnull=False), is_active=True)


def is_local(account: User) -> bool:
    return account.has_usable_password() or hasattr(account, "origin")


def made_for(instructor: User) -> QuerySet[User]:
    """The accounts made for their courses, but for colleagues' that are in use. An administrator has all."""
    if instructor.is_active and instructor.is_superuser:
        return User.objects.all()
    return User.objects.filter(
        UNCLAIMED | Q(origin__has_been_staff=False),
        origin__course__in=courses_of(instructor, INSTRUCTORS),
        is_superuser=False,
    )


def manageable_by(instructor: User) -> QuerySet[User]:
    """The accounts whose password the instructor may let someone set: such an account opens nothing of another
    course's.

    An account that no one has used yet has no owner to take it from, so it may also be on their own staff, or
    on another course's roster.
    """
    accounts = made_for(instructor) & local_accounts()
    if instructor.is_superuser:
        return accounts
    own = courses_of(instructor, INSTRUCTORS)
    as_other_staff = Enrolment.objects.filter(user=OuterRef("pk"), role__in=STAFF).exclude(course__in=own)
    return accounts.filter((UNCLAIMED & ~Exists(as_other_staff)) | _is_a_student_only_in(own))


def renamable_by(instructor: User) -> QuerySet[User]:
    """The accounts whose name the instructor may correct.

    A name opens nothing, so these are more than the manageable ones. An LMS would put its own name back at
    the next launch.
    """
    accounts = User.objects.filter(lms=None)
    is_only_ours = _is_a_student_only_in(courses_of(instructor, INSTRUCTORS)) & Q(is_superuser=False)
    return accounts.filter(Q(pk__in=made_for(instructor)) | (is_only_ours & ~Q(origin__has_been_staff=True)))


def _is_a_student_only_in(own: QuerySet[Course]) -> Q:
    enrolments = Enrolment.objects.filter(user=OuterRef("pk"))
    other_work = Submission.objects.filter(student=OuterRef("pk")).exclude(
        exercise__assignment__course__in=own
    )
    as_staff, elsewhere = enrolments.filter(role__in=STAFF), enrolments.exclude(course__in=own)
    return Q(~Exists(as_staff), ~Exists(elsewhere), ~Exists(other_work))


def why_no_link(instructor: User, account: User) -> str:
    """Why the instructor may get no password link for the account. Empty if they may."""
    if manageable_by(instructor).filter(pk=account.pk).exists():
        return ""
    if not account.is_active:
        return "This account is switched off."
    if not is_local(account):
        return "This account has no password here: its owner comes in through the LMS."
    return (
        "Only an administrator can get a link for this account, since it belongs to staff, "
        "was not made for a course of yours, or is used in someone else's course."
    )
