"""Django's admin keeps a line for each row that it changed, even once the row is gone."""

import json

from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.db.models import Model, Q, QuerySet
from django.db.models.functions import Left

from courses.accounts.references_to_people import REFERENCES_TO_PEOPLE
from courses.models import Course, Enrolment

_TAG = "course_and_person"


def tag(enrolment: Enrolment) -> dict[str, list[int]]:
    """Names the enrolment in a line's change message, where the admin ignores it.

    Titles are neither unique nor lasting.
    """
    return {_TAG: [enrolment.course_id, enrolment.user_id]}


def log_entries(course: Course, student: User) -> QuerySet[LogEntry]:
    enrolment = Enrolment(course=course, user=student)
    whose = Q(change_message__contains=json.dumps(tag(enrolment)))
    if not _is_known_to_a_namesake(course, student):
        # Lines from earlier releases have only their text.
        whose |= Q(object_repr=str(enrolment)[:200]) & ~Q(change_message__contains=_TAG)
    about = _of(Enrolment) & whose
    for reference in REFERENCES_TO_PEOPLE:
        rows = reference.rows(course, student)
        if LogEntry.objects.filter(_of(rows.model)).exists():
            ids = [str(pk) for pk in rows.values_list("pk", flat=True)]
            about |= _of(rows.model) & Q(object_id__in=ids)
    return LogEntry.objects.filter(about)


def account_entries(account: User) -> QuerySet[LogEntry]:
    start = f"{account.username} in "  # not with `startswith`, which in SQLite would take Ann for ann
    return LogEntry.objects.alias(start=Left("object_repr", len(start))).filter(
        _of(User) & Q(object_id=str(account.pk)) | _of(Enrolment) & Q(start=start)
    )


def _is_known_to_a_namesake(course: Course, student: User) -> bool:
    namesakes = Course.objects.filter(title=course.title).exclude(pk=course.pk)
    return any(
        reference.rows(each, student).exists() for each in namesakes for reference in REFERENCES_TO_PEOPLE
    )


def _of(model: type[Model]) -> Q:
    return Q(content_type=ContentType.objects.get_for_model(model))
