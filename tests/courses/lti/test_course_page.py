import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from courses.lti.models import Delivery, State
from tests.courses.lti.stand_in import Answer
from tests.courses.lti.visits import send


@pytest.fixture
def url(course):
    return lambda name="": reverse(f"admin:course_lms{name}", args=[course.pk])


def test_each_grade_shows_its_state_and_can_be_resent(canvas, enter, award, assistant, as_user, url):
    for sub in "abc":
        award(enter(canvas, sub), 0.5)
    canvas.faults["scores"] = [Answer(404, "Gone <b>for good"), Answer(500)]
    send()
    client = as_user(assistant)
    page = client.get(url())
    assert [each.state for each in page.context["page"]] == ["waiting", "refused", "delivered"]
    assert "no longer in the LMS. It answered 404: Gone &lt;b&gt;for good." in page.text
    assert "2 of 4" in page.text
    (refused,) = client.get(url(), {"state": "refused"}).context["page"]
    client.post(url("_resend"), {"delivery": refused.pk})
    send()
    assert [canvas.grade(sub) for sub in "abc"] == [(2, 4), None, (2, 4)]


def test_only_the_courses_staff_get_in_and_assistants_only_resend(
    moodle, enter, award, assistant, outsider, as_user, url
):
    award(student := enter(moodle), 1)
    send()
    assert as_user(student).get(url(), follow=True).status_code == 403
    assert as_user(outsider).post(url("_resend")).status_code == 404
    assert as_user(assistant).get(url("_resend")).status_code == 405
    assert as_user(assistant).post(url("_resend"), {"delivery": "9" * 30}).status_code == 302
    for name in ("_sync", "_code", "_disconnect"):
        assert as_user(assistant).post(url(name)).status_code == 403
    assert Delivery.objects.get().state == State.DELIVERED


def test_page_takes_no_more_queries_for_more_grades(moodle, enter, award, instructor, as_user, url):
    client, counts = as_user(instructor), []
    for subs in ("a", "bcd"):
        for sub in subs:
            award(enter(moodle, sub), 1)
        with CaptureQueriesContext(connection) as queries:
            client.get(url())
        counts.append(len(queries))
    assert counts[0] == counts[1]
