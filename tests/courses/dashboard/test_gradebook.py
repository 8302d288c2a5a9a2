import csv
import io
from datetime import UTC, datetime

import pytest
from django.contrib.auth.models import User
from openpyxl import load_workbook

from courses.embedded.sample import add_from_bank
from courses.models import Assignment, Status, Submission
from courses.reviews import overrides
from courses.submissions import extensions
from tests.courses.work import graded, waiting


@pytest.fixture
def export(as_user, assistant, instructor, course, student, classmate, exercise):
    """The student has full marks, 4 of 4, and so has the instructor. The classmate has sent nothing."""
    exercise.parts = "- {id: table, kind: lr-table, method: lr0, points: 4}"
    exercise.title = "Lists"
    exercise.save()
    graded(student, exercise)
    graded(instructor, exercise)
    User.objects.filter(pk=student.pk).update(first_name="Simulated", last_name="Å", email="s@example.org")
    student.enrolments.update(student_number="007", section="A")

    def download(layout):
        response = as_user(assistant).get(
            f"/dashboard/course/{course.pk}/gradebook/export/", {"layout": layout}
        )
        if layout == "xlsx":
            return list(load_workbook(io.BytesIO(response.content)).active.iter_rows())
        return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))

    return download


def test_the_export_has_each_student_and_no_staff(export):
    assert export("csv") == [
        ["Username", "Last name", "First name", "Student number", "Email", "Section", "Homework: Lists (4)",
         "Total (4)", "Per cent"],
        ["classmate", "", "", "", "", "", "", "0", "0"],
        ["student", "Å", "Simulated", "007", "s@example.org", "A", "4", "4", "100"],
    ]  # fmt: skip


def test_a_workbook_has_numbers_as_numbers_and_keeps_leading_zeros(export):
    assert [cell.value for cell in export("xlsx")[2]][3:] == ["007", "s@example.org", "A", 4, 4, 100]


def test_canvas_gets_its_five_columns_and_the_points_possible(export):
    assert export("canvas") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Homework"],
        ["Points Possible", "", "", "", "", "4"],
        ["classmate", "", "", "classmate", "", ""],
        ["Å, Simulated", "", "007", "student", "A", "4"],
    ]


def test_missing_work_is_no_grade_until_it_has_closed_for_that_student(export, instructor, classmate):
    assert [row[-1] for row in export("moodle")] == ["Homework", "-", "4"]
    Assignment.objects.update(due_at=datetime(2026, 1, 1, tzinfo=UTC))
    assert export("moodle")[1][-1] == "0"
    later = datetime(2199, 1, 1, tzinfo=UTC)
    extensions.extend(instructor, Assignment.objects.get(), [classmate.pk], due_at=later)
    assert export("moodle")[1][-1] == "-"


@pytest.mark.parametrize("status", [Status.WAITING, Status.FAILED])
def test_work_that_we_have_not_graded_is_no_zero(export, classmate, exercise, status):
    Submission.objects.filter(pk=waiting(classmate, exercise).pk).update(status=status)
    Assignment.objects.update(due_at=datetime(2026, 1, 1, tzinfo=UTC))
    assert (export("canvas")[2][-1], export("moodle")[1][-1]) == ("", "-")


@pytest.mark.parametrize("text", ["=1+1", "+a", "-> b", "@x", " =1", "\t=1"])
def test_cells_that_look_like_formulas_stay_text(export, classmate, text):
    Assignment.objects.update(title=text)
    classmate.enrolments.update(student_number=text)
    for layout in ("csv", "canvas", "moodle"):
        cells = [cell for row in export(layout) for cell in row if text in cell]
        assert [cell[0] for cell in cells] == ["'", "'"]
    cell = export("xlsx")[1][3]
    assert (cell.value, cell.data_type) == (text, "s")


def test_an_export_has_only_the_students_who_are_shown(as_user, instructor, course, export):
    text = as_user(instructor).get(f"/dashboard/course/{course.pk}/gradebook/export/", {"q": "007"}).text
    assert [line.split(",")[0] for line in text.splitlines()[1:]] == ["student"]


def test_any_course_title_makes_a_file_name(as_user, instructor, course):
    course.title = 'a/b "ü"\r\nX: y'
    course.save()
    response = as_user(instructor).get(f"/dashboard/course/{course.pk}/gradebook/export/")
    assert response["Content-Disposition"].endswith("a%20b%20%20%C3%BC%20%20%20X%20%20y%20grades.csv")


def test_the_page_finds_a_student_and_marks_an_override(
    as_user, instructor, course, classmate, export, exercise
):
    overrides.override(instructor, classmate, exercise, 0.625, "On paper.")
    page = as_user(instructor).get(f"/dashboard/course/{course.pk}/gradebook/", {"q": "CLASSM"})
    assert [row.enrolment.user for row in page.context["rows"]] == [classmate]
    assert "2.5</a><sup>O</sup>" in page.text


def test_no_two_columns_share_a_title(export, course):
    for title in ("Homework", "Homework #2"):
        add_from_bank(course.assignments.create(title=title), "nested-lists")
    assert len(set(export("canvas")[0][5:])) == 3
