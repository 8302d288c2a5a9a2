import pytest
from django.contrib.auth.forms import BaseUserCreationForm
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from courses.accounts.codes import set_join_code
from courses.accounts.manageable_accounts import local_accounts
from courses.embedded.sample import add_from_bank
from courses.lti import claims, tasks
from courses.lti.models import Launch
from courses.models import Course, Enrolment, Role
from tests.courses.lti.stand_in import ASSISTANT, INSTRUCTOR, LEARNER, LTI, MEMBERSHIP, Canvas
from tests.courses.lti.visits import Visit, launch, path_of, person, signed_in

INSTITUTION = "http://purl.imsglobal.org/vocab/lis/v2/institution/person#"
SYSTEM_ADMINISTRATOR = "http://purl.imsglobal.org/vocab/lis/v2/system/person#Administrator"


def test_login_asks_the_platform_as_openid_connect_prescribes(moodle):
    question = Visit(moodle).question
    assert question.pop("state") != question.pop("nonce")
    assert question.pop("redirect_uri").endswith("/lti/launch/")
    assert question == {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": moodle.client_id,
        "login_hint": "hint",
        "lti_message_hint": "more",
    }


def test_first_launch_makes_the_course_the_person_and_the_role(moodle):
    about = {
        "name": "Simulated student 1",
        "email": "s1@example.edu",
        LTI + "lis": {"person_sourcedid": "007"},
    }
    page = launch(moodle, claims=about)
    enrolment = Enrolment.objects.get(user=signed_in(page))
    assert (enrolment.course.title, enrolment.role) == ("Compiler Construction", Role.STUDENT)
    assert (enrolment.user.get_full_name(), enrolment.student_number) == ("Simulated student 1", "007")
    assert "Not ready yet" in page.text


def test_later_launch_updates_names_and_keeps_what_is_withheld(moodle):
    launch(moodle, claims={"given_name": "Simulated", "family_name": "student 1", "email": "s1@example.edu"})
    launch(moodle, claims={"email": "new@example.edu", LTI + "context": {"id": "c1", "title": "Com\0pilers"}})
    assert (person().get_full_name(), person().email) == ("Simulated student 1", "new@example.edu")
    assert Course.objects.get().title == "Com pilers"


def test_launch_lands_on_its_assignment_alone(moodle, tie, course, assignment, exercise):
    tie(moodle)
    assert path_of(launch(moodle, assignment=assignment)) == exercise.get_absolute_url()
    second = add_from_bank(assignment, "blocks")
    course.assignments.create(title="Another sheet")
    page = launch(moodle, assignment=assignment).text
    assert second.title in page
    assert "Another sheet" not in page


def test_unpublished_assignment_stays_hidden(moodle, tie, assignment, exercise):
    assignment.is_published = False
    assignment.save()
    assert "Not ready yet" in launch(tie(moodle), assignment=assignment).text


def test_interleaved_tabs_land_on_their_own_assignments_and_share_a_session(moodle, tie, course, exercise):
    other = add_from_bank(course.assignments.create(title="Second"), "blocks")
    client = Client()
    first, second = Visit(tie(moodle), client), Visit(moodle, client)
    assert (
        path_of(second.post(second.token(link="b", assignment=other.assignment))) == other.get_absolute_url()
    )
    cookies = {name: client.cookies[name].value for name in ("parsegrade_session", "parsegrade_csrf")}
    assert path_of(first.post(first.token(assignment=exercise.assignment))) == exercise.get_absolute_url()
    assert cookies == {name: client.cookies[name].value for name in cookies}


@pytest.mark.parametrize(
    ("roles", "expected"),
    [
        ([INSTRUCTOR], Role.INSTRUCTOR),
        ([INSTRUCTOR, ASSISTANT], Role.ASSISTANT),
        ([LEARNER, ASSISTANT], Role.STUDENT),
        ([LEARNER, INSTITUTION + "Instructor", SYSTEM_ADMINISTRATOR], Role.STUDENT),
        ([INSTITUTION + "Instructor", INSTITUTION + "Administrator"], None),
        ([MEMBERSHIP + "#Mentor"], None),
        (["Learner"], Role.STUDENT),
        (INSTRUCTOR, None),
    ],
)
def test_only_roles_in_the_course_count(roles, expected):
    assert claims.role_of(roles) == expected


def test_role_follows_the_lms_downwards_even_in_an_open_session(canvas):
    earlier = launch(canvas, roles=[INSTRUCTOR]).client
    assert earlier.get("/dashboard/").status_code == 200
    launch(canvas, roles=[INSTRUCTOR, ASSISTANT])
    assert Enrolment.objects.get().role == Role.ASSISTANT
    assert launch(canvas, roles=[INSTITUTION + "Instructor"]).context["refusal"].code == "role"
    assert not Enrolment.objects.exists()
    assert earlier.get("/dashboard/", follow=True).status_code == 403


def test_launch_gives_no_rights_over_the_site(moodle):
    page = launch(moodle, roles=[INSTRUCTOR, SYSTEM_ADMINISTRATOR, MEMBERSHIP + "#Administrator"])
    assert not person().is_superuser
    for address in ("auth/user/", "lti/platform/", "lti/platform/add/", "lti/invitation/", "lti/signingkey/"):
        assert page.client.get(f"/dashboard/{address}").status_code == 403
    assert page.client.post("/dashboard/lti/signingkey/add/").status_code == 403


def test_launch_never_becomes_a_local_account(moodle, as_user):
    local = User.objects.create_superuser("admin", "admin@example.edu", "a long password")
    same = {"email": local.email, "preferred_username": "admin"}
    user = signed_in(launch(moodle, "admin", client=as_user(local), claims=same))
    assert user != local
    assert not user.has_usable_password()
    assert list(local_accounts()) == [local]
    user.delete()
    assert "username" in BaseUserCreationForm({"username": user.username}).errors


def test_join_code_does_not_enrol_an_account_from_the_lms(moodle, course, instructor):
    set_join_code(instructor, course, is_on=True)
    page = launch(moodle).client.post(reverse("join"), {"code": course.join_code})
    assert page.status_code == 403
    assert not course.enrolments.filter(user=person()).exists()


@pytest.mark.parametrize("change", [{"is_superuser": True}, {"is_active": False}, {"password": "md5$a$b"}])
def test_account_that_an_administrator_has_changed_is_closed_to_launches(moodle, change):
    launch(moodle)
    User.objects.update(**change)
    page = launch(moodle)
    assert page.context["refusal"].code == "account"
    assert signed_in(page).is_anonymous


def test_registrations_and_deployments_share_neither_people_nor_courses(start, tie, assignment, exercise):
    ours, theirs = tie(start(Canvas)), start(Canvas)
    assert ours.issuer == theirs.issuer
    student = signed_in(launch(ours, assignment=assignment))
    intruder = launch(theirs, roles=[INSTRUCTOR], assignment=assignment)
    assert signed_in(intruder) != student
    assert intruder.context["original"] is None
    for address in (exercise.get_absolute_url(), f"/lti/assignments/{assignment.pk}/"):
        assert intruder.client.get(address).status_code == 404
    assert signed_in(launch(ours, claims={LTI + "deployment_id": "second"})) == student
    assert Course.objects.count() == 3


def test_login_without_a_client_id_needs_to_be_unambiguous(start, client):
    lms = start(Canvas)
    login = {"iss": lms.issuer, "login_hint": "hint"}
    assert client.get("/lti/login/", login).status_code == 302
    start(Canvas)
    assert client.get("/lti/login/", login).status_code == 403


def test_old_launches_are_forgotten(moodle, wait):
    launch(moodle)
    tasks.forget_launches()
    assert Launch.objects.exists()
    wait(days=2)
    tasks.forget_launches()
    assert not Launch.objects.exists()
