from datetime import UTC, datetime

import pytest

from courses.models import Assignment, Extension
from tests.courses.work import graded

DUE = datetime(2026, 3, 2, 12, tzinfo=UTC)


@pytest.fixture
def in_berlin(course):
    course.time_zone = "Europe/Berlin"
    course.save()


@pytest.fixture
def extend(as_user, instructor, course, assignment, in_berlin):
    Assignment.objects.update(due_at=DUE)

    def post(students, user=instructor, **fields):
        fields = {"assignment": assignment.pk, "students": students, "due_at": "2026-03-03T10:00"} | fields
        return as_user(user).post(f"/dashboard/course/{course.pk}/extensions/", fields)

    return post


def test_a_deadline_is_typed_and_shown_on_the_courses_clock_and_includes_its_minute(
    as_user, instructor, student, course, in_berlin
):
    client = as_user(instructor)
    fields = {"course": course.pk, "title": "Summer", "is_published": "on", "due_at": "2026-07-01T23:59"}
    client.post("/dashboard/courses/assignment/add/", fields)
    assignment = Assignment.objects.get()
    assert assignment.due_at == datetime(2026, 7, 1, 21, 59, 59, 999_999, UTC)
    page = f"/dashboard/courses/assignment/{assignment.pk}/change/"
    assert 'value="2026-07-01T23:59"' in client.get(page).text
    assert "1 Jul 2026, 23:59 CEST" in as_user(student).get("/").text

    client.post(page, fields | {"max_attempts": 3})
    assert course.audit.first().text == "Changed the assignment “Summer”: attempts from none to 3."
    client.post(page, fields | {"max_attempts": 3, "due_at": "2026-07-02T12:00"})
    assert "due from 1 Jul 2026, 23:59 CEST to 2 Jul 2026, 12:00 CEST." in course.audit.first().text


def test_a_time_that_the_clocks_skip_is_refused(as_user, instructor, course, in_berlin):
    fields = {"course": course.pk, "title": "Spring", "due_at": "2026-03-29T02:30"}
    response = as_user(instructor).post("/dashboard/courses/assignment/add/", fields)
    assert "due_at" in response.context["adminform"].form.errors


def test_an_assistant_reads_the_policy_but_cannot_extend(as_user, assistant, assignment, student, extend):
    assert as_user(assistant).get(f"/dashboard/courses/assignment/{assignment.pk}/change/").status_code == 200
    assert extend("student", assistant).status_code == 403


@pytest.mark.parametrize("typed", ["student\nclassmate", "Student, classmate", "007\n\nB", "Lab 1"])
def test_many_students_are_extended_at_once(student, classmate, extend, typed):
    student.enrolments.update(student_number="007", section="Lab 1")
    classmate.enrolments.update(student_number="b", section="Lab 1")
    extend(typed)
    assert set(Extension.objects.values_list("student", "due_at__hour")) == {
        (student.pk, 9),
        (classmate.pk, 9),
    }


@pytest.mark.parametrize(
    ("typed", "fields", "message"),
    [
        ("student\noutsider", {}, "Line 2: no student of this course is “outsider”"),
        ("student", {"due_at": "2026-03-01T10:00"}, "The whole class has until 2 Mar 2026, 13:00 CET"),
        ("student", {"due_at": ""}, "Give a later time"),
        ("student", {"extra_attempts": 1}, "no limit on attempts"),
    ],
)
def test_a_bad_extension_is_explained_and_extends_no_one(student, outsider, extend, typed, fields, message):
    assert message in extend(typed, **fields).text
    assert not Extension.objects.exists()


def test_extra_attempts_keep_an_earlier_extension_of_time(student, extend):
    Assignment.objects.update(max_attempts=1)
    extend("student")
    extend("student", due_at="", extra_attempts=2)
    assert Extension.objects.values_list("due_at__day", "extra_attempts").get() == (3, 2)


def test_changing_the_convention_or_the_zone_warns_and_keeps_students_text_in_view(
    as_user, instructor, student, course, exercise
):
    graded(student, exercise)
    Assignment.objects.update(due_at=DUE)
    fields = {"title": "Compilers", "convention": "yacc", "time_zone": "America/New_York"}
    page = (
        as_user(instructor).post(f"/dashboard/courses/course/{course.pk}/change/", fields, follow=True).text
    )
    assert "answered earlier versions of “Nested lists”" in page
    assert "other clock times in America/New_York" in page
    assert (
        "Your earlier text does not fit this form" in as_user(student).get(exercise.get_absolute_url()).text
    )
