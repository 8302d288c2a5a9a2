"""Two transactions that want the same rows. tests/courses/test_postgresql.py runs these."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction
from django.urls import reverse

from courses.lti import contexts, links, syncing
from courses.lti.models import Context, Delivery, Link, State
from courses.models import Enrolment, Override, Role
from courses.submissions import grades
from tests.courses.lti.stand_in import AGS, ASSISTANT, LEARNER
from tests.courses.lti.visits import launch, person, send, sync
from tests.courses.work import graded

pytestmark = [
    pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time."),
    pytest.mark.django_db(transaction=True),
]


def collide(rows, *jobs):
    """Holds `rows` while it starts each job in turn, and lets go once all of them wait or are done."""

    def run(job):
        try:
            job()
        finally:
            connection.close()

    def waiting():
        with connection.cursor() as cursor:
            cursor.execute("SELECT count(DISTINCT pid) FROM pg_locks WHERE NOT granted")
            return cursor.fetchone()[0]

    started = []
    with ThreadPoolExecutor(len(jobs)) as pool, transaction.atomic():
        assert list(rows.select_for_update(of=["self"]))
        for job in jobs:
            started.append(pool.submit(run, job))
            while waiting() < sum(not each.done() for each in started):
                time.sleep(0.01)
    for each in started:
        each.result()


def place(sub):
    return Enrolment.objects.filter(user__lms__sub=sub)


def delivery(sub):
    return Delivery.objects.filter(enrolment__user__lms__sub=sub)


@pytest.fixture
def halve(moodle, enter, award, assignment):
    """Three students, graded in another order than they enrolled. Returns a change to all their grades."""
    for student in reversed([enter(moodle, sub) for sub in "abc"]):
        award(student, 1)

    @transaction.atomic
    def halved():
        Override.objects.update(score=0.5)
        grades.refresh(assignment.pk)

    return halved


def test_resend_all_during_a_change_to_the_whole_class(moodle, halve, course, instructor, as_user):
    client, url = as_user(instructor), reverse("admin:course_lms_resend", args=[course.pk])
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE lti_delivery")  # from now on its rows are read in the order of writing
    collide(delivery("b"), halve, lambda: client.post(url, {"link": Link.objects.get().pk}))
    send()
    assert [moodle.grade(sub) for sub in "abc"] == [(2, 4)] * 3


def test_sending_during_a_change_to_the_whole_class(moodle, halve):
    collide(delivery("b"), halve, send)
    send()
    assert [moodle.grade(sub) for sub in "abc"] == [(2, 4)] * 3
    assert set(Delivery.objects.values_list("state", flat=True)) == {State.DELIVERED}


def test_disconnecting_during_a_change_to_the_whole_class(halve, instructor):
    collide(place("c"), halve, lambda: contexts.untie(instructor, Context.objects.get()))
    assert not Delivery.objects.exists()


def test_activity_loses_its_assignment_during_a_change_to_the_whole_class(halve):
    collide(delivery("b"), halve, lambda: links.point(Link.objects.get(), None, ""))
    assert not Delivery.objects.exists()


def test_launch_with_a_new_role_and_column_during_a_change_to_the_whole_class(moodle, halve):
    moved = {AGS + "claim/endpoint": {"lineitem": moodle.line_item("moved")}}
    collide(place("b"), halve, lambda: launch(moodle, "c", roles=[ASSISTANT], claims=moved))
    send()
    assert [moodle.grade(sub, "moved") for sub in "abc"] == [(2, 4), (2, 4), None]
    assert place("c").get().role == Role.ASSISTANT


def test_roster_keeps_a_student_whose_first_work_is_just_arriving(moodle, enter, exercise, wait):
    student = enter(moodle)
    moodle.members = [{"user_id": "b", "roles": [LEARNER]}]
    wait(hours=3)
    collide(place("ada"), transaction.atomic(lambda: graded(student, exercise)), sync)
    assert place("ada").exists()


def test_student_who_returns_as_the_activity_is_first_opened_gets_their_grade(
    moodle, tie, award, assignment, monkeypatch
):
    launch(tie(moodle), link="elsewhere")
    award(person(), 1)
    place("ada").delete()
    moodle.members, catch_up = [{"user_id": "ada", "roles": [LEARNER]}], syncing.catch_up
    gate = Override.objects.all()

    def slow_to_commit(*args):
        catch_up(*args)
        list(gate.select_for_update())

    monkeypatch.setattr(syncing, "catch_up", slow_to_commit)
    collide(gate, sync, lambda: launch(moodle, "b", assignment=assignment))
    send()
    assert moodle.grade() == (4, 4)
