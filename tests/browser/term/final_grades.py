"""The end of term. The grades, worked out by hand:

Student  Nested lists (4)        FIRST sets (2)            Own grammar (3)  Total (9)
1        3.95, by the override   2, after the regrade      3                8.95
2        4 less 25% = 3          2, not lowered            3                8
3        nothing                 nothing                   nothing          0
4        4, with the extension   2, the collected draft    nothing          6
"""

import csv
import io
import json
from datetime import timedelta

from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser.pages import press
from tests.browser.term.cast import LISTS, OWN, SETS, says, shown, tab

PEOPLE = [
    ["sim1@example.edu", "Student 1", "Simulated", "001", "sim1@example.edu", "Lab 1"],
    ["sim2@example.edu", "Student 2", "Simulated", "002", "sim2@example.edu", "Lab 1"],
    ["sim3@example.edu", "Student 3", "Simulated", "003", "sim3@example.edu", "=Lab 2"],
    ["joiner", "Student 4", "Simulated", None, "sim4@example.edu", None],
]
POINTS = [[3.95, 2, 3, 8.95, 99.44], [3, 2, 3, 8, 88.89], [None, None, None, 0, 0], [4, 2, None, 6, 66.67]]


def read_the_gradebook(term):
    page = term.lecturer
    tab(page, "Gradebook")
    rows = [["8.95", "3.95O", "2", "3"], ["8", "3L", "2", "3"], ["0", "–", "–", "–"], ["6", "4", "2", "–"]]
    for number, cells in enumerate(rows, 1):
        expect(page.get_by_role("row", name=f"Student {number}").get_by_role("cell")).to_have_text(cells)
    term.look(page, "gradebook")
    for student, total in ((term.first, "8.95 of 9"), (term.second, "8 of 9"), (term.joiner, "6 of 9")):
        press(student, "Parsegrade")
        says(student, total)
    term.look_as_student(term.first, "final-grades")


def export_a_workbook_and_a_csv_file(term):
    sheet = load_workbook(io.BytesIO(_download(term.lecturer, "Excel"))).active
    header, *rows = ([None if each == "" else each for each in row] for row in sheet.values)
    exercises = [f"Homework: {LISTS} (4)", f"Homework: {SETS} (2)", f"Homework: {OWN} (3)"]
    assert header[6:] == [*exercises, "Total (9)", "Per cent"]
    assert rows == [person + points for person, points in zip(PEOPLE, POINTS, strict=True)]
    assert sheet["F4"].data_type == "s"

    csv_header, *rows = _table(term.lecturer, "CSV")
    assert csv_header == header
    assert [row[0] for row in rows] == [person[0] for person in PEOPLE]
    assert [[float(each) if each else None for each in row[6:]] for row in rows] == POINTS
    assert rows[2][5] == "'=Lab 2"


def export_for_canvas_and_moodle(term):
    header, *rows = _table(term.lecturer, "For Canvas")
    assert header == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Homework"]
    assert [(row[0], row[2], float(row[5])) for row in rows] == [
        ("Points Possible", "", 9),
        ("Student 1, Simulated", "001", 8.95),
        ("Student 2, Simulated", "002", 8),
        ("Student 3, Simulated", "003", 0),
        ("Student 4, Simulated", "", 6),
    ]
    header, *rows = _table(term.lecturer, "For Moodle")
    assert header == ["First name", "Last name", "ID number", "Email address", "Username", "Homework"]
    totals = {"sim1@example.edu": 8.95, "sim2@example.edu": 8, "sim3@example.edu": 0, "sim4@example.edu": 6}
    assert {row[3]: float(row[5]) for row in rows} == totals


def export_and_erase_a_student(term):
    page = term.lecturer
    press(page, "Simulated Student 1")
    term.look(page, "student")
    press(page, "Export or erase data")
    data = _download(page, "Export as JSON").decode()
    assert len(json.loads(data)["submissions"]) == 4
    assert "slip of the pen" in data
    assert "sim2@example.edu" not in data
    page.get_by_label("Type the username").fill("sim1@example.edu")
    term.look(page, "erase")
    press(page, "Erase for good")
    tab(page, "Gradebook")
    expect(page.locator("td.total")).to_have_text(["8", "0", "6"])
    tab(page, "Audit trail")
    expect(page.locator(".listing")).not_to_contain_text("Student 1")
    term.first.reload()
    expect(term.first.get_by_role("heading", name="Sign in")).to_be_visible()


def copy_the_course(term):
    page, due = term.lecturer, term.due + timedelta(weeks=26)
    tab(page, "People")
    press(page, "Copy the course to the next term")
    page.get_by_label("New first date").fill(f"{due:%Y-%m-%d}")
    term.look(page, "copy")
    press(page, "Copy the course")
    expect(page.get_by_role("heading", name="0 students")).to_be_visible()
    tab(page, "Assignments")
    says(page, f"Due {shown(due)}")
    expect(page.locator(".listing td:first-child")).to_have_text([LISTS, SETS, f"{OWN} varied"])
    expect(page.get_by_role("link", name="Variants")).to_have_count(1)


def _download(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button, exact=True).click()
    return download.value.path().read_bytes()


def _table(page, button):
    return list(csv.reader(_download(page, button).decode("utf-8-sig").splitlines()))
