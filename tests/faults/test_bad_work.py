"""Work that can never be done is given up, and holds up nobody."""

import pytest

from benchmarks.deployment import wait_for
from benchmarks.students import Student
from tests.faults.night import RIGHT

pytestmark = pytest.mark.faults

CAUSES = {  # as staff read them
    "crash": "The grader crashed on this answer.",
    "die": "The worker stopped while grading it",
    "fill": "The worker ran out of memory.",
    "overrun": "Grading took longer than 6 seconds.",
    "hold": "The worker stopped while grading it",  # it ignores the soft limit
}
TRIES = 3


def limit_attempts(night, limit):
    night.site.query(
        "UPDATE courses_assignment SET max_attempts = %s WHERE course_id = %s", limit, night.course
    )


def test_bad_submissions_are_set_aside_for_staff_cost_no_attempt_and_block_no_one(night):
    night.site.wait_until_ready()
    students = {fault: night.student() for fault in CAUSES}
    switches = [
        night.inject(f"{stage}-{student.id}", fault)
        for fault, student in students.items()
        for stage in ("batch", "grading")
    ]
    with night.flowing():
        bad = {fault: student.submit(RIGHT).submission_id for fault, student in students.items()}
    night.assert_nothing_is_lost()
    assert night.submission(bad["hold"], "status") == "waiting"  # the others did not wait for its end

    wait_for(lambda: all(night.submission(pk, "status") == "failed" for pk in bad.values()), "giving up")
    with Student(night.site.port, night.instructor["session"]) as instructor:
        listed = instructor.request(f"/dashboard/course/{night.course}/review/?show=failed").text
    for fault, pk in bad.items():
        (row,) = (row for row in listed.split("<tr>") if f'name="retry" value="{pk}"' in row)
        assert CAUSES[fault] in row
    for fault, student in students.items():
        student.disconnect()
        assert "no attempt was used" in student.poll(bad[fault]).text
        assert len(night.events(f"grading-{student.id}")) == TRIES
        assert not night.site.query("SELECT 1 FROM courses_grade WHERE student_id = %s", student.id)

    for switch in switches:
        switch.unlink()
    limit_attempts(night, 1)
    try:
        again = [night.hand_in(student).submission_id for student in students.values()]
    finally:
        limit_attempts(night, None)
    wait_for(lambda: all(night.submission(pk, "status") == "graded" for pk in again), "the only attempts")


@pytest.mark.parametrize("fault", ["crash", "die", "fill", "overrun"])
def test_a_bad_submission_costs_those_in_its_batch_nothing(night, fault):
    night.site.wait_until_ready()
    before, bad, after = (night.student() for _ in range(3))
    night.inject(f"batch-{bad.id}", fault)
    with night.workers_paused():
        ids = [night.hand_in(student).submission_id for student in (before, bad, after)]
    night.assert_nothing_is_lost()
    assert night.events(f"batch-{before.id}")[0].pid == night.events(f"batch-{bad.id}")[0].pid
    assert max(night.submission(pk, "tries") for pk in ids) == 1


def test_jobs_that_kill_their_worker_are_given_up_and_a_reference_recovers_when_the_cause_passes(night):
    switch = night.inject("solving-Deadly", "die")
    night.inject("practice", "die")
    night.inject("drill", "die")
    ((exercise, revision),) = night.site.call(
        "tests.faults.site.scenes.new_exercises", night.exercise, ["Deadly"]
    )
    student = night.student()
    token = {"csrfmiddlewaretoken": student.cookies["parsegrade_csrf"]}
    question = token | {"grammar": "S -> a S b | c", "method": "ll1"}
    assert student.request(f"/courses/{night.course}/practice/", question).status == 302
    student = night.student()  # each has one practice job at a time
    token = {"csrfmiddlewaretoken": student.cookies["parsegrade_csrf"]}
    assert student.request(f"/exercises/{night.exercise}/drill/", token).status == 302
    for table in ("practice", "drill"):
        given_up = f"SELECT 1 FROM courses_{table} WHERE error LIKE '%%Try again.%%'"
        wait_for(lambda: night.site.query(given_up), f"the {table} to be given up")  # noqa: B023
        assert 1 <= len(night.events(table)) <= 6

    failed = "SELECT 1 FROM courses_solving WHERE revision_id = %s AND rounds = 1"
    wait_for(lambda: night.site.query(failed, revision), "the reference to be given up")
    student = night.student(exercise)
    pk = night.hand_in(student).submission_id
    wait_for(lambda: night.submission(pk, "status") == "failed", "the submission to be set aside")
    assert len(night.events("solving-Deadly")) == TRIES

    switch.unlink()
    night.site.query("UPDATE courses_solving SET leased_until = now(), due_at = now()")  # two minutes pass
    wait_for(lambda: night.submission(pk, "status") != "failed", "the next round")
    night.assert_nothing_is_lost()
    worked = "SELECT error, parts::text LIKE '%%<svg%%' FROM courses_workedsolution WHERE revision_id = %s"
    assert wait_for(lambda: night.site.query(worked, revision), "pictures, under the memory cap") == [
        ("", True)
    ]
