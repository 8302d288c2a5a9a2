"""Grades and places when people, activities or whole courses go away and come back."""

import pytest
from django.urls import reverse

from courses.lti import contexts, sending, syncing
from courses.lti.models import Context, Link
from courses.lti.services.scores import put_score
from courses.models import Role
from tests.courses.dashboard.test_people import url
from tests.courses.lti.stand_in import AGS, ASSISTANT, LEARNER, Answer
from tests.courses.lti.test_choosing import act, teach
from tests.courses.lti.visits import launch, path_of, person, send, sync
from tests.courses.work import graded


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


def test_sync_finds_the_column_that_replaces_a_deleted_one(either, enter, award):
    award(enter(either), 1)
    either.faults["scores"] = [Answer(404)]
    send()
    either.columns = [{"id": either.line_item("anew"), "resourceLinkId": "link-1"}]
    sync()
    send()
    assert either.grade(link="anew") == (4, 4)


@pytest.mark.parametrize(("faults", "listed"), [([], ["alias"]), ([Answer(422)], ["extra", "link-1"])])
def test_sync_keeps_a_column_that_works_or_is_still_listed(moodle, enter, award, faults, listed):
    award(enter(moodle), 1)
    moodle.faults["scores"] = list(faults)
    send()
    moodle.columns = [{"id": moodle.line_item(each), "resourceLinkId": "link-1"} for each in listed]
    sync()
    assert Link.objects.get().line_item == moodle.line_item("link-1")


def test_grade_of_a_student_who_comes_back_by_the_roster_goes_out(moodle, enter, award):
    award(student := enter(moodle), 1)
    student.enrolments.all().delete()
    moodle.members = [{"user_id": "ada", "roles": [LEARNER]}]
    sync()
    send()
    assert moodle.grade() == (4, 4)


def test_student_graded_before_their_first_launch_gets_the_grade_once(moodle, enter, award):
    enter(moodle, "b")
    moodle.members = [{"user_id": "ada", "roles": [LEARNER]}]
    sync()
    award(person(), 1)
    send()
    enter(moodle)
    send()
    assert (moodle.grade(), len(moodle.posted)) == ((4, 4), 1)


@pytest.mark.parametrize("is_during_a_send", [False, True])
def test_new_column_in_canvas_gets_the_attempt_too(canvas, enter, exercise, monkeypatch, is_during_a_send):
    graded(enter(canvas), exercise)

    def move():
        launch(canvas, claims={AGS + "claim/endpoint": {"lineitem": canvas.line_item("moved")}})

    def overtaken(connector, delivery):
        monkeypatch.setattr(sending, "put_score", put_score)
        put_score(connector, delivery)
        move()

    if is_during_a_send:
        monkeypatch.setattr(sending, "put_score", overtaken)
    send()
    move()
    send()
    assert len(canvas.attempts["moved", "ada"]) == 1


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
