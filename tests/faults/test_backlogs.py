"""Much work at once."""

import os
import signal

import psutil
import pytest

from benchmarks.deployment import wait_for
from courses.submissions.waiting import BATCH

pytestmark = pytest.mark.faults

REGRADED = 10_000
STEP = 100  # submissions

# Stands in for the rest of the preview, which is slow. All the answers are the same.
PROPOSE_THE_REST = """
    INSERT INTO courses_proposal
        (regrade_id, submission_id, student_id, verdict, is_settled, needs_look, revision_id, score, reason, parts)
    SELECT r.id, s.id, s.student_id, p.verdict, false, false, p.revision_id, p.score, '', p.parts
    FROM courses_regrade r
    JOIN courses_submission s ON s.exercise_id = r.exercise_id AND s.id <= r.last_submission_id
    CROSS JOIN LATERAL (SELECT * FROM courses_proposal WHERE regrade_id = r.id LIMIT 1) p
    WHERE r.id = %s ON CONFLICT DO NOTHING"""
REGRADED_BEFORE = """
    SELECT count(*) FROM courses_result result JOIN courses_regrade r USING (revision_id)
    WHERE r.id = %s AND result.submission_id <= r.last_submission_id AND result.id < %s"""


def test_the_sweep_does_not_repeat_what_merely_waits_in_a_long_queue(night):
    night.site.wait_until_ready()
    student, queue = night.student(), night.broker.client

    def sweeps_in_the_queue():
        return b"".join(queue.lrange("celery", 0, -1)).count(b'"task": "sweep"')

    with night.workers_paused():
        wait_for(lambda: sweeps_in_the_queue() >= 3, "sweeps ahead of the work")
        ids = {night.hand_in(student).submission_id for _ in range(6 * BATCH)}
        overdue = sweeps_in_the_queue() + 4
        wait_for(lambda: sweeps_in_the_queue() >= overdue, "all of it to be overdue")
    night.assert_nothing_is_lost()
    assert sorted(event.row_id for event in night.events(f"batch-{student.id}")) == sorted(ids)
    assert not night.events(f"grading-{student.id}")


def test_five_students_with_endless_work_leave_each_worker_a_process_for_the_others(night):
    night.site.wait_until_ready()
    slow, other = [night.student() for _ in range(5)], night.student()
    places = [f"grading-{student.id}" for student in slow]
    switches = [night.inject(place, "hold") for place in places]
    for student in slow * 2:
        night.hand_in(student)

    def holding():
        """Those whose process has not been killed at the time limit."""
        return [each for place in places for each in night.events(place) if psutil.pid_exists(each.pid)]

    wait_for(lambda: len(holding()) >= 2, "both workers to hold one")
    for _ in range(5):
        pk = night.hand_in(other).submission_id
        wait_for(lambda: night.submission(pk, "status") == "graded", "the other's result")  # noqa: B023
        held = [each.place for each in holding()]
        assert len(held) == len(set(held)) <= 2
    for switch in switches:
        switch.unlink()
    night.assert_nothing_is_lost()


def test_live_work_is_graded_while_a_regrade_of_ten_thousand_is_far_from_done(night):
    night.site.workers[1].kill()  # fewer processes to share
    query, worker = night.site.query, night.site.workers[0]
    students = [night.student() for _ in range(3)]
    regrade, exercise = night.site.call(
        "tests.faults.site.scenes.regrade_of", REGRADED, [each.id for each in students]
    )
    for student in students:
        student.open(exercise)

    def progress(expected):
        ((stage, done, total),) = query(
            "SELECT stage, done, total FROM courses_regrade WHERE id = %s", regrade
        )
        assert (stage, total) == (expected, REGRADED)
        return done

    def halt():
        query("UPDATE courses_regrade SET stage = 'ready', ticket = 0 WHERE id = %s", regrade)

    try:
        wait_for(lambda: progress("previewing"), "the preview to begin")
        for student in students * 4:
            night.hand_in(student)
        night.assert_nothing_is_lost()
        done = progress("previewing")
        assert done < REGRADED / 2
        wait_for(lambda: progress("previewing") > done, "the preview to go on")

        halt()
        query(PROPOSE_THE_REST, regrade)
        night.site.call("tests.faults.site.scenes.run_regrade", regrade)
        wait_for(lambda: progress("running"), "the run to begin")
        os.kill(worker.pid, signal.SIGSTOP)  # so that live work and the next step wait side by side
        live = [night.hand_in(student).submission_id for student in students * 4]
        done = progress("running")
        os.kill(worker.pid, signal.SIGCONT)
        night.assert_nothing_is_lost()
        wait_for(lambda: progress("running") > done + 2 * STEP, "the run to go on")
    finally:
        os.kill(worker.pid, signal.SIGCONT)
        halt()

    # Results are numbered as they are written. One process may be slow with its submission while the other goes on.
    *_, (last_but_one,), _ = query(
        "SELECT id FROM courses_result WHERE submission_id = ANY(%s) ORDER BY id", live
    )
    ((ahead,),) = query(REGRADED_BEFORE, regrade, last_but_one)
    assert done <= ahead <= done + 2 * STEP  # the step under way, and one that the worker had taken
