"""A form that was left open while a colleague saved."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from threading import Barrier

import pytest
from django.db import connection

from courses.models import Assignment, Course, Exercise, Role
from tests.courses.conftest import enrolled
from tests.courses.dashboard.authoring.browsing import exercise_url, form_in, text_of

pytestmark = pytest.mark.slow


@pytest.fixture
def colleague(as_user, course):
    return as_user(enrolled(course, Role.INSTRUCTOR, "grace"))


@pytest.fixture
def policy(assignment):
    return f"/dashboard/courses/assignment/{assignment.pk}/change/"


@pytest.fixture
def editor(exercise):
    return exercise_url("change", exercise.pk)


def save(client, url, **changes):
    assert client.post(url, form_in(client.get(url)) | changes).status_code == 302


def test_a_policy_left_open_keeps_the_colleagues_deadline_and_the_users_attempts(author, colleague, policy):
    left_open = form_in(author.get(policy))
    save(colleague, policy, due_at="2030-03-02T12:00", submits_drafts="on")
    refused = author.post(policy, left_open | {"max_attempts": "3"})
    assert "Last saved by grace" in refused.text
    assert "2030-03-02 12:00" in refused.text
    assert Assignment.objects.get().max_attempts is None

    assert author.post(policy, form_in(refused)).status_code == 302
    stored = Assignment.objects.values_list("max_attempts", "due_at__hour", "submits_drafts")
    assert stored.get() == (3, 12, True)


def test_both_statements_are_shown_and_a_second_save_stores_the_users(author, colleague, editor):
    left_open = form_in(author.get(editor))
    save(colleague, editor, statement="Hers.\r\n<b>Two lines.</b>")
    refused = author.post(editor, left_open | {"statement": "Mine."})
    assert "&lt;b&gt;Two lines." in refused.text
    assert form_in(refused)["statement"] == ["Mine."]
    assert Exercise.objects.get().statement.startswith("Hers.")

    author.post(editor, form_in(refused))
    assert Exercise.objects.get().statement == "Mine."


def test_an_editor_left_open_keeps_the_colleagues_parts(author, colleague, editor):
    left_open = form_in(author.get(editor))
    save(colleague, editor, **{"part-0-points": "77"})
    author.post(editor, form_in(author.post(editor, left_open | {"title": "Mine"})))
    assert Exercise.objects.values_list("title", "revision__points").get() == ("Mine", 77)


def test_a_course_form_left_open_does_not_switch_practice_back_on(author, colleague, course):
    page = f"/dashboard/courses/course/{course.pk}/change/"
    left_open = form_in(author.get(page))
    save(colleague, page, has_practice=[])
    author.post(page, form_in(author.post(page, left_open | {"title": "Parsing"})))
    assert Course.objects.values_list("title", "has_practice").get() == ("Parsing", False)


def test_a_further_change_before_the_second_save_is_shown_too(author, colleague, policy):
    left_open = form_in(author.get(policy))
    save(colleague, policy, title="First")
    refused = author.post(policy, left_open)
    save(colleague, policy, title="Second")
    assert "Changed meanwhile" in author.post(policy, form_in(refused)).text
    assert Assignment.objects.get().title == "Second"


def test_the_same_change_or_a_reordering_is_no_conflict(author, colleague, editor):
    left_open = form_in(author.get(editor))
    save(colleague, editor, title="Ours")
    Exercise.objects.update(position=7)
    assert author.post(editor, left_open | {"title": "Ours"}).status_code == 302
    assert Exercise.objects.get().position == 7


def test_a_change_made_some_other_way_is_not_blamed_on_the_last_to_save(author, colleague, policy):
    save(colleague, policy, title="Hers")
    left_open = form_in(author.get(policy))
    Assignment.objects.update(title="From elsewhere")
    page = author.post(policy, left_open).text
    assert "From elsewhere" in page
    assert "Last saved" not in page


def test_a_script_that_sends_no_version_saves_at_once(author, colleague, policy):
    save(colleague, policy, title="Hers")
    assert author.post(policy, {"title": "Scripted"}).status_code == 302


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("page", ["policy", "editor"])
def test_of_two_saves_at_once_one_is_stored_and_the_other_is_told(author, colleague, page, request):
    url, barrier = request.getfixturevalue(page), Barrier(2)

    def racing(client, title):
        form = form_in(client.get(url))
        barrier.wait()
        try:
            return client.post(url, form | {"title": title}).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(racing, [author, colleague], ["Mine", "Hers"])) == [200, 302]


def test_a_deadline_is_not_saved_in_a_zone_that_the_form_did_not_name(author, policy):
    left_open = form_in(author.get(policy))
    Course.objects.update(time_zone="Asia/Tokyo")
    refused = author.post(policy, left_open | {"due_at": "2030-03-02T12:00"})
    assert "Times (Asia/Tokyo)" in refused.text
    assert Assignment.objects.get().due_at is None


def test_a_new_assignments_form_names_the_zone_of_each_course_that_can_be_chosen(author, instructor, course):
    other = Course.objects.create(title="Abroad", time_zone="Asia/Tokyo")
    other.enrolments.create(user=instructor, role=Role.INSTRUCTOR)
    url = f"/dashboard/courses/assignment/add/?course={course.pk}"
    page = author.get(url)
    assert "Times (UTC)" not in text_of(page)
    assert "Abroad (Asia/Tokyo)" in text_of(page)
    author.post(url, form_in(page) | {"course": other.pk, "title": "New", "opens_at": "2030-03-02T12:00"})
    assert other.assignments.get().opens_at == datetime(2030, 3, 2, 3, tzinfo=UTC)
