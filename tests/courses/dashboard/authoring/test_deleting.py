"""What keeps a course, an assignment or an exercise from being deleted, and what goes with it."""

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from courses.exercises.files import add_from_bank
from courses.models import Draft, Exercise, Override, Role, Submission
from tests.courses.dashboard.authoring.browsing import exercise_url, form_in, text_of
from tests.courses.work import graded, waiting

pytestmark = pytest.mark.slow


@pytest.fixture
def page(exercise):
    return exercise_url("delete", exercise.pk)


@pytest.mark.parametrize("model", ["exercise", "assignment", "course"])
def test_the_staffs_trials_go_with_what_is_deleted(author, instructor, assistant, exercise, model, request):
    for each in (instructor, assistant, User.objects.create_superuser("root")):
        graded(each, exercise)
    Override.objects.create(student=instructor, exercise=exercise, score=1, comment="Trying")
    url = reverse(f"admin:courses_{model}_delete", args=[request.getfixturevalue(model).pk])
    shown = author.get(url)
    assert "instructor; assistant; root." in text_of(shown)
    assert author.post(url, form_in(shown)).status_code == 302
    assert (Exercise.objects.count(), Submission.objects.count()) == (0, 0)


def test_selected_exercises_go_with_their_trials_and_no_others(author, instructor, assignment, exercise):
    graded(instructor, exercise)
    kept = graded(instructor, add_from_bank(assignment, "nested-lists"))
    url = exercise_url("changelist")
    shown = author.post(url, {"action": "delete_selected", "_selected_action": exercise.pk, "index": 0})
    author.post(url, form_in(shown))
    assert list(Submission.objects.all()) == [kept]
    assert list(Exercise.objects.all()) == [kept.exercise]


@pytest.mark.parametrize("who", ["enrolled", "left", "administrator", "teaches elsewhere", "scored by hand"])
def test_a_students_work_forbids_deleting(author, instructor, outsider, student, exercise, page, who):
    graded(instructor, exercise)
    if who == "scored by hand":
        Override.objects.create(student=student, exercise=exercise, score=1, comment="On paper")
    else:
        waiting(student, exercise)
    if who == "left":
        student.enrolments.all().delete()
    if who == "teaches elsewhere":
        student.enrolments.create(course=outsider.enrolments.get().course, role=Role.INSTRUCTOR)
    User.objects.filter(pk=student.pk).update(is_superuser=who == "administrator")
    assert "the submissions or scores of 1 student." in text_of(author.post(page, {"post": "yes"}))
    assert instructor.submissions.count() == 1


def test_a_draft_begun_after_the_page_was_opened_is_named_before_it_is_lost(author, student, exercise, page):
    left_open = form_in(author.get(page))
    Draft.objects.create(student=student, revision=exercise.current, answers={"table": "0"})
    refused = author.post(page, left_open)
    assert "Nothing was deleted" in refused.text
    assert "The unsent work of 1 student will be lost." in refused.text
    assert Draft.objects.exists()
    author.post(page, form_in(refused))
    assert not Exercise.objects.exists()


def test_a_page_left_open_does_not_delete_what_a_colleague_added_or_edited(author, assignment, exercise):
    url = reverse("admin:courses_assignment_delete", args=[assignment.pk])
    left_open = form_in(author.get(url))
    add_from_bank(assignment, "blocks")
    refused = author.post(url, left_open)
    assert "Exercises: 2" in refused.text
    exercise.statement = "An hour's work."
    exercise.save()
    assert "Nothing was deleted" in author.post(url, form_in(refused)).text
    assert Exercise.objects.count() == 2


def test_a_lower_maximum_is_said_first_and_audited(author, course, assignment, student, exercise, page):
    graded(student, add_from_bank(assignment, "nested-lists"))
    shown = author.get(page)
    assert "goes from 8 to 4" in shown.text
    author.post(page, form_in(shown))
    assert course.audit.filter(text__startswith="The maximum of “Homework” went from 8 to 4").count() == 1


def test_an_editor_left_open_on_a_deleted_exercise_keeps_its_text(author, exercise):
    url = exercise_url("change", exercise.pk)
    left_open = form_in(author.get(url))
    exercise.delete()
    refused = author.post(url, left_open | {"statement": "An hour's work."})
    assert "was deleted while you had it open" in refused.text
    assert f'action="{exercise_url("add")}"' in refused.text
    assert not Exercise.objects.exists()
    author.post(exercise_url("add"), form_in(refused))
    assert Exercise.objects.get().statement == "An hour's work."
