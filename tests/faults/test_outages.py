"""Processes and servers fail while submissions flow."""

import os
import signal
import time

import pytest

from benchmarks.deployment import wait_for
from benchmarks.students import Unanswered

pytestmark = pytest.mark.faults

SAVED = "Your work is saved."

in_each_stage = pytest.mark.parametrize(("stage", "tries"), [("batch", 1), ("grading", 2)])


def worker_of(night, pid):
    return next(each for each in night.site.workers if pid in (child.pid for child in each.children()))


@in_each_stage
def test_a_workers_child_is_killed_mid_task(night, stage, tries):
    with night.flowing():
        switch, held = night.held(night.student(), stage)
        os.kill(held.pid, signal.SIGKILL)
        switch.unlink()
    night.assert_nothing_is_lost()
    assert night.submission(held.row_id, "tries") >= tries


@in_each_stage
def test_a_whole_worker_is_killed_mid_task_and_the_other_takes_over(night, stage, tries):
    with night.flowing():
        switch, held = night.held(night.student(), stage)
        worker_of(night, held.pid).kill()
        switch.unlink()
    night.assert_nothing_is_lost()
    assert night.submission(held.row_id, "tries") >= tries


def test_the_web_process_is_killed_between_commit_and_enqueue(night):
    student = night.student()
    night.inject("web-dies-once")
    with pytest.raises(Unanswered):
        night.hand_in(student)
    own = "SELECT id FROM courses_submission WHERE student_id = %s AND status = 'graded'"
    ((saved,),) = wait_for(lambda: night.site.query(own, student.id), "the sweep to find it")
    assert night.hand_in(student).submission_id == saved  # the student presses Submit again
    with night.flowing():
        switch = night.inject("web-dies-once")
        wait_for(lambda: not switch.exists(), "another death")
    night.assert_nothing_is_lost()


def test_redis_is_stopped_and_comes_back_empty(night):
    student = night.student()
    with night.flowing():
        night.broker.stop()
        replies = [night.hand_in(student) for _ in range(5)]
        assert all(SAVED in reply.text for reply in replies)
        night.broker.start()
    night.assert_nothing_is_lost()
    night.site.wait_until_ready()
    assert night.site.scheduler.is_running
    assert all(worker.is_running for worker in night.site.workers)


def test_workers_outlive_redis_with_work_reserved_and_room_for_more(night):
    night.site.wait_until_ready()
    *students, fifth = (night.student() for _ in range(5))
    switches = [night.held(student, "batch")[0] for student in students]  # one for each process
    night.hand_in(fifth)
    wait_for(lambda: not night.broker.client.llen("celery"), "the workers to take the rest")
    seen = night.site.logs(lines=10**6).count("Trying again in")
    night.broker.stop()
    wait_for(lambda: night.site.logs(lines=10**6).count("Trying again in") > seen, "a worker to notice", 30)
    for switch in switches:
        switch.unlink()
    night.broker.start()
    night.assert_nothing_is_lost()
    night.site.wait_until_ready()
    assert all(worker.is_running for worker in night.site.workers)


def test_redis_is_flushed_with_work_in_it(night):
    night.site.wait_until_ready()
    with night.flowing(), night.workers_paused():
        wait_for(lambda: night.broker.client.llen("celery") > 3, "a queue")
        night.broker.client.flushall()
    night.assert_nothing_is_lost()


def test_while_redis_hangs_most_requests_do_not_wait_for_it_and_none_waits_long(night):
    student = night.student()
    night.broker.process.send_signal(signal.SIGSTOP)
    waits = {}
    for _ in range(20):
        began, reply = time.monotonic(), night.hand_in(student)
        waits[reply.submission_id] = time.monotonic() - began
        assert SAVED in reply.text
    tried = {event.row_id for event in night.events("web-queues")} & waits.keys()
    assert 0 < len(tried) <= len(waits) / 2
    assert min(waits[pk] for pk in tried) < 5  # a worker's own timeout
    with night.flowing():
        night.broker.process.send_signal(signal.SIGCONT)
    night.assert_nothing_is_lost()


def test_postgresql_restarts_again_and_again_and_that_uses_up_no_tries(night):
    night.site.wait_until_ready()
    student = night.student()
    place = f"grading-{student.id}"
    with night.flowing():
        switch, held = night.held(student)
        for seen in range(1, 5):  # more often than a submission is tried
            night.database.stop()
            switch.unlink()
            wait_for(lambda: outages(night, held.row_id) >= seen, "the worker to notice", 60)  # noqa: B023
            switch = night.inject(place, "hold")
            night.database.start()
            wait_for(lambda: len(night.events(place)) > seen, "another try", 60)  # noqa: B023
        switch.unlink()
    night.assert_nothing_is_lost()


def outages(night, submission_id):
    return night.site.logs(lines=10**6).count(
        f"The database failed while grading submission {submission_id}:"
    )


def test_tasks_are_delivered_many_times_to_two_workers(night):
    night.site.wait_until_ready()

    def repeat_all():
        for pk in list(night.acknowledged) * 3:
            night.site.celery.send_task("grade_submission", [pk], priority=0)

    first, second = night.student(), night.student()
    with night.flowing():
        switch, held = night.held(first)
        repeat_all()  # while it is being graded
        other_worker = next(each for each in night.site.workers if each is not worker_of(night, held.pid))
        switch.unlink()
        theirs = {child.pid for child in other_worker.children()}
        wait_for(
            lambda: night.hand_in(second) and theirs & {e.pid for e in night.events(f"batch-{second.id}")},
            "the other worker to grade too",
        )
    night.assert_nothing_is_lost()
    repeat_all()  # and afterwards
    night.hand_in(second)
    night.assert_nothing_is_lost()
