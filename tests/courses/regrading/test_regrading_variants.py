"""A regrade never marks an answer against a generated grammar or string that the student did not have before them."""

import secrets

import pytest

from courses.exercises.references import reference_of
from courses.exercises.variants import revision_for
from courses.models import Grade
from courses.models.regrade import ProposalStatus
from courses.submissions.attempts import hand_in
from courses.submissions.grading import grade_submission
from grader.grading import solve
from tests.courses.exercises.test_variants import PARTS, edit, no_pictures, varied  # noqa: F401
from tests.courses.regrades import regraded


def answer_rightly(student, revision):
    answers = solve(revision.content, reference_of(revision).parts)
    grade_submission(hand_in(student, revision, answers, secrets.token_hex()).pk)
    assert Grade.objects.get().score == 1


@pytest.mark.parametrize(
    ("parts", "verdict"),
    [
        (PARTS.replace("( x , x )", "( ( x ) , x , x , x )"), ProposalStatus.UNASKED),
        (PARTS.replace("lr0", "slr1"), ProposalStatus.GRADED),
    ],
)
def test_a_right_trace_stays_right_when_the_model_is_edited(instructor, student, varied, parts, verdict):  # noqa: F811
    answer_rightly(student, revision_for(student, varied))
    regrade = regraded(instructor, edit(varied, parts=parts))
    assert (Grade.objects.get().score, regrade.proposals.get().verdict) == (1, verdict)


def test_an_answer_from_a_page_that_still_showed_the_model_is_regraded_against_the_model(
    instructor, student, exercise
):
    exercise = edit(exercise, parts="- {id: sets, kind: follow}")
    shown = revision_for(student, exercise)
    exercise = edit(exercise, is_varied=True)
    assert revision_for(student, exercise) != shown  # in another tab
    answer_rightly(student, shown)
    regrade = regraded(instructor, exercise)
    assert (Grade.objects.get().score, regrade.proposals.get().verdict) == (1, ProposalStatus.GRADED)
