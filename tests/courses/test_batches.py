"""New submissions are graded several at a time, with the same outcome as one by one."""

import time

import pytest
from celery.exceptions import SoftTimeLimitExceeded

from benchmarks.servers import RedisServer
from courses.attempts import counted_scores, hand_in
from courses.embedded.sample import add_from_bank
from courses.models import Result, Revision, Status, Submission
from courses.operations import broker
from courses.tasks import arrivals, batches, summaries, sweep, verdicts
from courses.tasks.batches import grade_arrivals, grade_together
from courses.tasks.grading import grade_submission
from courses.tasks.references import reference_of
from tests.courses.work import SPOILED, queries_of, waiting
from tests.lecture_tables import FILLED_CELLS, NESTED_LISTS
from tests.programs import require

ONE_SLIP = pytest.approx(1 - 1 / FILLED_CELLS)


@pytest.fixture
def solved(exercise, settings, monkeypatch):
    settings.SUBMISSIONS_PER_MINUTE = 100
    for limit in ("BUDGET_SECONDS", "PATIENCE_SECONDS"):  # however slow the machine
        monkeypatch.setattr(batches, limit, 600)
    reference_of(exercise.current)
    return exercise


@pytest.fixture
def alone(monkeypatch):
    """The ids that were sent on, to be graded one by one."""
    ids = []
    for module in (batches, sweep):
        monkeypatch.setattr(module, "queue_grading", ids.append)
    return ids


@pytest.fixture
def redis(settings):
    require("redis-server")
    with RedisServer() as server:
        settings.CELERY_BROKER_URL = server.url
        yield server
        broker.client().close()


def ids_of(*submissions):
    return [each.pk for each in submissions]


def scores(*submissions):
    return [Submission.objects.get(pk=each.pk).raw_score for each in submissions]


def test_each_answer_gets_its_own_result_and_each_student_their_grade(student, classmate, solved, alone):
    other = add_from_bank(solved.assignment, "nested-lists")
    reference_of(other.current)
    sent = [
        waiting(student, solved, SPOILED),
        waiting(classmate, other),
        waiting(classmate, solved, SPOILED),
        waiting(student, other, ",x\n0,?!"),
        waiting(student, solved),
    ]
    grade_together(ids_of(*sent))
    assert scores(*sent) == [ONE_SLIP, 1, ONE_SLIP, None, 1]
    assert counted_scores(student) == {solved.pk: 1}
    assert counted_scores(classmate) == {solved.pk: ONE_SLIP, other.pk: 1}
    assert list(Submission.objects.get(status=Status.UNREADABLE).problems) == ["table"]
    assert not alone


def test_an_answer_is_graded_against_the_revision_that_it_answers(student, classmate, solved):
    early = waiting(student, solved)
    solved.grammar = solved.grammar.replace("L , S", "S , L")
    solved.save()
    reference_of(solved.current)
    late = hand_in(classmate, solved.current, {"table": NESTED_LISTS}, "")
    grade_together(ids_of(early, late))
    assert scores(early) == [1]
    assert scores(late)[0] < 1


def test_queries_do_not_grow_with_the_batch(student, classmate, solved):
    counts = []
    for size in (1, 8):
        ids = [waiting(each, solved).pk for each in (student, classmate) * size]
        counts.append(len(queries_of(lambda ids=ids: grade_together(ids))))
    assert counts[0] == counts[1]
    assert Result.objects.count() == 18


def test_what_is_graded_or_erased_meanwhile_is_left_alone(student, classmate, solved, alone, monkeypatch):
    done, overtaken, erased, fresh = sent = [waiting(each, solved) for each in (student, classmate) * 2]
    grade_submission(done.pk)
    store = verdicts.store

    def late(judged):
        monkeypatch.setattr(verdicts, "store", store)
        grade_submission(overtaken.pk)
        Submission.objects.filter(pk=erased.pk).delete()
        store(judged)

    monkeypatch.setattr(verdicts, "store", late)
    grade_together(ids_of(*sent, fresh))
    assert sorted(Result.objects.values_list("submission", flat=True)) == ids_of(done, overtaken, fresh)
    assert not alone


def test_work_without_a_reference_goes_alone(student, exercise, alone):
    grade_together(ids := ids_of(waiting(student, exercise)))
    assert (alone, Submission.objects.get().tries) == (ids, 0)


def test_the_rest_go_alone_when_the_budget_is_spent(student, solved, alone, monkeypatch):
    monkeypatch.setattr(batches, "BUDGET_SECONDS", 0)
    first, *rest = (waiting(student, solved) for _ in range(3))
    grade_together(ids_of(first, *rest))
    assert (scores(first, *rest), alone) == ([1, None, None], ids_of(*rest))


@pytest.mark.parametrize("crash", [RuntimeError, MemoryError, SoftTimeLimitExceeded])
def test_results_before_a_failure_are_kept_and_the_rest_go_alone(student, solved, alone, monkeypatch, crash):
    first, bad, last = (waiting(student, solved, table) for table in (NESTED_LISTS, SPOILED, NESTED_LISTS))
    judge, content = verdicts.judge, Revision.objects.get().content

    def fails_on_one(submission, reference):
        if submission.pk == bad.pk:
            raise crash
        return judge(submission, reference)

    monkeypatch.setattr(verdicts, "judge", fails_on_one)
    grade_together(ids_of(first, bad, last))
    assert (scores(first, bad, last), alone) == ([1, None, None], ids_of(bad, last))
    assert not Submission.objects.filter(tries__gt=0)
    assert (Revision.objects.get().content is content) == (crash is RuntimeError)


def test_an_answer_that_never_ends_is_broken_off(student, solved, alone, monkeypatch):
    monkeypatch.setattr(batches, "PATIENCE_SECONDS", 0.01)
    monkeypatch.setattr(verdicts, "judge", lambda *_: time.sleep(600))
    grade_together(ids := ids_of(waiting(student, solved)))
    assert alone == ids


def test_a_batch_that_cannot_be_stored_leaves_no_trace(student, classmate, solved, alone, monkeypatch):
    ids = ids_of(waiting(student, solved), waiting(classmate, solved))
    monkeypatch.setattr("courses.grades.refresh", lambda *_: 1 / 0)
    grade_together(ids)
    assert (alone, Result.objects.count()) == (ids, 0)
    assert {each.status for each in Submission.objects.all()} == {Status.WAITING}


def test_one_call_serves_all_that_arrive_before_it_is_answered(redis, monkeypatch):
    monkeypatch.setattr(arrivals, "CALL_EXPIRES_MS", 600_000)
    assert [arrivals.add(pk) for pk in (7, 8, 9)] == [True, False, False]
    assert arrivals.take() == ([7, 8, 9], False)
    assert arrivals.take() == ([], False)
    assert arrivals.add(10)


def test_a_full_batch_calls_for_another(redis, student, solved, monkeypatch):
    calls = []
    monkeypatch.setattr(batches, "call_for_arrivals", lambda: calls.append(arrivals.count()))
    monkeypatch.setattr(arrivals, "BATCH", 2)
    for _ in range(3):
        arrivals.add(waiting(student, solved).pk)
    for graded in (2, 3):
        grade_arrivals()
        assert (Result.objects.count(), calls) == (graded, [1])


def test_the_sweep_repeats_a_lost_call_but_not_what_is_in_line(redis, student, solved, alone, monkeypatch):
    calls = []
    monkeypatch.setattr(sweep, "call_for_arrivals", lambda: calls.append(arrivals.count()))
    lost, *in_line = (waiting(student, solved) for _ in range(3))
    for submission in in_line:
        arrivals.add(submission.pk)
    Submission.objects.update(queued_at="2020-01-01T00:00Z")
    sweep.sweep()
    assert (alone, calls) == ([lost.pk], [2])


def test_the_sweep_spares_a_batch_until_it_must_be_lost(redis, student, solved, alone, monkeypatch):
    lost, *taken = ids_of(*(waiting(student, solved) for _ in range(3)))
    for pk in taken:
        arrivals.add(pk)
    arrivals.take()
    Submission.objects.update(queued_at="2020-01-01T00:00Z")
    for seconds, repeated in ((600, [lost]), (0, [lost, *taken])):
        monkeypatch.setattr(arrivals, "IN_HAND_SECONDS", seconds)
        sweep.sweep()
        assert sorted(alone) == repeated


def test_the_overviews_sums_wait_until_no_submission_is_in_line(redis, student, solved, monkeypatch):
    queued = []
    monkeypatch.setattr(summaries, "queue_summary", queued.append)
    grade_together(ids_of(waiting(student, solved)))
    arrivals.add(waiting(student, solved).pk)
    summaries.notice_results()
    assert not queued
    grade_arrivals()
    summaries.notice_results()
    assert queued == [solved.pk]
