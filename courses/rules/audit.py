"""Writes the audit trail."""

from collections.abc import Iterable, Mapping

from django.contrib.auth.models import AnonymousUser, User

from courses.models import AuditEntry


def record(
    course_id: int, actor: User | AnonymousUser | None, text: str, student_ids: Iterable[int | None] = (None,)
) -> None:
    """An entry for each student concerned. The text must not name them: see AuditEntry."""
    _write(course_id, actor, ((student_id, text) for student_id in student_ids))


def record_each(course_id: int, actor: User | AnonymousUser | None, texts: Mapping[int | None, str]) -> None:
    """`texts` is by student id."""
    _write(course_id, actor, texts.items())


def _write(
    course_id: int, actor: User | AnonymousUser | None, texts: Iterable[tuple[int | None, str]]
) -> None:
    AuditEntry.objects.bulk_create(
        AuditEntry(
            course_id=course_id, actor_id=actor.pk if actor else None, student_id=student_id, text=text
        )
        for student_id, text in texts
    )
