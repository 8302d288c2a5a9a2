"""Roles that neither a launch nor a roster states in full, and the API tokens that rest on them."""

from importlib import import_module

import pytest
from django.apps import apps
from django.test import Client

from courses.api import tokens
from courses.lti import tasks
from courses.lti.models import Context, Delivery, Link, Membership, Platform
from courses.models import Enrolment, Role
from tests.courses.lti.stand_in import INSTRUCTOR, LTI, MEMBERSHIP, SCOPES, TOOL, Answer
from tests.courses.lti.test_choosing import act, teach
from tests.courses.lti.visits import launch, path_of, person, send, sync
from tests.courses.work import graded

ROLES_FIELD = {"parsegrade_roles": "$com.Instructure.membership.roles"}


def role(sub):
    return Enrolment.objects.get(user__lms__sub=sub).role


@pytest.fixture
def token_of(course):
    """Makes a token with the person's whole role. Returns a call with it, which gives the status."""

    def made(sub):
        headers = {"Authorization": f"Bearer {tokens.issue(person(sub), course, role(sub), 'Script')}"}
        return lambda: Client().get("/api/v1/courses", headers=headers).status_code

    return made


def test_moodle_tutor_is_an_assistant_from_the_first_launch_on(moodle, tie, assignment, exercise, wait):
    tutor = tie(moodle).enrol("tutor", "teacher")
    for _ in range(2):
        launch(moodle, "tutor", assignment=assignment, claims=tutor)
        assert role("tutor") == Role.ASSISTANT
        graded(person("tutor"), exercise)
        wait(hours=3)
        sync()
        assert role("tutor") == Role.ASSISTANT
    send()
    assert not Delivery.objects.exists()
    assert not moodle.posted


def test_moodle_tutor_whom_the_roster_brought_in_is_an_assistant_once_they_launch(moodle, tie):
    teach(tie(moodle))
    tutor = moodle.enrol("tutor", "teacher")
    sync()
    launch(moodle, "tutor", claims=tutor)
    assert role("tutor") == Role.ASSISTANT


def test_moodle_teacher_is_an_instructor_at_once_and_the_roster_is_asked_once(moodle):
    teacher = moodle.enrol("teacher", "editingteacher")
    for _ in range(2):
        assert "Start an assignment" in launch(moodle, "teacher", claims=teacher).text
    assert moodle.calls.count("members") == 1


def test_moodle_teacher_is_an_assistant_until_the_roster_can_be_read(moodle):
    moodle.faults["members"] = [Answer(503)]
    page = launch(moodle, "teacher", claims=moodle.enrol("teacher", "editingteacher"))
    assert role("teacher") == Role.ASSISTANT
    assert "select its content" in page.text
    sync()
    assert role("teacher") == Role.INSTRUCTOR


def test_without_a_roster_moodles_teacher_is_whoever_has_selected_content(moodle):
    moodle.scopes.remove(SCOPES["members"])
    teach(moodle, link=None)
    teach(moodle)
    launch(moodle, "tutor", claims=moodle.enrol("tutor", "teacher"))
    assert (role("teacher"), role("tutor")) == (Role.INSTRUCTOR, Role.ASSISTANT)


def test_of_those_whom_moodles_roster_omits_only_administrators_are_instructors(moodle):
    moodle.enrol("ada", "student")
    administrator = "http://purl.imsglobal.org/vocab/lis/v2/system/person#Administrator"
    launch(moodle, "administrator", roles=[INSTRUCTOR, administrator])
    launch(moodle, "examiner", roles=[INSTRUCTOR])
    assert (role("administrator"), role("examiner")) == (Role.INSTRUCTOR, Role.ASSISTANT)


def test_changes_of_role_in_moodle_are_followed(moodle, wait):
    launch(moodle, claims=moodle.enrol("ada", "teacher"))
    wait(minutes=1)
    for there, by_roster, by_launch in [
        ("editingteacher", Role.INSTRUCTOR, Role.INSTRUCTOR),
        ("teacher", Role.STUDENT, Role.ASSISTANT),  # the roster alone cannot tell, so it gives the less
        ("student", Role.ASSISTANT, Role.STUDENT),
    ]:
        claims = moodle.enrol("ada", there)
        sync()
        assert role("ada") == by_roster
        launch(moodle, claims=claims)
        assert role("ada") == by_launch
        wait(minutes=1)


def test_canvas_student_who_also_assists_is_a_student(canvas, wait):
    launch(canvas, claims=canvas.enrol("ada", "student", "ta"))
    assert role("ada") == Role.STUDENT
    wait(hours=1)
    sync()
    assert role("ada") == Role.STUDENT


def test_canvas_teacher_who_also_assists_is_an_instructor_until_they_only_assist(canvas, wait):
    canvas.registered = {TOOL: {"custom_parameters": ROLES_FIELD}}
    both = canvas.enrol("ada", "teacher", "ta")
    launch(canvas, link=None, claims=both)
    launch(canvas, claims=both)
    wait(hours=1)
    sync()
    assert role("ada") == Role.INSTRUCTOR
    launch(canvas, claims=canvas.enrol("ada", "ta"))
    assert role("ada") == Role.ASSISTANT


def test_parameter_typed_into_an_activity_makes_no_assistant_an_instructor(canvas):
    launch(canvas, claims=canvas.enrol("ada", "ta") | {LTI + "custom": {"parsegrade_roles": INSTRUCTOR}})
    assert role("ada") == Role.ASSISTANT


def test_teacher_opens_a_concluded_course_and_copies_it(canvas, tie, assignment, exercise, wait):
    teach(tie(canvas), assignment=assignment)
    canvas.conclude()
    assert path_of(teach(canvas, assignment=assignment)) == exercise.get_absolute_url()
    wait(hours=3)
    sync()
    act(teach(canvas, context="next-term", link="link-2", assignment=assignment), "copy")
    assert Link.objects.get(lms_id="link-2").assignment.exercises.get().title == exercise.title


def test_concluded_course_lets_no_new_teacher_in(canvas, tie):
    teach(tie(canvas))
    canvas.conclude()
    assert launch(canvas, "stranger", roles=[INSTRUCTOR]).context["refusal"].code == "role"


def test_teacher_without_a_role_in_a_running_course_is_removed(canvas, tie, wait):
    tie(canvas).enrol("ada", "student")
    for sub in ("observer", "gone"):
        launch(canvas, sub, roles=[INSTRUCTOR])
    assert launch(canvas, "observer", roles=[MEMBERSHIP + "#Mentor"]).status_code == 403
    launch(canvas, "gone", roles=[])
    wait(minutes=1)
    sync()
    assert not Enrolment.objects.filter(user__lms__sub__in=["observer", "gone"]).exists()


def test_token_stops_when_the_lms_drops_a_student_whose_work_is_kept(either, enter, exercise, token_of, wait):
    graded(enter(either), exercise)
    call = token_of("ada")
    assert call() == 200
    either.list_as("someone", ["Learner"])
    wait(hours=3)
    sync()
    assert (role("ada"), call()) == (Role.STUDENT, 401)


def test_token_lasts_while_the_roster_names_its_owner_though_no_one_launches(canvas, tie, token_of, wait):
    launch(tie(canvas), claims=canvas.enrol("ada", "teacher"))
    call = token_of("ada")
    for _ in range(3):
        wait(days=20)
        tasks.sync_course(Context.objects.get().pk)
        assert call() == 200


@pytest.mark.parametrize("there", ["teacher", "editingteacher"])
def test_token_needs_a_launch_each_day_where_no_roster_shows_the_role(moodle, tie, token_of, wait, there):
    if there == "editingteacher":
        moodle.scopes.remove(SCOPES["members"])
    launch(tie(moodle), claims=(claims := moodle.enrol("ada", there)))
    call = token_of("ada")
    wait(hours=25)
    sync()
    assert call() == 401
    launch(moodle, claims=claims)
    assert call() == 200


def test_upgrade_knows_moodle_and_keeps_tokens_working(moodle, tie, token_of):
    launch(tie(moodle))
    call = token_of("ada")
    Membership.objects.all().delete()
    Platform.objects.update(product="", login_url="https://moodle.example/mod/lti/auth.php")
    import_module("courses.lti.migrations.0003_known_platforms").fill_in(apps, None)
    assert (Platform.objects.get().is_moodle, call()) == (True, 200)


def test_token_stops_with_its_course_or_its_platform(canvas, tie, token_of):
    teach(tie(canvas))
    call = token_of("teacher")
    Platform.objects.update(is_active=False)
    assert call() == 401
    Platform.objects.update(is_active=True)
    canvas.conclude()
    teach(canvas)
    assert call() == 401
