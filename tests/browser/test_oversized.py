import json
import sqlite3
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.browser.pages import grid_values, open_exercise, press, submit, violations
from tests.demo import query
from tests.lecture_tables import NESTED_LISTS, ROWS

pytestmark = pytest.mark.browser

_NEWEST = (
    "WHERE student_id = (SELECT id FROM auth_user WHERE username = 'student') ORDER BY saved_at DESC LIMIT 1"
)


def with_draft(page, demo, text):
    """No one could type these, so they are written over a saved draft."""
    open_exercise(page, "Nested lists")
    page.locator("[data-part] :is(td input, textarea)").first.fill("s1")
    expect(page.get_by_text("Draft saved")).to_be_visible()
    with closing(sqlite3.connect(demo.data / "parsegrade.sqlite3", timeout=30)) as database, database:
        newest = f"(SELECT id FROM courses_draft {_NEWEST})"
        database.execute(
            f"UPDATE courses_draft SET answers = ? WHERE id = {newest}", [json.dumps({"table": text})]
        )
    page.reload()


def stored(demo):
    return json.loads(query(demo.data, f"SELECT answers FROM courses_draft {_NEWEST}")[0][0])["table"]


def test_an_oversized_draft_is_edited_in_a_box_and_returns_to_its_table(visit, demo, screenshot):
    page, text = visit("student"), NESTED_LISTS + "".join(f"{row},,,,,,,\n" for row in range(10, 20_010))
    with_draft(page, demo, text)
    box = page.get_by_label("Answer to part 1")
    box.press("ControlOrMeta+End")
    page.keyboard.type("more")
    expect(page.get_by_text("Draft saved")).to_be_visible()
    assert stored(demo) == text + "more"
    submit(page, "could not read")
    screenshot(page, "oversized-box")
    box.fill(NESTED_LISTS)
    submit(page, "Full marks")
    expect(page.get_by_text("You have edited since.")).to_be_hidden()
    page.reload()
    assert grid_values(page) == ROWS


def test_a_draft_too_long_for_a_box_is_paged_and_submitted_whole(visit, demo, screenshot):
    page, text = visit("student", width=375), NESTED_LISTS + f"10,{'s' * 200},,,,,,\n" * 4_000
    with_draft(page, demo, text)
    press(page, "Last")
    submit(page, "could not read")
    assert stored(demo) == text
    assert violations(page) == []
    page.locator("[data-as-text]").scroll_into_view_if_needed()
    screenshot(page, "oversized-pages")
    press(page, "Edit the whole text")
    assert page.get_by_label("Answer to part 1").input_value() == text
