"""A grade is shown as delivered only if the LMS's gradebook holds it."""

import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from courses.lti import outbox
from courses.lti.models import Delivery
from courses.reviews import overrides
from tests.courses.lti.stand_in import SCOPES, Answer
from tests.courses.lti.visits import send, sync


@pytest.fixture
def shown(course, instructor, as_user):
    """What the LMS tab says of each grade."""

    def states(**asked):
        page = as_user(instructor).get(reverse("admin:course_lms", args=[course.pk]), asked).text
        cells = re.findall(r'<td class="state">(.*?)</td>', page, re.DOTALL)
        return [" ".join(strip_tags(cell).split()) for cell in cells]

    return states


@pytest.mark.parametrize("score", [0, 1 / 3, 1])
def test_grade_is_delivered_on_whatever_scale_the_lms_keeps_it(either, enter, award, shown, score):
    award(enter(either), score)
    send()
    assert shown()[0].startswith("Delivered")


def test_grade_overridden_in_moodle_differs_until_the_override_is_lifted(moodle, enter, award, shown):
    moodle.type_grade((25, 100))
    award(enter(moodle), 1)
    send()
    assert shown()[0].startswith("Differs The LMS has 25 of 100. Moodle keeps a grade that was typed")
    moodle.overridden.clear()
    moodle.grades["link-1", "ada"] = (4, 4)
    sync()
    assert shown()[0].startswith("Delivered")


def test_grade_changed_in_the_lms_later_is_noticed_and_left_there(either, enter, award, shown):
    for sub in "abc":
        award(enter(either, sub), 1)
    send()
    either.grades["link-1", "c"] = (1, 4)
    sync()
    send()
    assert [each.split()[0] for each in shown()] == ["Differs", "Delivered", "Delivered"]
    assert either.grade("c") == (1, 4)


def test_reset_gradebook_gets_last_terms_grades_only_on_request(moodle, enter, award, shown):
    award(enter(moodle), 1)
    send()
    moodle.reset_course()
    sync()
    enter(moodle)
    send()
    assert shown()[0].startswith("Differs The LMS has no grade")
    assert (moodle.grade(), shown(state="delivered")) == (None, [])
    outbox.resend(Delivery.objects.all(), moodle.platform.pk)
    send()
    assert shown()[0].startswith("Delivered")


def test_withdrawal_that_moodle_ignores_differs(moodle, enter, award, instructor, shown):
    made = award(enter(moodle), 1)
    send()
    moodle.type_grade((50, 100))
    overrides.withdraw_override(instructor, made)
    send()
    assert shown()[0].startswith("Differs The LMS has 50 of 100.")


def test_locked_column_is_named_and_the_grade_follows_its_unlocking(moodle, enter, award, shown, wait):
    award(enter(moodle), 1)
    moodle.is_locked = True
    send()
    assert shown()[0].startswith("Refused The grade or its column is locked in Moodle")
    moodle.is_locked = False
    wait(minutes=16)
    send()
    assert shown()[0].startswith("Delivered")


def test_moodles_echo_of_a_score_is_neither_shown_nor_taken_for_a_clock(moodle, enter, award, shown):
    award(enter(moodle), 1)
    moodle.dropped.add("ada")
    send()
    assert shown()[0].startswith(
        "Refused The LMS does not have this person as a student of the course. "
        "It answered 400: Incorrect score received. Next try"
    )


def test_grade_that_cannot_be_read_back_is_only_sent(canvas, enter, award, shown):
    canvas.scopes.remove(SCOPES["results"])
    award(enter(canvas), 1)
    send()
    assert canvas.grade() == (4, 4)
    assert shown(state="sent")[0].startswith("Sent")
    assert shown(state="delivered") == []


@pytest.mark.parametrize("fault", [Answer(503), Answer(body={"not": "a list"}), Answer(404)])
def test_failure_to_read_back_holds_up_no_grade(either, enter, award, shown, fault):
    for sub in "ab":
        award(enter(either, sub), 1)
    either.faults["results"] = [fault]
    send()
    assert [each.split()[0] for each in shown()] == ["Sent", "Sent"]
    sync()
    assert [each.split()[0] for each in shown()] == ["Delivered", "Delivered"]


def test_grade_in_a_deleted_column_is_no_longer_delivered(moodle, enter, award, shown):
    award(enter(moodle), 1)
    send()
    moodle.faults["results"] = [Answer(404)]
    sync()
    assert shown()[0].startswith("Sent The LMS took it, but does not show its column now.")


def test_total_above_the_maximum_goes_out_whole(either, enter, award, shown, exercise):
    award(enter(either), 1)
    exercise.parts = "- {id: sets, kind: first, points: 2}"
    exercise.save()
    send()
    assert (either.posted[0]["scoreGiven"], either.posted[0]["scoreMaximum"]) == (4, 2)
    capped = "Differs The LMS has 100 of 100, since it allows no grade above the maximum."
    assert shown()[0].startswith(capped if either.query else "Delivered")
