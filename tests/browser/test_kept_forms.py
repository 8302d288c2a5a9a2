"""Typed text in any other form survives, and a press of a button counts once."""

import pytest
from playwright.sync_api import expect

from tests.browser.pages import add_part, cell, open_exercise, press, sign_in, submit, violations
from tests.demo import query

pytestmark = pytest.mark.browser


def end_session(page):
    page.context.clear_cookies(name="parsegrade_session")


def sign_in_here(page, demo, username):
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(demo.passwords[username])
    with page.expect_navigation():
        page.keyboard.press("Enter")


def count(demo, table, condition):
    return query(demo.data, f"SELECT COUNT(*) FROM {table} WHERE {condition}")[0][0]


@pytest.fixture
def student(visit):
    page = visit("student", width=375, height=700)
    open_exercise(page, "Nested lists")
    cell(page, 1, "x").fill("s1")
    submit(page, " of 4")
    page.locator("#history a").first.click()
    page.locator("#review summary").click()
    return page


@pytest.fixture
def editor(visit, demo):
    page = visit("instructor", width=1440)
    page.goto(f"{demo.url}dashboard/course/1/assignments/")
    press(page.get_by_role("region", name="Homework: bottom-up parsing"), "Write an exercise")
    return page


def test_a_review_message_outlives_the_session_and_is_sent_once(student, demo, screenshot):
    message = student.get_by_label("What should the staff look at")
    message.fill("Please look at row 1.")
    end_session(student)
    press(student, "Send to the staff")
    expect(student.locator(".offer")).to_contain_text(
        "You were signed out, so that was not saved. This browser keeps"
    )
    screenshot(student, "signed-out")
    sign_in_here(student, demo, "student")
    expect(message).to_have_value("Please look at row 1.")
    expect(student.locator(".offer")).to_be_in_viewport()
    assert not violations(student)
    screenshot(student, "message-given-back")

    student.get_by_role("button", name="Send to the staff").dblclick()
    expect(student.locator("#review")).to_contain_text("Waiting for the staff")
    student.reload()
    expect(message).to_have_value("")
    assert count(demo, "courses_comment", "text = 'Please look at row 1.'") == 1


def test_text_outlives_a_form_that_a_second_sign_in_has_expired(student, demo):
    message = student.get_by_label("What should the staff look at")
    message.fill("Typed before signing in again.")
    end_session(student)
    sign_in(student.context.new_page(), demo, "student")
    press(student, "Send to the staff")
    expect(student.get_by_role("heading")).to_have_text("That form has expired")
    press(student, "Back to the form")
    expect(message).to_have_value("Typed before signing in again.")


def test_a_new_exercise_outlives_a_refusal_and_the_session_with_its_parts(editor, demo, screenshot):
    editor.get_by_label("Title").fill("Kept blocks")
    editor.get_by_label("Grammar", exact=True).fill("S -> a S b | c")
    add_part(editor, "classify").get_by_label("Ask for evidence").check()
    trace = add_part(editor, "lr-trace")
    trace.get_by_label("Method").select_option("SLR(1)")
    trace.get_by_label("Input").fill("a z b")
    press(editor, "Save")
    expect(trace.get_by_role("alert")).to_contain_text("“z”")
    expect(editor.locator(".offer")).to_have_count(0)
    trace.get_by_label("Input").fill("a c b")
    end_session(editor)
    press(editor, "Save")
    sign_in_here(editor, demo, "instructor")

    expect(editor.get_by_label("Title")).to_have_value("Kept blocks")
    expect(editor.get_by_label("Ask for evidence")).to_be_checked()
    expect(trace.get_by_label("Input")).to_have_value("a c b")
    expect(editor.locator("#preview")).to_contain_text("SLR(1)")
    screenshot(editor, "exercise-given-back")
    url = editor.url
    editor.get_by_role("button", name="Save", exact=True).dblclick()
    expect(editor.get_by_text("Saved “Kept blocks”.")).to_be_visible()
    assert count(demo, "courses_exercise", "title = 'Kept blocks' AND parts LIKE '%a c b%'") == 1
    editor.goto(url)
    expect(editor.get_by_label("Title")).to_have_value("")


def test_text_that_was_given_back_can_be_discarded_and_brought_back(editor):
    title = editor.get_by_label("Title")
    title.fill("Half written")
    add_part(editor, "classify")
    editor.reload()
    press(editor, "Discard it")
    expect(title).to_have_value("")
    expect(editor.locator(".part-row")).to_have_count(0)
    press(editor, "Bring it back")
    expect(title).to_have_value("Half written")
    expect(editor.locator(".part-row")).to_have_count(1)
    press(editor, "Discard it")
    editor.reload()
    expect(title).to_have_value("")
    expect(editor.locator(".offer")).to_have_count(0)


def test_kept_text_does_not_undo_what_a_colleague_saved_meanwhile(visit, demo):
    pages = [visit("instructor"), visit("instructor")]
    for page, title in zip(pages, ("Mine", "Theirs"), strict=True):
        page.goto(f"{demo.url}dashboard/courses/exercise/2/change/")
        page.get_by_label("Title").fill(title)
    mine, theirs = pages
    press(theirs, "Save")
    expect(theirs.get_by_text("Saved “Theirs”")).to_be_visible()
    mine.reload()
    expect(mine.get_by_label("Title")).to_have_value("Mine")
    press(mine, "Save")
    expect(mine.locator("[data-conflict]")).to_contain_text("Theirs")
    assert count(demo, "courses_exercise", "title = 'Theirs'") == 1


def test_a_double_click_and_a_reload_make_one_token_and_show_it(visit, demo):
    page = visit("student")
    press(page, "API tokens")
    page.get_by_label("What is it for?").fill("Once")
    page.get_by_role("button", name="Make token").dblclick()
    expect(page.get_by_text("Authorization: Bearer")).to_be_visible()
    expect(page.get_by_label("What is it for?")).to_have_value("")
    page.reload()
    expect(page.get_by_text("That token was made already")).to_be_visible()
    assert count(demo, "api_token", "name = 'Once'") == 1
