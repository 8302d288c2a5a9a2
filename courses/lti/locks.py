"""Transactions lock in one order, so none deadlock: the LMS course, enrolments by id, then their deliveries.

`grades.refresh` locks enrolments in the same way. The sender writes one row at a time, and needs no lock.
"""

from courses.lti.models import Context
from courses.models.locks import lock


def lock_context(context: Context) -> bool:
    """Locks an LMS course. Returns False if it has been disconnected, or tied to another course, since it was read."""
    row = Context.objects.filter(pk=context.pk, course=context.course_id)
    return bool(lock(row))
