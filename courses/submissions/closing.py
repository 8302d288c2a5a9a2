"""Hands in the drafts that were left unsent when an assignment closed."""

from django.db.models import Exists, OuterRef
from django.db.models.functions import Coalesce
from django.utils import timezone

from courses.jobs.registry import every
from courses.models import Assignment, Draft, Enrolment
from courses.submissions.attempts import collect_draft


@every(15)
def collect_drafts() -> None:
    closed = Assignment.objects.alias(end=Coalesce("closes_at", "due_at")).filter(
        submits_drafts=True, end__lt=timezone.now()
    )
    enrolled = Enrolment.objects.filter(
        user=OuterRef("student"), course=OuterRef("revision__exercise__assignment__course")
    )
    unsent = Draft.objects.filter(
        Exists(enrolled), is_settled=False, revision__exercise__assignment__in=closed
    )
    for draft in unsent.select_related("student", "revision__exercise__assignment").defer("answers"):
        collect_draft(draft.student, draft.revision.exercise)
