"""The rules of trying again, without servers."""

from datetime import timedelta

import pytest
from celery.exceptions import SoftTimeLimitExceeded
from django.db import OperationalError, connection
from django.utils import timezone

from courses.exercises.failures import attempt
from courses.exercises.references import store_reference, unsolved
from courses.models import Practice, ReferenceAnswer, Revision, Status, Submission, WorkedSolution
from courses.models.solving import Solving
from courses.practice.tasks import sweep_questions
from courses.submissions.grading import grade_submission, retry_failed
from courses.submissions.sweep import sweep
from tests.courses.conftest import assignment, course, exercise, student  # noqa: F401
from tests.courses.work import waiting


def raising(error, calls=None):
    def fail(*arguments):
        if calls is not None:
            calls.append(arguments)
        raise error

    return fail


def status():
    return Submission.objects.get().status


@pytest.fixture
def submission(student, exercise):  # noqa: F811
    return waiting(student, exercise)


def test_a_busy_database_uses_up_no_tries(submission, monkeypatch):
    with monkeypatch.context() as busy:
        busy.setattr("courses.submissions.grades.refresh", raising(OperationalError("database is locked")))
        for _ in range(5):
            grade_submission(submission.pk)
    assert list(Submission.objects.values_list("status", "tries", "leased_until")) == [("waiting", 0, None)]
    grade_submission(submission.pk)
    assert Submission.objects.get().result.score == 1


def test_an_outage_is_not_stored_as_the_graders_failure(db):
    with pytest.raises(OperationalError):
        attempt(raising(OperationalError("gone")))
    with connection.execute_wrapper(raising(SoftTimeLimitExceeded())), pytest.raises(SoftTimeLimitExceeded):
        attempt(Revision.objects.count)
    assert "too long" in str(attempt(raising(SoftTimeLimitExceeded()))[1])


@pytest.mark.parametrize("error", [MemoryError(), SoftTimeLimitExceeded(), OSError("passing")])
def test_a_reference_that_fails_once_is_solved_at_the_next_try(submission, monkeypatch, error):
    with monkeypatch.context() as broken:
        broken.setattr("courses.exercises.references.compute_references", raising(error))
        grade_submission(submission.pk)
    assert (status(), ReferenceAnswer.objects.exists()) == (Status.WAITING, False)
    grade_submission(submission.pk)
    assert Submission.objects.get().result.score == 1


@pytest.mark.parametrize(
    ("function", "model"), [("compute_references", ReferenceAnswer), ("worked_solution", WorkedSolution)]
)
def test_what_always_fails_gets_four_rounds_of_three_tries(submission, monkeypatch, function, model):
    calls = []
    monkeypatch.setattr(f"courses.exercises.references.{function}", raising(MemoryError(), calls))
    for rounds in (1, 2, 3, 4, 4):
        for _ in range(4):
            store_reference(submission.revision_id)
        assert len(calls) == 3 * rounds
        assert "memory" in str(model.objects.get().error)
        Solving.objects.update(leased_until=None)
    assert not unsolved().exists()


def test_staff_need_not_wait_for_the_next_round(submission, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr("courses.exercises.references.compute_references", raising(MemoryError()))
        for _ in range(3):
            grade_submission(submission.pk)
    assert status() == Status.FAILED
    retry_failed(Submission.objects.all())
    grade_submission(submission.pk)
    assert (status(), Solving.objects.exists()) == (Status.GRADED, False)


def test_a_reference_that_waits_is_not_queued_at_every_sweep(submission, monkeypatch):
    queued = []
    monkeypatch.setattr("courses.exercises.references.queue_reference", queued.append)
    Revision.objects.update(created_at=timezone.now() - timedelta(minutes=5))
    for _ in range(3):
        sweep()
    assert queued == [submission.revision_id]


def test_a_lost_practice_question_gets_a_message(student, course):  # noqa: F811
    old, _ = (Practice.objects.create(student=student, course=course) for _ in range(2))
    Practice.objects.filter(pk=old.pk).update(created_at=timezone.now() - timedelta(minutes=1))
    sweep_questions()
    assert list(Practice.objects.exclude(error="")) == [old]
