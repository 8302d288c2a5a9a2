import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import cell, marked, open_exercise, part

pytestmark = pytest.mark.browser


def start_drill(page):
    before = page.url
    page.get_by_role("button", name="Another one like this").click()
    page.wait_for_url(lambda url: url != before)
    expect(page.get_by_role("button", name="Check")).to_be_visible()
    page.wait_for_load_state()
    return page.locator(".rules").inner_text()


def test_a_student_practises_on_one_new_grammar_after_another(visit, screenshot):
    page = visit("student")
    open_exercise(page, "Nested lists")
    grammars = {page.locator(".rules").inner_text(), start_drill(page)}
    cell(part(page, 0), 1, "$").fill("r1")
    page.get_by_role("button", name="Check").click()
    expect(page.locator("#result")).to_contain_text("of 4")
    expect(marked(part(page, 0), "wrong").first).to_be_visible()
    page.get_by_text("Show the solution").click()
    expect(page.locator(".solution").first).to_contain_text("acc")
    screenshot(page, "drill")
    assert len(grammars | {start_drill(page)}) == 3


def test_a_drills_tree_is_drawn_as_it_is_typed(visit):
    page = visit("student")
    open_exercise(page, "Handles")
    start_drill(page)
    with page.expect_response(re.compile(r"/drills/\d+/preview/0/")):
        part(page, 0).locator("textarea").fill("S(a)")
    expect(part(page, 0).locator(".sketch img")).to_be_visible()
