"""Workers are shared fairly between people, and practice has its limits."""

import os
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.urls import reverse
from django.utils import timezone

from courses.exercises.references import reference_of
from courses.jobs import slots
from courses.models import Practice, Status, Submission
from courses.models.practice import Drill
from courses.models.share import WorkerShare
from courses.practice.drills import check_drill, start_drill
from courses.rules import shares
from courses.rules.turns import take_turn
from courses.submissions import batches
from courses.submissions.sweep import forget_workers, sweep
from courses.submissions.waiting import next_batch
from tests.courses.work import SCRIPTED, waiting

QUESTION = {"grammar": "S -> a S b | ε", "method": "ll1"}
ANOTHER = {"grammar": "S -> other S | ε", "method": "ll1"}


@pytest.fixture
def url(course):
    return reverse("practice", args=[course.pk])


def retried(student, exercise):
    """A submission whose batch was lost."""
    submission = waiting(student, exercise)
    Submission.objects.filter(pk=submission.pk).update(leased_until=timezone.now())
    return submission


def graded_ids():
    return sorted(Submission.objects.filter(status=Status.GRADED).values_list("pk", flat=True))


def test_a_batch_begins_with_the_student_who_has_sent_least(student, classmate, exercise, monkeypatch):
    monkeypatch.setattr("courses.submissions.waiting.BATCH", 3)
    flood = [waiting(student, exercise).pk for _ in range(10)]
    last = waiting(classmate, exercise).pk
    assert next_batch() == ([last, flood[0], flood[1]], True)


def test_slow_answers_keep_a_student_out_of_batches_but_not_from_a_result(
    student, classmate, exercise, monkeypatch
):
    reference_of(exercise.current)
    waiting(student, exercise)
    with monkeypatch.context() as slow:
        slow.setattr(batches, "grade_together", lambda *_, **__: {student.pk: 3.0})
        batches.grade_arrivals()
    other = waiting(classmate, exercise)
    assert next_batch() == ([other.pk], False)
    take_turn()
    assert Submission.objects.get(student=student).result.score == 1


def test_a_student_is_back_in_batches_once_their_turn_has_come(student, exercise):
    submission = waiting(student, exercise)
    shares.charge(student.pk, 3_600)
    assert WorkerShare.objects.get().next_turn_at <= timezone.now() + timedelta(minutes=2)
    WorkerShare.objects.update(next_turn_at=timezone.now())
    assert next_batch() == ([submission.pk], False)


def test_whoever_has_had_least_time_goes_first(student, classmate, assistant, course, exercise):
    most, some = retried(student, exercise), retried(classmate, exercise)
    question = Practice.objects.create(student=assistant, course=course, **QUESTION)
    shares.charge(student.pk, 5)
    shares.charge(classmate.pk, 3)
    take_turn()
    question.refresh_from_db()
    assert (bool(question.output), graded_ids()) == (True, [])
    for expected in ([some.pk], [most.pk, some.pk]):
        take_turn()
        assert graded_ids() == expected


def test_a_person_has_one_long_job_at_a_time(student, classmate, exercise):
    own, other = retried(student, exercise), retried(classmate, exercise)
    with shares.turn_of(student.pk):
        take_turn()
        take_turn()
        assert graded_ids() == [other.pk]
    take_turn()
    assert graded_ids() == [own.pk, other.pk]


def test_a_failed_try_is_not_repeated_at_once(student, exercise, monkeypatch):
    retried(student, exercise)
    monkeypatch.setattr("courses.submissions.results.grade_parts", lambda *_: 1 / 0)
    take_turn()
    take_turn()
    assert Submission.objects.get().tries == 1


@pytest.mark.parametrize("recovery", [sweep, forget_workers])
def test_a_turn_that_an_error_cut_short_is_given_again(student, course, monkeypatch, recovery):
    Practice.objects.create(student=student, course=course, **QUESTION)
    monkeypatch.setattr(shares, "_unfinished", [])
    with monkeypatch.context() as broken:
        broken.setattr("courses.practice.tasks.attempt", lambda _: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            take_turn()
    take_turn()
    assert Practice.objects.get().output is None
    recovery()
    take_turn()
    assert Practice.objects.get().output


@pytest.mark.parametrize(("processes", "expected"), [(1, 1), (2, 1), (3, 1), (4, 2)])
def test_half_of_a_workers_processes_may_do_long_jobs(monkeypatch, processes, expected):
    monkeypatch.setattr(slots, "_slots", None)
    slots.make_slots(SimpleNamespace(concurrency=processes))

    def slots_taken(by):
        """Each process holds its slot while the next one asks. None is freed but by its end."""
        if (child := os.fork()) == 0:
            with slots.long_job_slot() as has_slot:
                os._exit(has_slot + (slots_taken(by - 1) if by > 1 else 0))
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])

    assert [slots_taken(processes), slots_taken(processes)] == [expected, expected]


def test_a_second_question_waits_for_the_first_and_keeps_its_text(as_user, student, classmate, url):
    client = as_user(student)
    assert [client.post(url, QUESTION).status_code for _ in range(2)] == [302, 302]
    refused = client.post(url, ANOTHER)
    assert refused.status_code == 429
    assert "take one at a time" in refused.text
    assert "other S" in refused.text
    assert Practice.objects.get().grammar == QUESTION["grammar"]
    assert as_user(classmate).post(url, ANOTHER).status_code == 302
    take_turn()
    assert client.post(url, ANOTHER).status_code == 302


def test_a_question_that_no_worker_took_blocks_no_other(as_user, student, url):
    as_user(student).post(url, QUESTION)
    Practice.objects.update(created_at=timezone.now() - timedelta(minutes=1))
    assert as_user(student).post(url, ANOTHER).status_code == 302


def test_practice_has_a_limit_for_each_minute_that_costs_no_submission(
    as_user, student, exercise, url, settings
):
    settings.SUBMISSIONS_PER_MINUTE, client = 2, as_user(student)
    for _ in range(2):
        assert client.post(url, QUESTION).status_code == 302
        take_turn()
    refused = client.post(url, ANOTHER)
    assert (refused.status_code, 0 < int(refused["Retry-After"]) <= 60) == (429, True)
    assert "2 a minute" in refused.text
    assert "2 a minute" in client.get(start_drill(student, exercise).get_absolute_url()).text
    assert waiting(student, exercise).status == Status.WAITING
    share = WorkerShare.objects.get()
    WorkerShare.objects.update(practised_at=[moment - 60 for moment in share.practised_at])
    assert client.post(url, ANOTHER).status_code == 302


def test_drills_and_questions_are_one_job_at_a_time_together(as_user, student, exercise, url):
    client, drill = as_user(student), start_drill(student, exercise)
    assert client.post(url, QUESTION).status_code == 429
    take_turn()
    assert client.post(url, QUESTION).status_code == 302
    check_drill(drill, {"table": "typed"})
    assert "one at a time" in client.get(reverse("drill-result", args=[drill.pk]), headers=SCRIPTED).text
    assert Drill.objects.get().draft == {"table": "typed"}
    for _ in range(3):
        assert "one at a time" in str(start_drill(student, exercise).error)
    assert Drill.objects.count() == 2
