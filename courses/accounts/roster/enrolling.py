"""Carries a plan out. It never changes an existing account, or anyone's role."""

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.db import transaction

from courses.accounts.returning import catch_up
from courses.accounts.roster.plan import PlannedEnrolment
from courses.accounts.usernames import free_username, taken_usernames
from courses.models import Course, Enrolment, Role
from courses.models.account import AccountOrigin
from courses.models.former_enrolment import DETAILS, restore_details
from courses.rules import audit


@transaction.atomic
def enrol(
    actor: User, course: Course, steps: list[PlannedEnrolment], role: str = Role.STUDENT
) -> tuple[int, int]:
    """Returns how many were enrolled, and how many changed. A step with no account gets a new one."""
    _make_accounts(course, [step for step in steps if step.account is None])
    added = Enrolment.objects.bulk_create(
        Enrolment(
            course=course,
            user=step.account,
            role=role,
            student_number=step.person.student_number,
            section=step.person.section,
        )
        for step in steps
        if step.account and step.enrolment is None
    )
    restore_details(course.pk, added)
    if role != Role.STUDENT:
        AccountOrigin.objects.filter(user__in=[each.user_id for each in added]).update(has_been_staff=True)
    catch_up(course.pk, [each.user_id for each in added])
    changed = []
    for step in steps:
        if step.enrolment and (changes := step.changes):
            for name, text in changes.items():
                setattr(step.enrolment, name, text)
            changed.append(step.enrolment)
    Enrolment.objects.bulk_update(changed, DETAILS, batch_size=200)
    audit.record(course.pk, actor, f"Enrolled as {role}.", [each.user_id for each in added])
    audit.record(
        course.pk, actor, "Changed the student number or section.", [each.user_id for each in changed]
    )
    return len(added), len(changed)


def _make_accounts(course: Course, steps: list[PlannedEnrolment]) -> None:
    """Makes the new accounts without passwords, which their owners set."""
    taken = taken_usernames()
    accounts = []
    for step in steps:
        person = step.person
        username = free_username(person.new_username, taken)
        taken.add(username.lower())
        step.account = User(
            username=username,
            email=person.email,
            first_name=person.first_name,
            last_name=person.last_name,
            password=make_password(None),
        )
        accounts.append(step.account)
    User.objects.bulk_create(accounts)
    AccountOrigin.objects.bulk_create(AccountOrigin(user=account, course=course) for account in accounts)
