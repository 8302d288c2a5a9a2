"""What the tasks do to the database. The browser tests run them in a real worker."""

from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import connection
from django.utils import timezone

from courses.celery import app
from courses.exercises.references import store_reference
from courses.jobs import broker
from courses.jobs.leases import MAX_TRIES
from courses.models import ReferenceAnswer, Revision, Status, Submission
from courses.submissions.attempts import counted_scores, hand_in
from courses.submissions.grading import grade_submission, retry_failed
from courses.submissions.sweep import sweep
from tests.courses.work import SPOILED, graded, waiting
from tests.lecture_tables import FILLED_CELLS, NESTED_LISTS


@pytest.fixture
def sent(monkeypatch):
    """What reaches the broker, and whether a transaction was still open."""
    messages = []
    monkeypatch.setattr(
        app, "send_task", lambda name, args, **_: messages.append((name, *args, connection.in_atomic_block))
    )
    monkeypatch.setattr(broker, "client", Mock)  # no call is on its way
    return messages


def crash(*arguments):
    raise RuntimeError("out of order")


def test_the_lectures_table_earns_full_marks(student, exercise):
    assert graded(student, exercise).result.score == 1


def test_one_slip_is_stored_as_one_finding(student, exercise):
    result = graded(student, exercise, SPOILED).result
    assert result.score == pytest.approx(1 - 1 / FILLED_CELLS)
    assert [(each.code, each.place) for each in result.outcomes["table"].findings] == [
        ("wrong-target", ("8", "S"))
    ]


def test_the_reference_has_a_row_that_was_left_empty_in_its_place(student, exercise):
    table = "\n".join("6,,,,,,," if line.startswith("6,") else line for line in NESTED_LISTS.splitlines())
    solution = graded(student, exercise, table).result.outcomes["table"].solution
    assert table != NESTED_LISTS.strip()
    assert "".join(line[0] for line in solution.splitlines()[1:]) == "123456789"


def test_grading_twice_leaves_one_result(student, exercise):
    submission = graded(student, exercise)
    grade_submission(submission.pk)
    assert submission.results.count() == 1


def test_a_worker_that_outlives_its_lease_adds_no_second_result(student, exercise, monkeypatch):
    submission = waiting(student, exercise)

    def overtaken(*arguments):
        monkeypatch.undo()
        Submission.objects.update(leased_until=None)
        grade_submission(submission.pk)
        return 0

    monkeypatch.setattr("courses.submissions.results.total_score", overtaken)
    grade_submission(submission.pk)
    assert [result.score for result in submission.results.all()] == [1]


def test_a_submission_that_another_worker_holds_is_left_alone(student, exercise):
    submission = waiting(student, exercise)
    Submission.objects.update(leased_until=timezone.now() + timedelta(minutes=1))
    grade_submission(submission.pk)
    assert Submission.objects.get().status == Status.WAITING


def test_the_reference_is_stored_once(exercise):
    store_reference(exercise.revision_id)
    store_reference(exercise.revision_id)
    assert len(ReferenceAnswer.objects.get().parts["table"]["states"]) == 9


def test_an_unreadable_answer_keeps_its_text_and_uses_no_attempt(student, exercise):
    text = NESTED_LISTS.replace("G9", "what")
    submission = graded(student, exercise, text)
    assert (submission.status, submission.is_attempt, submission.result) == (Status.UNREADABLE, False, None)
    assert submission.answers == {"table": text}
    assert submission.problems["table"]["place"] == ["8", "S"]


def test_a_nul_is_stored_and_reported(student, exercise):
    assert graded(student, exercise, NESTED_LISTS.replace("G9", "\0")).status == Status.UNREADABLE


def test_a_crash_is_never_a_zero_and_staff_can_retry(student, exercise, monkeypatch):
    submission = waiting(student, exercise)
    with monkeypatch.context() as broken:
        broken.setattr("courses.submissions.results.grade_parts", crash)
        for _ in range(MAX_TRIES):
            assert Submission.objects.get().status == Status.WAITING
            grade_submission(submission.pk)
    assert Submission.objects.get().status == Status.FAILED
    assert counted_scores(student) == {}

    assert retry_failed(Submission.objects.all()) == 1
    grade_submission(submission.pk)
    assert counted_scores(student) == {exercise.pk: 1}


def test_a_submission_that_keeps_killing_workers_is_set_aside(student, exercise):
    submission = waiting(student, exercise)
    Submission.objects.update(tries=MAX_TRIES, leased_until=timezone.now() - timedelta(seconds=1))
    grade_submission(submission.pk)
    assert Submission.objects.get().status == Status.FAILED


def test_an_exercise_over_the_limit_has_an_error_and_scores_no_zero(student, exercise):
    exercise.grammar = "S -> " + "x " * 1100
    exercise.save()
    submission = graded(student, exercise, "state,x\n0,s1\n")
    assert (submission.status, submission.result) == (Status.FAILED, None)
    assert "limit of 1,000 states" in str(ReferenceAnswer.objects.get().error)


def test_the_best_attempt_counts(student, exercise):
    for table in (SPOILED, NESTED_LISTS, ""):
        graded(student, exercise, table)
    assert counted_scores(student) == {exercise.pk: 1}


def test_a_request_sent_twice_is_one_submission_but_new_answers_are_never_dropped(student, exercise):
    first, again, changed = (
        hand_in(student, exercise.current, {"table": table}, "token")
        for table in (SPOILED, SPOILED, NESTED_LISTS)
    )
    assert first == again != changed


@pytest.mark.django_db(transaction=True)
def test_rows_are_committed_before_they_are_queued(sent, student, exercise):
    waiting(student, exercise)
    assert sent == [
        ("store_reference", exercise.revision_id, False),
        ("grade_arrivals", False),
    ]


@pytest.mark.django_db(transaction=True)
def test_a_submission_is_kept_when_the_broker_is_down(student, exercise, caplog):
    submission = waiting(student, exercise)
    assert f"Could not queue submission {submission.pk}" in caplog.text
    assert Submission.objects.get().status == Status.WAITING


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("lease_minutes", "calls"),
    [(None, ["grade_arrivals"]), (-1, ["take_turn"]), (1, [])],
    ids=["new", "lost with its worker", "being graded"],
)
def test_the_sweep_calls_for_what_no_worker_has(sent, student, exercise, lease_minutes, calls):
    waiting(student, exercise)
    now = timezone.now()
    Submission.objects.update(leased_until=lease_minutes and now + timedelta(minutes=lease_minutes))
    Revision.objects.update(created_at=now - timedelta(minutes=5))
    sent.clear()
    sweep()
    assert [name for name, *_ in sent] == [*calls, "store_reference"]
