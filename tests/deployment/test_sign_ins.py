from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client

from courses.accounts.joining import set_join_code
from courses.accounts.links import issue_links
from courses.operations.sign_ins import COOKIE

HALL, HOME = "192.0.2.1", "198.51.100.7"
IN, WRONG, LOCKED = 302, 200, 429


@pytest.fixture(autouse=True)
def accounts(student, classmate):
    for account in (student, classmate):
        account.set_password("right")
        account.save()


def attempt(password, username="student", address=HALL, browser=None):
    form = {"username": username, "password": password}
    return (browser or Client()).post("/sign-in/", form, REMOTE_ADDR=address)


def status(*args, **kwargs):
    return attempt(*args, **kwargs).status_code


def lock(**kwargs):
    assert [status("guess", **kwargs) for _ in range(5)] == [WRONG] * 4 + [LOCKED]


def let_pass(seconds):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(seconds=seconds))


def test_five_wrong_passwords_stop_even_the_right_one_and_the_page_says_for_how_long():
    lock()
    let_pass(60)
    page = attempt("right")
    assert page.status_code == LOCKED
    assert 0 < int(page["Retry-After"]) <= 60
    assert f"Try again in {page['Retry-After']} seconds" in page.text
    assert "correct username" not in page.text


def test_a_lock_ends_after_two_minutes_however_often_it_is_tried():
    lock()
    let_pass(90)
    assert status("guess") == LOCKED
    let_pass(31)
    assert status("right") == IN


def test_a_lecture_hall_is_not_locked_out_by_everyones_typing_errors():
    lock()
    for number in range(60):
        User.objects.create_user(f"student{number}", password="right")
        assert [status(word, f"student{number}") for word in ("wrong", "wrong")] == [WRONG, WRONG]
    assert status("right", "student59") == status("right", "classmate") == IN


def test_a_classmate_cannot_lock_out_the_students_own_browser_or_home():
    laptop = Client()
    attempt("right", browser=laptop, address=HOME)
    laptop.post("/sign-out/")
    lock()
    assert status("right", browser=laptop) == status("right", address=HOME) == IN
    assert status("right") == LOCKED  # the student's signing in gave the classmate no more tries


def test_a_known_browser_is_throttled_too():
    shared = Client()
    attempt("right", browser=shared)
    lock(browser=shared)


def test_ones_own_sign_in_or_a_made_up_cookie_gives_no_more_tries_at_another_account():
    lock()
    browser = Client()
    assert status("right", "classmate", browser=browser) == IN
    assert status("right", browser=browser) == LOCKED
    browser.cookies[COOKIE] = "made.up"
    assert status("right", browser=browser) == status("right", "STUDENT") == LOCKED


def test_many_addresses_get_fifty_tries_in_all():
    laptop = Client()
    attempt("right", browser=laptop)
    assert [status("guess", address=f"203.0.113.{n}") for n in range(50)] == [WRONG] * 49 + [LOCKED]
    assert (status("right", address=HOME), status("right", browser=laptop)) == (LOCKED, IN)


def test_an_ipv6_network_is_one_address():
    lock(address="2001:db8::1")
    assert (status("right", address="2001:db8::2"), status("right", address="2001:db8:1::1")) == (LOCKED, IN)


def test_signing_in_forgives_earlier_errors():
    assert [status(word) for word in ["wrong"] * 4 + ["right"] + ["wrong"] * 4].count(LOCKED) == 0


def test_no_password_is_stored():
    attempt("nearly-right")
    assert "nearly-right" not in str(AccessAttempt.objects.values().get())


def test_a_password_link_lets_a_locked_student_in(rf, student, client):
    lock()
    (link,) = issue_links(rf.get("/"), [student], None)
    client.post(link.url, dict.fromkeys(["new_password1", "new_password2"], "a new phrase"), REMOTE_ADDR=HALL)
    assert client.get("/").context["user"] == student


def test_joining_signs_in_from_an_address_with_a_lock(course, instructor, client):
    lock()
    set_join_code(instructor, course, is_on=True)
    account = {"username": "new", "last_name": "Student 3", "email": "new@example.edu"}
    passwords = dict.fromkeys(["password1", "password2"], "a new phrase")
    client.post("/join/", {"code": course.join_code, **account, **passwords}, REMOTE_ADDR=HALL)
    assert client.get("/").context["user"].username == "new"
