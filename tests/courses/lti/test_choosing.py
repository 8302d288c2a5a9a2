"""Deep Linking, tying a course that exists, and copied courses."""

import pytest
from django.urls import reverse

from courses.embedded.sample import add_from_bank
from courses.lti.models import Context, Link
from courses.models import Course, Role
from tests.courses.lti.stand_in import ASSISTANT, DL, INSTRUCTOR, LTI
from tests.courses.lti.visits import launch, path_of, person, send
from tests.courses.work import graded


def teach(lms, **about):
    return launch(lms, "teacher", roles=[INSTRUCTOR], **about)


def act(page, action, **form):
    return page.client.post(path_of(page), {"do": action, **form}, follow=True)


@pytest.fixture
def code(course, instructor, as_user):
    return as_user(instructor).post(reverse("admin:course_lms_code", args=[course.pk])).context["code"]


def test_choice_goes_back_signed_with_its_parameter_and_points(moodle, tie, assignment, exercise):
    page = act(teach(tie(moodle), link=None), "choose", assignment=assignment.pk, title="New sheet")
    assert page.context["url"] == f"{moodle.url}/return"
    assert f"form-action {moodle.url}" in page["Content-Security-Policy"]
    message = moodle.read(page.context["token"], moodle.issuer)
    assert (message["iss"], message[LTI + "deployment_id"]) == (moodle.client_id, "1")
    assert (message[LTI + "message_type"], message[DL + "data"]) == ("LtiDeepLinkingResponse", "opaque")
    first, second = message[DL + "content_items"]
    assert first["custom"] == {"parsegrade_assignment": str(assignment.pk)}
    assert first["lineItem"]["scoreMaximum"] == exercise.current.points
    assert second["title"] == "New sheet"
    assert not assignment.course.assignments.get(title="New sheet").is_published


def test_only_an_instructor_chooses_and_only_from_their_course(moodle, tie, assignment, outsider):
    assert launch(tie(moodle), link=None).status_code == 403
    assert launch(moodle, roles=[INSTRUCTOR, ASSISTANT], link=None).status_code == 403
    page = teach(moodle, link=None)
    foreign = outsider.enrolments.get().course.assignments.create(title="Secret")
    assert "valid choice" in act(page, "choose", assignment=foreign.pk).text
    assert "Choose an assignment, or give a title" in act(page, "choose").text
    assert launch(moodle, "colleague", roles=[INSTRUCTOR]).client.get(path_of(page)).status_code == 404


def test_activity_made_without_deep_linking_is_set_up_at_the_instructors_launch(
    moodle, tie, assignment, exercise
):
    waiting = launch(tie(moodle))
    assert "Not ready yet" in act(waiting, "choose", assignment=assignment.pk).text
    page = teach(moodle)
    assert "takes one assignment" in act(page, "choose", assignment=assignment.pk, title="And this").text
    act(page, "choose", assignment=assignment.pk)
    assert path_of(launch(moodle)) == exercise.get_absolute_url()


def test_choosing_again_in_the_lms_changes_the_activity(moodle, tie, course, assignment):
    launch(tie(moodle), assignment=assignment)
    launch(moodle, assignment=(other := course.assignments.create(title="Other")))
    assert Link.objects.get().assignment == other


def test_code_ties_an_existing_course_once(moodle, course, assignment, code):
    launch(moodle)
    page = teach(moodle, link=None)
    assert "This code is wrong" in act(page, "tie", code="guess").text
    assert "Homework" in act(page, "tie", code=f" {code.upper()} ").text
    assert list(Course.objects.all()) == [course]
    assert [person(sub).enrolments.get().role for sub in ("teacher", "ada")] == [
        Role.INSTRUCTOR,
        Role.STUDENT,
    ]
    assert "This code is wrong" in act(teach(moodle, context="c2", link=None), "tie", code=code).text


def test_code_expires(moodle, code, wait):
    page = teach(moodle, link=None)
    wait(minutes=61)
    assert "This code is wrong" in act(page, "tie", code=code).text


def test_course_with_assignments_is_not_given_up_for_another(moodle, code):
    page = teach(moodle, link=None)
    page.context["course"].assignments.create(title="Ours")
    assert "cannot be tied" in act(page, "tie", code=code).text
    assert Course.objects.count() == 2


def test_disconnecting_ends_the_lms_peoples_access_but_keeps_their_work(
    moodle, tie, exercise, instructor, as_user
):
    address = reverse("admin:course_lms_disconnect", args=[exercise.assignment.course_id])
    teach(tie(moodle)).client.post(address)
    assert Context.objects.exists()
    client = launch(moodle, assignment=exercise.assignment).client
    graded(person(), exercise)
    as_user(instructor).post(address)
    assert client.get(exercise.get_absolute_url()).status_code == 404
    assert exercise.submissions.count() == 1


def test_copied_course_gets_a_copy_and_never_touches_the_original(moodle, tie, course, assignment, exercise):
    teach(tie(moodle), assignment=assignment)
    copied = {"context": "next-term", "link": "link-2", "assignment": assignment}
    early = launch(moodle, **copied)
    assert "Not ready yet" in early.text
    assert early.client.get(exercise.get_absolute_url()).status_code == 404
    stranger = launch(moodle, "stranger", roles=[INSTRUCTOR], **copied)
    assert "Homework" not in act(stranger, "copy").text

    act(teach(moodle, **copied), "copy")
    copy = Link.objects.get(lms_id="link-2").assignment
    assert (copy.title, copy.is_published) == ("Homework", False)
    copy.is_published = True
    copy.save()
    assert path_of(launch(moodle, **copied)) == copy.exercises.get().get_absolute_url()
    graded(person(), copy.exercises.get())
    send()
    assert list(moodle.grades) == [("link-2", "ada")]
    assert not exercise.submissions.exists()
    assert not course.enrolments.filter(user=person()).exists()


@pytest.mark.parametrize("has_assignments", [False, True])
def test_copy_keeps_the_convention_that_it_inherited(moodle, tie, course, assignment, has_assignments):
    course.convention, course.switches = "strict", "first_state: 1"
    course.save()
    exercise = add_from_bank(assignment, "nested-lists")
    exercise.convention, exercise.switches = "", "end_marker: '#'"
    exercise.save()
    teach(tie(moodle))
    page = teach(moodle, context="next-term", link="link-2", assignment=assignment)
    if has_assignments:
        page.context["course"].assignments.create(title="Ours")
    act(page, "copy")
    copy = Link.objects.get(lms_id="link-2").assignment.exercises.get()
    assert copy.current.definition == exercise.current.definition


def test_copy_of_a_copied_course_gets_last_terms_corrections(moodle, tie, assignment, exercise):
    """The activity's parameter still names the first term's assignment."""
    teach(tie(moodle), assignment=assignment)
    act(teach(moodle, context="second-term", link="link-2", assignment=assignment), "copy")
    corrected = Link.objects.get(lms_id="link-2").assignment.exercises.get()
    corrected.statement = "Corrected."
    corrected.save()
    act(teach(moodle, context="third-term", link="link-3", assignment=assignment), "copy")
    assert Link.objects.get(lms_id="link-3").assignment.exercises.get().statement == "Corrected."
