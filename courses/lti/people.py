"""Accounts and enrolments for the people whom an LMS names. A person is a registration and a `sub`."""

import secrets

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from courses.lti.claims import Member
from courses.lti.models import Context, Delivery, Membership, Person, Platform
from courses.lti.roles import KnownRoles
from courses.models import Enrolment, Role, Submission
from courses.models.locks import lock
from courses.rules import audit

_USERNAME_PREFIX = "lms:"  # no form accepts a colon in a username


def find_person(platform: Platform, sub: str) -> Person | None:
    return Person.objects.filter(platform=platform, sub=sub).select_related("user").first()


def person_for(platform: Platform, member: Member) -> Person:
    """What the LMS withholds this time is kept as it was."""
    if (person := find_person(platform, member.sub)) is None:
        user = User.objects.create_user(_USERNAME_PREFIX + secrets.token_hex(6))
        person, is_new = Person.objects.get_or_create({"user": user}, platform=platform, sub=member.sub)
        if not is_new:  # another launch was quicker
            user.delete()
    details = {"email": member.email} if member.email else {}
    if member.first_name or member.last_name:
        details |= {"first_name": member.first_name, "last_name": member.last_name}
    if any(getattr(person.user, name) != value for name, value in details.items()):
        User.objects.filter(pk=person.user_id).update(**details)
    return person


def standing_of(enrolments: QuerySet[Enrolment]) -> KnownRoles:
    role, listed_as = enrolments.values_list("role", "lms__listed_as").first() or ("", "")
    return KnownRoles(role, listed_as or "")


def enrol(context: Context, person: Person, member: Member, standing: KnownRoles, is_confirmed: bool) -> bool:
    """Gives them the role that the LMS gives them, higher or lower. True if that is a change."""
    enrolment, is_new = Enrolment.objects.get_or_create(
        {"role": standing.role, "student_number": member.student_number},
        course_id=context.course_id,
        user_id=person.user_id,
    )
    row = Enrolment.objects.filter(pk=enrolment.pk)
    lock(row)  # before its membership
    if member.student_number and not enrolment.student_number:
        row.update(student_number=member.student_number)
    said = {"listed_as": standing.listed_as} | ({"confirmed_at": timezone.now()} if is_confirmed else {})
    Membership.objects.update_or_create(said, enrolment=enrolment)
    if not is_new and enrolment.role == standing.role:
        return False
    if not is_new:
        row.update(role=standing.role)
        Delivery.objects.filter(enrolment=enrolment).delete()  # platforms take only students' grades
    audit.record(context.course_id, None, f"Enrolled by the LMS as {standing.role}.", [person.user_id])
    return True


def unconfirm(enrolments: QuerySet[Enrolment]) -> None:
    """Marks people who stay here without a role in the LMS. Their API tokens stop working."""
    Membership.objects.filter(enrolment__in=enrolments).update(confirmed_at=None)


def withdraw(enrolment: Enrolment) -> bool:
    """Ends an enrolment.

    Returns False for a student with work, who stays: an LMS drops everyone when a term ends, but not from our
    books.
    """
    row = Enrolment.objects.filter(pk=enrolment.pk)
    lock(row)  # work may be arriving just now
    course_id, user_id = enrolment.course_id, enrolment.user_id
    work = Submission.objects.filter(student=user_id, exercise__assignment__course=course_id)
    overrides = enrolment.user.overrides.filter(exercise__assignment__course=course_id)
    if enrolment.role == Role.STUDENT and (work.exists() or overrides.exists()):
        unconfirm(row)
        return False
    enrolment.delete()
    audit.record(course_id, None, "Removed, since the LMS no longer has them in the course.", [user_id])
    return True
