"""What goes wrong while an LMS is being connected: clocks, firewalls, tabs and a second installation."""

import pytest
from django.urls import reverse

from courses.embedded.sample import add_from_bank
from courses.lti.models import Context, Link
from courses.models import Assignment, Course
from tests.courses.lti.stand_in import DL, INSTRUCTOR, LTI, SCOPES
from tests.courses.lti.test_choosing import act, teach
from tests.courses.lti.visits import Visit, launch, path_of, person, send, sync

REINSTALLED = {LTI + "deployment_id": "second"}


@pytest.mark.parametrize("lag", [-55, 20, 55])
def test_choice_and_grade_arrive_though_the_clocks_differ(either, enter, award, assignment, lag):
    either.lag = lag
    award(enter(either), 1)
    send()
    assert either.grade() == (4, 4)
    page = act(teach(either, link=None), "choose", assignment=assignment.pk)
    assert either.read(page.context["token"], either.issuer)[DL + "content_items"]


def test_moodle_that_cannot_fetch_our_keys_is_explained_before_anything_is_made(moodle):
    moodle.blocks_tool = True
    page = teach(moodle, link=None)
    assert "blocks private addresses" in page.text
    act(page, "choose", title="Sheet")
    assert not Assignment.objects.exists()


def test_moodle_without_grade_services_can_still_select_content(moodle):
    moodle.scopes.clear()
    assert act(teach(moodle, link=None), "choose", title="Sheet").context["token"]


def test_content_is_not_selected_from_a_new_tab_but_the_activity_is_set_up_there(either):
    visit = Visit(either, is_new_tab=True)
    page = visit.post(visit.token("teacher", [INSTRUCTOR], link=None))
    assert "cannot take a choice from another tab" in page.text
    act(page, "choose", title="Sheet")
    assert not Assignment.objects.exists()
    visit = Visit(either, is_new_tab=True)
    act(visit.post(visit.token("teacher", [INSTRUCTOR])), "choose", title="Sheet")
    assert Link.objects.get().assignment.title == "Sheet"


def test_double_click_and_second_try_answer_with_the_same_assignment(either):
    first = teach(either, link=None)
    answers = [act(page, "choose", title="Sheet") for page in (first, first, teach(either, link=None))]
    items = [either.read(each.context["token"], either.issuer)[DL + "content_items"][0] for each in answers]
    assert [each["custom"]["parsegrade_assignment"] for each in items] == [
        str(Assignment.objects.get().pk)
    ] * 3


def test_assignment_whose_activity_never_came_goes_unless_it_was_worked_on(moodle, wait):
    for title in ("Abandoned", "Filled", "Opened", "Limited"):
        act(teach(moodle, link=None), "choose", title=title)
    add_from_bank(Assignment.objects.get(title="Filled"), "blocks")
    teach(moodle, assignment=Assignment.objects.get(title="Opened"))
    Assignment.objects.filter(title="Limited").update(max_attempts=3)
    sync()
    assert Assignment.objects.count() == 4
    wait(hours=1)
    sync()
    assert [each.title for each in Assignment.objects.all()] == ["Filled", "Opened", "Limited"]


def test_activity_that_turns_up_late_gets_its_assignment_back(moodle, wait):
    act(teach(moodle, link=None), "choose", title="Sheet")
    named = Assignment.objects.get()
    wait(hours=1)
    sync()
    for _ in range(2):
        teach(moodle, assignment=named)
    assert Link.objects.get().assignment == Assignment.objects.get(title="Sheet")


def test_roster_that_moodle_has_yet_to_offer_is_not_called_switched_off(moodle):
    moodle.enrol("teacher", "editingteacher")
    teach(moodle, link=None)
    assert sync() == "The roster is read once an activity has been added in the LMS and opened."
    teach(moodle)
    context = Context.objects.get()
    assert context.sync_at <= context.launched_at
    assert sync().startswith("The LMS lists 1")


def test_roster_that_is_switched_off_is_called_so(moodle):
    moodle.scopes.remove(SCOPES["members"])
    launch(moodle)
    assert "switch on Names and Roles" in sync()


def test_missing_names_are_explained(moodle, tie, course, instructor, as_user):
    tab, client = reverse("admin:course_lms", args=[course.pk]), as_user(instructor)
    launch(tie(moodle))
    assert "name with tool" in client.get(tab).text
    launch(moodle, claims={"name": "Simulated student 1"})
    assert "name with tool" not in client.get(tab).text


def test_unknown_deployment_is_explained_as_a_new_installation(canvas):
    assert "installed again" in launch(canvas, claims={LTI + "deployment_id": "third"}).text


def test_course_goes_on_after_a_reinstall(canvas, enter, award, course, assignment, exercise):
    award(enter(canvas), 1)
    teach(canvas)
    assert "installed again" in launch(canvas, "bea", assignment=assignment, claims=REINSTALLED).text
    page = teach(canvas, assignment=assignment, claims=REINSTALLED)
    assert "installed again" in page.text
    assert path_of(act(page, "resume")) == exercise.get_absolute_url()
    assert list(Course.objects.all()) == [course]
    assert person("bea").enrolments.get().course == course
    assert path_of(launch(canvas, claims=REINSTALLED)) == exercise.get_absolute_url()
    send()
    assert canvas.grade() == (4, 4)


def test_only_its_own_instructor_takes_a_course_to_a_new_installation(canvas, enter, course):
    enter(canvas)
    page = teach(canvas, link=None, claims=REINSTALLED)
    assert "installed again" in page.text
    act(page, "resume")
    assert Context.objects.get(course=course).deployment == "1"
