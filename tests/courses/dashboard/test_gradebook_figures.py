"""Who is in the gradebook, how its figures round and add up, and what it says of work that has no score."""

import csv
import io

import pytest

from courses.models import Assignment, Counts, Role, Status, Submission
from courses.reviews import overrides
from tests.courses.api.calls import Program
from tests.courses.conftest import enrolled
from tests.courses.submissions.test_points_kept import words
from tests.courses.work import SPOILED, graded, waiting


@pytest.fixture
def page(as_user, instructor, course):
    client = as_user(instructor)
    return lambda path="", **query: client.get(f"/dashboard/course/{course.pk}/gradebook/{path}", query)


@pytest.fixture
def export(page):
    return lambda **query: list(csv.reader(io.StringIO(page("export/", **query).content.decode("utf-8-sig"))))


@pytest.fixture
def api(instructor, course):
    program = Program(instructor, course, "instructor")
    return lambda **query: program.read(f"courses/{course.pk}/gradebook", **query)["items"]


@pytest.fixture
def sections(course):
    for username, section in {"a1": "A", "a2": "B", "a3": "AB", "a4": "Lab A", "a5": ""}.items():
        enrolled(course, Role.STUDENT, username).enrolments.update(section=section)


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({"section": "A"}, ["a1"]),
        ({"q": "A"}, ["a1"]),
        ({"q": " a "}, ["a1"]),
        ({"q": "Lab A"}, ["a4"]),
        ({"section": "B", "q": "a"}, ["a2"]),
        ({"section": "Lab"}, []),
    ],
)
def test_a_section_is_chosen_exactly(page, export, sections, query, found):
    assert [row.enrolment.user.username for row in page(**query).context["rows"]] == found
    assert [row[0] for row in export(**query)[1:]] == found


def test_the_api_chooses_a_section_exactly(api, sections):
    assert [row["username"] for row in api(section="A")] == ["a1"]


def test_halves_round_up_and_cells_add_up_to_the_total(
    as_user, page, export, api, instructor, student, assignment
):
    for title in "AB":
        exercise = assignment.exercises.create(
            title=title, grammar="S -> a", parts="- {id: sets, kind: first, points: 5}"
        )
        overrides.override(instructor, student, exercise, 0.945, "4.725 points")
    assert export()[1][-4:] == ["4.73", "4.73", "9.46", "94.6"]
    assert (export(layout="canvas")[2][-1], export(layout="moodle")[1][-1]) == ("9.46", "9.46")
    assert "9.46 4.73O4.73O" in words(page())
    assert "9.46 of 10" in words(as_user(student).get("/"))
    (row,) = api()
    assert (row["earned"], [each["earned"] for each in row["exercises"]]) == (9.46, [4.73, 4.73])


def ungraded(student, exercise, status):
    submission = waiting(student, exercise)
    Submission.objects.filter(pk=submission.pk).update(status=status)
    return submission


@pytest.mark.parametrize("has_earlier_score", [False, True])
@pytest.mark.parametrize("status", [Status.WAITING, Status.FAILED])
def test_work_without_a_score_is_named_wherever_a_total_lacks_it(
    as_user, page, export, api, student, classmate, exercise, status, has_earlier_score
):
    if has_earlier_score:
        graded(student, exercise, SPOILED)
    submission = ungraded(student, exercise, status)
    assert "The total of 1 student lacks work that is not graded yet." in words(page())
    assert "The total of 1 student" not in words(page(q="classmate"))
    assert f'{submission.pk}/change/">{status}</a>' in page().text
    header, others, own = export()
    assert (header[-1], others[-1]) == ("Not graded yet, so not in the total", "")
    assert own[-1] == f"{header[6]}: {status}"
    assert (export(layout="canvas")[3][-1], export(layout="moodle")[2][-1]) == ("", "-")
    assert [(row["is_complete"], row["exercises"][0]["ungraded"]) for row in api()] == [
        (True, None),
        (False, status),
    ]
    assert ("being graded" if status == Status.WAITING else "grading failed") in as_user(student).get(
        "/"
    ).text


@pytest.mark.parametrize("reason", ["full marks", "later attempt", "override", "final score"])
def test_a_failure_that_cannot_change_the_grade_is_not_reported(api, instructor, student, exercise, reason):
    failed = ungraded(student, exercise, Status.FAILED)
    if reason == "full marks":
        graded(student, exercise)
    elif reason == "later attempt":
        Assignment.objects.update(counts=Counts.LAST)
        graded(student, exercise, SPOILED)
    else:
        overrides.override(
            instructor, student, exercise, 0.5, "By hand", failed if reason == "override" else None
        )
    assert api()[0]["is_complete"]
