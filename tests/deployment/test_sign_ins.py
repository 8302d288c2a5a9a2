from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client

from courses.accounts.codes import set_join_code
from courses.accounts.lockouts import COOKIE
from courses.accounts.password_links import issue_links
from courses.models.account import Strike

pytestmark = pytest.mark.slow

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
        assert [status(f"slip {number}", f"student{number}") for _ in range(2)] == [WRONG, WRONG]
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


def spray(password, count=10, **kwargs):
    return [status(password, f"guessed{number}", **kwargs) for number in range(count)]


def test_one_password_on_many_accounts_is_held_back_even_where_it_fits_until_time_passes():
    assert spray("right", 12) == [WRONG] * 10 + [LOCKED] * 2
    fitting, other = attempt("right"), attempt("right", "nobody")
    assert (fitting.status_code, fitting.context["user"].is_authenticated) == (LOCKED, False)
    assert fitting.context["form"].errors == other.context["form"].errors
    assert "try again in 15 minutes" in fitting.text
    assert 0 < int(fitting["Retry-After"]) <= 901
    Strike.objects.update(expires_at=F("expires_at") - timedelta(minutes=15))
    assert status("right") == IN


def test_the_class_behind_the_guessers_address_still_signs_in():
    assert spray("Autumn2026", 100)[-1] == LOCKED
    assert [status(word) for word in ("a slip", "right")] == [WRONG, IN]


def test_the_owner_of_a_held_back_password_signs_in_from_home_or_on_their_own_laptop():
    laptop = Client()
    attempt("right", browser=laptop)
    laptop.post("/sign-out/")
    spray("right")
    assert status("right", "classmate", browser=laptop) == LOCKED
    assert status("right", browser=laptop) == status("right", address=HOME) == IN


def test_one_password_from_many_addresses_reaches_thirty_accounts():
    statuses = [status("guess", f"guessed{n}", address=f"203.0.113.{n}") for n in range(31)]
    assert statuses == [WRONG] * 30 + [LOCKED]


def test_repeating_a_mistake_counts_as_one_account():
    for _ in range(4):
        spray("right", 9)
    assert status("right") == IN


def test_a_class_that_was_all_given_one_password_signs_in():
    for number in range(40):
        User.objects.create_user(f"student{number}", password="right")
        assert status("right", f"student{number}") == IN


@pytest.fixture
def address(student):
    User.objects.filter(pk=student.pk).update(email="Sim.One@example.edu")
    return "sim.one@example.edu"


def signed_in_by(name, password="right"):
    browser = Client()
    attempt(password, name, browser=browser)
    return browser.session.get("_auth_user_id")


def test_an_address_signs_in_whatever_its_case(student, address):
    assert signed_in_by(address) == signed_in_by(f" {address.upper()} ") == str(student.pk)


def test_a_wrong_password_does_not_show_whose_address_it_is(address):
    known, unknown = attempt("guess", address), attempt("guess", "nobody@example.edu")
    assert known.context["form"].errors == unknown.context["form"].errors
    assert known.context["form"]["username"].value() == address


@pytest.mark.parametrize("is_known", [True, False])
def test_all_spellings_share_one_count_of_wrong_passwords(address, is_known):
    name = address if is_known else "nobody@example.edu"
    spellings = [name, name.upper(), name.title(), name.capitalize(), "student" if is_known else name]
    assert [status("guess", each) for each in spellings] == [WRONG] * 4 + [LOCKED]
    assert status("right", name) == LOCKED


def test_an_address_that_two_accounts_share_opens_neither_and_the_page_asks_for_the_username(address):
    User.objects.filter(username="classmate").update(email=address)
    assert signed_in_by(address) is None
    assert "sign in with your username" in attempt("right", address).text
    assert status("right", "student") == status("right", "classmate") == IN


def test_accounts_that_cannot_sign_in_do_not_stand_in_an_addresss_way(student, address):
    User.objects.create_user(address, address)  # with no password, as from an LMS or a second roster
    User.objects.create_user("left", address, "right", is_active=False)
    assert signed_in_by(address) == str(student.pk)


def test_a_username_comes_before_another_accounts_address(address):
    owner = User.objects.create_user(address, password="right")
    assert signed_in_by(address) == str(owner.pk)


def test_no_one_can_join_with_a_classmates_address_as_their_username(course, instructor, client, address):
    set_join_code(instructor, course, is_on=True)
    account = {"username": address, "last_name": "Student 3", "email": "new@example.edu"}
    passwords = dict.fromkeys(["password1", "password2"], "a new phrase")
    page = client.post("/join/", {"code": course.join_code, **account, **passwords})
    assert list(page.context["form"].errors) == ["username"]
