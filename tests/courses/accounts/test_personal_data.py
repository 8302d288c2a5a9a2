"""Exporting and erasing one student's data."""

import pytest
from django.apps import apps
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.core import serializers
from django.urls import reverse

from courses.accounts.references_to_people import ACCOUNT_PARTS, REFERENCES_TO_PEOPLE, SIGNATURES
from courses.models import Course, Enrolment, Grade, Revision, Submission
from courses.models.account import AccountOrigin
from courses.models.review import Comment, ReviewRequest
from courses.models.variant import Variant
from courses.reviews import overrides
from courses.submissions import extensions
from courses.submissions.attempts import save_draft
from tests.courses.dashboard.test_people import url
from tests.courses.work import graded
from tests.lecture_tables import NESTED_LISTS


def whole_database():
    return serializers.serialize(
        "json", [row for model in apps.get_models() for row in model._base_manager.all()]
    )


@pytest.fixture
def staff(as_user, instructor):
    return as_user(instructor)


@pytest.fixture
def leaver(course, exercise, instructor, staff):
    """Every text that is theirs has “Zq” in it."""
    account = User.objects.create_user("Zq-user", "Zq@example.edu", last_name="Zq-name")
    AccountOrigin.objects.create(user=account, course=course)
    enrolment = course.enrolments.create(user=account, student_number="Zq-number")
    submission = graded(account, exercise)
    graded(account, exercise, "Zq-answer")
    save_draft(account, exercise.current, {"table": "Zq-earlier"})
    save_draft(account, exercise.current, {"table": "Zq-draft"})
    overrides.override(instructor, account, exercise, 0.5, "Zq-override", submission)
    extensions.extend(instructor, exercise.assignment, [account.pk], extra_attempts=1, reason="Zq-reason")
    ReviewRequest.objects.create(submission=submission)
    Comment.objects.create(submission=submission, author=account, is_from_staff=False, text="Zq-comment")
    base = exercise.current
    own = exercise.revisions.create(
        number=base.number, base=base, definition=base.definition | {"title": "Zq-own"}
    )
    Variant.objects.create(
        student=account, exercise=exercise, origin=base, base=base, revision=own, is_seen=True
    )
    save_draft(account, own, {"table": ""})
    staff.post(reverse("admin:courses_enrolment_change", args=[enrolment.pk]), {"role": "student"})
    return account


def erase(client, course, account, typed=None):
    form = {"confirmation": typed or account.username, "with_account": "on"}
    return client.post(url("student_data", course, account.pk), form)


def test_every_reference_to_a_person_is_accounted_for():
    """For a new model, add a line to courses/accounts/references_to_people.py."""
    references = {
        f"{model._meta.label}.{field.name}"
        for model in apps.get_models()
        for field in (*model._meta.fields, *model._meta.many_to_many)
        if field.related_model is User
    }
    owned = {f"{each.model}.{each.to_person}" for each in REFERENCES_TO_PEOPLE if "__" not in each.to_person}
    assert references == owned | {f"{label}.user" for label in ACCOUNT_PARTS} | SIGNATURES


def test_every_row_that_hangs_on_a_students_row_is_accounted_for():
    held = {each.model for each in REFERENCES_TO_PEOPLE}
    hanging = {
        model._meta.label
        for model in apps.get_models()
        for field in model._meta.fields
        if field.related_model and field.related_model._meta.label in held
    }
    assert hanging <= held


def test_the_export_has_all_of_theirs_and_nothing_of_others(staff, course, exercise, leaver, classmate):
    graded(classmate, exercise, "a classmate's answer")
    elsewhere = Course.objects.create(title="Elsewhere")
    elsewhere.enrolments.create(user=leaver, section="another course's section")
    response = staff.post(url("student_export", course, leaver.pk))
    for mark in (
        "user",
        "name",
        "number",
        "answer",
        "draft",
        "earlier",
        "override",
        "reason",
        "comment",
        "own",
    ):
        assert f"Zq-{mark}" in response.text
    assert not any(secret in response.text for secret in ("classmate", "another course", leaver.password))
    data = response.json()
    assert data["submissions"][0]["answers"] == {"table": NESTED_LISTS}
    assert (data["results"][0]["score"], data["grades"][0]["score"]) == (1, 0.5)
    assert len(data["dashboard_log"]) == 1


def test_erasing_leaves_no_trace_and_spares_classmates(as_user, staff, course, exercise, leaver, classmate):
    kept = graded(classmate, exercise)
    session = as_user(leaver).session.session_key
    assert LogEntry.objects.filter(object_repr__contains="Zq-user").exists()
    erase(staff, course, leaver)
    assert not any(mark in whole_database() for mark in ("Zq-", "Zq@"))
    assert not Session.objects.filter(pk=session).exists()
    assert list(Submission.objects.all()) == [kept]
    assert Grade.objects.get().student == classmate
    assert list(Revision.objects.filter(base=None)) == [exercise.current]
    assert course.audit.first().text == "Erased a student's data and account."


def test_nothing_is_erased_without_the_typed_username(staff, course, leaver):
    erase(staff, course, leaver, "yes")
    assert leaver.submissions.count() == 2


def test_the_page_counts_what_is_held(staff, course, leaver):
    held = dict(staff.get(url("student_data", course, leaver.pk)).context["inventory"])
    assert (held["submissions"], held["results"], held["comments"]) == (2, 1, 1)


def test_a_removed_student_can_still_be_erased(staff, course, leaver):
    staff.post(url("person_remove", course, leaver.pk))
    erase(staff, course, leaver)
    assert "Zq-user" not in whole_database()


@pytest.mark.parametrize("reason", ["in another course", "not made here"])
def test_an_account_that_is_not_the_courses_alone_stays(staff, course, leaver, reason):
    if reason == "in another course":
        Course.objects.create(title="Elsewhere").enrolments.create(user=leaver)
    else:
        AccountOrigin.objects.all().delete()
    erase(staff, course, leaver)
    assert User.objects.filter(pk=leaver.pk).exists()
    assert Enrolment.objects.filter(user=leaver).count() == (reason == "in another course")
    assert not any(f"Zq-{mark}" in whole_database() for mark in ("answer", "number", "user in", "reason"))


def test_staff_and_strangers_cannot_be_erased(staff, course, assistant, outsider):
    erase(staff, course, assistant)
    assert assistant.enrolments.exists()
    assert erase(staff, course, outsider).status_code == 404
    assert staff.post(url("student_export", course, outsider.pk)).status_code == 404


def logged_enrolment(staff, course, account):
    """Adds it in Django's admin. Returns a query of the lines about it."""
    form = {"course": course.pk, "user": account.username, "role": "student"}
    staff.post(reverse("admin:courses_enrolment_add"), form)
    pk = course.enrolments.get(user=account).pk
    return LogEntry.objects.filter(content_type__model="enrolment", object_id=pk)


def unenrol(staff, course, account):
    pk = course.enrolments.get(user=account).pk
    staff.post(reverse("admin:courses_enrolment_delete", args=[pk]), {"post": "yes"})


@pytest.fixture
def namesake(course, instructor):
    copy = Course.objects.create(title=course.title)
    copy.enrolments.create(user=instructor, role="instructor")
    return copy


@pytest.mark.parametrize("has_left_both", [False, True])
def test_log_lines_of_a_course_with_the_same_title_are_neither_exported_nor_erased(
    staff, course, namesake, leaver, has_left_both
):
    kept = logged_enrolment(staff, namesake, leaver)
    for each in (course, namesake) if has_left_both else ():
        unenrol(staff, each, leaver)
    exported = staff.post(url("student_export", course, leaver.pk)).json()["dashboard_log"]
    erase(staff, course, leaver)
    assert len(exported) == kept.count() == 1 + has_left_both
    assert set(LogEntry.objects.all()) == set(kept)


def test_log_lines_of_a_removed_student_are_erased_after_the_course_is_renamed(staff, course, leaver):
    unenrol(staff, course, leaver)
    Course.objects.update(title="Renamed")
    staff.post(url("student_data", course, leaver.pk), {"confirmation": leaver.username})
    assert not LogEntry.objects.exists()


@pytest.mark.parametrize("is_in_both", [False, True])
def test_a_log_line_with_only_a_title_is_erased_unless_it_may_be_another_courses(
    staff, course, namesake, leaver, is_in_both
):
    if is_in_both:
        logged_enrolment(staff, namesake, leaver)
    LogEntry.objects.all().delete()
    unenrol(staff, namesake if is_in_both else course, leaver)
    LogEntry.objects.update(change_message="")  # as the released version wrote it
    staff.post(url("student_data", course, leaver.pk), {"confirmation": leaver.username})
    assert LogEntry.objects.count() == is_in_both


def test_deleting_an_account_spares_the_log_lines_of_a_username_in_other_capitals(staff, course, leaver):
    kept = logged_enrolment(staff, course, User.objects.create_user("ZQ-USER"))
    erase(staff, course, leaver)
    assert kept.count() == 1
