"""An instructor corrects a name or an address, and gains no account by it."""

import pytest
from django.contrib.auth.models import User
from django.test import Client

from courses.lti.models import Person, Platform
from courses.models import Role
from tests.courses.dashboard.test_people import import_roster, text_of, url
from tests.courses.sign_in.test_accounts import WORD, get_link, link_in, listed, set_password, staff

pytestmark = pytest.mark.slow

__all__ = ["get_link", "listed", "staff"]

OLD, NEW = "one@example.edu", "corrected@example.edu"


@pytest.fixture
def save(staff, course):
    def saving(account, client=staff, **fields):
        response = client.post(url("person", course, account.pk), {"role": "student", **fields}, follow=True)
        account.refresh_from_db()
        return response

    return saving


@pytest.fixture
def active(listed, get_link):
    assert set_password(get_link(listed))
    return listed


@pytest.fixture
def mailed_link(settings, mailoutbox):
    settings.EMAIL_HOST = "mail.invalid"  # the tests' mail stays in memory

    def asking():
        mailoutbox.clear()
        Client().post("/password/forgotten/", {"account": NEW})
        return link_in(mailoutbox[0].body) if mailoutbox else None

    return asking


def signs_in(name, password=WORD):
    return Client().post("/sign-in/", {"username": name, "password": password}).status_code == 302


def join_other_course(account, outsider, role=Role.ASSISTANT):
    outsider.enrolments.get().course.enrolments.create(user=account, role=role)


def test_a_correction_is_saved_and_audited_and_only_the_new_address_signs_in(
    save, active, course, instructor
):
    save(active, first_name="Émulated", last_name="Uno", email=NEW, student_number="00123", section="A")
    assert (active.get_full_name(), active.email, active.username) == ("Émulated Uno", NEW, "sim1")
    assert list(course.audit.values_list("actor", "student", "text")[:2]) == [
        (instructor.pk, active.pk, "Changed the email address."),
        (instructor.pk, active.pk, "Changed the name."),
    ]
    assert (signs_in(NEW), signs_in(OLD)) == (True, False)


def test_a_request_without_these_fields_keeps_them(save, listed):
    save(listed, section="B")
    assert (listed.get_full_name(), listed.email, listed.enrolments.get().section) == (
        "Simulated One",
        OLD,
        "B",
    )


def test_a_link_that_went_to_the_wrong_address_stays_dead(save, listed, get_link):
    link = get_link(listed)
    assert "earlier password links no longer work" in save(listed, email=NEW).text
    save(listed, email=OLD)
    assert not set_password(link)


@pytest.mark.parametrize(("is_used", "username"), [(False, NEW), (True, "tpyo@example.edu")])
def test_a_username_made_of_the_address_follows_it_until_first_used(
    save, staff, course, get_link, is_used, username
):
    import_roster(staff, course, "Name,Email\nSimulated Two,Tpyo@example.edu\n")
    account = User.objects.get(last_name="Two")
    if is_used:
        set_password(get_link(account))
    page = save(account, email=NEW)
    assert (account.username, "username is now" in page.text) == (username, not is_used)


@pytest.mark.parametrize(
    "address", ["TAKEN@example.edu", "login@example.edu", "no address", "a\0@example.edu"]
)
def test_a_taken_or_malformed_address_is_refused_and_the_typed_name_stays_in_the_form(save, listed, address):
    User.objects.create_user("login@example.edu", "taken@example.edu", WORD)
    page = save(listed, email=address, last_name="Typed")
    assert (listed.email, listed.last_name) == (OLD, "One")
    assert (list(page.context["form"].errors), 'value="Typed"' in page.text) == (["email"], True)


@pytest.fixture
def unmanaged(active, course, outsider):
    """Ways to an account in the course that its instructor may not take."""

    def enrolled(account):
        course.enrolments.create(user=account)
        return account

    def demoted():
        enrolment = active.enrolments.get()
        for enrolment.role in (Role.INSTRUCTOR, Role.STUDENT):
            enrolment.save()
        return active

    def from_lms():
        account = enrolled(User.objects.create_user("launched"))
        Person.objects.create(user=account, platform=Platform.objects.create(name="LMS"), sub="1")
        return account

    return {
        "in another course": lambda: join_other_course(active, outsider, Role.STUDENT) or active,
        "made by an administrator": lambda: enrolled(User.objects.create_user("stranger", OLD, WORD)),
        "another course's instructor": lambda: enrolled(outsider),
        "an administrator": lambda: enrolled(User.objects.create_superuser("root", OLD, WORD)),
        "a demoted colleague": demoted,
        "from an LMS": from_lms,
    }


@pytest.mark.parametrize(
    ("who", "is_renamed"),
    [
        ("in another course", True),
        ("made by an administrator", True),
        ("another course's instructor", False),
        ("an administrator", False),
        ("a demoted colleague", False),
        ("from an LMS", False),
    ],
)
def test_the_address_of_an_account_that_is_not_theirs_stays(save, unmanaged, who, is_renamed):
    account = unmanaged[who]()
    assert "Nothing was saved" in save(account, email=NEW).text
    save(account, last_name="Renamed")
    assert (account.email == NEW, account.last_name == "Renamed") == (False, is_renamed)


def test_an_assistant_corrects_nothing(save, listed, assistant, as_user):
    assert save(listed, as_user(assistant), email=NEW).status_code == 403
    assert listed.email == OLD


def test_a_corrected_address_gets_password_links(save, active, mailed_link):
    save(active, email=NEW)
    assert set_password(mailed_link(), "another long phrase")


def test_an_instructors_address_opens_nothing_once_the_student_is_on_another_staff(
    save, active, mailed_link, outsider
):
    save(active, email=NEW)
    early = mailed_link()
    assert signs_in("sim1")  # which says nothing of the address
    join_other_course(active, outsider)
    assert (set_password(early), mailed_link()) == (False, None)


def test_a_student_who_has_signed_in_with_the_address_keeps_getting_links(
    save, active, mailed_link, outsider
):
    save(active, email=NEW)
    join_other_course(active, outsider)
    assert signs_in(NEW)
    assert set_password(mailed_link(), "another long phrase")
    assert mailed_link()


def test_the_instructor_cannot_confirm_the_address_and_then_hand_the_account_back(
    save, active, mailed_link, get_link, outsider
):
    save(active, email=NEW)
    assert set_password(mailed_link(), "the instructor's phrase")
    assert set_password(get_link(active), "the student's phrase")
    join_other_course(active, outsider)
    assert mailed_link() is None


def test_a_page_left_open_does_not_undo_a_colleagues_correction(save, staff, course, listed):
    seen = staff.get(url("person", course, listed.pk)).context["form"].seen_version
    shown = {"student_number": "00123", "section": "A"}
    save(listed, email=NEW, **shown)
    page = save(listed, email=OLD, last_name="Uno", seen_version=seen, **shown)
    assert "Someone changed this" in text_of(page)
    assert (listed.email, page.context["form"]["last_name"].value()) == (NEW, "Uno")
