"""New submissions are graded several at a time, with the same outcome as one by one."""

import time
from itertools import count

import pytest
from celery.exceptions import SoftTimeLimitExceeded

from benchmarks.servers import RedisServer
from courses.celery import app
from courses.embedded.sample import add_from_bank
from courses.exercises.references import reference_of
from courses.jobs import broker, queue
from courses.models import Result, Revision, Status, Submission
from courses.submissions import batches, results
from courses.submissions.attempts import counted_scores, hand_in
from courses.submissions.batches import grade_arrivals, grade_together
from courses.submissions.grading import grade_submission
from courses.submissions.waiting import call_for_batch, for_batches, going_alone
from courses.summaries import tasks
from tests.courses.work import SPOILED, queries_of, waiting
from tests.lecture_tables import FILLED_CELLS, NESTED_LISTS
from tests.programs import require

ONE_SLIP = pytest.approx(1 - 1 / FILLED_CELLS)


@pytest.fixture
def solved(exercise, settings, monkeypatch):
    settings.SUBMISSIONS_PER_MINUTE = 100
    for limit in (
        "BUDGET_SECONDS",
        "SLOW_SECONDS",
        "FREE_SECONDS",
        "PATIENCE_SECONDS",
    ):  # however slow the machine
        monkeypatch.setattr(batches, limit, 600)
    reference_of(exercise.current)
    return exercise


def alone():
    return sorted(going_alone().values_list("pk", flat=True))


def in_line():
    return sorted(for_batches().values_list("pk", flat=True))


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


def test_each_answer_gets_its_own_result_and_each_student_their_grade(student, classmate, solved):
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
    assert not alone()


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


def test_what_is_graded_or_erased_meanwhile_is_left_alone(student, classmate, solved, monkeypatch):
    done, overtaken, erased, fresh = sent = [waiting(each, solved) for each in (student, classmate) * 2]
    grade_submission(done.pk)
    store = results.store

    def late(judged):
        monkeypatch.setattr(results, "store", store)
        Submission.objects.filter(pk=overtaken.pk).update(leased_until=None)
        grade_submission(overtaken.pk)
        Submission.objects.filter(pk=erased.pk).delete()
        store(judged)

    monkeypatch.setattr(results, "store", late)
    grade_together(ids_of(*sent, fresh))
    assert sorted(Result.objects.values_list("submission", flat=True)) == ids_of(done, overtaken, fresh)
    assert not alone()


def test_work_without_a_reference_goes_alone(student, exercise):
    grade_together(ids := ids_of(waiting(student, exercise)))
    assert (alone(), Submission.objects.get().tries) == (ids, 0)


def test_the_rest_wait_for_the_next_batch_when_the_budget_is_spent(student, solved, monkeypatch):
    monkeypatch.setattr(batches, "BUDGET_SECONDS", 0)
    first, *rest = (waiting(student, solved) for _ in range(3))
    grade_together(ids_of(first, *rest))
    assert (scores(first, *rest), in_line()) == ([1, None, None], ids_of(*rest))


@pytest.mark.parametrize("crash", [RuntimeError, MemoryError, SoftTimeLimitExceeded])
def test_results_before_a_failure_are_kept_and_only_the_failure_goes_alone(
    student, solved, monkeypatch, crash
):
    first, bad, last = (waiting(student, solved, table) for table in (NESTED_LISTS, SPOILED, NESTED_LISTS))
    judge, content = results.judge, Revision.objects.get().content

    def fails_on_one(submission, reference):
        if submission.pk == bad.pk:
            raise crash
        return judge(submission, reference)

    monkeypatch.setattr(results, "judge", fails_on_one)
    grade_together(ids_of(first, bad, last))
    assert (scores(first, bad, last), alone(), in_line()) == ([1, None, None], [bad.pk], [last.pk])
    assert not Submission.objects.filter(tries__gt=0)
    assert (Revision.objects.get().content is content) == (crash is RuntimeError)


def test_an_answer_that_never_ends_is_broken_off(student, solved, monkeypatch):
    monkeypatch.setattr(batches, "PATIENCE_SECONDS", 0.01)
    monkeypatch.setattr(results, "judge", lambda *_: time.sleep(600))
    grade_together(ids := ids_of(waiting(student, solved)))
    assert alone() == ids


def test_a_batch_that_cannot_be_stored_leaves_no_trace(student, classmate, solved, monkeypatch):
    ids = ids_of(waiting(student, solved), waiting(classmate, solved))
    monkeypatch.setattr("courses.submissions.grades.refresh", lambda *_: 1 / 0)
    grade_together(ids)
    assert (alone(), Result.objects.count()) == (ids, 0)
    assert {each.status for each in Submission.objects.all()} == {Status.WAITING}


def test_after_a_slow_answer_its_students_others_go_alone_too(student, classmate, solved, monkeypatch):
    monkeypatch.setattr(batches, "SLOW_SECONDS", 0.01)
    monkeypatch.setattr(results, "judge", lambda *_: all(True for _ in count()))
    ids = ids_of(waiting(student, solved), waiting(student, solved))
    grade_arrivals()
    other = waiting(classmate, solved)
    assert (alone(), in_line()) == (ids, [other.pk])


def test_no_other_worker_takes_what_a_batch_has(student, solved, monkeypatch):
    submission, judge, calls = waiting(student, solved), results.judge, []

    def while_others_look(*arguments):
        calls.append((in_line(), alone()))
        grade_together([submission.pk])
        grade_submission(submission.pk)
        return judge(*arguments)

    monkeypatch.setattr(results, "judge", while_others_look)
    grade_together([submission.pk])
    assert (calls, scores(submission)) == ([([], [])], [1])


def test_one_call_serves_all_that_arrive_before_it_is_answered(db, redis, monkeypatch):
    calls = []
    monkeypatch.setattr(app, "send_task", lambda name, **_: calls.append(name))
    monkeypatch.setattr(queue, "CALL_EXPIRES_MS", 600_000)
    for expected in (1, 2):
        for _ in range(3):
            call_for_batch(gathers=True)
        assert calls == ["grade_arrivals"] * expected
        grade_arrivals()


def test_a_full_batch_calls_for_another(student, solved, monkeypatch):
    calls = []
    monkeypatch.setattr(batches, "call_for_batch", lambda **_: calls.append(len(in_line())))
    monkeypatch.setattr("courses.submissions.waiting.BATCH", 2)
    for _ in range(3):
        waiting(student, solved)
    for graded in (2, 3):
        grade_arrivals()
        assert (Result.objects.count(), set(calls)) == (graded, {1})


def test_the_overviews_sums_wait_while_more_than_a_batch_is_in_line(student, solved, monkeypatch):
    queued = []
    monkeypatch.setattr(tasks, "queue_summary", queued.append)
    monkeypatch.setattr("courses.submissions.waiting.BATCH", 2)
    grade_together(ids_of(waiting(student, solved)))
    for _ in range(3):
        waiting(student, solved)
    tasks.notice_results()
    assert not queued
    grade_arrivals()
    tasks.notice_results()
    assert queued == [solved.pk]
