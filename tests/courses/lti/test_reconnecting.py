"""Grades and places when people, activities or whole courses go away and come back."""

import pytest
from django.urls import reverse

from courses.lti import contexts, syncing
from courses.lti.models import Context
from courses.models import Role
from tests.courses.lti.stand_in import AGS, ASSISTANT, LEARNER
from tests.courses.lti.test_choosing import act, teach
from tests.courses.lti.visits import launch, path_of, person, send, sync
from tests.courses.test_people import url


@pytest.fixture
def staff(as_user, instructor):
    return as_user(instructor)


def test_activity_opened_while_disconnected_works_once_the_course_is_tied_again(
    moodle, enter, award, course, assignment, exercise, staff, instructor
):
    student = enter(moodle)
    staff.post(reverse("admin:course_lms_disconnect", args=[course.pk]))
    award(student, 1)
    assert "Not ready yet" in launch(moodle, assignment=assignment).text
    act(teach(moodle, link=None), "tie", code=contexts.new_tie_code(instructor, course))
    send()
    assert moodle.grade() == (4, 4)
    assert path_of(launch(moodle, assignment=assignment)) == exercise.get_absolute_url()


def test_waiting_grade_arrives_after_a_student_is_removed_and_added_by_hand(
    moodle, enter, award, course, staff
):
    award(student := enter(moodle), 1)
    launch(moodle, link="elsewhere", claims={"email": "ada@example.edu"})
    staff.post(url("person_remove", course, student.pk))
    staff.post(
        url("person_add", course), {"email": "ada@example.edu", "role": "student", "account": student.pk}
    )
    send()
    assert moodle.grade() == (4, 4)


def test_grade_arrives_once_someone_is_made_a_student_by_hand(moodle, tie, award, course, assignment, staff):
    launch(tie(moodle), roles=[ASSISTANT], assignment=assignment)
    award(person(), 1)
    staff.post(url("person", course, person().pk), {"role": Role.STUDENT})
    launch(moodle, assignment=assignment)
    send()
    assert moodle.grade() == (4, 4)


def test_sync_finds_the_column_of_an_activity_that_was_opened_without_one(moodle, tie, award, assignment):
    no_column = {AGS + "claim/endpoint": {"lineitems": f"{moodle.url}/columns"}}
    launch(tie(moodle), assignment=assignment, claims=no_column)
    award(person(), 1)
    moodle.columns = [{"id": moodle.line_item("link-1"), "resourceLinkId": "link-1"}]
    sync()
    send()
    assert moodle.grade() == (4, 4)


def test_roster_that_arrives_after_disconnecting_enrols_no_one(moodle, tie, course, instructor, monkeypatch):
    launch(tie(moodle))
    moodle.members = [{"user_id": "ada", "roles": [LEARNER]}]
    read = syncing._members

    def overtaken(connector, context):
        members = read(connector, context)
        contexts.untie(instructor, Context.objects.get())
        return members

    monkeypatch.setattr(syncing, "_members", overtaken)
    syncing.sync(Context.objects.get().pk)
    assert not course.enrolments.filter(user=person()).exists()


def test_account_from_an_lms_is_not_offered_to_a_course_outside_it(moodle, course, staff):
    launch(moodle, claims={"email": "ada@example.edu", "name": "Simulated student 1"})
    form = {"email": "ada@example.edu", "name": "Simulated student 1", "role": Role.ASSISTANT}
    staff.post(url("person_add", course), form | {"account": person().pk})
    assert course.enrolments.get(role=Role.ASSISTANT).user.username == "ada@example.edu"
