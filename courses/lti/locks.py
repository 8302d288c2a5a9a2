"""Transactions lock in one order, so none deadlock: the LMS course, enrolments by id, then their deliveries.

`grades.refresh` locks enrolments in the same way. The sender writes one row at a time, and needs no lock.
"""

from django.db.models import QuerySet

from courses.lti.models import Context
from courses.models import Enrolment


def hold_context(context: Context) -> bool:
    """False if it has been disconnected, or tied to another course, since it was read."""
    row = Context.objects.filter(pk=context.pk, course=context.course_id)
    return bool(row.select_for_update(no_key=True).values_list("pk"))


def hold_enrolments(enrolments: QuerySet[Enrolment]) -> list[int]:
    held = enrolments.select_for_update(of=["self"], no_key=True)
    return list(held.order_by("pk").values_list("pk", flat=True))
