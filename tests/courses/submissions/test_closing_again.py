"""An assignment that is given more time closes a second time."""

from datetime import timedelta

import pytest
from django.utils import timezone

from courses.models import Draft, Submission
from courses.submissions import extensions
from courses.submissions.attempts import Refused
from courses.submissions.closing import collect_drafts
from tests.courses.rules.test_policy import set_policy
from tests.courses.work import graded, waiting

HOUR = timedelta(hours=1)


@pytest.mark.parametrize("for_whom", ["student", "class"])
def test_work_refused_as_late_is_collected_at_the_new_closing(
    monkeypatch, instructor, student, assignment, exercise, for_whom
):
    now = timezone.now()
    set_policy(assignment, due_at=now - HOUR, submits_drafts=True)
    with pytest.raises(Refused):
        waiting(student, exercise)
    collect_drafts()
    if for_whom == "student":
        extensions.extend(instructor, assignment, [student.pk], due_at=now + HOUR)
    else:
        set_policy(assignment, due_at=now + HOUR)
    collect_drafts()
    assert not Submission.objects.exists()
    monkeypatch.setattr(timezone, "now", lambda: now + 2 * HOUR)
    collect_drafts()
    assert Submission.objects.get().is_collected


def test_a_change_of_policy_leaves_sent_work_settled(student, assignment, exercise):
    graded(student, exercise)
    set_policy(assignment, due_at=timezone.now() + HOUR, submits_drafts=True)
    assert Draft.objects.get().is_settled
