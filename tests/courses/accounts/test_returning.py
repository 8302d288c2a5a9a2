"""A student who is added again keeps their number and section."""

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from courses.accounts.codes import set_join_code
from courses.models import Course
from courses.models.former_enrolment import FormerEnrolment
from tests.courses.dashboard.test_people import HEADER, ONE, import_roster, students, text_of, upload, url

AS_BEFORE = [("sim1", "00123", "A")]


@pytest.fixture
def staff(as_user, instructor):
    return as_user(instructor)


@pytest.fixture
def account(staff, course):
    import_roster(staff, course, HEADER + ONE)
    return User.objects.get(username="sim1")


@pytest.fixture
def removed(staff, course, account):
    staff.post(url("person_remove", course, account.pk))
    assert not students(course)
    return account


@pytest.fixture
def ways_in(staff, as_user, course, instructor, account):
    set_join_code(instructor, course, is_on=True)
    person = {"username": "sim1", "role": "student", "account": account.pk}
    enrolment = {"course": course.pk, "user": "sim1", "role": "student"}
    return {
        "hand": lambda: staff.post(url("person_add", course), person),
        "roster": lambda: import_roster(staff, course, "Email\none@example.edu\n"),
        "code": lambda: as_user(account).post("/join/", {"code": course.join_code}),
        "list": lambda: staff.post(reverse("admin:courses_enrolment_add"), enrolment),
    }


@pytest.mark.parametrize("way", ["hand", "roster", "code", "list"])
def test_every_way_in_keeps_them_while_enrolled_and_after_removal(staff, course, account, ways_in, way):
    ways_in[way]()
    assert students(course) == AS_BEFORE
    staff.post(url("person_remove", course, account.pk))
    ways_in[way]()
    assert students(course) == AS_BEFORE
    assert not FormerEnrolment.objects.exists()


def test_removal_from_the_list_of_enrolments_keeps_them_too(staff, course, account, ways_in):
    chosen = {"action": "delete_selected", "post": "yes", "_selected_action": account.enrolments.get().pk}
    staff.post(reverse("admin:courses_enrolment_changelist"), chosen)
    assert not students(course)
    ways_in["code"]()
    assert students(course) == AS_BEFORE


def test_a_roster_gives_a_new_section_and_its_preview_says_what_stays(staff, course, removed):
    roster = HEADER + "sim1,Simulated One,one@example.edu,123,B\n"
    assert "Student number: 00123, as before." in text_of(upload(staff, course, roster))
    import_roster(staff, course, roster)
    assert students(course) == [("sim1", "00123", "B")]


def test_a_roster_of_numbers_finds_the_removed_student_and_makes_no_second_account(staff, course, removed):
    import_roster(staff, course, "Student number,Name\n00123,Simulated One\n")
    assert students(course) == AS_BEFORE


def test_the_list_of_the_removed_finds_them_by_number(staff, course, removed):
    assert "sim1" in staff.get(url("people", course), {"show": "removed", "q": "00123"}).text


def test_another_course_learns_neither(removed):
    assert Course.objects.create(title="Other").enrolments.create(user=removed).student_number == ""


def test_a_course_or_an_account_can_still_be_deleted(course, account, student):
    course.enrolments.filter(user=student).update(section="B")
    account.delete()
    course.delete()
    assert not FormerEnrolment.objects.exists()


@pytest.mark.parametrize("is_removed", [False, True])
def test_erasure_erases_them_though_the_account_stays(staff, course, account, ways_in, is_removed):
    if is_removed:
        staff.post(url("person_remove", course, account.pk))
    assert "00123" in staff.post(url("student_export", course, account.pk)).text
    staff.post(url("student_data", course, account.pk), {"confirmation": "sim1"})
    ways_in["code"]()
    assert students(course) == [("sim1", "", "")]
