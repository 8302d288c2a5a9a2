"""Until a regrade, points earned stay as they are. FIRST(S) is { a, b }, so { a } earns half."""

import csv
import io
import re
import secrets
from importlib import import_module

import pytest
from django.apps import apps
from django.utils.html import strip_tags

from courses.models import Grade, Override
from courses.reviews import overrides
from courses.submissions import grades
from courses.submissions.attempts import hand_in
from courses.submissions.grading import grade_submission
from tests.courses.api.calls import Program
from tests.courses.regrades import regraded

HALF, RIGHT = "FIRST(S) = { a }", "FIRST(S) = { a, b }"
SETS = "- {id: sets, kind: first, points: %s}\n"
FOLLOW = "- {id: follow, kind: follow, points: 10}\n"
EDITS = [(SETS % 20, 20), (SETS % 7, 7), (SETS % 3, 3), (SETS % 10 + FOLLOW, 20)]


@pytest.fixture
def exercise(assignment):
    return assignment.exercises.create(title="First", grammar="S -> a c | b", parts=SETS % 10)


def answer(student, exercise, text):
    submission = hand_in(student, exercise.current, {"sets": text}, secrets.token_hex())
    grade_submission(submission.pk)
    return submission


def edit(exercise, parts):
    exercise.parts = parts
    exercise.save()


def earned(student, exercise):
    return pytest.approx(grades.totals(exercise.assignment)[student.pk].points)


def words(response):
    return re.sub(r"\s+", " ", strip_tags(response.text))


@pytest.mark.parametrize(("parts", "points"), EDITS)
def test_an_edit_moves_no_points_on_a_page_in_an_export_or_in_the_api(
    as_user, course, instructor, student, exercise, parts, points
):
    submission = answer(student, exercise, HALF)
    edit(exercise, parts)
    own, staff = as_user(student), as_user(instructor)
    for response in (
        own.get("/"),
        own.get(exercise.get_absolute_url()),
        own.get(submission.get_absolute_url()),
        staff.get("/dashboard/courses/submission/"),
        staff.get(f"/dashboard/courses/submission/{submission.pk}/change/"),
        staff.get(f"/dashboard/course/{course.pk}/students/{student.pk}/"),
    ):
        assert f" 5 of {points}" in words(response)
    export = staff.get(f"/dashboard/course/{course.pk}/gradebook/export/").content.decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(export)))[1][-3:-1] == ["5", "5"]
    program = Program(instructor, course, "instructor")
    result = program.read(f"submissions/{submission.pk}/result")
    assert (result["earned"], result["points"]) == (5, points)
    assert result["score"] * points == pytest.approx(5)
    assert program.read(f"courses/{course.pk}/gradebook")["items"][0]["earned"] == 5
    assert earned(student, exercise) == 5


def test_removing_a_blank_part_pays_nothing_until_the_regrade(instructor, student, exercise):
    edit(exercise, SETS % 10 + FOLLOW)
    answer(student, exercise, RIGHT)
    edit(exercise, SETS % 20)
    assert earned(student, exercise) == 10
    regraded(instructor, exercise)
    assert earned(student, exercise) == 20


@pytest.mark.parametrize("is_final", [True, False])
def test_an_override_keeps_its_points_until_it_is_set_again(instructor, student, exercise, is_final):
    submission = answer(student, exercise, HALF)
    subject = None if is_final else submission
    overrides.override(instructor, student, exercise, 0.7, "Nearly", subject)
    edit(exercise, SETS % 20)
    assert earned(student, exercise) == 7
    regraded(instructor, exercise)
    assert earned(student, exercise) == 7
    overrides.override(instructor, student, exercise, 0.7, "Nearly", subject)
    assert earned(student, exercise) == 14


def test_the_best_attempt_is_the_one_with_most_points(student, exercise):
    answer(student, exercise, RIGHT)
    edit(exercise, SETS % 30)
    better = answer(student, exercise, HALF)
    assert Grade.objects.get().submission == better
    assert earned(student, exercise) == 15


@pytest.mark.parametrize(("never_lowers", "points"), [(True, 5), (False, 2)])
def test_never_lowering_goes_by_points(instructor, student, exercise, never_lowers, points):
    answer(student, exercise, HALF)
    edit(exercise, SETS % 4)
    regraded(instructor, exercise, never_lowers)
    assert earned(student, exercise) == points


def test_an_upgrade_keeps_the_points_that_were_last_shown(instructor, student, classmate, exercise):
    """The earlier release showed half of today's 20 points."""
    answer(student, exercise, HALF)
    overrides.override(instructor, classmate, exercise, 0.7, "On paper")
    edit(exercise, SETS % 20)
    Override.objects.update(out_of=0)
    import_module("courses.migrations.0007_points_kept").keep_points(apps, None)
    edit(exercise, SETS % 40)
    assert (earned(student, exercise), earned(classmate, exercise)) == (10, 14)


@pytest.mark.parametrize(("today", "is_sent_first", "points"), [(4, False, 2), (4, True, 5), (20, False, 5)])
def test_a_page_left_open_earns_no_more_than_it_showed_nor_than_a_fresh_one(
    student, exercise, today, is_sent_first, points
):
    shown = exercise.current
    if not is_sent_first:
        edit(exercise, SETS % today)
    submission = hand_in(student, shown, {"sets": HALF}, secrets.token_hex())
    edit(exercise, SETS % today)
    grade_submission(submission.pk)
    assert earned(student, exercise) == points
