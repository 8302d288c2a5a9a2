"""From an empty site to a class that can sign in, and on to the next term."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.pages import PATIENCE_MS, press, sign_in, violations, watch_for_faults
from tests.demo import COMMAND, Service

pytestmark = [pytest.mark.browser, pytest.mark.term]

WORD = "correct horse battery"
ROSTER = "\n".join(
    [
        "Class list;;;",
        "Student ID;Name;E-mail;Section",
        *(f"0010{n};Student {n}, Simulated;sim{n}@example.edu;Lab {n % 2 + 1}" for n in range(1, 7)),
        "00107;Student 7, Simulated;joined@example.edu;Lab 1",
        "00108;Student 8, Simulated;no address;Lab 1",
        "Total: 8",
    ]
)


def test_a_lecturer_sets_up_a_course_on_an_empty_site(browser, tmp_path, screenshot):
    faults = []

    def new_page(**options):
        context = browser.new_context(viewport={"width": 1280, "height": 1000}, **options)
        context.set_default_timeout(PATIENCE_MS)
        watch_for_faults(context, faults)
        return context.new_page()

    def check(student, name):
        screenshot(student, name)
        assert not violations(student)

    with Service(tmp_path / "site", command=(*COMMAND, "serve")) as site:
        page = new_page(timezone_id="Europe/Berlin")
        sign_in(page, site, "admin")
        expect(page.locator("[name=time_zone]")).to_have_value("Europe/Berlin")
        page.locator("[name=title]").fill("Compilers")
        screenshot(page, "first-course")
        page.locator("[name=_save]").click()
        press(page, "Switch on")
        people = page.url

        student = new_page()
        student.goto(site.url)
        check(student, "sign-in")
        press(student, "Join with a code")
        student.get_by_label("Join code").fill(page.locator(".join-code").inner_text())
        check(student, "join")
        press(student, "Continue")
        typed = {"last_name": "Simulated joiner", "email": "joined@example.edu", "username": "joiner"}
        for name, text in (typed | {"password1": WORD, "password2": WORD}).items():
            student.locator(f"[name={name}]").fill(text)
        check(student, "new-account")
        press(student, "Make my account and join")
        expect(student.get_by_role("status")).to_have_text("You have joined Compilers.")
        check(student, "joined")

        press(page, "Import a roster")
        file = {"name": "class.csv", "mimeType": "text/csv", "buffer": ROSTER.encode("utf-16")}
        page.get_by_label("Roster file").set_input_files(file)
        screenshot(page, "roster")
        press(page, "Preview")
        press(page, "Import")
        expect(page.get_by_role("alert")).to_contain_text("Nothing was imported")
        screenshot(page, "roster-preview")
        page.get_by_label("Leave out row 10").check()
        page.get_by_label("Row 9 is").select_option("same")
        press(page, "Import")
        expect(page.get_by_role("heading", name="7 students")).to_be_visible()
        screenshot(page, "people")

        press(page, "Password links")
        screenshot(page, "password-links")
        with page.expect_popup() as opened:
            press(page, "Slips to print")
        expect(opened.value.locator("section")).to_have_count(6)
        screenshot(opened.value, "slips")
        link = opened.value.locator("section code").nth(1).inner_text()
        student = new_page()
        student.goto(link)
        for name in ("new_password1", "new_password2"):
            student.locator(f"[name={name}]").fill(WORD)
        check(student, "set-password")
        press(student, "Set it and sign in")
        expect(student.get_by_role("heading", name="Compilers")).to_be_visible()
        student.goto(link)
        check(student, "dead-link")
        press(student, "Get a new link")
        check(student, "forgotten")

        page.goto(people)
        press(page, "Manage sim1@example.edu")
        screenshot(page, "person")
        press(page, "Export or erase their data")
        with page.expect_download() as download:
            press(page, "Export as JSON")
        assert json.loads(download.value.path().read_text())["enrolment"][0]["student_number"] == "00101"
        page.get_by_label("Type the username").fill("sim1@example.edu")
        screenshot(page, "student-data")
        press(page, "Erase for good")
        expect(page.get_by_role("heading", name="6 students")).to_be_visible()
        student.goto(site.url)
        expect(student.get_by_role("heading", name="Sign in")).to_be_visible()

        press(page, "Add a person")
        page.get_by_label("Email address").fill("colleague@example.edu")
        page.get_by_label("Name", exact=True).fill("Simulated colleague")
        page.get_by_label("Role").select_option("instructor")
        screenshot(page, "add-person")
        press(page, "Add")
        press(page, "Get a password link")
        expect(page.locator(".secret")).to_contain_text(f"{site.url}key/")
        screenshot(page, "password-link")

        page.goto(people)
        press(page, "Copy the course to the next term")
        screenshot(page, "copy-course")
        press(page, "Copy the course")
        expect(page.get_by_role("heading", name="0 students")).to_be_visible()
    assert faults == []
