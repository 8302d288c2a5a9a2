"""What the regrade page says is so. The student's 2 of 6 becomes 6, and the classmate's 6 becomes 2."""

from datetime import timedelta

import pytest
from django.utils import timezone

from courses.dashboard.overview.figures import Figures
from courses.models import Exercise, Submission
from courses.models.regrade import Regrade, Stage
from courses.models.summary import Basis
from courses.regrading import control
from courses.regrading.tasks import regrade_step
from courses.reviews import overrides
from courses.submissions import extensions
from courses.summaries.summing import sum_up_step
from tests.courses.regrades import previewed, ran, regraded, work_off
from tests.courses.regrading.test_regrading import (  # noqa: F401
    NEW,
    OLD,
    address,
    answer,
    corrected,
    edit,
    exercise,
    grade,
)
from tests.courses.submissions.test_points_kept import words

pytestmark = pytest.mark.slow

# ruff: noqa: F811


@pytest.fixture
def staff(as_user, instructor):
    return as_user(instructor)


def make_late(assignment):
    now, hour = timezone.now(), timedelta(hours=1)
    assignment.due_at, assignment.closes_at, assignment.late_penalty = now - hour, now + hour, 50
    assignment.save()


@pytest.mark.parametrize("change", ["final score", "attempt", "policy", "extension", "roster"])
def test_a_preview_that_has_become_wrong_is_not_offered_and_cannot_be_run(
    staff, instructor, assignment, exercise, student, classmate, corrected, change
):
    if change == "extension":
        make_late(assignment)
    regrade = previewed(instructor, exercise)
    assert "Regrade now" in staff.get(address(exercise)).text
    {
        "final score": lambda: overrides.override(instructor, student, exercise, 0.5, "Oral"),
        "attempt": lambda: overrides.override(
            instructor, student, exercise, 0.5, "Near", student.submissions.get()
        ),
        "policy": lambda: make_late(assignment),
        "extension": lambda: extensions.extend(
            instructor, assignment, [student.pk], due_at=assignment.closes_at
        ),
        "roster": lambda: student.enrolments.all().delete(),
    }[change]()
    page = staff.get(address(exercise)).text
    assert ("out of date" in page, "Regrade now" in page, "Grades that rise" in page) == (True, False, False)
    before = grade(classmate)
    refusal = staff.post(address(exercise), {"do": "run", "regrade": regrade.pk}, follow=True)
    assert "so nothing was regraded" in refusal.text
    assert (work_off(regrade).stage, grade(classmate)) == (Stage.READY, before)
    assert regraded(instructor, exercise).stage == Stage.DONE


def test_a_change_that_moves_none_of_its_figures_leaves_the_preview(
    instructor, assignment, exercise, student, corrected
):
    regrade = previewed(instructor, exercise)
    extensions.extend(instructor, assignment, [student.pk], extra_attempts=1)
    assert ran(instructor, regrade).stage == Stage.DONE


def test_an_override_while_the_preview_is_computed_is_in_it(instructor, exercise, student, corrected):
    regrade = control.preview(instructor, exercise)
    regrade_step(regrade.ticket)
    overrides.override(instructor, student, exercise, 0.5, "Oral")
    assert work_off(regrade).forecasts.get(student=student).after == 0.5


def test_new_work_corrects_the_preview_and_does_not_hold_up_the_regrade(
    staff, instructor, exercise, student, classmate, corrected
):
    regrade = previewed(instructor, exercise)
    answer(classmate, exercise.current, NEW)
    assert [each.student for each in staff.get(address(exercise)).context["page"]] == [student]
    ran(instructor, regrade)
    assert (grade(student), grade(classmate)) == (1, 1)


@pytest.mark.parametrize(
    ("parts", "never_lowers", "said"),
    [
        ("- {id: sets, kind: first, points: 6}", False, "2 submissions regraded"),
        ("- {id: sets, kind: first, points: 6}", True, "1 submission regraded"),
        ("- {id: renamed, kind: first, points: 6}", False, "0 submissions regraded"),
    ],
)
def test_only_submissions_that_got_a_new_score_count_as_regraded(
    staff, instructor, exercise, corrected, parts, never_lowers, said
):
    edit(exercise, parts=parts)
    regraded(instructor, exercise, never_lowers)
    page = words(staff.get(address(exercise)))
    assert said in page
    assert ("1 stays as it was" in page) == never_lowers


@pytest.mark.parametrize("is_final", [True, False])
def test_an_override_below_the_graders_new_score_is_pointed_out(
    staff, instructor, exercise, student, classmate, corrected, is_final
):
    for each in (student, classmate):
        subject = None if is_final else each.submissions.get()
        overrides.override(instructor, each, exercise, 0.5, "Half", subject)
    regrade = previewed(instructor, exercise)
    for _ in ("before the run", "after it"):
        page = staff.get(address(exercise))
        assert "An override holds 1 student below the grader's score." in words(page)
        assert "With the overrideWithout it student 3 6 " in words(page)
        ran(instructor, regrade)


def test_a_student_is_told_if_their_grade_moves(as_user, instructor, exercise, student, classmate, corrected):
    regraded(instructor, exercise, never_lowers=True)
    assert "Your grade went from 2 to 6." in as_user(student).get(exercise.get_absolute_url()).text
    assert "regraded" not in as_user(classmate).get(exercise.get_absolute_url()).text


def mapped(exercise):
    """How many answers the heat map has, and how many of them have an error."""
    while not sum_up_step(exercise):
        pass
    stored = Exercise.objects.get(pk=exercise.pk)
    part = Figures(exercise.assignment.course, stored, Basis.COUNTED).parts[0]
    return part.mapped, max(stored.summary.tables["sets"]["errors"][Basis.COUNTED].values(), default=0)


def test_a_kept_result_needs_no_regrade_and_is_in_the_heat_map(instructor, exercise, classmate):
    kept = answer(classmate, exercise.current, OLD)
    edit(exercise)
    assert (Submission.objects.get().awaits_regrade, mapped(exercise)) == (True, (0, 0))
    regraded(instructor, exercise, never_lowers=True)
    kept = Submission.objects.get(pk=kept.pk)
    assert (kept.awaits_regrade, kept.result.is_kept, grade(classmate)) == (False, True, 1)
    assert mapped(exercise) == (1, 1)

    edit(exercise, "S -> a | b")
    assert (Submission.objects.get().awaits_regrade, mapped(exercise)) == (True, (0, 0))
    regraded(instructor, exercise, never_lowers=True)
    assert (Submission.objects.get().result.is_kept, mapped(exercise)) == (False, (1, 0))


def test_a_preview_of_an_earlier_release_is_made_again(staff, instructor, exercise, corrected):
    previewed(instructor, exercise)
    Regrade.objects.update(stamp="unknown")  # as the migration leaves it
    assert "Regrade now" not in staff.get(address(exercise)).text
