"""Much work at once."""

import os
import signal

import pytest

from benchmarks.deployment import wait_for

pytestmark = pytest.mark.faults

REGRADED = 10_000


def test_the_sweep_does_not_repeat_what_merely_waits_in_a_long_queue(night):
    night.site.wait_until_ready()
    student, queue = night.student(), night.broker.client

    def sweeps_in_the_queue():
        return b"".join(queue.lrange("celery", 0, -1)).count(b'"task": "sweep"')

    for worker in night.site.workers:
        os.kill(worker.pid, signal.SIGSTOP)
    try:
        wait_for(lambda: sweeps_in_the_queue() >= 3, "sweeps ahead of the work")
        ids = {night.hand_in(student).submission_id for _ in range(30)}
        overdue = sweeps_in_the_queue() + 4
        wait_for(lambda: sweeps_in_the_queue() >= overdue, "all of it to be overdue")
    finally:
        for worker in night.site.workers:
            os.kill(worker.pid, signal.SIGCONT)
    night.assert_nothing_is_lost()
    repeats = [event for event in night.events("worker-sends-grade_submission") if event.row_id in ids]
    assert len(repeats) <= 8  # the few that a worker has taken but not begun when a sweep passes them


def test_live_work_is_graded_while_a_regrade_of_ten_thousand_is_far_from_done(night):
    night.site.workers[1].kill()  # fewer processes to share
    students = [night.student() for _ in range(3)]
    regrade = night.site.call("tests.faults.site.scenes.regrade_of", REGRADED)

    def progress():
        ((stage, done, total),) = night.site.query(
            "SELECT stage, done, total FROM courses_regrade WHERE id = %s", regrade
        )
        assert (stage, total) == ("previewing", REGRADED)
        return done

    try:
        wait_for(progress, "the regrade to begin")
        for student in students * 4:
            night.hand_in(student)
        night.assert_nothing_is_lost()
        done = progress()
        assert done < REGRADED / 2
        wait_for(lambda: progress() > done, "the regrade to go on")
    finally:
        night.site.query("UPDATE courses_regrade SET stage = 'ready', ticket = 0 WHERE id = %s", regrade)
