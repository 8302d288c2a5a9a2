import pytest

from courses.lti import tasks
from courses.lti.models import Context, Link
from tests.courses.lti.stand_in import ASSISTANT, INSTRUCTOR, LEARNER, Answer
from tests.courses.lti.visits import launch, person, send, sync
from tests.courses.work import graded


def member(sub, *roles, **more):
    return {"user_id": sub, "roles": list(roles or [LEARNER]), **more}


def roles(course):
    return dict(course.enrolments.exclude(user__lms=None).values_list("user__lms__sub", "role"))


def test_roster_is_read_page_by_page(either, tie, course):
    launch(tie(either))
    either.members = [
        member("ada"),
        member("b", "Learner", name="Simulated student 2", lis_person_sourcedid="42"),
        member("c", INSTRUCTOR, ASSISTANT),
        member("d", status="Inactive"),
        member("e", INSTRUCTOR),
    ]
    assert sync() == "The LMS lists 4: 3 new or in a new role, 0 removed."
    assert roles(course) == {"ada": "student", "b": "student", "c": "assistant", "e": "instructor"}
    assert (person("b").get_full_name(), person("b").enrolments.get().student_number) == (
        "Simulated student 2",
        "42",
    )
    assert either.calls.count("members") == 3


def test_roster_lowers_and_removes_but_spares_work_and_local_accounts(
    moodle, tie, course, exercise, student, wait
):
    tie(moodle).enrol("lowered", "editingteacher")
    moodle.enrol("gone", "editingteacher")
    for sub, role in {"ada": LEARNER, "idle": LEARNER, "gone": INSTRUCTOR, "lowered": INSTRUCTOR}.items():
        launch(moodle, sub, roles=[role])
    graded(person(), exercise)
    moodle.members = [member("lowered")]
    wait(hours=3)
    assert sync().endswith("2 removed. Students who have left it but have work here are kept: 1.")
    assert roles(course) == {"ada": "student", "lowered": "student"}
    assert student.enrolments.exists()


@pytest.mark.parametrize("fault", [Answer(500), Answer(body={"members": "none"})])
def test_roster_that_fails_halfway_changes_nothing(moodle, tie, course, fault, wait):
    launch(tie(moodle))
    wait(hours=3)
    moodle.members = [member("b"), member("c"), member("ada")]
    moodle.faults["members"] = [moodle.serve_members, fault]
    assert sync().startswith("The roster was not read")
    assert roles(course) == {"ada": "student"}


def test_next_page_is_not_fetched_from_another_address(moodle, canvas):
    launch(moodle)
    moodle.faults["members"] = [
        Answer(body={"members": []}, headers=[("Link", f"<{canvas.url}/members>; rel=next")])
    ]
    assert "not among its registered" in sync()
    assert not canvas.calls


def test_empty_or_endless_roster_changes_nothing(moodle, tie, course, wait):
    launch(tie(moodle))
    wait(hours=3)
    assert "lists no one" in sync()
    again = Answer(body={"members": [member("b")]}, headers=[("Link", f'<{moodle.url}/members>; rel="next"')])
    moodle.faults["members"] = [again] * 5
    assert "no last page" in sync()
    assert roles(course) == {"ada": "student"}


def test_administrator_whom_the_roster_omits_can_finish_their_visit(moodle, tie, course):
    tie(moodle)
    for sub in ("administrator", "suspended"):
        launch(moodle, sub, roles=[INSTRUCTOR])
    moodle.members = [member("ada"), member("suspended", INSTRUCTOR, status="Inactive")]
    sync()
    assert roles(course) == {"ada": "student", "administrator": "instructor"}


def test_launch_during_a_sync_is_the_later_word(moodle, tie, course, wait):
    launch(tie(moodle))
    moodle.members = [member("ada", INSTRUCTOR)]
    wait(seconds=30)
    launch(moodle)
    launch(moodle, "newcomer")
    wait(seconds=-20)
    sync()
    assert roles(course) == {"ada": "student", "newcomer": "student"}


def test_grade_arrives_though_no_one_has_opened_the_activity(moodle, tie, assignment, exercise, outsider):
    moodle.has_activity = True
    launch(tie(moodle), "teacher", roles=[INSTRUCTOR], link=None)
    foreign = outsider.enrolments.get().course.assignments.create(title="Theirs")
    moodle.members = [member("ada"), member("teacher", INSTRUCTOR)]
    moodle.columns = [
        {
            "id": moodle.line_item(link),
            "resourceLinkId": link,
            "resourceId": f"parsegrade-assignment-{each.pk}",
        }
        for link, each in {"link-1": assignment, "link-2": foreign}.items()
    ]
    sync()
    graded(person(), exercise)
    send()
    assert moodle.grade() == (exercise.current.points, exercise.current.points)
    assert Link.objects.get(lms_id="link-2").assignment is None


def test_sync_repeats_hourly_until_the_course_falls_silent(moodle, wait):
    launch(moodle)
    moodle.members = [member("ada")]
    for pause, calls in [
        ({"seconds": 1}, 1),
        ({"minutes": 5}, 1),
        ({"hours": 1}, 2),
        ({"days": 31}, 3),
        ({"days": 1}, 3),
    ]:
        wait(**pause)
        tasks.sync_course(Context.objects.get().pk)
        assert moodle.calls.count("members") == calls
