"""Erases all that a course holds on one student, and the account if nothing else needs it."""

from django.apps import apps
from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.db import transaction
from django.db.models import Q

from courses.accounts.admin_log import account_entries, log_entries
from courses.accounts.manageable_accounts import made_for
from courses.accounts.personal_data import revisions_seen
from courses.accounts.references_to_people import REFERENCES_TO_PEOPLE, SIGNATURES
from courses.models import Course, Revision
from courses.models.account import PasswordLink
from courses.models.summary import Summary
from courses.rules import audit


def why_account_stays(actor: User, course: Course, student: User) -> str:
    """Why the account outlasts the erasure. Empty if it can go with the course's data."""
    if student.is_superuser or _is_held_elsewhere(course, student):
        return "The account stays, since it is used beyond this student's work in the course."
    if not made_for(actor).filter(pk=student.pk).exists():
        return "The account stays, with its name and address: only an administrator can delete this one."
    return ""


def erase(actor: User, course: Course, student: User, *, with_account: bool) -> bool:
    """Returns whether the account is gone too."""
    student_id = student.pk
    with transaction.atomic():
        # On PostgreSQL this holds off new rows that refer to the student.
        list(User.objects.select_for_update().filter(pk=student_id))
        with_account = with_account and not why_account_stays(actor, course, student)
        versions = Revision.objects.filter(
            Q(variant__student=student) | Q(pk__in=revisions_seen(course, student)),
            exercise__assignment__course=course,
            base__isnull=False,
        )
        version_ids = list(versions.values_list("pk", flat=True))
        log_entries(course, student).delete()
        for reference in reversed(REFERENCES_TO_PEOPLE):
            reference.rows(course, student).delete()
        Revision.objects.filter(
            pk__in=version_ids, submissions=None, results=None, drafts=None, variant=None
        ).delete()
        if with_account:
            _delete_account(student)
        else:
            PasswordLink.objects.filter(user=student, issuer=actor).delete()
        Summary.objects.filter(exercise__assignment__course=course).update(is_due=True)
        audit.record(course.pk, actor, f"Erased a student's data{' and account' * with_account}.")
    if with_account:
        _end_sessions(student_id)  # reads them all, so not inside the transaction
    return with_account


def _is_held_elsewhere(course: Course, student: User) -> bool:
    for reference in REFERENCES_TO_PEOPLE:
        rows = apps.get_model(reference.model)._default_manager.filter(**{reference.to_person: student})
        if (
            rows.filter(**{f"{reference.to_course}__isnull": False})
            .exclude(**{reference.to_course: course})
            .exists()
        ):
            return True
    for signature in SIGNATURES:
        label, _, field = signature.rpartition(".")
        rows = apps.get_model(label)._default_manager.filter(**{field: student})
        for reference in REFERENCES_TO_PEOPLE:
            if reference.model == label:
                rows = rows.exclude(pk__in=reference.rows(course, student))
        if rows.exists():
            return True
    return False


def _delete_account(account: User) -> None:
    account_entries(account).delete()
    if apps.is_installed("axes"):  # which logs sign-ins by username
        for model in apps.get_app_config("axes").get_models():
            if any(field.name == "username" for field in model._meta.fields):
                model._default_manager.filter(username__iexact=account.username).delete()
    account.delete()


def _end_sessions(user_id: int) -> None:
    decode = SessionStore().decode
    sessions = Session.objects.values_list("pk", "session_data").iterator()
    theirs = [key for key, data in sessions if decode(data).get(SESSION_KEY) == str(user_id)]
    Session.objects.filter(pk__in=theirs).delete()
