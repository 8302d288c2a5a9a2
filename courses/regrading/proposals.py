"""Grades submissions against the corrected exercise, without touching what counts."""

import time
from collections.abc import Sequence, Set
from functools import cache, partial
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from courses.exercises import variants
from courses.exercises.failures import attempt
from courses.exercises.references import reference_of
from courses.models import ReferenceAnswer, Result, Revision, Status, Submission
from courses.models.regrade import Proposal, ProposalStatus, Regrade
from courses.models.submission import stored_problems
from grader.messages import Message, Template, Text, sentences
from grader.service import Exercise, grade_parts, redrawn_parts, total_score

STEP_SECONDS = 0.2

_IN_PART = Template("regrade.in-part", "Part “{part}”: {reason}")


def unproposed(regrade: Regrade) -> QuerySet[Submission]:
    """The submissions that still need a proposal, also those that have arrived on an old revision since the preview
    began.

    Not those that a later regrade has dealt with, which this one must not undo.
    """
    older = regrade.exercise.revisions.filter(number__lt=regrade.revision.number)
    proposed = Proposal.objects.filter(regrade=regrade, submission=OuterRef("pk"))
    overtaken = Proposal.objects.filter(regrade__gt=regrade.pk, submission=OuterRef("pk"), is_settled=True)
    return regrade.exercise.submissions.filter(
        ~Exists(proposed), ~Exists(overtaken), Q(pk__lte=regrade.last_submission_id) | Q(revision__in=older)
    ).order_by("pk")


def propose(regrade: Regrade, submissions: Sequence[Submission]) -> list[Proposal]:
    """Proposes for as many submissions as fit into one step, and at least for the first."""
    deadline = time.monotonic() + STEP_SECONDS
    reference = cache(reference_of)

    def judged(submission: Submission) -> dict[str, Any]:
        return _judge(submission, reference(_corrected(regrade, submission)))

    proposals = []
    for submission in submissions:
        fields, error = attempt(partial(judged, submission))
        proposals.append(failed(regrade, submission, error) if error else _made(regrade, submission, fields))
        if time.monotonic() > deadline:
            break
    return proposals


def failed(regrade: Regrade, submission: Submission, reason: Text) -> Proposal:
    return _made(regrade, submission, {"verdict": ProposalStatus.FAILED, "reason": reason})


def _made(regrade: Regrade, submission: Submission, fields: dict[str, Any]) -> Proposal:
    proposal = Proposal(regrade=regrade, submission=submission, student_id=submission.student_id, **fields)
    proposal.needs_look = proposal.verdict != ProposalStatus.GRADED and submission.status != Status.UNREADABLE
    return proposal


def _corrected(regrade: Regrade, submission: Submission) -> Revision:
    """A student who has a grammar of their own may still have answered the model, on a page left open."""
    if submission.revision.base_id is None:
        return regrade.revision
    regrade.revision.exercise = regrade.exercise  # saves a query
    return variants.version_for(submission.student, submission.revision, regrade.revision)


def _judge(submission: Submission, reference: ReferenceAnswer) -> dict[str, Any]:
    if reference.error:
        return {"verdict": ProposalStatus.FAILED, "reason": reference.error}
    exercise = reference.revision.content
    if unasked := _unasked_parts(submission.revision.content, exercise):
        reason = Message("regrade.unasked", "The student was not asked {parts}.", parts=_named(unasked))
        return {"verdict": ProposalStatus.UNASKED, "reason": reason}
    if redrawn := _redrawn_parts(submission.revision, reference.revision):
        reason = Message(
            "regrade.redrawn", "The student had other strings or items in {parts}.", parts=_named(redrawn)
        )
        return {"verdict": ProposalStatus.UNASKED, "reason": reason}
    outcomes, errors = grade_parts(exercise, reference.parts, submission.answers)
    if errors and (readable := _readable_rest(submission, errors.keys())):
        outcomes, _ = grade_parts(exercise, reference.parts, readable)
    elif errors:
        reason = sentences(
            *(_IN_PART(part=part_id, reason=error.reason) for part_id, error in errors.items())
        )
        return {"verdict": ProposalStatus.UNREADABLE, "reason": reason}
    result = Result()
    result.outcomes = outcomes
    for part_id, problem in stored_problems(errors).items():
        result.parts[part_id]["problem"] = problem  # the run moves it to the submission
    return {
        "verdict": ProposalStatus.GRADED,
        "revision_id": reference.revision_id,
        "score": total_score(exercise, outcomes),
        "parts": result.parts,
    }


def _named(part_ids: list[str]) -> list[Message]:
    """Unlike `quoted`, it cuts no id short."""
    return [Message("quotation", "“{text}”", text=part_id) for part_id in part_ids]


def _readable_rest(submission: Submission, unreadable: Set[str]) -> dict[str, str]:
    """A collected draft counts without its half-typed parts, but not without one that the edit has spoilt."""
    rest = {part_id: text for part_id, text in submission.answers.items() if part_id not in unreadable}
    if not submission.is_collected or not any(rest.values()):
        return {}
    if not (seen := reference_of(submission.revision)).error:
        _, errors = grade_parts(submission.revision.content, seen.parts, submission.answers)
        if not unreadable <= errors.keys():
            return {}
    return rest


def _unasked_parts(seen: Exercise, corrected: Exercise) -> list[str]:
    """New, renamed or of another kind. The grader would take them for blank, and give 0."""
    kinds = {part.id: type(part.kind) for part in seen.parts}
    return [part.id for part in corrected.parts if part.points and kinds.get(part.id) is not type(part.kind)]


def _redrawn_parts(seen: Revision, corrected: Revision) -> list[str]:
    """The parts whose question was drawn anew.

    On a student's own grammar, a new string or item is drawn at random. No answer can have been meant for it.
    """
    return redrawn_parts(seen.content, corrected.content) if seen.base_id and corrected.base_id else []
