from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone

from courses.models import Submission
from courses.submissions.attempts import latest_draft
from courses.submissions.grading import grade_submission
from tests.courses.api.calls import Program, change, failure, places
from tests.courses.work import SPOILED
from tests.lecture_tables import NESTED_LISTS

HOUR = timedelta(hours=1)
OTHER_PARTS = "- {id: sets, kind: first}"


def test_a_lecturers_table_earns_full_marks(mine, exercise):
    sent = mine.submit(exercise)
    assert (sent.status_code, sent.json()["status"], sent.json()["score"]) == (201, "waiting", None)
    grade_submission(sent.json()["id"])
    result = mine.client.get(sent["Location"]).json()
    assert (result["status"], result["score"], result["parts"][0]["earned"]) == ("graded", 1, 4)
    assert mine.read(f"exercises/{exercise.pk}")["grade"]["submission_id"] == sent.json()["id"]


def test_a_replay_is_the_same_submission_after_an_edit_closing_and_a_new_token(
    mine, student, course, exercise
):
    first = mine.submit(exercise, key="k")
    change(exercise, parts=OTHER_PARTS)
    change(exercise.assignment, closes_at=timezone.now() - HOUR)
    again = Program(student, course).submit(exercise, key="k")
    assert (again.status_code, again.json()["id"]) == (200, first.json()["id"])
    assert Submission.objects.count() == 1


def test_parallel_requests_with_one_key_make_one_submission(transactional_db, mine, exercise, monkeypatch):
    monkeypatch.setattr("courses.jobs.queue._send", lambda *_: None)
    tables = [NESTED_LISTS, SPOILED] * 3
    together = Barrier(len(tables))

    def send(table):
        together.wait()
        try:
            return Program(None, None, secret=mine.secret).submit(exercise, table, key="k").status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(tables)) as pool:
        assert sorted(pool.map(send, tables)) == [200, 200, 201, 409, 409, 409]
    assert Submission.objects.count() == 1


def test_a_key_with_other_answers_is_a_conflict(mine, exercise):
    mine.submit(exercise, key="k")
    assert failure(mine.submit(exercise, SPOILED, key="k")) == (409, "key-reused")
    assert Submission.objects.get().answers == {"table": NESTED_LISTS}


def test_students_do_not_share_keys(mine, classmate, course, exercise):
    sent = [each.submit(exercise, key="k") for each in (mine, Program(classmate, course))]
    assert [each.json()["username"] for each in sent] == ["student", "classmate"]


def test_answers_belong_to_the_revision_that_was_read(mine, exercise):
    revision = mine.read(f"exercises/{exercise.pk}")["revision"]
    change(exercise, parts=OTHER_PARTS)
    assert places(mine.submit(exercise)) == ["body.answers.table"]
    sent = mine.submit(exercise, revision=revision).json()
    grade_submission(sent["id"])
    assert (sent["revision_number"], mine.read(f"submissions/{sent['id']}")["score"]) == (1, 1)


def test_a_revision_given_to_someone_else_is_refused(mine, classmate, course, exercise):
    theirs = Program(classmate, course).read(f"exercises/{exercise.pk}")["revision"]
    for revision in (theirs, "1", ""):
        assert places(mine.submit(exercise, revision=revision)) == ["body.revision"]


def test_a_refusal_keeps_the_draft_and_leaves_the_key_free(mine, student, exercise):
    change(exercise.assignment, closes_at=timezone.now() - HOUR)
    assert failure(mine.submit(exercise, key="k")) == (403, "closed")
    assert latest_draft(student, exercise.pk).answers == {"table": NESTED_LISTS}
    exercise.assignment.extensions.create(student=student, closes_at=timezone.now() + HOUR)
    assert mine.submit(exercise, SPOILED, key="k").status_code == 201


@pytest.mark.parametrize("owner", ["student", "instructor"])
def test_the_student_role_has_a_students_limits(request, owner, course, exercise):
    program = Program(request.getfixturevalue(owner), course, "student")
    change(exercise.assignment, max_attempts=1)
    form = program.read(f"exercises/{exercise.pk}")["parts"][0]["form"]
    assert failure(program.submit(exercise, form)) == (422, "blank")
    assert [program.submit(exercise).status_code for _ in range(2)] == [201, 200]
    assert failure(program.submit(exercise, SPOILED)) == (403, "no-attempts")
    assert program.read(f"exercises/{exercise.pk}")["attempts_left"] == 0


def test_staff_can_try_a_closed_exercise(staffs, exercise):
    change(exercise.assignment, closes_at=timezone.now() - HOUR)
    assert staffs.submit(exercise).status_code == 201


def test_submitting_too_fast_says_how_long_to_wait(mine, exercise, settings):
    settings.SUBMISSIONS_PER_MINUTE = 1
    mine.submit(exercise)
    response = mine.submit(exercise, SPOILED)
    assert failure(response) == (429, "too-fast")
    assert 1 <= int(response["Retry-After"]) <= 60


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_as_windows_saves_it_is_read(mine, exercise, encoding):
    body = '{"answers": {"table": "ε\\r\\n\\u0000"}}'.encode(encoding)
    assert mine.post(exercise, body).json()["answers"] == {"table": "ε\n\ufffd"}
