"""Open edX's own platform code, the real service, and Chromium with third-party cookies blocked."""

import time

import pytest
from playwright.sync_api import expect

from tests.browser.pages import sign_in

pytestmark = [pytest.mark.lms, pytest.mark.browser]

STRICT = "Blocks, with accepting as a reduction"


def eventually(read, expected):
    deadline = time.monotonic() + 300
    while (found := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.3)
    assert found == expected


def framed(context, url):
    page = context.new_page()
    page.goto(url)
    return page, page.frame_locator("iframe")


def answer(scope, exercise, choice, expected):
    scope.get_by_role("link", name=exercise, exact=True).click()
    scope.get_by_text("yes", exact=True).wait_for()
    scope.locator("body").evaluate("() => document.readyState === 'complete' || new Promise(f => onload = f)")
    scope.get_by_label(choice, exact=True).check()
    expect(scope.locator("#draft-status")).to_have_text("Draft saved")
    scope.get_by_role("button", name="Submit").click()
    expect(scope.locator("#result")).to_contain_text(expected)


@pytest.fixture(scope="module")
def admin(browse, site, open_edx):
    """The administrator's page, once they have registered the platform."""
    page = browse().new_page()
    sign_in(page, site, "admin")
    details = page.request.get(f"{open_edx}/details/").json()
    page.goto(f"{site.url}dashboard/lti/platform/add/")
    for name, value in {
        "name": "Open edX",
        "issuer": open_edx,
        "client_id": details["client_id"],
        "deployments": details["deployment_id"],
        "login_url": details["oidc_callback"],
        "token_url": details["token_url"],
        "keys_url": details["keyset_url"],
    }.items():
        page.locator(f"#id_{name}").fill(value)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#result_list")).to_contain_text(details["client_id"])
    return page


@pytest.fixture(scope="module")
def teacher(browse, site, open_edx, admin):
    """The instructor's browser, once they have tied the course and deep-linked an assignment."""
    admin.goto(f"{site.url}dashboard/course/1/lms/")
    admin.get_by_role("button", name="Get a code").click()
    _, frame = framed(context := browse(), f"{open_edx}/studio/")
    frame.get_by_label("Code").fill(admin.locator("#code").inner_text())
    frame.get_by_role("button", name="Use that course").click()
    frame.get_by_role("radio", name="Bottom-up parsing").check()
    frame.get_by_role("button", name="Add to the LMS").click()
    expect(frame.get_by_text("successfully saved")).to_be_visible()
    return context


@pytest.fixture
def in_the_lms(open_edx, admin):
    """A student's points and maximum as the platform stores them, and the fraction in its gradebook."""

    def read(name):
        grades = admin.request.get(f"{open_edx}/grades/").json()
        return grades["scores"].get(name), grades["gradebook"].get(name)

    return read


def test_grade_reaches_the_platform_and_a_regrade_changes_it(
    browse, open_edx, teacher, in_the_lms, screenshot
):
    student = browse()
    page, frame = framed(student, f"{open_edx}/unit/student-1/")
    expect(frame.get_by_role("heading", name="Bottom-up parsing")).to_be_visible()
    expect(frame.get_by_text("Top-down parsing")).to_have_count(0)
    keeps_ordinary_cookies = (
        "() => (document.cookie = 'a=1; SameSite=None; Secure', /\\ba=1/.test(document.cookie))"
    )
    assert not frame.locator("body").evaluate(keeps_ordinary_cookies)
    screenshot(page, "lms-launch")

    _, second = framed(student, f"{open_edx}/unit/student-1/")
    answer(second, "Blocks", "yes", "Full marks: 1 of 1")
    page.bring_to_front()
    answer(frame, STRICT, "yes", "0 of 1")  # the grammar is LR(0) in the Dragon Book's convention alone
    eventually(lambda: in_the_lms("student-1"), ([1, 6], 1 / 6))
    student.close()  # nothing below depends on a live launch

    page, frame = framed(teacher, f"{open_edx}/unit/teacher/")
    expect(frame.get_by_role("link", name="Dashboard")).to_be_visible()
    tool = page.frame("tool")
    dashboard = tool.url.partition("/lti/")[0] + "/dashboard"
    tool.goto(f"{dashboard}/courses/exercise/1/change/")
    frame.locator("[name=convention]").select_option("dragon")
    with tool.expect_navigation():
        frame.get_by_role("button", name="Save", exact=True).click()
    tool.goto(f"{dashboard}/course/1/exercises/1/regrade/")
    frame.get_by_role("button", name="Preview the changes").click()
    frame.get_by_role("button", name="Regrade now").click()
    expect(frame.get_by_text("Finished", exact=True)).to_be_visible()  # until then the page may reload itself
    eventually(lambda: in_the_lms("student-1"), ([2, 6], 2 / 6))

    tool.goto(f"{dashboard}/course/1/lms/")
    row = frame.get_by_role("row").filter(has_text="Simulated student 1")
    row.get_by_role("button", name="Resend").click()  # Open edX refuses a timestamp that it has seen
    expect(frame.get_by_text("Grades queued to be sent again: 1.")).to_be_visible()
    eventually(lambda: tool.goto(tool.url) and row.locator(".badge").inner_text(), "Delivered")
    screenshot(page, "lms-grades")


def test_roster_comes_from_the_platform(site, admin, teacher):
    admin.goto(f"{site.url}dashboard/course/1/lms/")
    admin.get_by_role("button", name="Read the roster now").click()
    expect(admin.get_by_role("heading", name="Connected to")).to_be_visible()
    eventually(lambda: "The LMS lists 4:" in admin.request.get(admin.url).text(), True)


def test_browser_that_keeps_no_cookies_in_frames_goes_on_in_a_new_tab(
    browse, open_edx, teacher, in_the_lms, screenshot
):
    student = browse(has_partitions=False)
    page, frame = framed(student, f"{open_edx}/unit/student-2/")
    expect(frame.get_by_role("heading", name="One more step")).to_be_visible()
    screenshot(page, "lms-new-tab")
    with student.expect_page() as opened:
        frame.get_by_role("link", name="Open in a new tab").click()
    answer(opened.value, "Blocks", "yes", "Full marks: 1 of 1")
    eventually(lambda: in_the_lms("student-2"), ([1, 6], 1 / 6))
    student.close()


def test_grading_goes_on_while_the_platform_hangs_and_the_grade_survives_a_restart(
    browse, site, open_edx, teacher, in_the_lms
):
    student = browse()
    page, frame = framed(student, f"{open_edx}/unit/student-3/")
    page.request.get(f"{open_edx}/switch/?down")
    answer(frame, "Blocks", "yes", "Full marks: 1 of 1")
    page.reload()
    answer(frame, "Blocks", "no", "0 of 1")
    student.close()
    site.stop()  # and with it the broker, which keeps nothing
    assert in_the_lms("student-3") == (None, None)
    teacher.request.get(f"{open_edx}/switch/?up")
    site.start_again()
    eventually(lambda: in_the_lms("student-3"), ([1, 6], 1 / 6))


def test_site_that_is_not_registered_cannot_frame_a_launch(open_edx, teacher):
    page = teacher.new_page()
    with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
        page.goto(f"{open_edx.replace('localhost', '127.0.0.1')}/unit/teacher/")
    expect(page.frame_locator("iframe").get_by_text("Bottom-up parsing")).to_have_count(0)
