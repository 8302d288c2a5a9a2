"""More time or attempts for single students. An extension corrects the grades, is audited, and is told to them."""

from collections.abc import Collection
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone

from courses.models import Assignment, Draft, Extension, Submission
from courses.rules import audit, notices
from courses.rules.policy import Terms
from courses.submissions import extension_gains, grades

_DEEDS = {  # by whether the student gains, and whether they lose
    (True, False): "Extended “{}”",
    (False, True): "Shortened the extension of “{}”",
    (True, True): "Changed the extension of “{}”",
    (False, False): "Recorded an extension of “{}” that gains the student nothing for now",
}


@transaction.atomic
def extend(
    actor: User,
    assignment: Assignment,
    student_ids: Collection[int],
    *,
    due_at: datetime | None = None,
    closes_at: datetime | None = None,
    extra_attempts: int | None = None,
    reason: str = "",
) -> dict[int, extension_gains.TermsChange]:
    """What is left out stays as these students' earlier extensions have it. Returns what it did to each."""
    given = extension_gains.stated(
        due_at=due_at, closes_at=closes_at, extra_attempts=extra_attempts, reason=reason
    )
    changes = extension_gains.changes_by(assignment, student_ids, given)
    Extension.objects.bulk_create(
        [Extension(assignment=assignment, student_id=student_id, **given) for student_id in student_ids],
        update_conflicts=True,
        unique_fields=["assignment", "student"],
        update_fields=list(given),
    )
    grades.refresh(assignment.pk, student_ids)
    if any(moment and moment > timezone.now() for moment in (due_at, closes_at)):
        reopen_drafts(assignment, student_ids)
    entries: dict[int | None, str] = {}
    news = {}
    for student_id, change in changes.items():
        deed = _DEEDS[change.gains, change.loses].format(assignment.title)
        before, after = extension_gains.in_words(change.before), extension_gains.in_words(change.after)
        entries[student_id] = f"{deed}: {after}. Before: {before}. {reason}".strip()
        if change.loses:
            news[student_id] = f"The staff changed your extension. Your terms became: {after}."
        elif change.gains:
            news[student_id] = f"The staff gave you an extension. Your terms became: {after}."
    audit.record_each(assignment.course_id, actor, entries)
    notices.tell(assignment, news)
    return changes


@transaction.atomic
def withdraw_extension(actor: User, extension: Extension) -> None:
    assignment, student_id = extension.assignment, extension.student_id
    had, has = (
        extension_gains.in_words(Terms(assignment, extension)),
        extension_gains.in_words(Terms(assignment)),
    )
    extension.delete()
    grades.refresh(assignment.pk, [student_id])
    text = f"Withdrew the extension of “{assignment.title}”. Before: {had}."
    audit.record(assignment.course_id, actor, text, [student_id])
    notices.tell(assignment, {student_id: f"The staff withdrew your extension. Your terms became: {has}."})


def reopen_drafts(assignment: Assignment, student_ids: Collection[int] | None = None) -> None:
    """Has the unsent drafts that one closing passed over looked at again at the next."""
    drafts = Draft.objects.filter(revision__exercise__assignment=assignment, is_settled=True)
    if student_ids is not None:
        drafts = drafts.filter(student__in=student_ids)
    sent = Submission.objects.filter(
        student=OuterRef("student"), revision=OuterRef("revision"), answers=OuterRef("answers")
    )
    drafts.filter(~Exists(sent)).update(is_settled=False)
