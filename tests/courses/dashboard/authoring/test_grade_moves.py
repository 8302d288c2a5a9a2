"""A change that moves grades says so first. “Nested lists” is worth 4 points."""

import re
from datetime import UTC, datetime

import pytest

from courses.dashboard import grade_moves
from courses.models import Assignment, Exercise, Grade
from tests.courses.dashboard.authoring.browsing import exercise_url, form_in, text_of
from tests.courses.rules.test_policy import graded_at

pytestmark = pytest.mark.slow

NOON = datetime(2026, 3, 2, 12, tzinfo=UTC)
LATE = {"due_at": "2026-03-02T10:00", "closes_at": "2026-03-09T10:00", "late_penalty": "20"}


@pytest.fixture
def policy(assignment, exercise, student):
    graded_at(NOON, student, exercise)
    return f"/dashboard/courses/assignment/{assignment.pk}/change/"


def confirmed(page):
    """The form, as its confirming button sends it."""
    return form_in(page) | {"seen_moves": ["", re.search(r'name="seen_moves" value="(\w+)"', page.text)[1]]}


def trail_of(student, course):
    return list(course.audit.filter(student=student).values_list("text", flat=True))


def test_an_earlier_deadline_names_who_loses_and_saves_nothing_until_confirmed(
    author, policy, course, exercise, student, classmate
):
    graded_at(NOON.replace(hour=9), classmate, exercise)
    page = author.post(policy, form_in(author.get(policy)) | LATE)
    assert "“Nested lists” from 4 to 3.2" in page.text
    assert "<td>student</td>" in page.text
    assert "classmate" not in page.text
    assert "successfully" not in page.text
    assert Assignment.objects.get().due_at is None
    assert student.grades.get().score == 1
    assert not course.audit.exists()

    assert "1 student’s grade moved" in author.post(policy, confirmed(page), follow=True).text
    assert student.grades.get().score == 0.8
    assert trail_of(student, course) == [
        "Changing the policy of “Homework” moved the points by \N{MINUS SIGN}0.8: "
        "“Nested lists” from 4 to 3.2."
    ]
    assert trail_of(classmate, course) == []


def test_a_student_is_told_that_a_change_of_policy_moved_their_grade(author, as_user, policy, student):
    page = author.post(policy, form_in(author.get(policy)) | LATE)
    assert "moved your grade" not in as_user(student).get("/").text
    author.post(policy, confirmed(page))
    assert "moved your grade from 4 to 3.2" in as_user(student).get("/").text


def test_a_confirmation_holds_only_for_the_list_that_was_shown(author, policy, exercise, classmate):
    page = author.post(policy, form_in(author.get(policy)) | LATE)
    assert "from 4 to 2" in author.post(policy, confirmed(page) | {"late_penalty": "50"}).text
    graded_at(NOON, classmate, exercise)
    again = author.post(policy, confirmed(page)).text
    assert "not the one that you confirmed" in again
    assert "classmate" in again
    assert Assignment.objects.get().due_at is None


def test_a_change_that_moves_only_the_staffs_trials_saves_at_once(author, policy, instructor, exercise):
    graded_at(NOON.replace(day=5), instructor, exercise)
    fields = form_in(author.get(policy)) | LATE | {"due_at": "2026-03-03T10:00"}
    assert author.post(policy, fields).status_code == 302


def test_unpublishing_says_that_points_leave_the_gradebook(author, policy):
    assert "from 4 to none" in author.post(policy, form_in(author.get(policy)) | {"is_published": []}).text


def test_a_scripts_change_is_saved_at_once_and_still_audited(author, policy, course, student):
    author.post(policy, {"title": "Homework", "is_published": "on"} | LATE)
    assert "from 4 to 3.2" in trail_of(student, course)[0]


def test_moving_an_exercise_says_whose_work_becomes_late(author, policy, course, exercise, student):
    times = {"due_at": NOON.replace(day=1, hour=13), "closes_at": NOON.replace(day=9)}
    earlier = course.assignments.create(title="Earlier", late_penalty=30, **times)
    url = exercise_url("change", exercise.pk)
    page = author.post(url, form_in(author.get(url)) | {"assignment": earlier.pk, "statement": "Typed."})
    assert "“Nested lists” from 4 to 2.8" in text_of(page)
    assert Exercise.objects.values_list("assignment__title", "revision__number").get() == ("Homework", 1)

    author.post(url, confirmed(page))
    assert Exercise.objects.values_list("assignment", "statement").get() == (earlier.pk, "Typed.")
    assert Grade.objects.get().score == 0.7
    assert trail_of(student, course)[0].startswith("Moving “Nested lists” from “Homework” to “Earlier” moved")


def test_a_long_list_shows_its_ends_and_the_trail_has_everyone(
    author, policy, course, exercise, classmate, assistant, monkeypatch
):
    monkeypatch.setattr(grade_moves, "MAX_LISTED", 2)
    assistant.enrolments.update(role="student")
    graded_at(NOON.replace(day=3), classmate, exercise)
    graded_at(NOON.replace(day=4), assistant, exercise)
    page = author.post(policy, form_in(author.get(policy)) | LATE)
    assert re.findall(r"from 4 to ([\d.]+)", page.text) == ["1.6", "3.2"]
    assert "grades of 3 students" in page.text
    author.post(policy, confirmed(page))
    assert course.audit.exclude(student=None).count() == 3


def test_new_points_for_a_part_move_no_ones_points_and_the_new_maximum_is_audited(
    author, policy, course, exercise, student
):
    url = exercise_url("change", exercise.pk)
    page = author.post(url, form_in(author.get(url)) | {"part-0-points": "8"}, follow=True)
    assert "The exercise is now out of 8, not 4." in page.text
    assert Grade.objects.get().score == 0.5
    assert trail_of(student, course) == []
    assert course.audit.filter(text__contains="went from 4 to 8").count() == 1
