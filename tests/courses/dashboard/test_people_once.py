"""A double click or a reload on the People tab acts once."""

import threading

import pytest
from django.db import connections
from django.test import Client

from courses.models import Course, Exercise
from courses.models.account import PasswordLink
from tests.courses.dashboard.test_people import url
from tests.courses.rules.test_sent_forms import from_page
from tests.courses.sign_in.test_accounts import link_in, listed, staff

__all__ = ["listed", "staff"]


def test_a_doubled_course_copy_makes_one_course(staff, course, exercise):
    form = from_page(staff, url("copy", course), title="Next term")
    first, second = (staff.post(url("copy", course), form) for _ in range(2))
    copy = Course.objects.get(title="Next term")
    assert first.url == second.url == url("people", copy)
    assert Exercise.objects.filter(assignment__course=copy).count() == 1


@pytest.mark.django_db(transaction=True)
def test_two_copies_that_arrive_together_make_one_course(staff, course, exercise):
    form = from_page(staff, url("copy", course), title="Next term")
    together, destinations = threading.Barrier(2), []

    def click():
        browser = Client()
        browser.cookies.update(staff.cookies)
        together.wait()
        destinations.append(browser.post(url("copy", course), form).url)
        connections.close_all()

    clicks = [threading.Thread(target=click) for _ in range(2)]
    for each in clicks:
        each.start()
    for each in clicks:
        each.join()
    assert destinations == [url("people", Course.objects.get(title="Next term"))] * 2


def test_reloading_a_password_link_makes_no_second_one(staff, course, listed):
    form, address = (
        from_page(staff, url("person", course, listed.pk)),
        url("password_link", course, listed.pk),
    )
    assert link_in(staff.post(address, form).text)
    again = staff.post(address, form, follow=True)
    assert (link_in(again.text), "made already" in again.text, PasswordLink.objects.count()) == (
        None,
        True,
        1,
    )


def test_reloading_the_slips_makes_no_second_set(staff, course, listed):
    form = from_page(staff, address := url("password_links", course), layout="slips")
    assert link_in(staff.post(address, form).text)
    again = staff.post(address, form, follow=True)
    assert (link_in(again.text), "made already" in again.text, PasswordLink.objects.count()) == (
        None,
        True,
        1,
    )
