"""What a change of an extension is worth to a student: more on paper is not always more that they can use."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import ngettext

from courses.models import Assignment, Extension, Submission
from courses.models.submission import USES_AN_ATTEMPT
from courses.rules.policy import Terms

GRANTED = ("due_at", "closes_at", "extra_attempts", "reason")


class Progress(NamedTuple):
    """A student's, on one assignment."""

    received: list[datetime]
    least_used: int  # attempts, on the exercise where they have most left

    def can_go_on(self, terms: Terms) -> bool:
        return not terms.is_closed and (terms.max_attempts is None or self.least_used < terms.max_attempts)

    def is_better_under(self, these: Terms, others: Terms) -> bool:
        """Whether the student can hand in something that they otherwise could not, or work of theirs is less late."""
        moments = self.received
        if self.can_go_on(these):
            if _exceeds(these.closes_at, others.closes_at) or _exceeds(
                these.max_attempts, others.max_attempts
            ):
                return True
            if these.due_at:
                moments = [*moments, max(these.due_at, timezone.now())]  # of work that is yet to come
        return any(
            (these.is_late(each), these.penalty(each)) < (others.is_late(each), others.penalty(each))
            for each in moments
        )


class TermsChange(NamedTuple):
    """One student's terms before and after a change."""

    before: Terms
    after: Terms
    progress: Progress
    extra_attempts: int | None  # that were asked for

    @property
    def gains(self) -> bool:
        return self.progress.is_better_under(self.after, self.before)

    @property
    def loses(self) -> bool:
        return self.progress.is_better_under(self.before, self.after)

    @property
    def is_void(self) -> bool:
        """Whether nothing changes, not even on paper."""
        old, new = self.before.extension or Extension(), self.after.extension or Extension()
        return in_words(self.before) == in_words(self.after) and old.reason == new.reason

    @property
    def caveats(self) -> list[str]:
        """Tells the staff why all or some of what they asked for is of no use to the student."""
        before, after = self.before, self.after
        had = before.extension.extra_attempts if before.extension else 0
        found = []
        if self.extra_attempts and self.extra_attempts <= had:
            found.append(f"Extra attempts are a total, and they had {had}. For one more, give {had + 1}.")
        elif in_words(before) == in_words(after):
            found.append("They already have that much or more.")
        has_longer = _exceeds(after.closes_at, before.closes_at) and not after.is_closed
        if self.gains and not has_longer and not _exceeds(after.max_attempts, before.max_attempts):
            return found
        if after.closes_at and after.is_closed:
            closed = after.assignment.course.write_time(after.closes_at)
            found.append(f"It closed for them on {closed}. To let them hand in, give a later closing time.")
        if after.max_attempts and self.progress.least_used >= after.max_attempts:
            found.append("They have no attempts left. To let them hand in, give more extra attempts.")
        if not self.gains and _exceeds(after.due_at, before.due_at) and after.is_overdue:
            found.append("The new due time has passed, and it makes none of their work less late.")
        return found


def changes_by(
    assignment: Assignment, student_ids: Collection[int], given: Mapping[str, Any]
) -> dict[int, TermsChange]:
    """What these fields of an extension would do, by student id. Nothing is saved."""
    stored = {each.student_id: each for each in assignment.extensions.filter(student__in=student_ids)}
    changes = {}
    for student_id, progress in _progress(assignment, student_ids).items():
        old = stored.get(student_id)
        kept = {name: getattr(old, name) for name in GRANTED} if old else {}
        new = Extension(assignment=assignment, student_id=student_id, **(kept | dict(given)))
        changes[student_id] = TermsChange(
            Terms(assignment, old), Terms(assignment, new), progress, given.get("extra_attempts")
        )
    return changes


def stated(**fields: Any) -> dict[str, Any]:
    """The fields of an extension that are not blank. No extra attempts is not a blank."""
    return {name: fields[name] for name in GRANTED if fields[name] not in (None, "")}


def in_words(terms: Terms) -> str:
    """A student's terms in words, such as “due 2 Mar 2026, 13:00 CET; 3 attempts (1 extra)”."""
    write_time = terms.assignment.course.write_time
    said = [f"due {write_time(terms.due_at)}" if terms.due_at else "no deadline"]
    if terms.closes_at and terms.closes_at != terms.due_at:
        said.append(f"closes {write_time(terms.closes_at)}")
    if limit := terms.max_attempts:
        attempts = ngettext("%d attempt", "%d attempts", limit) % limit
        extra = terms.extension.extra_attempts if terms.extension else 0
        said.append(f"{attempts} ({extra} extra)" if extra else attempts)
    return "; ".join(said)


def _progress(assignment: Assignment, student_ids: Collection[int]) -> dict[int, Progress]:
    received, used = defaultdict(list), Counter[tuple[int, int]]()
    sent = Submission.objects.filter(exercise__assignment=assignment, student__in=student_ids)
    for student, exercise, received_at, status, is_collected in sent.values_list(
        "student", "exercise", "received_at", "status", "is_collected"
    ):
        received[student].append(received_at)
        used[student, exercise] += status in USES_AN_ATTEMPT and not is_collected
    exercises = list(assignment.exercises.values_list("pk", flat=True))
    return {
        student: Progress(received[student], min((used[student, each] for each in exercises), default=0))
        for student in student_ids
    }


def _exceeds(limit: Any, other: Any) -> bool:
    """An extension neither sets nor lifts a limit, so both are None or neither is."""
    return bool(limit and limit > other)
