"""The first administrator, signing in, join codes and passwords."""

import csv
import io
import re
import smtplib
import socket
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.mail.backends import locmem
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from courses.accounts.throttle import Ration, spend
from courses.api import tokens
from courses.models import Course, Role
from courses.models.account import PasswordLink, Strike
from tests.courses.dashboard.test_people import HEADER, ONE, import_roster, text_of, url

WORD = "correct horse battery"
NEW_ACCOUNT = {
    "last_name": "Two",
    "email": "two@example.edu",
    "username": "sim2",
    "password1": WORD,
    "password2": WORD,
}


def link_in(text):
    return next(iter(re.findall(r"http://testserver/key/[\w-]+/", text)), None)


def set_password(link, word=WORD):
    return Client().post(link, {"new_password1": word, "new_password2": word}).status_code == 302


@pytest.fixture
def staff(as_user, instructor):
    return as_user(instructor)


@pytest.fixture
def listed(staff, course):
    import_roster(staff, course, HEADER + ONE)
    return User.objects.get(username="sim1")


@pytest.fixture
def get_link(staff, course):
    return lambda account, client=staff: link_in(
        text_of(client.post(url("password_link", course, account.pk)))
    )


@pytest.fixture
def code(staff, course):
    staff.post(url("join_code", course))
    return Course.objects.get(pk=course.pk).join_code


def test_the_first_administrator_is_made_once_and_led_to_a_first_course(client, db):
    output = io.StringIO()
    for _ in range(2):
        call_command("first_administrator", stdout=output)
    ((username, password),) = re.findall(r"Username: (\S+) +Password: (\S+)", output.getvalue())
    page = client.post(
        reverse("sign-in"), {"username": username, "password": password, "next": "/"}, follow=True
    )
    assert "Create a course" in text_of(page)
    form = {"title": "Compilers", "convention": "yacc", "time_zone": "Asia/Tokyo"}
    created = client.post(page.request["PATH_INFO"], form)
    assert created.url == url("people", Course.objects.get(**form))


@pytest.mark.parametrize(
    ("role", "asked", "landing"),
    [("assistant", "/", "/dashboard/"), ("assistant", "/join/", "/join/"), ("student", "", "/")],
)
def test_staff_land_on_the_dashboard_unless_they_asked_for_a_page(request, client, role, asked, landing):
    account = request.getfixturevalue(role)
    account.set_password(WORD)
    account.save()
    assert (
        client.post(reverse("sign-in"), {"username": role.title(), "password": WORD, "next": asked}).url
        == landing
    )


def test_a_new_student_makes_an_account_with_the_code(client, course, code):
    page = client.post(reverse("join"), {"code": code.lower().replace("-", " "), **NEW_ACCOUNT}, follow=True)
    assert "You have joined Compilers" in text_of(page)
    assert course.enrolments.get(user=page.context["user"]).role == Role.STUDENT


@pytest.mark.parametrize("taken", [{"username": "SIM1"}, {"email": "One@example.edu"}])
def test_the_code_claims_no_account_from_the_roster(client, code, listed, taken):
    assert "An account has this" in text_of(
        client.post(reverse("join"), {"code": code, **NEW_ACCOUNT, **taken})
    )
    assert not User.objects.get(pk=listed.pk).has_usable_password()


def test_a_signed_in_person_joins_by_posting_and_keeps_any_role(as_user, course, code, outsider, assistant):
    as_user(outsider).get(reverse("join"), {"code": code})
    assert not course.enrolments.filter(user=outsider).exists()
    for person in (outsider, assistant):
        as_user(person).post(reverse("join"), {"code": code})
    assert [course.enrolments.get(user=each).role for each in (outsider, assistant)] == [
        Role.STUDENT,
        Role.ASSISTANT,
    ]


@pytest.mark.parametrize("button", [{}, {"off": ""}], ids=["replaced", "off"])
def test_an_old_code_opens_nothing(client, staff, course, code, button):
    staff.post(url("join_code", course), button)
    for typed in (code, "-", "None"):
        assert "No course has this code" in text_of(
            client.post(reverse("join"), {"code": typed, **NEW_ACCOUNT})
        )


def test_a_guesser_waits_while_the_lecture_hall_joins(code):
    guesser, neighbour = Client(), Client()
    for client in (guesser, neighbour):
        client.get(reverse("join"))
    statuses = [guesser.post(reverse("join"), {"code": "guess"}).status_code for _ in range(11)]
    assert statuses == [200] * 10 + [429]
    assert guesser.post(reverse("join"), {"code": code}).status_code == 429
    assert neighbour.post(reverse("join"), {"code": code, **NEW_ACCOUNT}).status_code == 302
    Strike.objects.update(expires_at=timezone.now())
    assert guesser.post(reverse("join"), {"code": code}).status_code == 200


def test_dropping_cookies_meets_the_limit_of_the_address_which_spares_the_signed_in(
    client, as_user, outsider, code
):
    spend([Ration("join address 127.0.0.1", 0, 60)] * 1000)
    assert client.post(reverse("join"), {"code": "guess"}).status_code == 429
    assert as_user(outsider).post(reverse("join"), {"code": code}).status_code == 302


def test_a_link_sets_a_password_once_and_ends_the_other_links(client, listed, get_link):
    first, second = get_link(listed), get_link(listed)
    assert "sim1" in text_of(client.get(first))
    assert not set_password(first, "short")
    assert set_password(first)
    assert not set_password(first, "another long password")
    assert not set_password(second, "another long password")
    assert User.objects.get(pk=listed.pk).check_password(WORD)
    assert set_password(get_link(listed), "once it is forgotten")


@pytest.mark.parametrize(
    "event", ["expiry", "withdrawal", "new password", "promotion elsewhere", "issuer left"]
)
def test_a_link_dies(staff, course, instructor, outsider, listed, get_link, event):
    link = get_link(listed)
    {
        "expiry": lambda: PasswordLink.objects.update(expires_at=timezone.now() - timedelta(seconds=1)),
        "withdrawal": lambda: staff.post(url("password_links", course), {"withdraw": ""}),
        "new password": lambda: User.objects.filter(pk=listed.pk).update(password="md5$salt$digest"),
        "promotion elsewhere": lambda: listed.enrolments.create(
            course=outsider.enrolments.get().course, role=Role.ASSISTANT
        ),
        "issuer left": lambda: instructor.enrolments.all().delete(),
    }[event]()
    assert not set_password(link)


@pytest.mark.parametrize(
    "owner",
    [{"password": WORD, "is_superuser": True}, {"password": WORD}, {"password": None}],
    ids=["administrator", "made elsewhere", "from an LMS"],
)
def test_enrolling_an_account_gives_no_link_to_it(staff, course, get_link, owner):
    account = User.objects.create_user("someone", **owner)
    course.enrolments.create(user=account)
    assert get_link(account) is None
    assert link_in(text_of(staff.post(url("password_links", course), {"layout": "slips"}))) is None


def test_another_courses_unclaimed_account_gives_no_link(as_user, outsider, listed):
    theirs = outsider.enrolments.get().course
    theirs.enrolments.create(user=listed)
    assert as_user(outsider).post(url("password_link", theirs, listed.pk)).status_code == 403


def test_a_student_of_two_instructors_needs_the_administrator(admin_client, outsider, listed, get_link):
    outsider.enrolments.get().course.enrolments.create(user=listed)
    assert set_password(get_link(listed))  # the first one still comes from the course that made the account
    assert get_link(listed) is None
    assert set_password(get_link(listed, admin_client))


def test_a_colleague_cannot_be_demoted_and_then_taken_over(staff, course, listed, get_link):
    assert set_password(get_link(listed))
    for role in (Role.INSTRUCTOR, Role.STUDENT):
        staff.post(url("person", course, listed.pk), {"role": role})
        assert get_link(listed) is None


def test_the_list_of_links_works_and_keeps_names_as_text(staff, course):
    import_roster(staff, course, HEADER + "sim1,=1+1,,,-A\n")
    download = staff.post(url("password_links", course), {"layout": "csv"})
    (row,) = csv.DictReader(io.StringIO(download.content.decode("utf-8-sig")))
    assert (row["Name"], row["Section"]) == ("'=1+1", "'-A")
    assert set_password(row["Link"])


def test_without_a_mail_server_students_are_sent_to_their_instructor(client, listed, mailoutbox):
    page = client.post(reverse("forgotten-password"), {"account": "sim1"})
    assert "Ask your instructor" in text_of(page)
    assert not mailoutbox


def test_mail_brings_a_first_password_but_none_for_an_lms_account(client, settings, listed, mailoutbox):
    settings.EMAIL_HOST = "127.0.0.1"
    User.objects.create_user("launched", "lms@example.edu")
    for typed in ("lms@example.edu", "nobody", *["ONE@example.edu"] * 5):
        assert "on its way" in text_of(client.post(reverse("forgotten-password"), {"account": typed}))
    assert [mail.to for mail in mailoutbox] == [["one@example.edu"]] * 3
    assert set_password(link_in(mailoutbox[0].body))


def test_a_mail_server_that_is_down_is_reported(client, settings, listed):
    settings.EMAIL_BACKEND, settings.EMAIL_TIMEOUT = "django.core.mail.backends.smtp.EmailBackend", 1
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = deaf.getsockname()
        assert "could not be sent" in text_of(client.post(reverse("forgotten-password"), {"account": "sim1"}))


def test_a_mail_server_that_is_down_tells_no_one_which_accounts_exist(client, settings, listed):
    settings.EMAIL_BACKEND, settings.EMAIL_TIMEOUT = "django.core.mail.backends.smtp.EmailBackend", 1
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = deaf.getsockname()
        assert client.post(reverse("forgotten-password"), {"account": "nobody"}).status_code == 503


def test_a_refused_mail_is_logged_and_answered_like_any_other(client, settings, listed, monkeypatch, caplog):
    def refuse(backend, messages):
        raise smtplib.SMTPDataError(554, "Rejected")

    settings.EMAIL_HOST = "127.0.0.1"
    monkeypatch.setattr(locmem.EmailBackend, "send_messages", refuse)
    assert "on its way" in text_of(client.post(reverse("forgotten-password"), {"account": "sim1"}))
    assert "Rejected" in caplog.text


def test_a_link_ends_the_tokens_of_whoever_had_the_account_before(client, course, listed, get_link):
    bearer = {"Authorization": f"Bearer {tokens.issue(listed, course, Role.STUDENT, 'Script')}"}
    assert client.get("/api/v1/courses", headers=bearer).status_code == 200
    assert set_password(get_link(listed))
    assert client.get("/api/v1/courses", headers=bearer).status_code == 401
