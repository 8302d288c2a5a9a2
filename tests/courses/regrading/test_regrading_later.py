"""Answers that come after a regrade, and references that an upgrade has corrected."""

import secrets

import pytest

from courses.display.parts import submitted_parts
from courses.exercises.references import reference_of
from courses.exercises.variants import revision_for
from courses.models import Feedback, ReferenceAnswer, Revision, Status, Submission
from courses.models.regrade import Regrade, Stage
from courses.submissions.attempts import hand_in
from courses.submissions.grading import grade_submission
from grader.generation.exercises import Model
from grader.grading import compute_references, solve
from grader.notation.errors import InputError
from tests.courses.regrades import ran, regraded, work_off
from tests.courses.regrading.test_regrading import (  # noqa: F401
    HALF,
    MISTAKEN,
    NEW,
    OLD,
    address,
    answer,
    corrected,
    edit,
    exercise,
    grade,
)

# ruff: noqa: F811

LISTS = "S -> ( L ) | x\nL -> S | L , S"
FIRST, FOLLOW = "- {id: sets, kind: first}\n", "- {id: more, kind: follow}\n"


def reloaded(revision):
    return Revision.objects.get(pk=revision.pk)


def work_off_all():
    """The latest first, which is the order that could do harm."""
    for regrade in [*Regrade.objects.reverse(), *Regrade.objects.all()]:
        work_off(regrade)
    assert set(Regrade.objects.values_list("stage", flat=True)) == {Stage.DONE}


def first_sets(revision):
    return solve(revision.content, compute_references(revision.content))["sets"]


def test_a_late_answer_is_graded_as_the_class_was_after_a_further_edit(
    instructor, exercise, classmate, corrected
):
    regraded(instructor, exercise)
    edit(exercise, "S -> a | b | c")
    late = answer(classmate, reloaded(corrected), NEW)
    work_off_all()
    assert (grade(classmate), late.graded_revision.number) == (1, 2)


def test_a_late_answer_goes_through_each_regrade_in_turn(instructor, exercise, student, corrected):
    regraded(instructor, exercise)
    edit(exercise, "S -> a | b | c")
    regraded(instructor, exercise, never_lowers=True)
    rises, falls = (answer(student, reloaded(corrected), text) for text in (NEW, OLD))
    work_off_all()
    assert (rises.result.score, falls.result.score) == (1, pytest.approx(2 / 3))


def test_an_earlier_regrade_never_undoes_a_later_one(instructor, exercise, student, classmate, corrected):
    first = regraded(instructor, exercise)
    first.proposals.filter(student=student).delete()  # as if it had been missed
    edit(exercise, "S -> a | b | c")
    regraded(instructor, exercise)
    answer(classmate, reloaded(corrected), NEW)
    work_off_all()
    assert student.submissions.get().graded_revision.number == 3


def test_a_late_answer_on_a_students_own_grammar_is_graded_as_the_class_was(instructor, exercise, student):
    edit(exercise, LISTS, parts=FIRST + FOLLOW, is_varied=True)
    own = revision_for(student, exercise)
    edit(exercise, LISTS, parts=FIRST)
    regraded(instructor, exercise)
    edit(exercise, LISTS, parts=FOLLOW)
    newest = revision_for(student, exercise)
    answer(student, reloaded(own), first_sets(own))
    assert grade(student) == 0.5
    work_off_all()
    assert (grade(student), revision_for(student, exercise)) == (1, newest)


def test_the_preview_counts_those_whose_grammar_the_edit_does_not_suit(
    as_user, instructor, exercise, student, classmate
):
    edit(exercise, LISTS, parts=FIRST, is_varied=True)
    own = revision_for(student, exercise)
    answer(student, own, first_sets(own))
    revision_for(classmate, exercise)  # who hands nothing in
    client = as_user(instructor)

    def previewed():
        client.post(address(exercise), {"do": "preview"})
        work_off(exercise.regrades.last())
        return client.get(address(exercise))

    assert "does not suit" not in previewed().text
    edit(exercise, "S -> a S b | c", parts="- {id: sets, kind: ll-trace, input: a c b}")
    revision_for(classmate, exercise)
    assert '?problems">1 student</a>' in previewed().text  # their grammar is left-recursive


def test_an_assistants_try_is_regraded_on_the_grammar_that_it_answered(instructor, assistant, exercise):
    edit(exercise, LISTS, parts=FIRST + FOLLOW, is_varied=True)
    own = revision_for(assistant, exercise)
    answer(assistant, own, first_sets(own))
    edit(exercise, LISTS, parts=FIRST, is_varied=False)
    regraded(instructor, exercise)
    assert grade(assistant) == 1


def spoil(revision):
    """Stores what an engine with a bug might have: a FIRST set without its last member."""
    parts = reference_of(revision).parts
    next(members for members in parts["sets"]["sets"].values() if members).pop()
    ReferenceAnswer.objects.filter(revision=revision).update(parts=parts)
    return reloaded(revision)


def solved_again(client, exercise):
    form = {"do": "preview", "solve_again": exercise.revision_id}
    for _ in range(2):  # a double click
        client.post(address(exercise), form)
    exercise.refresh_from_db()
    return work_off(exercise.regrades.last())


def test_a_wrong_reference_is_replaced_and_a_kept_result_shows_as_before(
    as_user, instructor, exercise, student, classmate
):
    old = spoil(exercise.current)
    answer(student, old, OLD)
    lucky = answer(classmate, old, HALF)

    def shown():
        (view,) = submitted_parts(Submission.objects.get(pk=lucky.pk), Feedback.SOLUTION)
        return view.answer, view.solution, view.earned

    before, regrade = shown(), solved_again(as_user(instructor), exercise)
    assert (grade(student), exercise.current.number) == (0.5, 2)
    ran(instructor, regrade, never_lowers=True)
    assert (grade(student), grade(classmate), shown()) == (1, 1, before)
    late = answer(classmate, reloaded(old), OLD)
    work_off_all()
    assert late.result.score == answer(student, exercise.current, OLD).result.score == 1
    exercise.save()
    assert exercise.current.number == 2


@pytest.mark.parametrize("can_follow", [True, False])
def test_each_students_own_reference_is_replaced_too(
    monkeypatch, as_user, instructor, exercise, student, classmate, can_follow
):
    def refuse(*_):
        raise InputError("It cannot be asked of this grammar.")

    edit(exercise, LISTS, is_varied=True)
    own, unanswered = (spoil(revision_for(each, exercise)) for each in (student, classmate))
    assert answer(student, own, first_sets(own)).result.score < 1
    if not can_follow:
        monkeypatch.setattr(Model, "asked_again", refuse)
    ran(instructor, solved_again(as_user(instructor), exercise))
    answer(classmate, revision_for(classmate, exercise), first_sets(unanswered))
    assert (grade(student), grade(classmate)) == (1, 1)


def collected(student, revision, answers):
    submission = hand_in(student, revision, answers, secrets.token_hex())
    Submission.objects.filter(pk=submission.pk).update(is_collected=True)
    grade_submission(submission.pk)
    return submission


def test_a_collected_draft_with_a_half_typed_part_gains_by_the_correction(instructor, exercise, student):
    edit(exercise, MISTAKEN, parts=FIRST + FOLLOW)
    draft = collected(student, exercise.current, {"sets": NEW, "more": "FOLLOW(T) = { $ }"})
    edit(exercise)
    regraded(instructor, exercise)
    draft.refresh_from_db()
    assert (grade(student), list(draft.problems)) == (0.5, ["more"])


def test_a_part_of_a_collected_draft_that_can_now_be_read_is_no_longer_shown_as_unreadable(
    instructor, exercise, student
):
    edit(exercise, "S -> a | c\n", parts=FIRST + FOLLOW)
    draft = collected(
        student, exercise.current, {"sets": NEW, "more": "FOLLOW(S) = { $ }\nFOLLOW(T) = { $ }"}
    )
    edit(exercise, "S -> a | T\nT -> c")
    regraded(instructor, exercise)
    draft.refresh_from_db()
    assert (draft.status, draft.problems, draft.result.outcomes["more"].score) == (Status.GRADED, {}, 1)


def test_a_part_of_a_collected_draft_that_the_edit_makes_unreadable_keeps_its_score(
    instructor, exercise, student
):
    edit(exercise, "S -> a | T\nT -> c", parts=FIRST + FOLLOW)
    collected(student, exercise.current, {"sets": NEW, "more": "FOLLOW(S) = { $ }\nFOLLOW(T) = { $ }"})
    before = grade(student)
    edit(exercise, "S -> a | c")
    assert (regraded(instructor, exercise).proposals.get().needs_look, grade(student)) == (True, before)


def test_a_student_who_keeps_the_old_questions_can_still_earn_all_of_todays_points(
    instructor, exercise, student
):
    edit(exercise, LISTS, parts=FIRST, is_varied=True)
    revision_for(student, exercise)
    edit(exercise, "S -> a S b | c", parts="- {id: sets, kind: ll-trace, input: a c b, points: 50}")
    own = revision_for(student, exercise)  # whose grammar is left-recursive
    answer(student, own, first_sets(own))
    assert grade(student) == 1
    regraded(instructor, exercise)
    assert grade(student) == 1
