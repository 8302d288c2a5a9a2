"""What the page of extensions says is true: who gains what, and whose grades move."""

from datetime import UTC, datetime, timedelta

import pytest
from django.contrib.auth.models import User
from django.utils import timezone

from courses.models import Assignment, Extension, Grade, Submission
from courses.submissions import extensions, grades
from tests.courses.dashboard.authoring.browsing import course_url, text_of
from tests.courses.staff_forms import OpenForm
from tests.courses.work import graded

PAST, FUTURE = datetime(2020, 3, 2, 12, tzinfo=UTC), datetime(2120, 3, 2, 12, tzinfo=UTC)
DAY = timedelta(days=1)


@pytest.fixture
def page(as_user, instructor, course, assignment):
    def opened(marker='name="students"'):
        form = OpenForm(as_user(instructor), course_url("extensions", course), marker)
        form.fields |= {"assignment": assignment.pk, "students": "student"}
        return form

    return opened


@pytest.fixture
def give(instructor, student):
    return lambda **terms: extensions.extend(instructor, Assignment.objects.get(), [student.pk], **terms)


@pytest.fixture
def late_work(student, assignment, exercise):
    """A right answer, an hour late: 3 of 4."""
    graded(student, exercise)
    Submission.objects.update(received_at=PAST + timedelta(hours=1))
    Assignment.objects.update(due_at=PAST, closes_at=PAST + DAY, late_penalty=25)
    grades.refresh(assignment.pk)


@pytest.mark.parametrize(
    ("policy", "typed", "why"),
    [
        ({"due_at": PAST}, {"extra_attempts": 1}, "It closed for them on 2 Mar 2020"),
        ({"due_at": PAST}, {"closes_at": "2020-03-04T10:00"}, "It closed for them on 4 Mar 2020"),
        ({"due_at": FUTURE}, {"due_at": "2120-03-04T10:00"}, "They have no attempts left"),
    ],
)
def test_an_extension_that_is_of_no_use_says_so(as_user, course, student, exercise, page, policy, typed, why):
    graded(student, exercise)
    Assignment.objects.update(max_attempts=1, **policy)
    said = page().send(**typed)
    assert "1 student gains nothing. student: " + why in said
    assert "Extended" not in said + course.audit.first().text
    assert "extension" not in as_user(student).get("/").text


def test_one_extra_attempt_for_someone_who_had_one_is_refused_with_advice(course, page, give):
    Assignment.objects.update(max_attempts=1)
    give(extra_attempts=1)
    form = page()
    assert "they had 1. For one more, give 2." in form.send(extra_attempts="1")
    assert (form.fields["extra_attempts"], course.audit.count()) == (["1"], 1)
    assert "Extended for 1 student. student: no deadline; 3 attempts (2 extra)." in form.send(
        extra_attempts=2
    )


def test_only_those_who_gain_are_named_as_extended(student, classmate, page, give):
    Assignment.objects.update(max_attempts=1)
    User.objects.filter(pk=classmate.pk).update(first_name="Ann", last_name="Lee")
    give(extra_attempts=1)
    said = page().send(students="student\nLee, Ann", extra_attempts=1)
    assert "Extended for 1 student. Ann Lee (classmate): " in said
    assert "1 student gains nothing. student: " in said


def test_shortening_an_extension_needs_a_tick_and_is_called_that(course, page, give):
    Assignment.objects.update(due_at=FUTURE)
    give(due_at=FUTURE + 7 * DAY)
    form = page()
    assert "due 9 Mar 2120, 12:00 UTC would become due 4 Mar 2120" in form.send(due_at="2120-03-04T10:00")
    assert Extension.objects.get().due_at.day == 9
    assert "Shortened for 1 student." in form.send(may_shorten="on")
    assert Extension.objects.get().due_at.day == 4
    assert course.audit.first().text.startswith("Shortened")


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("Lee, Kim", None),
        ("lee,kim", None),
        ("Lee\tKim", None),
        ("Lee, Bob", None),
        ("Lee, A", None),
        ("student, A", None),
        ("Lee,Ann", {"student"}),
        ("Lee, Ann; Kim, Bob", {"student", "kim"}),
        ("Ann Lee, Bob Kim", {"student", "kim"}),
        ("student, kim", {"student", "kim"}),
        ("Lee\nKim", {"student", "kim"}),
    ],
)
def test_a_line_that_may_be_one_name_is_never_split(student, classmate, page, typed, found):
    Assignment.objects.update(max_attempts=1)
    User.objects.filter(pk=student.pk).update(first_name="Ann", last_name="Lee")
    User.objects.filter(pk=classmate.pk).update(username="kim", first_name="Bob", last_name="Kim")
    for each in (student, classmate):
        each.enrolments.update(section="A")
    form = page()
    said = form.send(students=typed, extra_attempts=1)
    assert set(Extension.objects.values_list("student__username", flat=True)) == (found or set())
    if not found:
        assert "Line 1: no student of this course is" in said
        assert form.fields["students"] == [typed]


def test_the_grades_that_an_extension_moves_are_shown_first_and_audited(course, student, late_work, page):
    form = page()
    assert "“Nested lists” from 3 to 4" in form.send(due_at="2020-03-03T10:00", reason="Ill")
    assert (Grade.objects.get().score, Extension.objects.exists(), student.notices.exists()) == (
        0.75,
        False,
        False,
    )
    assert "Extended for 1 student." in form.confirm()
    assert (Grade.objects.get().score, Extension.objects.get().reason) == (1, "Ill")
    assert "by +1: “Nested lists” from 3 to 4" in course.audit.filter(student=student).first().text


def test_the_grade_that_a_withdrawal_lowers_is_shown_first_and_audited(course, late_work, page, give):
    give(due_at=PAST + DAY)
    form = page("Withdraw")
    assert "“Nested lists” from 4 to 3" in form.send()
    assert Grade.objects.get().score == 1
    assert "The extension of student is withdrawn." in form.confirm()
    assert Grade.objects.get().score == 0.75
    assert "“Nested lists” from 4 to 3" in course.audit.first().text


def test_an_extension_left_open_shows_a_colleagues_before_it_replaces_it(classmate, page, give):
    Assignment.objects.update(max_attempts=1)
    form, unrelated = page(), page()
    give(extra_attempts=1, reason="Ill")
    assert "Extended" in unrelated.send(students="classmate", extra_attempts=1)
    form.send(extra_attempts=2, reason="Travel")
    (conflict,) = form.response.context["form"].conflicts
    assert (conflict.saved, conflict.typed) == ("Extra attempts: 1\nIll", "Extra attempts: 2\nTravel")
    assert not Extension.objects.filter(reason="Travel").exists()
    form.send()
    assert Extension.objects.get(reason="Travel").extra_attempts == 2


def test_an_old_page_does_not_withdraw_a_newer_extension(page, give):
    Assignment.objects.update(max_attempts=1)
    give(extra_attempts=1)
    form, other = page("Withdraw"), page("Withdraw")
    give(extra_attempts=3)
    assert "Extra attempts: 3" in form.send()
    assert Extension.objects.exists()
    form.send()
    assert not Extension.objects.exists()
    assert "already withdrawn" in other.send()


def test_an_extension_and_its_withdrawal_reach_the_student_without_the_reason(
    as_user, instructor, student, exercise, give
):
    Assignment.objects.update(due_at=timezone.now() - DAY)
    client = as_user(student)
    give(due_at=FUTURE, reason="In hospital")
    for url in ("/", exercise.get_absolute_url()):
        said = text_of(client.get(url))
        assert "gave you an extension. Your terms became: due 2 Mar 2120" in said
        assert "hospital" not in said
    student.notices.update(made_at=timezone.now() - 8 * DAY)
    assert "gave you" not in client.get("/").text
    assert "gave you" in client.get(exercise.get_absolute_url()).text
    extensions.withdraw_extension(instructor, Extension.objects.get())
    assert "withdrew your extension" in client.get("/").text
