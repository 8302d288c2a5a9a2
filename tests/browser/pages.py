"""What a user does on the pages."""

from playwright.sync_api import expect


def sign_in(page, demo, username):
    page.goto(demo.url)
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(demo.passwords[username])
    page.keyboard.press("Enter")
    page.wait_for_url(lambda url: "/sign-in/" not in url)  # staff land on the dashboard


def open_exercise(page, title):
    page.get_by_role("link", name="Parsegrade").click()
    page.get_by_role("link", name=title, exact=True).click()
    page.wait_for_load_state()


def part(page, index):
    return page.locator(f'[data-part="{index}"]')


def cell(scope, row, column):
    return scope.get_by_label(f"Row {row}, column {column}", exact=True)


def grid_values(scope):
    rows = "rows => rows.map(row => [...row.querySelectorAll('input, textarea')].map(input => input.value))"
    return scope.locator("[data-grid] tbody tr").evaluate_all(rows)


def paste(page, field, text):
    field.click()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def submit(page, expected):
    with page.expect_response("**/submit/"):
        page.get_by_role("button", name="Submit").click()
    expect(page.locator("#result")).to_contain_text(expected)


def marked(scope, mark):
    return scope.locator(f"[data-mark={mark}]")
